import type { Query } from '../../builder/query.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import type { Column } from '../grids/column.js'
import { checkChoices, pageRange, parseGrid, refuseGroups, rowRange } from '../grids/grid.js'
import type { ColumnOptions, Grid, GridOptions, Ordering, Rows } from '../grids/grid.js'
import type { Filter } from '../grids/reader.js'
import type { Sent } from '../grids/sent.js'
import { numberOf, testOf, type ColumnType } from './operators.js'

interface MuiGridColumn extends ColumnOptions {
  /** The column's `type` in the grid. By default it follows from the field's. */
  readonly type?: ColumnType | undefined
}

/** What `parseMuiGrid` takes. */
interface MuiGridOptions<T> extends GridOptions<T, MuiGridColumn> {
  /** The text and number columns that the quick filter searches. Without any, a quick filter is refused. */
  readonly search?: readonly string[] | undefined
  /** Equality of text tells `é` from `e`, unlike the grid's. It is for targets that cannot ignore accents. */
  readonly exactAccents?: boolean | undefined
}

const junctionOf = (sent: Sent): 'and' | 'or' =>
  sent.or('and').choose({ and: 'and', or: 'or' } as const, 'a way to join')

function readItem(grid: Grid<MuiGridColumn>, item: Sent, exactAccents = false): Filter {
  const id = item.get('field')
  return testOf(grid.columnOf(id.text(), id.place), item, grid.optionsOf(id.text()).type, exactAccents)
}

function findWord(column: Column, word: Sent): Filter {
  if (column.family === 'text') return column.test('contains', word.as(word.written()), true)
  const number = numberOf(column, word)
  return number && column.test('eq', number)
}

function readQuickFilter(grid: Grid<MuiGridColumn>, model: Sent, searched: (sent: Sent) => Column[]): Filter {
  const words = model.get('quickFilterValues').or([])
  if (!words.items().some(word => word.value)) return undefined
  const columns = searched(words)
  return grid.each(junctionOf(model.get('quickFilterLogicOperator')), words, word => {
    // Beside other words, the grid finds an empty one in no row.
    const tests = word.value ? columns.map(column => findWord(column, word)) : []
    return grid.join('or', tests, word.place) ?? grid.resolver.value(false, word.place)
  })
}

function readSort(grid: Grid<MuiGridColumn>, item: Sent): Ordering | undefined {
  const [id, sort] = [item.get('field'), item.get('sort')]
  const column = grid.columnOf(id.text(), id.place)
  if (sort.isMissing) return undefined
  return { column, direction: sort.choose({ asc: 'asc', desc: 'desc' } as const, 'a direction') }
}

/** Lazy loading asks for rows by `start` and `end` that are not those of the page. */
function readRows(request: Sent): Rows {
  const [start, end] = [request.get('start'), request.get('end')]
  if (!start.isMissing || !end.isMissing) return rowRange(start, end, true)
  const page = request.get('paginationModel').or({})
  return pageRange(page.get('page'), page.get('pageSize'))
}

/**
 * Turns what MUI X DataGrid gives a data source, or its JSON text, into a query for the rows that the grid
 * would show on the client.
 *
 * @example
 * ```ts
 * const request = {
 *   filterModel: { items: [{ field: 'unitPrice', operator: '>', value: 1 }], quickFilterValues: ['love'] },
 *   sortModel: [{ field: 'name', sort: 'asc' }],
 *   paginationModel: { page: 0, pageSize: 25 },
 * }
 * const page = parseMuiGrid(model.track, request, { allow: ['name', 'unitPrice'], search: ['name'], maxPageSize: 100 })
 * await sql.apply(db.selectFrom('Track').selectAll(), 'track', page).execute()
 * ```
 */
export function parseMuiGrid<E extends Entity>(
  entity: E,
  request: unknown,
  options: MuiGridOptions<NoInfer<Row<E>>>,
): Query<Row<E>> {
  return parseGrid(entity, request, options, {
    owner: 'parseMuiGrid()',
    members: ['filterModel', 'sortModel', 'paginationModel', 'start', 'end'],
    options: ['search', 'exactAccents'],
    columnOptions: { type: ['string', 'number', 'date', 'dateTime', 'boolean', 'singleSelect'] },
    // The grid sorts text by the viewer's language, to which the column's own collation comes closest.
    sortKey: key => ({ key }),
    prepare(grid) {
      checkChoices(options, { exactAccents: [true, false] }, 'parseMuiGrid()')
      const searched = grid.searched(options.search, ({ isText, family }) => isText || family === 'number')
      return sent => {
        refuseGroups(sent, 'groupKeys', 'groupFields', 'pivotModel')
        const model = sent.get('filterModel').or({ items: [] })
        const op = junctionOf(model.get('logicOperator'))
        const items = grid.each(op, model.get('items'), item => readItem(grid, item, options.exactAccents))
        return {
          filter: grid.join('and', [items, readQuickFilter(grid, model, searched)], model.place),
          order: grid.order(sent.get('sortModel'), item => readSort(grid, item)),
          rows: readRows(sent),
        }
      }
    },
  })
}
