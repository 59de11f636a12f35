// Finds the tests that belong in one subquery on a to-one row.
import { isCall, isCondition, type CallNode, type Node, type Operator } from 'predikit/kit'
import type { Context } from './context.js'

/** The operators that can give a value though their subject is missing. */
const TOLERATES_MISSING: readonly Operator[] = ['coalesce', 'when', 'count', 'sum']

/** The to-one row, one step from a table in the query, without which `node` is missing or empty. */
function toOneRowUnder(context: Context, node: Node): Node | undefined {
  let found: Node | undefined
  let isFiltered = false
  while (!context.tables.has(node)) {
    if (isCall(node, 'first')) found = undefined
    // The outermost `where` around a relation is the row that others refer to.
    else if (node.typing.type === 'row' && !isFiltered) found = node
    isFiltered = isCall(node, 'where')
    if (node.kind === 'field') node = node.of
    else if (node.kind === 'call' && !TOLERATES_MISSING.includes(node.op) && !isCondition(node))
      node = node.args[0]!
    else return undefined
  }
  return found
}

/** A to-one row that a test depends on, and what the test gives where the row is missing. */
export interface DecidingRow {
  readonly row: Node
  readonly whenMissing: boolean
}

/**
 * Finds the to-one row that decides a test by its absence. The test can then stand inside
 * `exists (…)` on that row, where an index serves it and a planner can start from either side.
 */
export function decidingRowOf(context: Context, test: CallNode, negated: boolean): DecidingRow | undefined {
  const subject = test.args[0]!
  if (subject.kind === 'field' && subject.typing.type !== 'row' && context.tables.has(subject.of))
    return undefined
  // Two missing values are equal.
  if (test.op === 'eq' && test.args[1]!.typing.nullable) return undefined
  const row = toOneRowUnder(context, subject)
  return row && { row, whenMissing: (test.op === 'isNull') !== negated }
}

/** A to-one row that is tested in several of the `or` terms among these, as a search tests it for each word. */
export function rowOfSeveralTerms(
  context: Context,
  terms: readonly Node[],
): { readonly row: Node; readonly terms: ReadonlySet<Node> } | undefined {
  let users: Map<Node, Set<Node>> | undefined
  for (const term of terms) {
    for (const alternative of isCall(term, 'or') ? term.args : []) {
      const test = (isCall(alternative, 'not') ? alternative.args[0] : alternative) as CallNode
      const row = test.op !== 'and' && decidingRowOf(context, test, false)?.row
      if (row) (users ??= new Map<Node, Set<Node>>()).set(row, (users.get(row) ?? new Set<Node>()).add(term))
    }
  }
  for (const [row, using] of users ?? []) if (using.size > 1) return { row, terms: using }
  return undefined
}
