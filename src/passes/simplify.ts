import { Budget, NODE_COST } from '../tree/budget.js'
import { fail } from '../errors/error.js'
import { functionOf } from '../tree/evaluate.js'
import { mergeEqualities } from './merge-equalities.js'
import {
  call,
  constant,
  FALSE,
  field,
  isCall,
  isCondition,
  isMissing,
  junction,
  lambda,
  list,
  NULL,
  TRUE,
} from '../tree/nodes.js'
import type { CallNode, LambdaNode, Node } from '../tree/nodes.js'
import {
  isOrderTest,
  negatedTests,
  operandKind,
  operators,
  orderTests,
  type Operator,
} from '../tree/operators.js'
import { originOf, withOrigin } from '../tree/origin.js'
import { redactRefusal } from '../tree/redact.js'
import type { Scalar } from '../values/types.js'

/** Every rule looks at a test, which takes about ten times as long as a visit to another node. */
const TEST_COST = 10 * NODE_COST

/** Rewrites one test into a condition of the same meaning, or gives nothing. It must reach a fixed point. */
export type TestRule = (test: CallNode) => Node | undefined

const isConstant = (node: Node): boolean => node.kind === 'constant'
const truth = (value: boolean): Node => (value ? TRUE : FALSE)

/**
 * Brings an expanded tree to the normal form that adapters lower:
 *
 * - only core operators, with `not` directly on a test, and a boolean value tested as `eq(value, true)`;
 * - a constant stands on the right, is never null in a test or a list, and is never all a call has;
 * - `count` has no test of its own, but counts a `where`.
 */
export class Simplifier {
  /** Each to-one row is simplified once, so that adapters can still tell by identity that two paths meet. */
  #rows: Map<Node, Node> | undefined
  readonly #rule: TestRule | undefined
  readonly #budget: Budget
  /** How many results of the rule are being simplified, one inside another. */
  #restating = 0

  constructor(rule?: TestRule, budget = new Budget()) {
    this.#rule = rule
    this.#budget = budget
  }

  condition(node: Node, negate = false): Node {
    this.#budget.spend(NODE_COST)
    const origin = originOf(node)
    if (!origin) return this.#condition(node, negate)
    return withOrigin(
      redactRefusal(node, () => this.#condition(node, negate)),
      origin,
    )
  }

  value(node: Node): Node {
    this.#budget.spend(NODE_COST + (node.kind === 'list' ? node.values.length : 0))
    const origin = node.kind !== 'parameter' && originOf(node)
    return origin ? withOrigin(this.#value(node), origin) : this.#value(node)
  }

  #condition(node: Node, negate: boolean): Node {
    if (node.kind === 'constant') return truth((node.value === true) !== negate)
    if (node.kind !== 'call' || !isCondition(node)) return this.condition(call('eq', [node, TRUE]), negate)
    const { op, args } = node
    switch (op) {
      case 'and':
      case 'or':
        return this.#junction((op === 'and') !== negate ? 'and' : 'or', args, negate)
      case 'not':
        return this.condition(args[0]!, !negate)
      case 'between': {
        const subject = this.value(args[0]!)
        return this.condition(
          call('and', [call('gte', [subject, args[1]!]), call('lte', [subject, args[2]!])]),
          negate,
        )
      }
      case 'all': {
        const { parameters, body } = args[1] as LambdaNode
        return this.condition(call('any', [args[0]!, lambda(parameters, call('not', [body]))]), !negate)
      }
      default: {
        const opposite = (negatedTests as Partial<Record<Operator, Operator>>)[op]
        if (opposite) return this.#test(this.#operands(call(opposite, args, node.ignoreCase)), !negate)
        return this.#test(this.#operands(node), negate)
      }
    }
  }

  #value(node: Node): Node {
    if (node.kind === 'field') {
      if (node.of.kind === 'parameter') return node
      return this.#once(node, () => field(this.value(node.of), node.name, node.typing))
    }
    if (node.kind !== 'call') return node
    if (isCondition(node)) return this.condition(node)
    return node.typing.type === 'row'
      ? this.#once(node, () => this.#operands(node))
      : this.#fold(this.#operands(node))
  }

  #fold(node: CallNode): Node {
    const folded = foldConstants(node)
    if (folded?.kind === 'constant' && typeof folded.value === 'string')
      this.#budget.spend(folded.value.length)
    if (folded) return folded
    // A rule can bring together constants that no row ever would, so their author made no mistake.
    if (this.#restating)
      fail(
        'unsupported',
        `This target would have to compute ${node.op}() where it has no value. Keep constants in range.`,
      )
    fail('misuse', `${node.op}() of these constants has no value. Keep them in range.`)
  }

  #once(node: Node, make: () => Node): Node {
    const made = (this.#rows ??= new Map<Node, Node>()).get(node) ?? make()
    this.#rows.set(node, made).set(made, made)
    return made
  }

  #operands(node: CallNode): CallNode {
    let args: Node[] | undefined
    for (let i = 0; i < node.args.length; i++) {
      const arg = node.args[i]!
      const kind = operandKind(operators[node.op], i)
      const inner = arg.kind === 'lambda' ? arg.body : arg
      const simple = kind === 'test' || kind === 'condition' ? this.condition(inner) : this.value(inner)
      if (simple !== inner)
        (args ??= [...node.args])[i] = arg.kind === 'lambda' ? lambda(arg.parameters, simple) : simple
    }
    return args ? call(node.op, args, node.ignoreCase, node.typing) : node
  }

  #junction(op: 'and' | 'or', args: readonly Node[], negate: boolean): Node {
    const terms: Node[] = []
    for (let i = 0; i < args.length; i++) {
      const term = this.condition(args[i]!, negate)
      if (term === truth(op === 'or')) return term
      if (isCall(term, op)) for (const inner of term.args) terms.push(inner)
      else if (term.kind !== 'constant') terms.push(term)
    }
    return junction(op, mergeEqualities(op, terms))
  }

  #test(test: CallNode, negate: boolean): Node {
    this.#budget.spend(TEST_COST)
    if (test.op === 'customTest')
      return test.args.some(isMissing) ? truth(negate) : negate ? call('not', [test]) : test
    const simpler = reduce(test) ?? this.#testOfChoice(test)
    if (simpler) return this.condition(simpler, negate)
    const restated = this.#rule?.(test)
    if (!restated) return negate ? call('not', [test]) : test
    this.#restating++
    const result = this.condition(restated, negate)
    this.#restating--
    return result
  }

  /** `when(c, 1, 0) > 0` becomes `c`, as the constants decide the test in each branch. */
  #testOfChoice({ op, args: [subject, operand], ignoreCase }: CallNode): Node | undefined {
    if (!isCall(subject!, 'when') || (operand?.kind !== 'constant' && operand?.kind !== 'list'))
      return undefined
    const [condition, ...branches] = subject.args as [Node, Node, Node]
    // A choice between a bigint and a fraction rounds the bigint, which alone would be compared exactly.
    const rounds = subject.typing.type === 'float' && branches.some(({ typing }) => typing.type === 'bigint')
    if (rounds || !branches.every(isConstant)) return undefined
    const [yes, no] = branches.map(branch => this.condition(call(op, [branch, operand], ignoreCase)))
    return yes === no ? yes : yes === TRUE ? condition : call('not', [condition])
  }
}

/** One step towards the normal form of a test whose operands are in normal form. */
function reduce(test: CallNode): Node | undefined {
  const { op, args, ignoreCase } = test
  const subject = args[0]!
  const operand = args[1]
  if (op === 'isNull' && isCall(subject, 'unaccent')) return call(op, subject.args)
  if (op === 'isNull')
    return subject.typing.nullable && !isMissing(subject) ? undefined : truth(isMissing(subject))
  if (!operand) return undefined
  if (operand.kind === 'lambda') {
    return operand.body === TRUE ? call(op, [subject]) : operand.body === FALSE ? FALSE : undefined
  }
  if (operand.kind === 'list') {
    const { values } = operand
    if (values.some(value => typeof value === 'boolean')) return amongBooleans(subject, values)
    if (values.length < 2 || isConstant(subject)) {
      return junction(
        'or',
        values.map(value => call('eq', [subject, constant(value)], ignoreCase)),
      )
    }
    if (!values.includes(null)) return undefined
    const present = call(op, [subject, list(values.filter(value => value !== null))], ignoreCase)
    return call('or', [present, call('isNull', [subject])])
  }
  if (isMissing(subject) || isMissing(operand)) {
    return op === 'eq' ? call('isNull', [isMissing(subject) ? operand : subject]) : FALSE
  }
  if (isConstant(subject)) {
    if (isConstant(operand)) return foldConstants(test)
    const mirror = isOrderTest(op) ? orderTests[op].mirror : op === 'eq' ? op : undefined
    return mirror && call(mirror, [operand, subject], ignoreCase)
  }
  if (op !== 'eq' || operand.kind !== 'constant' || !isCondition(subject)) return undefined
  return operand.value ? subject : call('not', [subject])
}

/** `flag in [true, false]` becomes `flag is not null`, and every other such list one test too. */
function amongBooleans(subject: Node, values: readonly Scalar[]): Node {
  const all = [true, false, null]
  const listed = all.filter(value => values.includes(value))
  if (listed.length === all.length) return TRUE
  if (listed.length === 1) return call('eq', [subject, constant(listed[0]!)])
  return call('ne', [subject, constant(all.find(value => !listed.includes(value))!)])
}

/** Computes what the constants of a call decide. Nothing where they have no result, as `Infinity - Infinity`. */
function foldConstants(node: CallNode): Node | undefined {
  const { op, args } = node
  const [first, second, third] = args as [Node, Node, Node]
  if (op === 'when') return first === TRUE ? second : first === FALSE ? third : node
  if (op === 'coalesce')
    return isMissing(first) ? second : !first.typing.nullable || isMissing(second) ? first : node
  if (op === 'count' && args.length > 1)
    return call(op, [call('where', args, false, first.typing)], false, node.typing)
  if (args.some(isMissing)) return NULL
  const apply = args.every(isConstant) && functionOf(node)
  if (!apply) return node
  const value = apply(...args.map(arg => (arg.kind === 'constant' ? arg.value : null)))
  const isUndefined = typeof value !== 'bigint' && typeof value !== 'string' && Number.isNaN(Number(value))
  return isUndefined ? undefined : constant(value)
}
