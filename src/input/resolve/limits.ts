import { describe, fail } from '../../errors/error.js'
import { checkOptionNames } from '../../errors/options.js'
import { reject, type Place } from './issues.js'

/**
 * How much outside input may ask for. Past a limit, the answer is a `limit` error.
 *
 * @example
 * ```ts
 * const limits: InputLimits = { conditions: 20, hops: 2 }
 * parseFilter(model.track, 'album.title == "Facelift"', { allow: 'all', limits })
 * ```
 */
export interface InputLimits {
  /** Tests in a filter. The default is 1,000. */
  readonly conditions?: number | undefined
  /** Operators inside one another, or keys in a sort; a chain of `and` or of `or` is one level. The default is 32. */
  readonly depth?: number | undefined
  /** Relations on a path, and lambdas inside one another. The default is 5. */
  readonly hops?: number | undefined
  /** Collections inside one another, each of which multiplies the work. By default only `hops` bounds them. */
  readonly collections?: number | undefined
  /** Values in a list. The default is 10,000. */
  readonly list?: number | undefined
  /** Characters of input. The default is 100,000. */
  readonly text?: number | undefined
}

export type Limits = Readonly<Record<keyof InputLimits, number>>

const defaults: Limits = {
  conditions: 1000,
  depth: 32,
  hops: 5,
  collections: Number.MAX_SAFE_INTEGER,
  list: 10_000,
  text: 100_000,
}

const units: Record<keyof Limits, string> = {
  conditions: 'conditions',
  depth: 'levels of nesting',
  hops: 'relations in a row',
  collections: 'collections inside one another',
  list: 'values in a list',
  text: 'characters',
}

export function readLimits(given?: InputLimits): Limits {
  if (given === undefined) return defaults
  checkOptionNames(given, Object.keys(defaults), 'limits')
  const limits = { ...defaults }
  for (const name of Object.keys(defaults) as (keyof Limits)[]) {
    const value = given[name] ?? defaults[name]
    if (!Number.isSafeInteger(value) || value < 0)
      fail('misuse', `limits.${name} is ${describe(value)}. Give it a whole number, 0 or more.`)
    limits[name] = value
  }
  return limits
}

export function checkLimit(limits: Limits, name: keyof Limits, count: number, place?: Place): void {
  if (count <= limits[name]) return
  const most = limits[name].toLocaleString('en')
  reject(`This has more than ${most} ${units[name]}. Ask for less, or raise limits.${name}.`, place, 'limit')
}
