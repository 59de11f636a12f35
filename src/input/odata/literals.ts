import { describe } from '../../errors/error.js'
import { DAY } from '../../values/time.js'
import { readDate, readUuid } from '../resolve/convert.js'
import { reject, type Place } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import { withOffsetSign } from '../resolve/query-string.js'
import { constantInstant } from '../text/days.js'
import { readWord } from '../text/expression-constants.js'
import type { Parser } from '../text/parser.js'
import type { Escapes, Scanner, Token } from '../text/scanner.js'

/** Also a GUID with a wrong or a lost digit, which would otherwise be taken for a number or a name. */
const NEAR_GUID = /\w{6,10}(?:-\w{3,5}){3}-\w{6,20}/y
const DATE = /-?\d{4,6}-\d\d-\d\d(?:T[\d:.]{0,30}(?:Z|[+ -]\d\d:\d\d)?)?/iy
/** An offset other than that of UTC. */
const OFFSET = /:\d\d(?:\.\d+)? *[+-](?!00(?::?00)? *$)/
/** The suffixes are those of versions 2 and 3. */
const NUMBER = /[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?(?:[mdfl]\b)?/iy
const DURATION =
  /^(?:(-)|\+)?P(?=T?\d)(?:(\d{1,7})D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d{1,3}0*)?)S)?)?$/i
const INFINITY = /-?INF\b/y
/** The type before a quoted value: `datetime'…'`, `Shop.Color'Red'`. */
const TYPE = /[\p{L}_][\p{L}\p{N}_.]{0,999}(?=')/uy

/** What OData knows of a value and our types do not: a whole number is a decimal, or an instant has an offset. */
export type Trait = 'decimal' | 'offset'

type MarkTrait = (term: Term, trait: Trait) => Term

const escapes: Escapes = (source, index) => (source.startsWith("''", index) ? ["'", 2] : undefined)

export function notSupported(what: string, place: Place, instead = ''): never {
  reject(`OData's ${what} is not supported.${instead && ` ${instead}`}`, place)
}

function takeTyped(scanner: Scanner): (Token & { readonly type: string }) | undefined {
  const type = scanner.take(TYPE)
  const quoted = scanner.takeQuoted("'", escapes)
  return quoted && { text: quoted.text, type: type?.text ?? '', place: scanner.since((type ?? quoted).place) }
}

function dateTerm({ resolver }: Parser, { text, place }: Token, mark: MarkTrait): Term {
  const term = resolver.value(readDate(text, place), place)
  return OFFSET.test(text) ? mark(term, 'offset') : term
}

function readQuoted(parser: Parser, mark: MarkTrait): Term | undefined {
  const { scanner, resolver } = parser
  const token = takeTyped(scanner)
  if (!token) return undefined
  const { text, type, place } = token
  // Only an enum's type has a namespace.
  if (!type || type.includes('.')) return resolver.value(text, place)
  if (/^datetime(?:offset)?$/i.test(type)) return dateTerm(parser, token, mark)
  if (/^guid$/i.test(type)) return resolver.value(readUuid(text, place), place)
  const instead = /^duration$/i.test(type) ? 'Only whole days can be added to a date, or taken from it.' : ''
  notSupported(`${describe(type)} literal`, place, instead)
}

function readBareDate(parser: Parser, token: Token, mark: MarkTrait): Term {
  const text = withOffsetSign(token.text)
  if (!/t/i.test(text) || /(?:z|[+-]\d\d:\d\d)$/i.test(text))
    return dateTerm(parser, { ...token, text }, mark)
  reject(`${describe(text)} has no time zone. Add Z for UTC.`, token.place)
}

/** Names a literal that OData has and a model does not. */
function refuseUnsupported(scanner: Scanner, inCaseTest: boolean): void {
  const refuse = (pattern: RegExp | string, what: string, instead?: string): void => {
    const token = scanner.take(pattern)
    if (token) notSupported(what, token.place, instead)
  }
  refuse(/NaN\b/y, 'NaN')
  // In case(id eq 11:22), the colon parts a test from its value.
  const time = inCaseTest ? /\d\d:\d\d:\d\d/y : /\d\d?:\d\d(?::\d\d(?:\.\d+)?)?/y
  refuse(time, 'time of day', 'Compare hour() and minute(), or give a whole timestamp.')
  refuse('[', 'collection literal at this place', 'A list can only follow "in".')
  refuse('{', 'object literal', 'Compare its members one by one.')
}

/** Reads a literal, and tells `mark` of its trait. */
export function readLiteral(parser: Parser, mark: MarkTrait, inCaseTest: boolean): Term | undefined {
  const { scanner, resolver } = parser
  const guid = scanner.take(NEAR_GUID)
  if (guid) return resolver.value(readUuid(guid.text, guid.place), guid.place)
  const date = scanner.take(DATE)
  if (date) return readBareDate(parser, date, mark)
  refuseUnsupported(scanner, inCaseTest)
  const infinity = scanner.take(INFINITY)
  if (infinity) return resolver.value(infinity.text === 'INF' ? Infinity : -Infinity, infinity.place)
  const number = scanner.take(NUMBER)
  if (!number) return readQuoted(parser, mark) ?? readWord(parser)
  const term = resolver.number(number.text.replace(/\D$/, ''), number.place)
  return /[.emdf]/i.test(number.text) ? mark(term, 'decimal') : term
}

/** Reads a duration, if one is next, and moves a date by it. Only a constant can move by a part of a day. */
export function readMoved({ scanner, resolver }: Parser, date: Term, sign: 1 | -1): Term | undefined {
  if (!scanner.peek(/(?:duration)?'/iy)) return undefined
  const { text, place } = takeTyped(scanner)!
  const [duration, minus, days = 0, hours = 0, minutes = 0, seconds = 0] = DURATION.exec(text) ?? []
  const time = Math.round(((+hours * 60 + +minutes) * 60 + +seconds) * 1000)
  const direction = minus ? -sign : sign
  const whole = scanner.since(date.place)
  if (duration && !time)
    return resolver.call('addDays', [date, resolver.value(direction * +days, place)], whole)
  const instant = constantInstant(date.node)
  if (!duration || instant === undefined)
    notSupported(`duration ${describe(text)}`, place, "Give whole days, such as duration'P7D'.")
  return resolver.value(new Date(instant + direction * (+days * DAY + time)), whole)
}
