import type { Entity, Query, QueryResult } from 'predikit'
import { encodeCursor, planQuery } from 'predikit/kit'
import type { Fits, IfComputing, Node, Plan, Shape } from 'predikit/kit'
import { copyRow, misuse } from '../../src/internal.js'
import { compile, compileOutput, prepareOptions, type MemoryOptions, type NeedsEntity } from './compile.js'
import { KeyReader, within } from './keys.js'
import { pageOf } from './page.js'
import type { Compiled } from './steps.js'

/** How to run a query in memory. */
export interface QueryOptions<E extends Entity = Entity> extends MemoryOptions<E> {
  /** Sorts text fields, in place of code point order, to mirror a database's collation. */
  readonly collator?: Intl.Collator | undefined
}

type Options = QueryOptions<never>
type Variables = readonly Node[]

function extended(row: unknown, members: readonly (readonly [string, unknown])[]): object {
  const own = Object.getOwnPropertyDescriptors({ ...(row as object), ...Object.fromEntries(members) })
  return copyRow(row as object, own)
}

function shaper(shape: Shape, variables: Variables, options: Options): Compiled {
  if (shape.kind === 'value') return compileOutput(shape.node, shape.type, variables, options)
  if (shape.kind === 'include') {
    const related = compile(shape.rows, variables, options, shape.single ? 'row' : 'rows')
    const run = runner(shape.plan, variables, options)
    return (...rows) => {
      const found = related(...rows)
      return shape.single ? found && run([found], rows)[0] : run((found ?? []) as unknown[], rows)
    }
  }
  const members = shape.members.map(([name, member]) => [name, shaper(member, variables, options)] as const)
  return (...rows) => {
    const values = members.map(([name, compute]) => [name, compute(...rows)] as const)
    return shape.extendsRow ? extended(rows.at(-1), values) : Object.fromEntries(values)
  }
}

function runner(
  plan: Plan,
  outer: Variables,
  options: Options,
): (rows: readonly unknown[], outerRows: unknown[]) => unknown[] {
  const variables = [...outer, plan.row]
  const passes = compile(plan.where, variables, options)
  const keys = plan.order.map(key => new KeyReader(key, variables, options))
  const cuts = plan.cuts.map(({ kind, test }) => [kind, compile(test, variables, options)] as const)
  const shape = plan.shape && shaper(plan.shape, variables, options)

  return (rows, outerRows) => {
    const passing = rows.filter(within(outerRows, passes))
    const page = pageOf(plan, { keys, cuts, collator: options.collator }, passing, outerRows)
    if (!shape && !plan.cursors) return page
    return page.map(row => {
      const result = shape ? shape(...outerRows, row) : row
      if (!plan.cursors) return result
      const values = keys.map(key => key.cursorValue([...outerRows, row]))
      return extended(result, [['$cursor', encodeCursor(plan.orderId, values)]])
    })
  }
}

/**
 * Runs a query on rows in memory, and leaves them unchanged.
 *
 * @example
 * ```ts
 * runQuery(query<Track>().where(longRock).orderBy(t => t.name).take(20), tracks, { entity: model.track })
 * ```
 */
export function runQuery<T, S, Added, R extends object, E extends Entity>(
  query: Query<T, S, Added> & Fits<T, E>,
  rows: Iterable<R>,
  options: QueryOptions<E> & { readonly entity: E },
): QueryResult<R, S, Added>[]
/** Only the model knows computed members. */
export function runQuery<T, S, Added>(
  query: Query<T, S, Added> & NoInfer<IfComputing<T>>,
  rows: Iterable<unknown>,
  options?: QueryOptions & { readonly entity?: undefined },
): NeedsEntity
/** Without a model, the rows are of the query's type, and ties keep their order. */
export function runQuery<T, S, Added, R extends T>(
  query: Query<T, S, Added>,
  rows: Iterable<R>,
  options?: QueryOptions & { readonly entity?: undefined },
): QueryResult<R, S, Added>[]
export function runQuery(query: unknown, rows: Iterable<unknown>, options: object = {}): unknown {
  if (!(Symbol.iterator in Object(rows)))
    misuse('runQuery() takes the query first, then the rows: runQuery(query, rows).')
  const plan = planQuery(query as Query<unknown>, prepareOptions(options))
  return runner(plan, [], options)(Array.isArray(rows) ? rows : [...rows], [])
}
