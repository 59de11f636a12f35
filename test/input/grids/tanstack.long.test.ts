import * as v9 from '@tanstack/table-core'
import { storeReactivityBindings } from '@tanstack/table-core/store-reactivity-bindings'
import fc from 'fast-check'
import { parseTanStack } from 'predikit/grids'
import * as v8 from 'table-core-8'
import { test } from 'vitest'
import { Comparison, json } from './servers.js'
import {
  days,
  localTimes,
  model,
  moods,
  pick,
  prices,
  quantities,
  rows,
  sample,
  timeZone,
  typedText,
} from './table.js'

const number = fc.oneof(pick([...quantities, ...prices]), pick(['2', '26', '-1', '0', '0.3']))
const range = (end: fc.Arbitrary<unknown>) =>
  fc.tuple(...[end, end].map(each => fc.oneof(each, each, pick(['', undefined]))))
const digits = pick([
  '2',
  '26',
  '0',
  '02',
  '00',
  '10',
  '-',
  '-2',
  '-26',
  '-0',
  '6',
  '2.',
  26,
  '2000000026',
  '92',
  '807',
  '9007199254740993',
])
const some = (value: fc.Arbitrary<unknown>) => fc.array(value, { maxLength: 3 })
const date = fc.oneof(
  pick(days),
  pick(localTimes),
  pick(localTimes.map(time => new Date(time))),
  pick(days.map(day => +new Date(day))),
)

/** A field, its filter function, and the values that it may get. */
type Filter = [field: string, filterFn: string | undefined, value: fc.Arbitrary<unknown>]
const on = (fields: string, filterFns: string, value: fc.Arbitrary<unknown>): Filter[] =>
  fields
    .split(' ')
    .flatMap(field =>
      filterFns.split(' ').map((name): Filter => [field, name === 'auto' ? undefined : name, value]),
    )

const common = [
  ...on('name', 'auto includesStringSensitive equalsString equals weakEquals', typedText),
  ...on(
    'mood',
    'auto includesStringSensitive equalsString equals weakEquals',
    pick([...moods, 'glad', 'a', 'SAD']),
  ),
  ...on('qty price', 'auto', range(fc.oneof(number, pick([null, '5 kg', 'many'])))),
  ...on('qty price', 'equals weakEquals', number),
  ...on('qty big', 'includesString', digits),
  ...on('flag', 'auto weakEquals', pick([true, false, 'true', '1', 0, ''])),
]
const filters = {
  8: [
    ...common,
    ...on('name', 'arrIncludes', typedText),
    ...on('name', 'arrIncludesSome arrIncludesAll', some(typedText)),
  ],
  9: [
    ...common,
    ...on('name', 'equalsStringSensitive startsWith endsWith', typedText),
    ...on('name qty seen', 'empty notEmpty', pick([true, true, false])),
    ...on('qty price', 'greaterThan greaterThanOrEqualTo lessThan lessThanOrEqualTo', number),
    ...on('qty price', 'between betweenInclusive', range(number)),
    ...on('name', 'arrHas arrIncludes', some(typedText)),
    ...on('qty', 'arrHas', some(number)),
    ...on('seen', 'auto', range(date)),
    ...on('born', 'auto', range(pick(days))),
  ],
}

const search = ['name', 'parent_name', 'qty']
// The table cannot order a null beside a 0, so the nullable number to sort by has none.
const sortable = {
  8: ['id', 'code', 'mood', 'parentId'],
  9: ['id', 'code', 'mood', 'parentId', 'born', 'seen'],
}
// Version 8 picks its functions by the first row, so that one must have no nulls.
const data = rows.map(({ children, parent, ...row }) => ({ ...row, parent: { name: parent?.name ?? null } }))
const full = data.find(row => ![...Object.values(row), row.parent.name].includes(null))
data.unshift({ ...full, id: 0 })

function openTable(version: 8 | 9) {
  const columns = [
    ...[...new Set(['name', 'parent.name', 'qty', ...sortable[9]])].map(accessorKey => ({
      accessorKey,
      enableGlobalFilter: search.includes(accessorKey.replace('.', '_')),
      // The automatic choice depends on the first rows that pass.
      ...(['code', 'mood'].includes(accessorKey) && { sortFn: 'text', sortingFn: 'text' }),
      ...(['born', 'seen'].includes(accessorKey) && { sortFn: 'datetime' }),
    })),
    ...filters[version].map(([field, filterFn = 'auto'], i) => ({
      id: `f${i}`,
      accessorFn: row => row[field],
      filterFn,
      enableGlobalFilter: false,
    })),
  ]
  if (version === 9) {
    const { columnFilteringFeature, globalFilteringFeature, rowSortingFeature, sortFns } = v9
    const {
      filterFn_greaterThan,
      filterFn_greaterThanOrEqualTo,
      filterFn_lessThan,
      filterFn_lessThanOrEqualTo,
    } = v9
    const features = v9.tableFeatures({
      ...{ columnFilteringFeature, globalFilteringFeature, rowSortingFeature, sortFns },
      coreReactivityFeature: storeReactivityBindings(),
      filteredRowModel: v9.createFilteredRowModel(),
      sortedRowModel: v9.createSortedRowModel(),
      filterFns: {
        ...v9.filterFns,
        ...{ greaterThan: filterFn_greaterThan, greaterThanOrEqualTo: filterFn_greaterThanOrEqualTo },
        ...{ lessThan: filterFn_lessThan, lessThanOrEqualTo: filterFn_lessThanOrEqualTo },
      },
    })
    return v9.constructTable({ features, columns, data } as any) as any
  }
  const table = v8.createTable({
    ...{ columns, data, state: {}, renderFallbackValue: null, autoResetAll: false },
    getCoreRowModel: v8.getCoreRowModel(),
    getFilteredRowModel: v8.getFilteredRowModel(),
    getSortedRowModel: v8.getSortedRowModel(),
    onStateChange: update =>
      table.setOptions(old => ({ ...old, state: v8.functionalUpdate(update, table.getState()) })),
  } as any)
  table.setOptions(old => ({ ...old, state: table.initialState }))
  return table
}

test.each([
  [9, 1300],
  [8, 700],
] as const)('version %i shows the same rows in %i random states', async (version, count) => {
  const table = openTable(version)
  const columnFilter = fc.oneof(
    ...filters[version].map(([, , value], i) => fc.record({ id: pick([`f${i}`]), value })),
  )
  const state = fc.record({
    columnFilters: fc.oneof(fc.array(columnFilter, { maxLength: 2 }), fc.tuple(columnFilter)),
    globalFilter: fc.oneof({ weight: 8, arbitrary: pick([undefined]) }, typedText, digits),
    sorting: fc.array(fc.record({ id: pick(sortable[version]), desc: fc.boolean() }), { maxLength: 2 }),
    pagination: pick([
      { pageIndex: 0, pageSize: 200 },
      { pageIndex: 0, pageSize: 200 },
      { pageIndex: 1, pageSize: 2 },
    ]),
  })
  const columns: any = Object.fromEntries(
    filters[version].map(([field, filterFn], i) => [`f${i}`, { field, filterFn }]),
  )
  const options = { allow: 'all', maxPageSize: 200, timeZone, version, search } as const
  const comparison = new Comparison()
  for (const each of sample(state, count)) {
    table.setColumnFilters(each.columnFilters)
    table.setGlobalFilter(each.globalFilter)
    table.setSorting(each.sorting)
    const ids = table
      .getSortedRowModel()
      .rows.map(row => row.original.id)
      .filter(id => id > 0)
    const { pageIndex, pageSize } = each.pagination
    const used = Object.fromEntries(each.columnFilters.map(({ id }) => [id, columns[id]]))
    const page = parseTanStack(model.item, json(each), { ...options, columns: used })
    await comparison.expectRows(page, ids.splice(pageIndex * pageSize, pageSize), [each, used])
  }
  comparison.expectTelling()
})
