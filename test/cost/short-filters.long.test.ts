import { allOf } from 'predikit'
import { parseExample, parseFilter } from 'predikit/input'
import { toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import { refusal } from '../support/people.js'
import { nested, numbers } from './inputs.js'
import { model, targets, trip, type Input } from './trips.js'

const hundredTests = numbers(100)
  .map(n => `size>${n}`)
  .join('||')
const parse = (text: string, limits = {}) => parseFilter(model.item, text, { allow: 'all', limits })

it.each<[string, Input, number]>([
  [
    'lists of booleans',
    { text: nested(24, 'id gt 1', test => `(${test}) in (true,false)`), syntax: 'odata' },
    200,
  ],
  ['17 fallbacks', { text: `${nested(17, 'parentId', value => `(${value} ?? size)`)} > 1` }, 20_000],
  [
    'lengths of substrings',
    { text: `${nested(12, 'id', value => `name.substring(${value}).length`)} > 1` },
    5000,
  ],
  [
    'ranges of choices',
    { text: nested(15, hundredTests, test => `iif(${test}, 1, 0).between(1, 2)`) },
    10_000,
  ],
  ['a pattern on a constant', { text: `"${'a'.repeat(66_000)}".like("%${'a'.repeat(33_000)}b%")` }, 200],
  ['a list of lengths', { text: `name.length in [${numbers(1000)}]` }, 40_000],
])('writes %s in a size that follows its own', (_, input, most) => {
  for (const target of Object.keys(targets)) {
    const result = trip(input, target)
    // Prisma and OData have no substring from a computed place.
    if (result === 'unsupported')
      expect([target, input.text]).toEqual([
        expect.stringMatching(/Prisma|odata/),
        expect.stringContaining('substring'),
      ])
    else expect(result, target).toBeLessThan(most)
  }
})

it.each([
  [`${nested(12, 'size', value => `(${value} - 1).abs()`)} > 1`, 'SQL postgres', 'number'],
  [`${nested(7, 'size', value => `(${value} - 1).abs()`)} > 1`, 'Prisma postgres', 'limit'],
  [`name.length in [${numbers(2000, 2)}]`, 'Prisma postgres', 'limit'],
  [nested(15, hundredTests, test => `iif(${test}, size, 0).between(1, 2)`), 'memory', 'limit'],
  [nested(15, 'flag', test => `name.endsWith(iif(${test}, name, "a"))`), 'SQL sqlite', 'limit'],
  [`${nested(30, 'parentId', value => `(${value} ?? size)`)} > 1`, 'odata', 'number'],
])('refuses only what would grow without bound: %#', (text, target, outcome) => {
  const result = trip({ text }, target)
  expect(typeof result === 'number' ? 'number' : result).toBe(outcome)
})

it('matches a long pattern without trying each start', () => {
  const filter = toFilter(parse(`(name + "${'a'.repeat(2000)}").like("%${'a_'.repeat(500)}b%")`), {
    entity: model.item,
  })
  const rows = numbers(3500).map(id => ({ name: id % 1000 ? 'a' : `${'a'.repeat(1000)}b` }))
  expect(rows.filter(filter)).toHaveLength(3)
})

it('grows with a filter that the program built', () => {
  const days = allOf<any>(numbers(10_000).map(n => row => row.seen.ne(new Date(n * 1000))))
  expect(sqlAdapter({ dialect: 'sqlite', model }).where('item', days).sql.length).toBeGreaterThan(4_000_000)
})

it('grows with a scope that is written out for each relation', () => {
  const names = numbers(2500).map(n => `${n}`.padStart(36, 'a'))
  const sql = sqlAdapter({ dialect: 'postgres', model, scopes: { item: row => row.name.in(names) } })
  expect(
    sql.where(
      'item',
      parse(
        numbers(30)
          .map(n => `children.any(size > ${n})`)
          .join('&&'),
      ),
    ).params,
  ).toHaveLength(61)
})

it('lets a server limit collections inside collections', () => {
  const text = 'children.any(parent.children.any(parent.children.any(size < root.id)))'
  expect(() => parse(text, { collections: 2 })).toThrow(refusal('limit', 'limits.collections'))
  expect(parse(text, { collections: 3 }).equals(parse(text))).toBe(true)
  expect(() => parse('children.any(children.any())', { collections: 1 })).toThrow(refusal('limit'))
  expect(parse('children.where(flag).count() > 1 && children.any()', { collections: 1 }).isStarted).toBe(true)
  const example = { children: [{ parent: { children: [{ id: 1 }] } }] }
  expect(() => parseExample(model.item, example, { allow: 'all', limits: { collections: 1 } })).toThrow(
    refusal('limit'),
  )
})
