// Checks a call's operands against the operator table, and reads constants in the type that they meet.
import { fail } from '../../errors/error.js'
import { customOperatorOf, nameOf, type CustomOperator } from '../../tree/custom.js'
import { call, constant, isMissing, list, type CallNode, type Node } from '../../tree/nodes.js'
import { operandKind, operators, type OperandKind, type Signature } from '../../tree/operators.js'
import { excerpt } from '../../tree/print.js'
import { parseLike } from '../../values/like.js'
import { spellings } from '../../values/spelled.js'
import { parseInstant } from '../../values/time.js'
import {
  familyOf,
  isSpelledType,
  isWholeType,
  typingOfValue,
  type Family,
  type Scalar,
  type TypeName,
} from '../../values/types.js'
import { lowerIfUuid } from '../../values/uuid.js'
import { fieldOf } from '../entity.js'

/** MariaDB reads no deeper. */
const MAX_KEYS = 31
/** SQL writes a path out several times. */
const MAX_KEY_LENGTH = 1000

const accepted: Record<OperandKind, readonly Family[]> = {
  condition: ['boolean'],
  test: ['boolean'],
  value: ['text', 'number', 'date', 'boolean'],
  selector: ['text', 'number', 'date', 'boolean'],
  valueOrRow: ['text', 'number', 'date', 'boolean', 'row', 'list', 'json', 'opaque'],
  ordered: ['text', 'number', 'date'],
  list: ['text'],
  text: ['text'],
  direction: ['text'],
  number: ['number'],
  integer: ['number'],
  date: ['date'],
  rows: ['rows', 'list'],
  json: ['json'],
  key: ['text', 'number'],
  declared: [],
}

function refuse(node: CallNode, problem: string): never {
  fail('misuse', `${nameOf(node)}() ${problem}, in ${excerpt(node)}`)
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

function spelled(node: CallNode, type: keyof typeof spellings, text: string): string {
  return spellings[type].parse(text) ?? refuse(node, `needs ${spellings[type].expected}`)
}

/** Bytes and times meet only their own type, and text constants that spell one. */
function checkSpelledTypes(node: CallNode, args: readonly Node[]): void {
  const types = args
    .filter(({ kind, typing }) => (kind !== 'constant' && kind !== 'list') || typing.type === 'bytes')
    .map(arg => arg.typing.type)
  const type = types.find(isSpelledType)
  const other = types.find(each => each !== type)
  if (type && other)
    refuse(node, other === 'unknown' ? `needs a model for ${type}` : `cannot match ${type} with ${other}`)
  if (type && node.ignoreCase) refuse(node, 'can ignore case only on text')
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
  // `0.1` then equals a stored 0.1, which a 4-byte float holds as 0.100000001….
  const isSingleTest = signature.result === 'boolean' && args.some(arg => fieldOf(arg)?.encoding === 'single')
  const respells = isUuidTest || isSingleTest || isSpelledType(type)
  if (args.some(arg => isSpelledType(arg.typing.type))) checkSpelledTypes(node, args.slice(first))
  const fit = (value: Scalar): Scalar => {
    if (value === null) return value
    if (isSpelledType(type) && typeof value === 'string') return spelled(node, type, value)
    if (isSingleTest && typeof value === 'number' && Number.isFinite(Math.fround(value)))
      return Math.fround(value) + 0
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
    } else if (respells && arg.kind === 'constant') (fitted ??= [...args])[i] = constant(fit(arg.value))
  }
  if (node.ignoreCase && type !== 'unknown' && familyOf(type) !== 'text')
    refuse(node, 'can ignore case only on text')
  return fitted ? call(node.op, fitted, node.ignoreCase, node.typing) : node
}

function checkDeclared(node: CallNode, { operands }: CustomOperator): CallNode {
  const args = node.args.map((arg, i) => {
    const [wanted, { type }] = [operands[i], arg.typing]
    if (arg.kind === 'list') refuse(node, 'cannot take a list')
    if (!wanted || isMissing(arg) || type === 'unknown' || type === wanted) return arg
    if (arg.kind === 'constant' && typeof arg.value === 'string' && type === 'text') {
      if (isSpelledType(wanted)) return constant(spelled(node, wanted, arg.value))
      if (wanted === 'opaque') return arg
    }
    const suits = isWholeType(wanted)
      ? type === 'integer' || type === 'number'
      : familyOf(type) === familyOf(wanted)
    return suits && !isSpelledType(type) && !isSpelledType(wanted)
      ? arg
      : refuse(node, `needs ${wanted}, not ${type}`)
  })
  return call(node.op, args)
}

function checkKeys(node: CallNode): void {
  const isKey = (key: Node): boolean =>
    key.kind === 'constant' &&
    (key.typing.type === 'text' ||
      (key.typing.type === 'integer' && Number(key.value) >= 0 && Number(key.value) < 2 ** 31))
  if (!node.args.slice(1).every(isKey)) refuse(node, 'needs constant keys: text, or whole numbers from 0')
  if (node.args.some(key => key.kind === 'constant' && String(key.value).length > MAX_KEY_LENGTH))
    refuse(node, `takes keys of at most ${MAX_KEY_LENGTH} characters`)
  if (node.args.length - 1 > MAX_KEYS) refuse(node, `takes at most ${MAX_KEYS} keys`)
}

/** Checks a call's bound operands against the operator table. */
export function checkOperands(node: CallNode): CallNode {
  const custom = customOperatorOf(node)
  if (custom) return checkDeclared(node, custom)
  if (node.op === 'at') checkKeys(node)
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
    if (op === 'where' && !i && type === 'row') continue
    if (
      isSpelledType(type) &&
      (kind === 'text' || (type === 'bytes' && (kind === 'ordered' || signature.result === 'common')))
    )
      refuse(node, `cannot take ${type}`)
    if (type === 'json' && !accepted[kind].includes(type))
      refuse(node, 'cannot take JSON whole; read it with asText(), asNumber(), asBoolean() or asList()')
    if (kind === 'rows' && type === 'row')
      refuse(node, 'needs a collection; of a to-one row, test the fields')
    if (op === 'length' && (type === 'rows' || type === 'list'))
      refuse(node, 'needs text; for a collection use count()')
    if (!accepted[kind].includes(familyOf(type)))
      refuse(node, `needs ${kind === 'rows' ? kind : accepted[kind].join(' or ')}, not ${type}`)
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
