import type { Entity } from '../../model/entity.js'
import { describe, fail } from '../../errors/error.js'
import type { Spelling } from './constants.js'
import { reject, type Place } from './issues.js'
import { Resolver } from './resolver.js'
import type { Term } from './term.js'

type Options = ConstructorParameters<typeof Resolver>[1] & { readonly strictEncoding?: boolean | undefined }

/** Some editors start a file with a byte-order mark, and Node keeps it when it reads the file as text. */
export function withoutByteOrderMark(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text
}

/** Refuses U+FFFD, which a decoder leaves in place of bytes that are not UTF-8. */
export function checkEncoding(value: unknown, what: string, place?: Place): void {
  if (typeof value === 'string' && value.includes('\ufffd'))
    reject(`${describe(value)} has a character that was lost on the way. Send ${what} as UTF-8.`, place)
}

/** It checks constants and not the source, so it also sees escapes, placeholders and parsed JSON. */
class StrictEncodingResolver extends Resolver {
  override value(given: unknown, place: Place, typed?: boolean): Term {
    checkEncoding(given, 'the text', place)
    return super.value(given, place, typed)
  }
}

/** A resolver that follows the option `strictEncoding`. */
export function resolverFor(entity: Entity, options: Options, spelling: Spelling): Resolver {
  const { strictEncoding = false } = options
  if (typeof strictEncoding !== 'boolean')
    fail('misuse', `strictEncoding is ${describe(strictEncoding)}. Give it true or false.`)
  return new (strictEncoding ? StrictEncodingResolver : Resolver)(entity, options, spelling)
}
