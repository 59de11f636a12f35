import { getTableColumns, getTableUniqueName, is, Table, View } from 'drizzle-orm'
import { defineModel, type EntityDefinition, type Model } from 'predikit'
import { hasDefineRelations, readSchema, type DeclaredSchema } from './declared.js'
import type { DerivedDefinition, EntitiesOf, KnownNames } from './definition.js'
import { Faults } from './faults.js'
import { deriveFields, type Derivation } from './fields.js'
import { noteUndeclaredRelations } from './notes.js'
import { checkNames, checkObject, ownMember, refuse, type ModelOptions } from './options.js'
import { deriveRelations, type DerivedEntity, type Schema } from './relations.js'
import { dialectOf, isAlias, storedName } from './tables.js'
import { deriveView } from './views.js'

function checkOptions(options: ModelOptions): void {
  checkObject(
    options,
    ['complete', 'casing', 'facts', 'foreignKeysEnforced', 'onNote', 'entities'],
    'the second argument',
  )
  const { complete, casing, foreignKeysEnforced, onNote } = options
  if (casing !== undefined) checkNames([casing], ['snake_case', 'camelCase'], 'casing')
  if (casing !== undefined && hasDefineRelations)
    refuse(
      'casing',
      'is for Drizzle 0.45. On 1.0 the tables carry it, as in snakeCase.table(). Leave it out.',
    )
  for (const [name, flag] of Object.entries({ complete, foreignKeysEnforced }))
    if (flag !== undefined && typeof flag !== 'boolean') refuse(name, 'must be true or false.')
  if (onNote !== undefined && typeof onNote !== 'function') refuse('onNote', 'must be a function.')
  if (!complete && (onNote || foreignKeysEnforced))
    refuse(onNote ? 'onNote' : 'foreignKeysEnforced', 'needs complete: true.')
}

function readTables({ members: given, relationsOf }: DeclaredSchema, derivation: Derivation): Schema {
  const { complete, entities: byName = {}, faults } = derivation
  const members = Object.entries(given)
  const sources = members.filter((member): member is [string, Table] => is(member[1], Table))
  const views = members.filter(([, member]) => is(member, View)).map(([name]) => name)
  const names = [...sources.map(([name]) => name), ...(complete ? views : [])]
  if (!names.length)
    refuse('the schema', `has no tables. Give what drizzle() takes: import * as schema from './schema'.`)
  faults.attempt('the entities', () => {
    const view = complete ? undefined : views.find(name => ownMember(byName, name))
    if (view !== undefined) refuse(view, 'is a view, which needs complete: true.')
    checkObject(byName, names, 'entities')
  })

  const entities = new Map<string, DerivedEntity>()
  const namesByTable = new Map<string, string>()
  const readTable = (name: string, table: Table): void => {
    // Two entities of one table would share neither relations nor a scope.
    const twin = namesByTable.get(getTableUniqueName(table))
    if (twin !== undefined) refuse(name, `is the same table as ${twin}. Keep one of them in the schema.`)
    namesByTable.set(getTableUniqueName(table), name)
    const chosen = ownMember(byName, name) ?? {}
    if (chosen === false) return
    if (!dialectOf(table)) refuse(name, 'is no table of PostgreSQL, MySQL or SQLite.')
    if (isAlias(table)) refuse(name, `is an alias. Leave it out: entities: { ${name}: false }.`)
    checkObject(chosen, ['key', 'fields', 'manyToMany', 'omit'], `entities.${name}`)
    const { omit = [] } = chosen
    if (!Array.isArray(omit)) refuse(`entities.${name}.omit`, 'must be an array of names.')
    const [columns, relations] = [getTableColumns(table), relationsOf(name)]
    faults.attempt(`${name} omit`, () =>
      checkNames(omit, [...Object.keys(columns), ...Object.keys(relations)], `entities.${name}.omit`),
    )
    const source = { name, table, options: chosen }
    entities.set(name, { ...source, ...deriveFields(derivation, source) })
  }
  for (const [name, table] of sources) faults.attempt(name, () => readTable(name, table))
  return { ...derivation, relationsOf, entities, members: Object.values(given) }
}

function deriveEntities(
  given: Record<string, unknown>,
  derivation: Derivation,
): Record<string, EntityDefinition> {
  const { complete, entities: byName, faults } = derivation
  const declared = readSchema(given)
  const schema = readTables(declared, derivation)
  const entities = new Map<string, EntityDefinition>()
  const add = (name: string, derive: () => EntityDefinition | undefined): void => {
    const entity = faults.attempt(name, derive)
    if (entity) entities.set(name, entity)
  }
  for (const [name, entity] of schema.entities) {
    const { table, key, fields } = entity
    add(name, () => ({ table: storedName(table), key, fields, relations: deriveRelations(schema, entity) }))
  }
  for (const [name, view] of complete ? Object.entries(declared.members) : []) {
    const chosen = ownMember(byName, name) ?? {}
    if (!is(view, View) || chosen === false) continue
    add(name, () => deriveView(derivation, name, view, chosen))
    for (const relation of Object.keys(declared.relationsOf(name)))
      derivation.note(`${name}.${relation} is left out: it is a relation of a view.`)
  }
  faults.throwIfAny()
  const definition = Object.fromEntries(entities)
  if (derivation.onNote) noteUndeclaredRelations(schema, definition)
  return definition
}

/**
 * Derives a model from a Drizzle schema: an entity for each table, under its name in the schema, with the
 * table's columns and relations. On Drizzle 1.0, spread the result of `defineRelations` over the schema.
 * Without `complete: true`, JSON, arrays, views and more are left out.
 *
 * @example
 * ```ts
 * import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
 *
 * const users = sqliteTable('users', { id: integer().primaryKey(), fullName: text() })
 * const derived = drizzleModel({ users }, { complete: true, casing: 'snake_case' })
 * derived.users.fields.get('fullName')?.column // => 'full_name'
 * ```
 */
export function drizzleModel<
  S extends Record<string, unknown>,
  const E extends EntitiesOf<S> = Record<never, never>,
  Complete extends boolean = false,
>(
  schema: S,
  options: ModelOptions<E & NoInfer<KnownNames<S, E>>, Complete> = {},
): Model<DerivedDefinition<S, E, Complete>> {
  const given: ModelOptions = options
  checkOptions(given)
  const note = (sentence: string): void => given.onNote?.(sentence)
  const definition = deriveEntities({ ...schema }, { ...given, faults: new Faults(), note })
  return defineModel(definition, given.facts) as never
}
