import type { Place } from '../resolve/issues.js'
import { isCollection, isList, join, someElement, splitPath } from '../resolve/paths.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Term } from '../resolve/term.js'

/** A test of the member at the end of a path. `owner` holds that member. */
export type MemberTest = (member: Term, owner: Term) => Term

/** A dotted path from a row. Each operator follows it anew, so two operators may be met by two elements. */
export class Path {
  readonly resolver: Resolver
  readonly #row: Term
  /** Nothing for an element of a list, which is tested itself. */
  readonly #text: string | undefined
  readonly #place: Place

  constructor(resolver: Resolver, row: Term, text: string | undefined, place: Place) {
    this.resolver = resolver
    this.#row = row
    this.#text = text
    this.#place = place
  }

  /**
   * Whether some member that the path leads to passes the test. To MongoDB, a path through the collection of a
   * missing row leads to a missing value, which passes if `takesMissing`.
   */
  some(test: MemberTest, takesMissing = false, owner = this.#row, text = this.#text): Term {
    const { resolver } = this
    const place = this.#place
    if (text === undefined) return test(owner, owner)
    const [name, rest] = splitPath(owner, text, place)
    const member = resolver.member({ ...owner, place }, name, place)
    if (rest === undefined) return test(member, owner)
    if (!isCollection(member)) return this.some(test, takesMissing, member, rest)
    const inside = someElement(resolver, member, each => this.some(test, takesMissing, each, rest), place)
    if (!takesMissing || !owner.member) return inside
    return join(resolver, 'or', [resolver.call('isNull', [owner], place), inside], place)
  }

  /** Like `some`, but a list at the end of the path passes if one of its values does. */
  someValue(test: MemberTest, takesMissing = false): Term {
    const { resolver } = this
    const place = this.#place
    return this.some((member, owner) => {
      if (!isList(member)) return test(member, owner)
      const inside = someElement(resolver, member, value => test(value, owner), place)
      if (!takesMissing) return inside
      return join(resolver, 'or', [resolver.call('not', [this.holds(owner, member)], place), inside], place)
    }, takesMissing)
  }

  /** Whether a collection is there. A list column can be null, and a relation is there wherever its owner is. */
  holds(owner: Term, collection: Term): Term {
    const isColumn = collection.node.typing.type === 'list'
    return isColumn ? this.resolver.call('isNotNull', [collection], this.#place) : this.exists(owner)
  }

  /** Whether the owner of a member is there. The root and the elements of a collection always are. */
  exists(owner: Term): Term {
    const { resolver } = this
    return owner.member ? resolver.call('isNotNull', [owner], this.#place) : resolver.value(true, this.#place)
  }
}
