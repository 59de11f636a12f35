import { describe, fail } from '../../errors/error.js'
import { familyOf, isWholeType } from '../../values/types.js'
import type { ValueOptions } from './values.js'

/** Whether a value of the field, as the form writes it, may hold the separator. Free text has no such promise. */
function splitsValues(separator: string, { typing, conventions }: ValueOptions): boolean {
  if (typing.values) return typing.values.some(label => label.includes(separator))
  if (typing.type === 'text') return false
  if (/[\p{L}\p{N}.:+-]/u.test(separator)) return true
  const family = familyOf(typing.type)
  if (family === 'date') return separator === ' '
  return family === 'number' && !isWholeType(typing.type) && separator === conventions.decimalMark
}

export function checkSeparator(
  separator: unknown,
  valueOptions: ValueOptions,
  owner: string,
): string | undefined {
  if (separator === undefined) return undefined
  if (typeof separator !== 'string' || !separator)
    fail('misuse', `${owner}: separator is ${describe(separator)}. Give it text, such as ','.`)
  if (!valueOptions.isList) fail('misuse', `${owner} takes one value, so it can have no separator.`)
  if (splitsValues(separator, valueOptions))
    fail('misuse', `${owner} has values with ${describe(separator)} in them. Choose another separator.`)
  return separator
}
