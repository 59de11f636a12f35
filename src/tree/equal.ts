import type { Node } from './nodes.js'
import { isNumeric, type Scalar } from '../values/types.js'

function sameConstant(a: Scalar, b: Scalar): boolean {
  if (a instanceof Date) return b instanceof Date && +a === +b
  // 5 and 5n are one value.
  return a === b || (isNumeric(a) && isNumeric(b) && a <= b && a >= b)
}

/** Compares expanded trees, whatever their parameters are. */
export function equalNodes(a: Node, b: Node, pairs = new Map<Node, Node>()): boolean {
  switch (a.kind) {
    case 'constant':
      return b.kind === 'constant' && sameConstant(a.value, b.value)
    case 'list':
      return (
        b.kind === 'list' &&
        a.values.length === b.values.length &&
        a.values.every((value, i) => sameConstant(value, b.values[i]!))
      )
    case 'field':
      return b.kind === 'field' && a.name === b.name && equalNodes(a.of, b.of, pairs)
    case 'call':
      return (
        b.kind === 'call' &&
        a.op === b.op &&
        a.ignoreCase === b.ignoreCase &&
        a.args.length === b.args.length &&
        a.args.every((arg, i) => equalNodes(arg, b.args[i]!, pairs))
      )
    case 'lambda':
      if (b.kind !== 'lambda' || a.parameters.length !== b.parameters.length) return false
      a.parameters.forEach((variable, i) => pairs.set(variable, b.parameters[i]!))
      return equalNodes(a.body, b.body, pairs)
    default:
      return (pairs.get(a) ?? a) === b
  }
}
