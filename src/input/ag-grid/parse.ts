import type { Query } from '../../builder/query.js'
import { checkOptionNames } from '../../errors/options.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { checkChoices, parseGrid, refuseGroups, rowRange } from '../grids/grid.js'
import type { Grid, GridOptions, Ordering } from '../grids/grid.js'
import type { Sent } from '../grids/sent.js'
import { FilterModelReader, type AgGridColumn } from './filters.js'
import type { FilterParams } from './operators.js'

/** What `parseAgGrid` takes. */
interface AgGridOptions<T> extends GridOptions<T, AgGridColumn> {
  /** The `filterParams` of every column, as in the grid's `defaultColDef`. */
  readonly filterParams?: FilterParams | undefined
  /** The day on which the viewer's weeks start, from 0 for Sunday. The default is 1, Monday. */
  readonly firstDayOfWeek?: 0 | 1 | 2 | 3 | 4 | 5 | 6 | undefined
}

const FLAG = [true, false]
const FILTER_PARAMS: Record<keyof FilterParams, readonly boolean[]> = {
  caseSensitive: FLAG,
  inRangeInclusive: FLAG,
  includeBlanksInEquals: FLAG,
  includeBlanksInNotEqual: FLAG,
  includeBlanksInLessThan: FLAG,
  includeBlanksInGreaterThan: FLAG,
  includeBlanksInRange: FLAG,
}

function readSort(grid: Grid<AgGridColumn>, item: Sent): Ordering {
  const id = item.get('colId')
  const column = grid.columnOf(id.text(), id.place)
  const isAbsolute = item
    .get('type')
    .or('default')
    .choose({ default: false, absolute: true }, 'a type of sort')
  return {
    column: isAbsolute ? column.map('abs') : column,
    direction: item.get('sort').choose({ asc: 'asc', desc: 'desc' } as const, 'a direction'),
  }
}

/**
 * Turns the request of AG Grid's infinite or server-side row model, or its JSON text, into a query for the rows
 * that the grid would show on the client.
 *
 * @example
 * ```ts
 * const request = {
 *   startRow: 0,
 *   endRow: 100,
 *   filterModel: { name: { filterType: 'text', type: 'contains', filter: 'love' } },
 *   sortModel: [{ colId: 'album.title', sort: 'asc' }],
 * }
 * const page = parseAgGrid(model.track, request, { allow: ['name', 'album.title'], maxPageSize: 100 })
 * await sql.apply(db.selectFrom('Track').selectAll(), 'track', page).execute()
 * ```
 */
export function parseAgGrid<E extends Entity>(
  entity: E,
  request: unknown,
  options: AgGridOptions<NoInfer<Row<E>>>,
): Query<Row<E>> {
  const owner = 'parseAgGrid()'
  return parseGrid(entity, request, options, {
    owner,
    members: ['startRow', 'endRow', 'filterModel', 'sortModel'],
    options: ['filterParams', 'firstDayOfWeek'],
    columnOptions: FILTER_PARAMS,
    sortKey: key => (key.isText ? { key, collation: 'binary' } : { key }),
    prepare(grid) {
      const { filterParams = {}, firstDayOfWeek = 1 } = options
      checkOptionNames(filterParams, Object.keys(FILTER_PARAMS), `filterParams of ${owner}`)
      checkChoices(filterParams, FILTER_PARAMS, owner)
      checkChoices(options, { firstDayOfWeek: [0, 1, 2, 3, 4, 5, 6] }, owner)
      return sent => {
        refuseGroups(sent, 'rowGroupCols', 'groupKeys', 'pivotMode')
        return {
          filter: new FilterModelReader(grid, filterParams, firstDayOfWeek).read(sent.get('filterModel')),
          order: grid.order(sent.get('sortModel'), item => readSort(grid, item)),
          rows: rowRange(sent.get('startRow'), sent.get('endRow'), false),
        }
      }
    },
  })
}
