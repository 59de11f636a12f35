import { Query, query } from '../../builder/query.js'
import { ExpressionStarter, type Predicate } from '../../builder/starter.js'
import { Binder, rowParameter } from '../../model/bind/binder.js'
import { relationOf, type Entity } from '../../model/entity.js'
import { planQuery, type PlanKey } from '../../passes/plan-query.js'
import type { ScopeSet } from '../../model/scopes.js'
import { describe, fail, PredikitError } from '../../errors/error.js'
import { expandLambda } from '../../tree/expand.js'
import { call, field, isCall, junction, lambda, type LambdaNode, type Node } from '../../tree/nodes.js'
import type { SortKey } from '../../tree/query.js'
import { sealed, walk } from '../../tree/walk.js'
import { FIELD_KINDS } from '../../model/bind/understood.js'

// Pushes a filter and an order down to a source. Scopes are written into them, so the source need not know of
// scopes.

/** Each attempt shows the source all accepted terms again, so their number is bounded. Memory tests the rest. */
const MAX_PUSH_ATTEMPTS = 40

/** A source's answer. A refusal may also be thrown, as adapters and `fold` throw it. */
export function accepts<V>(supports: ((value: V) => boolean) | undefined, value: V): boolean {
  try {
    const answer: unknown = supports ? supports(value) : false
    if (typeof answer === 'boolean') return answer
    fail('misuse', `split() got ${describe(answer)} from where() or orderBy(). Return true or false.`)
  } catch (error) {
    if (error instanceof PredikitError && error.code === 'unsupported') return false
    throw error
  }
}

/**
 * `a and not (b or c)` gives `a`, `not b` and `not c`. They are not simplified, which can change an operand's
 * type.
 */
function conjunctsOf(node: Node, negate = false): Node[] {
  if (isCall(node, 'not')) return conjunctsOf(node.args[0]!, !negate)
  if (isCall(node, negate ? 'or' : 'and')) return node.args.flatMap(arg => conjunctsOf(arg, negate))
  if (node.kind === 'constant' && (node.value === true) !== negate) return []
  return [negate ? call('not', [node]) : node]
}

/** Whether a bound node can be written as a predicate. A scope on a to-one row, `album.where(…)`, cannot. */
function isExpressible(node: Node): boolean {
  let expressible = true
  walk(node, each => (expressible &&= !(isCall(each, 'where') && relationOf(each.args[0]!)?.type === 'row')))
  return expressible
}

/** A filter in two parts. */
export interface SplitFilter {
  /** What the source accepted, with the scopes written in. */
  readonly pushed: LambdaNode | undefined
  /** The rest of the query's own filter, to be run within the scopes. */
  readonly residual: LambdaNode | undefined
  /** Whether the source accepted all of the root's scope. */
  readonly scopeIsPushed: boolean
}

export function pushDownFilter(
  filter: LambdaNode | undefined,
  entity: Entity,
  scopes: ScopeSet | undefined,
  supports: ((test: Predicate<unknown>) => boolean) | undefined,
): SplitFilter {
  const row = rowParameter(entity)
  const lambdaOf = (terms: readonly Node[]): LambdaNode | undefined =>
    terms.length ? sealed(expandLambda(lambda([row], junction('and', terms)))) : undefined
  const isAccepted = (terms: readonly Node[]): boolean =>
    accepts(supports, new ExpressionStarter(lambdaOf(terms)!))

  const binder = new Binder(scopes)
  const scope = binder.scope(row)
  const ofScope = scope ? conjunctsOf(scope) : []
  const own = filter ? conjunctsOf(new Binder().apply(expandLambda(filter), row)) : []
  const ownInScope = own.map(term => binder.apply(lambda([row], term), row))

  // Terms that pass alone can fail together: they merge into a list, or outgrow a URL.
  let accepted: Node[] = []
  let attempts = 0
  const tryPush = (terms: readonly Node[]): void => {
    if (!terms.length || ++attempts > MAX_PUSH_ATTEMPTS) return
    const joined = [...accepted, ...terms]
    if (joined.length === 1 || isAccepted(joined)) accepted = joined
    else if (terms.length > 1) {
      tryPush(terms.slice(0, terms.length >> 1))
      tryPush(terms.slice(terms.length >> 1))
    }
  }
  tryPush([...ofScope, ...ownInScope].filter(term => isExpressible(term) && isAccepted([term])))

  const pushed = new Set(accepted)
  return {
    pushed: lambdaOf(accepted),
    residual: lambdaOf(own.filter((_, i) => !pushed.has(ownInScope[i]!))),
    scopeIsPushed: ofScope.every(term => pushed.has(term)),
  }
}

/** The whole order, if the source accepts each of its keys and those that break ties. */
export function pushDownOrder(
  order: readonly SortKey[],
  entity: Entity,
  scopes: ScopeSet | undefined,
  supports: ((key: PlanKey) => boolean) | undefined,
): readonly SortKey[] | undefined {
  const row = rowParameter(entity)
  const keys: SortKey[] = order.length
    ? order.map(each => ({ ...each, key: new Binder(scopes).root(expandLambda(each.key), entity) }))
    : entity.key.map(({ name }) => ({ key: lambda([row], field(row, name)), direction: 'asc' }))
  if (!keys.every(({ key }) => isExpressible(key))) return undefined
  const planned = planQuery(new Query({ ...query().tree, order: keys }), {
    entity,
    understands: FIELD_KINDS,
  }).order
  return planned.every(key => accepts(supports, key)) ? keys : undefined
}
