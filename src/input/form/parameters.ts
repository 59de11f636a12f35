import { describe } from '../../errors/error.js'
import { reject } from '../resolve/issues.js'
import { isPlainObject } from '../resolve/plain-object.js'

// Gathers a request's values by field, from URLSearchParams, FormData or a plain object.

/** A list's item, as PHP, Rails and `qs` name it. */
const ITEM = /\[\d*\]$/

/** A comparison at the end of a name, as in `price.gte`, `price__gte` and `price:gte`. */
const COMPARISON_SUFFIX = /(?<=[._:])(?:eq|neq?|[gl]te?|[gl]e|n?in)$/i

/** What the names of conditions on one subject share: `price` of `price[gte]`, and `price.` of `price.gte`. */
export function stemOf(key: string): string {
  return key.split('[', 1)[0]!.replace(COMPARISON_SUFFIX, '')
}

function entriesOf(input: unknown): Iterable<readonly [string, unknown]> {
  if (isPlainObject(input)) return Object.entries(input)
  // By shape, as frameworks bring their own classes.
  const { getAll, entries } = Object(input) as Partial<FormData>
  if (typeof getAll === 'function' && typeof entries === 'function') return (input as FormData).entries()
  const given =
    typeof input === 'object' && input && !Array.isArray(input) ? 'an instance of a class' : describe(input)
  reject(`A form cannot read ${given}. Give it URLSearchParams, FormData or a plain object.`)
}

/** `qs` gives a list of over 20 values as an object with the indexes as its keys. */
function asList(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value as unknown[]
  const keys = isPlainObject(value) ? Object.keys(value) : []
  return keys.length && keys.every(key => /^\d+$/.test(key)) ? Object.values(value as object) : undefined
}

/**
 * The values of each field that was sent. Repeated keys, `key[]`, arrays and the objects that `qs` nests all come
 * out alike, cut off after one more than `most`. Every other key goes to `onOther`.
 */
export function readParameters(
  input: unknown,
  fields: ReadonlyMap<string, unknown>,
  most: number,
  onOther: (key: string) => void,
): Map<string, unknown[]> {
  const parameters = new Map<string, unknown[]>()
  const bracketed = [...fields.keys()].filter(name => name.includes('['))
  /** Only an object on the way to a field is opened, so the names of the fields bound the recursion. */
  const leadsToField = (key: string): boolean => bracketed.some(name => name.startsWith(`${key}[`))

  const visitMembers = (key: string, object: object): void => {
    // Past its depth limit, qs leaves the rest of a key as one name, with its brackets.
    for (const [name, value] of Object.entries(object))
      visit(key + (name[0] === '[' ? name : `[${name}]`), value)
  }
  const visit = (key: string, value: unknown): void => {
    const list = asList(value)
    const name = [key, list && `${key}[]`, key.replace(ITEM, '')].find(
      each => each !== undefined && fields.has(each),
    )
    const isNested = (item: unknown): item is object => isPlainObject(item) && leadsToField(key)
    if (name === undefined) {
      if ((list ?? isPlainObject(value)) && leadsToField(key)) visitMembers(key, value as object)
      else onOther(key)
      return
    }
    if (!parameters.has(name)) parameters.set(name, [])
    const values = parameters.get(name)!
    for (const item of list ?? [value]) {
      if (values.length > most) break
      // Of `price=5&price[gte]=1`, qs makes ['5', { gte: '1' }].
      if (isNested(item)) visitMembers(key, item)
      else values.push(item)
    }
  }
  for (const [key, value] of entriesOf(input)) visit(key, value)
  return parameters
}
