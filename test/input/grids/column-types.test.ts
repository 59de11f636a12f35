import { defineModel, query } from 'predikit'
import { parseAgGrid, parseMuiGrid, parseRuleGroup, parseTanStack } from 'predikit/grids'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { prismaAdapter } from 'predikit/prisma'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { gadgets, model, openGadgets, tokens } from '../../columns/gadgets.js'
import { engines } from '../../support/engines.js'

const entity = model.gadget
const all = { allow: 'all', maxPageSize: 10 } as const

const readers = {
  agGrid: (id, type, filter?, filterType = 'text') =>
    parseAgGrid(entity, { filterModel: { [id]: { filterType, type, filter } } }, all),
  agSet: (id, values) => parseAgGrid(entity, { filterModel: { [id]: { filterType: 'set', values } } }, all),
  mui: (field, operator, value?, options = {}) =>
    parseMuiGrid(entity, { filterModel: { items: [{ field, operator, value }] } }, { ...all, ...options }),
  tanStack: (id, filterFn, value, version: 8 | 9 = 9) =>
    parseTanStack(
      entity,
      { columnFilters: [{ id, value }] },
      { ...all, version, columns: { [id]: { filterFn } } },
    ),
  rule: (field, operator, value?, match?) =>
    query<any>().where(
      parseRuleGroup(entity, { rules: [{ field, operator, value, match }] }, { allow: 'all' }),
    ),
  elements: (field, match, operator, value) =>
    readers.rule(field, '=', { combinator: 'and', rules: [{ field: '', operator, value }] }, match),
  agSort: colId => parseAgGrid(entity, { sortModel: [{ colId, sort: 'desc' }] }, all),
  muiSort: field => parseMuiGrid(entity, { sortModel: [{ field, sort: 'desc' }] }, all),
  tanStackSort: id => parseTanStack(entity, { sorting: [{ id, desc: true }] }, all),
}
const read = ([reader, ...args]: any[]) => readers[reader](...args)
const sorts = ['agSort', 'muiSort', 'tanStackSort']

const cases: [request: any[], ids: number[]][] = [
  [['elements', 'roles', { mode: 'some' }, 'beginsWith', 'sub'], [1]],
  [
    ['elements', 'roles', { mode: 'none' }, '=', 'Admin'],
    [1, 3, 4, 5],
  ],
  [
    ['elements', 'sizes', { mode: 'all' }, '>', '0'],
    [1, 3, 4, 5],
  ],
  [['elements', 'sizes', { mode: 'atLeast', threshold: 2 }, '=', '2'], [2]],
  [['elements', 'spec.ports', { mode: 'some' }, 'in', 'usb, vga'], [1]],
  [
    ['rule', 'roles', 'null'],
    [4, 5],
  ],
  [['rule', 'opens', 'between', '09:00:00.1, 12:00'], [2]],
  [['rule', 'checksum', '=', '00FF'], [1]],
  [['rule', 'spec.watts', '>', '59'], [1]],
  [['agGrid', 'spec.watts', 'equals', 60, 'number'], [1]],
  [['agGrid', 'opens', 'equals', '09:00:00'], [1]],
  [
    ['agGrid', 'opens', 'blank'],
    [4, 5],
  ],
  [['agGrid', 'checksum', 'equals', '01'], [3]],
  [
    ['agSet', 'opens', ['23:59:59', null]],
    [3, 4, 5],
  ],
  [
    ['mui', 'spec.color', 'equals', 'RED'],
    [1, 2],
  ],
  [
    ['mui', 'opens', 'isAnyOf', ['09:00', '23:59:59']],
    [1, 3],
  ],
  [
    ['mui', 'opens', 'isEmpty'],
    [4, 5],
  ],
  [['mui', 'checksum', 'equals', '00ff'], [1]],
  [['mui', 'token', 'equals', tokens[1].toUpperCase()], [2]],
  [['mui', 'priority', 'equals', 'Lów'], [1]],
  [
    ['mui', 'name', 'equals', 'VOCE'],
    [1, 2],
  ],
  [
    ['mui', 'name', 'doesNotEqual', 'você'],
    [3, 4, 5],
  ],
  [['mui', 'name', 'equals', 'VOCE', { exactAccents: true }], [2]],
  [['tanStack', 'roles', undefined, ['Admin', 'sub']], [2]],
  [
    ['tanStack', 'roles', 'arrIncludes', 'admin', 8],
    [1, 4, 5],
  ],
  [
    ['tanStack', 'roles', 'arrIncludesSome', ['admin', 'Admin']],
    [1, 2],
  ],
  [['tanStack', 'sizes', 'arrIncludesAll', [1, 100_000]], [1]],
  [['tanStack', 'sizes', 'arrIncludesSome', ['1', 2]], [2]],
  [
    ['tanStack', 'roles', 'empty', true],
    [3, 4, 5],
  ],
  [['tanStack', 'opens', 'equalsString', '23:59:59'], [3]],
  ...sorts.flatMap((sort): typeof cases => [
    [
      [sort, 'opens'],
      [3, 2, 1, 4, 5],
    ],
    [
      [sort, 'checksum'],
      [3, 1, 2, 4, 5],
    ],
  ]),
]

describe.each(['memory', ...engines] as const)('%s', engine => {
  let database
  beforeAll(async () => void (database = engine !== 'memory' && (await openGadgets(engine))))
  afterAll(() => database && database.close())

  test.each(cases)('%j', async (request, expected) => {
    const ids = read(request).select(g => g.id)
    const found = database
      ? await kyselyAdapter({ dialect: database.dialect, model })
          .apply(database.db.selectFrom('gadget'), 'gadget', ids)
          .execute()
      : runQuery<any>(ids, gadgets, { entity })
    expect(sorts.includes(request[0]) ? found : found.toSorted()).toEqual(expected)
  })
})

test.each<any[]>([
  ...['roles', 'spec', 'opens', 'checksum', 'place'].flatMap(field => [
    [['agGrid', field, 'contains', '00']],
    [['mui', field, 'contains', '00']],
    [['tanStack', field, 'includesString', '00']],
    [['rule', field, 'contains', '00']],
  ]),
  ...sorts.flatMap(sort => [[[sort, 'roles']], [[sort, 'spec']]]),
  [['agSet', 'roles', ['admin']]],
  [['mui', 'opens', 'equals', '9 am']],
  [['rule', 'checksum', '>', '00']],
  [['rule', '', '=', 'admin']],
  [['elements', 'name', { mode: 'some' }, '=', 'x']],
])('%j is an input error', request => {
  expect(() => read(request)).toThrow(expect.objectContaining({ code: 'input' }))
})

test('a search cannot be declared on a time', () => {
  for (const parse of [parseMuiGrid, parseTanStack])
    expect(() => parse(entity, {}, { ...all, search: ['opens'] })).toThrow('cannot search "opens"')
})

test("with exactAccents, Prisma takes MUI's equals", () => {
  const plain = defineModel(
    { gadget: { key: 'id', fields: { id: 'integer', name: 'text' } } },
    { collation: 'default' },
  )
  const request = { filterModel: { items: [{ field: 'name', operator: 'equals', value: 'other' }] } }
  const page = parseMuiGrid(plain.gadget, request, { ...all, exactAccents: true })
  const args = prismaAdapter({ dialect: 'postgres', model: plain }).query('gadget', page)
  expect(JSON.stringify(args)).toContain('other')
})
