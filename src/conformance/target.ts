import type { Query } from '../builder/query.js'
import type { Predicate } from '../builder/starter.js'
import type { Scopes } from '../model/scopes.js'
import type { ConformanceModel, EntityName } from './model.js'

export type Rows = readonly unknown[] | PromiseLike<readonly unknown[]>

/**
 * An adapter over the suite's data. Give either function, or both. Each returns the rows, or throws a
 * `PredikitError` with the code `unsupported`. `scopes` is `{}` where a case has none.
 *
 * @example
 * ```ts
 * import { runQuery } from 'predikit/memory'
 * const rows = conformanceRows()
 * const target: ConformanceTarget = {
 *   query: (name, query, scopes) => runQuery(query, rows[name] as object[], { entity: conformanceModel[name], scopes }),
 * }
 * ```
 */
export interface ConformanceTarget {
  /** The rows that pass, in any order. Only their `id` is read. Without it, `query` gets the filters too. */
  readonly where?: (entity: EntityName, test: Predicate<unknown>, scopes: Scopes<ConformanceModel>) => Rows
  /** A query's result. Of whole rows, only `id` and what the query adds are read. */
  readonly query?: (
    entity: EntityName,
    query: Query<unknown, unknown>,
    scopes: Scopes<ConformanceModel>,
  ) => Rows
}
