import { defineModel, query } from 'predikit'
import { conformanceModel as model } from 'predikit/conformance'
import { prismaAdapter } from 'predikit/prisma'
import { expect, test } from 'vitest'
import { peopleModel } from './models.js'

// `model` declares no facts of its columns.

const on = (dialect, more = {}): any => prismaAdapter({ dialect, model, ...more })
const declared = (dialect, more = {}) => on(dialect, { model: peopleModel(dialect), ...more })
const refusal = (code: string, text: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(text) })
const all = query<any>()

test.each([
  ['postgres', on, p => p.name.eq('a'), /person\.name .*declare collation: 'default'/],
  ['mysql', on, p => p.name.eq('a'), /MySQL cannot express row\.name == "a".*utf8mb4_bin/],
  ['postgres', declared, p => p.name.gt('a'), /by code point.*collation: 'binary'/],
  ['sqlite', declared, p => p.name.contains('a'), /ignoreCase: true/],
  ['sqlite', declared, p => p.name.contains('5%', { ignoreCase: true }), /cannot escape/],
  ['sqlite', on, p => p.seen.gt(new Date(0)), /person\.seen.*storage: 'iso'/],
  ['postgres', on, p => p.pets.count().gt(1), /count\(\).*any\(\)/],
  ['postgres', on, p => p.pets.any(pet => pet.age.gt(p.age)), /field of the same row/],
  ['postgres', on, p => p.pets.any(() => p.age.gt(1)), /the row outside/],
  ['postgres', on, p => p.age.gt(p.id), /option client/],
  ['postgres', on, p => p.seen.month().eq(1), /month\(\).*range/],
  ['postgres', on, p => p.score.gt(2 ** 70), /the constant .* for person\.score/],
  ['postgres', on, p => p.clubs.any(), /joins: \{ 'person\.clubs'/],
])('a filter on %s is refused with the way out: %#', (dialect, make, test, message) => {
  expect(() => make(dialect).where('person', test)).toThrow(refusal('unsupported', message))
})

test.each([
  ['sqlite', all.orderBy(p => p.manager.name), /nulls: 'first'/],
  ['postgres', all.orderBy(p => p.mood), /as they were declared/],
  ['postgres', all.orderBy(p => p.seen).withCursors(), /wholeMilliseconds: true/],
  ['postgres', all.orderBy(p => p.age.add(1)), /only by fields and counts/],
  ['postgres', all.orderBy(p => p.id).takeWhile(p => p.active), /takeWhile/],
  ['postgres', all.skip(2 ** 32), /skip/],
])('a query on %s is refused with the way out: %#', (dialect, source, message) => {
  expect(() => on(dialect).query('person', source)).toThrow(refusal('unsupported', message))
})

test('SQLite sorts an enum only if its labels are declared to be what is stored', () => {
  const definition = {
    row: { key: 'id', fields: { id: 'integer', size: { type: 'enum', values: ['s', 'm'] } } },
  } as const
  const sorted = collation =>
    on('sqlite', { model: defineModel(definition, { collation }) }).orderBy(
      'row',
      all.orderBy(row => row.size),
    )
  expect(() => sorted('default')).toThrow(refusal('unsupported', /@map.*collation: 'binary'/))
  expect(sorted('binary')).toEqual([{ size: 'asc' }, { id: 'asc' }])
})

test('an order does not see through a scope', () => {
  const scoped = on('postgres').scoped({ person: p => p.active })
  const byOwner = all.orderBy(pet => pet.owner.age)
  expect(() => scoped.orderBy('pet', byOwner)).toThrow(refusal('unsupported', /without a scope/))
  expect(scoped.unscoped('person').orderBy('pet', byOwner)).toEqual([
    { owner: { age: { sort: 'asc', nulls: 'last' } } },
    { id: 'asc' },
  ])
})

test('more joins than the engine takes are a limit error', () => {
  const chain = defineModel({
    link: { key: 'id', fields: { id: 'integer' }, relations: { next: { one: 'link', on: { id: 'id' } } } },
  })
  const adapter = on('mysql', { model: chain })
  const pairs = (l, count) => {
    const pair = l.next.id.gt(count).and(l.id.lt(count))
    return count > 1 ? pair.or(pairs(l, count - 1)) : pair
  }
  expect(adapter.where('link', l => pairs(l, 60)).AND[0].OR).toHaveLength(60)
  expect(() => adapter.where('link', l => pairs(l, 61))).toThrow(refusal('limit', /60 joins/))
})

test.each([
  [{ scope: {} }, /no option "scope"/],
  [{ dialect: 'postgresql' }, /needs a dialect/],
  [{ model: undefined }, /needs a model/],
  [{ wholeMilliseconds: 'no' }, /true or false/],
  [{ text: 'loose' }, /'exact' or 'database'/],
  [{ enumsInOrder: 'yes' }, /true or false/],
  [{ dbNull: {} }, /takes Prisma\.DbNull/],
  [{ caseFolding: 'database' }, /on PostgreSQL/],
  [{ joins: { 'person.pets': ['a', 'b'] } }, /no relation with `through`/],
  [{ joins: { 'person.clubs': 'club' } }, /two relations/],
])('the options %j are a misuse', (options, message) => {
  expect(() => on('sqlite', options)).toThrow(refusal('misuse', message))
})

test('read() refuses rows that were fetched with other arguments', () => {
  const { read } = on('postgres').query(
    'person',
    all.select(p => p.age),
  )
  expect(() => read([{ id: 1 }])).toThrow(refusal('misuse', /without "age"/))
  expect(() => read(Promise.resolve([]))).toThrow(refusal('misuse', /no array/))
})

test('orderBy() needs an order', () => {
  expect(() => on('postgres').orderBy('person', all)).toThrow(refusal('misuse', /without an order/))
})
