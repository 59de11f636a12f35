import { checkOperands } from '../../model/bind/operands.js'
import { PredikitError } from '../../errors/error.js'
import { call, parameter, type Node } from '../../tree/nodes.js'
import { operandKind, signatureOf, takesCount, type Operator } from '../../tree/operators.js'
import type { ConstantReader } from './constants.js'
import { reject, type Place } from './issues.js'
import type { Term } from './term.js'

// Checks the number and the types of an operator's operands.

/** Refuses what TypeScript would refuse in code: a wrong number of operands, or a lambda out of its place. */
function checkSignature(op: Operator, operands: readonly Term[], ignoreCase: boolean, place: Place): void {
  const signature = signatureOf(op)
  if (!takesCount(signature, operands.length))
    reject(`${op}() got the wrong number of operands. It takes: ${signature.operands.join(', ')}.`, place)
  if (ignoreCase && !signature.foldsCase) reject(`${op}() cannot ignore case. Use lower().`, place)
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

/** The checked operands of a call, with each constant in the type of the value that it meets. */
export function fitOperands(
  op: Operator,
  operands: readonly Term[],
  ignoreCase: boolean,
  place: Place,
  constants: ConstantReader,
): Node[] {
  checkSignature(op, operands, ignoreCase, place)
  const first = op === 'when' ? 1 : 0
  const kind = signatureOf(op).operands[first]
  const peer =
    kind === 'value' || kind === 'ordered'
      ? operands.find(({ literal, items }, i) => i >= first && !literal && !items)
      : undefined
  const isValue = peer && peer.node.typing.type !== 'row' && peer.node.typing.type !== 'rows'
  const args = operands.map((operand, i) =>
    isValue && i >= first ? constants.fit(operand, peer, op, ignoreCase) : operand.node,
  )
  checkTypes(op, args, ignoreCase, place)
  return args
}
