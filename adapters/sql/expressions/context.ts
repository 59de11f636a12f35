import { PredikitError, type Entity } from 'predikit'
import type { Family, FieldNode, Node, PlanKey } from 'predikit/kit'
import type { Budget } from '../../../src/internal.js'
import type { Dialect } from '../dialects/dialect.js'
import type { Sql, TableName } from '../fragments/fragment.js'

/** The state of one lowering. Conditions, values and relations nest in each other through it. */
export interface Context {
  readonly dialect: Dialect
  readonly budget: Budget
  /** The rows that have a table or an alias in the query at this point. */
  readonly tables: Map<Node, TableName>
  /** For each table, the condition under which the sender may see its row. Nothing without scopes. */
  readonly visibility: Map<TableName, () => Sql> | undefined
  /** Numbers are written out, so that two lowerings of one expression are the same to `group by`. */
  readonly writesNumbers: boolean
  /** Tests of text columns go by the columns' collations: `text: 'database'`. */
  readonly usesOwnCollation: boolean
  /** The aliases whose rows are the elements of a JSON array. */
  readonly jsonTables: Set<TableName>
  /** How many more list values may have a parameter each. */
  inlineValues: number
  /** How many tables have been opened by an `exists`. */
  existsTables: number
  /** The tables whose text columns have been read, in order. */
  readonly textReads: (readonly [table: TableName, entity: Entity])[]
  newAlias(): TableName
  /** `twoValued` SQL is never null. Elsewhere null may stand for false, as it does in any `where`. */
  condition(node: Node, twoValued: boolean): Sql
  /** A value in the form that `Dialect` describes. `family` is taken for a column of unknown type. */
  value(node: Node, family?: Family): Sql
  /** A field as it is stored. */
  stored(node: FieldNode): Sql
  /** A value that reads this row: as it is if the row has a table in the query, and else from a subquery on the row. */
  atRow(row: Node, lower: () => Sql): Sql
  /** The terms of `order by`. `collected` says that they sort the rows of an include. */
  orderBy(order: readonly PlanKey[], collected?: boolean): Sql
}

/** Runs `lower` while `row` is that table. */
export function withTable<R>(context: Context, row: Node, table: TableName, lower: () => R): R {
  const { tables } = context
  const shadowed = tables.get(row)
  tables.set(row, table)
  const result = lower()
  if (shadowed) tables.set(row, shadowed)
  else tables.delete(row)
  return result
}

export function unsupported(context: Context, what: string, mend: string): never {
  throw new PredikitError(
    'unsupported',
    `${what} cannot be said exactly in ${context.dialect.name} SQL. ${mend}`,
  )
}

export function needsModel(what: string): never {
  throw new PredikitError('model', `${what} needs a model. Give the adapter one from defineModel().`)
}
