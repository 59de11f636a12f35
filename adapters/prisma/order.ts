import {
  excerpt,
  familyOf,
  fieldOf,
  isCall,
  sourceOf,
  type Node,
  type PlanKey,
  type Relation,
} from 'predikit/kit'
import { redactRefusal } from '../../src/internal.js'
import type { Context } from './conditions.js'
import { alwaysExists, prismaPathOf } from './relations.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { refuseTextOrder, sortsByCodePoint } from './text.js'
import { checkStorage, checkUuidOrder, qualifiedName } from './values.js'

/** The relations from the row to `rows`. Prisma's order takes no filter, and so no scope. */
function relationsTo(context: Context, rows: Node, key: Node): Relation[] {
  if (rows === context.row) return []
  const source = sourceOf(rows)
  if (!source || source.filters.length) {
    const why = 'It sorts by fields and counts, and only through relations without a scope or a test.'
    unsupported(context.settings, `an order by ${excerpt(key)}`, `${why} ${USE_SQL}`)
  }
  return [...relationsTo(context, source.parent, key), source.relation]
}

const nest = (names: readonly string[], innermost: unknown): object =>
  names.reduceRight((inner, name) => ({ [name]: inner }), innermost) as object

function sortTerm(context: Context, { node, direction, nulls, binary }: PlanKey): object {
  const { settings } = context
  const refuse = (wayOut: string): never => unsupported(settings, `an order by ${excerpt(node)}`, wayOut)
  if (isCall(node, 'count')) {
    const names = relationsTo(context, node.args[0]!, node).map(
      relation => prismaPathOf(settings, relation)[0],
    )
    return nest([...names, '_count'], direction)
  }
  const { entity, name } = fieldOf(node) ?? refuse(`It sorts only by fields and counts. ${USE_SQL}`)
  const field = entity.fields.get(name)!
  const relations = node.kind === 'field' ? relationsTo(context, node.of, node) : []
  if (field.type === 'enum' && settings.dialect !== 'sqlite')
    refuse(`The database sorts the labels of ${qualifiedName(field)} as they were declared. ${USE_SQL}`)
  // SQLite sorts what is stored, which `@map` makes other text than the label.
  if (field.type === 'enum' && field.collation !== 'binary')
    refuse(`If no label of ${qualifiedName(field)} has a @map, declare collation: 'binary' on it. ${USE_SQL}`)
  if (field.type === 'uuid') checkUuidOrder(settings, field)
  else if (familyOf(field.type) === 'date') checkStorage(settings, field)
  else if (familyOf(field.type) === 'text' && binary && !sortsByCodePoint(settings, field))
    refuseTextOrder(settings, field)

  const names = [...relations.map(relation => relation.name), name]
  if (field.nullable) return nest(names, { sort: direction, nulls })
  // Prisma takes `nulls` only for a nullable field, not for one whose row can be missing.
  const natural = (settings.dialect === 'postgres') === (direction === 'asc') ? 'last' : 'first'
  if (nulls !== natural && !relations.every(alwaysExists))
    refuse(`It puts rows without the relation ${natural}: pass { nulls: '${natural}' }. ${USE_SQL}`)
  return nest(names, direction)
}

export function writeOrder(context: Context, order: readonly PlanKey[]): object[] {
  return order.map(key => redactRefusal(key.node, () => sortTerm(context, key)))
}
