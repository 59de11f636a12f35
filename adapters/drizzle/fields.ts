import { getTableColumns, type Column } from 'drizzle-orm'
import type { ColumnFacts, EntityDefinition, FieldDefinition } from 'predikit'
import { columnName, declaredType, outgrowsBigint } from './columns.js'
import { indexedColumns, loweredColumns } from './facts.js'
import { constraintsOf, keysOf } from './keys.js'
import { checkNames, checkObject, ownMember, refuse, type ModelOptions, type SchemaTable } from './options.js'
import { dialectOf, propertyOf } from './tables.js'

// Derives an entity's fields and key from a Drizzle table and its options.

const FIELD_OPTIONS = ['type', 'values', 'nullable', 'collation', 'charset', 'storage', 'caseless', 'indexed']

/** Why a column is no field, and how to make it one. */
export function whyNoField({ name, table, options }: SchemaTable, property: string): string {
  return options.omit?.includes(property)
    ? `${name}.${property} is omitted.`
    : `${name}.${property} is ${getTableColumns(table)[property]!.getSQLType()}, which no field type matches exactly. ` +
        `If one does, say so: entities: { ${name}: { fields: { ${property}: { type: … } } } }.`
}

function deriveField(
  { name, options }: SchemaTable,
  property: string,
  column: Column,
  defaults: ColumnFacts & { column: string; nullable: boolean },
): FieldDefinition | undefined {
  const place = `${name}.${property}`
  const given = ownMember(options.fields, property)
  if (given !== undefined) checkObject(given, FIELD_OPTIONS, `entities.${name}.fields.${property}`)
  if (options.omit?.includes(property)) return undefined
  const declared = declaredType(column)
  if (!given?.type) {
    if (!declared && given) refuse(place, `is ${column.getSQLType()}, and needs a type to be a field.`)
    if (!declared) return undefined
    if (outgrowsBigint(column))
      refuse(
        place,
        `is unsigned, and bigint fields end below 2^63. If it does too, give it { type: 'bigint' }.`,
      )
  }
  const { values, ...kept } = { ...declared }
  const labels = (given?.type ?? kept.type) === 'enum' && { values }
  // An option that is undefined must not erase what the column declares.
  const chosen = Object.entries({ ...given }).filter(([, value]) => value !== undefined)
  return { ...defaults, ...kept, ...labels, ...Object.fromEntries(chosen) } as FieldDefinition
}

/** What a table's indexes say of each of its columns. */
function indexFacts(
  { table, options }: SchemaTable,
  { casing, facts }: ModelOptions,
): (property: string) => ColumnFacts {
  // The first field of a key or of a foreign key counts as indexed without the fact.
  const leading = [
    [options.key ?? keysOf(table).primary].flat()[0],
    ...constraintsOf(table).foreignKeys.map(key => propertyOf(key.reference().columns[0]!)),
  ]
  const indexed = indexedColumns(table).filter(property => !leading.includes(property))
  // On SQLite `lower` also speaks of the connection's LIKE, which only the user can know.
  const canLower = dialectOf(table) === 'postgres' || (dialectOf(table) === 'sqlite' && facts?.caseless)
  const lowered = canLower ? loweredColumns(table, casing) : []
  const isText = (property: string): boolean =>
    declaredType(getTableColumns(table)[property]!)?.type === 'text'
  // Under another collation, PostgreSQL's lower() of the column and of a parameter can differ.
  const lowersAlike = (property: string): boolean =>
    dialectOf(table) === 'sqlite' ||
    (ownMember(options.fields, property)?.collation ?? facts?.collation) !== 'binary'
  return property => ({
    ...(indexed.includes(property) && { indexed: true }),
    ...(lowered.includes(property) && isText(property) && lowersAlike(property) && { caseless: 'lower' }),
  })
}

/** The fields and the key of a table. */
export function deriveFields(
  source: SchemaTable,
  modelOptions: ModelOptions,
): Pick<EntityDefinition, 'fields' | 'key'> {
  const { name, table, options } = source
  const columns: Record<string, Column> = getTableColumns(table)
  const { primary, unique } = keysOf(table)
  checkObject(options.fields ?? {}, Object.keys(columns), `entities.${name}.fields`)
  const { casing, complete } = modelOptions
  const factsOf = complete ? indexFacts(source, modelOptions) : undefined
  const fields = new Map<string, FieldDefinition>()
  for (const [property, column] of Object.entries(columns)) {
    // Only SQLite lets a column of a primary key be null.
    const required = column.notNull || (dialectOf(table) !== 'sqlite' && !!primary?.includes(property))
    const field = deriveField(source, property, column, {
      column: columnName(column, casing),
      nullable: !required,
      ...factsOf?.(property),
    })
    if (field) fields.set(property, field)
  }

  const isRequired = (property: string): boolean =>
    (fields.get(property) as { nullable?: boolean } | undefined)?.nullable === false
  const key = options.key ? [options.key].flat() : (primary ?? unique.find(each => each.every(isRequired)))
  const orOmit = `Or leave the table out: entities: { ${name}: false }.`
  if (!key) refuse(name, `has no primary key. Name its key: entities: { ${name}: { key: … } }. ${orOmit}`)
  checkNames(key, Object.keys(columns), `entities.${name}.key`)
  for (const property of key) {
    if (!fields.has(property)) refuse(name, `needs its key, but ${whyNoField(source, property)} ${orOmit}`)
    if (!isRequired(property))
      refuse(
        `${name}.${property}`,
        'is in the key, but can be null. Declare it notNull(), or { nullable: false }.',
      )
  }
  return { key, fields: Object.fromEntries(fields) }
}
