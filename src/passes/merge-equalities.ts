import { call, isCall, list, type CallNode, type Node } from '../tree/nodes.js'
import { originOf, withOrigin } from '../tree/origin.js'
import type { Scalar } from '../values/types.js'

interface Group {
  readonly index: number
  readonly subject: Node
  readonly values: Scalar[]
}

/** The `eq` or `in` of a field and constants that a term holds: bare under `or`, negated under `and`. */
function equalityIn(term: Node, op: 'and' | 'or'): CallNode | undefined {
  const test = op === 'or' ? term : isCall(term, 'not') ? term.args[0]! : undefined
  if (test?.kind !== 'call' || test.ignoreCase || test.args[0]!.kind !== 'field') return undefined
  if (test.op === 'in') return test
  const operand = test.args[1]
  // Databases test booleans and dates by other means than a list.
  const listable =
    operand?.kind === 'constant' && typeof operand.value !== 'boolean' && typeof operand.value !== 'object'
  return test.op === 'eq' && listable ? test : undefined
}

/** `a = 1 or a = 2` becomes `a in [1, 2]`, and `a ≠ 1 and a ≠ 2` becomes `not (a in [1, 2])`. */
export function mergeEqualities(op: 'and' | 'or', terms: Node[]): Node[] {
  let rows: Map<Node, Map<string, Group>> | undefined
  const grown = new Set<Group>()
  const merged: Node[] = []
  for (const term of terms) {
    const [subject, operand] = equalityIn(term, op)?.args ?? []
    if (subject?.kind === 'field' && (operand?.kind === 'list' || operand?.kind === 'constant')) {
      const values = operand.kind === 'list' ? operand.values : [operand.value]
      const groups =
        (rows ??= new Map<Node, Map<string, Group>>()).get(subject.of) ?? new Map<string, Group>()
      const group = groups.get(subject.name)
      // A list of a scope's values and the sender's could be shown to neither.
      if (group && originOf(term) === originOf(merged[group.index]!)) {
        for (const value of values) group.values.push(value)
        grown.add(group)
        continue
      }
      rows.set(subject.of, groups.set(subject.name, { index: merged.length, subject, values: [...values] }))
    }
    merged.push(term)
  }
  for (const { index, subject, values } of grown) {
    const test = call('in', [subject, list(values)])
    const origin = originOf(merged[index]!)
    merged[index] = op === 'or' ? test : call('not', [test])
    if (origin) withOrigin(merged[index], origin)
  }
  return merged
}
