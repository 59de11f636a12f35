import { describe } from '../../errors/error.js'
import { reject, type Place } from '../resolve/issues.js'
import { checkLimit, type Limits } from '../resolve/limits.js'
import { isPlainObject } from '../resolve/plain-object.js'

/** A part of the filter object, with the way to it. */
export interface Sent {
  readonly value: unknown
  readonly place: Place & { readonly path: readonly (string | number)[] }
}

export function expected({ value, place }: Sent, what: string): never {
  reject(`This is ${describe(value)}. Give ${what}.`, place)
}

function part({ place }: Sent, step: string | number, value: unknown): Sent {
  const at = { path: [...place.path, step] }
  // Skipping it would turn { tenantId: undefined } into every tenant's rows.
  if (value === undefined) reject('This is undefined. Leave it out, or give null for a missing value.', at)
  return { value, place: at }
}

export function entriesOf(sent: Sent, limits: Limits): [key: string, part: Sent][] {
  const { value, place } = sent
  if (!isPlainObject(value)) expected(sent, 'a plain object')
  // Sequelize writes its operators as symbols, and Object.keys would drop their conditions.
  if (Object.getOwnPropertySymbols(value).some(key => Object.prototype.propertyIsEnumerable.call(value, key)))
    reject('This has a symbol as a key. Write operators as text, such as "$or".', place)
  const keys = Object.keys(value)
  checkLimit(limits, 'conditions', keys.length, place)
  return keys.map(key => [key, part(sent, key, value[key])])
}

export function itemsOf(sent: Sent, limits: Limits, limit: 'list' | 'conditions'): Sent[] {
  if (!Array.isArray(sent.value)) expected(sent, 'an array')
  checkLimit(limits, limit, sent.value.length, sent.place)
  // Array.from also visits the holes of a sparse array.
  return Array.from(sent.value as unknown[], (item, i) => part(sent, i, item))
}
