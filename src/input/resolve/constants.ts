import type { Entity } from '../../model/entity.js'
import { describe, fail } from '../../errors/error.js'
import { constant, list, type Node } from '../../tree/nodes.js'
import { signatureOf, type Operator } from '../../tree/operators.js'
import { familyOf, isSpelledType, typing as plain, type Scalar, type Typing } from '../../values/types.js'
import { lowerIfUuid } from '../../values/uuid.js'
import { membersOnPath, type Member } from './access.js'
import { convert, readLabel, readNumber } from './convert.js'
import { reject, type Place } from './issues.js'
import { isPlainObject } from './plain-object.js'
import type { Term } from './term.js'

// Fits a constant to the field that it is compared with, through the field's converter if it has one.

/**
 * Turns the text or number that a field is compared with into the field's value. To refuse it, throw an
 * error whose message suits the sender, or return `undefined`.
 *
 * @example
 * ```ts
 * const minutesToMillis: Converter = text => Number(text) * 60_000
 * parseFilter(model.track, 'milliseconds > 5', { allow: 'all', converters: { milliseconds: minutesToMillis } })
 * ```
 */
export type Converter = (text: string) => string | number | bigint | boolean | Date | null | undefined

export type Converters = Readonly<Record<string, Converter>>

/**
 * How a constant must match its enum's labels: `loose` in any letter case, `exact` exactly, `unchecked` not at all.
 * `unchecked` is for a printed or stored predicate, which must read back equal, so it keeps a UUID's case too.
 */
export type Spelling = 'loose' | 'exact' | 'unchecked'

const EQUALITIES: readonly Operator[] = ['eq', 'ne', 'in', 'notIn']

/** Gives constants the type of what they are compared with. */
export class ConstantReader {
  readonly #converters: (readonly [Member, Converter])[] = []
  readonly #spelling: Spelling

  constructor(entity: Entity, spelling: Spelling, converters: Converters = {}) {
    this.#spelling = spelling
    if (!isPlainObject(converters))
      fail('misuse', `converters is ${describe(converters)}. Give it { path: function }.`)
    for (const [path, converter] of Object.entries(converters)) {
      const member = membersOnPath(entity, path, 'converters').at(-1)!
      if (typeof converter !== 'function' || member.access)
        fail('misuse', `converters must give a function for a field, which "${path}" does not.`)
      this.#converters.push([member, converter])
    }
  }

  /** The node of `operand`, which meets `peer` in a call of `op`. */
  fit(operand: Term, peer: Term, op: Operator, ignoreCase: boolean): Node {
    const { member, node } = peer
    // A converter belongs to the field, whichever route leads to it.
    const converter = this.#converters.find(
      ([each]) => each.entity === member?.entity && each.name === member.name,
    )?.[1]
    const checksSpelling =
      this.#spelling !== 'unchecked' &&
      !ignoreCase &&
      (EQUALITIES.includes(op) || (node.typing.ordered && signatureOf(op).result === 'boolean'))
    const typing =
      checksSpelling || familyOf(node.typing.type) !== 'text' || isSpelledType(node.typing.type)
        ? node.typing
        : plain('text', true)
    const comparesUuid = node.typing.type === 'uuid' && signatureOf(op).result === 'boolean' && !ignoreCase
    const read = (term: Term): Scalar => {
      const value = this.#read(term, typing, converter)
      // The binder respells the UUIDs and times of a stored predicate, as it does those of a lambda.
      const isStored = this.#spelling === 'unchecked' && !term.literal!.typed
      if (isStored && typing.type === 'time') return term.literal!.value
      return comparesUuid && !isStored ? lowerIfUuid(value) : value
    }
    if (operand.items) return list(operand.items.map(read))
    return operand.literal ? constant(read(operand)) : operand.node
  }

  #read({ literal, place }: Term, typing: Typing, converter: Converter | undefined): Scalar {
    const { value, digits, typed } = literal!
    const text = digits ?? (typeof value === 'string' || typeof value === 'bigint' ? `${value}` : undefined)
    if (converter && !typed && text !== undefined)
      return convert(runConverter(converter, text, place), typing, place)
    if (digits !== undefined && familyOf(typing.type) === 'number')
      return readNumber(digits, typing.type, place)
    if (typeof value !== 'string') return convert(value, typing, place)
    if (typing.values) return readLabel(value, typing.values, this.#spelling === 'loose', place)
    return convert(value, typing, place)
  }
}

function runConverter(converter: Converter, text: string, place: Place): Scalar {
  let value: Scalar | undefined
  try {
    value = converter(text)
  } catch (error) {
    const cause = error instanceof Error ? error.message : describe(error)
    reject(`${describe(text)} is not a value of this field. ${cause}`, place)
  }
  if (value === undefined || ((typeof value === 'number' || value instanceof Date) && Number.isNaN(+value)))
    reject(`${describe(text)} is not a value of this field.`, place)
  return value
}
