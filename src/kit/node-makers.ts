import type { Test } from '../builder/refs.js'
import { recordTest } from '../builder/recorder.js'
import { captureConstant, captureList } from '../tree/capture.js'
import { customCall, customOperatorOf } from '../tree/custom.js'
import { describe, fail } from '../errors/error.js'
import { expandLambda } from '../tree/expand.js'
import { checkSize } from '../errors/limits.js'
import { call, field, junction, lambda, parameter } from '../tree/nodes.js'
import type {
  CallNode,
  ConstantNode,
  FieldNode,
  LambdaNode,
  ListNode,
  Node,
  ParameterNode,
} from '../tree/nodes.js'
import {
  isOperator,
  operandKind,
  signatureOf,
  takesCount,
  writtenOperators,
  type Operator,
} from '../tree/operators.js'
import { suggestion } from '../errors/suggestion.js'
import { fromHex } from '../values/bytes.js'
import type { Scalar } from '../values/types.js'
import { rewriteNode } from '../tree/walk.js'

/**
 * The type of `node`.
 *
 * @example
 * ```ts
 * const { constant }: NodeMakers = node
 * ```
 */
export interface NodeMakers {
  /**
   * A value, checked and copied as in a lambda.
   *
   * @example
   * ```ts
   * node.constant(5).typing.type // => 'integer'
   * ```
   */
  readonly constant: (value: Scalar) => ConstantNode
  /**
   * The values of `in` and `notIn`.
   *
   * @example
   * ```ts
   * node.list([1, null]).values // => [1, null]
   * ```
   */
  readonly list: (values: readonly Scalar[] | ReadonlySet<Scalar>) => ListNode
  /**
   * A field, relation or computed member of a row.
   *
   * @example
   * ```ts
   * excerpt(node.lambda(row => node.field(row, 'name'))) // => 'x => x.name'
   * ```
   */
  readonly field: (of: Node, name: string) => FieldNode
  /**
   * An operator and its operands, the subject first. `and` and `or` take any number, even none.
   *
   * @example
   * ```ts
   * excerpt(node.call('add', [node.constant(1), node.constant(2)])) // => '1 + 2'
   * ```
   */
  readonly call: <Op extends Operator>(
    op: Op,
    args: readonly Node[],
    options?: { readonly ignoreCase?: boolean | undefined },
  ) => Op extends 'and' | 'or' ? Node : CallNode
  /**
   * A lambda of one new parameter: a whole predicate, or the test or selector of a collection operator.
   *
   * @example
   * ```ts
   * excerpt(node.lambda(row => node.call('isNull', [row]))) // => 'x => x.isNull()'
   * ```
   */
  readonly lambda: (body: (row: ParameterNode) => Node) => LambdaNode
  /**
   * A predicate's condition, with `row` in place of its parameter.
   *
   * @example
   * ```ts
   * excerpt(node.lambda(row => node.invoke(isRock, node.field(row, 'genre')))) // => 'x => x.genre.name == "Rock"'
   * ```
   */
  readonly invoke: <T>(test: Test<T>, row: Node) => Node
}

const kinds: readonly unknown[] = ['parameter', 'constant', 'list', 'field', 'call', 'lambda']

/**
 * Freezes one new node. Its children are frozen already, or were written by hand and `checkedCopy` will
 * replace them.
 */
export function frozen<N extends Node>(made: N): N {
  if (made.kind === 'call') Object.freeze(made.args)
  if (made.kind === 'lambda') Object.freeze(made.parameters)
  return Object.freeze(made)
}

export function checkNode(value: unknown, op: string): Node {
  if (typeof value === 'object' && kinds.includes((value as Partial<Node> | null)?.kind)) return value as Node
  fail(
    'misuse',
    `${op}() got ${describe(value)} instead of a node. Make one with expand(), or node.constant() and its like.`,
  )
}

function checkValue(value: unknown, op: string): Node {
  const checked = checkNode(value, op)
  if (checked.kind !== 'lambda') return checked
  fail('misuse', `${op}() got a lambda where a value belongs. Use its body, or node.invoke().`)
}

function checkOperand(op: Operator, value: unknown, index: number): Node {
  const kind = operandKind(signatureOf(op), index)
  if (kind === 'test' || kind === 'selector') {
    const arg = checkNode(value, op)
    if (arg.kind === 'lambda' && arg.parameters.length === 1) return arg
    fail('misuse', `${op}() needs a lambda as its ${kind}. Make one with node.lambda(row => …).`)
  }
  const arg = checkValue(value, op)
  if (kind === 'direction' && !(arg.kind === 'constant' && (arg.value === 'asc' || arg.value === 'desc')))
    fail('misuse', `${op}() needs node.constant('asc') or node.constant('desc') as its direction.`)
  return arg
}

function makeCall(op: Operator, args: readonly Node[], ignoreCase: unknown): Node {
  if (typeof op !== 'string' || !isOperator(op))
    fail('misuse', `${describe(op)} is not an operator.${suggestion(String(op), writtenOperators())}`)
  const signature = signatureOf(op)
  if (signature.operands[0] === 'declared' && !customOperatorOf(call(op, args)))
    fail('misuse', `${op}() is a call of an operator of your own. Keep its last operand, which names it.`)
  const isJunction = op === 'and' || op === 'or'
  if (!Array.isArray(args) || !(isJunction || takesCount(signature, args.length)))
    fail('misuse', `${op}() takes the operands [${signature.operands.join(', ')}].`)
  if (ignoreCase !== false && (ignoreCase !== true || !signature.foldsCase))
    fail('misuse', `${op}() cannot take ${describe(ignoreCase)} as ignoreCase. Leave it out.`)
  const checked = Array.from(args, (arg, i) => checkOperand(op, arg, i))
  return frozen(isJunction ? junction(op, checked) : call(op, checked, ignoreCase))
}

/**
 * Makes nodes, for `rewrite` and `toPredicate`. Their types are checked when the tree is bound.
 *
 * @example
 * ```ts
 * const tree = node.lambda(row => node.call('gt', [node.field(row, 'milliseconds'), node.constant(300_000)]))
 * toPredicate<Track>(tree).equals(isLong) // => true
 * ```
 */
export const node: NodeMakers = /* @__PURE__ */ Object.freeze<NodeMakers>({
  constant: value => captureConstant(value, 'node.constant'),
  list: values => captureList(values, 'node.list'),
  field(of, name) {
    if (typeof name !== 'string')
      fail('misuse', `node.field() got ${describe(name)}. Give it a field's name.`)
    return frozen(field(checkValue(of, 'node.field'), name))
  },
  call: (op, args, options) => makeCall(op, args, options?.ignoreCase ?? false) as never,
  lambda(body) {
    if (typeof body !== 'function')
      fail('misuse', `node.lambda() got ${describe(body)}. Give it row => a node.`)
    const row = frozen(parameter())
    return frozen(lambda([row], checkValue(body(row), 'node.lambda')))
  },
  invoke(test, row) {
    const { parameters, body } = expandLambda(recordTest(test, 'node.invoke'))
    checkValue(row, 'node.invoke')
    return rewriteNode(body, each => (each === parameters[0] ? row : frozen(each)))
  },
})

/** An unbound copy of a predicate's tree, made by the makers, as a user may have written a node by hand. */
export function checkedCopy(tree: unknown, op: string): LambdaNode {
  const variables = new Map<Node, Node | undefined>()
  let size = 0
  const copy = (value: unknown, depth: number): Node => {
    checkSize(++size, depth)
    const given = checkNode(value, op) as Exclude<Node, { kind: 'invoke' }>
    switch (given.kind) {
      case 'parameter':
        return (
          variables.get(given) ??
          fail(
            'misuse',
            `${op}() found a variable outside its lambda. Keep the lambda, or replace the variable too.`,
          )
        )
      case 'constant':
        return node.constant(
          given.typing?.type === 'bytes' ? (fromHex(given.value as string) as never) : given.value,
        )
      case 'list':
        return node.list(given.values)
      case 'field':
        return node.field(copy(given.of, depth + 1), given.name)
      case 'call': {
        const args = Array.isArray(given.args) ? given.args.map(arg => copy(arg, depth + 1)) : given.args
        const custom = Array.isArray(args) && customOperatorOf(given)
        if (custom) return frozen(customCall(custom, args.slice(0, -1)))
        return makeCall(given.op, args, given.ignoreCase ?? false)
      }
      case 'lambda':
        return node.lambda(row => {
          if (given.parameters?.length !== 1) fail('misuse', `${op}() needs lambdas of one parameter.`)
          const variable = given.parameters[0]!
          const shadowed = variables.get(variable)
          variables.set(variable, row)
          const body = copy(given.body, depth)
          variables.set(variable, shadowed)
          return body
        })
    }
  }
  return copy(checkTree(tree, op), 0) as LambdaNode
}

export function checkTree(value: unknown, op: string): LambdaNode {
  const tree = checkNode(value, op)
  if (tree.kind === 'lambda') return tree
  fail('misuse', `${op}() needs a whole tree, and got a ${tree.kind} node. Wrap it: node.lambda(row => …).`)
}
