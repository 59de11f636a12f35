import { describe } from '../../errors/error.js'
import { checkSize } from '../../errors/limits.js'
import { reject, type Place } from '../resolve/issues.js'
import { checkLimit, type Limits } from '../resolve/limits.js'
import { isPlainObject } from '../resolve/plain-object.js'
import { parametersOf } from '../resolve/query-string.js'

// Brings flat keys, and the objects that `qs` makes of them, into one form.

/** One value of a request. `names` holds the parts of its key that are still to be read. */
export interface Parameter {
  readonly key: string
  readonly names: readonly string[]
  readonly value: unknown
}

/** Parameters whose keys start alike. There is at least one. */
export type Group = readonly Parameter[]

/** Each level of a filter takes up to two names, as `[or][0]` does. */
const NAMES_PER_LEVEL = 2

export const placeOf = ([first]: Group): Place => ({ field: first!.key.slice(0, 200) })

export const isIndex = (name: string): boolean => /^\d*$/.test(name)

export const afterFirstName = (parameter: Parameter): Parameter => ({
  ...parameter,
  names: parameter.names.slice(1),
})

export function groupBy(
  parameters: Group,
  keyOf: (parameter: Parameter) => string,
): Map<string, Parameter[]> {
  const groups = new Map<string, Parameter[]>()
  for (const parameter of parameters) {
    const key = keyOf(parameter)
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key)!.push(parameter)
  }
  return groups
}

/** A key with stray brackets keeps them in its last name, which then is neither a field nor an operator. */
function namesOf(key: string): string[] {
  const open = key.indexOf('[')
  if (open < 0) return [key]
  const rest = key.endsWith(']') ? key.slice(open + 1, -1).split('][') : [key.slice(open)]
  return [key.slice(0, open), ...rest]
}

/** Every value with its whole key. An empty array counts as a value, since `in` of nothing matches no row. */
export function flatten(request: unknown, limits: Limits): Parameter[] {
  const parameters: Parameter[] = []
  let characters = 0
  const visit = (key: string, value: unknown, level: number): void => {
    const place = { field: key.slice(0, 200) }
    checkLimit(limits, 'text', characters + key.length, place)
    const names = namesOf(key)
    checkLimit(limits, 'depth', Math.floor(Math.max(names.length, level) / NAMES_PER_LEVEL) - 1, place)
    checkSize(0, level / NAMES_PER_LEVEL)
    if (Array.isArray(value)) checkLimit(limits, 'list', value.length, place)
    const parts = Array.isArray(value) ? value.keys() : isPlainObject(value) ? Object.keys(value) : []
    let isLeaf = true
    for (const part of parts) {
      isLeaf = false
      // Past its depth limit, qs leaves the rest of a key as one name, with its brackets.
      const name = `${part}`.startsWith('[') ? part : `[${part}]`
      visit(key + name, (value as Record<string, unknown>)[part], level + 1)
    }
    if (!isLeaf) return
    characters += key.length + 1 + (typeof value === 'string' ? value.length : 0)
    checkLimit(limits, 'text', characters, place)
    parameters.push({ key, names, value })
  }
  for (const [key, value] of parametersOf(request)) visit(key, value, 1)
  return parameters
}

/** The values of a group that has nothing but list indexes left in its keys, in the order of those. */
export function valuesOf(group: Group): Parameter[] {
  const nested = group.find(({ names }) => !names.every(isIndex))
  if (nested) reject(`A value was expected here, and not ${describe(nested.names[0])}.`, placeOf([nested]))
  return group
    .filter(({ value }) => !Array.isArray(value))
    .sort((a, b) => Number(a.names[0] ?? 0) - Number(b.names[0] ?? 0))
}

/** The value of a group that takes only one. The same value may come twice. */
export function onlyValue(group: Group): Parameter {
  const [first, ...others] = valuesOf(group)
  if (!first) reject('This is an empty list. Give one value.', placeOf(group))
  const other = others.find(({ value }) => value !== first.value)
  if (other)
    reject(
      `This takes one value, but got ${describe(first.value)} and ${describe(other.value)}.`,
      placeOf(group),
    )
  return first
}
