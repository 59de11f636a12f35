import { inspect } from 'node:util'
import fc from 'fast-check'
import { Query } from 'mingo'
import { parseWhere } from 'predikit/input'
import sift from 'sift'
import { describe, expect, test } from 'vitest'
import { documents, idsWhere, model, targets, useStaff } from '../staff.js'
import { filter } from './filters.js'

const libraries = {
  // It finds nothing for $all on a value that is no array, nor for $gte: null behind a missing row.
  mingo: {
    differs: /'\$all': \[ (?!\{)|manager\.[^]*'\$[gl]te': null/,
    matcher: where =>
      (
        query => row =>
          query.test(row)
      )(new Query(where)),
  },
  // It takes an empty $all for true.
  sift: { differs: /'\$all': \[\]/, matcher: sift },
}

const cases = fc.sample(filter, { seed: 16, numRuns: 3000 }).map(where => {
  const text = inspect(where, { depth: null, breakLength: Infinity, compact: true })
  const judges = Object.entries(libraries).filter(([, { differs }]) => !differs.test(text))
  return {
    where,
    text,
    answers: judges.map(([name, { matcher }]) => [name, idsWhere(matcher(where))] as const),
  }
})

test('most filters select some rows and not all, and have both libraries as judges', () => {
  const share = (passes: (each: (typeof cases)[0]) => unknown) => cases.filter(passes).length / cases.length
  expect(share(({ answers }) => (answers[0]?.[1].length ?? 0) % documents.length)).toBeGreaterThan(0.6)
  expect(share(({ answers }) => answers.length === 2)).toBeGreaterThan(0.8)
})

describe.each(targets)('in %s', target => {
  const staff = useStaff(target)

  test('random filters select the rows that mingo and sift select', async () => {
    for (const { where, text, answers } of cases) {
      const found = await staff.where(parseWhere(model.person, where, { allow: 'all' }))
      for (const [name, expected] of answers) expect(found, `${name}: ${text}`).toEqual(expected)
    }
  })
})
