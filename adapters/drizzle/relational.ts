import type { SQL } from 'drizzle-orm'
import { misuse } from '../../src/internal.js'
import { enclosed, type SqlRules, type TableName, type Target } from '../sql/host.js'
import { toDrizzle } from './chunks.js'
import { clausesAlone } from './queries.js'
import { tableOf } from './source.js'
import { nameInQuery, storedName } from './tables.js'

// Writes the options of a relational query in a form that Drizzle 0.45 and 1.0 both read.

type Callback<R> = (own: object) => R

/** A filter to spread into `findMany`. */
export interface RelationalFilter {
  /** The condition within its scope. Drizzle 0.45 calls it, and Drizzle 1.0 reads its `RAW`. */
  readonly where: Callback<SQL> & { readonly RAW: Callback<SQL> }
}

/** A query's filter, order and page for `findMany`. */
export interface RelationalClauses extends RelationalFilter {
  /** The order, which ends in the key; empty if the query has neither an order nor a page. */
  readonly orderBy: Callback<SQL[]>
  /** The query's `take`. With an offset alone it is a huge number, as engines need one. */
  readonly limit: number | undefined
  /** The query's `skip`. */
  readonly offset: number | undefined
}

/** The alias that Drizzle has picked for the table at hand, which must be the one that the SQL was made for. */
function aliasOf(own: object, { entity }: Target): TableName {
  const table = tableOf(own)
  if (storedName(table) !== entity!.table)
    misuse(
      `relational() was given ${entity!.name}, and Drizzle applies it to the table "${storedName(table)}".`,
    )
  return nameInQuery(table)
}

function filterOf(target: Target, condition: Parameters<typeof toDrizzle>[0]): RelationalFilter {
  const RAW: Callback<SQL> = own => toDrizzle(condition, aliasOf(own, target))
  return { where: Object.assign((own: object) => RAW(own), { RAW }) }
}

export function relationalFilter(rules: SqlRules, target: Target, test: unknown): RelationalFilter {
  return filterOf(target, rules.where(target, test))
}

export function relationalClauses(rules: SqlRules, target: Target, query: unknown): RelationalClauses {
  const clauses = rules.clauses(target, query)
  const { limit, offset } = clausesAlone(clauses, target.table)
  return {
    ...filterOf(target, enclosed(clauses.where)),
    orderBy: own => clauses.orderBy.map(term => toDrizzle(term, aliasOf(own, target))),
    limit,
    offset,
  }
}
