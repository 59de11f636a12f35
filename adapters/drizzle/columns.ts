import type { Casing, Column } from 'drizzle-orm'
import { toCamelCase, toSnakeCase } from 'drizzle-orm/casing'
import type { ColumnFacts } from 'predikit'
import type { FieldType } from 'predikit/kit'

// Maps Drizzle's column types to field types.

/**
 * The field type of each of Drizzle's column types that every target treats alike. Not among them:
 * 4-byte floats, PostgreSQL's padded `char`, MySQL's `year`, and decimals read as bigints, which can pass 64 bits.
 */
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

/** What you know of a column beyond its Drizzle declaration. A `type` also adds a column that is left out. */
export interface FieldOptions extends ColumnFacts {
  readonly type?: FieldType
  /** The labels of an `enum`. */
  readonly values?: readonly string[]
  readonly nullable?: boolean
}

/** What a column's declaration says of its values; nothing for a type that no field has. */
export function declaredType(column: Column): FieldOptions | undefined {
  if (!Object.hasOwn(fieldTypes, column.columnType)) return undefined
  if (column.enumValues?.length) return { type: 'enum', values: column.enumValues }
  const type = fieldTypes[column.columnType as keyof FieldTypes]
  if (column.columnType !== 'SQLiteTimestamp') return { type }
  return { type, storage: (column as { mode?: string }).mode === 'timestamp' ? 'unixSeconds' : 'unixMillis' }
}

/** The column can hold 2^63 and more, where a `bigint` field ends. */
export function outgrowsBigint(column: Column): boolean {
  return column.columnType === 'MySqlBigInt64' && column.getSQLType().endsWith('unsigned')
}

/** Drizzle applies `casing` only to columns that were given no name. */
export function columnName({ name, keyAsName }: Column, casing: Casing | undefined): string {
  if (!keyAsName || !casing) return name
  return casing === 'snake_case' ? toSnakeCase(name) : toCamelCase(name)
}
