import postgres from 'postgres'
import { defineModel, pages, query } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { engines, openDatabase, type Database } from '../../support/engines.js'

// PostgreSQL's timestamps are finer than a Date, through which some drivers pass them.

const model = defineModel({
  event: { key: 'id', fields: { id: 'integer', zoned: 'timestamp', bare: 'timestamp' } },
})
const sql = sqlAdapter({ dialect: 'postgres', model })
const engine = engines.includes('postgres') ? 'postgres' : 'pglite'

describe.each(['zoned', 'bare'])(`a cursor on the %s column, on ${engine}`, column => {
  let on: Database
  beforeAll(async () => {
    on = await openDatabase(engine)
    await on.run(`create table event as select id, zoned, zoned at time zone 'UTC' as bare from (
      select id, timestamptz '2024-01-01 12:00Z' + id * interval '300 microseconds' as zoned
      from generate_series(1, 20000) as id) as made`)
    await on.run(`create index on event (${column}, id)`)
    await on.run('analyze event')
  })
  afterAll(() => on.close())

  const sorted = direction =>
    query<any>()
      .orderBy((e: any) => e[column], direction)
      .withCursors()

  it.each([
    ['asc', [1, 2, 3, 4, 5, 6]],
    ['desc', [6, 5, 4, 3, 2, 1]],
  ])('walks %s within a millisecond', async (direction, expected) => {
    const client = on.url ? postgres(on.url, { max: 1 }) : undefined
    onTestFinished(() => client?.end())
    const fetch = async page => {
      const { sql: text, params, read } = sql.select('event', page)
      return read(await (client ? client.unsafe(text, params) : on.run(text, params))) as any[]
    }
    const ids = []
    for await (const page of pages(
      sorted(direction)
        .where((e: any) => e.id.lte(6))
        .take(1),
      fetch,
    ))
      ids.push(page[0].id)
    expect(ids).toEqual(expected)
  })

  it('starts in the index', async () => {
    const deep = sql.select('event', sorted('asc').skip(19_000).take(1))
    const [{ $cursor }] = deep.read(await on.run(deep.sql, deep.params))
    const { sql: text, params } = sql.select('event', sorted('asc').after($cursor).take(20))
    expect(JSON.stringify(await on.run(`explain ${text}`, params))).toMatch(
      `Index Cond: (ROW(${column}, id) >`,
    )
  })
})
