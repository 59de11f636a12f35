import { describe } from '../../errors/error.js'
import { suggestion } from '../../errors/suggestion.js'
import { isBytes, toHex } from '../../values/bytes.js'
import { spellings } from '../../values/spelled.js'
import { foldCase } from '../../values/text.js'
import { parseInstant } from '../../values/time.js'
import { familyOf, isSpelledType, type Scalar, type TypeName, type Typing } from '../../values/types.js'
import { isUuid } from '../../values/uuid.js'
import { reject, type Place } from './issues.js'

// Strict conversions from text to numbers, dates, UUIDs and enum labels.

const NUMBER = /^[+-]?(\d+)(?:\.(\d+))?(e[+-]?\d+)?$/i
const LONE_SURROGATE = /\p{Cs}/u
/** Room for every double, written out in full. */
const LONGEST_NUMBER = 400
const LONGEST_DATE = 64

function significantDigits(digits: string): string {
  let end = digits.length
  while (digits[end - 1] === '0') end--
  return digits.slice(0, end).replace(/^0+/, '')
}

/** Tells the sender what to write, given the numbers that may have been meant. */
type Advice = (meant: readonly number[]) => string

const plainAdvice: Advice = meant => `Write ${meant.join(' or ') || 'one like 12 or -0.5'}.`

/** Reads digits for a value of the type. Only a float may round: any other type would match the wrong rows. */
export function readNumber(
  text: string,
  type: TypeName,
  place?: Place,
  advice = plainAdvice,
): number | bigint {
  const [, whole, fraction = '', exponent] = (text.length <= LONGEST_NUMBER && NUMBER.exec(text)) || []
  if (whole === undefined) reject(`${describe(text)} is not a number. ${advice([])}`, place)
  const value = Number(text) + 0
  const isWhole = !exponent && !/[1-9]/.test(fraction)
  if (isWhole && type !== 'float' && (type === 'bigint' || !Number.isSafeInteger(value)))
    return BigInt(text[0] === '-' ? `-${whole}` : whole)
  if (!Number.isFinite(value)) reject(`${describe(text)} is too large for a number.`, place)
  const kept = Math.abs(value).toExponential().split('e')[0]!.replace('.', '')
  if (type !== 'float' && significantDigits(kept) !== significantDigits(whole + fraction))
    reject(`${describe(text)} has more digits than can be compared exactly. ${advice([value])}`, place)
  return value
}

export function readBigint(text: string, place?: Place): bigint {
  if (text.length > LONGEST_NUMBER || !/^[+-]?\d+$/.test(text))
    reject(`${describe(text)} is not a whole number of up to ${LONGEST_NUMBER} digits.`, place)
  return BigInt(text)
}

/** Reads an ISO date, in UTC unless it has an offset. */
export function readDate(text: string, place?: Place): Date {
  if (text.length <= LONGEST_DATE) {
    // Years beyond 9999 and before 0 come only from toISOString().
    const far = /^[+-]\d{6}-/.test(text) && new Date(text)
    if (far && far.toJSON() === text) return Object.freeze(far)
    const instant = parseInstant(text)
    if (instant && /\.\d{3}0*[1-9]/.test(text))
      reject(`${describe(text)} is finer than a millisecond. Write at most three decimals.`, place)
    if (instant) return Object.freeze(new Date(instant[0]))
  }
  reject(`${describe(text)} is not a date. Write one like 2024-03-10 or 2024-03-10T18:00:00Z.`, place)
}

/** Refuses what no tree may hold, and copies a date. */
export function readScalar(value: unknown, place?: Place): Scalar {
  if (typeof value === 'string' && LONE_SURROGATE.test(value))
    reject('This text holds half a character (a lone surrogate). Remove it.', place)
  if (typeof value === 'number' && !Number.isNaN(value)) return value + 0
  if (typeof value === 'string' || typeof value === 'bigint' || typeof value === 'boolean') return value
  if (value instanceof Date && !Number.isNaN(+value)) return Object.freeze(new Date(+value))
  if (value === null) return value
  reject(`This is ${describe(value)}. Give text, a number, a boolean, a date or null.`, place)
}

/** The enum's label that the text names. */
export function readLabel(text: string, labels: readonly string[], anyCase: boolean, place?: Place): string {
  if (labels.includes(text)) return text
  const folded = foldCase(text)
  const matches = anyCase ? labels.filter(label => foldCase(label) === folded) : []
  if (matches.length === 1) return matches[0]!
  const shown = labels.slice(0, 12).map(label => JSON.stringify(label))
  const choices = ` Choose from ${shown.join(', ')}${labels.length > 12 ? ' …' : '.'}`
  reject(`${describe(text)} is not a known value.${suggestion(text, labels) || choices}`, place)
}

export function readUuid(text: string, place?: Place): string {
  if (!isUuid(text))
    reject(`${describe(text)} is not a UUID. Write its 32 hexadecimal digits as 8-4-4-4-12.`, place)
  return text.toLowerCase()
}

function fromText(text: string, { type, values }: Typing, place?: Place): Scalar {
  if (values) return readLabel(text, values, false, place)
  if (type === 'uuid') return readUuid(text, place)
  if (isSpelledType(type))
    return (
      spellings[type].parse(text) ?? reject(`${describe(text)} is not ${spellings[type].expected}.`, place)
    )
  switch (familyOf(type)) {
    case 'list':
    case 'json':
    case 'opaque':
      return reject(`A ${type === 'list' ? type : `field of type ${type}`} cannot be compared whole.`, place)
    case 'number':
      return readNumber(text, type, place)
    case 'date':
      return readDate(text, place)
    case 'boolean':
      if (!/^(?:true|false)$/i.test(text)) reject(`${describe(text)} is neither true nor false.`, place)
      return text.length === 4
    default:
      return text
  }
}

const expectedByFamily: Partial<Record<string, string>> = {
  text: 'text. Put it in quotes',
  number: 'a number',
  date: 'a date. Write one like "2024-03-10"',
  boolean: 'true or false',
}

/** Strictly converts text, or a value that has a type already, for comparing with a value of `typing`. */
export function convert(given: unknown, typing: Typing, place?: Place): Scalar {
  if (typing.type === 'bytes' && isBytes(given)) return toHex(given)
  const value = readScalar(given, place)
  const family = familyOf(typing.type)
  if (value === null || family === 'unknown') return value
  if (typeof value === 'string') return fromText(value, typing, place)
  if (family === 'boolean' && (value === 0 || value === 1)) return value === 1
  const own = value instanceof Date ? 'date' : typeof value === 'boolean' ? 'boolean' : 'number'
  if (own === family) return value
  reject(
    `${own === 'date' ? 'A date' : describe(value)} is not ${expectedByFamily[family] ?? `a ${family}`}.`,
    place,
  )
}
