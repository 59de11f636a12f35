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

// What `split` offers to a source. Scopes are written into it, so that the source need not know of them.

/** Keeps the time linear. The terms that were not offered by then are left to memory. */
const MAX_JOINT_OFFERS = 40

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

/** The terms that a row must all pass. They stay as written, since simplifying can change an operand's type. */
function termsOf(node: Node, negate = false): Node[] {
  if (isCall(node, 'not')) return termsOf(node.args[0]!, !negate)
  if (isCall(node, negate ? 'or' : 'and')) return node.args.flatMap(arg => termsOf(arg, negate))
  if (node.kind === 'constant' && (node.value === true) !== negate) return []
  return [negate ? call('not', [node]) : node]
}

/** Whether a predicate can state a bound node. None can hide a to-one row, as a scope does. */
function isStatable(node: Node): boolean {
  let statable = true
  walk(node, each => (statable &&= !(isCall(each, 'where') && relationOf(each.args[0]!)?.type === 'row')))
  return statable
}

/** A filter in two parts. */
export interface PartedFilter {
  /** What the source accepted, with the scopes written in. */
  readonly pushed: LambdaNode | undefined
  /** The rest of the query's own filter, to be run within the scopes. */
  readonly left: LambdaNode | undefined
  /** Whether the source accepted all of the root's scope. */
  readonly scopeIsPushed: boolean
}

export function partFilter(
  filter: LambdaNode | undefined,
  entity: Entity,
  scopes: ScopeSet | undefined,
  supports: ((test: Predicate<unknown>) => boolean) | undefined,
): PartedFilter {
  const row = rowParameter(entity)
  const treeOf = (terms: readonly Node[]): LambdaNode | undefined =>
    terms.length ? sealed(expandLambda(lambda([row], junction('and', terms)))) : undefined
  const isAccepted = (terms: readonly Node[]): boolean =>
    accepts(supports, new ExpressionStarter(treeOf(terms)!))

  const binder = new Binder(scopes)
  const scope = binder.scope(row)
  const ofScope = scope ? termsOf(scope) : []
  const own = filter ? termsOf(new Binder().apply(expandLambda(filter), row)) : []
  const ownInScope = own.map(term => binder.apply(lambda([row], term), row))

  // Terms that pass alone can fail together: they merge into a list, or outgrow a URL.
  let taken: Node[] = []
  let offers = 0
  const take = (terms: readonly Node[]): void => {
    if (!terms.length || ++offers > MAX_JOINT_OFFERS) return
    const joined = [...taken, ...terms]
    if (joined.length === 1 || isAccepted(joined)) taken = joined
    else if (terms.length > 1) {
      take(terms.slice(0, terms.length >> 1))
      take(terms.slice(terms.length >> 1))
    }
  }
  take([...ofScope, ...ownInScope].filter(term => isStatable(term) && isAccepted([term])))

  const pushed = new Set(taken)
  return {
    pushed: treeOf(taken),
    left: treeOf(own.filter((_, i) => !pushed.has(ownInScope[i]!))),
    scopeIsPushed: ofScope.every(term => pushed.has(term)),
  }
}

/** The whole order, if the source accepts each of its keys and those that break ties. */
export function offerOrder(
  order: readonly SortKey[],
  entity: Entity,
  scopes: ScopeSet | undefined,
  supports: ((key: PlanKey) => boolean) | undefined,
): readonly SortKey[] | undefined {
  const row = rowParameter(entity)
  const keys: SortKey[] = order.length
    ? order.map(each => ({ ...each, key: new Binder(scopes).root(expandLambda(each.key), entity) }))
    : entity.key.map(({ name }) => ({ key: lambda([row], field(row, name)), direction: 'asc' }))
  if (!keys.every(({ key }) => isStatable(key))) return undefined
  const planned = planQuery(new Query({ ...query().tree, order: keys }), { entity }).order
  return planned.every(key => accepts(supports, key)) ? keys : undefined
}
