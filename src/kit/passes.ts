import { recordTest } from '../builder/recorder.js'
import type { Test } from '../builder/refs.js'
import { ExpressionStarter, type Predicate } from '../builder/starter.js'
import { Binder } from '../model/bind/binder.js'
import { checkEntity, targetOf, type Entity } from '../model/entity.js'
import {
  checkCondition,
  checkPrepareOptions,
  handedOver,
  withinScope,
  type PrepareOptions,
} from '../passes/prepare.js'
import { Budget } from '../tree/budget.js'
import { expandLambda } from '../tree/expand.js'
import { lambda, type LambdaNode } from '../tree/nodes.js'
import { Simplifier, type TestRule } from '../passes/simplify.js'
import { asWholeTree } from '../tree/origin.js'
import { sealed } from '../tree/walk.js'
import { checkedCopy, checkTree } from './node-makers.js'

// The steps of `prepare` one by one, as public functions that check their arguments.

/**
 * The tree of a predicate, with every `invoke` inlined. The first of the three steps of `prepare`.
 *
 * @example
 * ```ts
 * expand(longRock).body.kind // => 'call'
 * ```
 */
export function expand<T>(test: Test<T>): LambdaNode {
  return sealed(expandLambda(recordTest(test, 'expand')))
}

/**
 * Gives each node of a predicate's tree its type, checks the operands, inlines computed members and applies scopes.
 *
 * @example
 * ```ts
 * const tree = bind(expand(isLong), { entity: model.track })
 * isCall(tree.body, 'gt') && fieldOf(tree.body.args[0]!)?.column // => 'Milliseconds'
 * ```
 */
export function bind(tree: LambdaNode, options: Omit<PrepareOptions, 'rule'> = {}): LambdaNode {
  const { entity, scopes } = checkPrepareOptions(options, 'bind()')
  const binder = new Binder(scopes)
  const { parameters, body } = binder.root(checkedCopy(tree, 'bind'), entity)
  return asWholeTree(handedOver(lambda(parameters, withinScope(binder, parameters[0]!, body)), options))
}

/**
 * Brings a predicate's tree to the normal form, which has only core operators, with `not` directly on a test.
 *
 * @example
 * ```ts
 * excerpt(simplify(expand<Track>(t => t.id.between(1, 9)))) // => 'x => x.id >= 1 && x.id <= 9'
 * ```
 */
export function simplify(
  tree: LambdaNode,
  { rule }: { readonly rule?: TestRule | undefined } = {},
): LambdaNode {
  const [row] = checkTree(tree, 'simplify').parameters
  const { parameters, body } = row && targetOf(row) ? tree : bind(tree)
  const budget = new Budget()
  budget.admit(body)
  return asWholeTree(sealed(lambda(parameters, new Simplifier(rule, budget).condition(checkCondition(body)))))
}

/**
 * The predicate that a tree states. With `entity`, it is checked against the model at once.
 *
 * @example
 * ```ts
 * toPredicate<Track>(simplify(expand(isLong.not().not()))).equals(isLong) // => true
 * ```
 */
export function toPredicate<T>(
  tree: LambdaNode,
  { entity }: Pick<PrepareOptions, 'entity'> = {},
): Predicate<T> {
  return new ExpressionStarter(checkedPredicate(tree, entity, 'toPredicate'))
}

export function checkedPredicate(tree: unknown, entity: Entity | undefined, op: string): LambdaNode {
  const copy = checkedCopy(tree, op)
  checkCondition(new Binder().root(copy, entity && checkEntity(entity)).body)
  return copy
}
