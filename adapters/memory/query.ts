import type { Entity, Query, QueryResult } from 'predikit'
import { encodeCursor, excerpt, fieldOf, parseInstant, planQuery } from 'predikit/kit'
import type { CursorValue, Fits, IfComputing, Node, Plan, PlanKey, Scalar, Shape } from 'predikit/kit'
import { copyRow, misuse } from '../../src/internal.js'
import { comparer } from './aggregate.js'
import { compile, compileOutput, prepareOptions, type MemoryOptions, type NeedsEntity } from './compile.js'
import { adviceOn } from './read.js'
import type { Compiled } from './steps.js'

/** How to run a query in memory. */
export interface QueryOptions<E extends Entity = Entity> extends MemoryOptions<E> {
  /** Sorts text fields, in place of code point order, to mirror a database's collation. */
  readonly collator?: Intl.Collator | undefined
}

type Options = QueryOptions<never>
type Variables = readonly Node[]

interface Entry {
  readonly row: unknown
  readonly keys: readonly CursorValue[]
  readonly sortable: readonly Scalar[]
}

/** Computes a sort key as a cursor holds it. A timestamp that came as text keeps its microseconds. */
function keyReader(
  { node, wholeMillis }: PlanKey,
  variables: Variables,
  options: Options,
): (...rows: unknown[]) => CursorValue {
  const compute = compileOutput(node, node.typing.type, variables, options)
  const holder =
    !wholeMillis &&
    node.kind === 'field' &&
    fieldOf(node)?.type === 'timestamp' &&
    compile(node.of, variables, options)
  return (...rows) => {
    const value = compute(...rows) as Scalar
    if (typeof value !== 'object' || value === null) return value
    if (!(value instanceof Date))
      misuse(`Cannot sort by ${excerpt(node)}, which holds an object. ${adviceOn(value)}`)
    const stored = holder && (holder(...rows) as Record<string, unknown>)[node.name]
    return { micros: microsOf(+value, typeof stored === 'string' ? parseInstant(stored)![1] : 0) }
  }
}

const microsOf = (millis: number, micros: number): bigint => BigInt(millis) * 1000n + BigInt(micros)

function sortable(value: CursorValue): Scalar {
  if (typeof value !== 'object' || !value) return value
  if ('micros' in value) return value.micros
  const instant = parseInstant(value.stored)
  return instant ? microsOf(...instant) : Number(value.stored) || 0
}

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
  const keys = plan.order.map(key => keyReader(key, variables, options))
  const cuts = plan.cuts.map(({ kind, test }) => [kind, compile(test, variables, options)] as const)
  const shape = plan.shape && shaper(plan.shape, variables, options)
  const compareKeys = comparer(plan.order, options.collator)
  const compare = (a: Entry, b: Entry): number => compareKeys(a.sortable, b.sortable)
  const [after, before] = [plan.after, plan.before].map(values => values?.map(sortable))

  return (rows, outerRows) => {
    let entries: Entry[] = []
    for (const row of rows) {
      if (!(outerRows.length ? passes(...outerRows, row) : passes(row))) continue
      const values = keys.map(key => key(...outerRows, row))
      entries.push({ row, keys: values, sortable: values.map(sortable) })
    }
    if (keys.length) entries.sort(compare)
    if (
      (plan.cursors || after || before) &&
      entries.some((entry, i) => i && !compare(entry, entries[i - 1]!))
    ) {
      misuse(
        'Two rows tie on every key, so a cursor would lose one. Pass { entity }, or add thenBy(a unique field).',
      )
    }
    for (const [kind, test] of cuts) {
      const failing = entries.findIndex(({ row }) => !test(...outerRows, row))
      const end = failing < 0 ? entries.length : failing
      entries = kind === 'takeWhile' ? entries.slice(0, end) : entries.slice(end)
    }
    if (after) entries = entries.filter(entry => compareKeys(entry.sortable, after) > 0)
    if (before) entries = entries.filter(entry => compareKeys(entry.sortable, before) < 0)
    if (plan.fromEnd) entries.reverse()
    entries = entries.slice(plan.skip, plan.skip + (plan.take ?? Infinity))
    if (plan.fromEnd) entries.reverse()
    return entries.map(entry => {
      const result = shape ? shape(...outerRows, entry.row) : entry.row
      return plan.cursors ? extended(result, [['$cursor', encodeCursor(plan.orderId, entry.keys)]]) : result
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
