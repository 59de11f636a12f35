import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import fc from 'fast-check'
import { parseMuiGrid } from 'predikit/grids'
import { test } from 'vitest'
import { Comparison, json } from './servers.js'
import { clientRows, days, localTimes, model, moods, pick, prices, quantities } from './table.js'
import { sample, timeZone, typedText } from './table.js'

// The free grid applies one item only, so this calls the functions with which every edition filters.
const require = createRequire(import.meta.url)
const folder = dirname(require.resolve('@mui/x-data-grid/package.json'))
const load = (file: string) => require(join(folder, file))
// The column types import the components that draw cells, which would need a style engine.
for (const name of ['Boolean', 'EditBoolean', 'EditDate', 'EditInput', 'EditSingleSelect'])
  require.cache[join(folder, `components/cell/Grid${name}Cell.js`)] = { exports: {}, loaded: true } as any
const { buildAggregatedFilterApplier, passFilterLogic } = load('hooks/features/filter/gridFilterUtils.js')
const columnTypes = {
  string: load('colDef/gridStringColDef.js').GRID_STRING_COL_DEF,
  number: load('colDef/gridNumericColDef.js').GRID_NUMERIC_COL_DEF,
  date: load('colDef/gridDateColDef.js').GRID_DATE_COL_DEF,
  dateTime: load('colDef/gridDateColDef.js').GRID_DATETIME_COL_DEF,
  boolean: load('colDef/gridBooleanColDef.js').GRID_BOOLEAN_COL_DEF,
  singleSelect: load('colDef/gridSingleSelectColDef.js').GRID_SINGLE_SELECT_COL_DEF,
}

const types = {
  ...{ name: 'string', 'parent.name': 'string', code: 'singleSelect', mood: 'singleSelect', qty: 'number' },
  ...{
    price: 'number',
    parentId: 'singleSelect',
    flag: 'boolean',
    born: 'date',
    seen: 'dateTime',
    seenOn: 'date',
  },
}
const search = ['name', 'mood', 'qty', 'price']
const columns = {
  code: { type: 'singleSelect' },
  parentId: { type: 'singleSelect' },
  seenOn: { field: 'seen', type: 'date' },
} as const
const gridRows = clientRows.map(row => ({ ...row, 'parent.name': row.parent.name, seenOn: row.seen }))

const lookup = Object.fromEntries(
  Object.entries(types).map(([field, type]) => [field, { ...columnTypes[type], field }]),
)
const cell = (row, { field }) => row[field]
const orderedFields = Object.keys(types)
const columnVisibilityModel = Object.fromEntries(orderedFields.map(field => [field, search.includes(field)]))
const apiRef = {
  current: {
    state: { columns: { lookup, orderedFields, columnVisibilityModel } },
    instanceId: { id: 1 },
    rootProps: {},
    getColumn: field => lookup[field],
    getRowFormattedValue: cell,
    getPublicApi: () => apiRef.current,
  },
}

function shown({ filterModel: given, sortModel }): number[] {
  const filterModel = { ...given, items: given.items.map((item, id) => ({ ...item, id })) }
  const apply = buildAggregatedFilterApplier(filterModel, cell, apiRef, true)
  const cache = {}
  const passing = gridRows.filter(row => {
    const result: any = {}
    apply(row, undefined, result)
    return passFilterLogic(
      [result.passingFilterItems],
      [result.passingQuickFilterValues],
      filterModel,
      cell,
      apiRef,
      cache,
    )
  })
  for (const { field, sort } of sortModel.toReversed())
    if (sort)
      passing.sort((a, b) => (sort === 'desc' ? -1 : 1) * lookup[field].sortComparator(a[field], b[field]))
  return passing.map(row => row.id)
}

const number = fc.oneof(pick([...quantities, ...prices]), pick(['2', ' 26 ', '0.30', '', 'many']))
const option = (values: unknown[]) =>
  fc.oneof(pick(values), pick(values.map(value => ({ value, label: 'x' }))), pick(['']))
const date = fc.oneof(
  pick(days.map(day => new Date(day))),
  pick(localTimes.map(time => new Date(time))),
  pick(days),
  pick(localTimes),
)
const values = {
  ...{
    name: typedText,
    'parent.name': typedText,
    qty: number,
    price: number,
    born: pick(days.flatMap(day => [day, new Date(day)])),
  },
  ...{ seen: date, seenOn: date, flag: pick([true, false, 'true', 'False', '', 'any']) },
  ...{
    code: option(['a', 'A', 'Ab', ' a']),
    mood: option([...moods, 'glad']),
    parentId: option([1, 2, 3, 7, 12, '7']),
  },
}
const item = fc.oneof(
  ...Object.entries(types).map(([field, type]) =>
    pick<string>(columnTypes[type].filterOperators.map(each => each.value)).chain(operator => {
      const one: fc.Arbitrary<unknown> = values[field]
      const value = operator === 'isAnyOf' ? fc.array(one, { maxLength: 6 }) : one
      return fc.record({
        field: pick([field]),
        operator: pick([operator]),
        value: fc.option(value, { nil: undefined, freq: 12 }),
      })
    }),
  ),
)
const logic = pick(['and', 'or', undefined])
const words = fc.array(fc.oneof(typedText, pick(['26', '2', '0.30', '-1', '1e3'])), { maxLength: 3 })
const request = fc.record({
  filterModel: fc.record({
    items: fc.array(item, { maxLength: 3 }),
    logicOperator: logic,
    quickFilterValues: fc.oneof({ weight: 3, arbitrary: pick([undefined]) }, words),
    quickFilterLogicOperator: logic,
  }),
  sortModel: fc.array(
    fc.record({
      field: pick(orderedFields.filter(field => field !== 'mood')),
      sort: pick(['asc', 'desc', null]),
    }),
    { maxLength: 2 },
  ),
})

test('2,000 random requests give the rows of the grid', async () => {
  const options = { allow: 'all', maxPageSize: 200, timeZone, columns, search } as const
  const comparison = new Comparison()
  for (const [i, each] of sample(request, 2000).entries()) {
    // A database sorts text by its own collation, so only there the order is left out.
    const sortsText = each.sortModel.some(({ field }) => /name|code/.test(field))
    const [rows, start, end] = sortsText
      ? [{}, 0, 200]
      : i % 2
        ? [{ paginationModel: { page: 1, pageSize: 7 } }, 7, 14]
        : [{ start: 1, end: 100 }, 1, 101]
    const page = parseMuiGrid(model.item, json({ ...each, ...rows }), options)
    await comparison.expectRows(
      page,
      shown(each).slice(start, end),
      each,
      sortsText ? new Intl.Collator() : undefined,
    )
  }
  comparison.expectTelling()
})
