import { kindOf } from '../builder/brand.js'
import type { Test } from '../builder/refs.js'
import { ExpressionStarter, type Predicate } from '../builder/starter.js'
import { FIELD_KINDS } from '../model/bind/understood.js'
import type { PrepareOptions } from '../passes/prepare.js'
import { describe, fail, PredikitError } from '../errors/error.js'
import type { Node } from '../tree/nodes.js'
import { rewriteNode } from '../tree/walk.js'
import { checkNode, frozen } from './node-makers.js'
import { bind, checkedPredicate, expand } from './passes.js'

/**
 * A predicate with some nodes replaced. `replace` sees each node of the expanded tree once, children first, and
 * returns nothing to keep it. The result is checked, against the model if there is an `entity`.
 *
 * @example
 * ```ts
 * const inclusive = rewrite(isLong, each => (isCall(each, 'gt') ? node.call('gte', each.args) : undefined))
 * inclusive.toString() // => 'x => x.milliseconds >= 300000'
 * ```
 */
export function rewrite<T>(
  test: Test<T>,
  replace: (node: Node) => Node | undefined,
  { entity }: Pick<PrepareOptions, 'entity'> = {},
): Predicate<T> {
  if (typeof replace !== 'function')
    fail('misuse', `rewrite() got ${describe(replace)}. Give it a function from a node to its replacement.`)
  const before = expand(test)
  const after = rewriteNode(before, each => {
    const replacement = replace(frozen(each))
    return replacement === undefined ? each : checkNode(replacement, 'rewrite')
  })
  const given = kindOf(test) === 'predicate' ? (test as Predicate<T>) : undefined
  try {
    const tree = checkedPredicate(after, entity, 'rewrite')
    if (given && after === before) return given
    // An empty starter that gained a condition must not lose it to the next `and`.
    return new ExpressionStarter(tree, given?.isStarted !== false || tree.body.kind !== 'constant')
  } catch (error) {
    if (!(error instanceof PredikitError)) throw error
    // If the predicate was invalid before the rewrite, this throws that error instead of blaming the rewrite.
    bind(before, { entity, understands: FIELD_KINDS })
    fail(error.code, `The rewrite broke the predicate. ${error.message}`)
  }
}
