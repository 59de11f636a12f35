import type { AnyModel, Query, QueryResult, Row, Scopes } from 'predikit'
import { addScopes, dropScopes, entityNamed, narrow, unfold } from 'predikit/kit'
import type { Fits, PredicateLike, PrepareOptions, ScopeSet, TestLambda } from 'predikit/kit'
import { Budget, FIELD_KINDS, misuse, planWithin, prepareWithin } from '../../src/internal.js'
import { lowerLambda } from './conditions.js'
import { writeOrder } from './order.js'
import type { PrismaArgs } from './page.js'
import { lowerQuery } from './query.js'
import { checkSettings, type Options, type PrismaOptions } from './settings.js'
import { writeWhere, type PrismaWhere } from './write.js'
import { withoutSurplus } from '../common/arguments.js'

/**
 * Writes predicates and queries as the arguments of Prisma's client.
 *
 * @example
 * ```ts
 * const filters: PrismaAdapter<typeof model> = prismaAdapter({ dialect: 'postgres', model })
 * ```
 */
export interface PrismaAdapter<M extends AnyModel> {
  /**
   * A `where` object, for `findMany`, `count`, `updateMany`, `deleteMany` and the like.
   *
   * @example
   * ```ts
   * prismaAdapter({ dialect: 'postgres', model }).where('track', isLong) // => { AND: [{ milliseconds: { gt: 300_000 } }] }
   * ```
   */
  where<Name extends keyof M & string, T = unknown>(
    entity: Name,
    test: (PredicateLike<T> & Fits<T, M[Name]>) | TestLambda<Row<M[Name]>>,
  ): PrismaWhere
  /**
   * A query's order as an `orderBy` list, which ends in the entity's key. The query's other parts play no role.
   *
   * @example
   * ```ts
   * const byName = query<Track>().orderBy(t => t.name)
   * prismaAdapter({ dialect: 'postgres', model }).orderBy('track', byName) // => [{ name: 'asc' }, { id: 'asc' }]
   * ```
   */
  orderBy<Name extends keyof M & string, T, S, Added>(
    entity: Name,
    query: Query<T, S, Added> & Fits<T, M[Name]>,
  ): object[]
  /**
   * A whole query: the arguments of `findMany`, and `read`, which turns its rows into the query's result.
   *
   * @example
   * ```ts
   * const page = query<Track>().where(isLong).orderBy(t => t.name).take(20)
   * const { args, read } = prismaAdapter({ dialect: 'postgres', model }).query('track', page)
   * args.take // => 20
   * ```
   */
  query<Name extends keyof M & string, T, S, Added>(
    entity: Name,
    query: Query<T, S, Added> & Fits<T, M[Name]>,
  ): { readonly args: PrismaArgs; readonly read: <R>(rows: readonly R[]) => QueryResult<R, S, Added>[] }
  /**
   * An adapter that also applies these scopes. It is cheap enough to make for each request.
   *
   * @example
   * ```ts
   * const mine = prismaAdapter({ dialect: 'postgres', model }).scoped({ track: t => t.albumId.eq(1) })
   * ```
   */
  scoped(scopes: Scopes<M>): PrismaAdapter<M>
  /**
   * An adapter without the scopes of the listed entities. An empty list drops none.
   *
   * @example
   * ```ts
   * prismaAdapter({ dialect: 'postgres', model, scopes: { track: isLong } }).unscoped(['track'])
   * ```
   */
  unscoped(entities: readonly (keyof M & string)[]): PrismaAdapter<M>
  /** An adapter without the scopes of these entities; with no names, without any. */
  unscoped(...entities: (keyof M & string)[]): PrismaAdapter<M>
}

function adapterOf<M extends AnyModel>(options: Options, scopes: ScopeSet | undefined): PrismaAdapter<M> {
  const { model } = options
  const optionsFor = (name: string): PrepareOptions => ({
    entity: entityNamed(model, name),
    scopes,
    rule: test => narrow(test) ?? unfold(test),
    understands: FIELD_KINDS,
  })
  return withoutSurplus<PrismaAdapter<M>>({
    where(name, test) {
      const [settings, prepared] = [{ ...options, budget: new Budget() }, optionsFor(name)]
      const tree = prepareWithin(settings.budget, test, prepared)
      return writeWhere(settings, prepared.entity!, lowerLambda(settings, tree))
    },
    orderBy(name, query) {
      const settings = { ...options, budget: new Budget() }
      const { row, order } = planWithin(settings.budget, query, optionsFor(name))
      if (order.length) return writeOrder({ settings, row }, order)
      misuse('orderBy() got a query without an order. Call orderBy() on it.')
    },
    query(name, query) {
      const settings = { ...options, budget: new Budget() }
      return lowerQuery(settings, planWithin(settings.budget, query, optionsFor(name))) as never
    },
    scoped: more => adapterOf(options, addScopes(model as M, more, scopes)),
    unscoped: (...entities: (string | readonly string[])[]) =>
      adapterOf(options, dropScopes(model, scopes, entities)),
  })
}

/**
 * Makes the adapter for Prisma.
 *
 * @example
 * ```ts
 * const filters = prismaAdapter({ dialect: 'postgres', model })
 * ```
 */
export function prismaAdapter<M extends AnyModel>(options: PrismaOptions<M>): PrismaAdapter<M> {
  const { scopes, ...settings } = { ...options }
  const adapter = adapterOf<M>(checkSettings(settings), undefined)
  return 'scopes' in options ? adapter.scoped(scopes!) : adapter
}
