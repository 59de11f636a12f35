/* eslint-disable prefer-rest-params -- A rest parameter would show in the public types. */
import { describe, fail } from '../errors/error.js'
import type { Direction, QueryTree, SortKey, SortOptions } from '../tree/query.js'
import type { Scalar } from '../values/types.js'
import { sealed } from '../tree/walk.js'
import { KIND, kindOf, type Kind } from './brand.js'
import { recordInclude, type CollectionName, type ElementOf } from './include.js'
import { withCut, readCount, readCursor, sortKeys, checkUnpaged } from './query-checks.js'
import { recordTest } from './recorder.js'
import type { ExpressionLike, Missing, PredicateLike, Ref, Reference, Selector, Test } from './refs.js'
import { recordProjection } from './selection.js'
import type { Fields, Included, QueryResult, Selectable, Selected, WholeRow } from './selection.js'
import { joinTrees } from './starter.js'
import { CALL_WHERE, checkSurplus, JOIN_THEM } from './surplus.js'

/** A list of sort keys with their directions, as `parseSort` gives it. */
export type Sort<T> = readonly SortKey[] & { readonly '~sorts'?: (row: T) => void }

/** What can be sorted by: any value of a row, a condition, or a parsed sort. */
export type SortBy<T> = Selector<T, Scalar | undefined> | PredicateLike<T> | Sort<T>

/** A query for the elements of an included collection, or a function that builds one. */
export type Refinement<E, S, Added> = Query<E, S, Added> | ((elements: Query<E>) => Query<E, S, Added>)

/**
 * An immutable query: filter, order, page and projection. An adapter applies it, and the host runs it.
 * `S` is what `select` chose, and `Added` what `include` and `withCursors` add.
 *
 * @example
 * ```ts
 * const longest: Query<Track> = query<Track>().orderBy(t => t.milliseconds, 'desc').take(10)
 * ```
 */
export class Query<T, S = WholeRow, Added = unknown> {
  /** Carries the types. It does not exist at run time. */
  declare readonly '~query': (row: T) => [S, Added]

  /** @internal */
  readonly tree: QueryTree

  /** @internal */
  constructor(tree: QueryTree) {
    for (const list of [tree.order, tree.cuts, tree.includes]) Object.freeze(list)
    this.tree = Object.freeze(tree)
    Object.freeze(this)
  }

  /**
   * Keeps the rows that pass. Several calls join with `and`.
   *
   * @example
   * ```ts
   * query<Track>().where(longRock)
   * ```
   */
  where(test: Test<T>): Query<T, S, Added> {
    checkSurplus(arguments, 1, 'where', JOIN_THEM)
    const { where } = checkUnpaged(this.tree, 'where')
    const tree = recordTest(test, 'where')
    return new Query({ ...this.tree, where: sealed(where ? joinTrees('and', [where, tree]) : tree) })
  }

  /**
   * Sorts by a key, in place of any earlier order. The model's key breaks ties.
   *
   * @example
   * ```ts
   * query<Track>().orderBy(t => t.composer, 'desc', { nulls: 'last' })
   * ```
   */
  orderBy(key: SortBy<T>, direction?: Direction, options?: SortOptions): Query<T, S, Added> {
    checkSurplus(arguments, 3, 'orderBy', 'Add each further key with thenBy().')
    return new Query({
      ...checkUnpaged(this.tree, 'orderBy'),
      order: sortKeys('orderBy', key, direction, options),
    })
  }

  /**
   * Adds a key for rows that are equal so far.
   *
   * @example
   * ```ts
   * query<Track>().orderBy(t => t.album.title).thenBy(t => t.name)
   * ```
   */
  thenBy(key: SortBy<T>, direction?: Direction, options?: SortOptions): Query<T, S, Added> {
    checkSurplus(arguments, 3, 'thenBy', 'Add each further key with thenBy().')
    const { order } = checkUnpaged(this.tree, 'thenBy')
    return new Query({ ...this.tree, order: [...order, ...sortKeys('thenBy', key, direction, options)] })
  }

  /**
   * Drops rows from the start of the order, up to the first that fails the test.
   *
   * @example
   * ```ts
   * query<Track>().orderBy(t => t.id).skipWhile(isLong)
   * ```
   */
  skipWhile(test: Test<T>): Query<T, S, Added> {
    checkSurplus(arguments, 1, 'skipWhile', JOIN_THEM)
    return new Query(withCut(this.tree, 'skipWhile', test))
  }

  /**
   * Keeps rows from the start of the order, up to the first that fails the test.
   *
   * @example
   * ```ts
   * query<Track>().orderBy(t => t.id).takeWhile(isLong)
   * ```
   */
  takeWhile(test: Test<T>): Query<T, S, Added> {
    checkSurplus(arguments, 1, 'takeWhile', JOIN_THEM)
    return new Query(withCut(this.tree, 'takeWhile', test))
  }

  /**
   * Starts after the row with this cursor; without one, at the start. It applies before `skip` and `take`.
   *
   * @example
   * ```ts
   * query<Track>().orderBy(t => t.name).take(20).withCursors().after(form.cursor)
   * ```
   */
  after(cursor: string | Missing): Query<T, S, Added> {
    checkSurplus(arguments, 1, 'after', CALL_WHERE)
    return new Query({ ...this.tree, after: readCursor(cursor, 'after') })
  }

  /**
   * Ends before the row with this cursor. Without `after`, `skip` and `take` count back from there.
   *
   * @example
   * ```ts
   * query<Track>().orderBy(t => t.name).take(20).withCursors().before(form.cursor)
   * ```
   */
  before(cursor: string | Missing): Query<T, S, Added> {
    checkSurplus(arguments, 1, 'before', CALL_WHERE)
    return new Query({ ...this.tree, before: readCursor(cursor, 'before') })
  }

  /**
   * Gives each row of the result a `$cursor`, for `after` and `before`.
   *
   * @example
   * ```ts
   * import { runQuery } from 'predikit/memory'
   *
   * const rows = runQuery(query<Track>().orderBy(t => t.id).take(20).withCursors(), tracks)
   * const next = rows.at(-1)?.$cursor
   * ```
   */
  withCursors(): Query<T, S, Added & { $cursor: string }> {
    checkSurplus(arguments, 0, 'withCursors')
    return new Query({ ...this.tree, cursors: true })
  }

  /**
   * Passes over so many rows.
   *
   * @example
   * ```ts
   * query<Track>().orderBy(t => t.id).skip(40).take(20)
   * ```
   */
  skip(count: number): Query<T, S, Added> {
    checkSurplus(arguments, 1, 'skip', CALL_WHERE)
    const { skip, take } = this.tree
    const total = Math.min(skip + readCount(count, 'skip'), Number.MAX_SAFE_INTEGER)
    return new Query({ ...this.tree, skip: total, take: take && Math.max(take - count, 0) })
  }

  /**
   * Keeps at most so many rows.
   *
   * @example
   * ```ts
   * query<Track>().orderBy(t => t.id).take(20)
   * ```
   */
  take(count: number): Query<T, S, Added> {
    checkSurplus(arguments, 1, 'take', CALL_WHERE)
    return new Query({ ...this.tree, take: Math.min(readCount(count, 'take'), this.tree.take ?? Infinity) })
  }

  /**
   * Chooses what each row of the result holds. Other lambdas of the query still see the whole row.
   *
   * @example
   * ```ts
   * query<Track>().select(t => ({ name: t.name, album: t.album.title, minutes: minutes.invoke(t) }))
   * ```
   */
  select<P extends Selectable>(project: (row: Ref<T>) => P): Query<T, Selected<P>, Added>
  /** Makes each row of the result the value of an expression. */
  select<V>(value: ExpressionLike<T, V>): Query<T, Selected<Reference<V>>, Added>
  select(project: unknown): Query<T, unknown, Added> {
    checkSurplus(arguments, 1, 'select', 'Return one object: t => ({ a: t.a, b: t.b }).')
    const source = kindOf(project) ? (row: unknown): unknown => (project as Invocable).invoke(row) : project
    return new Query({ ...this.tree, select: recordProjection(source, 'select') })
  }

  /**
   * Adds a to-many relation to each row, by its name, with its own filter, order, page and projection.
   *
   * @example
   * ```ts
   * query<Album>().include('tracks', tracks => tracks.where(isLong).orderBy(t => t.name).take(3))
   * ```
   */
  include<K extends CollectionName<T>, IS = WholeRow, IA = unknown>(
    relation: K,
    refine?: Refinement<ElementOf<T[K]>, IS, IA>,
  ): Query<T, S, Added & Record<K, QueryResult<Fields<ElementOf<T[K]>>, IS, IA>[]>> {
    checkSurplus(arguments, 2, 'include', 'Chain the steps: rows => rows.where(a).orderBy(b).')
    if (typeof relation !== 'string') {
      fail(
        'misuse',
        `include() takes a relation's name. By lambda, write select(a => ({ tracks: include(a.tracks) })).`,
      )
    }
    const projection = recordProjection(
      (row: Record<string, never>) => include(row[relation]!, refine as never),
      'include',
    )
    const others = this.tree.includes.filter(([name]) => name !== relation)
    return new Query({ ...this.tree, includes: [...others, [relation, projection]] })
  }

  /** @internal */
  get [KIND](): Kind {
    return 'query'
  }
}

interface Invocable {
  invoke(row: unknown): unknown
}

/**
 * A query of all rows, to refine.
 *
 * @example
 * ```ts
 * const page = query<Track>().where(longRock).orderBy(t => t.milliseconds, 'desc').skip(40).take(20)
 * ```
 */
export function query<T>(): Query<T> {
  checkSurplus(arguments, 0, 'query', CALL_WHERE)
  return new Query({
    where: undefined,
    order: [],
    cuts: [],
    after: undefined,
    before: undefined,
    skip: 0,
    take: undefined,
    select: undefined,
    includes: [],
    cursors: false,
  })
}

/**
 * Inside `select`: a collection with its own filter, order, page and projection, which may use the outer row.
 *
 * @example
 * ```ts
 * query<Album>().select(a => ({
 *   title: a.title,
 *   longest: include(a.tracks, tracks => tracks.orderBy(t => t.milliseconds, 'desc').take(3).select(t => t.name)),
 * }))
 * ```
 */
export function include<E, S = WholeRow, Added = unknown>(
  collection: Reference<E[]>,
  refine: Refinement<NoInfer<E>, S, Added> = query<E>() as never,
): Included<QueryResult<Fields<E>, S, Added>> {
  checkSurplus(arguments, 2, 'include', 'Chain the steps: rows => rows.where(a).orderBy(b).')
  const { tree } = asQuery(typeof refine === 'function' ? refine(query<E>()) : refine)
  return recordInclude(collection, tree)
}

export function asQuery(value: unknown): Query<unknown, unknown> {
  if (kindOf(value) !== 'query')
    fail(
      'misuse',
      `A query was expected, not ${kindOf(value) ? `this ${kindOf(value)}` : describe(value)}. For a predicate, write query().where(p).`,
    )
  return value as Query<unknown, unknown>
}
