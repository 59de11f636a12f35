import {
  columnConformanceCases as cases,
  columnConformanceModel as model,
  columnConformanceRows,
  columnConformanceTables,
} from 'predikit/conformance'
import { runQuery } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { engines, openDatabase, type Database } from '../support/engines.js'
import { hostNames, sqlHosts } from '../support/sql-hosts.js'

const levels = `'HIGH', 'minor', 'MEDIUM'`

// prettier-ignore
const columnTypes = {
  //         SQLite                 PostgreSQL    MariaDB
  integer:  ['integer',             'integer',    'integer'],
  text:     ['text collate nocase', 'text',       'varchar(40)'],
  list:     ['text',                'text[]',     'json'],
  smallint: ['text',                'smallint[]', 'json'],
  json:     ['text',                'jsonb',      'json'],
  bytes:    ['blob',                'bytea',      'varbinary(16)'],
  time:     ['text',                'time',       'time(3)'],
  binary:   ['blob',                'bytea',      'binary(16)'],
  enum:     ['text',                'level',      `enum(${levels})`],
  padded:   ['char(4)',             'char(4)',    'char(4)'],
  single:   ['real',                'real',       'float'],
  year:     ['integer',             'smallint',   'year'],
  opaque:   ['text',                'tsvector',   'varchar(40)'],
}

function driverValue(value, type: string) {
  if (value instanceof Uint8Array) return Buffer.from(value)
  // MySQL takes no bare number for a JSON column.
  if (type === 'json' && typeof value === 'number') return `${value}`
  return typeof value === 'object' && value && !type.endsWith('[]') ? JSON.stringify(value) : value
}

async function fill({ db, dialect, run }: Database) {
  if (dialect === 'postgres') await run(`create type level as enum (${levels})`)
  const typeOf = field =>
    columnTypes[field.encoding ?? field.type][['sqlite', 'postgres', 'mysql'].indexOf(dialect)]
  for (const [table, rows] of Object.entries(columnConformanceTables({ padding: 100 }))) {
    const fields = [...model[table].fields.values()]
    await run(
      `create table ${table} (${fields.map(field => `${field.column} ${typeOf(field)}`)}, primary key (id))`,
    )
    const values = rows.map(row =>
      Object.fromEntries(fields.map(field => [field.column, driverValue(row[field.column], typeOf(field))])),
    )
    await db.insertInto(table).values(values).execute()
  }
}

/** The cases that a target fails, and the topics that it refuses. */
async function outcome(target) {
  const [failures, refused] = [[] as string[], new Set<string>()]
  for (const each of cases) {
    const result = await each.run(target).catch(error => void failures.push(`${each.name}: ${error.message}`))
    if (result === 'unsupported') refused.add(each.topic)
  }
  return { failures, refused: [...refused] }
}

const rows = columnConformanceRows({ padding: 10 })
const inMemory = (name, query, options) => runQuery(query, rows[name], { entity: model[name], ...options })

test.each([true, false])('memory passes, with generateCode %s', async generateCode => {
  const query = (name, asked, scopes) => inMemory(name, asked, { scopes, generateCode })
  expect(await outcome({ query })).toEqual({ failures: [], refused: [] })
})

test('a target that ignores scopes fails', async () => {
  const { failures } = await outcome({ query: (name, asked) => inMemory(name, asked, {}) })
  expect(failures).toEqual(Array(4).fill(expect.stringContaining('in its scope')))
})

test('a target that gives bytes as an array fails', async () => {
  const query = (name, asked, scopes) =>
    inMemory(name, asked, { scopes }).map(row => (row instanceof Uint8Array ? [...row] : row))
  expect((await outcome({ query })).failures).toEqual([expect.stringContaining('selecting checksum')])
})

describe.each(engines)('%s', engine => {
  let database: Database
  beforeAll(async () => fill((database = await openDatabase(engine))))
  afterAll(() => database.close())

  test.each(hostNames)('%s passes', async host => {
    const refused = engine === 'sqlite' ? ['single fields'] : []
    expect(await outcome(sqlHosts(database, model)[host])).toEqual({ failures: [], refused })
  })
})
