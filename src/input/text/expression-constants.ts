import { describe } from '../../errors/error.js'
import { typing } from '../../values/types.js'
import { convert, readBigint, readDate } from '../resolve/convert.js'
import { reject } from '../resolve/issues.js'
import { checkLimit } from '../resolve/limits.js'
import type { Term } from '../resolve/term.js'
import { dateOf } from './date-format.js'
import type { Parser } from './parser.js'
import { jsonEscapes, NAME, type Token } from './scanner.js'

// Reads the constants of the `expression` syntax: text, numbers, dates, UUIDs and placeholders.

/** What `@0`, `@1` … stand for: constants, and lists of them. */
type PlaceholderValues = readonly unknown[]

/** A suffix is `n` for a bigint, or one of C#'s, which say nothing that the field's type does not. */
const NUMBER =
  /-?(?:Infinity\b|(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?(?:(?:[uU][lL]?|[lL][uU]|[nmMdDfFlL])\b)?)/y

const words = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
])

/** Reads `true`, `false` or `null`, in any letter case. */
export function readWord({ scanner, resolver }: Parser): Term | undefined {
  const value = words.get(scanner.peek(NAME)?.toLowerCase() ?? '')
  return value === undefined ? undefined : resolver.value(value, scanner.take(NAME)!.place)
}

function readDigits({ scanner, resolver }: Parser): Term | undefined {
  // `-5.abs()` means `-(5.abs())`, so there the minus is no part of the number.
  const token = scanner.attempt(() => {
    const number = scanner.take(NUMBER)
    return number?.text[0] === '-' && scanner.peek('.') ? undefined : number
  })
  if (!token) return undefined
  const { text, place } = token
  if (text.endsWith('y')) return resolver.value(Number(text), place)
  if (text.endsWith('n')) return resolver.value(readBigint(text.slice(0, -1), place), place)
  return resolver.number(text.replace(/\D+$/, '').replace(/^-?(?=\.)/, '$&0'), place)
}

function readPlaceholder({ resolver }: Parser, { text, place }: Token, values: PlaceholderValues): Term {
  const given = values[Number(text.slice(1))]
  if (given === undefined) reject(`${describe(text)} has no value. Give it one in the option values.`, place)
  if (!Array.isArray(given) && !(given instanceof Set)) return resolver.value(given, place, true)
  checkLimit(resolver.limits, 'list', Array.isArray(given) ? given.length : given.size, place)
  const items = Array.from(given as Iterable<unknown>, item => resolver.value(item, place, true))
  return resolver.list(items, place)
}

export function readConstant(parser: Parser): Term | undefined {
  const { scanner, resolver } = parser
  const quoted = scanner.takeQuoted('"', jsonEscapes) ?? scanner.takeQuoted("'", jsonEscapes)
  if (quoted) return resolver.value(quoted.text, quoted.place)
  const placeholder = scanner.take(/@\d+/y)
  return placeholder
    ? readPlaceholder(parser, placeholder, parser.context.values)
    : (readDigits(parser) ?? readWord(parser))
}

/** Reads `date("…")`, `DateTime(2024, 3, 10)` or `Guid("…")`, from after its opening parenthesis. */
export function readConstructor(parser: Parser, name: Token): Term | undefined {
  const isUuid = /^[ug]uid$/i.test(name.text)
  if (!isUuid && !/^date(?:time)?$/i.test(name.text)) return undefined
  const parts = parser.sequence(')', () => parser.expression().literal?.value)
  const place = parser.scanner.since(name.place)
  const [text] = parts
  if (parts.length === 1 && typeof text === 'string') {
    const value = isUuid ? convert(text, typing('uuid', false), place) : readDate(text, place)
    return parser.resolver.value(value, place, true)
  }
  if (isUuid) reject(`Write ${name.text}("…"), with the UUID in quotes.`, place)
  const isNumbers = [3, 6, 7].includes(parts.length) && parts.every(part => typeof part === 'number')
  const date = isNumbers && dateOf(parts)
  if (!date) reject('This is not a date. Write date("2024-03-10") or DateTime(2024, 3, 10).', place)
  return parser.resolver.value(date, place)
}
