import { DAY, isCanonicalUuid } from '../../../src/internal.js'
import type { Dialect, PackedList, TextSubject } from './dialect.js'
import {
  chain,
  commaList,
  compare,
  keyword,
  or,
  param,
  sql,
  subquery,
  type Sql,
} from '../fragments/fragment.js'
import { comparison, oneOf, within, type SqlTest } from '../fragments/comparison.js'
import { preciseText, readMicros } from './cursor-dates.js'
import { orderAndLimit, sortTerm } from './order-by.js'
import { affixPattern, like, likePattern, placesIn, regexRuns } from './patterns.js'
import { postgresJson } from './json.js'
import { postgresSpellings } from './spellings.js'

const MAX_REGEX_PLACES = 1000
/** Past this, a subquery's values may not fit a hash in memory, and each row would read them all. */
const MAX_UNNESTED = 50_000

const exactText = (text: Sql): Sql => sql`cast(${text} as text) collate "C"`

// The epoch is that of UTC for timestamptz, timestamp and date alike, whatever the session's zone.
const toMillis = (stored: Sql): Sql => sql`floor(extract(epoch from ${stored}) * 1000)`

/** The array goes as text, which every driver passes on, and takes its type from the column that it meets. */
function textArray(values: readonly string[]): Sql {
  return param(`{${values.map(value => `"${value.replace(/["\\]/g, '\\$&')}"`).join()}}`)
}

function inArray(subject: Sql, array: Sql): SqlTest {
  return { exact: sql`${subject} = any(${array})`, inverse: sql`${subject} <> all(${array})` }
}

function fitBits(integers: PackedList['values'], bits: number): boolean {
  const limit = 2 ** (bits - 1)
  return integers.every(value => Number(value) >= -limit && Number(value) < limit)
}

/** Makes a `smallint` an `integer`. For a wider column the planner drops the `case`, and so keeps the index. */
const widenSmallint = (integer: Sql): Sql => sql`case when true then ${integer} else 0 end`

/** Under a deterministic collation patterns go by code point anyway, and the bare column keeps a trigram index. */
function likeSubject({ text, column, field }: TextSubject): Sql {
  return column && field?.type === 'text' && field.collation ? column : text
}

export const postgres: Dialect = {
  name: 'postgres',
  quote: '"',
  // A server nests deeper, but PGlite crashes without a word.
  limits: { parameters: 65_535, height: 400, callHeight: 2, subqueries: 60 },

  integer: value => sql`cast(${value} as bigint)`,
  decimal: digits => sql`cast(${param(digits)} as numeric)`,
  decimalsAreDoubles: false,
  double: value => sql`cast(${param(value)} as float8)`,
  boolean: value => keyword(`${value}`),
  toDouble: number => sql`cast(${number} as float8)`,
  toExact: integer => sql`cast(${integer} as numeric)`,
  toInteger: whole => sql`cast(${whole} as bigint)`,
  positionType: keyword('integer'),
  // least() and greatest() would pass over a null.
  clamp: (number, most) => sql`float8smaller(float8larger(cast(${number} as float8), 0), ${most})`,
  remainder: (dividend, divisor) => sql`(${dividend} % ${divisor})`,
  sumDecimals: (term, stored) => (stored ? sql`sum(${term})` : sql`sum(cast(${term} as numeric))`),
  toBoolean: stored => stored,
  isBoolean: (stored, value) => ({
    exact: compare(stored, '=', keyword(`${value}`)),
    inverse: compare(stored, '=', keyword(`${!value}`)),
  }),
  truth: keyword('true'),
  same: (left, right) => sql`${left} is not distinct from ${right}`,

  inlineLimit: () => 10,
  inPacked(subject, { type, values }, field) {
    if (type === 'text') return inArray(subject, textArray(values))
    const array = param(`{${values.join()}}`)
    if (type === 'double') return inArray(subject, sql`cast(${array} as float8[])`)
    if (type === 'decimal') return inArray(subject, sql`cast(${array} as numeric[])`)
    // Only an array of the subject's own type is hashed, and an integer column has one of three.
    if (field?.type === 'bigint') return inArray(subject, sql`cast(${array} as bigint[])`)
    // Left without a type, the array takes the subject's, which must then hold every value.
    if (field?.type === 'integer' && fitBits(values, 16)) return inArray(subject, array)
    if (field?.type === 'integer' && fitBits(values, 32)) return inArray(widenSmallint(subject), array)
    // postgres_fdw sends a shard an array, but no subquery.
    if (field?.entity.foreign) return inArray(subject, sql`cast(${array} as bigint[])`)
    if (values.length <= MAX_UNNESTED)
      return within(subject, sql`(select unnest(cast(${array} as bigint[])))`)
    return inArray(sql`cast(${subject} as numeric)`, sql`cast(${array} as numeric[])`)
  },
  packsTextAsBytes: false,

  canStore: (text, field) => (field?.type === 'uuid' ? isCanonicalUuid(text) : !text.includes('\0')),
  exactText,
  comparable: exactText,
  fromComparable: text => text,
  comparesExactly: ({ type, collation }, ordering) =>
    type === 'uuid' ||
    (type === 'enum' ? !ordering : ordering ? collation === 'binary' : collation !== undefined),
  compareInOrder: comparison,
  // Without a model the column may be a uuid or an enum, which refuses other text.
  seekEqual: ({ column, field }, values, test) =>
    test(field || values.every(isCanonicalUuid) ? column! : sql`cast(${column!} as text)`),
  seekCaseless(column, { caseless, collation }, spellings) {
    // Under "C", lower() of the column leaves an É, which that of a parameter does not.
    if (
      !caseless ||
      (caseless === 'lower' && collation === 'binary' && spellings.some(text => /[^\0-~]/.test(text)))
    )
      return undefined
    const { exact } =
      caseless === 'lower'
        ? oneOf(
            sql`lower(${column})`,
            spellings.map(text => sql`lower(${param(text)})`),
          )
        : oneOf(column, spellings.map(param))
    // Turkish lowers I to a dotless ı. Under every other locale the planner drops this alternative.
    return spellings.some(text => text.includes('i')) ? or([exact, sql`lower('I') <> 'i'`]) : exact
  },
  // These operators compare bytes. postgres_fdw sends them to a shard, which it does not do with a collation.
  compareForeignText: (column, comparator, value) => ({
    exact: sql`${column} ${keyword(`~${comparator}~`)} ${value}`,
  }),
  holdsText: column =>
    sql`(select typcategory in ('S', 'E') from pg_catalog.pg_type where oid = pg_typeof(${column}))`,
  affix: (op, subject, part) => ({ exact: like(likeSubject(subject), affixPattern(op, part)) }),
  matches(subject, pattern) {
    const text = likeSubject(subject)
    const plain = likePattern(pattern)
    if (plain !== undefined) return like(text, plain)
    if (placesIn(pattern) > MAX_REGEX_PLACES) return undefined
    const runs = regexRuns(pattern, character => (character < '\x80' ? `\\${character}` : character))
    const [open, close] = [runs.length > 1 && !runs[0], runs.length > 1 && !runs.at(-1)]
    return sql`${text} ~ ${param(`${open ? '' : '^'}${runs.slice(+open, runs.length - +close).join('.*')}${close ? '' : '$'}`)}`
  },
  takesLike: () => true,
  length: text => sql`length(${text})`,
  position: (text, part) => sql`strpos(${text}, ${part})`,
  changeCase: (op, text) => sql`${keyword(op)}(${text} collate "default") collate "C"`,
  trim: (text, characters) => sql`btrim(${text}, ${param(characters)})`,
  concat: parts => chain(' || ', parts),
  replaceLetters: (text, letters, by) =>
    sql`translate(${text}, ${param(letters.join(''))}, ${param(by.repeat(letters.length))})`,

  json: postgresJson,
  spellings: postgresSpellings,
  arrays: {
    elements: array => sql`(select * from unnest(${array}) with ordinality as elements (value, place))`,
    overlaps: (array, values) =>
      sql`${array} ${keyword(values.length > 1 ? '&&' : '@>')} ${textArray(values)}`,
    toJson: (array, asText) => sql`to_json(${asText ? sql`cast(${array} as text[])` : array})`,
  },

  toMillis,
  fromMillis: millis =>
    sql`(to_timestamp(floor(${millis} / 1000.0)) + (${millis} - floor(${millis} / 1000.0) * 1000) * interval '1 millisecond')`,
  datePart: (part, millis) =>
    sql`extract(${keyword(part)} from to_timestamp(floor(${millis} / 1000.0)) at time zone 'UTC')`,
  dateBound(stored, field, comparator, instant) {
    // Left without a type, the parameter takes the column's, and a timestamp without zone ignores the Z.
    const test = (at: number): SqlTest => comparison(stored, comparator, param(new Date(at).toISOString()))
    if (field || +instant % DAY === 0) return test(+instant)
    // The column may be a date, which would drop the time of day from the parameter.
    const day = (comparator === '<' ? Math.ceil(+instant / DAY) : Math.floor(+instant / DAY)) * DAY
    const indexCondition = new Date(day).getUTCFullYear() > 9999 ? undefined : test(day).exact
    return {
      ...comparison(toMillis(stored), comparator, postgres.integer(param(+instant), false)),
      indexCondition,
    }
  },
  dateKey: stored => ({
    sort: stored,
    select: sql`cast(floor(extract(epoch from ${stored}) * 1000000) as text)`,
    read: readMicros,
    constant(value) {
      const text = preciseText(value)
      if (text === undefined) return text
      if (text.endsWith('000')) return param(`${text.slice(0, -3)}Z`)
      // postgres.js passes a timestamp through a Date, but not an array. The case gives that the column's type, and the
      // planner folds it all into a constant, which it can estimate and send to a shard.
      return sql`(case when false then array[${stored}] else ${param(`{${text}Z}`)} end)[1]`
    },
  }),

  reordersExists: true,
  compilesSubqueries: true,
  groupsByText: true,
  seeksRowValues: true,
  // Even the default place of nulls is written, as CockroachDB has the other one. An index serves it all the same.
  sortTerm,
  numberAsText: number => sql`cast(${number} as text)`,
  collect(collection) {
    const cells = sql`to_json(array[${commaList(collection.cells)}])`
    return sql`cast(to_json(array${subquery(cells, collection.from, collection.where, orderAndLimit(collection))}) as text)`
  },
  readCollected: json => json as unknown[][],
}
