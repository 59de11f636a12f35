// How each engine turns bytes and times of day into the text that a tree computes with, and back.
import { keyword, param, sql, type Sql } from '../fragments/fragment.js'

/** The two ways between a stored value and its text. */
export interface Spelling {
  toText(stored: Sql): Sql
  /** What to compare the bare column with. It is left out where one value can be stored in several ways. */
  readonly toStored?: (text: string) => Sql
}

/** An engine's bytes and times of day. */
export type Spellings = Readonly<Record<'bytes' | 'time', Spelling>>

export const sqliteSpellings: Spellings = {
  bytes: {
    // hex() of null is empty text.
    toText: stored => sql`case when ${stored} is not null then lower(hex(${stored})) end`,
    toStored: hex => sql`unhex(${param(hex)})`,
  },
  time: {
    toText: stored =>
      sql`case length(${stored}) when 5 then ${stored} || ':00' when 8 then ${stored} else rtrim(rtrim(${stored}, '0'), '.') end`,
  },
}

// Each parameter is text first, as some drivers convert one by the type that the server gives it.
export const postgresSpellings: Spellings = {
  bytes: {
    toText: stored => sql`encode(${stored}, 'hex')`,
    toStored: hex => sql`decode(${param(hex)}, 'hex')`,
  },
  time: {
    toText: stored => sql`cast(${stored} as text)`,
    toStored: time => sql`cast(cast(${param(time)} as text) as time)`,
  },
}

/** In a prepared statement, MySQL compares a time with any parameter as text, so the digits are written out. */
function mysqlTime(time: string): Sql {
  return /^\d\d:\d\d:\d\d(\.\d{1,6})?$/.test(time)
    ? keyword(`cast('${time.replaceAll(':', '')}' as time(6))`)
    : sql`cast(${param(time)} as time(6))`
}

export const mysqlSpellings: Spellings = {
  bytes: { toText: stored => sql`lower(hex(${stored}))`, toStored: hex => sql`unhex(${param(hex)})` },
  time: {
    toText: stored =>
      sql`trim(trailing '.' from trim(trailing '0' from time_format(${stored}, '%H:%i:%s.%f')))`,
    toStored: mysqlTime,
  },
}
