// Binds what lies inside lists and JSON.
import { fail } from '../../errors/error.js'
import { suggestion } from '../../errors/suggestion.js'
import { call, constant, field, isCall, type Node } from '../../tree/nodes.js'
import { excerpt } from '../../tree/print.js'
import { readerOfType } from '../../values/json.js'
import { typing } from '../../values/types.js'
import { elementOf, type NestedTyping, type RowTyping } from '../entity.js'
import { listEntity } from '../fields.js'

let anyList: NestedTyping | undefined

/** The typing of `asList()`, whose elements are JSON. */
export function jsonListTyping(): NestedTyping {
  return (anyList ??= { type: 'list', nullable: true, elements: listEntity('a list', {}, { type: 'json' }) })
}

/** A list as the collection of its elements. Anything else stays as it is. */
export function asCollection(node: Node): Node {
  const target = (node.typing as NestedTyping).elements
  return target
    ? call('elements', [node], false, { type: 'rows', nullable: false, target } as RowTyping)
    : node
}

/** What a row stands for in a lambda: itself, or the value of an element of a list. */
export function valueOfRow(row: Node): Node {
  const element = elementOf(row.typing)
  return element ? field(row, element.name, element) : row
}

/** `at`, with the keys of an `at` beneath it, so that every path starts at a stored value. */
export function atKeys([json, ...keys]: readonly Node[], result: NestedTyping = typing('json', true)): Node {
  return call('at', [...(isCall(json!, 'at') ? json.args : [json!]), ...keys], false, result)
}

/** `spec.watts` becomes `spec.at('watts').asNumber()`. */
export function declaredMember(json: Node, name: string): Node {
  const declared = (json.typing as NestedTyping).members?.fields
  const member = declared?.get(name)
  if (!member) {
    const hint = suggestion(name, declared?.keys() ?? []) || ` Write at(${JSON.stringify(name)}).`
    fail('model', `${excerpt(json)} is JSON, and has no declared member "${name}".${hint}`)
  }
  const { type, members, elements } = member
  const value = atKeys([json, constant(name)], members && { type, nullable: true, members })
  const reader = readerOfType[type]
  if (!reader) return value
  // No engine holds JSON to its declared labels, or to whole numbers.
  const read = reader === 'asText' ? 'text' : reader === 'asNumber' ? 'float' : type
  return call(
    reader,
    [value],
    false,
    elements ? ({ type, nullable: true, elements } as NestedTyping) : typing(read, true),
  )
}
