// Lowers the ways into JSON and into lists.
import {
  excerpt,
  fieldOf,
  isCall,
  type CallNode,
  type ConstantNode,
  type Field,
  type Node,
} from 'predikit/kit'
import { elementOf, readerOfType, type JsonKey, type JsonReader } from '../../../src/internal.js'
import type { JsonType } from '../dialects/json.js'
import { column, type Sql, type TableName } from '../fragments/fragment.js'
import { unsupported, type Context } from './context.js'

const typeOfReader: Record<JsonReader, JsonType> = {
  asText: 'text',
  asNumber: 'number',
  asBoolean: 'boolean',
  asList: 'list',
}

/** No engine finds a key with a NUL, so a place that no array has stands for it. */
function keyOf(node: Node): JsonKey {
  const key = (node as ConstantNode).value as JsonKey
  return `${key}`.includes('\0') ? 2 ** 31 - 1 : key
}

/** The stored value in which a JSON node lies, and the keys that lead to it. */
export function pathOf(node: Node): { readonly root: Node; readonly keys: JsonKey[] } {
  if (!isCall(node, 'at')) return { root: node, keys: [] }
  return { root: node.args[0]!, keys: node.args.slice(1).map(keyOf) }
}

export function readJson(context: Context, type: JsonType, node: Node): Sql {
  const { root, keys } = pathOf(node)
  if (root.kind !== 'field') unsupported(context, `${excerpt(root)} as JSON`, 'Start from a field.')
  // The reading names the value several times, so it stands inside the subquery that fetches it.
  return context.atRow(root.of, () => context.dialect.json.read(type, context.stored(root), keys))
}

export const lowerReader = (context: Context, { op, args }: CallNode): Sql =>
  readJson(context, typeOfReader[op as JsonReader], args[0]!)

/** Whether a list is an array of the engine's own, and not JSON. */
export function isNativeArray({ dialect }: Context, list: Node): boolean {
  return !!dialect.arrays && list.kind === 'field' && fieldOf(list)!.encoding !== 'json'
}

/** The type as which JSON holds the elements of a list. */
function elementType(context: Context, { type, entity }: Field): JsonType {
  if (type === 'json' || type === 'integer') return type
  const reader =
    readerOfType[type] ??
    unsupported(
      context,
      `${entity.name}, a JSON array of ${type},`,
      "Declare its elements as 'text' or 'float'.",
    )
  return typeOfReader[reader]
}

/** A list as an array, or as JSON that is null unless it is an array. */
export function lowerList(context: Context, list: Node): Sql {
  if (list.kind === 'field' && isNativeArray(context, list)) return context.stored(list)
  elementType(context, elementOf(list.typing)!)
  return readJson(context, 'list', isCall(list, 'asList') ? list.args[0]! : list)
}

/** For the elements of a list, or for some or the first of them, the row in one of whose fields that list lies. */
export function rowHolding(elements: Node): Node | undefined {
  if (isCall(elements, 'first') || isCall(elements, 'where')) return rowHolding(elements.args[0]!)
  if (!isCall(elements, 'elements')) return undefined
  const list = elements.args[0]!
  const { root } = pathOf(isCall(list, 'asList') ? list.args[0]! : list)
  return root.kind === 'field' ? root.of : undefined
}

/** A source with a row for each element of a list, whose alias is `table`. */
export function openElements(context: Context, list: Node, table: TableName): Sql {
  const { arrays, json } = context.dialect
  if (isNativeArray(context, list)) return arrays!.elements(lowerList(context, list))
  context.jsonTables.add(table)
  return json.elements(lowerList(context, list))
}

/** The `value` or the `place` in a row of such a source. */
export function elementColumn(context: Context, table: TableName, field: Field): Sql {
  const { json } = context.dialect
  if (!context.jsonTables.has(table)) return column(table, field.column)
  return field.name === 'place' ? column(table, json.place) : json.element(elementType(context, field), table)
}
