import type { AnyOperator } from '../../builder/operator.js'
import type { Sort } from '../../builder/query.js'
import type { Predicate } from '../../builder/starter.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { describe, fail } from '../../errors/error.js'
import { checkOptionNames } from '../../errors/options.js'
import type { Allow } from '../resolve/access.js'
import type { Converter, Spelling } from '../resolve/constants.js'
import { resolverFor, withoutByteOrderMark } from '../resolve/encoding.js'
import { amending, reject } from '../resolve/issues.js'
import { checkLimit, type InputLimits } from '../resolve/limits.js'
import { readNow } from '../resolve/now.js'
import { ExpressionParser } from './expression.js'
import { LiteralParser } from './literal.js'
import { ODataParser } from '../odata/parser.js'
import type { Aliases, Parser } from './parser.js'
import { Scanner } from './scanner.js'
import { underline } from './underline.js'

/**
 * What `parseFilter` and `parseSort` take.
 *
 * @example
 * ```ts
 * const options: FilterOptions = { allow: ['name', 'unitPrice'], syntax: 'odata' }
 * query<Track>()
 *   .where(parseFilter(model.track, 'unitPrice gt 1', options))
 *   .orderBy(parseSort(model.track, 'name desc', options))
 * ```
 */
export interface FilterOptions {
  /** The paths that the text may use, or `'all'`. */
  readonly allow: Allow
  /** The default is `expression`, which is what `toString()` prints. */
  readonly syntax?: 'expression' | 'odata' | 'literal' | undefined
  /** What `@0`, `@1` … stand for in the `expression` syntax: constants, and lists of them. */
  readonly values?: readonly unknown[] | undefined
  /** By a field's path, what turns the text or number that it is compared with into its value. */
  readonly converters?: Readonly<Record<string, Converter>> | undefined
  /** The operators of your own that the `expression` syntax may call. */
  readonly operators?: readonly AnyOperator[] | undefined
  /** Limits in place of the defaults. */
  readonly limits?: InputLimits | undefined
  /** Refuses text with U+FFFD, which a wrong encoding leaves in place of a letter. The default is `false`. */
  readonly strictEncoding?: boolean | undefined
  /** What `now()` and `DateTime.UtcNow` stand for. The default is the time of the call. */
  readonly now?: Date | undefined
}

const parsers = { expression: ExpressionParser, odata: ODataParser, literal: LiteralParser }

/** What `toString()` printed must read back, also with a label that its enum does not have, or no longer has. */
function spellingOf(text: unknown): Spelling {
  return typeof text === 'string' && withoutByteOrderMark(text).startsWith('x => ') ? 'unchecked' : 'exact'
}

export function parseText<R>(
  entity: Entity,
  text: unknown,
  options: FilterOptions,
  owner: string,
  read: (parser: Parser) => R,
  aliases?: Aliases,
): R {
  checkOptionNames(
    options,
    ['allow', 'operators', 'syntax', 'values', 'converters', 'limits', 'strictEncoding', 'now'],
    owner,
  )
  const { syntax = 'expression', values = [] } = options
  if (!Object.hasOwn(parsers, syntax))
    fail('misuse', `${owner} got the syntax ${describe(syntax)}. Choose from expression, odata, literal.`)
  if (!Array.isArray(values)) fail('misuse', `${owner} needs an array as its values.`)
  const context = { values, aliases, now: readNow(options.now) }
  const resolver = resolverFor(entity, options, syntax === 'expression' ? spellingOf(text) : 'loose')
  // A repeated request parameter arrives as an array, whatever the types say.
  if (typeof text !== 'string') reject(`This is ${describe(text)}. Give text.`, { position: 0, length: 0 })
  return amending(
    () => {
      checkLimit(resolver.limits, 'text', text.length, { position: resolver.limits.text, length: 1 })
      return read(new parsers[syntax](new Scanner(text), resolver, context))
    },
    ({ message, position = 0, length = text.length }) => [
      { message, position, length: Math.min(length, text.length - position) },
      `${message} At position ${position}:\n${underline(text, position, length)}`,
    ],
  )
}

/**
 * Reads filter text into a predicate. Nothing in it is run as code. Blank text is an error.
 *
 * @example
 * ```ts
 * const filter = parseFilter(model.track, 'Milliseconds > 300000', { allow: ['milliseconds'] })
 * filter.equals(isLong) // => true
 * ```
 */
export function parseFilter<E extends Entity>(
  entity: E,
  text: string,
  options: FilterOptions,
): Predicate<Row<E>> {
  return parseText(entity, text, options, 'parseFilter()', parser =>
    parser.resolver.predicate(parser.filter()),
  )
}

/**
 * Reads sort keys with their directions, for `orderBy` and `thenBy`. Blank text gives no keys.
 *
 * @example
 * ```ts
 * const sort = parseSort(model.track, 'album.title desc, name', { allow: ['name', 'album.title'] })
 * query<Track>().orderBy(sort).take(20)
 * ```
 */
export function parseSort<E extends Entity>(entity: E, text: string, options: FilterOptions): Sort<Row<E>> {
  return parseText(entity, text, options, 'parseSort()', parser => Object.freeze(parser.sort()))
}
