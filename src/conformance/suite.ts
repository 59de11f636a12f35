import { fail, PredikitError } from '../errors/error.js'
import { operators, type Operator } from '../tree/operators.js'
import { canonicalText } from './canonical.js'
import { collectionChecks } from './cases/collections.js'
import { comparisonChecks } from './cases/comparisons.js'
import { fieldTypeChecks } from './cases/field-types.js'
import { functionChecks } from './cases/functions.js'
import { largeInputChecks } from './cases/large-inputs.js'
import { projectionChecks } from './cases/projections.js'
import { queryChecks } from './cases/queries.js'
import { relationChecks } from './cases/relations.js'
import { textChecks } from './cases/text.js'
import type { Check, Checks } from './check.js'
import type { FurtherOperator } from './columns/operators.js'
import type { ConformanceTarget } from './target.js'

/** One question with a known answer. */
export interface ConformanceCase {
  /** Unique in the suite. */
  readonly name: string
  /** The operator that the case is about, or a subject such as `scopes` or `uuid fields`. */
  readonly topic: string
  /**
   * Asks the target. It rejects on a wrong answer, and on any error but an `unsupported` one.
   *
   * @example
   * ```ts
   * await conformanceCases[0]?.run({ where: () => { throw new PredikitError('unsupported', 'No.') } }) // => 'unsupported'
   * ```
   */
  run(target: ConformanceTarget): Promise<'passed' | 'unsupported'>
}

/** A new operator does not compile until it has cases, here or in `columns/operators.ts`. */
const operatorChecks: Record<Exclude<Operator, FurtherOperator>, Checks> = {
  ...comparisonChecks,
  ...textChecks,
  ...functionChecks,
  ...collectionChecks,
}

export function toCase(topic: string, { name, ask, expected }: Check): ConformanceCase {
  return Object.freeze({
    name: `${topic}: ${name}`,
    topic,
    async run(target: ConformanceTarget) {
      const given = target as ConformanceTarget | undefined
      if (typeof (given?.where ?? given?.query) !== 'function')
        fail('misuse', 'run() got no target. Give it { where }, { query } or both.')
      let answer: string
      try {
        answer = canonicalText(await ask(target))
      } catch (error) {
        if (error instanceof PredikitError && error.code === 'unsupported') return 'unsupported'
        throw error
      }
      if (answer === canonicalText(expected)) return 'passed'
      fail(
        'misuse',
        `For ${name}, the target gave ${answer} instead of ${canonicalText(expected)}. Mend it, or refuse as unsupported.`,
      )
    },
  })
}

const topics: readonly (readonly [string, Checks])[] = [
  ...Object.keys(operators).flatMap(op => Object.entries(operatorChecks).filter(([name]) => name === op)),
  ...Object.entries<Checks>(fieldTypeChecks).map(([type, checks]) => [`${type} fields`, checks] as const),
  ...Object.entries<Checks>({ ...relationChecks, ...queryChecks, ...projectionChecks, ...largeInputChecks }),
]

/**
 * Every case of the suite. Make a test of each, in any test runner.
 *
 * @example
 * ```ts
 * import { runQuery } from 'predikit/memory'
 * const rows = conformanceRows()
 * for (const each of conformanceCases) {
 *   await each.run({
 *     query: (name, query, scopes) => runQuery(query, rows[name] as object[], { entity: conformanceModel[name], scopes }),
 *   })
 * }
 * ```
 */
export const conformanceCases: readonly ConformanceCase[] = Object.freeze(
  topics.flatMap(([topic, checks]) => checks.flat().map(check => toCase(topic, check))),
)
