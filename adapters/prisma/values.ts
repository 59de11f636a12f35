import type { Field, Scalar } from 'predikit/kit'
import {
  NODE_COST,
  DAY,
  END_OF_TIME,
  FIRST_INSTANT,
  INT64,
  isCanonicalUuid,
  isWholeType,
  orderTests,
  type Numeric,
  type OrderOperator,
} from '../../src/internal.js'
import { and, oneOf, or, present, fieldTest, type Filter } from './filter.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'

// Compares a number, date, boolean or uuid field with constants.

/** A longer list of integers has its runs written as ranges, to stay within Prisma's count of values. */
const MAX_PLAIN_LIST = 500

export const qualifiedName = (field: Field): string => `${field.entity.name}.${field.name}`

/** The values of an `Int`. PostgreSQL refuses a constant that its column could not hold. */
export function integerRange({ dialect }: Settings): [low: number, high: number] {
  return dialect === 'postgres'
    ? [-(2 ** 31), 2 ** 31 - 1]
    : [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER]
}

/** 1 or -1 for a constant above or below every value that the field can have, else 0. */
function sideOfRange(settings: Settings, { type }: Field, value: Numeric): number {
  if (type === 'float' || type === 'decimal') return 0
  const [low, high] =
    type === 'integer'
      ? integerRange(settings)
      : type === 'bigint'
        ? [-INT64, INT64 - 1n]
        : [FIRST_INSTANT, END_OF_TIME - 1]
  return value > high ? 1 : value < low ? -1 : 0
}

/** A number in the form in which Prisma passes it on unchanged. */
function prismaNumber(settings: Settings, field: Field, value: Numeric): unknown {
  if (field.type === 'bigint') return BigInt(value)
  const number = Number(value) + 0
  const refuse = (): never =>
    unsupported(settings, `the constant ${number} for ${qualifiedName(field)}`, USE_SQL)
  // PostgreSQL refuses a constant that a 4-byte float cannot hold.
  if (field.encoding === 'single' && !Number.isFinite(Math.fround(number))) refuse()
  // Prisma rounds a large whole number, and any number for a Decimal, to 16 digits.
  if (field.type !== 'decimal')
    return isWide(number) && +number.toPrecision(16) !== number ? refuse() : number
  const [digits, exponent] = number
    .toExponential()
    .replace(/[-.](?=.*e)/g, '')
    .split('e') as [string, string]
  const fitsMysql = +exponent < 35 && digits.length - 1 - +exponent <= 30
  return settings.dialect === 'mysql' && !fitsMysql ? refuse() : `${number}`
}

const isWide = (value: Numeric): boolean => Number.isInteger(value) && Math.abs(Number(value)) >= 2 ** 31

/** Prisma binds a date as ISO text or as milliseconds, and SQLite compares that with whatever is stored. */
export function checkStorage(settings: Settings, field: Field): void {
  if (settings.dialect !== 'sqlite' || field.storage === 'iso' || field.storage === 'unixMillis') return
  unsupported(
    settings,
    `a comparison of ${qualifiedName(field)}, whose dates may not be stored as Prisma writes them`,
    `If they are, declare storage: 'iso' or 'unixMillis' in the model. ${USE_SQL}`,
  )
}

/** A uuid sorts as its text does, except in MariaDB's own type. A declared collation shows that it is text. */
export function checkUuidOrder(settings: Settings, field: Field): void {
  if (settings.dialect === 'mysql' && !field.collation)
    unsupported(
      settings,
      `the order of ${qualifiedName(field)}`,
      'If the column is text, declare its collation in the model.',
    )
}

/** Only `gte` and `lt` are exact on a column that is finer than a Date. */
function dateBound(settings: Settings, field: Field, op: 'gte' | 'lt', instant: number): Filter {
  checkStorage(settings, field)
  const start = field.type === 'date' ? Math.ceil(instant / DAY) * DAY : instant
  const side = sideOfRange(settings, field, start) || sideOfRange(settings, field, start - 1)
  if (side) return side > 0 === (op === 'lt') && present(field)
  // A day that is stored without a time sorts before Prisma's text for its midnight.
  if (field.type === 'date' && settings.dialect === 'sqlite')
    return fieldTest(field, op === 'gte' ? 'gt' : 'lte', new Date(start - 1))
  return fieldTest(field, op, new Date(start))
}

/** An order test of a number, a date or a uuid. */
export function compareConstant(settings: Settings, field: Field, op: OrderOperator, value: Scalar): Filter {
  const { above, inclusive } = orderTests[op]
  if (value instanceof Date)
    return dateBound(settings, field, above ? 'gte' : 'lt', +value + (above === inclusive ? 0 : 1))
  if (typeof value === 'string') {
    checkUuidOrder(settings, field)
    if (isCanonicalUuid(value)) return fieldTest(field, op, value)
    unsupported(
      settings,
      `the order of ${qualifiedName(field)} and other text than a uuid`,
      'Give one, in lower case.',
    )
  }
  const side = sideOfRange(settings, field, value as Numeric)
  if (side) return side > 0 !== above && present(field)
  return fieldTest(field, op, prismaNumber(settings, field, value as Numeric))
}

function integerIn(field: Field, values: readonly number[]): Filter {
  if (values.length <= MAX_PLAIN_LIST) return oneOf(field, values)
  const sorted = values.toSorted((a, b) => a - b)
  const singles: number[] = []
  const ranges: Filter[] = []
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (sorted[end] === sorted[end - 1]! + 1) end++
    if (end - start < 100) singles.push(...sorted.slice(start, end))
    else ranges.push(and([fieldTest(field, 'gte', sorted[start]), fieldTest(field, 'lte', sorted[end - 1])]))
  }
  return or([oneOf(field, singles), ...ranges])
}

/**
 * How many of MariaDB's integer types are too narrow for a negative value. Its `not in` loses rows
 * when only some of a list lie below the column's range, so each width gets a list of its own.
 */
function widthBelowZero(value: Numeric): number {
  return [7, 15, 23, 31].filter(bits => value < -(2 ** bits)).length
}

/** Equality of a field that is neither text nor an enum with any of the values. */
export function equalsAny(settings: Settings, field: Field, values: readonly Scalar[]): Filter {
  settings.budget.spend(NODE_COST * values.length)
  const [first] = values
  // SQLite and MySQL store booleans as numbers, and 2 is true too. So `= true` becomes `<> false`.
  if (typeof first === 'boolean')
    return first && settings.dialect !== 'postgres'
      ? fieldTest(field, 'not', false)
      : fieldTest(field, 'equals', first)
  if (first instanceof Date) {
    const bounds = ['gte', 'lte'] as const
    return or(values.map(value => and(bounds.map(op => compareConstant(settings, field, op, value)))))
  }
  // A native uuid column would match a constant in upper case, which memory does not. So such constants are
  // dropped.
  if (typeof first === 'string')
    return oneOf(
      field,
      (values as string[]).filter(value => isCanonicalUuid(value)),
    )
  const numbers = (values as Numeric[]).filter(value => !sideOfRange(settings, field, value))
  if (settings.dialect === 'mysql' && isWholeType(field.type)) {
    const widths = new Set(numbers.map(widthBelowZero))
    const ofWidth = (width: number): Filter =>
      equalsAny(
        settings,
        field,
        numbers.filter(value => widthBelowZero(value) === width),
      )
    if (widths.size > 1) return or([...widths].map(ofWidth))
  }
  const written = [...new Set(numbers.map(value => prismaNumber(settings, field, value)))]
  // To look one decimal up in an index, MariaDB rounds it to the column's scale.
  if (field.type === 'decimal' && settings.dialect === 'mysql' && written.length === 1)
    return and([fieldTest(field, 'gte', written[0]), fieldTest(field, 'lte', written[0])])
  if (field.type === 'integer') return integerIn(field, written as number[])
  if (field.type !== 'float') return oneOf(field, written)
  // One large whole number makes Prisma round the fractions in its list.
  return or(
    [false, true].map(wide =>
      oneOf(
        field,
        written.filter(value => isWide(value as number) === wide),
      ),
    ),
  )
}
