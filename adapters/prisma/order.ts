import {
  compareValues,
  excerpt,
  familyOf,
  fieldOf,
  isCall,
  sourceOf,
  type Field,
  type Node,
  type PlanKey,
  type Relation,
} from 'predikit/kit'
import { redactRefusal } from '../../src/internal.js'
import type { Context } from './conditions.js'
import { checkNativeType, holdsBytes } from './encodings.js'
import type { Settings } from './settings.js'
import { alwaysExists, prismaPathOf } from './relations.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { refuseTextOrder, sortsByCodePoint } from './text.js'
import { checkStorage, checkUuidOrder, qualifiedName } from './values.js'

/** The relations from the row to `rows`. Prisma's order takes no filter, and so no scope. */
function relationsTo(context: Context, rows: Node, key: Node): Relation[] {
  if (rows === context.row) return []
  const source = sourceOf(rows)
  if (!source || source.filters.length) {
    const why =
      "It sorts by fields and counts, and only through relations without a scope or a test. Where the scope of the root covers a related row, unscoped() can drop that row's own."
    unsupported(context.settings, `an order by ${excerpt(key)}`, `${why} ${USE_SQL}`)
  }
  return [...relationsTo(context, source.parent, key), source.relation]
}

const nest = (names: readonly string[], innermost: unknown): object =>
  names.reduceRight((inner, name) => ({ [name]: inner }), innermost) as object

/** What Prisma sorts by for a key: an ordered enum itself, where the key is the place of its label. */
export const sortedBy = (key: Node): Node => (isCall(key, 'indexIn') ? key.args[0]! : key)

/** Why the database would sort an enum otherwise than the model does, if it would. */
function enumOrderFault(settings: Settings, field: Field, byPlace: boolean): string | undefined {
  const name = qualifiedName(field)
  if (settings.dialect !== 'sqlite') {
    if (byPlace && settings.enumsInOrder) return undefined
    const fact = byPlace ? ` If that is the model's order, pass enumsInOrder: true.` : ''
    return `The database sorts the labels of ${name} as they were declared.${fact}`
  }
  // SQLite sorts what is stored, which `@map` makes other text than the label.
  if (field.collation !== 'binary')
    return `If the model has each @map of ${name}, declare collation: 'binary' on it.`
  const labels = byPlace ? field.values! : field.values!.toSorted(compareValues)
  const texts = labels.map(label => field.stored?.get(label) ?? label)
  const ascends = texts.every((text, i) => !i || compareValues(texts[i - 1]!, text) < 0)
  return ascends ? undefined : `The database sorts ${name} by its stored text.`
}

function sortTerm(context: Context, { node: key, direction, nulls, binary }: PlanKey): object {
  const { settings } = context
  const node = sortedBy(key)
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
  const fault = field.type === 'enum' && enumOrderFault(settings, field, node !== key)
  if (fault) refuse(`${fault} ${USE_SQL}`)
  checkNativeType(settings, field)
  if (field.type === 'uuid' && !holdsBytes(field)) checkUuidOrder(settings, field)
  else if (familyOf(field.type) === 'date') checkStorage(settings, field)
  else if (field.type === 'text' && binary && !sortsByCodePoint(settings, field))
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
