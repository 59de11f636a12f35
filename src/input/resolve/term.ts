import type { Node } from '../../tree/nodes.js'
import type { Scalar } from '../../values/types.js'
import type { Access, Member } from './access.js'
import type { Place } from './issues.js'

/** A constant as the input gave it. Its type is settled once it meets a field. */
export interface Literal {
  readonly value: Scalar
  /** A number as it was written, since a double may not hold every digit. */
  readonly digits?: string | undefined
  /** It has its type already, so no converter applies. */
  readonly typed?: boolean | undefined
}

/** A checked part of the input. Its node is typed, but a computed member in it is still a field. */
export interface Term {
  readonly node: Node
  readonly place: Place
  /** Levels of nesting. */
  readonly height: number
  /** Operators and members in it. */
  readonly steps: number
  /** Characters of the constants in it. */
  readonly weight: number
  /** An estimate of the longest text that it can give. */
  readonly reach: number
  /** Relations between the root and this row or collection. */
  readonly hops: number
  readonly access?: Access | undefined
  readonly member?: Member | undefined
  /** The row at which this path starts. */
  readonly origin?: Term | undefined
  readonly literal?: Literal | undefined
  readonly items?: readonly Term[] | undefined
  /** It stands in parentheses. */
  readonly grouped: boolean
}

/** Every term gets every member, in one order: JavaScript engines copy such objects many times faster. */
export function termOf(node: Node, place: Place, parts: Partial<Term>): Term {
  const {
    height = 0,
    steps = 0,
    weight = 0,
    reach = 0,
    hops = 0,
    access,
    member,
    origin,
    literal,
    items,
  } = parts
  return {
    node,
    place,
    height,
    steps,
    weight,
    reach,
    hops,
    access,
    member,
    origin,
    literal,
    items,
    grouped: false,
  }
}

export function total(terms: readonly Term[], measure: 'steps' | 'weight' | 'reach'): number {
  return terms.reduce((sum, term) => sum + term[measure], 0)
}
