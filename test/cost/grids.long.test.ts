import fc from 'fast-check'
import { PredikitError, query, type Query } from 'predikit'
import { parseAgGrid, parseMuiGrid, parseRuleGroup, parseTanStack } from 'predikit/grids'
import { describe, expect, test } from 'vitest'
import { model, targets } from './trips.js'

// Well-formed requests are damaged at random places, or blown up, and then taken to the adapters.

const options = { allow: 'all', maxPageSize: 100, timeZone: 'Europe/Oslo' } as const
const search = ['name', 'size', 'mood']
const many = (count: number, make: (i: number) => unknown) => Array.from({ length: count }, (_, i) => make(i))
const nest = (depth: number, inner: unknown, wrap: (inner: any, i: number) => unknown) =>
  many(depth, i => i).reduce<any>((each, _, i) => wrap(each, i), inner)
const rule = (field: string, operator: string, value: unknown, more = {}) => ({
  field,
  operator,
  value,
  ...more,
})

interface Reader {
  parse(request: unknown): Query<any>
  usual: object[]
  large: object[]
}

const readers: Record<string, Reader> = {
  parseAgGrid: {
    parse: request => parseAgGrid(model.item, request, options),
    usual: [
      {
        ...{ startRow: 0, endRow: 50, sortModel: [{ colId: 'size', sort: 'desc', type: 'default' }] },
        filterModel: {
          name: {
            filterType: 'text',
            operator: 'OR',
            conditions: [{ type: 'contains', filter: 'a' }, { type: 'blank' }],
          },
          price: { type: 'inRange', filter: 1, filterTo: 2 },
          seen: {
            filterType: 'multi',
            filterModels: [
              { type: 'lessThan', dateFrom: '2024-03-10 00:00:00' },
              { values: ['2024-03-09', null] },
            ],
          },
        },
      },
      {
        filterModel: {
          ...{ filterType: 'join', type: 'AND' },
          conditions: [
            { filterType: 'set', colId: 'size', type: 'isNoneOf', values: ['1'] },
            { filterType: 'date', colId: 'seen', type: 'lastWeek' },
          ],
        },
      },
    ],
    large: [
      { filterModel: { name: { values: many(9000, i => `é${i}`) } } },
      { filterModel: { seen: { values: many(490, () => '2024-03-10') } } },
      {
        filterModel: {
          'parent.parent.parent.name': {
            operator: 'OR',
            conditions: many(490, () => ({ type: 'notBlank' })),
          },
        },
      },
    ],
  },
  parseMuiGrid: {
    parse: request => parseMuiGrid(model.item, request, { ...options, search }),
    usual: [
      {
        ...{ start: 0, end: 9, sortModel: [{ field: 'parent.name', sort: 'asc' }] },
        filterModel: {
          items: [
            rule('name', 'contains', 'a'),
            rule('size', 'isAnyOf', [1, '2']),
            rule('seen', 'not', '2024-03-10T18:00'),
            rule('mood', 'is', { value: 'sad' }),
            rule('flag', 'is', true),
          ],
          ...{ logicOperator: 'or', quickFilterValues: ['a', '2'] },
        },
      },
    ],
    large: [
      { filterModel: { items: [], quickFilterValues: many(300, i => `${i}`) } },
      { filterModel: { items: [rule('name', 'contains', 'kſé'.repeat(30_000))] } },
    ],
  },
  parseTanStack: {
    parse: request =>
      parseTanStack(model.item, request, {
        ...options,
        search,
        columns: { price: { filterFn: 'between' }, id: { filterFn: 'includesString' } },
      }),
    usual: [
      {
        columnFilters: [
          { id: 'parent_name', value: 'a' },
          { id: 'size', value: [1, '5'] },
          { id: 'price', value: [-1, 2] },
          { id: 'seen', value: ['2024-03-10', 0] },
          { id: 'flag', value: true },
        ],
        ...{
          globalFilter: 'x',
          sorting: [{ id: 'id', desc: true }],
          pagination: { pageIndex: 1, pageSize: 10 },
        },
      },
    ],
    large: [
      {
        globalFilter: '0',
        columnFilters: [{ id: 'id', value: '9'.repeat(90_000) }],
        sorting: many(32, () => ({ id: 'parent_parent_name' })),
      },
    ],
  },
  parseRuleGroup: {
    parse: request => query<any>().where(parseRuleGroup(model.item, request, { allow: 'all' })),
    usual: [
      {
        not: true,
        rules: [
          ...[
            rule('size', 'between', '1, 5'),
            'and',
            rule('seen', 'in', ['2024-03-10']),
            'or',
            rule('name', 'contains', 'a'),
            'or',
          ],
          rule(
            'children',
            '=',
            { combinator: 'or', rules: [rule('id', '<', 'size', { valueSource: 'field' })] },
            { match: { mode: 'atLeast', threshold: 0.5 } },
          ),
        ],
      },
      {
        combinator: 'xor',
        rules: [rule('flag', '=', true), rule('price', 'notIn', '1,2'), rule('mood', '!=', 'sad')],
      },
    ],
    large: [
      { combinator: 'xor', rules: many(400, i => rule('size', '>', i)) },
      nest(30, rule('size', '>', 0), (inner, i) => ({
        combinator: 'xor',
        rules: [inner, rule('size', '<', i)],
      })),
      nest(5, { rules: [rule('size', '>', 0)] }, inner => ({
        rules: [rule('children', '=', inner, { match: { mode: 'exactly', threshold: 0.5 } })],
      })),
    ],
  },
}

const cycle: any[] = []
cycle.push(cycle, { rules: cycle, conditions: cycle, value: cycle })
const hostile = [
  ...[
    undefined,
    null,
    true,
    false,
    0,
    -1,
    0.5,
    1e308,
    -Infinity,
    NaN,
    2 ** 53,
    2n ** 70n,
    8.64e15,
    8.5e15,
    -8.5e15,
  ],
  ...[
    '',
    ' ',
    '\0',
    '\ud800',
    '%_\\',
    "'; --",
    '1e999',
    '-0',
    '26',
    '9'.repeat(500),
    'x'.repeat(200_000),
    '0000-01-01',
    '9999-12-31T23:59:59-23:00',
  ],
  ...[
    '__proto__',
    'constructor',
    'toString',
    'parent',
    'children',
    'children.size',
    'parent.',
    'seen',
    'flag',
    'mood',
    'price',
    'name',
    'id',
  ],
  ...[
    [],
    {},
    [[]],
    [null],
    [Infinity, -Infinity],
    new Array(1e9),
    cycle,
    cycle[1],
    JSON.parse('{"__proto__":{"type":"blank"}}'),
  ],
  ...[new Date(NaN), new Date(0), new Date(8.64e15), new Map(), () => 1, Symbol('x'), Object.create(null)],
]

const pathsIn = (value: unknown): string[][] =>
  typeof value === 'object' && value
    ? Object.entries(value).flatMap(([key, member]) => [
        [key],
        ...pathsIn(member).map(path => [key, ...path]),
      ])
    : []

function replaced(value: any, [key, ...rest]: string[], by: unknown): unknown {
  if (key === undefined) return by
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: replaced(value[key], rest, by),
  })
}

/** The length of the output, or the code of a refusal that suits a sender. Any other error is thrown. */
function trip({ parse }: Reader, request: unknown, target: string): number | string {
  let page: Query<any> | undefined
  try {
    page = parse(request)
    const output = targets[target](page, { item: row => row.size.ne(7) })
    return JSON.stringify(output, (_, value) => (typeof value === 'bigint' ? `${value}` : value)).length
  } catch (error) {
    if (!(error instanceof PredikitError) || !['input', 'limit', 'unsupported'].includes(error.code))
      throw error
    if (!page) expect(error.issues[0].path).toBeInstanceOf(Array)
    if (!page) expect(error.message.length).toBeLessThan(1000)
    return page ? error.code : `reader's ${error.code}`
  }
}

const names = Object.keys(targets)

describe.each(Object.entries(readers))('%s', (_, reader) => {
  test('lowers or refuses a damaged request', () => {
    const places = reader.usual.flatMap(request => pathsIn(request).map(path => ({ request, path })))
    const damages = fc.sample(fc.tuple(fc.nat(places.length - 1), fc.nat(hostile.length - 1)), {
      numRuns: 600,
      seed: 9,
      unbiased: true,
    })
    const outcomes = damages.map(([place, by], i) => {
      const { request, path } = places[place]
      return trip(reader, replaced(request, path, hostile[by]), names[i % names.length])
    })
    expect(outcomes.filter(each => typeof each === 'number').length).toBeGreaterThan(20)
    expect(outcomes).toContain("reader's input")
    expect(outcomes).toContain("reader's limit")
    expect(Object.keys(Object.prototype)).toEqual([])
  })

  test('writes at most 2 MB for a large request within the limits', () => {
    for (const request of reader.large) {
      const outcomes = ['memory', 'SQL sqlite', 'Prisma postgres', 'odata'].map(target =>
        trip(reader, request, target),
      )
      expect(outcomes[0]).toBeTypeOf('number')
      for (const each of outcomes) if (typeof each === 'number') expect(each).toBeLessThanOrEqual(2_000_000)
    }
  })
})
