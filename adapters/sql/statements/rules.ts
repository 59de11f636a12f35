import type { AnyModel, Entity, Scopes } from 'predikit'
import { addScopes, dropScopes, entityNamed, narrow } from 'predikit/kit'
import type { Node, PrepareOptions, ScopeSet } from 'predikit/kit'
import {
  Budget,
  checkOptionNames,
  FIELD_KINDS,
  misuse,
  planWithin,
  prepareValueWithin,
  prepareWithin,
} from '../../../src/internal.js'
import type { Dialect, DialectName } from '../dialects/dialect.js'
import { d1 } from '../dialects/d1.js'
import { mysql } from '../dialects/mysql.js'
import { postgres } from '../dialects/postgres.js'
import { sqlite } from '../dialects/sqlite.js'
import { enclosed, tableName, type Sql, type TableName } from '../fragments/fragment.js'
import { checkLimits, checkLimitsOfAll } from './limits.js'
import { Lowering } from './lowering.js'
import { sortTerms, sqlKeys } from './order.js'
import { hostValue } from './output.js'
import { lowerQuery, type Clauses } from './query.js'
import { restrictToScope } from '../expressions/visibility.js'
import type { Joining } from './joins.js'

const dialects: Record<DialectName, Dialect> = { sqlite, postgres, mysql, d1 }

/** What every SQL adapter is made from. */
export interface SqlOptions<M extends AnyModel | undefined> {
  /** The engine. `mysql` is MariaDB and MySQL, and `d1` is Cloudflare's D1 and Durable Objects. */
  readonly dialect: DialectName
  /** Without a model, names are tables, fields are nullable columns, and there are no relations. */
  readonly model?: M
  /** `database` leaves the tests of text columns to their collations, so that rows can differ between targets. The default is `exact`. */
  readonly text?: 'exact' | 'database' | undefined
  /** Conditions by entity, for the root and every relation. */
  readonly scopes?: M extends AnyModel ? Scopes<NoInfer<M>> : never
}

/** The rows that a call speaks of, and the host's name for them. */
export interface Target {
  readonly entity: Entity | undefined
  readonly table: TableName
}

/** The SQL rules for a dialect, a model and scopes. Adapters hand what these give to their host. */
export class SqlRules {
  readonly dialect: Dialect
  readonly #model: AnyModel | undefined
  readonly #scopes: ScopeSet | undefined
  readonly #text: 'exact' | 'database'

  private constructor(
    dialect: Dialect,
    text: 'exact' | 'database',
    model: AnyModel | undefined,
    scopes: ScopeSet | undefined,
  ) {
    this.dialect = dialect
    this.#text = text
    this.#model = model
    this.#scopes = scopes?.size ? scopes : undefined
  }

  static from(options: {
    readonly dialect: DialectName
    readonly model?: AnyModel | undefined
    readonly scopes?: object
    readonly text?: 'exact' | 'database' | undefined
  }): SqlRules {
    const { dialect, model, scopes, text = 'exact' } = { ...options }
    if (!Object.hasOwn(dialects, dialect)) {
      misuse(`The adapter needs a dialect: 'sqlite', 'postgres', 'mysql' (which is MariaDB's too) or 'd1'.`)
    }
    checkOptionNames(options, ['dialect', 'model', 'scopes', 'text'], 'The adapter')
    if (text !== 'exact' && text !== 'database') misuse(`The adapter's text is 'exact' or 'database'.`)
    const rules = new SqlRules(dialects[dialect], text, model, undefined)
    return 'scopes' in options ? rules.scoped(scopes!) : rules
  }

  scoped(scopes: object): SqlRules {
    return new SqlRules(
      this.dialect,
      this.#text,
      this.#model,
      addScopes(this.#model, scopes as Scopes<AnyModel>, this.#scopes),
    )
  }

  unscoped(entities: readonly (string | readonly string[])[]): SqlRules {
    return new SqlRules(
      this.dialect,
      this.#text,
      this.#model,
      dropScopes(this.#model, this.#scopes, entities),
    )
  }

  /** Reads `entity` or `entity as alias`; without a model, a table in place of the entity. */
  target(source: string): Target {
    if (typeof source !== 'string')
      misuse(
        `The entity's name comes first, then a test: where('track', test). For all rows, the test is matchAll().`,
      )
    const split = source.indexOf(' as ')
    const name = split < 0 ? source : source.slice(0, split).trim()
    const entity = this.#model && entityNamed(this.#model, name)
    const { schema, name: table } =
      split < 0
        ? tableName(entity?.table ?? name)
        : { schema: undefined, name: source.slice(split + 4).trim() }
    return { entity, table: { schema, name: table, root: true } }
  }

  /** A condition in parentheses that is never null, and so is safe beside and inside any other. */
  where({ entity, table }: Target, test: unknown): Sql {
    const budget = new Budget()
    const { parameters, body } = prepareWithin(budget, test, this.#options(entity))
    const context = this.#lowering(budget, parameters[0]!, table, body)
    return checkLimits(context, enclosed(context.condition(body, true)))
  }

  value({ entity, table }: Target, value: unknown): Sql {
    const budget = new Budget()
    const { parameters, body, typing } = prepareValueWithin(budget, value, this.#options(entity))
    if (parameters.length !== 1) {
      misuse('value() takes an expression of one row. Give the rest: t => rule.invoke(t, 5).')
    }
    const context = this.#lowering(budget, parameters[0]!, table)
    context.writesNumbers = this.dialect.groupsByText
    return checkLimits(context, hostValue(context, body, typing.type))
  }

  /** Without `joining`, related rows are read by subqueries alone. */
  clauses({ entity, table }: Target, query: unknown, joining?: Joining): Clauses {
    const budget = new Budget()
    const plan = planWithin(budget, query, this.#options(entity))
    const context = this.#lowering(budget, plan.row, table, plan.where)
    const clauses = lowerQuery(context, plan, joining)
    const { joins, orderBy, columns } = clauses
    const [where, ...rest] = checkLimitsOfAll(context, [
      clauses.where,
      ...joins.map(join => join.on),
      ...orderBy,
      ...columns.map(([, value]) => value),
    ])
    return {
      ...clauses,
      where: where!,
      joins: joins.map(join => ({ ...join, on: rest.shift()! })),
      orderBy: rest.splice(0, orderBy.length),
      columns: columns.map(([alias], i) => [alias, rest[i]!]),
    }
  }

  /** The terms of a query's order alone. */
  orderBy({ entity, table }: Target, query: unknown): Sql[] {
    const budget = new Budget()
    const { row, where, order } = planWithin(budget, query, this.#options(entity))
    if (!order.length) misuse('orderBy() got a query without an order. Call orderBy() on it.')
    const context = this.#lowering(budget, row, table, where)
    return checkLimitsOfAll(context, sortTerms(context, sqlKeys(context, order)))
  }

  /** `filter` holds the scope of the root row, if it has one. */
  #lowering(budget: Budget, row: Node, table: TableName, filter?: Node): Lowering {
    const context = new Lowering(this.dialect, budget, row, table, this.#scopes !== undefined)
    context.usesOwnCollation = this.#text === 'database'
    if (filter) restrictToScope(context, row, table, filter)
    return context
  }

  #options(entity: Entity | undefined): PrepareOptions {
    return { entity, scopes: this.#scopes, rule: narrow, understands: FIELD_KINDS }
  }
}
