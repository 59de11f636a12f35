import {
  getTableUniqueName,
  is,
  normalizeRelation,
  One,
  type Column,
  type TablesRelationalConfig,
} from 'drizzle-orm'
import type { RelationDefinition } from 'predikit'
import { canJoin, storeAlike } from '../common/field-options.js'
import { columnName } from './columns.js'
import { alwaysJoins } from './facts.js'
import { whyNoField, type Derivation, type DerivedFields } from './fields.js'
import { refuse, type SchemaTable } from './options.js'
import { dialectOf, propertyOf, storedName } from './tables.js'

/** An entity whose fields are derived already. */
export interface DerivedEntity extends SchemaTable, DerivedFields {}

/** Drizzle's own reading of a schema, and the entities that are kept of it. */
export interface Schema extends Omit<Derivation, 'entities'> {
  readonly tables: TablesRelationalConfig
  readonly tableNamesMap: Record<string, string>
  readonly entities: ReadonlyMap<string, DerivedEntity>
  /** All that the schema exports. */
  readonly members: readonly unknown[]
}

/** One of Drizzle's relations, with the columns that it pairs. */
interface ColumnPairs {
  readonly one: boolean
  readonly ownColumns: readonly Column[]
  readonly targetColumns: readonly Column[]
}

function targetName({ tables, tableNamesMap }: Schema, from: string, name: string): string | undefined {
  return tableNamesMap[getTableUniqueName(tables[from]!.relations[name]!.referencedTable)]
}

function columnPairsOf({ tables, tableNamesMap }: Schema, from: string, name: string): ColumnPairs {
  const relation = tables[from]!.relations[name]!
  let pairs
  try {
    pairs = normalizeRelation(tables, tableNamesMap, relation)
  } catch (error) {
    refuse(
      `${from}.${name}`,
      `has no columns that Drizzle can find. ${(error as Error).message}. Mend it, or omit it.`,
    )
  }
  const { fields: ownColumns, references: targetColumns } = pairs
  // Drizzle pairs relations by their relationName alone, even where they lead to different tables.
  const fits =
    ownColumns.length === targetColumns.length &&
    ownColumns.every(column => storedName(column.table) === storedName(relation.sourceTable)) &&
    targetColumns.every(column => storedName(column.table) === storedName(relation.referencedTable))
  if (!fits)
    refuse(`${from}.${name}`, 'pairs columns that are not those of its two tables. Mend it, or omit it.')
  return { one: is(relation, One), ownColumns, targetColumns }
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

function direct(
  schema: Schema,
  entity: DerivedEntity,
  name: string,
  target: DerivedEntity,
): RelationDefinition | undefined {
  const place = `${entity.name}.${name}`
  const { one, ownColumns, targetColumns } = columnPairsOf(schema, entity.name, name)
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
  if (!one) return { many: target.name, on }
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
    const { relations } = schema.tables[from]!
    const known = Object.keys(relations).filter(each => is(relations[each], One) === one)
    if (!known.includes(relation as string))
      refuse(
        place,
        `needs a ${one ? 'one' : 'many'}() of ${from} ${one ? 'second' : 'first'}. It has: ${known.join(', ') || 'none'}.`,
      )
    const to = targetName(schema, from, relation as string) ?? refuse(place, 'leads out of the schema.')
    return [columnPairsOf(schema, from, relation as string), to]
  }
  if (!Array.isArray(path) || path.length !== 2)
    refuse(place, `must be two relations: ['toJunction', 'toFarSide'].`)
  const [near, junction] = step(entity.name, path[0], false)
  const [far, farName] = step(junction, path[1], true)
  if (schema.faults.has(farName)) return undefined
  const target = schema.entities.get(farName) ?? refuse(place, `leads to ${farName}, which is left out.`)
  if (isRefused(schema, entity, near.ownColumns) || isRefused(schema, target, far.targetColumns))
    return undefined
  const columns = (of: readonly Column[]): string[] => of.map(column => columnName(column, schema.casing))
  return {
    many: farName,
    through: {
      table: storedName(near.targetColumns[0]!.table),
      from: zip(fieldNames(entity, near.ownColumns, place), columns(near.targetColumns), place),
      to: zip(columns(far.ownColumns), fieldNames(target, far.targetColumns, place), place),
    },
  }
}

/** An entity's relations. One that leads to a table outside the model is left out. */
export function deriveRelations(schema: Schema, entity: DerivedEntity): Record<string, RelationDefinition> {
  const { omit = [], manyToMany: paths = {} } = entity.options
  const relations = new Map<string, RelationDefinition>()
  const add = (name: string, derive: () => RelationDefinition | undefined): void => {
    const relation = schema.faults.attempt(`${entity.name} relations`, derive)
    if (relation) relations.set(name, relation)
  }
  for (const name of Object.keys(schema.tables[entity.name]!.relations).filter(
    each => !omit.includes(each),
  )) {
    const to = targetName(schema, entity.name, name)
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
