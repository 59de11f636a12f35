import { Query } from 'mingo'
import { defineModel, query } from 'predikit'
import { defineForm, parseFilter, parseODataQuery, parseRequest, parseWhere } from 'predikit/input'
import { runQuery } from 'predikit/memory'
import sift from 'sift'
import { expect, test } from 'vitest'
import { ids, refusal } from './support.js'

// The readers of objects and requests on list and JSON columns.

const { gadget }: any = defineModel({
  gadget: {
    key: 'id',
    fields: {
      id: 'integer',
      tags: { type: 'list', of: 'text', nullable: true },
      sizes: { type: 'list', of: 'integer' },
      spec: { type: 'json', nullable: true, fields: { watts: 'float', ports: { type: 'list', of: 'text' } } },
      notes: { type: 'json', nullable: true },
      level: { type: 'enum', values: ['Low', 'Medium', 'High'], ordered: true },
    },
  },
})
const rows = [
  {
    id: 1,
    tags: ['a', 'b'],
    sizes: [1, 126],
    spec: { watts: 40, ports: ['usb'] },
    notes: { k: 1 },
    level: 'Low',
  },
  { id: 2, tags: ['B'], sizes: [5], spec: { watts: 60, ports: [] }, notes: null, level: 'Medium' },
  { id: 3, tags: [], sizes: [], spec: {}, notes: null, level: 'High' },
  { id: 4, tags: null, sizes: [9, 5], spec: null, notes: null, level: 'Low' },
]
const run = (page): any[] => runQuery(page, rows, { entity: gadget }) as any[]
const found = filter => ids(run(query<any>().where(filter)))
const options = { allow: 'all', maxPageSize: 9 } as const

test.each([
  ...['a', null, [], /b/i, { $ne: 'a' }, { $ne: null }, { $ne: [] }].map(tags => ({ tags })),
  ...[{ $in: ['B', null] }, { $nin: ['a', 'B'] }, { $all: ['a', 'b'] }, { $size: 0 }, { $size: 2 }].map(
    tags => ({ tags }),
  ),
  ...[{ $gt: 2, $lt: 8 }, { $elemMatch: { $gt: 2, $lt: 8 } }, { $not: { $gt: 5 } }].map(sizes => ({ sizes })),
  ...[{ $gt: 40 }, { $ne: 40 }, null].map(watts => ({ 'spec.watts': watts })),
  ...['usb', null, { $size: 0 }].map(ports => ({ 'spec.ports': ports })),
  { spec: null },
])('%o selects the rows that mingo and sift select', where => {
  const selected = found(parseWhere(gadget, where, { allow: 'all' }))
  expect(selected).toEqual(ids(rows.filter(row => new Query(where).test(row))))
  expect(selected).toEqual(ids(rows.filter(sift(where as any))))
})

test.each([
  { tags: ['a', 'b'] },
  { 'spec.watts': { $exists: true } },
  { 'notes.k': 1 },
  { spec: { watts: 40 } },
  { spec: 1 },
  { sizes: { $elemMatch: {} } },
])('%j is refused', where =>
  expect(refusal(() => parseWhere(gadget, where, { allow: 'all' })).code).toBe('input'),
)

test.each([
  ['filter[tags]=a&filter[tags]=B', [1, 2]],
  ['filter[tags][eqi]=b', [1, 2]],
  ['filter[not][tags]=a', [2, 3, 4]],
  ['filter[tags][null]=true', [3, 4]],
  ['filter[sizes][gt]=2&filter[sizes][lt]=8', [2, 4]],
  ['filter[spec][watts][gt]=40', [2]],
  ['filter[spec.ports]=usb', [1]],
  ['filter[level][gte]=Medium', [2, 3]],
])('the request %s', (search, expected) =>
  expect(ids(run(parseRequest(gadget, search, options)))).toEqual(expected),
)

test('a search looks in the values of a list', () => {
  const search = ['tags', 'sizes']
  expect(ids(run(parseODataQuery(gadget, '$search=b 26', { ...options, search })))).toEqual([1])
  expect(found(defineForm(gadget, { q: { field: search, op: 'search' } } as any).parse({ q: '5' }))).toEqual([
    2, 4,
  ])
})

test('a label compares by its place in an ordered enum', () => {
  expect(found(parseFilter(gadget, 'Level >= Level.Medium', { allow: 'all' }))).toEqual([2, 3])
})

test('$select shows JSON whole only where it is open', () => {
  const first = (search, allow) =>
    run(parseODataQuery(gadget, search, { ...options, allow, select: true }))[0]
  expect(Object.keys(first('', 'all'))).toEqual(['id', 'tags', 'sizes', 'level'])
  expect(first('$select=notes,spec/watts', ['notes', 'spec.watts'])).toEqual({
    notes: { k: 1 },
    spec: { watts: 40 },
  })
  for (const name of ['notes', 'spec'])
    expect(refusal(() => first(`$select=${name}`, 'all')).code).toBe('input')
})
