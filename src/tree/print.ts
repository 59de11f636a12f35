import { customOperatorOf } from './custom.js'
import type { CallNode, Node } from './nodes.js'
import type { Operator } from './operators.js'
import { isScopeLambda, originOf, revealedIfWhole } from './origin.js'
import type { Scalar } from '../values/types.js'

/** Symbols and their precedence, as in JavaScript. Every other operator prints as a method. */
const infix: Partial<Record<Operator, readonly [symbol: string, level: number]>> = {
  or: ['||', 1],
  and: ['&&', 2],
  eq: ['==', 3],
  ne: ['!=', 3],
  gt: ['>', 3],
  gte: ['>=', 3],
  lt: ['<', 3],
  lte: ['<=', 3],
  add: ['+', 4],
  sub: ['-', 4],
  mul: ['*', 5],
  div: ['/', 5],
  mod: ['%', 5],
}
const PREFIX = 6
const MEMBER = 7

function printValue(value: Scalar): string {
  if (value instanceof Date) return `date("${value.toISOString()}")`
  // Bare digits are read exactly, and those of a large double are not its value.
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) return (value as number).toExponential()
  return typeof value === 'string'
    ? JSON.stringify(value)
    : typeof value === 'bigint'
      ? `${value}n`
      : `${value}`
}

function printCall(call: CallNode, variables: readonly Node[], outer: number): string {
  const { op, args, ignoreCase } = call
  const show = (node: Node, level = 0): string => printNode(node, variables, level)
  const wrap = (text: string, level: number): string => (level < outer ? `(${text})` : text)
  const custom = customOperatorOf(call)
  if (custom)
    return `${custom.name}(${args
      .slice(0, -1)
      .map(arg => show(arg))
      .join(', ')})`
  if (op === 'elements') return show(args[0]!, outer)
  const notation = !ignoreCase && infix[op]
  if (notation) {
    const [symbol, level] = notation
    // Only arithmetic chains to the left without parentheses.
    return wrap(
      args.map((arg, i) => show(arg, i || level < 4 ? level + 1 : level)).join(` ${symbol} `),
      level,
    )
  }
  const subject = args[0]!
  if (op === 'not') return wrap(`!${show(subject, PREFIX)}`, PREFIX)
  if (op === 'neg' && subject.kind !== 'constant') return wrap(`-${show(subject, MEMBER)}`, PREFIX)
  const rest = args.slice(op === 'when' ? 0 : 1).map(arg => show(arg))
  if (ignoreCase) rest.push('{ ignoreCase: true }')
  return `${op === 'when' ? '' : `${show(subject, MEMBER)}.`}${op}(${rest.join(', ')})`
}

/**
 * Writes an expanded tree in the `expression` syntax. Parameters are x, y, z, x3 … from the outside in.
 * A bound tree is written without its scopes, and with computed members by their names.
 */
export function printNode(node: Node, variables: readonly Node[] = [], outer = 0): string {
  const origin = node.kind === 'parameter' ? undefined : originOf(node)
  return typeof origin === 'string' ? origin : printAsIs(origin ?? node, variables, outer)
}

function printAsIs(node: Node, variables: readonly Node[], outer: number): string {
  switch (node.kind) {
    case 'constant': {
      const text = printValue(node.value)
      return outer === MEMBER && /^[-\d]/.test(text) ? `(${text})` : text
    }
    case 'list':
      return `[${node.values.map(printValue).join(', ')}]`
    case 'field': {
      const name = /^[A-Za-z_]\w*$/.test(node.name) ? `.${node.name}` : `[${JSON.stringify(node.name)}]`
      // Paths are shared, so a computed member may have been the first to follow the author's own.
      return printAsIs(node.of, variables, MEMBER) + name
    }
    case 'call':
      return node.op === 'where' && isScopeLambda(node.args[1]!)
        ? printAsIs(node.args[0]!, variables, outer)
        : printCall(node, variables, outer)
    case 'lambda': {
      const inner = [...variables, ...node.parameters]
      const names = node.parameters.map(variable => printNode(variable, inner)).join(', ')
      return `${node.parameters.length === 1 ? names : `(${names})`} => ${printNode(node.body, inner)}`
    }
    case 'parameter': {
      const index = variables.lastIndexOf(node)
      return index < 0 ? 'row' : ('xyz'[index] ?? `x${index}`)
    }
    case 'invoke':
      return 'invoke(…)'
  }
}

/**
 * A node's text, cut to a length that suits an error message. It shows no scope, and a computed member only by its name.
 * But the whole tree that `prepare`, `bind` or `simplify` gave is shown with both, so quote a part of it to a sender.
 *
 * @example
 * ```ts
 * excerpt(prepare(isLong).body) // => 'row.milliseconds > 300000'
 * ```
 */
export function excerpt(node: Node): string {
  const text = printNode(revealedIfWhole(node))
  return text.length > 120 ? `${text.slice(0, 120)}…` : text
}
