// How each engine reads JSON. No row makes any of this fail, and nothing is converted.
import { HUGE, type JsonKey } from '../../../src/internal.js'
import {
  and,
  column,
  commaList,
  keyword,
  param,
  sql,
  type Sql,
  type TableName,
} from '../fragments/fragment.js'

/** What a JSON value is read as. A `list` or `json` stays JSON, and an `integer` is a whole number. */
export type JsonType = 'text' | 'number' | 'integer' | 'boolean' | 'list' | 'json'

/** An engine's JSON. */
export interface JsonDialect {
  /** What lies under the keys. It is null where that is absent, JSON's null, or of another type. */
  read(type: JsonType, json: Sql, keys: readonly JsonKey[]): Sql
  /** A source with a row for each element of what `read` gave as a `list`. */
  elements(list: Sql): Sql
  /**
   * That source is unsafe as MySQL's is: a subquery in its argument sees no outer row, and an `exists` over it is
   * run only once, as if it read none.
   */
  readonly losesOuterRows?: true
  /** The element in a row of that source. */
  element(type: JsonType, table: TableName): Sql
  /** The column that orders those rows. */
  readonly place: string
  /** Whether a column holds all of a JSON text, in a form that an index serves. */
  readonly contains?: (column: Sql, json: string) => Sql
}

const LIMIT = keyword(`${HUGE}`.replace('+', ''))

/** Both SQLite and MySQL read a quoted key as a JSON string. */
function pathOf(keys: readonly JsonKey[]): string {
  return `$${keys.map(key => (typeof key === 'number' ? `[${key}]` : `.${JSON.stringify(key)}`)).join('')}`
}

/** PostgreSQL and MySQL take a single value for an array of one, so what stands before a 0 must be checked. */
function arraysBeforeZeros(keys: readonly JsonKey[], isArray: (keys: readonly JsonKey[]) => Sql): Sql[] {
  return keys.flatMap((key, i) => (key === 0 ? [isArray(keys.slice(0, i))] : []))
}

const sqliteKinds: Record<JsonType, string> = {
  text: `= 'text'`,
  number: `in ('integer', 'real')`,
  integer: `in ('integer', 'real')`,
  boolean: `in ('true', 'false')`,
  list: `= 'array'`,
  json: `<> 'null'`,
}

function sqliteTyped(type: JsonType, kind: Sql, value: Sql): Sql {
  const isNumber = type === 'number' || type === 'integer'
  const double = sql`cast(${value} as real)`
  const test = and([
    sql`${kind} ${keyword(sqliteKinds[type])}`,
    isNumber ? sql`abs(${double}) < ${LIMIT}` : undefined,
    type === 'integer' ? sql`${double} = round(${double})` : undefined,
  ])
  return sql`when ${test} then ${isNumber ? double : value}`
}

export const sqliteJson: JsonDialect = {
  read(type, json, keys) {
    // Some versions end a key at an escaped quote.
    const path = param(pathOf(keys).replace(/\\./g, escape => (escape === '\\"' ? '\\u0022' : escape)))
    const value =
      type === 'list' || type === 'json' ? sql`(${json} -> ${path})` : sql`json_extract(${json}, ${path})`
    // Any column can hold text that is no JSON. The 9 admits standard text and JSONB.
    return sql`case when not json_valid(${json}, 9) then null ${sqliteTyped(type, sql`json_type(${json}, ${path})`, value)} end`
  },
  elements: list => sql`json_each(${list})`,
  element(type, table) {
    const value =
      type === 'json'
        ? sql`(${column(table, 'json')} -> ${column(table, 'fullkey')})`
        : column(table, 'value')
    return sql`case ${sqliteTyped(type, column(table, 'type'), value)} end`
  },
  place: 'key',
}

function postgresAt(json: Sql, keys: readonly JsonKey[]): Sql {
  return keys.reduce<Sql>(
    (value, key) =>
      sql`(${value} -> ${typeof key === 'number' ? keyword(`${key}`) : sql`cast(${param(key)} as text)`})`,
    sql`cast(${json} as jsonb)`,
  )
}

const postgresKinds = {
  text: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  list: 'array',
  json: 'null',
}

function isNumberOf(type: JsonType, number: Sql): Sql {
  return and([
    sql`abs(${number}) < ${LIMIT}`,
    type === 'integer' ? sql`${number} = floor(${number})` : undefined,
  ])
}

function postgresValue(type: JsonType, json: Sql): Sql {
  if (type === 'text') return sql`${json} #>> '{}'`
  if (type === 'boolean') return sql`cast(${json} as boolean)`
  if (type === 'list' || type === 'json') return json
  const digits = sql`cast(${json} as numeric)`
  // A cast of a number too small for a double is an error too.
  return sql`case when abs(${digits}) < 2.5e-324 then 0 when ${isNumberOf(type, digits)} then ${type === 'number' ? sql`cast(${json} as float8)` : digits} end`
}

export const postgresJson: JsonDialect = {
  read(type, json, keys) {
    const value = postgresAt(json, keys)
    const guards = arraysBeforeZeros(keys, before => sql`jsonb_typeof(${postgresAt(json, before)}) = 'array'`)
    const suits = sql`jsonb_typeof(${value}) ${keyword(`${type === 'json' ? '<>' : '='} '${postgresKinds[type]}'`)}`
    return sql`case when ${and([...guards, suits])} then ${postgresValue(type, value)} end`
  },
  elements: list =>
    sql`(select * from jsonb_array_elements(${list}) with ordinality as elements (value, place))`,
  element: (type, table) => postgresJson.read(type, column(table, 'value'), []),
  place: 'place',
  // The planner drops the cast of a `jsonb` column. Some drivers would quote a parameter that is no text.
  contains: (json, text) => sql`cast(${json} as jsonb) @> cast(cast(${param(text)} as text) as jsonb)`,
}

const MYSQL_NUMBER = `in ('INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL')`
const mysqlKinds = {
  text: `= 'STRING'`,
  number: MYSQL_NUMBER,
  integer: MYSQL_NUMBER,
  boolean: `= 'BOOLEAN'`,
  list: `= 'ARRAY'`,
  json: `<> 'NULL'`,
}

/** The ways in which JavaScript, Python, PHP and .NET write the keys of a path. */
function spellingsOf(path: string): string[] {
  const hex = (unit: string): string => unit.charCodeAt(0).toString(16).padStart(4, '0')
  const python = path.replace(/[\x7f-\uffff]/g, unit => `\\u${hex(unit)}`)
  const dotNet = path.replace(/\\.|[&'+<>`\x7f-\uffff]/g, found =>
    found.length === 1 || found === '\\"' ? `\\u${hex(found.at(-1)!).toUpperCase()}` : found,
  )
  const php = [path, python].map(each => each.replaceAll('/', '\\/'))
  return [...new Set([path, python, ...php, dotNet])]
}

/** MariaDB compares keys as they are written, escapes and all, and finds none that starts with a plain minus. */
function mysqlAt(json: Sql, path: string): Sql {
  const [minus, escapedMinus] = ['"-', '"\\u002d']
  const document = path.includes(minus)
    ? sql`replace(${json}, ${param(minus)}, ${param(escapedMinus)})`
    : json
  const found = spellingsOf(path.replaceAll(minus, escapedMinus)).map(
    each => sql`json_extract(${document}, ${param(each)})`,
  )
  return found.length > 1 ? sql`coalesce(${commaList(found)})` : found[0]!
}

function mysqlValue(type: JsonType, json: Sql): Sql {
  if (type === 'list' || type === 'json') return json
  const text = sql`json_unquote(${json})`
  if (type === 'text') return text
  if (type === 'boolean') return sql`${text} = 'true'`
  const double = sql`cast(${text} as double)`
  return sql`case when ${isNumberOf(type, double)} then ${double} end`
}

export const mysqlJson: JsonDialect = {
  read(type, json, keys) {
    const at = (some: readonly JsonKey[]): Sql => mysqlAt(json, pathOf(some))
    const guards = arraysBeforeZeros(keys, before => sql`json_type(${at(before)}) = 'ARRAY'`)
    const suits = sql`json_type(${at(keys)}) ${keyword(mysqlKinds[type])}`
    return sql`case when ${and([...guards, suits])} then ${mysqlValue(type, at(keys))} end`
  },
  elements: list => sql`json_table(${list}, '$[*]' columns (place for ordinality, value json path '$'))`,
  losesOuterRows: true,
  element: (type, table) => mysqlJson.read(type, column(table, 'value'), []),
  place: 'place',
}
