import type { Query } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { afterAll, expect } from 'vitest'
import { plainTypes } from '../../differential/schema.js'
import { engines, openDatabase, type Database } from '../../support/engines.js'
import { model, rows } from './table.js'

const fields = [...model.item.fields.values()]

function stored(value, type: string, dialect: string) {
  if (typeof value === 'boolean' && dialect !== 'postgres') return +value
  if (typeof value === 'bigint' && dialect !== 'sqlite') return `${value}`
  if (!(value instanceof Date)) return value
  const iso = value.toISOString()
  return type === 'date' ? iso.slice(0, 10) : dialect === 'mysql' ? iso.slice(0, -1) : iso
}

async function fill(database: Database) {
  const { db, dialect, run } = database
  const quote = (name: string) => (dialect === 'mysql' ? name : `"${name}"`)
  const columns = fields.map(
    ({ name, type }) => `${quote(name)} ${plainTypes[type === 'enum' ? 'text' : type][dialect]}`,
  )
  await run(`create table item (${columns}, primary key (id))`)
  const values = rows.map(row =>
    Object.fromEntries(fields.map(({ name, type }) => [name, stored(row[name], type, dialect)])),
  )
  await db.insertInto('item').values(values).execute()
  return { ...database, sql: kyselyAdapter({ dialect, model }) }
}

const databases = await Promise.all(engines.map(async engine => fill(await openDatabase(engine))))
afterAll(() => Promise.all(databases.map(each => each.close())))

export const json = (state: unknown) => JSON.stringify(state)

/** Compares a query's rows with the library's, and counts the states that select some rows and not all. */
export class Comparison {
  states = 0
  telling = 0

  /** With a `collator`, the order is compared in memory alone. */
  async expectRows(page: Query<any>, expected: number[], state: unknown, collator?: Intl.Collator) {
    this.states++
    if (expected.length && expected.length < rows.length) this.telling++
    const check = (target: string, found: any[], wanted = expected) => {
      const ids = found.map(row => row.id)
      if (`${ids}` !== `${wanted}`) expect(ids, `${target}: ${json(state)}`).toEqual(wanted)
    }
    check('memory', runQuery(page, rows, { entity: model.item, collator }))
    for (const { engine, db, sql } of databases) {
      const found: any[] = await sql.apply(db.selectFrom('item').select('item.id'), 'item', page).execute()
      if (!collator) check(engine, found)
      else
        check(
          engine,
          found.sort((a, b) => a.id - b.id),
          expected.toSorted((a, b) => a - b),
        )
    }
  }

  expectTelling() {
    expect(this.telling / this.states).toBeGreaterThan(0.4)
  }
}
