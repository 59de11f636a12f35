import { sql as raw } from 'kysely'
import { defineModel, expression, pages, predicate, query, when } from 'predikit'
import { encodeCursor, planQuery } from 'predikit/kit'
import { kyselyAdapter } from 'predikit/kysely'
import { toFunction } from 'predikit/memory'
import { expect, it } from 'vitest'
import type { Database } from '../../support/engines.js'
import { idsOf, onEachEngine, refusal } from '../../support/people.js'

// Each row holds one instant in every storage of SQLite. On the other engines these are plain timestamps.

const stored = (storage: 'iso' | 'sql' | 'unixSeconds' | 'unixMillis') =>
  ({ type: 'timestamp', storage }) as const
const model = defineModel({
  event: {
    key: 'id',
    fields: {
      id: 'integer',
      fine: 'timestamp',
      iso: stored('iso'),
      plain: stored('sql'),
      seconds: stored('unixSeconds'),
      millis: stored('unixMillis'),
      day: 'date',
      isoday: { type: 'date', storage: 'iso' },
    },
  },
})

/** By id, which is not their order in time. `fine` has these further digits. */
const instants = [
  ['2024-03-10T07:00:00.500', '000'],
  ['1969-12-31T23:59:59.250', '900'],
  ['2024-03-10T07:00:00.000', '000'],
  ['1969-12-31T23:59:59.250', '100'],
  ['2024-03-11T00:00:00.000', '000'],
]
const at = (id: number, plus = 0) => new Date(Date.parse(`${instants[id - 1][0]}Z`) + plus)
const timestamps = ['fine', 'iso', 'plain', 'seconds', 'millis']

async function fill({ run, dialect }: Database) {
  const type = { sqlite: 'datetime', postgres: 'timestamp', mysql: 'datetime(6)' }[dialect]
  await run(
    `create table event (id integer primary key, ${timestamps.map(name => `${name} ${type}`)}, day date, isoday date)`,
  )
  const rows = instants.map(([iso, micros], i) => {
    const [text, day, millis] = [`'${iso.replace('T', ' ')}'`, `'${iso.slice(0, 10)}'`, +at(i + 1)]
    const cells =
      dialect === 'sqlite'
        ? [`'${iso}Z'`, text.replace(/\.?0+'/, "'"), millis / 1000, millis, `'${iso}${micros}'`, day]
        : [text, text, text, text, day, day]
    return `(${i + 1}, '${iso}${micros}', ${cells})`
  })
  await run(`insert into event values ${rows}`)
}

onEachEngine(fill, on => {
  const sql = kyselyAdapter({ dialect: on.dialect, model })
  const from = () => on.db.selectFrom('event').select('id')
  const run = (asked): Promise<any[]> => sql.apply(from(), 'event', asked).execute()

  async function expectIds(test, expected: number[], adapter: any = sql) {
    const ids = async each => idsOf(await from().where(adapter.where('event', each)).execute())
    expect(await ids(test)).toEqual(expected)
    expect(await ids(predicate(test).not())).toEqual([1, 2, 3, 4, 5].filter(id => !expected.includes(id)))
  }

  async function walk(sorted) {
    const ids = []
    for await (const page of pages(sorted.take(1), run)) ids.push(page[0].id)
    return ids
  }

  it.each(timestamps)('tests and projects %s to the millisecond', async field => {
    await expectIds(e => e[field].eq(at(3)), [3])
    await expectIds(e => e[field].eq(at(1)), [1])
    await expectIds(e => e[field].eq(at(2)), [2, 4])
    await expectIds(e => e[field].gt(at(3)), [1, 5])
    await expectIds(e => e[field].lt(at(1)), [2, 3, 4])
    await expectIds(e => e[field].gte(at(1, 1)), [5])
    await expectIds(e => e[field].eq(e.fine), [1, 2, 3, 4, 5])
    await expectIds(e => e[field].hour().eq(7), [1, 3])
    expect(
      await run(
        query<any>()
          .take(5)
          .select(e => e[field]),
      ),
    ).toEqual([1, 2, 3, 4, 5].map(id => at(id)))
  })

  it.each(['day', 'isoday'])('takes %s for midnight', async field => {
    await expectIds(e => e[field].eq(new Date('2024-03-10')), [1, 3])
    await expectIds(e => e[field].gte(at(3)), [5])
    await expectIds(e => e[field].eq(e.fine), [5])
  })

  it.each<[string, (e: any) => unknown, number[]]>([
    ['fine', e => e.fine, [4, 2, 3, 1, 5]],
    ...timestamps.slice(1).map((name): any => [name, e => e[name], [2, 4, 3, 1, 5]]),
    ['a computed date that can be missing', e => when(e.id.gt(2), e.fine, null), [4, 3, 5, 1, 2]],
    ['a day', e => e.day, [2, 4, 1, 3, 5]],
    ['a computed date', e => e.fine.addDays(1), [2, 4, 3, 1, 5]],
  ])('walks by %s', async (_, key: any, expected) =>
    expect(await walk(query<any>().orderBy(key))).toEqual(expected),
  )

  it('walks with all keys descending', async () =>
    expect(
      await walk(
        query<any>()
          .orderBy((e: any) => e.iso, 'desc')
          .thenBy((e: any) => e.id, 'desc'),
      ),
    ).toEqual([5, 1, 3, 4, 2]))

  it("reads another target's cursor, and refuses one outside time", async () => {
    const sorted = query<any>().orderBy((e: any) => e.fine)
    const { orderId } = planQuery(sorted.withCursors(), { entity: model.event })
    const after = value => run(sorted.after(encodeCursor(orderId, [value, 9])))
    expect(idsOf(await after({ stored: '1969-12-31 23:59:59.250500' }))).toEqual([1, 2, 3, 5])
    for (const value of [{ stored: 'soon' }, { micros: 3n * 10n ** 17n }, { micros: -(10n ** 17n) }])
      await expect(async () => after(value)).rejects.toThrow(refusal('input', 'after()'))
  })

  it('reads a fraction of a second that no double holds', async () => {
    const dates = Array.from({ length: 50 }, (_, i) => new Date(Date.UTC(2038, 5, 1) + i))
    const { tick } = defineModel({
      tick: { key: 'id', fields: { id: 'integer', at: stored('unixSeconds') } },
    })
    const type = { sqlite: 'real', postgres: 'timestamp', mysql: 'datetime(3)' }[on.dialect]
    const cell = (date: Date) =>
      on.dialect === 'sqlite' ? `${+date} / 1000.0` : `'${date.toISOString().slice(0, -1)}'`
    await on.run(`create table tick (id integer primary key, at ${type})`)
    await on.run(`insert into tick values ${dates.map((date, i) => `(${i}, ${cell(date)})`)}`)
    const times = query<any>()
      .take(50)
      .select((t: any) => t.at)
    const ticks: any = kyselyAdapter({ dialect: on.dialect, model: tick.model })
    expect(await ticks.apply(on.db.selectFrom('tick'), 'tick', times).execute()).toEqual(dates)
    const read = toFunction(
      expression((t: any) => t.at),
      { entity: tick },
    )
    expect(dates.map(date => read({ at: +date / 1000 }))).toEqual(dates)
  })

  it.each([...timestamps.slice(1), 'isoday'])('writes a computed date back as %s stores it', async field => {
    const trx = await on.db.startTransaction().execute()
    try {
      // As the manual asks: PostgreSQL writes an instant to a column without a zone in the session's.
      if (on.dialect === 'postgres') await raw`set local time zone 'UTC'`.execute(trx)
      const next = sql.value('event', e => e[field].coalesce(e[field]).addDays(1))
      await trx.updateTable('event').set(field, next).where('id', 'in', [1, 3]).execute()
      const written = await trx
        .selectFrom('event')
        .select(field)
        .where('id', 'in', [1, 3])
        .orderBy('id')
        .execute()
      const nextDay = field === 'isoday' ? new Date('2024-03-11') : at(3, 86_400_000)
      const found = await trx
        .selectFrom('event')
        .select('id')
        .where(sql.where('event', e => e[field].eq(nextDay)))
        .execute()
      expect(idsOf(found)).toEqual(field === 'isoday' ? [1, 3, 5] : [3])
      if (on.dialect !== 'sqlite') return
      expect(written.map(row => row[field])).toEqual(
        {
          iso: ['2024-03-11T07:00:00.500Z', '2024-03-11T07:00:00.000Z'],
          plain: ['2024-03-11 07:00:00.500', '2024-03-11 07:00:00'],
          seconds: [1710140400.5, 1710140400],
          millis: [1710140400500, 1710140400000],
          isoday: ['2024-03-11', '2024-03-11'],
        }[field],
      )
    } finally {
      await trx.rollback().execute()
    }
  })

  it('tests dates without a model', async () => {
    const bare = kyselyAdapter({ dialect: on.dialect })
    await expectIds(e => e.isoday.gte(at(3)), [5], bare)
    await expectIds(e => e.isoday.lt(at(3)), [1, 2, 3, 4], bare)
    await expectIds(e => e.fine.lt(at(1)), [2, 3, 4], bare)
    await expectIds(e => e.fine.lt(new Date('9999-12-31T12:00Z')), [1, 2, 3, 4, 5], bare)
    await expectIds(e => e.fine.coalesce(e.iso).gt(at(1)), [5], bare)
  })
})
