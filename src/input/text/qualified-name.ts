import { familyOf } from '../../values/types.js'
import { findMember } from '../resolve/access.js'
import type { Place } from '../resolve/issues.js'
import { isValueWord } from './members.js'
import type { Parser } from './parser.js'
import { NAME } from './scanner.js'

/** A name of .NET with its type or namespace, such as `DateTime.UtcNow` or `Shop.Level.High`. */
export interface QualifiedName {
  readonly names: readonly string[]
  readonly place: Place
}

/**
 * Takes up to `most` names with dots between them, unless they are a path. A member wins over a type of its name,
 * but `Level.High` is no path even if there is a field `level`. Call it inside `scanner.attempt`.
 */
export function takeQualified(parser: Parser, most: number): QualifiedName | undefined {
  const { scanner } = parser
  const first = scanner.take(NAME)
  if (!first || !scanner.peek('.') || parser.variable(first) || /^(?:it|root|parent)$/i.test(first.text))
    return undefined
  const names = [first.text]
  while (names.length < most && scanner.take('.')) {
    const name = scanner.take(NAME)
    if (!name) return undefined
    names.push(name.text)
  }
  const isPath = parser.rowsWith(first).some(({ access }) => {
    const family = familyOf(findMember(access!, first.text)!.typing.type)
    return !['text', 'number', 'boolean', 'date'].includes(family) || isValueWord(names[1]!)
  })
  return isPath ? undefined : { names, place: scanner.since(first.place) }
}
