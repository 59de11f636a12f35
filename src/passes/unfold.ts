// Restates tests of computed values as plain tests, for targets with few operators.
import { functionOf, valueAt } from '../tree/evaluate.js'
import { call, constant, FALSE, isCall, isCondition, lambda, list, TRUE } from '../tree/nodes.js'
import type { CallNode, LambdaNode, Node } from '../tree/nodes.js'
import { isOrderTest, orderTests, type Operator } from '../tree/operators.js'
import type { TestRule } from './simplify.js'
import { walk } from '../tree/walk.js'

/** Each choice can double a test, so one that would outgrow this many nodes stays as it is. */
const MAX_UNFOLDED = 10_000

/** A value that is one of two, by a condition. */
type Choice = readonly [condition: Node, yes: Node, no: Node]

function asChoice(node: CallNode): Choice | undefined {
  const [first, second, third] = node.args as [Node, Node, Node]
  if (isCondition(node)) return [node, TRUE, FALSE]
  if (node.op === 'when') return [first, second, third]
  if (node.op === 'coalesce') return [call('isNotNull', [first]), first, second]
  if (node.op !== 'abs') return undefined
  return [call('lt', [first, constant(0)]), call('neg', [first], false, node.typing), first]
}

/** Into how many values without a choice a value unfolds. */
function casesOf(node: Node): number {
  if (node.kind !== 'call') return 1
  if (node.op === 'abs') return 2 * casesOf(node.args[0]!)
  const choice = asChoice(node)
  return choice ? casesOf(choice[1]) + casesOf(choice[2]) : casesAmong(node.args)
}

const casesAmong = (args: readonly Node[]): number => args.reduce((product, arg) => product * casesOf(arg), 1)

/** The first choice among a call's operands, and a way to make the call with another value in its place. */
function findChoice(parent: CallNode): [choice: CallNode, replace: (value: Node) => Node] | undefined {
  for (const [index, arg] of parent.args.entries()) {
    if (arg.kind !== 'call') continue
    const put = (value: Node): Node =>
      call(
        parent.op,
        parent.args.map((each, i) => (i === index ? value : each)),
        parent.ignoreCase,
        parent.typing,
      )
    if (asChoice(arg)) return [arg, put]
    const inner = findChoice(arg)
    if (inner) return [inner[0], value => put(inner[1](value))]
  }
  return undefined
}

/** `when(c, a, b) > 1` becomes `c and a > 1 or not c and b > 1`. */
function unfoldChoice(test: CallNode): Node | undefined {
  const [choice, replace] = findChoice(test) ?? []
  if (!choice || !replace) return undefined
  let size = 0
  walk(test, () => ++size <= MAX_UNFOLDED)
  if (size * casesAmong(test.args) > MAX_UNFOLDED) return undefined
  const [condition, yes, no] = asChoice(choice)!
  // The choice rounds a bigint to a double, and the bigint alone would be compared exactly.
  if (choice.typing.type === 'float' && [yes, no].some(each => each.typing.type === 'bigint'))
    return undefined
  return call('or', [
    call('and', [condition, replace(yes)]),
    call('and', [call('not', [condition]), replace(no)]),
  ])
}

/** `(a ?? b).isNull()` becomes `a.isNull() and b.isNull()`, where a choice would test `a` twice. */
function unfoldMissing({ op, args: [subject] }: CallNode): Node | undefined {
  if (op !== 'isNull' || !isCall(subject!, 'coalesce')) return undefined
  return call(
    'and',
    subject.args.map(arg => call('isNull', [arg])),
  )
}

/** `max(x) > 1` becomes `any(x > 1)`, and `first().isNull()` becomes `none()`. */
function unfoldExtreme({ op, args: [subject, operand], ignoreCase }: CallNode): Node | undefined {
  if (op === 'isNull' && isCall(subject!, 'first')) return call('none', [subject.args[0]!])
  if (ignoreCase || !(isCall(subject!, 'min') || isCall(subject!, 'max'))) return undefined
  const [rows, { parameters, body }] = subject.args as [Node, LambdaNode]
  const some = (test: Operator, ...others: Node[]): Node =>
    call('any', [rows, lambda(parameters, call(test, [body, ...others]))])
  if (op === 'isNull') return call('not', [some('isNotNull')])
  if (operand?.kind !== 'constant') return undefined
  if (op !== 'eq' && !isOrderTest(op)) return undefined
  const isMax = subject.op === 'max'
  if (op !== 'eq' && orderTests[op].above === isMax) return some(op, operand)
  // `max(x) < 1` needs an element, and none that fails the test.
  const beyond = op === 'eq' ? (isMax ? 'gt' : 'lt') : orderTests[op].opposite
  return call('and', [some(op, operand), call('not', [some(beyond, operand)])])
}

/** The enum field from which a value is computed with constants alone. */
function labelledField(node: Node): Node | undefined {
  if (node.kind === 'field') return node.typing.values && node
  const isPlain =
    node.kind === 'call' && functionOf(node) && node.args.slice(1).every(arg => arg.kind === 'constant')
  return isPlain ? labelledField(node.args[0]!) : undefined
}

/** `mood.contains('a')` becomes `mood.in(['sad', 'calm'])`. */
function unfoldLabels(test: CallNode): Node | undefined {
  const [subject, operand] = test.args as [Node, Node?]
  const field = (operand?.kind === 'constant' || operand?.kind === 'list') && labelledField(subject)
  if (!field || (field === subject && !test.ignoreCase && (test.op === 'eq' || test.op === 'in')))
    return undefined
  const values = operand.kind === 'list' ? operand.values : [operand.value]
  const holds = functionOf(operand.kind === 'list' ? { ...test, op: 'eq' } : test)!
  const labels = field.typing.values!.filter(label => {
    const value = valueAt(subject, label)
    return value !== null && values.some(other => holds(value, other))
  })
  return call('in', [field, list(labels)])
}

/**
 * A rule for sources with few operators. Where it can, it restates a test of `when`, `coalesce`, `abs`, `min`, `max`
 * or an enum with `and`, `or`, `any` and `in`.
 *
 * @example
 * ```ts
 * const { body } = prepare<Album>(a => a.tracks.max(t => t.milliseconds).gt(300_000), {
 *   entity: model.album,
 *   rule: test => unfold(test) ?? narrow(test),
 * })
 * isCall(body, 'any') // => true
 * ```
 */
export const unfold: TestRule = test =>
  unfoldMissing(test) ?? unfoldChoice(test) ?? unfoldExtreme(test) ?? unfoldLabels(test)
