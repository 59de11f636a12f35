import type { GridApi } from 'ag-grid-community'
import fc from 'fast-check'
import { parseAgGrid } from 'predikit/grids'
import { runQuery } from 'predikit/memory'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { Comparison, json } from './servers.js'
import { bigs, clientRows, days, localTimes, model, pick, prices, quantities } from './table.js'
import { sample, timeZone, typedText } from './table.js'

// The engines open first, as PGlite would take a DOM for a browser.
await import('./dom.js')
const { AllCommunityModule, createGrid, ModuleRegistry } = await import('ag-grid-community')
ModuleRegistry.registerModules([AllCommunityModule])
afterEach(() => vi.useRealTimers())

const PRESETS = [
  ...['yesterday', 'today', 'tomorrow', 'yearToDate', 'last7Days', 'last30Days', 'last90Days'],
  ...['last6Months', 'last12Months', 'last24Months'],
  ...['Week', 'Month', 'Quarter', 'Year'].flatMap(unit =>
    ['last', 'this', 'next'].map(which => which + unit),
  ),
]
const TEXT = ['equals', 'notEqual', 'contains', 'notContains', 'startsWith', 'endsWith', 'blank', 'notBlank']
const SCALAR = [
  ...['equals', 'notEqual', 'lessThan', 'lessThanOrEqual', 'greaterThan', 'greaterThanOrEqual'],
  ...['inRange', 'blank', 'notBlank'],
]
const dataTypes = {
  ...{ name: 'text', 'parent.name': 'text', mood: 'text', qty: 'number', price: 'number', big: 'bigint' },
  ...{ flag: 'boolean', born: 'date', seen: 'dateTime' },
}
// The grid takes the start of the week from the browser's language, where the browser can tell it.
const firstDayOfWeek = (((new Intl.Locale(navigator.language) as any).getWeekInfo?.().firstDay ?? 1) % 7) as 0

function openGrid(rowData: object[], filterParams = {}): GridApi {
  const columnDefs = Object.entries(dataTypes).map(([field, cellDataType]) => ({
    field,
    cellDataType,
    filter: true,
    // Hidden columns filter and sort too, and cost no rendering.
    hide: true,
    sortingOrder: ['asc', 'desc', { type: 'absolute', direction: 'asc' }] as any,
    filterParams: {
      ...filterParams,
      ...(cellDataType.startsWith('date') && { filterOptions: [...SCALAR, ...PRESETS] }),
    },
  }))
  const grid = createGrid(document.createElement('div'), {
    columnDefs,
    rowData,
    theme: 'legacy',
    animateRows: false,
    rowBuffer: 0,
  })
  onTestFinished(() => grid.destroy())
  return grid
}

function sortBy(grid: GridApi, sortModel: any[]) {
  const state = sortModel.map(({ colId, sort, type }, sortIndex) => ({
    colId,
    sort,
    sortType: type,
    sortIndex,
  }))
  grid.applyColumnState({ state, defaultState: { sort: null } })
}

function shownBy(grid: GridApi, { filterModel }): number[] {
  grid.setFilterModel(structuredClone(filterModel))
  const ids: number[] = []
  grid.forEachNodeAfterFilterAndSort(node => ids.push(node.data.id))
  return ids
}

function columnModel(filterType: string, types: string[], value: fc.Arbitrary<unknown>) {
  const [from, to] = filterType === 'date' ? ['dateFrom', 'dateTo'] : ['filter', 'filterTo']
  const sometimes = fc.option(value, { freq: 15 })
  const one = fc.record({
    filterType: pick([filterType]),
    type: pick(types),
    [from]: sometimes,
    [to]: sometimes,
  })
  const conditions = fc.array(one, { minLength: 2, maxLength: 2 })
  return fc.oneof(
    one,
    one,
    fc.record({ filterType: pick([filterType]), operator: pick(['AND', 'OR']), conditions }),
  )
}

const text = columnModel('text', TEXT, typedText)
const number = columnModel('number', SCALAR, pick([...quantities, ...prices, 1e21, 0.1 + 0.2]))
const dateValue = fc.oneof(pick(days), pick(localTimes), pick(localTimes.map(time => time.replace('T', ' '))))
const date = fc.oneof(
  columnModel('date', SCALAR, dateValue),
  columnModel('date', [...SCALAR, ...PRESETS], dateValue),
)
const models = {
  ...{ name: text, 'parent.name': text, mood: text, qty: number, price: number, born: date, seen: date },
  big: columnModel('bigint', SCALAR, pick(bigs.map(String))),
  flag: fc.record({ filterType: pick(['text']), type: pick(['true', 'false']) }),
}
const filterModel = fc
  .array(fc.oneof(...Object.entries(models).map(([id, each]) => fc.tuple(pick([id]), each))), {
    minLength: 1,
    maxLength: 2,
  })
  .map(Object.fromEntries)
const sort = pick(['asc', 'desc'])
const sortModel = fc.uniqueArray(
  fc.oneof(
    { weight: 5, arbitrary: fc.record({ colId: pick(Object.keys(dataTypes)), sort }) },
    fc.record({ colId: pick(['qty', 'price', 'big']), sort, type: pick(['absolute', 'default']) }),
  ),
  { maxLength: 3, selector: key => key.colId },
)
const request = fc.record({ filterModel, startRow: pick([0, 0, 0, 3]), endRow: pick([200, 200, 10]) })

const everyFlag = [
  ...['caseSensitive', 'inRangeInclusive', 'includeBlanksInEquals', 'includeBlanksInNotEqual'],
  ...['includeBlanksInLessThan', 'includeBlanksInGreaterThan', 'includeBlanksInRange'],
]
const flagsAt = (places: number[]) => Object.fromEntries(places.map(i => [everyFlag[i], true]))

// Any two flags differ in one of these settings, so none can stand in for another.
test.each([
  [1400, {}],
  [200, flagsAt([0, 2, 4, 6])],
  [200, flagsAt([1, 2, 5, 6])],
  [200, flagsAt([3, 4, 5, 6])],
])('%i random requests give the rows of a grid with the filterParams %j', async (count, filterParams) => {
  // It is still 10 March in New York.
  const now = new Date('2024-03-11T02:00Z')
  vi.useFakeTimers({ now, toFake: ['Date'] })
  const grid = openGrid(clientRows, filterParams)
  const options = { allow: 'all', maxPageSize: 200, timeZone, firstDayOfWeek, filterParams } as const
  const comparison = new Comparison()
  const seed = json(filterParams).length
  // Sorting the grid is slow, so each order serves ten filters.
  const sorts = sample(sortModel, count / 10, seed)
  for (const [i, filter] of sample(request, count, seed).entries()) {
    const each = { ...filter, sortModel: sorts[Math.floor(i / 10)] }
    if (i % 10 === 0) sortBy(grid, each.sortModel)
    const expected = shownBy(grid, each).slice(each.startRow, each.endRow)
    await comparison.expectRows(parseAgGrid(model.item, json(each), options), expected, each)
  }
  comparison.expectTelling()
})

test('each preset has the days of the grid, also at the ends of months', () => {
  const everyDay = Array.from({ length: 1500 }, (_, i) => ({ id: i, seen: new Date(2022, 0, 1 + i) }))
  const grid = openGrid(everyDay)
  const todays = [
    ...['2024-01-01', '2024-01-31', '2024-02-29', '2024-03-10', '2024-03-31', '2024-05-31', '2024-06-30'],
    ...['2024-08-31', '2024-11-03', '2024-11-30', '2024-12-31', '2025-01-29'],
  ]
  for (const [i, today] of todays.entries()) {
    const now = new Date(`${today}T${i % 2 ? '23:59:59' : '00:00'}`)
    vi.useFakeTimers({ now, toFake: ['Date'] })
    for (const type of PRESETS) {
      const request = { filterModel: { seen: { filterType: 'date', type } } }
      const options = { allow: 'all', maxPageSize: 1500, timeZone, firstDayOfWeek, now } as const
      const found = runQuery(parseAgGrid(model.item, request, options), everyDay as any)
      expect(found.length).toBeGreaterThan(0)
      expect(`${found.map(row => row.id)}`, `${type} on ${today}`).toBe(`${shownBy(grid, request)}`)
    }
  }
})
