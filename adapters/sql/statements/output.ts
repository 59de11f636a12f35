// Selects values so that they read back alike through every driver.
import { familyOf, fieldOf, type Field, type Node, type Scalar, type TypeName } from 'predikit/kit'
import { elementOf, fromHex } from '../../../src/internal.js'
import { toProgram } from '../../common/driver-values.js'
import { unsupported, type Context } from '../expressions/context.js'
import { sql, type Sql } from '../fragments/fragment.js'
import { isNativeArray, lowerList, readJson } from '../expressions/json.js'
import { asDouble } from '../expressions/numbers.js'
import { stored } from '../expressions/relations.js'
import { valueAs } from '../expressions/values.js'

/** A value to select, and how to give it one JavaScript type whatever the driver. */
export interface Output<V> {
  readonly select: Sql
  read(selected: unknown): V
}

function isStoredPlainly(node: Node): boolean {
  const { type, encoding, stored: labels } = fieldOf(node) ?? {}
  return type !== 'bytes' && type !== 'time' && !encoding && !labels
}

const readers = {
  text: (selected: unknown): Scalar => selected as string,
  bytes: (selected: unknown): Uint8Array => fromHex(selected as string),
  bigint: (selected: unknown): Scalar => BigInt(selected as string),
  number: (selected: unknown): Scalar => Number(selected) + 0,
  date: (selected: unknown): Scalar => new Date(Number(selected)),
  boolean: (selected: unknown): Scalar =>
    selected === 'true' || (selected !== 'false' && Number(selected) !== 0),
}

/** A list or JSON as JSON. */
function jsonOf(context: Context, node: Node): Sql {
  if (node.typing.type === 'json') return readJson(context, 'json', node)
  const list = lowerList(context, node)
  return isNativeArray(context, node)
    ? context.dialect.arrays!.toJson(list, elementOf(node.typing)!.type === 'bigint')
    : list
}

function jsonOutput(context: Context, node: Node): Output<unknown> {
  const { dialect } = context
  const element = elementOf(node.typing)
  const isBinary = element?.type === 'bytes' || element?.encoding === 'binary'
  // PostgreSQL writes bytes in JSON as `\x` and their digits.
  const revive = (_key: string, value: unknown): unknown =>
    isBinary && typeof value === 'string' ? fromHex(value.slice(2)) : value
  return {
    // After a space, neither an engine nor a host's plugin takes the text for JSON of its own.
    select: dialect.concat([sql`' '`, dialect.exactText(jsonOf(context, node))]),
    read: selected =>
      toProgram(
        typeof selected === 'string' ? JSON.parse(selected, revive) : (selected ?? null),
        node.typing.type,
        element,
      ),
  }
}

/** `asText` is for cells of JSON, where engines would round numbers. */
export function outputOf(context: Context, node: Node, type: TypeName, asText: boolean): Output<unknown> {
  const { dialect } = context
  const family = familyOf(type)
  if (family === 'json' || family === 'list') return jsonOutput(context, node)
  if (!(family in readers)) return { select: context.value(node), read: selected => selected ?? null }
  const plain =
    node.kind === 'field' &&
    isStoredPlainly(node) &&
    familyOf(node.typing.type) === family &&
    (family === 'text' || node.typing.type === type) &&
    (family === 'number' || (family === 'text' && !asText))
  const value = plain ? stored(context, node) : valueAs(context, node, type)
  const reader = readers[type === 'bigint' || type === 'bytes' ? type : (family as keyof typeof readers)]
  const staysDouble = dialect.collectsDoubles && family === 'number' && (!plain || type === 'float')
  const needsText = type === 'bigint' || (family !== 'text' && asText && !staysDouble)
  return {
    select: needsText ? dialect.numberAsText(value) : value,
    read: selected => (selected === null || selected === undefined ? null : reader(selected)),
  }
}

/** The first field that a computed date comes from. The host may write the date back to it. */
function sourceFieldOf(node: Node): Field | undefined {
  if (node.kind === 'lambda') return sourceFieldOf(node.body)
  if (node.kind !== 'call') return fieldOf(node)
  const dates = node.args.filter(arg => familyOf(arg.typing.type) === 'date')
  return dates.map(sourceFieldOf).find(field => field !== undefined)
}

/** A value for the host's own query, in the engine's natural type. Numbers reach the driver as numbers. */
export function hostValue(context: Context, node: Node, type: TypeName): Sql {
  const family = familyOf(type)
  if (family === 'number' && type !== 'bigint')
    return fieldOf(node)?.type === 'integer' ? context.value(node) : asDouble(context, node)
  const isAsStored = isStoredPlainly(node) || family !== 'text' || type === 'bytes'
  if (node.kind === 'field' && family !== 'row' && family !== 'rows' && isAsStored)
    return stored(context, node)
  if (family === 'json' || family === 'list') return jsonOf(context, node)
  if (type === 'bytes') unsupported(context, 'Computing bytes', 'Name the field itself.')
  const value = valueAs(context, node, type)
  if (family !== 'date') return sql`(${value})`
  return context.dialect.fromMillis(value, {
    type: type as Field['type'],
    storage: sourceFieldOf(node)?.storage,
  })
}
