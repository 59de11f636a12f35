import { pages, query } from 'predikit'
import { encodeCursor, planQuery } from 'predikit/kit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { openFilled } from '../differential/load.js'
import { model as items } from '../differential/schema.js'
import { engines, type Database } from '../support/engines.js'
import { everywhere, model, people, refusal, type Person } from '../support/people.js'

const byAge = query<Person>().orderBy(p => p.age)
const ids = (rows: any[]) => rows.map(row => row.id)

async function walk(from, fetch) {
  const walked = []
  for await (const page of pages(from, fetch)) walked.push(ids(page))
  return walked
}

everywhere(({ run }) => {
  const cursors = async () => (await run(byAge.withCursors())).map(row => row.$cursor)

  it('goes after, before and between', async () => {
    const [two, , , three] = await cursors()
    expect(ids(await run(byAge.after(two).skip(1)))).toEqual([1, 3])
    expect(ids(await run(byAge.before(three)))).toEqual([2, 4, 1])
    expect(ids(await run(byAge.before(three).take(2)))).toEqual([4, 1])
    expect(ids(await run(byAge.before(three).skip(1)))).toEqual([2, 4])
    expect(ids(await run(byAge.after(two).before(three).take(1)))).toEqual([4])
    expect(ids(await run(byAge.after('').before(null)))).toEqual([2, 4, 1, 3])
  })

  it('walks all pages, either way', async () => {
    expect(await walk(byAge.take(3), run)).toEqual([[2, 4, 1], [3]])
    expect(await walk(byAge.take(2), run)).toEqual([
      [2, 4],
      [1, 3],
    ])
    expect(await walk(byAge.skip(1).take(2), run)).toEqual([[4, 1], [3]])
    expect(await walk(byAge.take(2).before((await cursors())[3]), run)).toEqual([[4, 1], [2]])
  })

  it('opens a stored cursor of version 1', async () => {
    expect(await cursors()).toContain(STORED)
    expect(ids(await run(byAge.after(STORED)))).toEqual([1, 3])
  })

  it('refuses a cursor that is damaged, forged, or of another order', async () => {
    const { orderId } = planQuery(byAge.withCursors(), { entity: model.person })
    const damaged = [...STORED].map(
      (char, i) => STORED.slice(0, i) + (char === 'A' ? 'B' : 'A') + STORED.slice(i + 1),
    )
    const forged = [[17], ['17', 4], [17, null], [1.5, 4], [17, { micros: 1n }], [17, 4, 1], [true, 4]]
    for (const cursor of [
      ...damaged,
      STORED.slice(0, -1),
      'x',
      ...forged.map(values => encodeCursor(orderId, values)),
    ])
      await expect(run(byAge.after(cursor))).rejects.toThrow(refusal('input', 'cursor in after()'))
    const others = [
      byAge.thenBy(p => p.name),
      byAge.orderBy(p => p.managerId),
      byAge.orderBy(p => p.age, 'desc'),
      byAge.orderBy(p => p.age, 'asc', { nulls: 'first' }),
    ]
    for (const other of others)
      await expect(run(other.before(STORED))).rejects.toThrow(refusal('input', 'another order'))
  })
})

/** The cursor of the person aged 17. */
const STORED = '11cw2br00v10dipWzE3LDRd'

it('keeps every kind of value in a stored cursor of version 1', () => {
  const values = [
    'é😀>>>???',
    -1.5,
    Infinity,
    2n ** 63n,
    true,
    null,
    { micros: -1n },
    { stored: '2024-01-01' },
  ]
  const cursor =
    '11l9a3ay0lntjwyWyLDqfCfmIA-Pj4_Pz8iLC0xLjUsWyJuIiwiSW5maW5pdHkiXSxbImIiLCI5MjIzMzcyMDM2ODU0Nzc1ODA4Il0sdHJ1ZSxudWxsLFsidCIsIi0xIl0sWyJzIiwiMjAyNC0wMS0wMSJdXQ'
  expect(cursor).toMatch(/^[\w-]+$/)
  const sorted = values.reduce<any>((all, _, i) => all.thenBy(row => row[i]), query())
  expect(planQuery(sorted.after(cursor)).after).toEqual(values)
  expect(encodeCursor(planQuery(sorted.withCursors()).orderId, values)).toBe(cursor)
})

it('refuses a walk that would lose rows or never end', async () => {
  const byCity = query<Person>().orderBy(p => p.city)
  expect(() => runQuery(byCity.withCursors(), people)).toThrow(refusal('misuse', 'tie'))
  await expect(walk(byAge, () => [])).rejects.toThrow(refusal('misuse', 'page size'))
  await expect(walk(byAge.take(1), () => [{}])).rejects.toThrow(refusal('misuse', '$cursor'))
  await expect(walk(byAge.take(1), () => [{ $cursor: 'a' }])).rejects.toThrow(refusal('misuse', '$cursor'))
})

describe.each(engines)("in a column's own collation, on %s", engine => {
  let on: Database
  beforeAll(async () => void (on = await openFilled(engine)))
  afterAll(() => on.close())

  it.each(['name', 'note', 'code', 'slug', 'legacy'])('walks %s as the engine sorts it', async field => {
    const sql = kyselyAdapter({ dialect: on.dialect, model: items })
    for (const direction of ['asc', 'desc'] as const) {
      const sorted = query<any>().orderBy(row => row[field], direction)
      const fetch = page => sql.apply(on.db.selectFrom('item').select('id'), 'item', page).execute()
      const expected = await on.run(
        `select id from item order by ${field} is null ${direction}, ${field} ${direction}, id`,
      )
      expect((await walk(sorted.take(97), fetch)).flat()).toEqual(ids(expected))
    }
  })
})
