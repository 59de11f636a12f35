import { Column, getTableColumns, is, SQL, StringChunk, type Table } from 'drizzle-orm'
import { PgPolicy } from 'drizzle-orm/pg-core'
import type { ColumnFacts } from 'predikit'
import { basicType, columnName } from './columns.js'
import { constraintsOf, keysOf } from './keys.js'
import { ownMember, type Casing, type ModelOptions, type SchemaTable } from './options.js'
import { dialectOf, propertyOf, storedName } from './tables.js'

// The facts that a schema's indexes and foreign keys prove.

/** The first part of each index that has all rows and serves equality. */
function leadingParts(table: Table): unknown[] {
  return constraintsOf(table)
    .indexes.map(({ config }) => config)
    .filter(({ where, method, using }) => !where && ['btree', 'hash'].includes(method ?? using ?? 'btree'))
    .map(({ columns }) => columns[0])
}

/** The properties of the columns that start an index or a key. */
function indexedColumns(table: Table): string[] {
  const { primary = [], unique } = keysOf(table)
  // PostgreSQL's indexes hold no columns, but objects with their names.
  const named = leadingParts(table).filter(part => !is(part, SQL)) as Pick<Column, 'name' | 'keyAsName'>[]
  const starts = Object.entries(getTableColumns(table)).filter(([, column]) =>
    named.some(({ name, keyAsName }) => name === column.name && keyAsName === column.keyAsName),
  )
  return [...starts.map(([property]) => property), ...[primary, ...unique].flatMap(key => key.slice(0, 1))]
}

/** SQL as text, with each column's name in quotes. */
function written(chunk: unknown, casing: Casing | undefined): string {
  if (is(chunk, SQL)) return chunk.queryChunks.map(each => written(each, casing)).join('')
  // The value is an array in Drizzle 0.45, and one string in 1.0.
  if (is(chunk, StringChunk)) return [chunk.value].flat().join('')
  return is(chunk, Column) ? `"${columnName(chunk, casing)}"` : '?'
}

/** The properties of the columns for which an index starts with `lower(column)`. */
function loweredColumns(table: Table, casing: Casing | undefined): string[] {
  const names = leadingParts(table).map(part => {
    const [, quoted, bare] =
      /^\s*lower\s*\(\s*(?:"([^"]+)"|(\w+))\s*\)\s*$/i.exec(written(part, casing)) ?? []
    return quoted ?? bare?.toLowerCase()
  })
  return Object.entries<Column>(getTableColumns(table))
    .filter(([, column]) => names.includes(columnName(column, casing)))
    .map(([property]) => property)
}

/** A policy turns row-level security on, also one that stands in the schema by itself and is linked to the table. */
function hidesRows(table: Table, members: readonly unknown[]): boolean {
  const { enableRLS, policies = [] } = constraintsOf(table)
  const isLinked = (member: unknown): boolean =>
    is(member, PgPolicy) && (member as { _linkedTable?: Table })._linkedTable === table
  return !!enableRLS || policies.length > 0 || members.some(isLinked)
}

/** Whether a foreign key proves that a row is there for these columns. `members` is all that the schema exports. */
export function alwaysJoins(
  own: readonly Column[],
  target: readonly Column[],
  members: readonly unknown[],
): boolean {
  const { table } = own[0]!
  if (hidesRows(target[0]!.table, members)) return false
  const pairs = (from: readonly Column[], to: readonly Column[]): string =>
    from
      .map((column, i) => JSON.stringify([propertyOf(column), storedName(to[i]!.table), propertyOf(to[i]!)]))
      .sort()
      .join()
  const { primary = [] } = keysOf(table)
  return (
    own.every(column => column.notNull || primary.includes(propertyOf(column))) &&
    constraintsOf(table).foreignKeys.some(key => {
      const { columns, foreignColumns } = key.reference()
      return pairs(columns, foreignColumns) === pairs(own, target)
    })
  )
}

/** What a table's indexes say of each of its columns. */
export function indexFacts(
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
    basicType(getTableColumns(table)[property] as Column)?.type === 'text'
  // Under another collation, PostgreSQL's lower() of the column and of a parameter can differ.
  const lowersAlike = (property: string): boolean =>
    dialectOf(table) === 'sqlite' ||
    (ownMember(options.fields, property)?.collation ?? facts?.collation) !== 'binary'
  return property => ({
    ...(indexed.includes(property) && { indexed: true }),
    ...(lowered.includes(property) && isText(property) && lowersAlike(property) && { caseless: 'lower' }),
  })
}
