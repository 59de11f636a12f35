import type { ModelDefinition } from 'predikit'
import { hasDefineRelations } from './declared.js'
import { constraintsOf, keysOf } from './keys.js'
import type { Schema } from './relations.js'
import { propertyOf, storedName } from './tables.js'

/** Notes the relations that a schema suggests, but that neither `relations()` nor the options declare. */
export function noteUndeclaredRelations(
  { entities, relationsOf, note }: Schema,
  definition: ModelDefinition,
): void {
  const junctions = Object.values(definition).flatMap(({ relations = {} }) =>
    Object.values(relations).flatMap(relation => ('through' in relation ? [relation.through.table] : [])),
  )
  for (const { name, table } of entities.values()) {
    const declared = Object.values(relationsOf(name)).flatMap(({ foreignKey }) =>
      foreignKey ? [foreignKey.map(propertyOf)] : [],
    )
    for (const key of constraintsOf(table).foreignKeys) {
      const columns = key.reference().columns.map(propertyOf)
      if (!declared.some(fields => columns.every(column => fields.includes(column))))
        note(
          `The foreign key of ${name} (${columns.join(', ')}) is left out: ${hasDefineRelations ? 'defineRelations' : 'relations'}() has no one() for it.`,
        )
    }
    const { primary = [], unique } = keysOf(table)
    const joined = declared.flat()
    const isJunction =
      declared.length === 2 &&
      [primary, ...unique].some(
        key => key.length === joined.length && key.every(column => joined.includes(column)),
      )
    if (isJunction && !junctions.includes(storedName(table)))
      note(`The many-to-many relation through ${name} is left out: name it in the option manyToMany.`)
  }
}
