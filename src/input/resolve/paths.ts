import { elementOf } from '../../model/entity.js'
import { findMember } from './access.js'
import type { Place } from './issues.js'
import type { Resolver } from './resolver.js'
import type { Term } from './term.js'

// What the readers of objects and of request parameters share.

/** A list of values, such as an array column. */
export const isList = ({ node }: Term): boolean => !!elementOf(node.typing)

export const isCollection = (term: Term): boolean => term.node.typing.type === 'rows' || isList(term)

export const isRow = ({ node }: Term): boolean => node.typing.type === 'row'

/** The first name of a dotted path, and the rest of it. A member's own name may hold a dot. */
export function splitPath({ access }: Term, path: string, place: Place): [name: string, rest?: string] {
  const dot = path.indexOf('.')
  if (dot < 0 || (access && findMember(access, path, place))) return [path]
  return [path.slice(0, dot), path.slice(dot + 1)]
}

/** Joins any number of conditions. Of none, `and` is true and `or` is false. */
export function join(resolver: Resolver, op: 'and' | 'or', terms: readonly Term[], place: Place): Term {
  return terms.length > 1
    ? resolver.call(op, terms, place)
    : (terms[0] ?? resolver.value(op === 'and', place))
}

export function someElement(
  resolver: Resolver,
  collection: Term,
  test: (element: Term) => Term,
  place: Place,
): Term {
  return resolver.call('any', [collection, resolver.lambda(collection, test)], place)
}
