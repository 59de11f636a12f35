import type { AnyModel, Query, QueryResult, Scopes } from 'predikit'
import { checkOptionNames, misuse } from '../../src/internal.js'
import { ALWAYS, commaList, tableName, type Bindable, type Sql } from './fragments/fragment.js'
import { write, writeJoin, writeTable, type Writer } from './fragments/render.js'
import { SqlRules, type SqlOptions } from './statements/rules.js'
import type { SourceName, Suits, TestFor, ValueFor } from './types.js'
import { withoutSurplus } from '../common/arguments.js'

/** SQL text, and the values of its placeholders in order. */
export interface Statement {
  /** Names are quoted in it. It holds none of the predicate's text. */
  readonly sql: string
  /** One for each placeholder. A long list is one value: an array or JSON, as text. */
  readonly params: Bindable[]
}

/** A whole `select`, and the function that turns the driver's rows into the query's result. */
export interface QueryStatement<R> extends Statement {
  /** Takes the rows as objects by column name. */
  readonly read: (rows: readonly unknown[]) => R[]
}

/** How placeholders are written. */
export interface PlaceholderOptions {
  /** `?`, `$1`, or what a function makes of the number. The default is `$1` on PostgreSQL, else `?`. */
  readonly placeholder?: '?' | '$1' | ((number: number) => string) | undefined
  /** The number of the first placeholder. The default is 1. */
  readonly firstNumber?: number | undefined
}

/**
 * Writes predicates and queries as SQL text with bound values, for any driver.
 *
 * @example
 * ```ts
 * const { sql, params } = sqlAdapter({ dialect: 'postgres', model }).where('track', longRock)
 * ```
 */
export interface SqlAdapter<M extends AnyModel | undefined> {
  /**
   * One condition, which is safe beside any other.
   *
   * @example
   * ```ts
   * sqlAdapter({ dialect: 'postgres', model }).where('track as t', longRock, { firstNumber: 3 })
   * ```
   */
  where<Source extends SourceName<M>, T = unknown>(
    source: Source,
    test: TestFor<M, Source, T>,
    options?: PlaceholderOptions,
  ): Statement
  /**
   * One value, for your own `select`, `group by` or `having`.
   *
   * @example
   * ```ts
   * sqlAdapter({ dialect: 'sqlite', model }).value('track', minutes)
   * ```
   */
  value<Source extends SourceName<M>, T = unknown>(
    source: Source,
    value: ValueFor<M, Source, T, unknown>,
    options?: PlaceholderOptions,
  ): Statement
  /**
   * The terms of a query's `order by`, without those two words. The query's other parts play no role.
   *
   * @example
   * ```ts
   * sqlAdapter({ dialect: 'mysql', model }).orderBy('track', query<Track>().orderBy(t => t.composer))
   * ```
   */
  orderBy<Source extends SourceName<M>, T, S, Added>(
    source: Source,
    query: Query<T, S, Added> & Suits<M, Source, T>,
    options?: PlaceholderOptions,
  ): Statement
  /**
   * A query as one whole `select`. Without a projection it selects the table's columns.
   *
   * @example
   * ```ts
   * const names = query<Track>().where(longRock).select(t => t.name).take(5)
   * const { sql, params, read } = sqlAdapter({ dialect: 'sqlite', model }).select('track', names)
   * ```
   */
  select<Source extends SourceName<M>, T, S, Added>(
    source: Source,
    query: Query<T, S, Added> & Suits<M, Source, T>,
    options?: PlaceholderOptions,
  ): QueryStatement<QueryResult<Record<string, unknown>, S, Added>>
  /**
   * An adapter that also applies these scopes.
   *
   * @example
   * ```ts
   * sqlAdapter({ dialect: 'sqlite', model }).scoped({ track: t => t.albumId.eq(1) })
   * ```
   */
  scoped(scopes: M extends AnyModel ? Scopes<M> : never): SqlAdapter<M>
  /**
   * An adapter without the scopes of the listed entities. An empty list drops none.
   *
   * @example
   * ```ts
   * sqlAdapter({ dialect: 'sqlite', model, scopes: { track: isLong } }).unscoped(['track'])
   * ```
   */
  unscoped(entities: readonly (keyof M & string)[]): SqlAdapter<M>
  /** An adapter without the scopes of these entities; with no names, without any. */
  unscoped(...entities: (keyof M & string)[]): SqlAdapter<M>
}

interface Numbering {
  readonly mark: (number: number) => string
  readonly firstNumber: number
}

const marks = { '?': () => '?', $1: (number: number) => `$${number}` }

function numbering(options: PlaceholderOptions | undefined, defaults: Numbering): Numbering {
  if (options === undefined) return defaults
  checkOptionNames(options, ['placeholder', 'firstNumber'], 'A call of the adapter')
  const { placeholder = defaults.mark, firstNumber = defaults.firstNumber } = options
  if (typeof placeholder !== 'function' && !Object.hasOwn(marks, placeholder))
    misuse("The placeholder is '?', '$1' or a function, such as n => `:p${n}`.")
  if (!Number.isSafeInteger(firstNumber) || firstNumber < 0)
    misuse('firstNumber is a whole number, 0 or more.')
  return { mark: typeof placeholder === 'function' ? placeholder : marks[placeholder], firstNumber }
}

function statement(
  rules: SqlRules,
  { mark, firstNumber }: Numbering,
  spell: (writer: Writer) => void,
): Statement {
  const { quote } = rules.dialect
  const params: Bindable[] = []
  let text = ''
  spell({
    text: piece => (text += piece),
    name: piece => (text += quote + piece.replaceAll(quote, quote + quote) + quote),
    value(value) {
      const written: unknown = mark(firstNumber + params.push(value) - 1)
      // A bare number would run, as a constant.
      if (typeof written !== 'string' || /^\d*$/.test(written))
        misuse('The placeholder function must give a placeholder, as n => `:p${n}` does.')
      text += written
    },
  })
  return { sql: text, params }
}

function select(rules: SqlRules, source: string, query: unknown, options: Numbering): QueryStatement<never> {
  const target = rules.target(source)
  const letter = /^j\d/i.test(target.table.name) ? 'k' : 'j'
  const clauses = rules.clauses(target, query, { aliasOf: number => letter + number })
  const { columns, keepsHostColumns, joins, where, orderBy, skip, take, read } = clauses
  const written = statement(rules, options, writer => {
    const clause = (words: string, fragment: Sql): void => {
      writer.text(words)
      write(fragment, writer)
    }
    writer.text('select ')
    if (keepsHostColumns && joins.length) writer.name(target.table.name)
    if (keepsHostColumns) writer.text(joins.length ? '.*' : '*')
    columns.forEach(([alias, value], i) => {
      clause(i || keepsHostColumns ? ', ' : '', value)
      writer.text(' as ')
      writer.name(alias)
    })
    const [table, alias] = source.split(' as ')
    writer.text(' from ')
    writeTable(tableName(target.entity?.table ?? table!.trim()), writer)
    if (alias !== undefined) {
      writer.text(' as ')
      writer.name(target.table.name)
    }
    for (const join of joins) writeJoin(join, writer)
    if (where !== ALWAYS) clause(' where ', where)
    if (orderBy.length) clause(' order by ', commaList(orderBy))
    if (skip || take !== undefined)
      writer.text(` limit ${take ?? Number.MAX_SAFE_INTEGER}${skip ? ` offset ${skip}` : ''}`)
  })
  return {
    ...written,
    read(rows) {
      if (!Array.isArray(rows))
        misuse("read() got no array. Await the statement, and pass the result's rows.")
      return (read ? read(rows as Record<string, unknown>[]) : [...(rows as unknown[])]) as never[]
    },
  }
}

function adapterOf<M extends AnyModel | undefined>(rules: SqlRules, defaults: Numbering): SqlAdapter<M> {
  const spelled = (fragment: Sql, options?: PlaceholderOptions): Statement =>
    statement(rules, numbering(options, defaults), writer => write(fragment, writer))
  return withoutSurplus<SqlAdapter<M>>({
    where: (source, test, options) => spelled(rules.where(rules.target(source), test), options),
    value: (source, value, options) => spelled(rules.value(rules.target(source), value), options),
    orderBy: (source, query, options) =>
      spelled(commaList(rules.orderBy(rules.target(source), query)), options),
    select: (source, query, options) => select(rules, source, query, numbering(options, defaults)),
    scoped: scopes => adapterOf(rules.scoped(scopes), defaults),
    unscoped: (...entities: (string | readonly string[])[]) => adapterOf(rules.unscoped(entities), defaults),
  })
}

/**
 * Makes the adapter for plain SQL. Placeholder options given here are the defaults of each call.
 *
 * @example
 * ```ts
 * const forKnex = sqlAdapter({ dialect: 'postgres', model, placeholder: '?' })
 * ```
 */
export function sqlAdapter<M extends AnyModel | undefined = undefined>(
  options: SqlOptions<M> & PlaceholderOptions,
): SqlAdapter<M> {
  const { placeholder, firstNumber, ...rest } = { ...options }
  const rules = SqlRules.from(rest)
  const usual = { mark: rules.dialect.name === 'postgres' ? marks.$1 : marks['?'], firstNumber: 1 }
  return adapterOf(rules, numbering({ placeholder, firstNumber }, usual))
}
