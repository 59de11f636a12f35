import {
  createTableRelationsHelpers,
  extractTablesRelationalConfig,
  getTableUniqueName,
  is,
  Table,
} from 'drizzle-orm'
import { defineModel, type Model, type ModelDefinition } from 'predikit'
import type { DerivedDefinition, EntitiesOf, KnownNames } from './definition.js'
import { deriveFields } from './fields.js'
import { checkNames, checkObject, ownMember, refuse, type ModelOptions } from './options.js'
import { deriveRelations, type DerivedEntity, type Schema } from './relations.js'
import { dialectOf, isAlias, storedName } from './tables.js'

function readSchema(given: Record<string, unknown>, options: ModelOptions): Schema {
  checkObject(options, ['complete', 'casing', 'facts', 'entities'], 'the second argument')
  const { complete = false, casing, entities: byName = {} } = options
  if (typeof complete !== 'boolean') refuse('complete', 'must be true or false.')
  if (casing !== undefined) checkNames([casing], ['snake_case', 'camelCase'], 'casing')
  const members = Object.entries({ ...given })
  const sources = members.filter((member): member is [string, Table] => is(member[1], Table))
  if (!sources.length)
    refuse('the schema', `has no tables. Give what drizzle() takes: import * as schema from './schema'.`)
  checkObject(
    byName,
    sources.map(([name]) => name),
    'entities',
  )
  const { tables, tableNamesMap } = extractTablesRelationalConfig(given, createTableRelationsHelpers)

  const entities = new Map<string, DerivedEntity>()
  const namesByTable = new Map<string, string>()
  for (const [name, table] of sources) {
    // Two entities of one table would share neither relations nor a scope.
    const twin = namesByTable.get(getTableUniqueName(table))
    if (twin !== undefined) refuse(name, `is the same table as ${twin}. Keep one of them in the schema.`)
    namesByTable.set(getTableUniqueName(table), name)
    const chosen = ownMember(byName, name) ?? {}
    if (chosen === false) continue
    if (!dialectOf(table)) refuse(name, 'is no table of PostgreSQL, MySQL or SQLite.')
    if (isAlias(table)) refuse(name, `is an alias. Leave it out: entities: { ${name}: false }.`)
    checkObject(chosen, ['key', 'fields', 'manyToMany', 'omit'], `entities.${name}`)
    const { omit = [] } = chosen
    if (!Array.isArray(omit)) refuse(`entities.${name}.omit`, 'must be an array of names.')
    const { columns, relations } = tables[name]!
    checkNames(omit, [...Object.keys(columns), ...Object.keys(relations)], `entities.${name}.omit`)
    const source = { name, table, options: chosen }
    entities.set(name, { ...source, ...deriveFields(source, options) })
  }
  return { tables, tableNamesMap, entities, casing, complete, members: Object.values(given) }
}

/**
 * Derives a model from a Drizzle schema: an entity for each table, under its name in the schema, with the
 * table's columns and `relations()`. Columns of types that no field matches exactly, such as JSON, are left out.
 *
 * @example
 * ```ts
 * import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
 *
 * const users = sqliteTable('users', { id: integer().primaryKey(), fullName: text() })
 * const derived = drizzleModel({ users }, { casing: 'snake_case' })
 * derived.users.fields.get('fullName')?.column // => 'full_name'
 * ```
 */
export function drizzleModel<
  S extends Record<string, unknown>,
  const E extends EntitiesOf<S> = Record<never, never>,
>(schema: S, options: ModelOptions<E & NoInfer<KnownNames<S, E>>> = {}): Model<DerivedDefinition<S, E>> {
  const read = readSchema(schema, options)
  const definition: ModelDefinition = Object.fromEntries(
    [...read.entities].map(([name, entity]) => {
      const { table, key, fields } = entity
      return [name, { table: storedName(table), key, fields, relations: deriveRelations(read, entity) }]
    }),
  )
  return defineModel(definition, options.facts) as never
}
