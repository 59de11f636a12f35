import type { Call, Node, Source } from './syntax.js'
import type { Kind } from './vocabulary.js'

/** What is known of an expression that holds something of predikit's. */
export interface Value {
  readonly kind: Kind
  /**
   * `certain` is made in this file. `declared` should be there, but careful code may still check.
   * `optional` may be missing, so that a test of it is a test of presence.
   */
  readonly presence: 'certain' | 'declared' | 'optional'
}

/** What is known of one file. Each answer is `undefined` for what is not ours, or cannot be told. */
export interface Inference {
  readonly source: Source
  readonly valueOf: (node: Node) => Value | undefined
  readonly kindOf: (node: Node) => Kind | undefined
  /** The kind of what a method is called on. */
  readonly receiverOf: (call: Call) => Kind | undefined
}

export const certain = (kind: Kind | undefined): Value | undefined => kind && { kind, presence: 'certain' }
export const declared = (kind: Kind | undefined): Value | undefined => kind && { kind, presence: 'declared' }
export const optional = (kind: Kind | undefined): Value | undefined => kind && { kind, presence: 'optional' }

/** The value of something that is one of these. An unknown one may be missing. */
export function oneOf(values: readonly (Value | undefined)[]): Value | undefined {
  const kind = values.find(value => value)?.kind
  if (values.some(value => !value || value.kind !== kind || value.presence === 'optional'))
    return optional(kind)
  return values.every(value => value!.presence === 'certain') ? certain(kind) : declared(kind)
}
