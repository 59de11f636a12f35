import type { Column } from 'drizzle-orm'
import { toCamelCase, toSnakeCase } from 'drizzle-orm/casing'
import type { FieldType } from 'predikit/kit'
import { canJoin, type FieldOptions } from '../common/field-options.js'
import type { Casing } from './options.js'

// Maps Drizzle's column types to field types.

/** The types that are fields without `complete`. Decimals read as bigints are none, as they can pass 64 bits. */
const fieldTypes = {
  PgText: 'text',
  PgVarchar: 'text',
  PgSmallInt: 'integer',
  PgInteger: 'integer',
  PgBigInt53: 'integer',
  PgSmallSerial: 'integer',
  PgSerial: 'integer',
  PgBigSerial53: 'integer',
  PgBigInt64: 'bigint',
  PgBigSerial64: 'bigint',
  PgBigIntString: 'bigint',
  PgDoublePrecision: 'float',
  PgNumeric: 'decimal',
  PgNumericNumber: 'decimal',
  PgBoolean: 'boolean',
  PgDate: 'date',
  PgDateString: 'date',
  PgTimestamp: 'timestamp',
  PgTimestampString: 'timestamp',
  PgUUID: 'uuid',
  PgEnumColumn: 'enum',
  PgEnumObjectColumn: 'enum',

  MySqlText: 'text',
  MySqlVarChar: 'text',
  MySqlChar: 'text',
  MySqlTinyInt: 'integer',
  MySqlSmallInt: 'integer',
  MySqlMediumInt: 'integer',
  MySqlInt: 'integer',
  MySqlBigInt53: 'integer',
  MySqlSerial: 'integer',
  MySqlBigInt64: 'bigint',
  MySqlBigIntString: 'bigint',
  MySqlDouble: 'float',
  MySqlReal: 'float',
  MySqlDecimal: 'decimal',
  MySqlDecimalNumber: 'decimal',
  MySqlBoolean: 'boolean',
  MySqlDate: 'date',
  MySqlDateString: 'date',
  MySqlDateTime: 'timestamp',
  MySqlDateTimeString: 'timestamp',
  MySqlTimestamp: 'timestamp',
  MySqlTimestampString: 'timestamp',
  MySqlEnumColumn: 'enum',
  MySqlEnumObjectColumn: 'enum',

  SQLiteText: 'text',
  SQLiteInteger: 'integer',
  SQLiteNumericBigInt: 'bigint',
  SQLiteReal: 'float',
  SQLiteNumeric: 'decimal',
  SQLiteNumericNumber: 'decimal',
  SQLiteBoolean: 'boolean',
  SQLiteTimestamp: 'timestamp',
} as const satisfies Record<string, FieldType>

export type FieldTypes = typeof fieldTypes

/** The types that `complete` adds, but for arrays. Any other column is opaque. */
const furtherTypes = {
  PgChar: { type: 'text', storage: 'padded' },
  PgReal: { type: 'float', storage: 'single' },
  PgJson: { type: 'json' },
  PgJsonb: { type: 'json' },
  PgTime: { type: 'time' },
  PgBytea: { type: 'bytes' },

  MySqlFloat: { type: 'float', storage: 'single' },
  MySqlYear: { type: 'integer', storage: 'year' },
  MySqlJson: { type: 'json' },
  MySqlTime: { type: 'time' },
  MySqlBinary: { type: 'bytes' },
  MySqlVarBinary: { type: 'bytes' },
  MySqlBlob: { type: 'bytes' },

  SQLiteTextJson: { type: 'json' },
  SQLiteBlobJson: { type: 'json' },
  SQLiteBlobBuffer: { type: 'bytes' },
} as const satisfies Record<string, FieldOptions>

export type FurtherTypes = { [Name in keyof typeof furtherTypes]: (typeof furtherTypes)[Name]['type'] }

/** In Drizzle 1.0 an array has the column type of its elements, and only this tells it apart. */
const dimensionsOf = (column: Column): number => (column as { dimensions?: number }).dimensions ?? 0

/** A column's type as SQL names it. */
export const sqlTypeOf = (column: Column): string => column.getSQLType() + '[]'.repeat(dimensionsOf(column))

/** What a column's declaration says of its values; nothing for a type that only `complete` takes in. */
export function basicType(column: Column): FieldOptions | undefined {
  return dimensionsOf(column) ? undefined : basicScalarType(column)
}

function basicScalarType(column: Column): FieldOptions | undefined {
  if (!Object.hasOwn(fieldTypes, column.columnType)) return undefined
  if (column.enumValues?.length) return { type: 'enum', values: column.enumValues }
  const type = fieldTypes[column.columnType as keyof FieldTypes]
  if (column.columnType !== 'SQLiteTimestamp') return { type }
  return { type, storage: (column as { mode?: string }).mode === 'timestamp' ? 'unixSeconds' : 'unixMillis' }
}

function listType(base: Column): FieldOptions {
  const element = completeScalarType(base)
  const { type, storage } = element
  if (storage || !canJoin(type!)) return { type: 'opaque' }
  // Labels of text are no type of the database's, and its array is one of text.
  const of = element.ordered
    ? element
    : type === 'enum'
      ? 'text'
      : base.columnType === 'PgBigInt53'
        ? 'bigint'
        : type
  return {
    type: 'list',
    of: of as FieldOptions['of'] & {},
    ...(base.columnType === 'PgSmallInt' && { storage: 'smallint' }),
  }
}

/** What a column's declaration says of its values under `complete`. */
export function completeType(column: Column): FieldOptions {
  if (column.columnType === 'PgArray') return listType((column as Column & { baseColumn: Column }).baseColumn)
  const dimensions = dimensionsOf(column)
  return dimensions > 1 ? { type: 'opaque' } : dimensions ? listType(column) : completeScalarType(column)
}

function completeScalarType(column: Column): FieldOptions {
  const { columnType, withTimezone } = column as Column & { withTimezone?: boolean }
  const basic = basicScalarType(column)
  if (basic)
    return fieldTypes[columnType as keyof FieldTypes] === 'enum' ? { ...basic, ordered: true } : basic
  const isKnown = Object.hasOwn(furtherTypes, columnType) && !withTimezone
  return isKnown ? furtherTypes[columnType as keyof FurtherTypes] : { type: 'opaque' }
}

/** The column can hold 2^63 and more, where a `bigint` field ends. */
export function outgrowsBigint(column: Column): boolean {
  return (
    ['MySqlBigInt64', 'MySqlBigIntString'].includes(column.columnType) &&
    column.getSQLType().endsWith('unsigned')
  )
}

/** Drizzle applies `casing` only to columns that were given no name. */
export function columnName({ name, keyAsName }: Column, casing: Casing | undefined): string {
  if (!keyAsName || !casing) return name
  return casing === 'snake_case' ? toSnakeCase(name) : toCamelCase(name)
}
