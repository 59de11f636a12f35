import fc from 'fast-check'
import { parseRequest } from 'predikit/input'
import qs from 'qs'
import { describe, expect, test } from 'vitest'
import { idsWhere, model, targets, useStaff, values } from '../staff.js'

// Each random filter comes with its meaning in plain JavaScript, and goes through qs as a client's would.

type Case = [filter: object, holds: (subject: any) => boolean]

const present = (test: (a: any, b: any) => boolean) => (a, b) => a !== null && test(a, b)
const lowered = (test: (a: any, b: any) => boolean) => (a, b) =>
  test(a?.toLowerCase() ?? null, b.toLowerCase())
const negated = (test: (a: any, b: any) => boolean) => (a, b) => !test(a, b)
const eq = (a, b) => a?.valueOf() === b.valueOf()
const [contains, startsWith, endsWith] = ['includes', 'startsWith', 'endsWith'].map(name =>
  present((a, b) => a[name](b)),
)
const comparisons = {
  ...{ eq, ne: negated(eq), gt: present((a, b) => a > b), gte: present((a, b) => a >= b) },
  ...{ lt: present((a, b) => a < b), lte: present((a, b) => a <= b) },
}
const matches = { eq, ne: negated(eq), contains, notContains: negated(contains), startsWith, endsWith }
const ofText = {
  ...matches,
  ...Object.fromEntries(Object.entries(matches).map(([op, test]) => [`${op}i`, lowered(test)])),
}

function fieldTest(field: string): fc.Arbitrary<Case> {
  const value = fc.constantFrom(...values[field].filter(each => each !== null))
  const list = fc.array(value, { minLength: 1, maxLength: 30, size: 'medium' })
  const isIn = (a, items) => items.some(item => eq(a, item))
  const rule = (op: string, operand: fc.Arbitrary<unknown>, holds) =>
    operand.map((b): Case => [{ [field]: { [`$${op}`]: b } }, row => holds(row?.[field] ?? null, b)])
  return fc.oneof(
    ...Object.entries({ ...comparisons, ...(/name|kind/.test(field) && ofText) }).map(([op, holds]) =>
      rule(op, value, holds),
    ),
    rule('in', list, isIn),
    rule('notIn', list, negated(isIn)),
    rule(
      'between',
      fc.tuple(value, value),
      present((a, [low, high]) => low <= a && a <= high),
    ),
    rule('null', fc.boolean(), (a, isNull) => (a === null) === isNull),
  )
}

const withLogic = (inner: fc.Arbitrary<Case>): fc.Arbitrary<Case> => {
  const some = fc.array(inner, { minLength: 1, maxLength: 3 })
  return fc.oneof(
    inner,
    inner.map(([filter, holds]): Case => [{ $not: filter }, row => !holds(row)]),
    some.map((all): Case => [
      { $and: all.map(([each]) => each) },
      row => all.every(([, holds]) => holds(row)),
    ]),
    some.map((all): Case => [{ $or: all.map(([each]) => each) }, row => all.some(([, holds]) => holds(row))]),
  )
}

const own = fc.oneof(...['name', 'age', 'score', 'seen', 'account'].map(fieldTest))
const leaf = fc.oneof(
  own,
  withLogic(own).map(([filter, holds]): Case => [{ manager: filter }, row => holds(row.manager)]),
  withLogic(fc.oneof(fieldTest('kind'), fieldTest('age'))).map(([filter, holds]): Case => [
    { pets: filter },
    row => row.pets.some(holds),
  ]),
)
const cases = fc.sample(withLogic(withLogic(leaf)), { seed: 16, numRuns: 1000 })

describe.each(targets)('in %s', target => {
  const staff = useStaff(target)

  test('random requests select their rows, flat and as qs nests them', async () => {
    for (const [filters, holds] of cases) {
      const search = qs.stringify({ filters })
      for (const sent of [search, qs.parse(search)]) {
        const page = parseRequest(model.person, sent, { allow: 'all', maxPageSize: 100 })
        expect(await staff.run(page), decodeURIComponent(search)).toEqual(idsWhere(holds))
      }
    }
  })
})
