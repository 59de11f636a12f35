import fc from 'fast-check'
import { allOf, anyOf, defineModel, matchAll, matchNone, predicate } from 'predikit'
import { parseFilter, parseJSON } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { conditions } from '../differential/arbitraries.js'
import { buildPredicate } from '../differential/build.js'
import { model as wide } from '../differential/schema.js'
import { model } from './support.js'

const options = { allow: 'all', limits: { hops: 20, depth: 250 } } as const

const routes = {
  text: (entity, given) => parseFilter(entity, given.toString(), options),
  'JSON text': (entity, given) => parseJSON(entity, JSON.stringify(given), options),
  'a JSON object': (entity, given) => parseJSON(entity, given.toJSON(), options),
}

const text = fc.string({ unit: 'binary' })
const numbers = fc.oneof(
  fc.double({ noNaN: true }),
  fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }),
  fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }).map(Number),
  fc.integer(),
)
const oddNames = [
  'length',
  'count',
  'in',
  'not',
  'null',
  'x',
  'it',
  'then',
  'constructor',
  '__proto__',
  'a.b',
]

describe.each(Object.entries(routes))('through %s', (_, readBack) => {
  function expectSame(entity, given) {
    const read = readBack(entity, given)
    expect(read.equals(given), `${given}\n${read}`).toBe(true)
  }

  test('random predicates read back', () => {
    const property = fc.property(conditions, spec => expectSame(wide.item, buildPredicate(spec)))
    fc.assert(property, { seed: 4, numRuns: 1000, unbiased: true })
  })

  test('any constant reads back', () => {
    const property = fc.property(text, numbers, fc.date({ noInvalidDate: true }), (name, number, date) => {
      const tests = [
        p => p.name.eq(name).or(p.name.in([name, null], { ignoreCase: true })),
        p => p.joined.between(date, date),
        ...['age', 'salary', 'balance', 'account'].map(
          field => p => p[field].lt(number).and(p[field].sub(number).notIn([number])),
        ),
      ]
      expectSame(model.person, anyOf<any>(tests))
    })
    fc.assert(property, { seed: 5, numRuns: 300 })
  })

  test('any field name reads back', () => {
    const names = fc.oneof(fc.constantFrom(...oddNames), text).filter(name => /^[^\0]+$/.test(name))
    const property = fc.property(names, name => {
      const odd: any = defineModel({
        row: {
          key: 'key 1',
          fields: { 'key 1': 'integer', [name]: 'text' },
          relations: { 'all rows': { many: 'row', on: { 'key 1': 'key 1' } } },
        },
      } as any)
      expectSame(
        odd.row,
        predicate<any>(r => r['all rows'].any(other => other[name].length().gt(r[name].length()))),
      )
    })
    fc.assert(property, { seed: 6, numRuns: 150 })
  })

  test('constants and the deepest and longest predicates read back', () => {
    let deep = predicate<any>(p => p.id.eq(0))
    for (let i = 1; i < 249; i++) deep = (i % 2 ? allOf : anyOf)<any>([p => p.id.eq(i), deep])
    const long = anyOf<any>(Array.from({ length: 1000 }, (_, i) => p => p.id.eq(i)))
    for (const given of [matchAll(), matchNone(), deep, long]) expectSame(model.person, given)
  })

  test('a date that was given as text reads back as the date', () => {
    const read = readBack(
      model.person,
      predicate<any>(p => p.joined.gt('2024-03-10 18:00')),
    )
    expect(read.equals(predicate<any>(p => p.joined.gt(new Date('2024-03-10T18:00Z'))))).toBe(true)
  })
})
