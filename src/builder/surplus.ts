import { fail } from '../errors/error.js'
import type { SortKey } from '../tree/query.js'
import { kindOf } from './brand.js'
import { isReference } from './recorder.js'
import type { Missing } from './refs.js'

// Refuses extra arguments: `where(a, b)` would otherwise drop `b` and give too many rows.

export const JOIN_THEM = 'Join the tests: allOf([a, b]) or anyOf([a, b]).'
export const CALL_WHERE = 'A test goes in where(), and a key in orderBy().'

/** Whether a value is a lambda, a reference, a predicate, an expression, a query or a key of a parsed sort. */
function isQueryPart(value: unknown): boolean {
  if (typeof value === 'function' || kindOf(value)) return true
  return (value as Partial<SortKey> | Missing)?.key?.kind === 'lambda'
}

/** The tests of a list, or the conditions of an object of scopes. */
function membersOf(value: unknown): unknown[] {
  if (Array.isArray(value) || value instanceof Set) return [...(value as Iterable<unknown>)]
  return value && Object.getPrototypeOf(value) === Object.prototype ? Object.values(value) : []
}

/**
 * Refuses a condition or a key after the `count` arguments that `op` reads, as it would be dropped. Other
 * values pass, since a callback is given more than it asks for.
 */
export function checkSurplus(
  args: ArrayLike<unknown>,
  count: number,
  op: string,
  advice = 'Leave it out.',
): void {
  for (let i = count; i < args.length; i++) {
    const value: unknown = args[i]
    // `list.map(predicate)` passes an index and the list, and `where(matchAll)` passes the row.
    if ((i === 2 && typeof args[1] === 'number' && Array.isArray(value)) || (!count && isReference(value)))
      continue
    if (isQueryPart(value) || membersOf(value).some(isQueryPart))
      fail('misuse', `${op}() would drop its argument ${i + 1}. ${advice}`)
  }
}
