// Checks a finished statement against its engine's limits.
import { PredikitError } from 'predikit'
import type { Context } from '../expressions/context.js'
import { commaList, partsOf, type Sql, type Text } from '../fragments/fragment.js'

/** No SQL of fewer characters comes near an engine's limit. */
const SMALL = 1000
/** Left for the host's own part of the statement. */
const SPARE = { parameters: 100, height: 20 }

interface Measure {
  /** How deep the engine's tree of the expression is, at most. */
  height: number
  /** SQLite adds up the heights of subqueries that stand in each other. */
  stacked: number
  subqueries: number
  parameters: number
}

/** How many levels a fragment's own text can add: one for each call and operator. */
function levelsOf({ strings, parts, chain }: Text, callHeight: number): number {
  if (chain) return parts.length - 1
  return (
    callHeight *
    (strings.join('_').match(/\w\(|[-+*/%=<>|~]+|\b(is|not|in|like|glob|regexp|collate|case|exists)\b/g)
      ?.length ?? 0)
  )
}

function measure(fragment: Sql, callHeight: number): Measure {
  const total: Measure = { height: 0, stacked: 0, subqueries: 0, parameters: +(fragment.kind === 'value') }
  if (fragment.kind === 'value' || fragment.kind === 'column') return { ...total, height: 3 }
  const parts = fragment.kind === 'text' ? fragment.parts : partsOf(fragment)
  for (const part of parts) {
    const inner = measure(part, callHeight)
    total.height = Math.max(total.height, inner.height)
    total.stacked = Math.max(total.stacked, inner.stacked)
    total.subqueries = Math.max(total.subqueries, inner.subqueries)
    total.parameters += inner.parameters
  }
  if (fragment.kind === 'text') return { ...total, height: total.height + levelsOf(fragment, callHeight) }
  return {
    ...total,
    height: total.height + 1,
    stacked: total.stacked + total.height,
    subqueries: total.subqueries + 1,
  }
}

/** Refuses SQL that the engine would, whose own message would not say why. It gives the SQL to run. */
export function checkLimits({ dialect, budget }: Context, given: Sql): Sql {
  const { limits, fit, variant: name = dialect.name } = dialect
  const { spare = SPARE } = limits
  budget.spend(given.size)
  if (given.size < SMALL && !fit) return given
  const fragment = fit?.(given) ?? given
  const { height, stacked, subqueries, parameters } = measure(fragment, limits.callHeight ?? 1)
  const refuse = (problem: string): never => {
    throw new PredikitError('limit', `For ${name}, this expression ${problem}`)
  }
  if (parameters > limits.parameters - spare.parameters) {
    refuse(
      `needs too many parameters: ${parameters}, of at most ${limits.parameters}. Put values in lists, with in().`,
    )
  }
  if (subqueries > limits.subqueries)
    refuse(`nests too many relations: ${subqueries}, of at most ${limits.subqueries}.`)
  if (height + (limits.stacksHeights ? stacked : 0) > limits.height - spare.height)
    refuse('nests too deeply. Flatten it, or follow fewer relations.')
  return fragment
}

/** The same for the parts of one statement, which share its limits. */
export function checkLimitsOfAll(context: Context, fragments: readonly Sql[]): Sql[] {
  return [...(checkLimits(context, commaList(fragments)) as Text).parts]
}
