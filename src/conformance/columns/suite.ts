import type { Query } from '../../builder/query.js'
import type { Predicate } from '../../builder/starter.js'
import type { Scopes } from '../../model/scopes.js'
import type { Checks } from '../check.js'
import { toCase, type ConformanceCase } from '../suite.js'
import type { Rows } from '../target.js'
import { computedChecks } from './computed.js'
import { fieldTypeChecks } from './field-types.js'
import type { ColumnEntityName, ColumnModel } from './model.js'
import { operatorChecks } from './operators.js'

/** A `ConformanceTarget` over the data of `columnConformanceModel`. */
export interface ColumnConformanceTarget {
  /** The rows that pass, in any order. Only their `id` is read. Without it, `query` gets the filters too. */
  readonly where?: (entity: ColumnEntityName, test: Predicate<unknown>, scopes: Scopes<ColumnModel>) => Rows
  /** A query's result. Of whole rows, only `id` and what the query adds are read. */
  readonly query?: (
    entity: ColumnEntityName,
    query: Query<unknown, unknown>,
    scopes: Scopes<ColumnModel>,
  ) => Rows
}

/** One question about `columnConformanceModel`, with a known answer. */
export interface ColumnConformanceCase extends Omit<ConformanceCase, 'run'> {
  /**
   * Asks the target. It rejects on a wrong answer, and on any error but an `unsupported` one.
   *
   * @example
   * ```ts
   * await columnConformanceCases[0]?.run({ where: () => { throw new PredikitError('unsupported', 'No.') } }) // => 'unsupported'
   * ```
   */
  run(target: ColumnConformanceTarget): Promise<'passed' | 'unsupported'>
}

const topics: readonly (readonly [string, Checks])[] = [
  ...Object.entries<Checks>(operatorChecks),
  ...Object.entries<Checks>(fieldTypeChecks).map(([type, checks]) => [`${type} fields`, checks] as const),
  ...Object.entries(computedChecks),
]

/**
 * The cases for JSON, lists, the further column types, accents, computed rows and collections, and operators of your own.
 *
 * @example
 * ```ts
 * import { runQuery } from 'predikit/memory'
 * const rows = columnConformanceRows()
 * for (const each of columnConformanceCases) {
 *   await each.run({
 *     query: (name, query, scopes) => runQuery(query, rows[name] as object[], { entity: columnConformanceModel[name], scopes }),
 *   })
 * }
 * ```
 */
export const columnConformanceCases: readonly ColumnConformanceCase[] = Object.freeze(
  // A case only hands the name of its own entity on to the target.
  topics.flatMap(([topic, checks]) =>
    checks.flat().map(check => toCase(topic, check) as unknown as ColumnConformanceCase),
  ),
)
