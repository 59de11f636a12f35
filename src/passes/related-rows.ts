import { rowParameter } from '../model/bind/binder.js'
import { relationOf, targetOf, type Relation } from '../model/entity.js'
import type { PlanKey } from './plan-query.js'
import {
  field,
  isCall,
  type CallNode,
  type LambdaNode,
  type Node,
  type ParameterNode,
} from '../tree/nodes.js'
import { sealed } from '../tree/walk.js'

/** Where the rows of a bound collection or to-one node come from. */
export interface Source {
  /** The row that has the relation. */
  readonly parent: Node
  /** The relation that is followed. */
  readonly relation: Relation
  /** The conditions that the related rows must pass, scopes among them. */
  readonly filters: readonly LambdaNode[]
}

/**
 * Takes the `where` calls off a bound relation. Nothing if the node is no relation of the model.
 *
 * @example
 * ```ts
 * walk(prepare(longRock, { entity: model.track }), node => console.log(sourceOf(node)?.relation.name))
 * ```
 */
export function sourceOf(node: Node): Source | undefined {
  const filters: LambdaNode[] = []
  for (; isCall(node, 'where'); node = node.args[0]!) filters.unshift(node.args[1] as LambdaNode)
  const relation = relationOf(node)
  return relation && node.kind === 'field' ? { parent: node.of, relation, filters } : undefined
}

/**
 * The order in which a bound `first` picks its element, as keys of `row`: its own key, then the entity's.
 * Text sorts by code point, as a filter must pick the same element everywhere.
 *
 * @example
 * ```ts
 * walk(prepare<Album>(a => a.tracks.first().name.eq('x'), { entity: model.album }), node => {
 *   if (isCall(node, 'first')) console.log(orderOfFirst(node).order.length)
 * })
 * ```
 */
export function orderOfFirst(first: CallNode): {
  readonly row: ParameterNode
  readonly order: readonly PlanKey[]
} {
  const [, selector, direction] = first.args as [Node, LambdaNode?, Node?]
  const entity = targetOf(first)
  const row = selector?.parameters[0] ?? sealed(rowParameter(entity))
  const key = (node: Node, descending = false): PlanKey =>
    descending
      ? { node, direction: 'desc', nulls: 'first', binary: true, wholeMillis: true }
      : { node, direction: 'asc', nulls: 'last', binary: true, wholeMillis: true }
  const own =
    selector && selector.body.kind !== 'constant'
      ? [key(selector.body, direction?.kind === 'constant' && direction.value === 'desc')]
      : []
  return {
    row,
    order: [...own, ...(entity?.key ?? []).map(part => key(sealed(field(row, part.name, part))))],
  }
}
