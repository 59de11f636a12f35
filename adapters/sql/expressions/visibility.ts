// Keeps a computation that can fail away from rows that a scope hides.
//
// An engine may evaluate the terms of a `where` in any order, and a sort key before a join. An overflow in
// `iif(total > 2, 1e308, 0) * 10` would then tell a hidden row's total. Only `case` fixes the order.
import { isCall, targetOf, type Node } from 'predikit/kit'
import { isOfScope } from '../../../src/internal.js'
import { withTable, type Context } from './context.js'
import { and, sql, type Sql, type TableName } from '../fragments/fragment.js'

/** Notes that a table's rows are visible only within the scope that is part of this prepared filter. */
export function restrictToScope(context: Context, row: Node, table: TableName, filter: Node): void {
  const scope = (isCall(filter, 'and') ? filter.args : [filter]).filter(isOfScope)
  let lowered: Sql | undefined
  const lower = (): Sql => and(scope.map(term => context.condition(term, false)))
  if (scope.length) context.visibility?.set(table, () => (lowered ??= withTable(context, row, table, lower)))
}

/** Lowers a value so that it is computed only where every row in reach is visible. Elsewhere it is null. */
export function ifVisible(context: Context, node: Node, lower: () => Sql): Sql {
  const { visibility } = context
  // A scope must be computed for every row, and is the program's own.
  if (!visibility?.size || isOfScope(node)) return lower()
  const guards = [...context.tables.values()].flatMap(table => {
    const condition = visibility.get(table)
    return condition ? [[table, condition] as const] : []
  })
  if (!guards.length) return lower()
  const visible = and(guards.map(([, condition]) => condition()))
  // The guard can read the text of any row in reach, which a subquery around it must allow for.
  if (context.dialect.dependOn)
    for (const [row, table] of context.tables) context.textReads.push([table, targetOf(row)!])
  // The values inside this one stand behind the same test.
  for (const [table] of guards) visibility.delete(table)
  const value = lower()
  for (const [table, condition] of guards) visibility.set(table, condition)
  return sql`case when ${visible} then ${value} end`
}
