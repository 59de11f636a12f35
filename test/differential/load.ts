import { sql } from 'kysely'
import { columnTypeOn, openDatabase, type Database, type EngineName } from '../support/engines.js'
import { itemTags, storedRows, toDate } from './data.js'
import { columnTypes, definition, plainTypes } from './schema.js'
import { moods } from './values.js'

/** Spellings that SQLite's date functions all read, for the column that declares no storage. */
const spellings = [
  (iso: string) => `${iso}Z`,
  (iso: string) => iso.replace('T', ' ').replace(/\.?0*$/, ''),
  (iso: string) =>
    `${new Date(+toDate(iso) + 2 * 3_600_000).toISOString().slice(0, 19)}${iso.slice(19).replace(/\.?0*$/, '')}+02:00`,
]

function sqliteDate(iso: string, storage: string | undefined, id: number) {
  // With a declared storage, equal days are equal text.
  if (iso.length === 10) return (storage ? +iso.slice(-1) : id) % 2 ? iso : `${iso} 00:00:00`
  if (storage === 'iso') return toDate(iso).toISOString()
  if (storage === 'sql') return spellings[1](iso)
  if (storage) return +toDate(iso) / (storage === 'unixSeconds' ? 1000 : 1)
  return spellings[id % spellings.length](iso)
}

function toColumn(dialect: string, field, value, id: number) {
  if (value === null) return null
  if (field.type === 'boolean' && dialect !== 'postgres') return value ? 1 + (id % 2) : 0
  if (field.type === 'bigint' && dialect !== 'sqlite') return `${value}`
  if (field.type === 'float' && dialect === 'mysql') return sql.raw(value.toExponential())
  if (field.type !== 'timestamp' && field.type !== 'date') return value
  if (dialect === 'sqlite') return sqliteDate(value, field.storage, id)
  return dialect === 'postgres' && value.length > 10 ? `${value}Z` : value.replace('T', ' ')
}

async function fill({ db }: Database, table: string, rows: object[]) {
  for (let i = 0; i < rows.length; i += 500)
    await db
      .insertInto(table)
      .values(rows.slice(i, i + 500))
      .execute()
}

/** A new database with the tables of `schema.ts`, filled, and with an index on every column. */
export async function openFilled(engine: EngineName): Promise<Database> {
  const database = await openDatabase(engine)
  const { db, dialect, run } = database
  if (dialect === 'postgres') {
    await run('create extension citext')
    await run(`create type mood as enum (${moods.map(mood => `'${mood}'`)})`)
    await run(
      `create collation loose (provider = icu, locale = '@colStrength=primary', deterministic = false)`,
    )
  }
  for (const [table, { key, fields }] of Object.entries(definition)) {
    const columns = Object.entries(fields).map(([name, given]) => ({
      name,
      column: name,
      ...(typeof given === 'string' ? { type: given } : given),
    }))
    let create = db.schema.createTable(table).addPrimaryKeyConstraint(`${table}_key`, [key].flat() as never)
    for (const { name, column, type, nullable } of columns) {
      const declared = columnTypes[`${table}.${name}`]?.[dialect] ?? plainTypes[type][dialect]
      create = create.addColumn(column, sql.raw(columnTypeOn(engine, declared)), builder =>
        nullable ? builder : builder.notNull(),
      )
    }
    await create.execute()
    await fill(
      database,
      table,
      storedRows[table].map(row =>
        Object.fromEntries(
          columns.map(field => [field.column, toColumn(dialect, field, row[field.name], row.id)]),
        ),
      ),
    )
    for (const { column } of columns)
      await db.schema.createIndex(`${table}_${column}`).on(table).column(column).execute()
  }
  if (dialect !== 'mysql') await run('create index item_lower_code on item (lower(code))')
  if (dialect === 'postgres') {
    await run('create extension pg_trgm')
    for (const column of ['code', 'slug'])
      await run(`create index on item using gin (${column} gin_trgm_ops)`)
  }
  await run('create index item_owner on item (owner_zone, owner_no)')
  await run(
    'create table item_tag (item_id integer not null, tag_id integer not null, primary key (item_id, tag_id))',
  )
  await run('create index item_tag_tag on item_tag (tag_id)')
  await fill(database, 'item_tag', itemTags)
  await run(dialect === 'mysql' ? 'analyze table item, owner, part, tag, item_tag' : 'analyze')
  return database
}
