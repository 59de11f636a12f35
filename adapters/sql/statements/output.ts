// Selects values so that they read back alike through every driver.
import { familyOf, fieldOf, type Field, type Node, type Scalar, type TypeName } from 'predikit/kit'
import type { Context } from '../expressions/context.js'
import { sql, type Sql } from '../fragments/fragment.js'
import { asDouble } from '../expressions/numbers.js'
import { stored } from '../expressions/relations.js'
import { valueAs } from '../expressions/values.js'

/** A value to select, and how to give it one JavaScript type whatever the driver. */
export interface Output<V> {
  readonly select: Sql
  read(selected: unknown): V
}

const readers = {
  text: (selected: unknown): Scalar => selected as string,
  bigint: (selected: unknown): Scalar => BigInt(selected as string),
  number: (selected: unknown): Scalar => Number(selected) + 0,
  date: (selected: unknown): Scalar => new Date(Number(selected)),
  boolean: (selected: unknown): Scalar =>
    selected === 'true' || (selected !== 'false' && Number(selected) !== 0),
}

/** `asText` is for cells of JSON, where engines would round numbers. */
export function outputOf(context: Context, node: Node, type: TypeName, asText: boolean): Output<Scalar> {
  const { dialect } = context
  const family = familyOf(type)
  if (!(family in readers))
    return { select: context.value(node), read: selected => (selected ?? null) as Scalar }
  const plain =
    node.kind === 'field' &&
    node.typing.type === type &&
    (family === 'number' || (family === 'text' && !asText))
  const value = plain ? stored(context, node) : valueAs(context, node, type)
  const reader = readers[type === 'bigint' ? type : (family as keyof typeof readers)]
  return {
    select: family !== 'text' && (asText || type === 'bigint') ? dialect.numberAsText(value) : value,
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
  if (node.kind === 'field' && family !== 'row' && family !== 'rows') return stored(context, node)
  const value = valueAs(context, node, type)
  if (family !== 'date') return sql`(${value})`
  return context.dialect.fromMillis(value, {
    type: type as Field['type'],
    storage: sourceFieldOf(node)?.storage,
  })
}
