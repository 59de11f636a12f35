import { fail } from '../errors/error.js'
import { nameOf } from '../tree/custom.js'
import type { CallNode, ConstantNode, FieldNode, Node, ParameterNode } from '../tree/nodes.js'
import {
  operandKind,
  signatureOf,
  type CoreOperator,
  type DerivedOperator,
  type Operator,
  type OptionalOperator,
  type operators,
} from '../tree/operators.js'
import { excerpt } from '../tree/print.js'
import type { Direction } from '../tree/query.js'
import { redactRefusal } from '../tree/redact.js'
import type { Scalar } from '../values/types.js'
import { walk } from '../tree/walk.js'
import { checkNode } from './node-makers.js'

type Table = typeof operators

type Operand<Kind, R> = Kind extends 'list'
  ? readonly Scalar[]
  : Kind extends 'test' | 'selector'
    ? { readonly variable: R; readonly body: R }
    : Kind extends 'direction'
      ? Direction
      : R

type Each<Kinds, R> = { readonly [I in keyof Kinds]: Operand<Kinds[I], R> }

type Operands<Row extends Table[Operator], R> = Row extends { repeats: true }
  ? readonly [R, R, ...R[]]
  : Row extends { optional: 1; operands: readonly [...infer Needed, infer Last] }
    ? readonly [...Each<Needed, R>, Operand<Last, R>?]
    : Row extends { optional: 2; operands: readonly [infer Needed, ...infer Rest] }
      ? readonly [Operand<Needed, R>, ...Partial<Each<Rest, R>>]
      : Each<Row['operands'], R>

type Callbacks<Ops extends Operator, R> = {
  readonly [Op in Ops]: (
    operands: Op extends 'count' ? readonly [R] : Operands<Table[Op], R>,
    node: CallNode & { readonly op: Op },
  ) => R
}

type CaseOperator = { [Op in CoreOperator]: Table[Op] extends { foldsCase: true } ? Op : never }[CoreOperator]

/**
 * A callback for each core operator, which gets its operands already folded. Use `Partial<Folder<R>>` for a subset.
 * Those for the optional operators can always be left out.
 *
 * @example
 * ```ts
 * const arithmetic: Partial<Folder<number>> = { constant: value => Number(value), add: ([a, b]) => a + b }
 * ```
 */
export type Folder<R> = Callbacks<CoreOperator, R> &
  Partial<Callbacks<OptionalOperator, R>> & {
    /** A variable. `depth` is 0 for the root row, and one more for each lambda inside. */
    readonly parameter: (depth: number, node: ParameterNode) => R
    /** A value. A whole filter can be `true` or `false`. */
    readonly constant: (value: Scalar, node: ConstantNode) => R
    /** A field or relation of the row `of`. */
    readonly field: (of: R, node: FieldNode) => R
    /** The tests that ignore case. They stand apart, so that no callback can overlook the option. */
    readonly ignoreCase: Partial<Callbacks<CaseOperator, R>>
  }

type Callback<R> = (given: unknown, node: Node) => R

const nonCoreOperators: Record<DerivedOperator, true> = {
  ne: true,
  notIn: true,
  isNotNull: true,
  between: true,
  all: true,
  none: true,
  has: true,
  hasAny: true,
  hasAll: true,
}

function callbackFor<R>(folder: Partial<Folder<R>>, node: Node): Callback<R> {
  const isCall = node.kind === 'call'
  if (isCall && (node.op in nonCoreOperators || (node.op === 'count' && node.args.length > 1)))
    fail('misuse', `fold() met ${excerpt(node)}, which is not simplified. Fold what prepare() gives.`)
  const ignoreCase = isCall && node.ignoreCase
  const owner = (ignoreCase ? folder.ignoreCase : folder) as
    Record<string, Callback<R> | undefined> | undefined
  const callback = owner?.[isCall ? node.op : node.kind]
  if (callback) return (given, each) => callback.call(owner, given, each)
  const what = isCall ? `${nameOf(node)}()${ignoreCase ? ' that ignores case' : ''}` : `a ${node.kind}`
  fail(
    'unsupported',
    `This target cannot express ${what}, in ${excerpt(node)}. Restate it, or test it in memory.`,
  )
}

/**
 * Turns a prepared tree into one value, from the leaves up. A node without a callback is an `unsupported` error.
 * A part of a plan folds too. Inside an include, list the rows that it speaks of as `variables`, the outermost first.
 *
 * @example
 * ```ts
 * const folder: Partial<Folder<string>> = {
 *   parameter: () => 'it',
 *   field: (of, { name }) => `${of}.${name}`,
 *   constant: value => JSON.stringify(value),
 *   gt: ([a, b]) => `${a} above ${b}`,
 * }
 * fold(prepare(isLong), folder) // => 'it.milliseconds above 300000'
 * ```
 */
export function fold<R>(tree: Node, folder: Partial<Folder<R>>, variables?: readonly ParameterNode[]): R {
  if (typeof folder !== 'object' || !folder)
    fail('misuse', 'fold() needs an object of callbacks, by operator.')
  const operand = ({ op }: CallNode, arg: Node, index: number, outer: readonly Node[]): unknown => {
    if (arg.kind === 'list') return arg.values
    if (arg.kind === 'constant' && operandKind(signatureOf(op), index) === 'direction') return arg.value
    if (arg.kind !== 'lambda') return visit(arg, outer)
    const inner = [...outer, ...arg.parameters]
    return { variable: visit(arg.parameters[0]!, inner), body: visit(arg.body, inner) }
  }
  const visit = (node: Node, outer: readonly Node[]): R => {
    if (node.kind === 'lambda') return visit(node.body, [...outer, ...node.parameters])
    return redactRefusal(node, () => apply(node, outer))
  }
  const apply = (node: Node, outer: readonly Node[]): R => {
    const callback = callbackFor(folder, node)
    if (node.kind === 'constant') return callback(node.value, node)
    if (node.kind === 'field') return callback(visit(node.of, outer), node)
    if (node.kind === 'call')
      return callback(
        node.args.map((arg, i) => operand(node, arg, i, outer)),
        node,
      )
    const depth = outer.lastIndexOf(node)
    if (depth < 0)
      fail(
        'misuse',
        'fold() met a variable outside its lambda. List them all: fold(node, folder, [outer.row, plan.row]).',
      )
    return callback(depth, node)
  }
  checkNode(tree, 'fold')
  return visit(tree, variables ?? (tree.kind === 'lambda' ? [] : firstFreeVariable(tree)))
}

function firstFreeVariable(tree: Node): Node[] {
  const declared = new Set<Node>()
  const free: Node[] = []
  walk(tree, node => {
    if (node.kind === 'lambda') for (const each of node.parameters) declared.add(each)
    if (node.kind === 'parameter' && !declared.has(node) && !free.length) free.push(node)
    return !free.length
  })
  return free
}
