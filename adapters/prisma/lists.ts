// Tests the elements of a list with Prisma's list filters, which can only look for constants.
import {
  fieldOf,
  isCall,
  type CallNode,
  type Field,
  type LambdaNode,
  type Node,
  type Scalar,
} from 'predikit/kit'
import { elementOf, fromHex, INT64, isCanonicalUuid, readerOfType } from '../../src/internal.js'
import type { Filter } from './filter.js'
import { isNativeList, jsonPlaceOf, JsonTests } from './json.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { qualifiedName } from './values.js'

/** The constants that an element must equal one of. Nothing for any other test. */
function soughtBy(element: Node, body: Node): Scalar[] | undefined {
  if (body.kind === 'constant') return body.value ? undefined : []
  if (isCall(body, 'or')) {
    const parts = body.args.map(term => soughtBy(element, term))
    return parts.includes(undefined) ? undefined : (parts.flat() as Scalar[])
  }
  if (!(isCall(body, 'eq') || isCall(body, 'in')) || body.ignoreCase) return undefined
  const [subject, operand] = body.args as [Node, Node]
  const isRead = isCall(subject, 'asText') || isCall(subject, 'asNumber') || isCall(subject, 'asBoolean')
  const value = isRead ? subject.args[0]! : subject
  if (value.kind !== 'field' || value.of !== element || value.name !== 'value') return undefined
  return operand.kind === 'list'
    ? [...operand.values]
    : operand.kind === 'constant'
      ? [operand.value]
      : undefined
}

/** The values that the array's type can hold, as Prisma takes them. PostgreSQL refuses any other. */
function arrayValues(settings: Settings, test: CallNode, list: Field, values: readonly Scalar[]): unknown[] {
  const { type, collation, encoding } = elementOf(list)!
  const below = (limit: number | bigint): Scalar[] =>
    (values as number[]).filter(value => value >= -limit && value < limit)
  if (type === 'text' && !collation)
    unsupported(
      settings,
      test,
      `If ${qualifiedName(list)} has the database's usual collation, declare collation: 'default' in the model.`,
    )
  switch (encoding ?? type) {
    case 'text':
      return (values as string[]).filter(value => !value.includes('\0'))
    case 'uuid':
      return (values as string[]).filter(value => isCanonicalUuid(value))
    case 'bytes':
      return (values as string[]).map(value => fromHex(value))
    case 'integer':
      return below(list.encoding === 'smallint' ? 2 ** 15 : 2 ** 31).map(Number)
    case 'bigint':
      return below(INT64).map(value => BigInt(value as number))
    case 'enum':
    case 'boolean':
      return [...values]
    default:
      unsupported(settings, test, `It cannot look for a ${type} in a list exactly. ${USE_SQL}`)
  }
}

/** For `any` over the elements of a list: the column, and the test of it. */
export function someElement(settings: Settings, test: CallNode): [column: Node, (field: Field) => Filter] {
  const [rows, passes] = test.args as [CallNode, LambdaNode?]
  const list = rows.args[0]!
  const refuse = (): never => unsupported(settings, test, `In a list it only looks for constants. ${USE_SQL}`)
  const values = passes && (soughtBy(passes.parameters[0]!, passes.body) ?? refuse())
  if (isNativeList(settings, fieldOf(list))) {
    const held = values && arrayValues(settings, test, fieldOf(list)!, values)
    return [list, field => held?.length !== 0 && { kind: 'list', field, values: held }]
  }
  const place = jsonPlaceOf(settings, list) ?? refuse()
  const { type, stored, encoding } = elementOf(list.typing)!
  if (!values || stored || encoding || (type !== 'json' && !readerOfType[type]))
    unsupported(settings, test, `In a JSON array it only looks for text, numbers and booleans. ${USE_SQL}`)
  return [place.column, field => new JsonTests(settings, test, field, place).holdsAny(values)]
}
