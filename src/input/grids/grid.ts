import { query, type Query } from '../../builder/query.js'
import { describe, fail, PredikitError } from '../../errors/error.js'
import { checkOptionNames } from '../../errors/options.js'
import type { Entity } from '../../model/entity.js'
import type { Direction, SortKey } from '../../tree/query.js'
import type { ODataQueryOptions } from '../odata/query.js'
import { reject, type Place } from '../resolve/issues.js'
import { usualPageSize } from '../resolve/page-size.js'
import { isPlainObject } from '../resolve/plain-object.js'
import type { Column } from './column.js'
import { ColumnReader } from './column-reader.js'
import { READER_OPTIONS, type Filter, type ReaderOptions } from './reader.js'
import { readSent, type Sent } from './sent.js'

/** What the server knows of a column, and the request does not say. */
export interface ColumnOptions {
  /** The path of the field that the column shows. The default is the column's id. */
  readonly field?: string | undefined
}

/** What every reader of a grid takes. */
export interface GridOptions<T, C extends ColumnOptions>
  extends ReaderOptions, Pick<ODataQueryOptions<T>, 'pageSize' | 'where'> {
  /** The most rows that one request may ask for. Asking for more is a `limit` error. */
  readonly maxPageSize: number
  /** By a column's id, what the request does not say of it. */
  readonly columns?: Readonly<Record<string, C>> | undefined
  /** `'database'` sorts by the bare columns, as their indexes do. The default, `'grid'`, sorts as the grid does. */
  readonly order?: 'grid' | 'database' | undefined
}

/** The values that each option may have. */
export type Choices = Readonly<Record<string, readonly unknown[]>>

export function checkChoices(options: object, choices: Choices, owner: string): void {
  for (const [name, values] of Object.entries(choices)) {
    const value = (options as Record<string, unknown>)[name]
    if (value !== undefined && !values.includes(value))
      fail('misuse', `${owner} got ${describe(value)} as ${name}. Choose from ${values.join(', ')}.`)
  }
}

export interface Ordering {
  readonly column: Column
  readonly direction: Direction
}

/** The rows that a request asks for. Without `take`, it is a page of the usual size. */
export interface Rows {
  readonly skip: number
  readonly take: number | undefined
  readonly place: Place
}

export interface GridRequest {
  readonly filter: Filter
  readonly order: readonly Ordering[]
  readonly rows: Rows
}

/** What sets one library apart. */
export interface Library<C extends ColumnOptions> {
  readonly owner: string
  /** The members of a request that say which rows it wants. */
  readonly members: readonly string[]
  /** Its own options, and those of a column beside `field`. */
  readonly options: readonly string[]
  readonly columnOptions: Choices
  readonly separators?: string[]
  /** How the grid sorts a column. Missing values of the key come first when it ascends. */
  sortKey(column: Column): { readonly key: Column; readonly collation?: 'binary' }
  /** Checks its own options, and gives the function that reads a request. */
  prepare(grid: Grid<C>): (request: Sent) => GridRequest
}

/** A reader that knows a grid's columns by their ids. */
export class Grid<C extends ColumnOptions> extends ColumnReader {
  readonly #owner: string
  readonly #columns: Readonly<Record<string, C>>
  /** Resolves what the program declared, so that this does not count against the sender's limits. */
  readonly #declarations: ColumnReader

  constructor(entity: Entity, options: Omit<GridOptions<unknown, C>, 'where'>, library: Library<C>) {
    super(entity, options, library.separators)
    const { allow, columns = {} } = options
    this.#owner = library.owner
    this.#columns = columns
    this.#declarations = new ColumnReader(entity, { allow }, library.separators)
    const given: unknown = columns
    if (!isPlainObject(given))
      fail('misuse', `${library.owner} got ${describe(columns)} as columns. Give it { id: options }.`)
    for (const [id, column] of Object.entries(columns)) {
      const owner = `The column "${id}" of ${library.owner}`
      checkOptionNames(column, ['field', ...Object.keys(library.columnOptions)], owner)
      checkChoices(column, library.columnOptions, owner)
      this.#declared(id, 'columns')
    }
  }

  optionsOf(id: string): Partial<C> {
    return Object.hasOwn(this.#columns, id) ? this.#columns[id]! : {}
  }

  columnOf(id: string, place: Place): Column {
    return this.column(this.optionsOf(id).field ?? id, place)
  }

  /** Checks the option `search`, and gives the function that finds its columns for a request. */
  searched(ids: readonly string[] = [], canSearch: (column: Column) => boolean): (sent: Sent) => Column[] {
    const given: unknown = ids
    if (!Array.isArray(given))
      fail('misuse', `${this.#owner} got ${describe(ids)} as search. List the ids of columns.`)
    for (const id of ids) {
      const column = this.#declared(id, 'search')
      if (!canSearch(column))
        fail(
          'misuse',
          `${this.#owner} cannot search "${id}", a ${column.type}, as the grid does. Leave it out.`,
        )
    }
    return ({ place }) =>
      ids.length
        ? ids.map(id => this.columnOf(id, place))
        : reject('This server searches no columns. List them in the option search.', place)
  }

  #declared(id: string, option: string): Column {
    const path = this.optionsOf(id).field ?? id
    const start = `${this.#owner} got ${describe(path)} in ${option}`
    if (typeof path !== 'string') fail('misuse', `${start}. Give it the path of a field.`)
    try {
      return this.#declarations.column(path, {})
    } catch (error) {
      if (!(error instanceof PredikitError) || error.code !== 'input') throw error
      fail('misuse', `${start}, which is no path that allow admits. ${error.message}`)
    }
  }

  /** The keys of a sort. `read` gives nothing for one that the library skips. */
  order(list: Sent, read: (item: Sent) => Ordering | undefined): Ordering[] {
    const items = list.or([]).items()
    if (items.length > this.resolver.limits.depth)
      reject('This has too many sort keys. Ask for fewer, or raise limits.depth.', list.place, 'limit')
    return items.flatMap(item => read(item) ?? [])
  }
}

/** Rows from `start` up to `end`. */
export function rowRange(start: Sent, end: Sent, includesEnd: boolean): Rows {
  const skip = start.or(0).count()
  const take = end.isMissing ? undefined : end.count() - skip + (includesEnd ? 1 : 0)
  if (take !== undefined && take < 0) reject('The rows end before they start.', end.place)
  return { skip, take, place: end.place }
}

/** A page, counted from 0. */
export function pageRange(index: Sent, size: Sent): Rows {
  const take = index.isMissing && size.isMissing ? undefined : size.count()
  const skip = index.or(0).count() * (take ?? 0)
  if (!Number.isSafeInteger(skip)) reject('This page is too far out.', index.place, 'limit')
  return { skip, take, place: size.place }
}

/** A request for groups wants other rows than the table's, so to overlook it would give wrong ones. */
export function refuseGroups(request: Sent, ...names: readonly string[]): void {
  for (const name of names) {
    const sent = request.get(name)
    if (Array.isArray(sent.value) ? sent.value.length : sent.value)
      reject('Grouping and pivoting are not supported. Ask for plain rows.', sent.place)
  }
}

/** Other members are the host's, but an object of only those is some other thing, such as a bare filter. */
function checkIsRequest(request: Sent, members: readonly string[]): void {
  if (members.every(name => request.get(name).value === undefined) && Object.keys(request.value!).length)
    reject(`This is not the grid's request. Give an object with ${members.join(', ')}.`, request.place)
}

export function parseGrid<T, C extends ColumnOptions>(
  entity: Entity,
  given: unknown,
  options: GridOptions<T, C>,
  library: Library<C>,
): Query<T> {
  const { owner } = library
  const names = [...READER_OPTIONS, 'maxPageSize', 'pageSize', 'where', 'columns', 'order']
  checkOptionNames(options, [...names, ...library.options], owner)
  checkChoices(options, { order: ['grid', 'database'] }, owner)
  const pageSize = usualPageSize(options, owner)
  // A guard that came out undefined is misuse, as it would otherwise show every row.
  const guarded = 'where' in options ? query<T>().where(options.where!) : query<T>()
  const grid = new Grid(entity, options, library)
  const read = library.prepare(grid)
  const { resolver } = grid

  function sortKey({ column, direction }: Ordering): SortKey {
    if (options.order === 'database') return { key: resolver.sortKey(column.term), direction }
    const { key, collation } = library.sortKey(column)
    const nulls = direction === 'asc' ? 'first' : 'last'
    return { key: resolver.sortKey(key.term), direction, nulls, collation }
  }

  return readSent(given, resolver.limits, request => {
    checkIsRequest(request, library.members)
    const { filter, order, rows } = read(request)
    const { skip, take = pageSize, place } = rows
    if (take > options.maxPageSize)
      reject(`This asks for ${take} rows. Ask for at most ${options.maxPageSize}.`, place, 'limit')
    return (filter ? guarded.where(resolver.predicate<T>(filter)) : guarded)
      .orderBy(order.map(sortKey))
      .skip(skip)
      .take(take)
  })
}
