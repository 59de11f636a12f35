import type { AliasableExpression, Expression, ExpressionBuilder, SelectQueryBuilder, SqlBool } from 'kysely'
import type { AnyModel, Query, QueryResult, Scopes } from 'predikit'
import { SqlRules, commaList } from '../sql/host.js'
import type { DriverValue, HostName, SourceName, SqlOptions, Suits, TestFor, ValueFor } from '../sql/host.js'
import { applyQuery, checkBuilder } from './apply.js'
import { SqlExpression } from './nodes.js'
import { withoutSurplus } from '../common/arguments.js'

/** A name as `CamelCasePlugin` has the query write it. */
type Camel<Name> = Name extends `${infer Head}_${infer Rest}` ? `${Head}${Camel<Capitalize<Rest>>}` : Name

type SameColumns<A, B> = [keyof A, keyof B] extends [keyof B, keyof A] ? true : false

/** The tables that have an alias's columns. An alias of a subquery mostly has those of none. */
type TablesLike<DB, Alias extends keyof DB> = {
  [Name in keyof DB]: Name extends Alias
    ? never
    : SameColumns<DB[Name], DB[Alias]> extends true
      ? Name
      : never
}[keyof DB]

/** Nothing, unless the alias stands for another table than the entity's. */
type RightAlias<DB, Alias extends keyof DB, Table extends keyof DB> = [Table] extends [never]
  ? unknown
  : SameColumns<DB[Table], DB[Alias]> extends true
    ? unknown
    : [TablesLike<DB, Alias>] extends [never]
      ? unknown
      : { readonly 'needs an alias of': Table; readonly 'but this is one of': TablesLike<DB, Alias> }

type Spellings<Name> = Name | Camel<Name>

/** Nothing if the source's table or alias is one of the query's; else a type that says so. */
export type InQuery<M, Source, DB, TB> =
  string extends HostName<M, Source>
    ? unknown
    : [Extract<TB, Spellings<HostName<M, Source>>>] extends [never]
      ? { readonly 'needs the table or alias': HostName<M, Source>; readonly 'but the query has only': TB }
      : Source extends `${infer Name} as ${infer Alias}`
        ? RightAlias<DB, Alias & keyof DB, Extract<keyof DB, Spellings<HostName<M, Name>>>>
        : unknown

/**
 * Hands predicates and queries to Kysely. A source is an entity's name, or `entity as alias`.
 *
 * @example
 * ```ts
 * const sql: KyselyAdapter<typeof model> = kyselyAdapter({ dialect: 'postgres', model })
 * ```
 */
export interface KyselyAdapter<M extends AnyModel | undefined> {
  /**
   * One condition, for `where`, `on`, `having`, `eb.and`, `eb.or` and `eb.not`.
   *
   * @example
   * ```ts
   * db.selectFrom('Track as t').selectAll().where(sql.where('track as t', longRock))
   * ```
   */
  where<Source extends SourceName<M>, T = unknown>(
    source: Source,
    test: TestFor<M, Source, T>,
  ): AliasableExpression<SqlBool>
  /**
   * The same, after Kysely's expression builder: a table or alias that is not in its query is then a compile error.
   *
   * @example
   * ```ts
   * db.selectFrom('Track as t').selectAll().where(eb => sql.where(eb, 'track as t', longRock))
   * ```
   */
  where<DB, TB extends keyof DB, Source extends SourceName<M>, T = unknown>(
    eb: ExpressionBuilder<DB, TB>,
    source: Source & InQuery<M, Source, DB, TB>,
    test: TestFor<M, Source, T>,
  ): AliasableExpression<SqlBool>
  /**
   * One value, for Kysely's own `select`, `groupBy`, `having` and aggregates.
   *
   * @example
   * ```ts
   * db.selectFrom('Track').select(eb => eb.fn.max(sql.value('track', minutes)).as('longest'))
   * ```
   */
  value<Source extends SourceName<M>, T = unknown, V = boolean>(
    source: Source,
    value: ValueFor<M, Source, T, V>,
  ): AliasableExpression<DriverValue<V>>
  /**
   * The terms of a query's order, for Kysely's own `orderBy`. The query's other parts play no role.
   *
   * @example
   * ```ts
   * db.selectFrom('Track').selectAll().orderBy(sql.orderBy('track', query<Track>().orderBy(t => t.composer)))
   * ```
   */
  orderBy<Source extends SourceName<M>, T, S, Added>(
    source: Source,
    query: Query<T, S, Added> & Suits<M, Source, T>,
  ): Expression<unknown>
  /**
   * Adds a query's filter, order, page and projection to a builder, which is not run yet.
   *
   * @example
   * ```ts
   * sql.apply(db.selectFrom('Track').selectAll(), 'track', query<Track>().where(longRock).take(20))
   * ```
   */
  apply<DB, TB extends keyof DB, O, Source extends SourceName<M>, T, S, Added>(
    builder: SelectQueryBuilder<DB, TB, O>,
    source: Source & InQuery<M, Source, DB, TB>,
    query: Query<T, S, Added> & Suits<M, Source, T>,
  ): SelectQueryBuilder<DB, TB, QueryResult<O, S, Added>>
  /**
   * An adapter that also applies these scopes. It is cheap enough to make for each request.
   *
   * @example
   * ```ts
   * const mine = sql.scoped({ track: t => t.albumId.eq(1) })
   * ```
   */
  scoped(scopes: M extends AnyModel ? Scopes<M> : never): KyselyAdapter<M>
  /**
   * An adapter without the scopes of the listed entities. An empty list drops none.
   *
   * @example
   * ```ts
   * sql.scoped({ track: isLong }).unscoped(['track'])
   * ```
   */
  unscoped(entities: readonly (keyof M & string)[]): KyselyAdapter<M>
  /** An adapter without the scopes of these entities; with no names, without any. */
  unscoped(...entities: (keyof M & string)[]): KyselyAdapter<M>
}

function adapterOf<M extends AnyModel | undefined>(rules: SqlRules): KyselyAdapter<M> {
  return withoutSurplus<KyselyAdapter<M>>({
    where: (...args: unknown[]) =>
      new SqlExpression<SqlBool>(rules.where(rules.target(args.at(-2) as string), args.at(-1))),
    value: (source, value) => new SqlExpression(rules.value(rules.target(source), value)),
    orderBy: (source, query) => new SqlExpression(commaList(rules.orderBy(rules.target(source), query))),
    apply: (builder, source, query) =>
      applyQuery(checkBuilder(builder), rules, rules.target(source), query) as never,
    scoped: scopes => adapterOf(rules.scoped(scopes)),
    unscoped: (...entities: (string | readonly string[])[]) => adapterOf(rules.unscoped(entities)),
  })
}

/**
 * Makes the adapter for Kysely.
 *
 * @example
 * ```ts
 * const sql = kyselyAdapter({ dialect: 'postgres', model })
 * ```
 */
export function kyselyAdapter<M extends AnyModel | undefined = undefined>(
  options: SqlOptions<M>,
): KyselyAdapter<M> {
  return adapterOf(SqlRules.from(options))
}
