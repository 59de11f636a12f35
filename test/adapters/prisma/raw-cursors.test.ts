import { defineModel, pages, query } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import { openDatabase } from '../../support/engines.js'
import { connect } from './client.js'

// Prisma turns a column that is declared DATETIME into a Date, even in the rows of a raw query.
it.each([
  ['iso', (at: number) => new Date(at).toISOString().replace('Z', '+00:00')],
  ['sql', (at: number) => new Date(at).toISOString().slice(0, 19).replace('T', ' ')],
  ['unixMillis', (at: number) => at],
  ['unixSeconds', (at: number) => at / 1000],
] as const)('pages by cursor through $queryRawUnsafe, over dates stored as %s', async (storage, stored) => {
  const database = await openDatabase('sqlite')
  await database.run('create table event (id integer primary key, at DATETIME not null)')
  for (const [id, day] of [
    [1, 3],
    [2, 1],
    [3, 2],
    [4, 2],
  ])
    await database.run('insert into event values (?, ?)', [id, stored(Date.UTC(2024, 0, day, 12))])
  const { client, close } = await connect(database)
  const model = defineModel({
    event: { key: 'id', fields: { id: 'integer', at: { type: 'timestamp', storage } } },
  })
  const fetch = async page => {
    const { sql, params, read } = sqlAdapter({ dialect: 'sqlite', model }).select('event', page)
    return read(await client.$queryRawUnsafe(sql, ...params)) as any[]
  }
  try {
    for (const [direction, expected] of [
      ['asc', [2, 3, 4, 1]],
      ['desc', [1, 3, 4, 2]],
    ] as const) {
      const ids: number[] = []
      const byDate = query<any>()
        .orderBy(e => e.at, direction)
        .select(e => ({ id: e.id }))
        .take(1)
      for await (const [row] of pages(byDate, fetch)) ids.push(row.id)
      expect(ids).toEqual(expected)
    }
  } finally {
    await close()
  }
})
