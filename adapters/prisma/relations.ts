import type { Field, Relation } from 'predikit/kit'
import type { JoinPath, Settings } from './settings.js'
import { unsupported } from './unsupported.js'

// How Prisma sees a relation of the model: by which names, and whether it is optional.

/** Prisma's relations for one of the model's: itself, or the two through an explicit join model. */
export function prismaPathOf(
  settings: Settings,
  { entity, name, target, through }: Relation,
): JoinPath | [string] {
  const relationName = `${entity.name}.${name}`
  const path = settings.joins?.[relationName]
  // Prisma names the table of an implicit many-to-many relation with a leading underscore.
  if (path || !through || /(^|\.)_[^.]*$/.test(through.table)) return path ?? [name]
  unsupported(
    settings,
    `${relationName} without the way through its join model`,
    `Name Prisma's two relations: joins: { '${relationName}': ['joinRows', '${target.name}'] }.`,
  )
}

/** Whether Prisma takes a to-one relation for optional: its foreign key can be missing, or is the other row's. */
export function isOptional({ entity, required, mine: ownFields }: Relation): boolean {
  if (required) return false
  return ownFields.some(field => field.nullable) || entity.key.every(field => ownFields.includes(field))
}

const namesOf = (fields: readonly Field[]): string =>
  fields
    .map(field => field.name)
    .sort()
    .join()

/**
 * Whether a to-one row surely exists. A model does not say which side of a one-to-one relation holds the
 * foreign key, and that key may lead to any unique field. So only many-to-one counts.
 */
export function alwaysExists(relation: Relation): boolean {
  if (relation.required) return true
  if (isOptional(relation)) return false
  const { entity, target, mine: ownFields, theirs: targetFields } = relation
  const back = [...target.relations.values()].find(
    other =>
      !other.through &&
      other.target.name === entity.name &&
      namesOf(other.mine) === namesOf(targetFields) &&
      namesOf(other.theirs) === namesOf(ownFields),
  )
  return back ? back.type === 'rows' : namesOf(targetFields) === namesOf(target.key)
}
