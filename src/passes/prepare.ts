import { kindOf, treeOf } from '../builder/brand.js'
import { recordSelector, recordTest } from '../builder/recorder.js'
import type { ExpressionLike, Selector, Test } from '../builder/refs.js'
import { Budget } from '../tree/budget.js'
import { fail } from '../errors/error.js'
import { expandLambda } from '../tree/expand.js'
import { call, lambda, type LambdaNode, type Node } from '../tree/nodes.js'
import { checkOptionNames } from '../errors/options.js'
import { asWholeTree } from '../tree/origin.js'
import { excerpt } from '../tree/print.js'
import { redactRefusal } from '../tree/redact.js'
import { Simplifier, type TestRule } from './simplify.js'
import { sealed, walk } from '../tree/walk.js'
import { Binder } from '../model/bind/binder.js'
import { checkUnderstood, FIELD_KINDS, type FieldKind } from '../model/bind/understood.js'
import { checkEntity, fieldOf, type Entity } from '../model/entity.js'
import type { ScopeSet } from '../model/scopes.js'

/** What a tree is prepared for. */
export interface PrepareOptions {
  /** The entity of the root row. Without one, fields have the type `unknown`. */
  readonly entity?: Entity | undefined
  /** Scopes from `addScopes`. */
  readonly scopes?: ScopeSet | undefined
  /** A further rewrite of each test, such as `narrow`. */
  readonly rule?: TestRule | undefined
  /** The further kinds of field that the provider reads correctly. Any other is an `unsupported` error. */
  readonly understands?: readonly FieldKind[] | undefined
}

const OPTIONS = ['entity', 'scopes', 'rule', 'understands']

/** Refuses options under which a scope would quietly not hold. */
export function checkPrepareOptions(options: PrepareOptions, owner: string, known = OPTIONS): PrepareOptions {
  checkOptionNames(options, known, owner)
  const { entity, scopes } = options
  if (entity !== undefined) checkEntity(entity)
  if (scopes !== undefined && !(scopes instanceof Map))
    fail('misuse', `${owner} takes scopes from addScopes().`)
  if (scopes?.size && !entity) fail('misuse', `${owner} got scopes, which need an entity. Give it one.`)
  return options
}

/** Refuses a field in a prepared node that the provider would misread. */
function understood<N extends Node>(tree: N, { understands = [] }: PrepareOptions): N {
  if (understands !== FIELD_KINDS) {
    walk(tree, node => {
      const field = fieldOf(node)
      if (field) redactRefusal(node, () => checkUnderstood(field, understands))
    })
  }
  return tree
}

/** A prepared node for a provider: checked, and sealed. */
export function handedOver<N extends Node>(tree: N, options: PrepareOptions): N {
  return sealed(understood(tree, options))
}

export function checkCondition(body: Node): Node {
  const { type } = body.typing
  if (type === 'boolean' || (type === 'unknown' && body.kind !== 'list')) return body
  fail('misuse', `${excerpt(body)} is ${type}, not a condition. Test it: eq(…), isNotNull() or any().`)
}

/** A bound condition within its row's scope. The scope stands outside, where no `or` or `not` reaches it. */
export function withinScope(binder: Binder, row: Node, body: Node): Node {
  const scope = binder.scope(row)
  return scope ? call('and', [checkCondition(scope), checkCondition(body)]) : checkCondition(body)
}

/**
 * Expands a predicate, binds it to the model, applies the scopes and simplifies it: all that comes before lowering.
 *
 * @example
 * ```ts
 * const { parameters, body } = prepare(longRock, { entity: model.track, rule: narrow })
 * ```
 */
export function prepare<T>(test: Test<T>, options: PrepareOptions = {}): LambdaNode {
  return asWholeTree(sealed(prepareWithin(new Budget(), test, checkPrepareOptions(options, 'prepare()'))))
}

/** `prepare`, for our own adapters, which lower the tree from the same budget. It stays with them, so it is not sealed. */
export function prepareWithin(budget: Budget, test: unknown, options: PrepareOptions): LambdaNode {
  const { entity, scopes, rule } = options
  const binder = new Binder(scopes, budget)
  const { parameters, body } = binder.root(expandLambda(recordTest(test, 'where')), entity)
  return understood(
    lambda(parameters, new Simplifier(rule, budget).condition(withinScope(binder, parameters[0]!, body))),
    options,
  )
}

/**
 * `prepare` for a value. Scopes hold inside its relations. The lambda's `typing` is the result's.
 *
 * @example
 * ```ts
 * prepareValue(minutes, { entity: model.track }).typing.type // => 'float'
 * ```
 */
export function prepareValue<T>(
  value: Selector<T, unknown> | ExpressionLike<never, unknown> | Test<T>,
  options: PrepareOptions = {},
): LambdaNode {
  return asWholeTree(prepareValueWithin(new Budget(), value, checkPrepareOptions(options, 'prepareValue()')))
}

export function prepareValueWithin(budget: Budget, value: unknown, options: PrepareOptions): LambdaNode {
  const { entity, scopes, rule } = options
  const tree = kindOf(value) === 'expression' ? treeOf(value) : recordSelector(value, 'value')
  const bound = new Binder(scopes, budget).root(expandLambda(tree), entity)
  return handedOver({ ...bound, body: new Simplifier(rule, budget).value(bound.body) }, options)
}
