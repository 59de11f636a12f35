import { sql } from 'kysely'
import { openDatabase, type Database, type EngineName } from '../../support/engines.js'
import { holdsJsonText, storedRows } from './data.js'
import { asMysqlStores } from './mysql-numbers.js'
import { definition, level, shade } from './schema.js'

/** The database declares the labels in another order than the model, which must not matter. */
const labels = ({ values, stored }) =>
  values.map(label => `'${(stored[label] ?? label).replaceAll("'", "''")}'`).toReversed()

// prettier-ignore
const columnTypes = {
  //          SQLite                 PostgreSQL          MariaDB
  integer:   ['integer',             'integer',          'integer'],
  text:      ['text collate nocase', 'text',             'varchar(40)'],
  opaque:    ['text',                'text',             'varchar(40)'],
  json:      ['text',                'jsonb',            'json'],
  bytes:     ['blob',                'bytea',            'varbinary(16)'],
  binary:    ['blob',                'bytea',            'binary(16)'],
  time:      ['text',                'time',             'time(3)'],
  padded:    ['char(4)',             'char(4)',          'char(4)'],
  single:    ['real',                'real',             'float'],
  year:      ['integer',             'smallint',         'year'],
  level:     ['text',                'level',            `enum(${labels(level)})`],
  shade:     ['text',                'shade',            `enum(${labels(shade)})`],
}

const elementTypes = { float: 'float8', decimal: 'numeric(10, 2)', timestamp: 'timestamptz', bytes: 'bytea' }
const enumName = field => (field.ordered ? 'level' : 'shade')

function columnType(dialect: string, name: string, field): string {
  if (dialect === 'postgres') {
    if (name === 'answers') return 'json'
    if (name === 'roles') return 'varchar(20)[]'
    if (field.of && field.storage !== 'json')
      return `${field.storage ?? (field.of.values ? enumName(field.of) : (elementTypes[field.of] ?? field.of))}[]`
  }
  const kind = field.of ? 'json' : field.values ? enumName(field) : (field.storage ?? field.type)
  return columnTypes[kind][['sqlite', 'postgres', 'mysql'].indexOf(dialect)]
}

function toElement(value, of) {
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString('hex')}`
  if (value instanceof Date) return value.toISOString()
  return typeof value === 'bigint' ? `${value}` : (of.stored?.[value] ?? value)
}

const arrayLiteral = (elements: unknown[]) =>
  `{${elements.map(each => (each === null ? 'NULL' : `"${`${each}`.replace(/["\\]/g, '\\$&')}"`))}}`

/** SQLite keeps a time as it was written. */
const timeSpellings = [
  (time: string) => time,
  (time: string) => time.replace(/^(.{5}):00$/, '$1'),
  (time: string) => (time.includes('.') ? time : `${time}.`).padEnd(12, '0'),
]

function toColumn({ engine, dialect }: Database, name: string, field, value, index: number) {
  if (value === null) return null
  if (dialect === 'sqlite' && name === 'spec' && index % 2) return sql`jsonb(${value})`
  if (holdsJsonText(field)) return engine === 'mysql' ? asMysqlStores(value) : value
  if (field.of)
    return (dialect === 'postgres' ? arrayLiteral : JSON.stringify)(
      value.map(each => toElement(each, field.of)),
    )
  if (field.type === 'bytes') return Buffer.from(value)
  if (field.type === 'time') return timeSpellings[index % 3](value)
  if (field.storage === 'binary') return Buffer.from(value.replaceAll('-', ''), 'hex')
  if (field.storage === 'padded' && index % 2) return value.padEnd(4)
  return field.stored?.[value] ?? value
}

async function fill(database: Database) {
  const { db, dialect, run } = database
  if (dialect === 'postgres') {
    await run(`create type level as enum (${labels(level)})`)
    await run(`create type shade as enum (${labels(shade)})`)
  }
  for (const [table, entity] of Object.entries(definition)) {
    const fields = Object.entries<any>(entity.fields)
    let create = db.schema.createTable(table).addPrimaryKeyConstraint(`${table}_key`, ['id'] as never)
    for (const [name, field] of fields)
      create = create.addColumn(name, sql.raw(columnType(dialect, name, field)), column =>
        field.nullable ? column : column.notNull(),
      )
    await create.execute()
    const rows = storedRows[table].map((row, i) =>
      Object.fromEntries(
        fields.map(([name, field]) => [name, toColumn(database, name, field, row[name], i)]),
      ),
    )
    await db.insertInto(table).values(rows).execute()
    for (const [name, field] of fields.slice(1)) {
      const index = db.schema.createIndex(`${table}_${name}`).on(table).column(name)
      if (!field.of && field.type !== 'json') await index.execute()
      else if (dialect === 'postgres' && name !== 'answers') await index.using('gin').execute()
    }
    await run(`analyze ${dialect === 'mysql' ? 'table ' : ''}${table}`)
  }
  if (dialect !== 'postgres') return
  // The tables are too small for an index to pay. The cost of a forbidden scan would start the compiler.
  const [{ name }] = await run('select current_database() as name')
  for (const setting of ['enable_seqscan', 'jit']) {
    await run(`set ${setting} = off`)
    await run(`alter database ${name} set ${setting} = off`)
  }
}

/** A new database with the tables of `schema.ts`, filled, and with an index on every column that can have one. */
export async function openDevices(engine: EngineName): Promise<Database> {
  const database = await openDatabase(engine)
  try {
    await fill(database)
  } catch (error) {
    await database.close()
    throw error
  }
  return database
}
