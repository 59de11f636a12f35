// Joins the to-one rows of a whole statement, so that an index on the related table can lead its filter or order.
import { sourceOf, walk, type Node, type Plan, type Relation, type Shape } from 'predikit/kit'
import { isOfScope } from '../../../src/internal.js'
import type { Context } from '../expressions/context.js'
import { joinOf, sidesCompareAlike } from '../expressions/relations.js'
import type { Join } from '../fragments/fragment.js'

/** What a host's statement allows. */
export interface Joining {
  /** The alias of each join, counted from 1. */
  readonly aliasOf: (number: number) => string
  /** The root row itself can be absent, as under the host's own outer join. An inner join would lose it. */
  readonly rootIsOptional?: boolean
}

/** Planning time grows quickly with the tables of a statement. Further rows are read by subqueries. */
const MAX_JOINS = 6

/** A join repeats its parent for each match, so there must be at most one whatever the model's author believed. */
function matchesAtMostOnce(relation: Relation): boolean {
  const { required, target, theirs } = relation
  return !!required || (target.key.every(part => theirs.includes(part)) && sidesCompareAlike(relation))
}

function valuesOf(shape: Shape | undefined): Node[] {
  if (shape?.kind === 'object') return shape.members.flatMap(([, member]) => valuesOf(member))
  return shape?.kind === 'value' ? [shape.node] : []
}

/** Joins each to-one row that the order, the filter or the projection reads, and gives it a table in the context. */
export function joinRows(context: Context, plan: Plan, { aliasOf, rootIsOptional }: Joining): Join[] {
  const joins: Join[] = []
  const join = (row: Node, mayLead: boolean): boolean => {
    if (context.tables.has(row)) return true
    const source = sourceOf(row)
    if (source?.relation.type !== 'row' || !matchesAtMostOnce(source.relation)) return false
    if (!join(source.parent, mayLead) || joins.length >= MAX_JOINS) return false
    const name = aliasOf(joins.length + 1)
    const made = joinOf(
      context,
      row,
      row.typing.nullable || rootIsOptional || !mayLead ? { name, optional: true } : { name },
    )
    context.tables.set(row, made.alias)
    joins.push(made)
    return true
  }
  // A cut evaluates the same nodes again for other rows of the table.
  if (plan.cuts.length) return joins
  // A left join keeps the table of a page's first key in the lead. Where the filter needs the row, the engine makes it inner.
  const leadingKey = context.dialect.joinsIgnoreLimit && plan.take !== undefined && plan.order[0]?.node
  for (const root of [...plan.order.map(key => key.node), plan.where, ...valuesOf(plan.shape)]) {
    const mayLead = !leadingKey || root === leadingKey
    walk(root, node => {
      if (node.kind === 'lambda' || isOfScope(node)) return false
      if (node.typing.type !== 'row') return true
      const source = !join(node, mayLead) && sourceOf(node)
      if (source) join(source.parent, mayLead)
      return false
    })
  }
  return joins
}
