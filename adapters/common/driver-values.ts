// Brings what a driver or an ORM returns for a field to the form that a tree computes with.
import { parseInstant, type Field, type TypeName } from 'predikit/kit'
import {
  DAY,
  fromHex,
  isBytes,
  jsonReaders,
  parseTimeOfDay,
  readerOfType,
  toHex,
} from '../../src/internal.js'

/** What `typeof` says of a value that needs no conversion. */
export type NativeType = 'string' | 'number' | 'boolean' | 'bigint'

export const nativeTypes: Partial<Record<TypeName, NativeType>> = {
  text: 'string',
  uuid: 'string',
  enum: 'string',
  integer: 'number',
  float: 'number',
  decimal: 'number',
  number: 'number',
  bigint: 'bigint',
  boolean: 'boolean',
}

function readDate(value: unknown, { type, storage }: Field): Date | undefined {
  let time = NaN
  if (value instanceof Date) {
    if (type !== 'date') return value
    time = +value
    // Drivers return a day as local midnight.
    if (time % DAY && time === new Date(time).setHours(0, 0, 0, 0))
      time -= value.getTimezoneOffset() * 60_000 - DAY / 2
  } else if (typeof value === 'string') time = parseInstant(value)?.[0] ?? NaN
  // An object of a date library counts in milliseconds, whatever the column does.
  else if (typeof value !== 'number' && typeof value !== 'bigint') return undefined
  else if (storage === 'unixMillis') time = Math.floor(Number(value))
  else if (storage === 'unixSeconds') {
    // The product can fall just short of a whole millisecond.
    time = Math.round(Number(value) * 1000)
    if (time / 1000 > Number(value)) time--
  }
  return new Date(type === 'date' ? Math.floor(time / DAY) * DAY : time)
}

function readPlain(value: unknown, field: Field): unknown {
  const type = nativeTypes[field.type]
  if (!type) {
    const date = readDate(value, field)
    return Number.isNaN(date?.getTime()) ? undefined : date
  }
  if (typeof value === type) return value
  // Prisma's Decimal and its like print as their digits.
  const text = Array.isArray(value) || type === 'string' ? '' : printed(value)
  if (type === 'bigint')
    return /^-?\d+$/.test(text) && (value === text || Number.isSafeInteger(value)) ? BigInt(text) : undefined
  if (!/^-?\d[\d.e+-]*$/i.test(text) || Number.isNaN(+text)) return undefined
  return type === 'boolean' ? +text !== 0 : +text
}

/** An object without a prototype has no text. */
export const printed = (value: unknown): string =>
  typeof (value as object).toString === 'function' ? String(value) : ''

/** Drivers of SQLite and MariaDB give JSON as its text. */
export function parsedIfText(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value
  try {
    return JSON.parse(value)
  } catch {
    return value
  }
}

function readUuid(bytes: Uint8Array): string | undefined {
  return bytes.length === 16 ? toHex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') : undefined
}

function withoutPadding(text: string): string {
  let end = text.length
  while (text[end - 1] === ' ') end--
  return text.slice(0, end)
}

/** A driver's value as the field's type, or nothing. */
export function fromDriver(value: unknown, field: Field): unknown {
  const { type, encoding, stored } = field
  if (type === 'opaque') return value
  if (type === 'json') return parsedIfText(value)
  if (type === 'list') return jsonReaders.asList(parsedIfText(value)) ?? undefined
  if (type === 'bytes' || (encoding === 'binary' && typeof value !== 'string')) {
    const bytes = value instanceof ArrayBuffer ? new Uint8Array(value) : value
    return isBytes(bytes) ? (encoding ? readUuid : toHex)(bytes) : undefined
  }
  // Prisma gives a time of day as a Date in 1970.
  if (type === 'time')
    return parseTimeOfDay(value instanceof Date ? value.toJSON()?.slice(11, -1) : printed(value))
  const plain = readPlain(value, field)
  if (plain === undefined) return plain
  if (encoding === 'single') return Math.fround(plain as number)
  if (encoding === 'padded') return withoutPadding(plain as string)
  for (const [label, text] of stored ?? []) if (text === plain) return label
  return plain
}

/** An element of a list. As in all JSON, text, a number or a boolean is missing where it has another type. */
export function fromElement(value: unknown, field: Field): unknown {
  const reader = readerOfType[field.type]
  if (field.type === 'integer' && !Number.isInteger(value)) return null
  const element = reader ? jsonReaders[reader](value) : value
  return element == null ? null : field.type === 'json' ? element : fromDriver(element, field)
}

/** A value as the program gets it. */
export function toProgram(value: unknown, type: TypeName, element?: Field): unknown {
  if (value === null) return value
  if (type === 'bytes') return fromHex(value as string)
  return element
    ? (value as unknown[]).map(each => toProgram(fromElement(each, element) ?? null, element.type))
    : value
}
