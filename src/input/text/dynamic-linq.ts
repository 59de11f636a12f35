import { describe } from '../../errors/error.js'
import type { Operator } from '../../tree/operators.js'
import { familyOf } from '../../values/types.js'
import { reject, type Place } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import { constantInstant } from './days.js'
import { readConstructor } from './expression-constants.js'
import type { Parser } from './parser.js'
import { takeQualified } from './qualified-name.js'
import { NAME, type Token } from './scanner.js'

// The functions and static members of Dynamic LINQ. What stays out is refused by its name.

/** Reads what follows a name. */
type Reader = (parser: Parser, name: Token) => Term

const TYPE =
  /^(?:bool(?:ean)?|s?byte|char|decimal|double|float|single|u?(?:short|long|int(?:16|32|64)?)|object|string)$/i
/** What follows the type in `int(x)`, `int?(x)` and `(int)x`. */
const AFTER_CAST = /\??\s*(?:\(|\)\s*(?!(?:and|or)\b)[\p{L}(])/iuy
const MILLIS: Readonly<Record<string, number>> = {
  hours: 3_600_000,
  minutes: 60_000,
  seconds: 1000,
  milliseconds: 1,
}

export function refuseBits(token: string | undefined, place: Place): void {
  if (token === undefined || !/^(?:[&|^~]|<<|>>)$/.test(token)) return
  const advice = token === '&' || token === '|' ? ` For logic, write ${token}${token}.` : ''
  reject(`The bit operator "${token}" is not supported.${advice}`, { ...place, length: token.length })
}

function refuseCast({ text, place }: Token): never {
  reject(
    `The cast ${describe(text)} is not supported. A constant takes the type of what it is compared with.`,
    place,
  )
}

/** Reads `StringComparison.OrdinalIgnoreCase` as the last argument of a call. */
export function readComparison(parser: Parser): { ignoreCase: boolean } | undefined {
  const { scanner } = parser
  const name = scanner.peek(/StringComparison\b/iy) && scanner.attempt(() => takeQualified(parser, 2))
  if (!name) return undefined
  const mode = name.names[1]!
  if (!/^ordinal(?:ignorecase)?$/i.test(mode))
    reject(`The comparison ${describe(mode)} is not supported. Use Ordinal or OrdinalIgnoreCase.`, name.place)
  if (!scanner.peek(')')) scanner.missing('")"')
  return { ignoreCase: /case$/i.test(mode) }
}

/** Reads arguments from after the opening parenthesis. */
function readArguments(
  parser: Parser,
  name: Token,
  least: number,
  most = least,
): [operands: Term[], place: Place] {
  const operands = parser.sequence(')', () => parser.expression())
  const place = parser.scanner.since(name.place)
  if (operands.length < least || operands.length > most)
    reject(`${name.text}() got the wrong number of operands.`, place)
  return [operands, place]
}

const operator =
  (op: Operator): Reader =>
  (parser, name) => {
    const { scanner, resolver } = parser
    scanner.expect('(')
    let ignoreCase = false
    const operands = parser.sequence(')', () => {
      const comparison = readComparison(parser)
      ignoreCase = comparison?.ignoreCase ?? false
      return comparison ? [] : [parser.expression()]
    })
    return resolver.call(op, operands.flat(), scanner.since(name.place), ignoreCase)
  }

const isNullOrEmpty =
  (trims: boolean): Reader =>
  (parser, name) => {
    const { scanner, resolver } = parser
    scanner.expect('(')
    const [[text], place] = readArguments(parser, name, 1)
    if (familyOf(text!.node.typing.type) !== 'text') reject(`${name.text}() needs text.`, text!.place)
    const rest = trims ? resolver.call('trim', [text!], place) : text!
    // The label '' is none of an enum's, so there the length is tested.
    const isPlain = rest.node.typing.type === 'text'
    const empty = isPlain
      ? [rest, resolver.value('', place, true)]
      : [resolver.call('length', [rest], place), resolver.value(0, place)]
    return resolver.call(
      'or',
      [resolver.call('isNull', [resolver.again(text!)], place), resolver.call('eq', empty, place)],
      place,
    )
  }

const now: Reader = ({ resolver, context }, { place }) => resolver.value(context.now, place)

const parse =
  (type: string): Reader =>
  (parser, { place }) => {
    parser.scanner.expect('(')
    return readConstructor(parser, { text: type, place })!
  }

const makeStatics = (): Readonly<Record<string, Reader>> => ({
  'string.isnullorempty': isNullOrEmpty(false),
  'string.isnullorwhitespace': isNullOrEmpty(true),
  'string.empty': ({ resolver }, { place }) => resolver.value('', place),
  'string.equals': operator('eq'),
  'math.abs': operator('abs'),
  'math.floor': operator('floor'),
  'math.ceiling': operator('ceil'),
  'datetime.utcnow': now,
  'datetime.now': now,
  'datetime.today': (parser, name) => parser.days.dayOf(now(parser, name), name.place),
  'datetime.parse': parse('DateTime'),
  'datetimeoffset.utcnow': now,
  'datetimeoffset.now': now,
  'guid.parse': parse('Guid'),
})

const statics = /* @__PURE__ */ makeStatics()

/** Reads a static member of .NET, such as `string.IsNullOrEmpty(name)` or `DateTime.UtcNow`. */
export function readStatic(parser: Parser): Term | undefined {
  const { scanner } = parser
  const type = scanner.lookAhead(() => scanner.take(NAME))
  if (
    !type ||
    !(TYPE.test(type.text) || /^(?:math|datetime(?:offset)?|guid|convert|timespan)$/i.test(type.text))
  )
    return undefined
  const qualified = scanner.attempt(() => takeQualified(parser, 2))
  if (!qualified) {
    const isCast =
      TYPE.test(type.text) && scanner.lookAhead(() => scanner.take(NAME) && scanner.peek(AFTER_CAST))
    return isCast && !parser.variable(type) && !parser.rowsWith(type).length ? refuseCast(type) : undefined
  }
  const name = { text: qualified.names.join('.'), place: qualified.place }
  const read = statics[name.text.toLowerCase()]
  if (read) return read(parser, name)
  if (/^convert\.|\.parse$/i.test(name.text)) refuseCast(name)
  reject(`${describe(name.text)} is not supported.`, name.place)
}

/** Reads `now()`, `np(a.b)` or `isnull(a, b)`, from after its opening parenthesis. */
export function readFunction(parser: Parser, name: Token): Term | undefined {
  const word = name.text.toLowerCase()
  if (word === 'cast' || word === 'as' || word === 'is') refuseCast(name)
  if (word === 'now') return parser.resolver.value(parser.context.now, readArguments(parser, name, 0)[1])
  if (word !== 'np' && word !== 'isnull') return undefined
  // Every path is missing where a row on it is, so `np` adds only its fallback.
  const [operands, place] = readArguments(parser, name, word === 'np' ? 1 : 2, 2)
  return operands.length > 1 ? parser.resolver.call('coalesce', operands, place) : { ...operands[0]!, place }
}

/** As in .NET, a day that the new month lacks becomes that month's last. */
function addMonths(instant: number, months: number): Date {
  const date = new Date(instant)
  const day = date.getUTCDate()
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0)
  date.setUTCDate(Math.min(day, date.getUTCDate()))
  return date
}

/** Reads `AddHours(-1)`, `AddMonths(3)` and the like on a constant date, from after the opening parenthesis. */
export function readShift(parser: Parser, date: Term, name: Token): Term | undefined {
  const unit = /^add(years|months|hours|minutes|(?:milli)?seconds)$/.exec(name.text.toLowerCase())?.[1]
  if (!unit) return undefined
  const instant = constantInstant(date.node)
  if (instant === undefined)
    reject(
      `${name.text}() works only on a constant date, such as DateTime.UtcNow. A field has AddDays().`,
      name.place,
    )
  const [[amount]] = readArguments(parser, name, 1)
  const count = amount!.literal?.value
  if (typeof count !== 'number' || !Number.isInteger(count)) reject('Give a whole number.', amount!.place)
  const millis = MILLIS[unit]
  const moved = millis
    ? new Date(instant + count * millis)
    : addMonths(instant, unit === 'years' ? count * 12 : count)
  return parser.resolver.value(moved, parser.scanner.since(date.place))
}
