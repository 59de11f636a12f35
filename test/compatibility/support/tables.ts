import type { Entity } from 'predikit'
import type { Field } from 'predikit/kit'
import { columnTypeOn, type Database } from '../../support/engines.js'

const columnTypes = {
  text: { sqlite: 'text', postgres: 'text', mysql: 'varchar(40)' },
  enum: { sqlite: 'text', postgres: 'text', mysql: 'varchar(40)' },
  uuid: { sqlite: 'text', postgres: 'uuid', mysql: 'uuid' },
  integer: { sqlite: 'integer', postgres: 'integer', mysql: 'int' },
  bigint: { sqlite: 'integer', postgres: 'bigint', mysql: 'bigint' },
  float: { sqlite: 'real', postgres: 'float8', mysql: 'double' },
  decimal: { sqlite: 'numeric', postgres: 'numeric(30,10)', mysql: 'decimal(30,10)' },
  boolean: { sqlite: 'integer', postgres: 'boolean', mysql: 'boolean' },
  date: { sqlite: 'numeric', postgres: 'date', mysql: 'date' },
  timestamp: { sqlite: 'numeric', postgres: 'timestamptz', mysql: 'datetime(6)' },
}

/** A value as its column holds it. A date comes as a Date, or as ISO text in UTC. */
function stored(value: any, { type, storage }: Field, dialect: Database['dialect']) {
  if (value === null) return value
  if (type === 'boolean' && dialect === 'sqlite') return +value
  if (type !== 'date' && type !== 'timestamp') return value
  const iso = value instanceof Date ? value.toISOString() : value
  const format = dialect === 'sqlite' ? storage : dialect === 'mysql' ? 'sql' : 'iso'
  if (format === 'unixSeconds') return Date.parse(iso) / 1000
  if (format === 'unixMillis') return Date.parse(iso)
  if (type === 'date') return iso.slice(0, 10)
  return format === 'sql' ? iso.replace('T', ' ').replace('Z', '') : iso
}

export async function createTable(
  { db, engine, dialect, run }: Database,
  entity: Entity,
  rows: readonly object[],
) {
  const fields = [...entity.fields.values()]
  const quote = dialect === 'mysql' ? '`' : '"'
  const columns = fields.map(
    ({ column, type }) => `${quote}${column}${quote} ${columnTypeOn(engine, columnTypes[type][dialect])}`,
  )
  await run(`create table ${entity.table} (${columns})`)
  const values = rows.map(row =>
    Object.fromEntries(fields.map(field => [field.column, stored(row[field.name], field, dialect)])),
  )
  await db.insertInto(entity.table).values(values).execute()
}
