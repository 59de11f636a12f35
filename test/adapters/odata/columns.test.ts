// Each expected list was read off the rows below.
import { defineModel, defineOperator, predicate, query, when, withComputed } from 'predikit'
import { odataAdapter } from 'predikit/odata'
import { expect, test } from 'vitest'
import { answer } from './service.js'
import { micros, timeOfDay } from './syntax.js'

const level = { type: 'enum', values: ['low', 'médium', 'high'], ordered: true } as const
const nullable = (type, more = {}) => ({ type, nullable: true, ...more })
const stored: any = defineModel({
  shop: {
    key: 'id',
    fields: {
      id: 'integer',
      name: 'text',
      tags: nullable('list', { of: 'text' }),
      sizes: { type: 'list', of: 'integer', storage: 'json' },
      days: { type: 'list', of: 'date' },
      levels: { type: 'list', of: level },
      opens: nullable('time'),
      closes: nullable('time'),
      logo: nullable('bytes'),
      place: nullable('opaque'),
      token: nullable('uuid', { storage: 'binary' }),
      weight: nullable('float', { storage: 'single' }),
      since: { type: 'integer', storage: 'year' },
      level: { ...level, nullable: true },
      ceiling: level,
      spec: { type: 'json', fields: { watts: 'float' } },
      code: { type: 'text', storage: 'padded' },
      state: { type: 'enum', values: ['ON'], stored: { ON: 'on' } },
    },
    relations: { allNotes: { many: 'note', on: { id: 'targetId' } } },
  },
  note: {
    key: 'id',
    fields: { id: 'integer', kind: 'text', targetId: 'integer', level },
    relations: { anyShop: { one: 'shop', on: { targetId: 'id' } } },
  },
} as any)
const model: any = withComputed(stored, {
  shop: { notes: s => s.allNotes.where(n => n.kind.eq('shop')) },
  note: { shop: n => n.anyShop.where(() => n.kind.eq('shop')) },
} as any)
const odata: any = odataAdapter({ model })

const token = 'ffffffff-0000-4000-8000-000000000001'
const blank = {
  ...{ tags: [], sizes: [], days: [], levels: [], since: 1999n },
  ...{ opens: null, closes: null, logo: null, place: null, token: null, weight: null, level: null },
}
const shops: any[] = [
  {
    id: 1n,
    tags: ['books', 'tea'],
    sizes: [1n, 7n],
    days: [micros('2024-02-29')],
    levels: ['low', 'high'],
    opens: timeOfDay('09:00:00'),
    closes: timeOfDay('17:00:00'),
    logo: Uint8Array.of(1),
    weight: Math.fround(0.1),
    level: 'high',
    ceiling: 'médium',
  },
  {
    id: 2n,
    tags: ['Books', null],
    sizes: [2n, null],
    levels: ['médium'],
    opens: timeOfDay('09:00:00.5'),
    closes: timeOfDay('02:00:00'),
    token,
    since: 2024n,
    level: 'low',
    ceiling: 'high',
  },
  { id: 3n, opens: timeOfDay('23:59:59'), place: {}, weight: 2, level: 'médium', ceiling: 'médium' },
  { id: 4n, ceiling: 'low' },
].map(shop => ({ ...blank, ...shop }))
const notes = [
  { id: 1n, kind: 'shop', anyShop: shops[0], level: 'high' },
  { id: 2n, kind: 'clip', anyShop: shops[0], level: 'low' },
  { id: 3n, kind: 'clip', anyShop: shops[1], level: 'médium' },
  { id: 4n, kind: 'shop', anyShop: null, level: 'low' },
]
for (const shop of shops) shop.allNotes = notes.filter(note => note.anyShop === shop)

const ids = (rows, { search }) => answer(rows, search).rows.map(row => Number(row.id))
const named = rows => rows.map(([lambda, ...rest]) => [`${predicate(lambda)}`, predicate(lambda), ...rest])

function expectRows(entity, rows, filter, expected) {
  expect(ids(rows, odata.where(entity, filter))).toEqual(expected)
  expect(ids(rows, odata.where(entity, filter.not()))).toEqual(
    [1, 2, 3, 4].filter(id => !expected.includes(id)),
  )
}

test.each<any>(
  named([
    [s => s.tags.has('books'), [1]],
    [s => s.tags.has('BOOKS', { ignoreCase: true }), [1, 2]],
    [s => s.tags.has(null), [2]],
    [s => s.tags.hasAny(['Books', 'tea']), [1, 2]],
    [s => s.tags.hasAll(['books', 'tea']), [1]],
    [s => s.tags.hasAll([]), [1, 2, 3, 4]],
    [s => s.tags.all(tag => tag.length().gt(2)), [1, 3, 4]],
    [s => s.tags.any(tag => tag.contains('oo').not()), [1, 2]],
    [s => s.tags.none(), [3, 4]],
    [s => s.tags.count().eq(2), [1, 2]],
    [s => s.sizes.has(s.id), [1, 2]],
    [s => s.sizes.where(size => size.gt(1)).any(size => size.lt(5)), [2]],
    [s => s.sizes.any(a => s.sizes.any(b => b.gt(a))), [1]],
    [s => s.sizes.max(size => size).eq(2), [2]],
    [s => s.days.has(new Date('2024-02-29')), [1]],
    [s => s.levels.any(each => each.gt('low')), [1, 2]],
    [s => s.levels.any(each => each.gt(s.level)), [2]],
    [s => s.opens.eq('09:00'), [1]],
    [s => s.opens.gt('09:00'), [2, 3]],
    [s => s.opens.in(['09:00:00.50', '24:00']), [2]],
    [s => s.opens.lt('24:00'), [1, 2, 3]],
    [s => s.opens.gte('24:00'), []],
    [s => s.opens.lte(s.closes), [1]],
    [s => s.closes.coalesce('23:59:59').gte(s.opens), [1, 3]],
    [s => s.logo.isNull(), [2, 3, 4]],
    [s => s.place.isNotNull(), [3]],
    [s => s.token.eq(token.toUpperCase()), [2]],
    [s => s.weight.eq(0.1), [1]],
    [s => s.weight.mul(1).gt(0.1), [1, 3]],
    [s => s.since.gt(2000), [2]],
    [s => s.level.gte('médium'), [1, 3]],
    [s => s.level.eq('medium', { ignoreAccents: true }), [3]],
    [s => s.level.lt(s.ceiling), [2]],
    [s => s.level.gte(s.ceiling), [1, 3]],
    [s => s.level.coalesce('high').gt(s.ceiling), [1, 4]],
    [s => when(s.id.eq(1), s.ceiling, s.level).gt('low'), [1, 3]],
    [s => s.allNotes.max(n => n.level).eq('high'), [1]],
    [s => s.allNotes.min(n => n.level).gt('low'), [2]],
    [s => s.allNotes.min(n => n.level).isNull(), [3, 4]],
    [s => s.allNotes.max(n => n.level).gt(s.level), [2]],
    [s => s.notes.any(), [1]],
    [s => s.notes.count().eq(1), [1]],
    [s => s.allNotes.any(n => n.shop.isNull()), [1, 2]],
    [s => s.allNotes.count(n => n.shop.tags.has('tea')).eq(1), [1]],
  ]),
)('shops where %s', (_, filter, expected) => expectRows('shop', shops, filter, expected))

test.each<any>(
  named([
    [n => n.shop.isNotNull(), [1]],
    [n => n.shop.id.eq(1), [1]],
    [n => n.shop.opens.isNull(), [2, 3, 4]],
    [n => n.shop.tags.none(), [2, 3, 4]],
    [n => n.shop.tags.count().lt(2), [2, 3, 4]],
    [n => n.shop.level.eq(n.level), [1]],
    [n => n.shop.notes.any(other => other.id.eq(n.id)), [1]],
    [n => n.anyShop.where(s => s.tags.has('Books')).since.gt(0), [3]],
  ]),
)('notes where %s', (_, filter, expected) => expectRows('note', notes, filter, expected))

test.each<any>([
  ['opens', 'desc', undefined, [4, 3, 2, 1]],
  ['level', 'asc', 'last', [2, 3, 1, 4]],
  ['level', 'asc', 'first', [4, 2, 3, 1]],
  ['level', 'desc', 'last', [1, 3, 2, 4]],
  ['level', 'desc', 'first', [4, 1, 3, 2]],
  ['ceiling', 'asc', undefined, [4, 1, 3, 2]],
])('sorts by %s, %s, with nulls %s', (name, direction, nulls, expected) => {
  const sorted = query<any>().orderBy(s => s[name], direction, { nulls })
  expect(ids(shops, odata.query('shop', sorted))).toEqual(expected)
})

const readOf = (name, value) =>
  odata
    .query(
      'shop',
      query<any>().select(s => s[name]),
    )
    .read([{ [name]: value }])[0]

test.each([
  ['tags', ['a', null], ['a', null]],
  ['days', ['2024-02-29'], [new Date('2024-02-29')]],
  ['opens', '09:00:00.5000000', '09:00:00.5'],
  ['opens', '09:30', '09:30:00'],
  ['logo', '-_8', Uint8Array.of(251, 255)],
  ['logo', '+/8=', Uint8Array.of(251, 255)],
  ['weight', 0.1, 0.10000000149011612],
])('reads %s from %j', (name, value, expected) => expect(readOf(name, value)).toEqual(expected))

test.each([
  ['tags', 'a'],
  ['days', ['soon']],
  ['opens', '09:00:00.0000001'],
  ['logo', '*'],
])('refuses a response whose %s is %j', (name, value) => {
  expect(() => readOf(name, value)).toThrow(
    expect.objectContaining({ code: 'misuse', message: expect.stringContaining(`"${name}"`) }),
  )
})

const twice = defineOperator('twice', { operands: ['integer'], result: 'integer', memory: n => 2 * n })
const isOdd = defineOperator('isOdd', { operands: ['integer'], result: 'boolean', memory: n => n % 2 === 1 })
const refusal = text => expect.objectContaining({ code: 'unsupported', message: expect.stringMatching(text) })

test.each<any>(
  named([
    [s => s.tags.isNull(), /tags.*never null/],
    [s => s.tags.count(tag => tag.eq('a')).eq(2), /count of some elements of shop.tags/],
    [s => s.tags.first().eq('a'), /first/],
    [s => s.tags.any(tag => tag.gt('a')), /order of shop.tags/],
    [s => s.sizes.sum(size => size).eq(1), /sum/],
    [s => s.logo.eq(Uint8Array.of(1)), /logo.*only with null/],
    [s => s.logo.in([Uint8Array.of(1), Uint8Array.of(2)]), /logo.*only with null/],
    [s => s.spec.watts.gt(1), /shop.spec, which is json/],
    [s => s.code.eq('a'), /shop.code, which is a padded text/],
    [s => s.state.eq('ON'), /shop.state, which is a stored enum/],
    [s => s.name.contains('e', { ignoreAccents: true }), /ignoreAccents/],
    [s => s.name.like('_e%', { ignoreAccents: true, ignoreCase: true }), /ignoreAccents/],
    [s => s.tags.has('e', { ignoreAccents: true }), /ignoreAccents/],
    [s => s.allNotes.max(n => n.level).contains('i'), /max/],
    [s => isOdd(s.id), /isOdd/],
    [s => twice(s.id).gt(2), /twice/],
    [s => twice(s.id).isNull(), /twice/],
  ]),
)('refuses %s', (_, filter, text) => {
  for (const each of [filter, filter.not()]) expect(() => odata.where('shop', each)).toThrow(refusal(text))
})

test.each<any>([
  ['shop', s => s.logo, /bytes.*logo/],
  ['shop', s => s.allNotes.max(n => n.level), /max/],
  ['shop', s => twice(s.id), /twice/],
  ['note', n => n.shop.id, /row.shop.id/],
])('refuses an order of each %s by %s', (entity, key, text) => {
  expect(() => odata.query(entity, query<any>().orderBy(key))).toThrow(refusal(text))
})
