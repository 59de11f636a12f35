import type { ColumnFacts } from 'predikit'
import type { FieldType } from 'predikit/kit'
import type { FieldOptions } from '../../common/field-options.js'

// What each engine's reader gives: tables, columns and keys in one form.

/** A column's type as a field's, with what is known of it. */
export interface ColumnType extends FieldOptions {
  readonly type: FieldType
}

export interface CatalogueColumn {
  readonly name: string
  /** The type in the engine's words. */
  readonly declared: string
  readonly nullable: boolean
  /** Nothing where no field type matches exactly. */
  readonly field: ColumnType | undefined
  readonly valueCheck?: ValueCheck | undefined
  /** Facts that only `complete` reads. */
  readonly caseless?: ColumnFacts['caseless'] | undefined
  readonly indexed?: boolean | undefined
}

/**
 * A check of a column's data, where its type allows values that the field cannot have, such as text in a
 * SQLite date.
 */
export interface ValueCheck {
  /** SQL that finds them. */
  readonly invalidWhere: (column: string) => string
  /** What they are. */
  readonly holds: string
  /** What a column without values is taken to hold, where that is worth a note. */
  readonly assumed?: string
}

/** The rows that a foreign key holds for. SQLite and MySQL do not record whether older rows were ever checked. */
export type Enforcement = 'allRows' | 'newRows'

export interface ForeignKey {
  readonly columns: readonly string[]
  /** The `name` of the table that it refers to. */
  readonly table: string
  readonly references: readonly string[]
  /** Read only under `complete`. */
  readonly enforced?: Enforcement | undefined
  /** Why it may not hold for the table, where that is so. */
  readonly doubt?: string | undefined
}

/** What a database says of one table, in the same form for every engine. */
export interface CatalogueTable {
  /** The schema, unless it is the connection's own. */
  readonly schema?: string | undefined
  readonly table: string
  /** `schema.table`, or `table` alone, as a model writes it. */
  readonly name: string
  readonly view?: boolean | undefined
  /** Why its columns are not known, where that is so. */
  readonly unread?: string | undefined
  /** Some or all of its rows lie on other servers. */
  readonly foreign?: boolean | undefined
  readonly columns: readonly CatalogueColumn[]
  /** Empty if there is none. */
  readonly primaryKey: readonly string[]
  /** Without partial indexes and indexes on expressions. */
  readonly uniqueKeys: readonly (readonly string[])[]
  readonly foreignKeys: readonly ForeignKey[]
}

/** Runs SQL and gives its rows. */
export type RunSql = <Row>(sql: string, parameters?: readonly string[]) => Promise<Row[]>

export interface ReadOptions {
  /** The default is the connection's own. */
  readonly schemas: readonly string[] | undefined
  readonly complete: boolean
}

export type CatalogueReader = (runSql: RunSql, options: ReadOptions) => Promise<CatalogueTable[]>

export function qualified(schema: string | null | undefined, table: string): string {
  return schema ? `${schema}.${table}` : table
}

export function groupBy<Row>(
  rows: readonly Row[],
  keyOf: (row: Row) => string,
): Map<string, [Row, ...Row[]]> {
  const groups = new Map<string, [Row, ...Row[]]>()
  for (const row of rows) {
    const key = keyOf(row)
    if (!groups.get(key)?.push(row)) groups.set(key, [row])
  }
  return groups
}

/** A row of a server's catalogue. `schema` is null for the connection's own. */
export interface TableRow {
  readonly schema: string | null
  readonly table: string
}

/** One column of a key. The rows of a key come in order. */
export interface KeyRow extends TableRow {
  readonly id: string
  readonly kind: 'primary' | 'unique' | 'foreign'
  /** Null for an expression. */
  readonly column: string | null
  readonly target: string | null
  readonly reference: string | null
  readonly enforced?: Enforcement | null | undefined
  readonly doubt?: string | null | undefined
}

/** Gathers a catalogue's rows, one for each column and one for each part of a key, into tables. */
export function assemble<ColumnRow extends TableRow & Pick<CatalogueTable, 'foreign' | 'view'>>(
  columnRows: readonly ColumnRow[],
  keyRows: readonly KeyRow[],
  columnOf: (row: ColumnRow) => CatalogueColumn,
): CatalogueTable[] {
  const tableOf = ({ schema, table }: TableRow): string => JSON.stringify([schema, table])
  const keysByTable = groupBy(keyRows, tableOf)
  return [...groupBy(columnRows, tableOf)].map(([id, rows]) => {
    const keys = [...groupBy(keysByTable.get(id) ?? [], row => `${row.kind} ${row.id}`).values()]
    const ofKind = (kind: KeyRow['kind']): [KeyRow, ...KeyRow[]][] =>
      keys.filter(parts => parts[0].kind === kind && parts.every(part => part.column !== null))
    const columnsOf = (parts: readonly KeyRow[]): string[] => parts.map(part => part.column!)
    const { schema, table, foreign, view } = rows[0]
    return {
      schema: schema ?? undefined,
      table,
      name: qualified(schema, table),
      foreign,
      view,
      columns: rows.map(columnOf),
      primaryKey: ofKind('primary').flatMap(columnsOf),
      uniqueKeys: ofKind('unique').map(columnsOf),
      foreignKeys: ofKind('foreign').map(parts => ({
        columns: columnsOf(parts),
        table: parts[0].target!,
        references: parts.map(part => part.reference!),
        enforced: parts[0].enforced ?? undefined,
        doubt: parts[0].doubt ?? undefined,
      })),
    }
  })
}

/** A table or view that is known by its name alone. */
export function unreadTable({ schema, table }: TableRow, unread: string): CatalogueTable {
  return {
    schema: schema ?? undefined,
    table,
    name: qualified(schema, table),
    unread,
    columns: [],
    primaryKey: [],
    uniqueKeys: [],
    foreignKeys: [],
  }
}

/** The first type whose pattern matches an engine's name for it. */
export function typeByName(
  patterns: Partial<Record<FieldType, RegExp>>,
  name: string,
): FieldType | undefined {
  return (Object.keys(patterns) as FieldType[]).find(type => patterns[type]!.test(name))
}
