import { defineModel, query } from 'predikit'
import { parseAgGrid, parseMuiGrid, parseRuleGroup, parseTanStack } from 'predikit/grids'
import { runQuery } from 'predikit/memory'
import { prismaAdapter } from 'predikit/prisma'
import { describe, expect, test } from 'vitest'
import { model, rows, timeZone } from './table.js'

// What no free library can be asked in a test: AG Grid's commercial filters, and our own options.

const all = { allow: 'all', maxPageSize: 200 } as const
const idsOf = page => runQuery<any>(page, rows, { entity: model.item }).map(row => row.id)
const agGrid = (filterModel, options = {}) =>
  idsOf(parseAgGrid(model.item, { filterModel }, { ...all, ...options }))
const muiGrid = (item, options = {}) =>
  idsOf(parseMuiGrid(model.item, { filterModel: { items: [item] } }, { ...all, ...options }))
const tanStack = (id, value, options = {}) =>
  idsOf(parseTanStack(model.item, { columnFilters: [{ id, value }] }, { ...all, ...options }))
const ruleGroup = (rule, options = {}) =>
  idsOf(query<any>().where(parseRuleGroup(model.item, { rules: [rule] }, { allow: 'all', ...options })))

function where(passes: (row: any) => unknown) {
  const ids = rows.filter(passes).map(row => row.id)
  expect(ids.length).toBeGreaterThan(0)
  expect(ids.length).toBeLessThan(rows.length)
  return ids
}

const localDay = (date: Date | null) => date?.toLocaleDateString('sv')

describe("AG Grid's set filter", () => {
  test.each<[string, unknown[], (row: any) => unknown]>([
    ['name', ['MILK', 'café'], row => /^(milk|café)$/i.test(row.name)],
    ['name', [null, 'milk'], row => !row.name?.trim() || /^milk$/i.test(row.name)],
    ['qty', ['26', '-1', null], row => [26, -1, null].includes(row.qty)],
    ['big', ['9007199254740993'], row => row.big === 2n ** 53n + 1n],
    ['flag', ['false'], row => row.flag === false],
    ['mood', ['glad'], row => row.mood === 'Glad'],
    ['born', ['2024-03-10'], row => +row.born === Date.UTC(2024, 2, 10)],
    ['seen', ['2024-03-10', '2024-11-03'], row => ['2024-03-10', '2024-11-03'].includes(localDay(row.seen)!)],
  ])('on %s with %j', (id, values, passes) => {
    expect(agGrid({ [id]: { filterType: 'set', values } }, { timeZone })).toEqual(where(passes))
  })

  test('takes a time for its whole second', () => {
    const { seen } = rows.find(row => +row.seen % 1000 === 999)
    const values = [seen.toISOString().slice(0, 19)]
    expect(agGrid({ seen: { values } })).toEqual(where(row => seen - row.seen >= 0 && seen - row.seen < 1000))
  })

  test('selects nothing without values, and can tell case apart', () => {
    expect(agGrid({ name: { filterType: 'set', values: [] } })).toEqual([])
    const columns = { name: { caseSensitive: true } }
    expect(agGrid({ name: { filterType: 'set', values: ['Milk'] } }, { columns })).toEqual(
      where(row => row.name === 'Milk'),
    )
  })
})

test("AG Grid's multi filter needs each of its filters that is set", () => {
  const filterModels = [
    { filterType: 'number', type: 'greaterThan', filter: 1 },
    null,
    { filterType: 'set', values: ['1', '26'] },
  ]
  expect(
    agGrid({ qty: { filterType: 'multi', filterModels }, name: { filterType: 'multi', filterModels: null } }),
  ).toEqual(where(row => row.qty === 26))
})

test("AG Grid's advanced filter is a tree, with its dates in filter", () => {
  const join = (type, ...conditions) => ({ filterType: 'join', type, conditions })
  const tree = join(
    'OR',
    join(
      'AND',
      {
        filterType: 'dateString',
        colId: 'born',
        type: 'inRange',
        filter: '2024-01-01',
        filterTo: '2024-04-01',
      },
      { filterType: 'set', colId: 'mood', type: 'isNoneOf', values: ['sad'] },
      { filterType: 'boolean', colId: 'flag', type: 'notBlank' },
    ),
    { filterType: 'object', colId: 'parent.name', type: 'startsWith', filter: 'CAF' },
  )
  const inRange = ({ born }) => born > new Date('2024-01-01') && born < new Date('2024-04-01')
  expect(agGrid(tree)).toEqual(
    where(row => (inRange(row) && row.mood !== 'sad' && row.flag !== null) || /^caf/i.test(row.parent?.name)),
  )
})

test("a column's own filterParams win", () => {
  const contains = filter => ({ name: { type: 'contains', filter } })
  const options = { filterParams: { caseSensitive: true }, columns: { name: { caseSensitive: false } } }
  expect(agGrid(contains('MILK'), options)).toEqual(where(row => /milk/i.test(row.name)))
  expect(agGrid(contains('MILK'), { ...options, columns: {} })).toEqual(
    where(row => row.name?.includes('MILK')),
  )
})

test('weeks start on the day that the option names, and days in its zone', () => {
  const thisWeek = { born: { type: 'thisWeek' } }
  const now = new Date('2024-03-10T16:00Z')
  const between = (first, last) => where(({ born }) => born >= new Date(first) && born <= new Date(last))
  expect(agGrid(thisWeek, { now })).toEqual(between('2024-03-04', '2024-03-10'))
  expect(agGrid(thisWeek, { now, firstDayOfWeek: 0 })).toEqual(between('2024-03-10', '2024-03-16'))
  expect(agGrid(thisWeek, { now, timeZone: 'Asia/Tokyo' })).toEqual(between('2024-03-11', '2024-03-17'))
})

test('without now, a preset counts from the time of the call', () => {
  const recent = [1, -3, -9].map((days, id) => ({ id, seen: new Date(Date.now() + days * 2 * 86_400_000) }))
  const page = parseAgGrid(model.item, { filterModel: { seen: { type: 'last7Days' } } }, all)
  expect(runQuery<any>(page, recent)).toEqual([recent[1]])
})

test('converters change the values that were sent, in every reader', () => {
  const options = { converters: { qty: text => Number(text) * 2 } }
  const expected = where(row => row.qty === 26)
  expect(agGrid({ qty: { type: 'equals', filter: 13 } }, options)).toEqual(expected)
  expect(muiGrid({ field: 'qty', operator: 'isAnyOf', value: ['13'] }, options)).toEqual(expected)
  expect(tanStack('qty', [13, '13'], options)).toEqual(expected)
  expect(ruleGroup({ field: 'qty', operator: '=', value: '13' }, options)).toEqual(expected)
})

test('64-bit keys that come as text keep every digit', () => {
  const expected = where(row => row.big === 2n ** 53n + 1n)
  expect(muiGrid({ field: 'big', operator: '=', value: '9007199254740993' })).toEqual(expected)
  expect(ruleGroup({ field: 'big', operator: 'in', value: '9007199254740993, 5' })).toEqual(expected)
  const reversed = { field: 'big', operator: 'between', value: '9007199254740993,9007199254740992' }
  expect(ruleGroup(reversed)).toEqual(where(row => Number(row.big) === 2 ** 53))
})

test("a rule's date without an offset is in the time zone, and an empty list is skipped", () => {
  const from = value => ruleGroup({ field: 'seen', operator: '>=', value }, { timeZone })
  expect(from('2024-03-10T18:00')).toEqual(where(row => row.seen >= new Date('2024-03-10T22:00Z')))
  expect(from('2024-03-10T18:00+14:00')).toEqual(where(row => row.seen >= new Date('2024-03-10T04:00Z')))
  expect(ruleGroup({ field: 'qty', operator: 'in', value: ' , ' })).toHaveLength(rows.length)
})

test('a column whose name holds a separator is found before a path', () => {
  const { note } = defineModel({
    note: {
      key: 'id',
      fields: { id: 'integer', up_id: 'integer' },
      relations: { up: { one: 'note', on: { up_id: 'id' } } },
    },
  })
  const notes = [
    { id: 1, up_id: 2, up: null },
    { id: 2, up_id: 1, up: null },
  ]
  const page = parseTanStack(note, { columnFilters: [{ id: 'up_id', value: [2, 2] }] }, all)
  expect(runQuery(page, notes)).toEqual([notes[0]])
})

describe.each([
  [parseAgGrid, { filterModel: { flag: { type: 'true' } }, sortModel: [{ colId: 'name', sort: 'asc' }] }],
  [
    parseMuiGrid,
    { filterModel: { items: [{ field: 'flag', value: true }] }, sortModel: [{ field: 'name', sort: 'asc' }] },
  ],
  [parseTanStack, { columnFilters: [{ id: 'flag', value: true }], sorting: [{ id: 'name' }] }],
])('%o', (parse: any, request) => {
  test('joins the filter with where, and pages by pageSize', () => {
    const guarded = parse(model.item, request, { ...all, where: row => row.id.gt(60) })
    expect(idsOf(guarded).sort((a, b) => a - b)).toEqual(where(row => row.flag && row.id > 60))
    expect(idsOf(parse(model.item, {}, { ...all, pageSize: 3 }))).toEqual([1, 2, 3])
  })

  test("order: 'database' sorts by the bare column, which Prisma can say", () => {
    const page = parse(model.item, request, { ...all, order: 'database' })
    const { args } = prismaAdapter({ dialect: 'postgres', model }).query('item', page)
    expect(args.orderBy).toEqual([{ name: { sort: 'asc', nulls: 'last' } }, { id: 'asc' }])
  })
})
