// Checks a call's operands against the operator table, and reads constants in the type that they meet.
import { fail } from '../../errors/error.js'
import { call, constant, list, type CallNode, type Node } from '../../tree/nodes.js'
import { operandKind, operators, type OperandKind, type Signature } from '../../tree/operators.js'
import { excerpt } from '../../tree/print.js'
import { parseLike } from '../../values/like.js'
import { parseInstant } from '../../values/time.js'
import { familyOf, typingOfValue, type Family, type Scalar, type TypeName } from '../../values/types.js'
import { lowerIfUuid } from '../../values/uuid.js'

const accepted: Record<OperandKind, readonly Family[]> = {
  condition: ['boolean'],
  test: ['boolean'],
  value: ['text', 'number', 'date', 'boolean'],
  selector: ['text', 'number', 'date', 'boolean'],
  valueOrRow: ['text', 'number', 'date', 'boolean', 'row'],
  ordered: ['text', 'number', 'date'],
  list: [],
  text: ['text'],
  direction: ['text'],
  number: ['number'],
  integer: ['number'],
  date: ['date'],
  rows: ['rows'],
}

function refuse(node: CallNode, problem: string): never {
  fail('misuse', `${node.op}() ${problem}, in ${excerpt(node)}`)
}

/** Reads a constant as drivers write the type, so that rows typed from a driver need no casts. */
function asFieldValue(value: Scalar, type: TypeName): Scalar {
  if (type === 'boolean' && (value === 0 || value === 1)) return value === 1
  if (typeof value !== 'string') return value
  if (type === 'bigint' && /^-?\d+$/.test(value)) return BigInt(value)
  if (type === 'decimal' && /^-?\d+(\.\d+)?$/.test(value) && value.replace(/^[-0.]+|\.|0+$/g, '').length < 16)
    return +value
  const instant = familyOf(type) === 'date' && parseInstant(value)
  return instant && !instant[1] ? new Date(instant[0]) : value
}

/** Gives the `value`, `ordered` and `list` operands of a call one family, or refuses. */
function unify(node: CallNode, signature: Signature): CallNode {
  const { args } = node
  const first = node.op === 'when' ? 1 : 0
  let type: TypeName = 'unknown'
  for (let i = args.length; i-- > first;) {
    const arg = args[i]!
    if (arg.typing.type !== 'unknown' && (type === 'unknown' || arg.kind !== 'constant'))
      type = arg.typing.type
  }
  // A UUID is the same in either letter case, and URLs often bring it in capitals.
  const isUuidTest = type === 'uuid' && signature.result === 'boolean'
  const fit = (value: Scalar): Scalar => {
    if (value === null) return value
    const given = typingOfValue(value).type
    if (type === 'unknown') type = given
    if (isUuidTest && typeof value === 'string') return lowerIfUuid(value)
    if (familyOf(given) === familyOf(type)) return value
    const read = asFieldValue(value, type)
    return read !== value ? read : refuse(node, `cannot match ${type} with ${given}`)
  }
  let fitted: Node[] | undefined
  for (let i = first; i < args.length; i++) {
    const arg = args[i]!
    if (arg.kind === 'list' && operandKind(signature, i) === 'list') {
      if (arg.values.some(value => fit(value) !== value))
        (fitted ??= [...args])[i] = list(arg.values.map(fit))
    } else if (arg.typing.type !== 'unknown' && familyOf(arg.typing.type) !== familyOf(type)) {
      if (arg.kind !== 'constant') refuse(node, `cannot match ${type} with ${arg.typing.type}`)
      ;(fitted ??= [...args])[i] = constant(fit(arg.value))
    } else if (isUuidTest && arg.kind === 'constant') (fitted ??= [...args])[i] = constant(fit(arg.value))
  }
  if (node.ignoreCase && type !== 'unknown' && familyOf(type) !== 'text')
    refuse(node, 'can ignore case only on text')
  return fitted ? call(node.op, fitted, node.ignoreCase, node.typing) : node
}

/** Checks a call's bound operands against the operator table. */
export function checkOperands(node: CallNode): CallNode {
  const { op, args } = node
  const signature: Signature = operators[op]
  for (let i = 0; i < args.length; i++) {
    const arg = args[i]!
    const { type } = arg.typing
    let kind = operandKind(signature, i)
    if ((kind === 'list') !== (arg.kind === 'list')) {
      refuse(
        node,
        kind === 'list' ? 'needs a list of constants; for a collection use any()' : 'cannot take a list',
      )
    }
    if (type === 'unknown') continue
    if (kind === 'selector' && op !== 'first') kind = op === 'sum' || op === 'avg' ? 'number' : 'ordered'
    if (kind === 'rows' && type === 'row')
      refuse(node, 'needs a collection; of a to-one row, test the fields')
    if (op === 'length' && type === 'rows') refuse(node, 'needs text; for a collection use count()')
    if (!accepted[kind].includes(familyOf(type)))
      refuse(node, `needs ${accepted[kind].join(' or ')}, not ${type}`)
    if (kind === 'integer' && (type === 'float' || type === 'decimal'))
      refuse(node, 'needs an integer; use floor()')
    if (op === 'substring' && i && arg.kind === 'constant' && Number(arg.value) < 0)
      refuse(node, 'counts from 0')
  }
  const operand = args[1]
  if ((node.ignoreCase || op === 'like') && operand!.kind !== 'constant' && operand!.kind !== 'list') {
    refuse(node, node.ignoreCase ? 'needs a constant to ignore case' : 'needs a constant pattern')
  }
  if (op === 'like' && operand!.kind === 'constant') parseLike(String(operand!.value))
  const kind = signature.operands[op === 'when' ? 1 : 0]
  return kind === 'value' || kind === 'ordered' ? unify(node, signature) : node
}
