import { checkOperands } from '../../model/bind/operands.js'
import { elementOf } from '../../model/entity.js'
import { PredikitError } from '../../errors/error.js'
import { customCall, type CustomOperator } from '../../tree/custom.js'
import { call, parameter, type Node } from '../../tree/nodes.js'
import { isContainment, operandKind, signatureOf, takesCount, type Operator } from '../../tree/operators.js'
import { typing, type Typing } from '../../values/types.js'
import type { ConstantReader } from './constants.js'
import { reject, type Place } from './issues.js'
import { termOf, type Term } from './term.js'

// Checks the number and the types of an operator's operands.

/** Refuses what TypeScript would refuse in code: a wrong number of operands, or a lambda out of its place. */
function checkSignature(op: Operator, operands: readonly Term[], ignoreCase: boolean, place: Place): void {
  const signature = signatureOf(op)
  if (!takesCount(signature, operands.length))
    reject(`${op}() got the wrong number of operands. It takes: ${signature.operands.join(', ')}.`, place)
  if (ignoreCase && !signature.foldsCase) reject(`${op}() cannot ignore case or accents. Use lower().`, place)
  operands.forEach(({ node, literal, place }, i) => {
    const kind = operandKind(signature, i)
    if ((kind === 'test' || kind === 'selector') !== (node.kind === 'lambda'))
      reject(`${op}() ${node.kind === 'lambda' ? 'takes no' : 'needs a'} lambda here.`, place)
    if (kind === 'direction' && literal?.value !== 'asc' && literal?.value !== 'desc')
      reject('A direction is "asc" or "desc".', place)
    if (kind === 'rows' && node.typing.type === 'unknown') reject(`${op}() needs a collection.`, place)
  })
}

function checkTypes(op: Operator, args: readonly Node[], ignoreCase: boolean, place: Place): void {
  // The error underlines the operands in the input, so bare parameters stand in for them and nothing is
  // printed twice.
  const standIns = args.map(arg =>
    arg.kind === 'constant' || arg.kind === 'list' ? arg : parameter(arg.typing),
  )
  try {
    checkOperands(call(op, standIns, ignoreCase))
  } catch (error) {
    if (!(error instanceof PredikitError)) throw error
    const problem = error.message.split(', in ')[0]!.replace(/\.?$/, '.')
    reject(op === 'not' ? `${problem} To negate a comparison, put it in parentheses.` : problem, place)
  }
}

const valueOfType = (of: Typing, place: Place): Term => termOf(parameter(of), place, {})

/** The checked operands of a call, with each constant in the type of the value that it meets. */
export function fitOperands(
  op: Operator,
  operands: readonly Term[],
  ignoreCase: boolean,
  place: Place,
  constants: ConstantReader,
): Node[] {
  checkSignature(op, operands, ignoreCase, place)
  if (isContainment(op)) {
    const [rows, operand] = operands as [Term, Term]
    const element = elementOf(rows.node.typing) ?? reject(`${op}() needs a list of values.`, place)
    const peer = { ...valueOfType(element, rows.place), member: rows.member }
    return [
      rows.node,
      fitOperands(op === 'has' ? 'eq' : 'in', [peer, operand], ignoreCase, place, constants)[1]!,
    ]
  }
  const first = op === 'when' ? 1 : 0
  const kind = signatureOf(op).operands[first]
  const peer =
    kind === 'value' || kind === 'ordered'
      ? operands.find(({ literal, items }, i) => i >= first && !literal && !items)
      : undefined
  const isValue = peer && !['row', 'rows', 'list', 'json', 'opaque'].includes(peer.node.typing.type)
  const args = operands.map((operand, i) =>
    isValue && i >= first ? constants.fit(operand, peer, op, ignoreCase) : operand.node,
  )
  checkTypes(op, args, ignoreCase, place)
  return args
}

/** `fitOperands` for an operator of the program's own, whose constants take the types that it declares. */
export function fitCustomOperands(
  operator: CustomOperator,
  operands: readonly Term[],
  place: Place,
  constants: ConstantReader,
): Node[] {
  const { name, operands: types } = operator
  if (operands.length !== types.length || operands.some(({ node }) => node.kind === 'lambda'))
    reject(`${name}() got the wrong operands. It takes: ${types.join(', ')}.`, place)
  const fitted = operands.map((operand, i) =>
    constants.fit(
      operand,
      valueOfType(typing(types[i] === 'opaque' ? 'text' : types[i]!, true), place),
      'eq',
      false,
    ),
  )
  const { op, args } = customCall(operator, fitted)
  checkTypes(op, args, false, place)
  return fitted
}
