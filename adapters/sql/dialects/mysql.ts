import { PredikitError } from 'predikit'
import type { Field } from 'predikit/kit'
import { isCanonicalUuid } from '../../../src/internal.js'
import type { Dialect, TextSubject } from './dialect.js'
import { and, commaList, keyword, param, sql, subquery, type Sql } from '../fragments/fragment.js'
import { comparison, oneOf, within } from '../fragments/comparison.js'
import { preciseText, readMicros } from './cursor-dates.js'
import { affixPattern, escapeLike, like, likePattern, placesIn, regexRuns } from './patterns.js'
import { mysqlJson } from './json.js'
import { mysqlSpellings } from './spellings.js'

const MAX_REGEX_PLACES = 500
/** LIKE recurses at each `%`, on a small stack. */
const MAX_LIKE_RUNS = 200
/** A longer value makes a list a blob, which is searched afresh for every row. */
const MAX_KEY_BYTES = 255

/** In MySQL's regular expressions a dot takes CR LF for one character. */
const ANY = '[\\s\\S]'
/** It parts the rows of an include. JSON has none inside a text, and allows one between values. */
const LINE_FEED = keyword(`'\n'`)
const MAX_INT32 = 2 ** 31 - 1

const listColumns = { integer: 'bigint', double: 'double', decimal: 'decimal(65,30)' }

/** MariaDB runs what such a comment holds, and MySQL passes over it. */
const onMariaDb = (text: string): Sql => keyword(` /*M! ${text} */`)

const exactText = (text: Sql): Sql => sql`convert(${text} using utf8mb4) collate utf8mb4_bin`
const microsSince1970 = (stored: Sql): Sql => sql`timestampdiff(microsecond, '1970-01-01', ${stored})`
/** MySQL would read a day that a subquery gives as a time: 2023-12-31 as 00:20:23. */
const withClock = (stored: Sql): Sql =>
  stored.kind === 'column' ? stored : sql`cast(${stored} as datetime(6))`
const fromMillis = (millis: Sql): Sql =>
  sql`timestampadd(microsecond, cast(${millis} as signed) * 1000, cast('1970-01-01' as datetime(6)))`
const regexCharacter = (character: string): string => `\\x{${character.codePointAt(0)!.toString(16)}}`

/** A column of a narrower character set refuses a constant that it could not hold, and a uuid reads it as null. */
function fitsColumn(text: string, field: Field | undefined): boolean {
  // MariaDB's own type has no uuid of version 8 or more with such a variant.
  if (field?.type === 'uuid') return text[14]! < '8' || text.slice(19, 21) > '80'
  return field?.charset === 'utf8mb4' || !/[\u0080-\uffff]/.test(text)
}

/** In this order under every collation that has no language's rules. */
const ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyz'

/** A range that holds all text with a prefix, and little else: for `abc`, from `abbzzz` up to `abd`. */
function prefixRange(column: Sql, prefix: string): Sql | undefined {
  const ascii = /^[ -~]*/.exec(prefix.slice(0, 256))![0].toLowerCase()
  const [, head, last] = /^(.*)([a-z\d])/.exec(ascii) ?? []
  if (!last) return undefined
  // `abc` itself would be no bound, as `abc` and a tab sorts before it.
  const from = last === '0' ? head! : `${head}${ALPHABET[ALPHABET.indexOf(last) - 1]}zzz`
  const [, stem, raised] = /^(.*)([a-y\d])/.exec(ascii) ?? []
  const to = raised ? sql`${column} < ${param(stem! + ALPHABET[ALPHABET.indexOf(raised) + 1]!)}` : undefined
  return and([sql`${column} > ${param(from)}`, to])
}

/**
 * An index condition for a prefix. On the whole prefix, indexes of several collations lose rows
 * that go on with an emoji or a tab, so it stops before the last ASCII letter or digit.
 */
function seekPrefix({ column, field }: TextSubject, prefix: string): Sql | undefined {
  if (column && field?.type === 'text' && field.caseless === 'native') return prefixRange(column, prefix)
  const safe = /^([ -~]*)[A-Za-z\d]/.exec(prefix.slice(0, 256))?.[1]
  return column && safe && field?.type !== 'uuid' ? like(column, `${escapeLike(safe)}%`) : undefined
}

function jsonTable(json: string, type: string): Sql {
  return sql`json_table(${param(json)}, '$[*]' columns (item ${keyword(type)} path '$')) as items`
}

export const mysql: Dialect = {
  name: 'mysql',
  quote: '`',
  limits: { parameters: 65_535, height: 450, subqueries: 60 },

  integer: (value, wide) => (wide ? sql`cast(${value} as signed)` : value),
  decimal(digits) {
    const [, whole = '', fraction = '', exponent = 0] = /^-?(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(digits)!
    const fits = whole.length + +exponent <= 35 && fraction.length - +exponent <= 30
    return fits ? sql`cast(${param(digits)} as decimal(65,30))` : undefined
  },
  decimalsAreDoubles: false,
  double: value => sql`cast(${param(value)} as double)`,
  boolean: value => keyword(value ? '1' : '0'),
  toDouble: number => sql`cast(${number} as double)`,
  // MariaDB makes it a double(17,0), which ends at 1e17 and gives a quotient four decimals.
  roundingFixesDigits: true,
  toExact: integer => sql`cast(${integer} as decimal(65,0))`,
  toInteger: whole => whole,
  positionType: keyword('signed'),
  clamp: (number, most) => sql`least(greatest(${number}, 0), ${most})`,
  // Of a negative decimal it can be -0, which is less than 0 until something is added.
  remainder: (dividend, divisor) => sql`(mod(${dividend}, ${divisor}) + 0)`,
  sumDecimals: (term, stored) => (stored ? sql`sum(${term})` : sql`sum(cast(${term} as decimal(65,30)))`),
  toBoolean: stored => sql`(${stored} <> 0)`,
  isBoolean: (stored, value) => comparison(stored, value ? '<>' : '=', keyword('0')),
  truth: keyword('true'),
  same: (left, right) => sql`${left} <=> ${right}`,

  // Packed text cannot use the column's index.
  inlineLimit: type => (type === 'text' ? 10_000 : 900),
  leastListed: -128,
  inPacked(subject, { type, values }) {
    if (type !== 'text') {
      // As a JSON number, a fraction would be read as a double, and by MySQL not even as the nearest.
      const json = `[${values.map(value => (type === 'integer' ? value : `"${value}"`)).join()}]`
      return within(subject, sql`(select item from ${jsonTable(json, listColumns[type])})`)
    }
    const bytes = values.reduce((most, value) => Math.max(most, value.length * 3), 1)
    const items = jsonTable(JSON.stringify(values), 'longtext character set utf8mb4')
    if (bytes > MAX_KEY_BYTES)
      return within(sql`unhex(sha2(${subject}, 256))`, sql`(select unhex(sha2(item, 256)) from ${items})`)
    const key = keyword(`${bytes + 1}`)
    return within(
      sql`left(${subject}, ${key})`,
      sql`(select left(cast(item as binary), ${key}) from ${items})`,
    )
  },
  packsTextAsBytes: true,

  canStore: (text, field) => field?.type !== 'uuid' || isCanonicalUuid(text),
  exactText,
  // Even utf8mb4_bin ignores trailing spaces.
  comparable: text => sql`cast(convert(${text} using utf8mb4) as binary)`,
  fromComparable: exactText,
  comparesExactly: (field, ordering, values = []) =>
    field.type === 'uuid' && !ordering && values.every(value => fitsColumn(value, field)),
  compareInOrder: comparison,
  seekEqual(subject, values, test) {
    if (values.every(value => fitsColumn(value, subject.field))) return test(subject.column!)
    return values.length === 1 ? seekPrefix(subject, values[0]!) : undefined
  },
  seekCaseless: (column, field, spellings) =>
    field.caseless === 'native' && spellings.every(text => fitsColumn(text, field))
      ? oneOf(column, spellings.map(param)).exact
      : undefined,
  holdsText: column => sql`charset(${column}) <> 'binary'`,
  affix: (op, subject, part) => ({
    exact: like(subject.text, affixPattern(op, part)),
    indexCondition: op === 'startsWith' ? seekPrefix(subject, part) : undefined,
  }),
  matches({ text, column, field }, pattern) {
    const plain = likePattern(pattern)
    if (plain !== undefined) return pattern.length > MAX_LIKE_RUNS ? undefined : like(text, plain)
    if (placesIn(pattern) > MAX_REGEX_PLACES) return undefined
    const [head, ...rest] = regexRuns(pattern, regexCharacter, ANY)
    const tail = rest.pop()
    // Atomic groups: on too much backtracking the engine gives up, and reports no match.
    const inner = rest.map(run => `(?>${ANY}*?${run})`).join('')
    const whole = `\\A${head}${inner}${tail === '' ? '' : `${tail ? `${ANY}*${tail}` : ''}\\z`}`
    const searched = !head && rest.length === 1 && tail === '' ? rest[0] : whole
    // A collation gives a pattern only its case flag, which `-i` resets, so such a column needs no conversion.
    const subject = column && field?.type === 'text' && field.charset === 'utf8mb4' ? column : text
    return sql`${subject} regexp ${param(`(?-i)${searched}`)}`
  },
  takesLike: pattern => pattern.split('%').length <= MAX_LIKE_RUNS,
  length: text => sql`char_length(${text})`,
  position: (text, part) => sql`instr(${text}, ${part})`,
  changeCase: (op, text) => sql`${keyword(op)}(${text})`,
  trim(text, characters) {
    const space = `[${[...characters].map(regexCharacter).join('')}]`
    // Each run of spaces is read once. Tried from each of its places, a long one would pass MySQL's time limit.
    return sql`regexp_replace(${text}, ${param(`\\A${space}++|(?<!${space})${space}++\\z`)}, '')`
  },
  concat: parts => sql`concat(${commaList(parts)})`,
  replaceLetters: (text, letters, by) =>
    sql`regexp_replace(${text}, ${param(`(?-i)[${letters.join('')}]`)}, ${param(by)})`,

  json: mysqlJson,
  spellings: mysqlSpellings,

  // `/` would round by a server setting, so the odd microseconds are taken off and `div` is exact.
  toMillis: stored => sql`((${microsSince1970(stored)} - microsecond(${withClock(stored)}) % 1000) div 1000)`,
  fromMillis,
  datePart: (part, millis, stored) =>
    sql`${keyword(part)}(${stored ? withClock(stored) : fromMillis(millis)})`,
  dateBound(stored, field, comparator, instant) {
    // An ISO string with its Z is an error in UPDATE.
    const text = param(
      instant
        .toISOString()
        .slice(0, field?.type === 'date' ? 10 : -1)
        .replace('T', ' '),
    )
    // MySQL can round the parameter of a prepared statement to the column's precision.
    const hasFraction = field?.type !== 'date' && instant.getUTCMilliseconds() > 0
    return comparison(stored, comparator, hasFraction ? sql`cast(${text} as datetime(6))` : text)
  },
  dateKey: stored => ({
    sort: stored,
    select: sql`cast(${microsSince1970(stored)} as char)`,
    read: readMicros,
    constant(value) {
      const text = preciseText(value)
      return text === undefined ? text : param(text.replace('T', ' '))
    },
  }),

  reordersExists: true,
  // MySQL takes seconds to plan 20 nested relations, and minutes for a few more.
  reorderLimit: { tables: 10, select: keyword('/*+ no_semijoin() */ 1') },
  joinsIgnoreLimit: true,
  groupsByText: true,
  seeksRowValues: false,
  sortTerm(key, direction, nulls, collected) {
    const term = direction === 'desc' ? sql`${key} desc` : key
    // group_concat() sorts a null as 0 or empty text.
    if (!nulls || (!collected && (nulls === 'first') === (direction === 'asc'))) return term
    return sql`${key} ${keyword(nulls === 'last' ? 'is null' : 'is not null')}, ${term}`
  },
  numberAsText: number => sql`concat(${number})`,
  // MySQL cuts the text of a computed double to 22 characters.
  collectsDoubles: true,
  // MariaDB has no correlated derived tables, and MySQL no `limit` in an aggregate. So the text is cut after the
  // last row that is taken. Skipped rows take room in it, except on MariaDB, which drops them and says so.
  collect({ cells, from, where, order, skip, take }) {
    const end = keyword(`${Math.min(skip + (take ?? Infinity), MAX_INT32)}`)
    const limit = skip ? onMariaDb(`limit ${skip}, ${take ?? MAX_INT32}`) : keyword('')
    const all = sql`group_concat(',', json_array(${commaList(cells)}) order by ${order} separator ${LINE_FEED}${limit})`
    const rows = take === undefined ? all : sql`substring_index(${all}, ${LINE_FEED}, ${end})`
    const counts = skip ? sql`count(*), ',', 0${onMariaDb(`+ ${skip}`)}` : sql`count(*)`
    // On MariaDB a cell made of `exists` is binary, and would make the whole reach the driver as bytes.
    return subquery(exactText(sql`concat('[', ${counts}, coalesce(${rows}, ''), ']')`), from, where)
  },
  // group_concat() cuts its result without an error, so the count comes along.
  readCollected([count, ...rows], { skip, take = Infinity }) {
    const dropped = skip ? Number(rows.shift()) : 0
    if (rows.length === Math.max(0, Math.min(Number(count), skip + take) - dropped))
      return rows.slice(skip - dropped) as unknown[][]
    throw new PredikitError(
      'limit',
      'An included collection was cut short. Raise group_concat_max_len, or take() fewer.',
    )
  },
  // A plain null test would be optimised away, and rand() would make every subquery around it run again.
  dependOn: (key, canBeNull) =>
    canBeNull ? sql`coalesce(length(${key}), 0) >= 0` : sql`length(${key}) >= 0`,
}
