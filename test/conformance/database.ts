import { conformanceModel, conformanceTables } from 'predikit/conformance'
import { columnTypeOn, openDatabase, type Database, type EngineName } from '../support/engines.js'

const moods = `'sad', 'calm', 'happy'`

/** Text has a collation that ignores case or sorts as a dictionary does, as neither may change a row. */
// prettier-ignore
const columnTypes = {
  //          SQLite                 PostgreSQL          MariaDB
  text:      ['text collate nocase', 'text',             'varchar(100)'],
  integer:   ['integer',             'integer',          'integer'],
  bigint:    ['bigint',              'bigint',           'bigint'],
  float:     ['real',                'double precision', 'double'],
  decimal:   ['decimal(10, 2)',      'decimal(10, 2)',   'decimal(10, 2)'],
  boolean:   ['boolean',             'boolean',          'boolean'],
  date:      ['text',                'date',             'date'],
  timestamp: ['text',                'timestamptz(3)',   'datetime(3)'],
  uuid:      ['text',                'uuid',             'uuid'],
  enum:      ['text',                'mood',             `enum(${moods})`],
}

function driverValue(value, type, dialect) {
  if (value instanceof Date) {
    const iso = value.toISOString()
    if (type === 'date') return iso.slice(0, 10)
    return dialect === 'mysql' ? iso.slice(0, -1).replace('T', ' ') : iso
  }
  return typeof value === 'boolean' && dialect !== 'postgres' ? Number(value) : value
}

const joinColumns = ['person_id', 'club_id'].map(column => ({ column, type: 'integer', nullable: false }))

/** Creates the suite's tables, with an index on every column, and fills them. */
export async function fillConformanceTables({ db, engine, dialect, run }: Database, padding = 2000) {
  if (dialect === 'postgres') await run(`create type mood as enum (${moods})`)
  const position = ['sqlite', 'postgres', 'mysql'].indexOf(dialect)
  for (const [table, rows] of Object.entries(conformanceTables({ padding }))) {
    const fields = table === 'membership' ? joinColumns : [...conformanceModel[table].fields.values()]
    const key = table === 'membership' ? 'person_id, club_id' : 'id'
    const columns = fields.map(
      ({ column, type, nullable }) =>
        `${column} ${columnTypeOn(engine, columnTypes[type][position])}${nullable ? '' : ' not null'}`,
    )
    await run(`create table ${table} (${columns.join(', ')}, primary key (${key}))`)
    const values = rows.map(row =>
      Object.fromEntries(fields.map(({ column, type }) => [column, driverValue(row[column], type, dialect)])),
    )
    for (let i = 0; i < values.length; i += 500)
      await db
        .insertInto(table)
        .values(values.slice(i, i + 500))
        .execute()
    for (const { column } of fields.slice(1))
      await run(`create index ${table}_${column} on ${table} (${column})`)
    await run(`analyze ${dialect === 'mysql' ? 'table ' : ''}${table}`)
  }
}

/** A database of its own that holds the suite's tables. */
export async function openConformanceDatabase(engine: EngineName, padding?: number): Promise<Database> {
  const database = await openDatabase(engine)
  try {
    await fillConformanceTables(database, padding)
  } catch (error) {
    await database.close()
    throw error
  }
  return database
}
