// All that a host's adapter, such as Kysely's or Drizzle's, uses of the SQL rules.
export type { DialectName } from './dialects/dialect.js'
export { ALWAYS, commaList, enclosed } from './fragments/fragment.js'
export type { Join, Sql, Subquery, TableName } from './fragments/fragment.js'
export { write, writeJoined, type Writer } from './fragments/render.js'
export type { Joining } from './statements/joins.js'
export type { Clauses } from './statements/query.js'
export { SqlRules, type SqlOptions, type Target } from './statements/rules.js'
export type { DriverValue, HostName, SourceName, Suits, TestFor, ValueFor } from './types.js'
