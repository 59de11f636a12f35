export {
  sqlAdapter,
  type PlaceholderOptions,
  type QueryStatement,
  type SqlAdapter,
  type Statement,
} from './adapter.js'
export type { DialectName } from './dialects/dialect.js'
export type { SqlOptions } from './statements/rules.js'
