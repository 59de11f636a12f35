import type { Query } from '../../builder/query.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { isSpelledType, isWholeType, type Family, type Scalar } from '../../values/types.js'
import type { Column } from '../grids/column.js'
import { checkChoices, pageRange, parseGrid, refuseGroups } from '../grids/grid.js'
import type { ColumnOptions, Grid, GridOptions, Ordering } from '../grids/grid.js'
import type { Filter } from '../grids/reader.js'
import type { Sent } from '../grids/sent.js'
import { autoFilterFn, filterFnsOf, type FilterFnName } from './filter-fns.js'

interface TanStackColumn extends ColumnOptions {
  /** The column's `filterFn` in the table. The default is the one that the table picks for the field's type. */
  readonly filterFn?: FilterFnName | undefined
}

/** What `parseTanStack` takes. */
interface TanStackOptions<T> extends GridOptions<T, TanStackColumn> {
  /** The text and integer columns that the global filter searches. Without any, a global filter is refused. */
  readonly search?: readonly string[] | undefined
  /** The table's major version, as their filter functions differ. The default is 9. */
  readonly version?: 8 | 9 | undefined
}

function readColumnFilters(grid: Grid<TanStackColumn>, list: Sent, version: unknown): Filter {
  const filterFns = filterFnsOf(version)
  const byId = new Map<string, Filter>()
  for (const item of list.or([]).items()) {
    const [id, value] = [item.get('id'), item.get('value')]
    const filter = grid.part(item, () => {
      const column = grid.columnOf(id.text(), id.place)
      if (value.isEmpty) return undefined
      return filterFns[grid.optionsOf(id.text()).filterFn ?? autoFilterFn(column, version)]!(column, value)
    })
    // Of several filters on one column, the table applies the last.
    if (filter) byId.set(id.text(), filter)
  }
  return grid.join('and', [...byId.values()], list.place)
}

function readSort(grid: Grid<TanStackColumn>, item: Sent): Ordering {
  const id = item.get('id')
  return { column: grid.columnOf(id.text(), id.place), direction: item.get('desc').flag() ? 'desc' : 'asc' }
}

/** The table sorts text in lower case, and a null cell as empty text or as 0. */
function sortKey(column: Column): { key: Column; collation?: 'binary' } {
  if (isSpelledType(column.type)) return { key: column }
  const zeros: Partial<Record<Family, Scalar>> = { text: '', number: 0, date: new Date(0) }
  const zero = zeros[column.family]
  const key = zero !== undefined && column.term.node.typing.nullable ? column.map('coalesce', zero) : column
  return column.family === 'text' ? { key: key.map('lower'), collation: 'binary' } : { key }
}

/**
 * Turns the state of a TanStack Table, or its JSON text, into a query for the rows that the table would show on
 * the client. The state names no operators, so `columns` gives each `filterFn` that is not the automatic one.
 *
 * @example
 * ```ts
 * const state = {
 *   columnFilters: [{ id: 'name', value: 'the' }, { id: 'unitPrice', value: [null, 1] }],
 *   sorting: [{ id: 'name', desc: true }],
 *   pagination: { pageIndex: 0, pageSize: 10 },
 * }
 * const page = parseTanStack(model.track, state, {
 *   allow: ['name', 'unitPrice'],
 *   columns: { name: { filterFn: 'startsWith' } },
 *   maxPageSize: 100,
 * })
 * await sql.apply(db.selectFrom('Track').selectAll(), 'track', page).execute()
 * ```
 */
export function parseTanStack<E extends Entity>(
  entity: E,
  state: unknown,
  options: TanStackOptions<NoInfer<Row<E>>>,
): Query<Row<E>> {
  const owner = 'parseTanStack()'
  // Options that are no object get their error below.
  const version = (options as typeof options | undefined)?.version
  const filterFns = filterFnsOf(version)
  return parseGrid(entity, state, options, {
    owner,
    members: ['columnFilters', 'globalFilter', 'sorting', 'pagination'],
    options: ['search', 'version'],
    columnOptions: { filterFn: Object.keys(filterFns) },
    // The table gives the accessor key `album.title` the id `album_title`.
    separators: ['.', '_'],
    sortKey,
    prepare(grid) {
      checkChoices(options, { version: [8, 9] }, owner)
      const searched = grid.searched(options.search, ({ isText, type }) => isText || isWholeType(type))
      return sent => {
        refuseGroups(sent, 'grouping')
        const [text, page] = [sent.get('globalFilter'), sent.get('pagination').or({})]
        const found = text.isEmpty
          ? []
          : searched(text).map(column => filterFns.includesString!(column, text))
        const filters = [
          readColumnFilters(grid, sent.get('columnFilters'), version),
          grid.join('or', found, text.place),
        ]
        return {
          filter: grid.join('and', filters, sent.place),
          order: grid.order(sent.get('sorting'), item => readSort(grid, item)),
          rows: pageRange(page.get('pageIndex'), page.get('pageSize')),
        }
      }
    },
  })
}
