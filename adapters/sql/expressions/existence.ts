// Lowers "some related row passes".
import { fieldOf, type CallNode, type LambdaNode, type Node } from 'predikit/kit'
import type { Context } from './context.js'
import { and, keyword, partsOf, sql, subquery, type Sql, type TableName } from '../fragments/fragment.js'
import { ONE, relatedRows } from './relations.js'

/** Whether a test picks rows by a key, a foreign key or an `indexed` field, and so presumably few of them. */
export function picksByKey(test: Node): boolean {
  if (test.kind !== 'call') return false
  const { op, args }: CallNode = test
  if (op === 'and') return args.some(picksByKey)
  if (op === 'or') return args.every(picksByKey)
  if (op === 'any') return !!args[1] && picksByKey((args[1] as LambdaNode).body)
  const field = (op === 'in' || (op === 'eq' && args[1]!.kind === 'constant')) && fieldOf(args[0]!)
  if (!field) return false
  if (field.indexed && field.type !== 'boolean' && field.type !== 'enum') return true
  const foreign = [...field.entity.relations.values()].filter(({ type }) => type === 'row')
  return [field.entity.key, ...foreign.map(({ mine }) => mine)].some(([first]) => first!.name === field.name)
}

function readsOnly(fragment: Sql, tables: readonly TableName[]): boolean {
  if (fragment.kind === 'value') return true
  if (fragment.kind === 'column') return tables.includes(fragment.table)
  if (fragment.kind === 'text') return fragment.parts.every(part => readsOnly(part, tables))
  const inner = [
    ...tables,
    ...fragment.from.map(([, alias]) => alias),
    ...fragment.joins.map(join => join.alias),
  ]
  return partsOf(fragment).every(part => readsOnly(part, inner))
}

/**
 * Whether a relation has a row that passes. `byKey` says that few do: an engine that would run
 * `exists` for every outer row then gets `in (select …)`, and starts from the inner ones.
 */
export function exists(context: Context, node: Node, test?: (table: TableName) => Sql, byKey = false): Sql {
  const rows = relatedRows(context, node)
  const { reorderLimit } = context.dialect
  context.existsTables += rows.from.length
  const select = reorderLimit && context.existsTables > reorderLimit.tables ? reorderLimit.select : ONE
  const passes = test?.(rows.table)
  const { joinColumns } = rows
  if (byKey && joinColumns && !context.dialect.reordersExists) {
    const inner = subquery(
      joinColumns.inner,
      rows.from,
      and([joinColumns.where, passes, joinColumns.innerGuard]),
    )
    if (readsOnly(inner, [])) return and([sql`${joinColumns.outer} in ${inner}`, joinColumns.outerGuard])
  }
  const where = rows.filtered(passes)
  if (context.jsonTables.has(rows.table) && context.dialect.json.losesOuterRows)
    return sql`(${subquery(ONE, rows.from, where, keyword('limit 1'))} is not null)`
  return sql`exists ${subquery(select, rows.from, where)}`
}
