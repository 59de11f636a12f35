import type { Column } from 'drizzle-orm'
import type { RelationDefinition } from 'predikit'
import { canJoin, storeAlike } from '../common/field-options.js'
import { columnName } from './columns.js'
import type { ColumnPairs, DeclaredSchema } from './declared.js'
import { alwaysJoins } from './facts.js'
import { whyNoField, type Derivation, type DerivedFields } from './fields.js'
import { refuse, type SchemaTable } from './options.js'
import { dialectOf, propertyOf, storedName } from './tables.js'

/** An entity whose fields are derived already. */
export interface DerivedEntity extends SchemaTable, DerivedFields {}

/** Drizzle's own reading of a schema, and the entities that are kept of it. */
export interface Schema extends Omit<Derivation, 'entities'>, Pick<DeclaredSchema, 'relationsOf'> {
  readonly entities: ReadonlyMap<string, DerivedEntity>
  /** All that the schema exports. */
  readonly members: readonly unknown[]
}

function fieldNames(entity: DerivedEntity, columns: readonly Column[], place: string): string[] {
  return columns.map(propertyOf).map(property => {
    if (Object.hasOwn(entity.fields, property) && canJoin(entity.fields[property]!.type)) return property
    return refuse(
      place,
      `joins on a column that is no field: ${whyNoField(entity, property)} Or omit the relation.`,
    )
  })
}

function isRefused({ faults }: Schema, entity: DerivedEntity, columns: readonly Column[]): boolean {
  return columns.some(column => faults.has(`${entity.name}.${propertyOf(column)}`))
}

function zip(keys: readonly string[], values: readonly string[], place: string): Record<string, string> {
  if (new Set(keys).size < keys.length)
    refuse(place, 'joins on one column twice, which a model cannot. Omit it.')
  return Object.fromEntries(keys.map((key, i) => [key, values[i]!]))
}

function throughJunction(
  schema: Schema,
  place: string,
  entity: DerivedEntity,
  target: DerivedEntity,
  { ownColumns, targetColumns, through }: ColumnPairs & { readonly through: object },
): RelationDefinition | undefined {
  if (isRefused(schema, entity, ownColumns) || isRefused(schema, target, targetColumns)) return undefined
  const columns = (of: readonly Column[]): string[] => of.map(column => columnName(column, schema.casing))
  return {
    many: target.name,
    through: {
      table: storedName(through.from[0]!.table),
      from: zip(fieldNames(entity, ownColumns, place), columns(through.from), place),
      to: zip(columns(through.to), fieldNames(target, targetColumns, place), place),
    },
  }
}

function direct(
  schema: Schema,
  entity: DerivedEntity,
  name: string,
  target: DerivedEntity,
): RelationDefinition | undefined {
  const place = `${entity.name}.${name}`
  const relation = schema.relationsOf(entity.name)[name]!
  const { ownColumns, targetColumns, through } = relation.pairs()
  if (through) return throughJunction(schema, place, entity, target, { ownColumns, targetColumns, through })
  if (isRefused(schema, entity, ownColumns) || isRefused(schema, target, targetColumns)) return undefined
  const on = zip(fieldNames(entity, ownColumns, place), fieldNames(target, targetColumns, place), place)
  for (const [own, other] of Object.entries(on)) {
    const [ownField, otherField] = [entity.fields[own]!, target.fields[other]!]
    if (!storeAlike(ownField, otherField))
      refuse(
        place,
        `joins fields of different types: ${own} is ${ownField.type}, and ${target.name}.${other} is ${otherField.type}.`,
      )
  }
  if (!relation.one) return { many: target.name, on }
  // SQLite enforces foreign keys only on connections that ask for it, which no schema tells.
  const enforced = schema.foreignKeysEnforced ?? dialectOf(entity.table) !== 'sqlite'
  const required =
    schema.complete &&
    enforced &&
    Object.keys(on).every(field => !entity.fields[field]!.nullable) &&
    alwaysJoins(ownColumns, targetColumns, schema.members)
  return { one: target.name, on, ...(required && { required }) }
}

function manyToMany(
  schema: Schema,
  entity: DerivedEntity,
  name: string,
  path: unknown,
): RelationDefinition | undefined {
  const place = `entities.${entity.name}.manyToMany.${name}`
  const step = (from: string, relation: unknown, one: boolean): [ColumnPairs, string] => {
    const relations = schema.relationsOf(from)
    const known = Object.keys(relations).filter(each => relations[each]!.one === one)
    if (!known.includes(relation as string))
      refuse(
        place,
        `needs a ${one ? 'one' : 'many'}() of ${from} ${one ? 'second' : 'first'}. It has: ${known.join(', ') || 'none'}.`,
      )
    const declared = relations[relation as string]!
    const to = declared.target ?? refuse(place, 'leads out of the schema.')
    const pairs = declared.pairs()
    if (pairs.through)
      refuse(place, `names ${from}.${relation as string}, which has a junction table of its own.`)
    return [pairs, to]
  }
  if (!Array.isArray(path) || path.length !== 2)
    refuse(place, `must be two relations: ['toJunction', 'toFarSide'].`)
  const [near, junction] = step(entity.name, path[0], false)
  const [far, farName] = step(junction, path[1], true)
  if (schema.faults.has(farName)) return undefined
  const target = schema.entities.get(farName) ?? refuse(place, `leads to ${farName}, which is left out.`)
  return throughJunction(schema, place, entity, target, {
    ownColumns: near.ownColumns,
    targetColumns: far.targetColumns,
    through: { from: near.targetColumns, to: far.ownColumns },
  })
}

/** An entity's relations. One that leads to a table outside the model is left out. */
export function deriveRelations(schema: Schema, entity: DerivedEntity): Record<string, RelationDefinition> {
  const { omit = [], manyToMany: paths = {} } = entity.options
  const relations = new Map<string, RelationDefinition>()
  const add = (name: string, derive: () => RelationDefinition | undefined): void => {
    const relation = schema.faults.attempt(`${entity.name} relations`, derive)
    if (relation) relations.set(name, relation)
  }
  for (const [name, { target: to }] of Object.entries(schema.relationsOf(entity.name))) {
    if (omit.includes(name)) continue
    const target = to === undefined ? undefined : schema.entities.get(to)
    if (target) add(name, () => direct(schema, entity, name, target))
    else schema.note(`${entity.name}.${name} is left out: it leads to a table outside the model.`)
  }
  for (const [name, path] of Object.entries(paths)) {
    add(name, () =>
      relations.has(name)
        ? refuse(entity.name, `has two relations called "${name}". Rename or omit one.`)
        : manyToMany(schema, entity, name, path),
    )
  }
  return Object.fromEntries(relations)
}
