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

/**
 * The values of each field that was sent. Repeated keys, `key[]` and arrays all come out alike, cut off
 * after one more than `most`. Every other key goes to `onOther`.
 */
export function readParameters(
  input: unknown,
  fields: ReadonlyMap<string, unknown>,
  most: number,
  onOther: (key: string) => void,
): Map<string, unknown[]> {
  const parameters = new Map<string, unknown[]>()
  for (const [key, value] of entriesOf(input)) {
    const name = fields.has(key) ? key : key.replace(ITEM, '')
    if (!fields.has(name)) {
      onOther(key)
      continue
    }
    if (!parameters.has(name)) parameters.set(name, [])
    const values = parameters.get(name)!
    for (const item of Array.isArray(value) ? (value as unknown[]) : [value]) {
      if (values.length > most) break
      values.push(item)
    }
  }
  return parameters
}
