import { familyOf, isWholeType, type Scalar, type Typing } from '../../values/types.js'
import { convert, readLabel, readNumber, readScalar } from '../resolve/convert.js'
import { checkEncoding } from '../resolve/encoding.js'
import { readWrittenDate } from './calendar.js'
import type { Conventions } from './locale.js'
import { numberAdvice, plainNumber, writeNumber, type NumberField } from './numbers.js'
import { Period, periodOfDate, periodOfTimestamp } from './period.js'
import { rejectValue } from './refusal.js'
import { readRelativeDate } from './relative-dates.js'
import { readCheckbox, normalizeText } from './text.js'
import type { Zone } from './zone.js'

// Reads one value of a form field by the field's type, and writes it back.

export type FormValue = string | number | bigint | boolean | Period

/** Where the people who fill in a form are. */
export interface Region {
  readonly conventions: Conventions
  readonly zone: Zone
}

/** How the values of one field are read. */
export interface ValueOptions extends Region {
  readonly typing: Typing
  readonly verbatim?: boolean | undefined
  /** The value is a bound, which may lie between two integers. */
  readonly isBound?: boolean
  /** The field takes several values. */
  readonly isList?: boolean
  /** The value is a count from 1 up to this. */
  readonly most?: number
}

/** Why a field refuses a number, if it does. */
function faultOf(value: number, { typing, isBound }: ValueOptions): string | undefined {
  if (typing.type !== 'float' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return 'is too large to be compared exactly.'
  if (isWholeType(typing.type) && !Number.isInteger(value) && !(isBound && typing.type === 'integer'))
    return 'is not a whole number.'
  return undefined
}

function numberField(valueOptions: ValueOptions): NumberField {
  const { conventions, typing, isList = false, most } = valueOptions
  const isInRange = (value: number): boolean => most === undefined || (value >= 1 && value <= most)
  return {
    conventions,
    whole: isWholeType(typing.type),
    isList,
    takes: value => Number.isFinite(value) && !faultOf(value, valueOptions) && isInRange(value),
  }
}

function readNumeric(given: unknown, valueOptions: ValueOptions): number | bigint {
  const { typing } = valueOptions
  const field = numberField(valueOptions)
  if (typeof given !== 'string' && typeof given !== 'number' && typeof given !== 'bigint')
    rejectValue(given, 'is not a number.')
  const plain = typeof given === 'string' ? plainNumber(given, field) : `${given}`
  const value = readNumber(plain, typing.type, {}, meant => numberAdvice(meant, field))
  if (typeof value === 'bigint' && typing.type === 'bigint' && typeof given !== 'number') return value
  const fault = faultOf(Number(value), valueOptions)
  if (fault) rejectValue(given, fault)
  return typing.type === 'bigint' ? BigInt(value) : value
}

function readPeriod(given: unknown, { typing, conventions, zone }: ValueOptions, now: Date): Period {
  const text = given instanceof Date ? given.toISOString() : given
  if (typeof text !== 'string') rejectValue(given, 'is not a date. Write it like 2021-03-24.')
  // A date field has no time, so its "now" is today.
  if (typing.type !== 'date' && text.toLowerCase() === 'now') return new Period('now', +now)
  const date =
    readRelativeDate(text, zone, now) ?? readWrittenDate(text, conventions, typing.type === 'timestamp')
  return typing.type === 'date' ? periodOfDate(text, date) : periodOfTimestamp(text, date, zone)
}

/** `scalar` is the value as it came, and `given` the same after `normalizeText`. */
function readText(scalar: Scalar, given: Scalar, { typing, verbatim }: ValueOptions): string {
  if (typeof scalar === 'string' && (typing.values?.includes(scalar) || (verbatim && typing.type === 'text')))
    return scalar
  checkEncoding(given, 'the form')
  // Routers and JSON turn the text 1984 into a number.
  const text = Number.isSafeInteger(given) ? `${given as number}` : given
  if (typeof text === 'string' && typing.values) return readLabel(text, typing.values, true)
  return convert(text, typing) as string
}

/** Reads one value as people write it. A blank one gives nothing. */
export function readValue(raw: unknown, valueOptions: ValueOptions, now: Date): FormValue | undefined {
  const { typing } = valueOptions
  const scalar = readScalar(raw ?? null)
  const given = typeof scalar === 'string' ? normalizeText(scalar) : scalar
  if (given === null || given === '') return undefined
  switch (familyOf(typing.type)) {
    case 'number':
      return readNumeric(given, valueOptions)
    case 'date':
      return readPeriod(given, valueOptions, now)
    case 'boolean':
      return typeof given === 'string' ? readCheckbox(given) : (convert(given, typing) as boolean)
    default:
      return readText(scalar, given, valueOptions)
  }
}

/** A value as a form gives it back. */
export function outputValue(value: FormValue): Exclude<FormValue, Period> {
  return value instanceof Period ? value.text : value
}

/** The text that `readValue` reads back as this value. */
export function writeValue(value: FormValue, valueOptions: ValueOptions): string {
  return typeof value === 'number' ? writeNumber(value, numberField(valueOptions)) : `${outputValue(value)}`
}
