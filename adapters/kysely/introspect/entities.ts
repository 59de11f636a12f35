import { misuse } from '../../../src/internal.js'
import { canJoin, impliedOptions, type FieldOptions } from '../../common/field-options.js'
import type { DialectName } from '../../sql/host.js'
import type { CatalogueColumn, CatalogueTable, ColumnType } from './catalogue.js'
import { camelCase, assignNames, type Casing } from './names.js'
import { anyRow, type Connection } from './rows.js'

// Decides which tables become entities and which columns become fields.

export interface FoundField extends ColumnType {
  readonly name: string
  readonly nullable: boolean
}

/** A table that can be an entity. */
export interface FoundEntity {
  readonly name: string
  readonly table: CatalogueTable
  /** By column. */
  readonly fields: ReadonlyMap<string, FoundField>
  /** Columns. */
  readonly key: readonly string[]
}

/** What one call of `introspect` works with. */
export interface IntrospectionContext extends Connection {
  readonly dialect: DialectName
  readonly complete: boolean
  readonly keys: ReadonlyMap<string, readonly string[]>
  readonly casing: Casing
  readonly columns: ReadonlyMap<string, FieldOptions | false>
  readonly notes: string[]
}

const OPAQUE: ColumnType = { type: 'opaque' }

async function typeOf(
  context: IntrospectionContext,
  table: CatalogueTable,
  { name, declared, field, valueCheck }: CatalogueColumn,
  given: FieldOptions,
): Promise<ColumnType | undefined> {
  // When the user gives another type, the catalogue's labels and collation do not apply.
  if (given.type && given.type !== field?.type)
    return { type: given.type, ...impliedOptions(given, declared, context.dialect === 'postgres') }
  const note = (words: string): undefined => void context.notes.push(`${table.name}.${name} ${words}.`)
  if (!field)
    return context.complete ? OPAQUE : note(`is left out: no field type matches ${declared} exactly`)
  if (!valueCheck || given.type || given.storage) return field
  if (await anyRow(context, table, name, valueCheck.invalidWhere)) {
    note(`is ${context.complete ? 'opaque' : 'left out'}: it holds ${valueCheck.holds}`)
    return context.complete ? OPAQUE : undefined
  }
  if (valueCheck.assumed && !(await anyRow(context, table, name, column => `${column} is not null`)))
    note(`is taken to hold ${valueCheck.assumed}: it has no value to check`)
  return field
}

async function isNullable(
  context: IntrospectionContext,
  table: CatalogueTable,
  { name, nullable }: CatalogueColumn,
): Promise<boolean> {
  if (context.keys.get(table.name)?.includes(name)) return false
  if (!nullable || !table.primaryKey.includes(name)) return nullable
  // SQLite alone lets a primary key be null, unless it says otherwise.
  if (await anyRow(context, table, name, column => `${column} is null`)) return true
  context.notes.push(
    `${table.name}.${name} counts as required: it is in the primary key and holds no null, but lacks NOT NULL.`,
  )
  return false
}

async function fieldsOf(
  context: IntrospectionContext,
  table: CatalogueTable,
): Promise<Map<string, FoundField>> {
  const names = assignNames(
    table.columns.map(({ name }) => ({
      short: context.casing === 'preserve' ? name : camelCase(name),
      long: name,
    })),
  )
  const fields = new Map<string, FoundField>()
  for (const [i, column] of table.columns.entries()) {
    const given = context.columns.get(`${table.name}.${column.name}`) ?? {}
    const type = given && (await typeOf(context, table, column, given))
    if (!given || !type) continue
    const nullable = given.nullable ?? (await isNullable(context, table, column))
    const caseless = type === column.field && column.caseless
    fields.set(column.name, {
      ...type,
      ...(caseless && { caseless }),
      ...given,
      type: type.type,
      name: names[i]!,
      nullable,
    })
  }
  return fields
}

function whyNoKey(
  { complete }: IntrospectionContext,
  table: CatalogueTable,
  fields: ReadonlyMap<string, FoundField>,
): string {
  const reason = table.view ? 'a view has no key' : 'it has no primary or unique key of required fields'
  if (!complete) return `${reason}.`
  const opaque = table.primaryKey.find(column => fields.get(column)?.type === 'opaque')
  return opaque === undefined
    ? `${reason}. Name the columns that identify a row: keys: { ${JSON.stringify(table.name)}: […] }.`
    : `its key is opaque. Give it a type: columns: { ${JSON.stringify(`${table.name}.${opaque}`)}: { type: … } }.`
}

function keyOf(
  { keys }: IntrospectionContext,
  table: CatalogueTable,
  fields: ReadonlyMap<string, FoundField>,
): readonly string[] | undefined {
  const flaw = (column: string): string | undefined => {
    const field = fields.get(column)
    if (!field) return 'no field'
    if (!canJoin(field.type)) return `of the type ${field.type}. Give it another in \`columns\``
    return field.nullable ? 'given as nullable' : undefined
  }
  const given = keys.get(table.name)
  for (const column of given ?? [])
    if (flaw(column))
      misuse(`introspect() cannot take ${table.name}.${column} for a key: it is ${flaw(column)}.`)
  return (
    given ?? [table.primaryKey, ...table.uniqueKeys].find(columns => columns.length && !columns.some(flaw))
  )
}

/** The tables that have a key, each with the columns that can be fields. */
export async function findEntities(
  context: IntrospectionContext,
  tables: readonly CatalogueTable[],
): Promise<FoundEntity[]> {
  // Adapters read the name "a as b" as the entity `a` with the alias `b`.
  const kept = (name: string): string =>
    context.casing === 'preserve' && !name.includes(' as ') ? name : camelCase(name)
  const names = assignNames(
    tables.map(({ name }) => ({ short: kept(name), long: name.replaceAll(' as ', '_as_') })),
  )
  const entities: FoundEntity[] = []
  for (const [i, table] of tables.entries()) {
    // Looking at a view's rows would run it, so one without a key is not looked at.
    const isKeyless = table.view && !context.keys.has(table.name)
    const fields = isKeyless ? new Map<string, FoundField>() : await fieldsOf(context, table)
    const key = keyOf(context, table, fields)
    if (key) entities.push({ name: names[i]!, table, fields, key })
    else context.notes.push(`${table.name} is left out: ${table.unread ?? whyNoKey(context, table, fields)}`)
  }
  return entities
}
