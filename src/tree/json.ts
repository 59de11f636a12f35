import { customOperatorOf } from './custom.js'
import type { LambdaNode, Node } from './nodes.js'
import type { Operator } from './operators.js'
import type { Scalar } from '../values/types.js'

/** A constant in JSON. What JSON has no notation for is tagged. */
export type ValueJSON =
  | string
  | number
  | boolean
  | null
  | { readonly date: string }
  | { readonly bigint: string }
  | { readonly number: string }

/** A node in JSON. `row` counts lambdas from the outside in; a `path` without `of` starts at row 0. */
export type NodeJSON =
  | { readonly value: ValueJSON }
  | { readonly list: readonly ValueJSON[] }
  | { readonly row: number }
  | { readonly path: readonly string[]; readonly of?: NodeJSON }
  | { readonly each: NodeJSON }
  | { readonly op: Operator; readonly args: readonly NodeJSON[]; readonly ignoreCase?: true }
  | { readonly custom: string; readonly args: readonly NodeJSON[] }

/** The stored form of a predicate. */
export interface PredicateJSON {
  /** The format's version. */
  readonly predikit: 1
  /** The condition. */
  readonly where: NodeJSON
}

function valueToJSON(value: Scalar): ValueJSON {
  if (value instanceof Date) return { date: value.toISOString() }
  if (typeof value === 'bigint') return { bigint: `${value}` }
  // A reader cannot tell a bare number this large from a 64-bit id that JSON.parse has rounded.
  const huge = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER
  return huge ? { number: value.toExponential() } : value
}

function nodeToJSON(node: Node, rows: readonly Node[]): NodeJSON {
  switch (node.kind) {
    case 'constant':
      return { value: valueToJSON(node.value) }
    case 'list':
      return { list: node.values.map(valueToJSON) }
    case 'field': {
      const path: string[] = []
      let of: Node = node
      for (; of.kind === 'field'; of = of.of) path.unshift(of.name)
      return rows.lastIndexOf(of) === 0 ? { path } : { path, of: nodeToJSON(of, rows) }
    }
    case 'call': {
      const args = node.args.map(arg => nodeToJSON(arg, rows))
      const custom = customOperatorOf(node)?.name
      if (custom) return { custom, args: args.slice(0, -1) }
      return node.ignoreCase ? { op: node.op, args, ignoreCase: true } : { op: node.op, args }
    }
    case 'lambda':
      return { each: nodeToJSON(node.body, [...rows, ...node.parameters]) }
    default:
      return { row: rows.lastIndexOf(node) }
  }
}

/** Version 1 of the JSON form of an expanded lambda. Cursors hash it too, so it must not drift. */
export function lambdaToJSON({ parameters, body }: LambdaNode): PredicateJSON {
  return { predikit: 1, where: nodeToJSON(body, parameters) }
}
