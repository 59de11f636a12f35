import type { Field } from 'predikit/kit'
import { DAY } from '../../../src/internal.js'
import { endOfPrefix } from '../../common/patterns.js'
import type { DateKey, Dialect } from './dialect.js'
import { and, param, chain, commaList, compare, keyword, or, sql } from '../fragments/fragment.js'
import type { Comparator, Sql } from '../fragments/fragment.js'
import { comparison, isAbove, oneOf, within, type SqlTest } from '../fragments/comparison.js'
import { microsOf, preciseText, readMicros } from './cursor-dates.js'
import { orderAndLimit, sortTerm } from './order-by.js'
import { byteLength, patternsWithin } from './glob.js'
import { sortedSubquery } from './outer-order.js'
import { sqliteJson } from './json.js'
import { sqliteSpellings } from './spellings.js'

const formats = { year: '%Y', month: '%m', day: '%d', hour: '%H', minute: '%M', second: '%S' }
const MAX_GLOB_BYTES = 50_000
const MAX_SHIFT = 62
/** How many milliseconds the earliest Date lies before 1970. It is a whole number of days. */
const EARLIEST = 8.64e15

const hasMicros = (stored: Sql): Sql => sql`${stored} glob '*.[0-9][0-9][0-9][0-9]*'`

const LOOKS_NUMERIC = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i

/**
 * A column declared as `uuid`, `string` or `datetime` turns the other side into a number if it looks like
 * one, so `code >= '12'` compares numbers. `+code >= '12'` compares text but uses no index, so the index gets a
 * slightly wider test whose text is no number.
 */
function compareInOrder(left: Sql, comparator: Comparator, right: Sql): SqlTest {
  if (right.kind !== 'value') return comparison(sql`+${left}`, comparator, sql`+${right}`)
  const text = `${right.value}`
  if (!LOOKS_NUMERIC.test(text)) return comparison(left, comparator, right)
  const below = `${text.slice(0, -1)}${String.fromCharCode(text.charCodeAt(text.length - 1) - 1)}\u{10ffff}`
  const indexCondition = compare(left, comparator, param(isAbove(comparator) ? below : `${text}!`))
  return { ...comparison(sql`+${left}`, comparator, right), indexCondition }
}

/** `[m, e]` with m × 2^e equal to the value, as SQLite does not read every decimal to the nearest double. */
export function binaryParts(value: number): [m: number, e: number] {
  let exponent = 0
  for (; !Number.isInteger(value); exponent--) value *= 2
  for (; !Number.isSafeInteger(value); exponent++) value /= 2
  return [value, exponent]
}

/** Not every build has pow(), so two shifts stand in for it, unless a value is huge or tiny. */
function packedDoubles(values: readonly number[]): Sql {
  const parts = values.map(binaryParts)
  const [m, a, b] = ['0', '1', '2'].map(i => keyword(`(json_each.value ->> ${i})`)) as [Sql, Sql, Sql]
  if (parts.some(([, e]) => e > 0 || e < -2 * MAX_SHIFT))
    return sql`(select ${m} * pow(2, ${a}) from json_each(${param(JSON.stringify(parts))}))`
  const shifts = parts.map(([whole, e]) => [whole, Math.floor(-e / 2), Math.ceil(-e / 2)])
  return sql`(select ${m} * 1.0 / (1 << ${a}) / (1 << ${b}) from json_each(${param(JSON.stringify(shifts))}))`
}

/**
 * Whole milliseconds divided by a unit, and rounded down. Some builds lack floor(), and `/` rounds towards zero,
 * so the earliest Date is moved to zero for the division.
 */
function wholeUnits(millis: Sql, unit: number): Sql {
  const [shift, by, back] = [EARLIEST, unit, EARLIEST / unit].map(number => keyword(`${number}`))
  return sql`((cast(${millis} as integer) + ${shift!}) / ${by!} - ${back!})`
}

function instantAsMillis(stored: Sql, field: Field | undefined): Sql {
  if (field?.storage === 'unixMillis') {
    const whole = sql`cast(${stored} as integer)`
    return sql`(${whole} - (${stored} < ${whole}))`
  }
  if (field?.storage === 'unixSeconds') {
    // The product can fall just short of a whole millisecond.
    const nearest = sql`round(${stored} * 1000)`
    return sql`(${nearest} - (${nearest} / 1000.0 > ${stored}))`
  }
  // SQLite rounds to the millisecond where a Date cuts, so further digits go first.
  const cut = sql`iif(${hasMicros(stored)}, substr(${stored}, 1, 23) || ltrim(substr(${stored}, 24), '0123456789'), ${stored})`
  return sql`round((julianday(${cut}) - 2440587.5) * 86400000)`
}

function toMillis(stored: Sql, field: Field | undefined): Sql {
  const millis = instantAsMillis(stored, field)
  return field?.type === 'date' ? sql`(${wholeUnits(millis, DAY)} * 86400000)` : millis
}

function fromMillis(millis: Sql, { type, storage }: Pick<Field, 'type' | 'storage'>): Sql {
  if (storage === 'unixMillis') return sql`cast(${millis} as integer)`
  const seconds = sql`(${millis} / 1000.0)`
  if (storage === 'unixSeconds') return seconds
  if (storage && type === 'date') return sql`date(${seconds}, 'unixepoch')`
  return storage === 'sql'
    ? sql`replace(strftime('%Y-%m-%d %H:%M:%f', ${seconds}, 'unixepoch'), '.000', '')`
    : sql`strftime('%Y-%m-%dT%H:%M:%fZ', ${seconds}, 'unixepoch')`
}

/** The least stored value at or after an instant, which is given as ISO text without a zone. */
function storedBound(iso: string, { type, storage }: Field): string {
  if (type === 'date') return iso.slice(0, 10)
  return storage === 'iso' ? iso : iso.replace('T', ' ').replace(/\.?0*$/, '')
}

function dateKey(stored: Sql, field: Field | undefined): DateKey {
  const storage = field?.storage
  if (storage === 'iso' || storage === 'sql') {
    return {
      sort: stored,
      // Prisma turns a column that is declared as a date into a Date, but leaves an expression alone.
      select: sql`cast(${stored} as text)`,
      read: text => ({ stored: text as string }),
      constant: value => ('stored' in value ? param(value.stored) : undefined),
    }
  }
  if (storage) {
    const unit = storage === 'unixSeconds' ? 1e6 : 1e3
    return {
      sort: stored,
      select: sqlite.numberAsText(stored),
      read: count => ({
        micros:
          BigInt(Math.floor(Number(count))) * BigInt(unit) +
          BigInt(Math.round((Number(count) - Math.floor(Number(count))) * unit)),
      }),
      constant: value =>
        'micros' in value
          ? param(Number(value.micros / BigInt(unit)) + Number(value.micros % BigInt(unit)) / unit)
          : undefined,
    }
  }
  const extra =
    field?.type === 'date'
      ? keyword('0')
      : sql`iif(${hasMicros(stored)}, cast(round(('0.' || substr(${stored}, 24, 3)) * 1000) as integer), 0)`
  const sort = sql`(cast(${toMillis(stored, field)} as integer) * 1000 + ${extra})`
  return {
    sort,
    select: sql`cast(${sort} as text)`,
    read: readMicros,
    constant: value => (preciseText(value) ? sqlite.integer(param(`${microsOf(value)!}`), true) : undefined),
  }
}

/** Decimals are doubles here. Rounding to 15 digits of their magnitude gives back the exact total. */
export function decimalTotal(term: Sql, logarithm: 'log10' | 'log'): Sql {
  return sql`round(sum(${term}), 14 - floor(${keyword(logarithm)}(max(sum(abs(${term})), 1e-16))))`
}

export const sqlite: Dialect = {
  name: 'sqlite',
  quote: '"',
  limits: { parameters: 32_766, height: 1000, stacksHeights: true, subqueries: Infinity },

  integer: (value, wide) => (wide ? sql`cast(${value} as integer)` : value),
  decimal: () => undefined,
  decimalsAreDoubles: true,
  double: param,
  boolean: value => keyword(value ? '1' : '0'),
  toDouble: number => sql`cast(${number} as real)`,
  toExact: integer => sql`cast(${integer} as integer)`,
  toInteger: whole => whole,
  positionType: keyword('integer'),
  clamp: (number, most) => sql`min(max(${number}, 0), ${most})`,
  remainder: (dividend, divisor) => sql`(${dividend} % ${divisor})`,
  sumDecimals: term => decimalTotal(term, 'log10'),
  toBoolean: stored => sql`(${stored} <> 0)`,
  isBoolean(stored, value) {
    const isFalse = sql`${stored} = 0`
    // Any other number is true, and `<> 0` would use no index.
    const isTrue =
      stored.kind === 'column' ? or([sql`${stored} > 0`, sql`${stored} < 0`]) : sql`${stored} <> 0`
    return value ? { exact: isTrue, inverse: isFalse } : { exact: isFalse, inverse: isTrue }
  },
  // The word `true` is a column, where a table has one of that name.
  truth: keyword('1'),
  same: (left, right) => sql`${left} is ${right}`,

  inlineLimit: () => 100,
  inPacked(subject, { type, values }) {
    if (type === 'text')
      return within(subject, sql`(select json_each.value from json_each(${param(JSON.stringify(values))}))`)
    if (type === 'integer')
      return within(subject, sql`(select json_each.value from json_each(${param(`[${values.join()}]`)}))`)
    return within(subject, packedDoubles(values.map(Number)))
  },
  packsTextAsBytes: false,

  canStore: () => true,
  exactText: text => text,
  comparable: text => sql`${text} collate binary`,
  fromComparable: text => text,
  comparesExactly: field => field.collation !== undefined,
  compareInOrder,
  seekEqual: ({ column }, _values, test) => test(column!),
  seekCaseless: (column, { caseless }, spellings) =>
    caseless === 'lower'
      ? oneOf(
          sql`lower(${column})`,
          spellings.map(text => sql`lower(${param(text)})`),
        ).exact
      : oneOf(sql`${column} collate nocase`, spellings.map(param)).exact,
  holdsText: () => undefined,
  affix(op, { text, comparable }, part) {
    if (op === 'contains') return comparison(sql`instr(${text}, ${param(part)})`, '>', keyword('0'))
    // Bytes, as substr() of text stops at a NUL. An empty blob has no substring, hence `is`.
    if (op === 'endsWith')
      return {
        exact: sql`substr(cast(${text} as blob), ${param(-byteLength(part))}) is cast(${param(part)} as blob)`,
      }
    const end = endOfPrefix(part)
    const from = compareInOrder(comparable, '>=', param(part))
    const to = end === undefined ? end : compareInOrder(comparable, '<', param(end))
    return {
      exact: and([from.exact, to?.exact]),
      indexCondition: and([from.indexCondition, to?.indexCondition]),
    }
  },
  ...patternsWithin(MAX_GLOB_BYTES),
  length: text => sql`length(${text})`,
  position: (text, part) => sql`instr(${text}, ${part})`,
  changeCase: (op, text) => sql`${keyword(op)}(${text})`,
  trim: (text, characters) => sql`trim(${text}, ${param(characters)})`,
  concat: parts => chain(' || ', parts),

  json: sqliteJson,
  spellings: sqliteSpellings,

  toMillis,
  fromMillis,
  datePart: (part, millis) =>
    sql`cast(strftime(${keyword(`'${formats[part]}'`)}, ${wholeUnits(millis, 1000)}, 'unixepoch') as integer)`,
  dateBound(stored, field, comparator, instant) {
    if (!field?.storage) return comparison(toMillis(stored, field), comparator, param(+instant))
    if (field.storage === 'unixMillis') return comparison(stored, comparator, param(+instant))
    if (field.storage === 'unixSeconds') return comparison(stored, comparator, param(+instant / 1000))
    return comparison(stored, comparator, param(storedBound(instant.toISOString().slice(0, -1), field)))
  },
  dateKey,

  reordersExists: false,
  groupsByText: false,
  seeksRowValues: true,
  sortTerm: (key, direction, nulls) =>
    sortTerm(key, direction, (nulls === 'first') === (direction === 'asc') ? undefined : nulls),
  sortedSubquery,
  // A cast keeps only 15 digits.
  numberAsText: number => sql`nullif(quote(${number}), 'NULL')`,
  collect(collection) {
    const rows = sortedSubquery(
      sql`json_array(${commaList(collection.cells)}) as cells`,
      collection.from,
      collection.where,
      orderAndLimit(collection),
    )
    return sql`(select json_group_array(json(cells)) from ${rows})`
  },
  readCollected: json => json as unknown[][],
}
