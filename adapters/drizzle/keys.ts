import { getTableColumns, type Column, type Table } from 'drizzle-orm'
import { getTableConfig as mysqlConfig, type MySqlTable } from 'drizzle-orm/mysql-core'
import { getTableConfig as postgresConfig, type PgTable } from 'drizzle-orm/pg-core'
import { getTableConfig as sqliteConfig, type SQLiteTable } from 'drizzle-orm/sqlite-core'
import { dialectOf, propertyOf } from './tables.js'

interface Constraints {
  readonly foreignKeys: readonly {
    reference(): { readonly columns: readonly Column[]; readonly foreignColumns: readonly Column[] }
  }[]
  readonly indexes: readonly {
    readonly config: {
      readonly columns: readonly unknown[]
      readonly where?: unknown
      readonly method?: string | undefined
      readonly using?: string | undefined
    }
  }[]
  readonly enableRLS?: boolean
  readonly policies?: readonly unknown[]
  readonly primaryKeys: readonly { readonly columns: readonly Column[] }[]
  readonly uniqueConstraints: readonly { readonly columns: readonly Column[] }[]
}

export function constraintsOf(table: Table): Constraints {
  const dialect = dialectOf(table)
  if (dialect === 'postgres') return postgresConfig(table as PgTable)
  return dialect === 'mysql' ? mysqlConfig(table as MySqlTable) : sqliteConfig(table as SQLiteTable)
}

/** The properties of a table's primary key, if it has one, and of each of its unique constraints. */
export function keysOf(table: Table): { primary: string[] | undefined; unique: string[][] } {
  const { primaryKeys, uniqueConstraints } = constraintsOf(table)
  const columns = Object.values(getTableColumns(table))
  const flagged = columns.filter(column => column.primary)
  const primary = flagged.length ? flagged : primaryKeys[0]?.columns
  const unique = [
    ...columns.filter(column => column.isUnique).map(column => [column]),
    ...uniqueConstraints.map(constraint => constraint.columns),
  ]
  return { primary: primary?.map(propertyOf), unique: unique.map(key => key.map(propertyOf)) }
}
