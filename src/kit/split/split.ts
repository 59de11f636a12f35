import { asQuery, Query, query as allRows } from '../../builder/query.js'
import type { Fields, QueryResult } from '../../builder/selection.js'
import { ExpressionStarter, type Predicate } from '../../builder/starter.js'
import { checkEntity, type Entity } from '../../model/entity.js'
import { planQuery, type PlanKey } from '../../passes/plan-query.js'
import { checkPrepareOptions } from '../../passes/prepare.js'
import { dropScopes, type ScopeSet } from '../../model/scopes.js'
import { fail } from '../../errors/error.js'
import { excerpt } from '../../tree/print.js'
import type { QueryTree } from '../../tree/query.js'
import { copyRow } from '../../values/row-copy.js'
import { accepts, pushDownOrder, pushDownFilter } from './push-down.js'
import { Reads } from './reads.js'
import { FIELD_KINDS } from '../../model/bind/understood.js'

/**
 * What a source can do. A callback refuses by returning `false`, or by throwing an `unsupported` error.
 *
 * @example
 * ```ts
 * const pagesOnly: SplitOptions = { entity: model.track, orderBy: key => key.node.kind === 'field', skip: true, take: true }
 * ```
 */
export interface SplitOptions {
  /** The entity of the root row. */
  readonly entity: Entity
  /** Scopes from `addScopes`. Both parts keep to them by themselves. */
  readonly scopes?: ScopeSet | undefined
  /** Whether the source gives exactly the rows that pass. It is asked of each term, and of the terms together. */
  readonly where?: ((test: Predicate<unknown>) => boolean) | undefined
  /** Whether the source sorts by this key, with its `nulls` and `binary`. */
  readonly orderBy?: ((key: PlanKey) => boolean) | undefined
  /** The source can pass over rows. */
  readonly skip?: boolean | undefined
  /** The source can stop after so many rows. */
  readonly take?: boolean | undefined
  /** How the source sorts text, so that memory can do the same: by code point, or as this collator does. */
  readonly collation?: 'binary' | Intl.Collator | undefined
}

/**
 * What is left for memory, once the source has answered.
 *
 * @example
 * ```ts
 * split(query<Track>().where(isLong).select(t => t.name), { entity: model.track }).remainder.parts // => ['where', 'select']
 * ```
 */
export interface Remainder<S, Added> {
  /** The parts of the query that memory has to do, in their order. */
  readonly parts: readonly ('where' | 'order' | 'cuts' | 'cursors' | 'page' | 'select')[]
  /** The fields that the rows must have, as paths: `['album', 'title']`. */
  readonly fields: readonly (readonly string[])[]
  /** The relations that must be loaded, whole and unscoped, each after its parent. */
  readonly relations: readonly (readonly string[])[]
  /**
   * The query's result, from the source's rows in the source's order. `runQuery` is that of `predikit/memory`.
   * Whole rows come back without the `relations` that were loaded for it, as those can hold rows that a scope hides.
   *
   * @example
   * ```ts
   * import { runQuery } from 'predikit/memory'
   * split(query<Track>().take(3), { entity: model.track }).remainder.run(tracks, runQuery).length // => 3
   * ```
   */
  run<R extends object>(
    rows: readonly R[],
    runQuery: (query: never, rows: readonly R[], options: never) => unknown[],
  ): QueryResult<Fields<R>, S, Added>[]
}

/** Refuses to sort in memory where the order would differ from that of the source's other answers. */
function checkCollation(order: readonly PlanKey[], { orderBy, collation }: SplitOptions): void {
  const key = order.find(key => !key.binary && key.node.typing.type === 'text' && accepts(orderBy, key))
  if (key && !collation) {
    fail(
      'unsupported',
      `Memory must sort by ${excerpt(key.node)}, and cannot know the source's collation. Give the key { collation: 'binary' }, or give split() the collation.`,
    )
  }
}

type PageBounds = Pick<QueryTree, 'skip' | 'take'>

/** The source's share of a page, and what is left of it for memory. */
function splitPage(
  { skip, take }: QueryTree,
  options: Pick<SplitOptions, 'skip' | 'take'>,
): [PageBounds, PageBounds] {
  const skipLeft = options.skip ? 0 : skip
  const takes = options.take && take !== undefined
  return [
    { skip: skip - skipLeft, take: takes ? Math.min(skipLeft + take, Number.MAX_SAFE_INTEGER) : undefined },
    { skip: skipLeft, take: takes ? undefined : take },
  ]
}

function omitMembers(row: object, names: readonly string[]): object {
  const members: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(row)
  for (const name of names) delete members[name]
  return copyRow(row, members)
}

function checkOptions(options: SplitOptions): void {
  const { entity, where, orderBy, skip, take, collation } = { ...options }
  checkEntity(entity)
  checkPrepareOptions(options, 'split()', [
    'entity',
    'scopes',
    'where',
    'orderBy',
    'skip',
    'take',
    'collation',
  ])
  if (
    [where, orderBy].some(each => each !== undefined && typeof each !== 'function') ||
    [skip, take].some(each => each !== undefined && typeof each !== 'boolean') ||
    (collation !== undefined && collation !== 'binary' && typeof collation?.compare !== 'function')
  ) {
    fail(
      'misuse',
      `split() takes functions as where and orderBy, booleans as skip and take, and 'binary' or a collator as collation.`,
    )
  }
}

/**
 * Parts a query into `pushed`, which a source supports, and a `remainder` for memory, without changing the answer.
 * `pushed` has at most a filter, an order, `skip` and `take`.
 *
 * @example
 * ```ts
 * import { runQuery } from 'predikit/memory'
 * const entity = model.track
 * const { pushed, remainder } = split(query<Track>().where(longRock).take(5), {
 *   entity,
 *   where: test => !flatten(query().where(test), { entity }).where.has('genre.name'),
 * })
 * remainder.parts // => ['where', 'order', 'page']
 * remainder.run(runQuery(pushed, tracks, { entity }), runQuery).length // => 5
 * ```
 */
export function split<T, S, Added>(
  query: Query<T, S, Added>,
  options: SplitOptions,
): { readonly pushed: Query<T>; readonly remainder: Remainder<S, Added> } {
  const { tree } = asQuery(query)
  checkOptions(options)
  const { entity, scopes, collation } = options
  const plan = planQuery(query, { entity, scopes, understands: FIELD_KINDS })
  const { tree: none } = allRows()

  const filter = pushDownFilter(tree.where, entity, scopes, options.where)
  const filters = filter.residual !== undefined || !filter.scopeIsPushed
  // Memory compares a cursor with the sort keys, so it must sort too: a source's other order would skip rows.
  const byCursor = !!(plan.cursors || plan.after || plan.before)
  const order = !plan.order.length
    ? []
    : byCursor
      ? undefined
      : pushDownOrder(tree.order, entity, scopes, options.orderBy)
  if (!order) checkCollation(plan.order, options)
  const [pushedPage, page] = splitPage(tree, order && !filters && !tree.cuts.length ? options : {})

  // runQuery would sort a page again, and lose the source's collation. So rows that came sorted are sliced below.
  const rest: QueryTree = {
    ...tree,
    where: filter.residual,
    ...(order && { order: [], skip: 0, take: undefined }),
  }
  const readsWithin = (within: ScopeSet | undefined): Reads =>
    new Reads(planQuery(new Query(rest), { entity, scopes: within, understands: FIELD_KINDS }))
  // The root's scope is not tested again, as that could need relations that nothing else does.
  const inner = dropScopes(entity.model, scopes, [entity.name])
  const kept = filter.scopeIsPushed && !readsWithin(inner).targets.has(entity) ? inner : scopes
  const reads = readsWithin(kept)
  const unrequested = [...reads.relations.values()]
    .map(([name]) => name!)
    .filter(name => !tree.select && !tree.includes.some(([included]) => included === name))
  const memory = {
    entity,
    scopes: Object.fromEntries(
      [...(kept ?? [])].map(([name, scope]) => [name, new ExpressionStarter(scope)]),
    ),
    collator: collation === 'binary' ? undefined : collation,
  }
  const left = {
    where: filters,
    order: !order,
    cuts: tree.cuts.length > 0,
    cursors: byCursor,
    page: page.skip > 0 || page.take !== undefined,
    select: plan.shape !== undefined,
  }

  return {
    pushed: new Query({ ...none, where: filter.pushed, order: order ?? [], ...pushedPage }),
    remainder: {
      parts: (Object.keys(left) as (keyof typeof left)[]).filter(part => left[part]),
      fields: [...reads.fields.values()],
      relations: [...reads.relations.values()],
      run(rows, runQuery) {
        if (!Array.isArray(rows) || typeof runQuery !== 'function')
          fail('misuse', 'run() takes an array of rows, and runQuery from predikit/memory.')
        const run = (part: QueryTree, on: readonly unknown[]): never[] =>
          runQuery(new Query(part) as never, on as never[], memory as never) as never[]
        const finish = (result: never[]): never[] =>
          unrequested.length ? result.map(row => omitMembers(row, unrequested) as never) : result
        if (!order) return finish(run(rest, rows))
        const passing = run({ ...rest, select: undefined, includes: [] }, rows)
        const paged = passing.slice(page.skip, page.skip + (page.take ?? Infinity))
        return finish(
          plan.shape ? run({ ...none, select: tree.select, includes: tree.includes }, paged) : paged,
        )
      },
    },
  }
}
