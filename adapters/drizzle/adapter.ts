import { is, Table, type SQL } from 'drizzle-orm'
import { PredikitError, type AnyModel, type Query, type QueryResult, type Scopes } from 'predikit'
import { kindOf } from '../../src/internal.js'
import { SqlRules } from '../sql/host.js'
import type { DriverValue, SqlOptions, Suits, Target, TestFor, ValueFor } from '../sql/host.js'
import { toDrizzle } from './chunks.js'
import { clausesAlone, runClauses, type DrizzleClauses, type Selecting } from './queries.js'
import {
  relationalClauses,
  relationalFilter,
  type RelationalClauses,
  type RelationalFilter,
} from './relational.js'
import { targetOfSource, type NameOf, type Source } from './source.js'
import { withoutSurplus } from '../common/arguments.js'

/**
 * Hands predicates and queries to Drizzle. A source is a table, an alias of one, the columns that a
 * relational query's callback gets, or an entity's name.
 *
 * @example
 * ```ts
 * const filters: DrizzleAdapter<typeof model> = drizzleAdapter({ dialect: 'postgres', model })
 * ```
 */
export interface DrizzleAdapter<M extends AnyModel> {
  /**
   * One condition, for a select, an update, a delete, a join or `RAW`, and for `and`, `or` and `not`.
   *
   * @example
   * ```ts
   * drizzleAdapter({ dialect: 'sqlite', model }).where('track', longRock)
   * ```
   */
  where<S extends Source<M>, T = unknown>(source: S, test: TestFor<M, NameOf<M, S>, T>): SQL<boolean>
  /**
   * One value, for Drizzle's own `select`, `groupBy`, `having`, `set` and `extras`.
   *
   * @example
   * ```ts
   * drizzleAdapter({ dialect: 'sqlite', model }).value('track', minutes).as('minutes')
   * ```
   */
  value<S extends Source<M>, T = unknown, V = boolean>(
    source: S,
    value: ValueFor<M, NameOf<M, S>, T, V>,
  ): SQL<DriverValue<V>>
  /**
   * The terms of a query's order, for Drizzle's `orderBy`. The query's other parts play no role.
   *
   * @example
   * ```ts
   * drizzleAdapter({ dialect: 'mysql', model }).orderBy('track', query<Track>().orderBy(t => t.composer))
   * ```
   */
  orderBy<S extends Source<M>, T, Selected, Added>(
    source: S,
    query: Query<T, Selected, Added> & Suits<M, NameOf<M, S>, T>,
  ): SQL[]
  /**
   * A query's filter, order and page, to spread into `findMany` or a nested `with`, on Drizzle 0.45 and 1.0 alike.
   * Projections, cursors, `skipWhile` and `takeWhile` need `run`.
   *
   * @example
   * ```ts
   * drizzleAdapter({ dialect: 'sqlite', model }).relational('track', query<Track>().take(5)).limit // => 5
   * ```
   */
  relational<S extends Source<M>, T, Selected, Added>(
    source: S,
    query: Query<T, Selected, Added> & Suits<M, NameOf<M, S>, T>,
  ): RelationalClauses
  /** A condition as the `where` of `findMany` or a nested `with`, to spread into it. */
  relational<S extends Source<M>, T = unknown>(source: S, test: TestFor<M, NameOf<M, S>, T>): RelationalFilter
  /**
   * A query's filter, order and page as plain `SQL`, for a select, or to spread into `findMany` on Drizzle 0.45.
   * Projections, cursors, `skipWhile` and `takeWhile` need `run`.
   *
   * @example
   * ```ts
   * drizzleAdapter({ dialect: 'sqlite', model }).clauses('track', query<Track>().where(isLong).take(5)).limit // => 5
   * ```
   */
  clauses<S extends Source<M>, T, Selected, Added>(
    source: S,
    query: Query<T, Selected, Added> & Suits<M, NameOf<M, S>, T>,
  ): DrizzleClauses
  /**
   * Runs a whole query as one `select` on a database or a transaction. Without a projection, rows are Drizzle's own.
   *
   * @example
   * ```ts
   * import { drizzle } from 'drizzle-orm/better-sqlite3'
   * import { integer, sqliteTable } from 'drizzle-orm/sqlite-core'
   *
   * const notes = sqliteTable('notes', { id: integer().primaryKey() })
   * const orm = drizzle(':memory:')
   * orm.run('create table notes as select 1 as id union select 2')
   * const filters = drizzleAdapter({ dialect: 'sqlite', model: drizzleModel({ notes }) })
   * await filters.run(orm, notes, query<{ id: number }>().skip(1)) // => [{ id: 2 }]
   * ```
   */
  run<S extends Table, T, Selected, Added>(
    db: Selecting,
    table: S,
    query: Query<T, Selected, Added> & Suits<M, NameOf<M, S>, T>,
  ): Promise<QueryResult<S['$inferSelect'], Selected, Added>[]>
  /**
   * An adapter that also applies these scopes. It is cheap enough to make for each request.
   *
   * @example
   * ```ts
   * drizzleAdapter({ dialect: 'sqlite', model }).scoped({ track: t => t.albumId.eq(1) })
   * ```
   */
  scoped(scopes: Scopes<M>): DrizzleAdapter<M>
  /**
   * An adapter without the scopes of the listed entities. An empty list drops none.
   *
   * @example
   * ```ts
   * drizzleAdapter({ dialect: 'sqlite', model, scopes: { track: isLong } }).unscoped(['track'])
   * ```
   */
  unscoped(entities: readonly (keyof M & string)[]): DrizzleAdapter<M>
  /** An adapter without the scopes of these entities; with no names, without any. */
  unscoped(...entities: (keyof M & string)[]): DrizzleAdapter<M>
}

function adapterOf<M extends AnyModel>(rules: SqlRules, model: M): DrizzleAdapter<M> {
  const on =
    <R>(lower: (target: Target, given: unknown) => R) =>
    (source: unknown, given: unknown): R =>
      lower(targetOfSource(rules, model, source), given)
  return withoutSurplus<DrizzleAdapter<M>>({
    where: on((target, test) => toDrizzle(rules.where(target, test), target.table)),
    value: on((target, value) => toDrizzle<never>(rules.value(target, value), target.table)),
    orderBy: on((target, query) => rules.orderBy(target, query).map(term => toDrizzle(term, target.table))),
    relational: on(
      (target, given) =>
        (kindOf(given) === 'query' ? relationalClauses : relationalFilter)(rules, target, given) as never,
    ),
    clauses: on((target, query) => clausesAlone(rules.clauses(target, query), target.table)),
    async run(db, table, query) {
      if (typeof (db as Partial<Selecting> | undefined)?.select !== 'function' || !is(table, Table))
        throw new PredikitError('misuse', 'run() takes a Drizzle database, a Drizzle table and a query.')
      const target = targetOfSource(rules, model, table)
      return (await runClauses(
        db,
        table,
        rules.clauses(target, query, { aliasOf: number => `j${number}` }),
        target.table,
      )) as never[]
    },
    scoped: scopes => adapterOf(rules.scoped(scopes), model),
    unscoped: (...entities: (string | readonly string[])[]) => adapterOf(rules.unscoped(entities), model),
  })
}

/**
 * Makes the adapter for Drizzle, with a model from `drizzleModel` or `defineModel`.
 *
 * @example
 * ```ts
 * const filters = drizzleAdapter({ dialect: 'postgres', model })
 * ```
 */
export function drizzleAdapter<M extends AnyModel>(
  options: SqlOptions<M> & { readonly model: M },
): DrizzleAdapter<M> {
  const rules = SqlRules.from(options)
  // Without one, a date that SQLite stores as a number would be compared as text.
  if (!options.model) throw new PredikitError('misuse', 'The adapter needs a model: drizzleModel(schema).')
  return adapterOf(rules, options.model)
}
