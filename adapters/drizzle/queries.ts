import { getTableColumns, type SQL, type Table } from 'drizzle-orm'
import { PredikitError } from 'predikit'
import { ALWAYS, enclosed, type Clauses, type TableName } from '../sql/host.js'
import { toDrizzle } from './chunks.js'

/** A query's filter, order and page, under the names that `findMany` gives them. */
export interface DrizzleClauses {
  /** The filter within its scope; nothing if every row passes. */
  readonly where: SQL | undefined
  /** The order, which ends in the key; empty if the query has neither an order nor a page. */
  readonly orderBy: SQL[]
  /** The query's `take`. With an offset alone it is a huge number, as engines need one. */
  readonly limit: number | undefined
  /** The query's `skip`. */
  readonly offset: number | undefined
}

/** A Drizzle database or transaction, of any driver. */
export interface Selecting {
  select(fields: never): unknown
}

interface Builder extends PromiseLike<Record<string, unknown>[]> {
  from(table: Table): Builder
  innerJoin(table: SQL, on: SQL): Builder
  leftJoin(table: SQL, on: SQL): Builder
  where(condition: SQL | undefined): Builder
  orderBy(...terms: SQL[]): Builder
  limit(count: number): Builder
  offset(count: number): Builder
}

function written({ where, orderBy, skip, take }: Clauses, table: TableName): DrizzleClauses {
  return {
    where: where === ALWAYS ? undefined : toDrizzle(enclosed(where), table),
    orderBy: orderBy.map(term => toDrizzle(term, table)),
    limit: take ?? (skip ? Number.MAX_SAFE_INTEGER : undefined),
    offset: skip || undefined,
  }
}

/** Refuses a query that is more than its clauses, whatever the statement around them. */
export function clausesAlone(clauses: Clauses, table: TableName): DrizzleClauses {
  if (clauses.read ?? clauses.needsAllRows) {
    const part = clauses.read ? 'select(), include() or cursors' : 'skipWhile() or takeWhile()'
    throw new PredikitError('unsupported', `Drizzle's clauses cannot hold a query with ${part}. Use run().`)
  }
  return written(clauses, table)
}

export async function runClauses(
  db: Selecting,
  from: Table,
  clauses: Clauses,
  table: TableName,
): Promise<unknown[]> {
  const { where, orderBy, limit, offset } = written(clauses, table)
  const added = clauses.columns.map(([alias, value]) => [alias, toDrizzle(value, table).as(alias)] as const)
  const fields = { ...(clauses.keepsHostColumns && getTableColumns(from)), ...Object.fromEntries(added) }
  let builder = (db.select(fields as never) as Builder).from(from)
  for (const join of clauses.joins)
    builder = builder[join.alias.optional ? 'leftJoin' : 'innerJoin'](
      toDrizzle(join, table),
      toDrizzle(join.on, table),
    )
  builder = builder.where(where).orderBy(...orderBy)
  if (limit !== undefined) builder = builder.limit(limit)
  if (offset !== undefined) builder = builder.offset(offset)
  const rows = await builder
  return clauses.read ? clauses.read(rows) : rows
}
