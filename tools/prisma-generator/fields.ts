// A column of a Prisma schema as a field of a model.
import type { Datamodel, PrismaEnum, PrismaField, PrismaModel } from './schema.js'
import type { Settings } from './settings.js'

export interface FieldSource {
  readonly type: string
  readonly [fact: string]: unknown
}

const scalarTypes: Partial<Record<string, string>> = {
  String: 'text',
  Int: 'integer',
  BigInt: 'bigint',
  Float: 'float',
  Decimal: 'decimal',
  Boolean: 'boolean',
  DateTime: 'timestamp',
  Bytes: 'bytes',
  Json: 'json',
}

const OPAQUE = { type: 'opaque' }

/** The native types that do not compare as their Prisma type does. */
const nativeTypes: Partial<Record<string, FieldSource>> = {
  'String Uuid': { type: 'uuid' },
  'String Char': { type: 'text', storage: 'padded' },
  'String Citext': { type: 'text', caseless: 'native' },
  'String Inet': OPAQUE,
  'String Xml': OPAQUE,
  'String Bit': OPAQUE,
  'String VarBit': OPAQUE,
  'Int Year': { type: 'integer', storage: 'year' },
  'Int Oid': OPAQUE,
  'Float Real': { type: 'float', storage: 'single' },
  'Float Float': { type: 'float', storage: 'single' },
  'Decimal Money': OPAQUE,
  'DateTime Date': { type: 'date' },
  'DateTime Time': { type: 'time' },
  'DateTime Timetz': OPAQUE,
  'Bytes Bit': OPAQUE,
}

/** What holds of the text columns that Prisma makes. On MySQL they have `utf8mb4_unicode_ci`. */
const textFacts = {
  postgres: { collation: 'default' },
  sqlite: { collation: 'default', caseless: 'native' },
  mysql: { charset: 'utf8mb4', caseless: 'native' },
}

function enumType({ dialect, assumeDefaults }: Settings, { values }: PrismaEnum): FieldSource {
  const labels = values.map(value => value.name)
  const mapped = values.filter(({ name, dbName }) => (dbName ?? name) !== name)
  // A model cannot have a label that is another label's stored text.
  if (mapped.some(value => labels.includes(value.dbName!))) return OPAQUE
  return {
    type: 'enum',
    values: labels,
    ordered: true,
    ...(mapped.length > 0 && { stored: Object.fromEntries(mapped.map(each => [each.name, each.dbName])) }),
    ...(dialect === 'sqlite' && assumeDefaults && { collation: 'binary' }),
  }
}

function valueType(settings: Settings, { enums }: Datamodel, field: PrismaField): FieldSource {
  if (field.kind === 'enum')
    return enumType(
      settings,
      enums.find(each => each.name === field.type)!,
    )
  const native = nativeTypes[`${field.type} ${field.nativeType?.[0]}`]
  if (native) return native
  const type = scalarTypes[field.type] ?? 'opaque'
  if (type === 'timestamp' && settings.dialect === 'sqlite') return { type, storage: settings.storage }
  return { type, ...(type === 'text' && settings.assumeDefaults && textFacts[settings.dialect]) }
}

function listType(element: FieldSource, { nativeType }: PrismaField): FieldSource {
  const { type, storage, collation } = element
  if (type === 'json' || type === 'opaque' || storage) return OPAQUE
  return {
    type: 'list',
    of: type === 'enum' ? element : type,
    ...(collation !== undefined && { collation }),
    ...(nativeType?.[0] === 'SmallInt' && { storage: 'smallint' }),
  }
}

export function fieldSource(
  settings: Settings,
  datamodel: Datamodel,
  model: PrismaModel,
  field: PrismaField,
): FieldSource {
  const value = valueType(settings, datamodel, field)
  const isIndexed = datamodel.indexes?.some(
    index => index.model === model.name && index.type !== 'fulltext' && index.fields[0]?.name === field.name,
  )
  return {
    ...(field.isList ? listType(value, field) : value),
    ...(field.dbName && { column: field.dbName }),
    ...(!field.isRequired && { nullable: true }),
    ...(isIndexed && { indexed: true }),
  }
}

/** Without a precision, PostgreSQL keeps microseconds and MySQL whole seconds. */
export function isFinerThanMilliseconds({ dialect }: Settings, { type, nativeType }: PrismaField): boolean {
  if (type !== 'DateTime' || !nativeType || nativeType[0] === 'Date') return false
  return Number(nativeType[1][0] ?? (dialect === 'postgres' ? 6 : 0)) > 3
}
