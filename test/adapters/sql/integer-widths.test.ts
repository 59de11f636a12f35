import { defineModel, predicate } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { describe, expect, it } from 'vitest'
import type { Database } from '../../support/engines.js'
import { idsOf, onEachEngine } from '../../support/people.js'

// A model says `integer` of columns of any width, and a list may hold values that its column cannot.

const integer = { type: 'integer', nullable: true } as const
const model = defineModel({
  sized: {
    key: 'id',
    fields: { id: 'integer', narrow: integer, usual: integer, wide: integer, positive: integer },
    relations: { same: { one: 'sized', on: { id: 'id' } } },
  },
})

const rows = [
  { id: 1, narrow: -(2 ** 15), usual: -(2 ** 31), wide: -(2 ** 31) - 1, positive: 2 ** 15 },
  { id: 2, narrow: 2 ** 15 - 1, usual: 2 ** 31 - 1, wide: 2 ** 31, positive: 2 ** 31 },
  { id: 3, narrow: 0, usual: 2 ** 15, wide: 2 ** 31 - 1, positive: 1 },
  { id: 4, narrow: 7, usual: 7, wide: 7, positive: 7 },
  { id: 5, narrow: null, usual: null, wide: null, positive: null },
]
const edges = [2 ** 15, 2 ** 31].flatMap(limit => [limit - 1, limit, -limit, -limit - 1])
const filler = Array.from({ length: 1000 }, (_, i) => i + 2)

async function fill({ run, dialect }: Database) {
  if (dialect === 'postgres') await run('create domain positive as bigint check (value > 0)')
  const positive = { sqlite: 'integer', postgres: 'positive', mysql: 'bigint unsigned' }[dialect]
  await run(
    `create table sized (id integer primary key, narrow smallint, usual integer, wide bigint, positive ${positive})`,
  )
  await run(`insert into sized values ${rows.map(row => `(${Object.values(row).map(String)})`)}`)
}

onEachEngine(fill, on => {
  const sql = kyselyAdapter({ dialect: on.dialect, model })
  const ids = async test =>
    idsOf(await on.db.selectFrom('sized').select('id').where(sql.where('sized', test)).execute())

  describe.each(['narrow', 'usual', 'wide', 'positive'])('the %s column', field => {
    it.each(edges)('is tested against a long list that holds %i', async edge => {
      const list = [...filler, edge]
      const inside = idsOf(rows.filter(row => list.includes(row[field])))
      const outside = idsOf(rows.filter(row => !list.includes(row[field])))
      for (const test of [s => s[field].in(list), s => s.same[field].in(list)]) {
        expect(await ids(test)).toEqual(inside)
        expect(await ids(predicate(test).not())).toEqual(outside)
      }
    })
  })
})
