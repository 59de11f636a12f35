import { captureConstant, captureList } from '../tree/capture.js'
import { describe, fail, PredikitError } from '../errors/error.js'
import { testWithoutAccents } from '../tree/derived.js'
import { outsideItsLambda } from '../tree/expand.js'
import { call, constant, field, invoke, lambda, NULL, parameter } from '../tree/nodes.js'
import type { LambdaNode, Node, ParameterNode } from '../tree/nodes.js'
import {
  isWritten,
  operandKind,
  operators,
  takesCount,
  writtenOperators,
  type Operator,
  type Signature,
} from '../tree/operators.js'
import { suggestion } from '../errors/suggestion.js'
import { kindOf, treeOf } from './brand.js'
import type { TextOptions } from './refs.js'
import { checkShortCircuits } from './short-circuit.js'

// Runs a lambda on proxies, called references, and records what it does with them as a tree.

/** One run of a lambda. */
interface Recording {
  open: boolean
  readonly made: ReferenceState[]
}

/**
 * What a reference stands for. `t.name` may be a field or an operator, so it has no `node` until it is used
 * or called.
 */
interface ReferenceState {
  readonly recording: Recording | undefined
  readonly of: Node | undefined
  readonly name: string
  node: Node | undefined
  used: boolean
}

type ProxyTarget = () => ReferenceState

type Lambda = (...args: unknown[]) => unknown

const STATE = Symbol.for('predikit.reference')

const otherSpellings: Record<string, Operator> = {
  includes: 'contains',
  toLowerCase: 'lower',
  toUpperCase: 'upper',
  some: 'any',
  every: 'all',
  filter: 'where',
  equals: 'eq',
}

function notAValue(): never {
  fail(
    'misuse',
    'A reference has no value. For t.a > 1 write t.a.gt(1), and for `${t.a}!` write t.a.concat("!").',
  )
}

function notAnObject(): never {
  fail(
    'misuse',
    'A reference cannot be changed, spread or looped over. Name its fields, or use any() and all().',
  )
}

const handler: ProxyHandler<ProxyTarget> = {
  get(target, key) {
    const state = target()
    if (typeof key === 'string') return reference(state.recording, undefined, consume(state), key)
    if (key === STATE) return state
    return key === Symbol.toPrimitive ? notAValue : key === Symbol.iterator ? notAnObject : undefined
  },
  apply(target, _this, operands: unknown[]) {
    const state = target()
    const { of, name } = state
    markUsed(state)
    if (!of || !isWritten(name)) {
      const hint = Object.hasOwn(otherSpellings, name) ? otherSpellings[name]! : name
      fail('misuse', `${name}() is not an operator.${suggestion(hint, writtenOperators())}`)
    }
    return reference(state.recording, recordCall(name, of, operands))
  },
  set: notAnObject,
  has: notAnObject,
  ownKeys: notAnObject,
}

function reference(recording: Recording | undefined, node: Node | undefined, of?: Node, name = ''): unknown {
  const state: ReferenceState = { recording, of, name, node, used: node?.kind === 'parameter' }
  recording?.made.push(state)
  return new Proxy(() => state, handler)
}

function stateOf(value: unknown): ReferenceState | undefined {
  return typeof value === 'function' ? (value as { [STATE]?: ReferenceState })[STATE] : undefined
}

function markUsed(state: ReferenceState): void {
  if (state.recording?.open === false) outsideItsLambda()
  state.used = true
}

function consume(state: ReferenceState): Node {
  markUsed(state)
  return (state.node ??= field(state.of!, state.name))
}

export function isReference(value: unknown): boolean {
  return stateOf(value) !== undefined
}

/** A reference to `node`, which belongs to the lambda that its operands came from. */
export function referenceTo<R>(node: Node, operands: readonly unknown[]): R {
  let recording: Recording | undefined
  for (const operand of operands) recording ??= stateOf(operand)?.recording
  return reference(recording, node) as R
}

/** The node for a constant or a reference. */
export function valueNode(value: unknown, op: string): Node {
  const state = stateOf(value)
  if (state) return consume(state)
  if (typeof value === 'object' && kindOf(value))
    fail('misuse', `${op}() got a whole ${kindOf(value)}. Apply it to a row: rule.invoke(t).`)
  return captureConstant(value, op)
}

/** The node for a constant, a list or a reference. */
export function argumentNode(value: unknown, op: string): Node {
  return Array.isArray(value) || value instanceof Set ? captureList(value, op) : valueNode(value, op)
}

/** The parameter of predicates that look at no row. They can stand wherever a condition can. */
export const NO_ROW: ParameterNode = /* @__PURE__ */ Object.freeze({ ...parameter(), ignored: true })

export function ignoresRow(tree: LambdaNode): boolean {
  return 'ignored' in tree.parameters[0]!
}

/** The node for a condition. A predicate is applied to `row`, where it is clear which row is meant. */
export function conditionNode(value: unknown, op: string, row?: Node): Node {
  const state = stateOf(value)
  if (state) return consume(state)
  if (kindOf(value) === 'predicate' && (row || ignoresRow(treeOf(value))))
    return invoke(treeOf(value), [row ?? NULL])
  if (kindOf(value)) return valueNode(value, op)
  if (typeof value === 'function')
    fail('misuse', `${op}() got a lambda inside a lambda. Write ${op}(t.a.eq(1)).`)
  notACondition(value, op)
}

function notACondition(value: unknown, op: string): never {
  const advice =
    typeof value === 'boolean'
      ? 'For t.a === 1 write t.a.eq(1), for !c write c.not(), for list.includes(t.a) write t.a.in(list), and for a constant matchAll() or matchNone().'
      : 'Return one from the lambda: t => t.a.eq(1).'
  fail('misuse', `${op}() got ${describe(value)} instead of a condition. ${advice}`)
}

function recordCall(op: Operator, subject: Node, operands: unknown[]): Node {
  const signature: Signature = operators[op]
  const options =
    signature.foldsCase && operands.length === 2 ? readTextOptions(operands.pop(), op) : undefined
  if (op === 'when' || !takesCount(signature, operands.length + 1)) {
    fail(
      'misuse',
      `${op}() cannot take ${operands.length} operands. Write ${op}(${signature.operands.slice(op === 'when' ? 0 : 1).join(', ')}).`,
    )
  }
  const args = [subject]
  for (let i = 0; i < operands.length; i++) {
    const value = operands[i]
    const kind = operandKind(signature, i + 1)
    if (kind === 'condition') args.push(conditionNode(value, op))
    else if (kind === 'test') args.push(recordTest(value, op))
    else if (kind === 'selector') args.push(recordSelector(value, op))
    else if (kind === 'direction') args.push(constant(readDirection(value, op)))
    else args.push(kind === 'list' && !stateOf(value) ? captureList(value, op) : valueNode(value, op))
  }
  return (options?.ignoreAccents ? testWithoutAccents : call)(op, args, options?.ignoreCase === true)
}

function readTextOptions(options: unknown, op: string): TextOptions | undefined {
  if (options === undefined) return options
  const isOperand = options instanceof Date || options instanceof Set || kindOf(options)
  const entries = typeof options === 'object' && options && !isOperand && Object.entries(options)
  if (
    !entries ||
    entries.some(
      ([key, value]) =>
        (key !== 'ignoreCase' && key !== 'ignoreAccents') || typeof (value ?? false) !== 'boolean',
    )
  ) {
    fail('misuse', `${op}() takes one operand, and then at most { ignoreCase: true, ignoreAccents: true }.`)
  }
  return Object.fromEntries(entries)
}

export function readDirection(direction: unknown = 'asc', op: string): 'asc' | 'desc' {
  if (direction === 'asc' || direction === 'desc') return direction
  fail('misuse', `${op}() got ${describe(direction)} as its direction. Write 'asc' or 'desc'.`)
}

/** Runs a lambda once on references to new parameters, then `values`, and gives `read` what it returned. */
export function record<R>(
  source: unknown,
  arity: number,
  op: string,
  read: (result: unknown, parameters: ParameterNode[]) => R,
  values: readonly unknown[] = [],
): R {
  if (typeof source !== 'function' || stateOf(source)) {
    const given = stateOf(source)
      ? 'a reference'
      : kindOf(source)
        ? `a whole ${kindOf(source)}`
        : describe(source)
    fail(
      'misuse',
      `${op}() got ${given}. Give it a lambda, such as t => t.a${op.endsWith('By') ? '' : '.eq(1)'}.`,
    )
  }
  checkShortCircuits(source, arity, op)
  const recording: Recording = { open: true, made: [] }
  const parameters: ParameterNode[] = []
  const references: unknown[] = []
  for (let i = 0; i < arity; i++) references.push(reference(recording, (parameters[i] = parameter())))
  references.push(...values)
  try {
    const result = callLambda(source as Lambda, references, op)
    if (typeof result === 'object' && result instanceof Promise) {
      result.catch(() => {})
      fail('misuse', `${op}() got an async lambda. Await the values first, then write t => t.a.eq(value).`)
    }
    const recorded = read(result, parameters)
    for (const state of recording.made) if (!state.used) refuseUnused(state)
    return recorded
  } finally {
    recording.open = false
  }
}

function callLambda(source: Lambda, args: unknown[], op: string): unknown {
  try {
    return source(...args)
  } catch (cause) {
    // `(t, i) => …` works as long as it leaves `i` alone, so a surplus parameter is blamed only after a TypeError.
    if (!(cause instanceof TypeError) || source.length <= args.length) throw cause
    const message = `${op}() got a lambda of ${source.length} parameters, but passes ${args.length}: ${cause.message}. For more, write expression((a, b) => …) and invoke it.`
    throw Object.assign(new PredikitError('misuse', message), { cause })
  }
}

function refuseUnused({ node, name }: ReferenceState): never {
  const subject = node?.kind === 'call' && node.args[0]!.kind === 'field' ? `${node.args[0]!.name}.` : ''
  const what = !node ? name : `${subject}${node.kind === 'call' ? node.op : node.kind}(…)`
  fail(
    'misuse',
    `A lambda left ${what} out of its result. For a && b write a.and(b), and for c ? a : b write when(c, a, b).`,
  )
}

/** The tree of a predicate or of a lambda that states a condition. The lambda gets `values` after the row. */
export function recordTest(test: unknown, op: string, values?: readonly unknown[]): LambdaNode {
  const kind = typeof test === 'object' && kindOf(test)
  if (kind === 'predicate' || (kind === 'expression' && treeOf(test).parameters.length === 1))
    return treeOf(test)
  return record(test, 1, op, (result, row) => lambda(row, conditionNode(result, op, row[0])), values)
}

/** The tree of an expression or of a lambda that computes a value. */
export function recordSelector(selector: unknown, op: string, arity = 1): LambdaNode {
  const kind = kindOf(selector)
  if ((kind === 'predicate' || kind === 'expression') && treeOf(selector).parameters.length === arity) {
    return treeOf(selector)
  }
  return record(selector, arity, op, (result, parameters) => {
    // A plain boolean comes from a mistake such as `t.a === 1` or `!t.a`, so it is refused. Other constants pass.
    const isCondition = typeof result === 'boolean' || kindOf(result) === 'predicate'
    return lambda(parameters, isCondition ? conditionNode(result, op) : valueNode(result, op))
  })
}
