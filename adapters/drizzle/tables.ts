import {
  entityKind,
  getTableColumns,
  getTableName,
  is,
  View,
  ViewBaseConfig,
  type Column,
  type Table,
} from 'drizzle-orm'
import { fail } from '../../src/internal.js'
import type { DialectName, TableName } from '../sql/host.js'

// Reads the name, the schema and the dialect of a Drizzle table.

// Drizzle has no function that gives these of an alias, or of a table of any dialect.
const SCHEMA = Symbol.for('drizzle:Schema')
const ORIGINAL_NAME = Symbol.for('drizzle:OriginalName')
const IS_ALIAS = Symbol.for('drizzle:IsAlias')

interface Naming {
  readonly [SCHEMA]: string | undefined
  readonly [ORIGINAL_NAME]: string
  readonly [IS_ALIAS]: boolean
}

interface Names {
  readonly schema: string | undefined
  readonly originalName: string
  readonly name: string
  readonly isAlias: boolean
}

function namesOf(table: Table | View): Names {
  if (is(table, View)) return (table as unknown as Record<symbol, Names>)[ViewBaseConfig]!
  const { [SCHEMA]: schema, [ORIGINAL_NAME]: originalName, [IS_ALIAS]: isAlias } = table as unknown as Naming
  return { schema, originalName, name: getTableName(table), isAlias }
}

/** A table or a view as a model names it, whatever its alias. */
export function storedName(table: Table | View): string {
  const { schema, originalName: name } = namesOf(table)
  if ((schema ?? name).includes('.')) {
    fail(
      'model',
      `A model reads the dot in "${schema ?? name}" as the end of a schema's name. Leave the table out.`,
    )
  }
  return schema === undefined ? name : `${schema}.${name}`
}

export function isAlias(table: Table): boolean {
  return namesOf(table).isAlias
}

/** A table as a query refers to it. */
export function nameInQuery(table: Table | View): TableName {
  const { schema, name, originalName, isAlias } = namesOf(table)
  return { schema: isAlias || name !== originalName ? undefined : schema, name, root: true }
}

const dialects = {
  PgTable: 'postgres',
  PgView: 'postgres',
  PgMaterializedView: 'postgres',
  MySqlTable: 'mysql',
  MySqlView: 'mysql',
  SQLiteTable: 'sqlite',
  SQLiteView: 'sqlite',
} as const

/** Nothing for Drizzle's other dialects. */
export function dialectOf(table: Table | View): DialectName | undefined {
  // A column called `constructor` would hide the table's own.
  const { constructor } = Object.getPrototypeOf(table) as { constructor: typeof Table }
  return dialects[constructor[entityKind] as keyof typeof dialects]
}

/** The property under which a table has a column. Keys and relations may hold copies, so it goes by name. */
export function propertyOf(column: Column): string {
  const columns = Object.entries(getTableColumns(column.table))
  return columns.find(([, each]) => each.name === column.name && each.keyAsName === column.keyAsName)![0]
}
