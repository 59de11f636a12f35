import type { AnyOperator } from '../../builder/operator.js'
import { ExpressionStarter, type Predicate } from '../../builder/starter.js'
import { rowParameter } from '../../model/bind/binder.js'
import { FIELD_KINDS } from '../../model/bind/understood.js'
import { elementOf, type Entity } from '../../model/entity.js'
import { prepare } from '../../passes/prepare.js'
import { resultTyping } from '../../model/bind/result-type.js'
import { describe, fail, PredikitError } from '../../errors/error.js'
import { customCall, type CustomOperator } from '../../tree/custom.js'
import { testWithoutAccents } from '../../tree/derived.js'
import { expandLambda } from '../../tree/expand.js'
import { call, constant, field, isCall, isCondition, lambda, list, parameter } from '../../tree/nodes.js'
import type { LambdaNode, Node, ParameterNode } from '../../tree/nodes.js'
import { isLogic, operandKind, signatureOf, type Operator } from '../../tree/operators.js'
import { sealed } from '../../tree/walk.js'
import { accessTo, requireMember, type Access, type Allow } from './access.js'
import { ConstantReader, type Converters, type Spelling } from './constants.js'
import { readNumber, readScalar } from './convert.js'
import { reject, spanning, type Place } from './issues.js'
import { checkLimit, readLimits, type InputLimits, type Limits } from './limits.js'
import { fitCustomOperands, fitOperands } from './operands.js'
import { termOf, total, type Term } from './term.js'

const STEPS_PER_CONDITION = 20
/** The length that a field's text is taken to have, to see how far `replace` can stretch it. */
const FIELD_REACH = 100
/** Enough for the deepest tree that the builder takes, and far from the end of the stack. */
const MAX_RECURSION = 300

interface ResolverOptions {
  readonly allow: Allow
  readonly limits?: InputLimits | undefined
  readonly converters?: Converters | undefined
  readonly operators?: readonly AnyOperator[] | undefined
}

/**
 * The step that every syntax shares. A parser hands it each name, constant and operator as it reads
 * them, so the first fault or excess ends the work.
 */
export class Resolver {
  readonly limits: Limits
  readonly root: Term
  /** The operators of the program's own that input may call, by name. */
  readonly operators: ReadonlyMap<string, CustomOperator>
  readonly #constants: ConstantReader
  #conditions = 0
  #steps = 0
  #weight = 0
  #lambdas = 0
  #recursion = 0

  constructor(entity: Entity, { allow, limits, converters, operators }: ResolverOptions, spelling: Spelling) {
    this.root = rowTerm(accessTo(entity, allow), 0, {})
    this.limits = readLimits(limits)
    this.operators = operatorsByName(operators)
    this.#constants = new ConstantReader(entity, spelling, converters)
  }

  /** Runs one level of a parser's recursion. */
  nested(place: Place, read: () => Term): Term {
    if (++this.#recursion > MAX_RECURSION) reject('This nests too deeply. Write it flatter.', place, 'limit')
    const term = read()
    this.#recursion--
    return term
  }

  /** A constant. `typed` keeps converters away from it. */
  value(given: unknown, place: Place, typed = false): Term {
    const reach = typeof given === 'string' ? given.length : 0
    this.#spend(0, reach + 1, place)
    const value = readScalar(given, place)
    return termOf(constant(value), place, { weight: reach + 1, reach, literal: { value, typed } })
  }

  /** A number, from the digits that were written. */
  number(digits: string, place: Place): Term {
    const value = readNumber(digits, /[.e]/i.test(digits) ? 'float' : 'integer', place)
    return { ...this.value(value, place), literal: { value, digits } }
  }

  list(items: readonly Term[], place: Place): Term {
    checkLimit(this.limits, 'list', items.length, place)
    const values = items.map(
      item => (item.literal ?? reject('A list holds only constants.', item.place)).value,
    )
    return termOf(list(values), place, { weight: total(items, 'weight'), items })
  }

  member(of: Term, name: string, at: Place): Term {
    const { type } = of.node.typing
    if (type === 'rows') reject(`A collection has no ${describe(name)}. Test its rows with any().`, at)
    if (!of.access) reject(`A value has no ${describe(name)}.`, at)
    const member = requireMember(of.access, name, at)
    const place = spanning(of.place, at)
    const hops = of.hops + ('target' in member.typing ? 1 : 0)
    checkLimit(this.limits, 'hops', hops, place)
    this.#spend(1, 0, place)
    return termOf(field(of.node, member.name, member.typing), place, {
      height: of.height,
      steps: of.steps + 1,
      weight: of.weight,
      reach: FIELD_REACH,
      hops,
      access: member.access,
      member,
      origin: of.origin ?? of,
    })
  }

  /**
   * A lambda over the rows of a collection. Its body may name only what `allow` lists under the collection's
   * path.
   */
  lambda(rows: Term, readBody: (element: Term) => Term): Term {
    const value = elementOf(rows.node.typing)
    if (!value && !('target' in rows.node.typing)) reject('This is not a collection.', rows.place)
    // Each lambda multiplies the work, also one that starts again from an outer row.
    checkLimit(this.limits, 'hops', ++this.#lambdas, rows.place)
    const element = value
      ? termOf(parameter(value), rows.place, { reach: FIELD_REACH, hops: rows.hops, member: rows.member })
      : rowTerm(rows.access!, rows.hops, rows.place)
    const { node, place, height, steps, weight, reach } = checkNotList(readBody(element))
    this.#lambdas--
    return termOf(lambda([element.node as ParameterNode], node), place, { height, steps, weight, reach })
  }

  call(
    op: Operator,
    operands: readonly Term[],
    place: Place,
    ignoreCase = false,
    ignoreAccents = false,
  ): Term {
    const tested = rowComparedWithNull(op, operands)
    if (tested) return this.call(op === 'eq' ? 'isNull' : 'isNotNull', [tested], place, ignoreCase)
    if (signatureOf(op).operands[0] === 'rows')
      checkLimit(this.limits, 'collections', this.#lambdas + 1, place)
    if (signatureOf(op).operands[0] === 'json' && operands[0]) checkOpen(op, operands[0], place)
    // Accents and letter case both free a constant from its enum's labels, and both need text.
    const args = fitOperands(op, operands, ignoreCase || ignoreAccents, place, this.#constants)
    if (op === 'hasAll') this.#conditions += operands[1]!.items?.length ?? 0
    const node = ignoreAccents
      ? testWithoutAccents(op, args, ignoreCase)
      : call(op, args, ignoreCase, resultTyping(op, args))
    return this.#counted(op, node, operands, place)
  }

  /** A call of one of `operators`. */
  custom(operator: CustomOperator, operands: readonly Term[], place: Place): Term {
    for (const operand of operands) checkOpen(operator.name, operand, place)
    const { op, args } = customCall(operator, fitCustomOperands(operator, operands, place, this.#constants))
    return this.#counted(op, call(op, args, false, resultTyping(op, args)), operands, place)
  }

  #counted(op: Operator, node: Node, operands: readonly Term[], place: Place): Term {
    const chains = op === 'and' || op === 'or'
    let height = 0
    if (isCondition(node) && !isLogic(op)) this.#conditions++
    operands.forEach((operand, i) => {
      height = Math.max(height, operand.height + (chains && isCall(operand.node, op) ? 0 : 1))
      if (operandKind(signatureOf(op), i) === 'condition' && !isCondition(operand.node)) this.#conditions++
    })
    const reach = node.typing.type === 'text' ? reachOf(op, operands) : 0
    checkLimit(this.limits, 'conditions', this.#conditions, place)
    checkLimit(this.limits, 'depth', height, place)
    if (op === 'replace' && reach > operands[0]!.reach) checkLimit(this.limits, 'text', reach, place)
    this.#spend(1, 0, place)
    const steps = total(operands, 'steps') + 1
    const weight = total(operands, 'weight')
    if (op !== 'where' && op !== 'first') return termOf(node, place, { height, steps, weight, reach })
    const { access, hops, origin } = operands[0]!
    // The values of a list keep its converter, and its JSON stays as closed as it was.
    const member = elementOf(operands[0]!.node.typing) && operands[0]!.member
    return termOf(node, place, { height, steps, weight, reach, access, hops, origin, member })
  }

  /**
   * Counts a term against the limits once more. OData's `round` repeats its operand, so nested calls multiply
   * it.
   */
  again(term: Term): Term {
    this.#spend(term.steps, term.weight, term.place)
    return term
  }

  predicate<T>(body: Term): Predicate<T> {
    const { type } = checkNotList(body).node.typing
    if (type !== 'boolean' && (type !== 'unknown' || body.literal))
      reject('This is not a condition. Compare it with something.', body.place)
    const tree = this.#tree(body)
    this.#tryPrepare(tree, body.place)
    return new ExpressionStarter(tree)
  }

  sortKey(key: Term): LambdaNode {
    if (
      key.access ||
      key.literal ||
      key.items ||
      ['list', 'rows', 'json', 'opaque'].includes(key.node.typing.type)
    )
      reject('This cannot be sorted by. Name a field, or a value computed from one.', key.place)
    this.#tryPrepare(this.#tree({ ...key, node: call('isNull', [key.node]) }), key.place)
    return sealed(this.#tree(key))
  }

  #tree({ node }: Term): LambdaNode {
    return expandLambda(lambda([this.root.node as ParameterNode], node))
  }

  /**
   * Prepares the tree once, so that `Infinity - Infinity` is refused here as `input`, and not later as
   * `misuse`.
   */
  #tryPrepare(tree: LambdaNode, place: Place): void {
    try {
      prepare(new ExpressionStarter(tree), { entity: this.root.access!.entity, understands: FIELD_KINDS })
    } catch (error) {
      if (error instanceof PredikitError && error.code === 'misuse') reject(error.message, place)
      throw error
    }
  }

  #spend(steps: number, weight: number, place: Place): void {
    checkLimit(this.limits, 'text', (this.#weight += weight), place)
    if ((this.#steps += steps) > this.limits.conditions * STEPS_PER_CONDITION)
      reject('This has too many operators. Ask for less, or raise limits.conditions.', place, 'limit')
  }
}

/** Refuses to look into JSON, alone or in a list, whose own path `allow` does not list. */
function checkOpen(op: string, { node, member }: Term, place: Place): void {
  if ((elementOf(node.typing) ?? node.typing).type === 'json' && member?.opensKeys === false)
    reject(`${op}() is not allowed on ${describe(member.name)}. Name one of its members.`, place)
}

function operatorsByName(given: readonly AnyOperator[] = []): Map<string, CustomOperator> {
  const all = Array.isArray(given) ? given.map((each?: AnyOperator) => each?.['~operator']) : [undefined]
  const byName = new Map(all.flatMap(each => (each ? [[each.name, each] as const] : [])))
  if (byName.size !== all.length)
    fail('misuse', 'operators must be an array of what defineOperator() gave, with a name each.')
  return byName
}

function rowTerm(access: Access, hops: number, place: Place): Term {
  return termOf(rowParameter(access.entity), place, { hops, access })
}

function checkNotList(term: Term): Term {
  return term.items ? reject('A list can only follow "in".', term.place) : term
}

/** The row, list or JSON that `row == null` or `null != row` tests. */
function rowComparedWithNull(op: Operator, operands: readonly Term[]): Term | undefined {
  if ((op !== 'eq' && op !== 'ne') || operands.length !== 2) return undefined
  return operands.find(
    (each, i) =>
      ['row', 'list', 'json', 'opaque'].includes(each.node.typing.type) &&
      operands[1 - i]!.literal?.value === null,
  )
}

/** A few `replace` calls inside one another can make gigabytes of text from a short input. */
function reachOf(op: Operator, operands: readonly Term[]): number {
  if (op === 'asText' || op === 'first') return FIELD_REACH
  if (op !== 'replace') return total(operands, 'reach')
  const [text, from, to] = operands as [Term, Term, Term]
  return text.reach * Math.max(1, to.reach / ((from.literal && from.reach) || 1))
}
