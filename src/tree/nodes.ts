import { operators, type Operator } from './operators.js'
import { CONDITION, typingOfValue, UNKNOWN, type Scalar, type Typing } from '../values/types.js'

interface Typed {
  /** What is known of the value. For most nodes the type is `unknown` until the tree is bound. */
  readonly typing: Typing
}

/** A lambda's variable. It is known by identity, so two parameters never clash. */
export interface ParameterNode extends Typed {
  readonly kind: 'parameter'
}

/** A captured value. */
export interface ConstantNode extends Typed {
  readonly kind: 'constant'
  /** A missing value is `null`. */
  readonly value: Scalar
}

/** The values of `in` and `notIn`. */
export interface ListNode extends Typed {
  readonly kind: 'list'
  /** Constants of one family, or `null`. */
  readonly values: readonly Scalar[]
}

/** A field or relation of the row `of`. */
export interface FieldNode extends Typed {
  readonly kind: 'field'
  /** A parameter, a to-one relation or a `first`. */
  readonly of: Node
  /** The member's name, not its column's. */
  readonly name: string
}

/** An operator and its operands, the subject first. */
export interface CallNode extends Typed {
  readonly kind: 'call'
  /** A name from the operator table. */
  readonly op: Operator
  /** `a.gt(b)` has `a` and `b`. */
  readonly args: readonly Node[]
  /** Only text tests can have it. */
  readonly ignoreCase: boolean
}

/** A whole predicate or expression, or the test or selector of a collection operator. */
export interface LambdaNode extends Typed {
  readonly kind: 'lambda'
  /** One, except in an expression. */
  readonly parameters: readonly ParameterNode[]
  /** What it computes. */
  readonly body: Node
}

/** A recorded call of a lambda. `expand` removes these. */
export interface InvokeNode extends Typed {
  readonly kind: 'invoke'
  /** The predicate or expression that is called. */
  readonly lambda: LambdaNode
  /** One for each parameter. */
  readonly args: readonly Node[]
}

/** Any node of the tree. Those that you are given are frozen. */
export type Node = ParameterNode | ConstantNode | ListNode | FieldNode | CallNode | LambdaNode | InvokeNode

// Constants are frozen when they are made. Freezing is slow, so `sealed` does the other nodes only as they leave the library.
const { freeze } = Object

export function parameter(typing: Typing = UNKNOWN): ParameterNode {
  return { kind: 'parameter', typing }
}

export function constant(value: Scalar, typing = typingOfValue(value)): ConstantNode {
  return freeze({ kind: 'constant', typing, value })
}

export function list(values: readonly Scalar[], typing = UNKNOWN): ListNode {
  return freeze({ kind: 'list', typing, values: freeze(values) })
}

export function field(of: Node, name: string, typing: Typing = UNKNOWN): FieldNode {
  return { kind: 'field', typing, of, name }
}

export function call(op: Operator, args: readonly Node[], ignoreCase = false, typing?: Typing): CallNode {
  typing ??= operators[op].result === 'boolean' ? CONDITION : UNKNOWN
  return { kind: 'call', typing, op, args, ignoreCase }
}

export function lambda(parameters: readonly ParameterNode[], body: Node): LambdaNode {
  return { kind: 'lambda', typing: body.typing, parameters, body }
}

export function invoke(callee: LambdaNode, args: readonly Node[]): InvokeNode {
  return { kind: 'invoke', typing: UNKNOWN, lambda: callee, args }
}

export const TRUE: ConstantNode = /* @__PURE__ */ constant(true)
export const FALSE: ConstantNode = /* @__PURE__ */ constant(false)
export const NULL: ConstantNode = /* @__PURE__ */ constant(null)

export const isMissing = (node: Node): boolean => node.kind === 'constant' && node.value === null

/** `and` or `or` of any number of terms. */
export function junction(op: 'and' | 'or', terms: readonly Node[]): Node {
  return terms.length > 1 ? call(op, terms) : (terms[0] ?? (op === 'and' ? TRUE : FALSE))
}

/**
 * Whether a node is a call of the given operator.
 *
 * @example
 * ```ts
 * isCall(prepare(isLong).body, 'gt') // => true
 * ```
 */
export function isCall<Op extends Operator>(node: Node, op: Op): node is CallNode & { readonly op: Op } {
  return node.kind === 'call' && node.op === op
}

/**
 * Whether a node is a call that gives true or false, never a missing value.
 *
 * @example
 * ```ts
 * isCondition(prepare(isLong).body) // => true
 * ```
 */
export function isCondition(node: Node): boolean {
  return node.kind === 'call' && operators[node.op].result === 'boolean'
}

/** Whether a node maps each letter of a text to one letter. */
export function isCaseChange(node: Node): node is CallNode & { readonly op: 'lower' | 'upper' | 'unaccent' } {
  return isCall(node, 'lower') || isCall(node, 'upper') || isCall(node, 'unaccent')
}
