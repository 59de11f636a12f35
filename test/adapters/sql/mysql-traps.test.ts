// Filters that MySQL answers wrongly in their plainest SQL, some only as prepared statements.
import { defineModel, query } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines, openDatabase, type Database } from '../../support/engines.js'
import { idsOf } from '../../support/people.js'
import { withPreparedStatements } from '../../support/prepared.js'

const model = defineModel({
  shop: {
    key: 'id',
    fields: {
      id: 'integer',
      since: 'date',
      opens: 'time',
      weight: { type: 'float', storage: 'single' },
      sizes: { type: 'list', of: 'float' },
    },
    relations: { sales: { many: 'sale', on: { id: 'shopId' } } },
  },
  sale: {
    key: 'id',
    fields: {
      id: 'integer',
      shopId: 'integer',
      paid: 'timestamp',
      ratio: 'float',
      codes: { type: 'list', of: 'text' },
    },
    relations: { shop: { one: 'shop', on: { shopId: 'id' } } },
  },
})

const ratio = -1.2345678901234568e-30
const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, i) => from + i)
/** Enough further shops, each with a sale, for the engine to use its indexes. */
const others = range(4, 500)

async function fill({ run }: Database) {
  await run(`create table shop (id int primary key, since date not null, opens time(3) not null, weight float not null,
    sizes json not null, index (opens), index (weight))`)
  await run(`create table sale (id int primary key, shopId int not null, paid datetime not null, ratio double not null,
    codes json not null, index (paid))`)
  await run(`insert into shop values (1, '2023-12-31', '09:00', 1, '[1, 2]'), (2, '1970-01-01', '09:00:00.5', 2, '[1e300]'),
    (3, '2024-01-02', '23:00', 3e38, '[]'), ${others.map(id => `(${id}, '2020-01-01', '12:00', 0, '[]')`)}`)
  await run(`insert into sale values (1, 1, '2023-12-31 23:59:59', ${ratio}, '["a"]'), (2, 1, '2020-01-01', 0, '["b"]'),
    (3, 2, '2020-01-01', 0, '["b"]'), ${others.map(id => `(${id}, ${id}, '2020-01-01', 0, '[]')`)}`)
  await run('analyze table shop, sale')
}

const cases: [string, (row: any) => any, number[]][] = [
  ['shop', s => s.sizes.has(2), [1]],
  ['shop', s => s.sizes.none().and(s.id.lt(4)), [3]],
  ['sale', s => s.shop.sizes.count().eq(2), [1, 2]],
  ['shop', s => s.sales.first().codes.has('b'), [2]],
  ['shop', s => s.opens.in(['09:00', '09:00:00.5']), [1, 2]],
  ['shop', s => s.opens.between('22:00', '24:00'), [3]],
  ['shop', s => s.weight.between(1e38, 1e300), [3]],
  ['shop', s => s.sales.none(sale => sale.paid.eq(new Date('2023-12-31T23:59:59Z'))), range(2, 500)],
  ['sale', s => s.paid.minute().eq(s.shop.since.minute()).and(s.id.lt(4)), [2, 3]],
]

describe.each(engines.filter(engine => dialectOf[engine] === 'mysql'))('%s', engine => {
  const adapter: any = sqlAdapter({ dialect: 'mysql', model })
  let database: Database
  beforeAll(async () => fill((database = await openDatabase(engine))))
  afterAll(() => database.close())

  describe.each([false, true])('prepared: %s', isPrepared => {
    const run = (sql, params) => (isPrepared ? withPreparedStatements(database) : database).run(sql, params)
    async function select(entity, asked, scopes = {}) {
      const { sql, params, read } = adapter.scoped(scopes).select(entity, asked)
      return read(await run(sql, params))
    }

    test.each(cases)('%s: %s', async (entity, condition, expected) => {
      const { sql, params } = adapter.where(entity, condition)
      expect(idsOf(await run(`select id from ${entity} where ${sql}`, params))).toEqual(expected)
    })

    test('an include keeps every digit of a computed number', async () => {
      const asked = query<any>()
        .where(s => s.id.eq(1))
        .select(s => ({ id: s.id }))
        .include('sales' as never, (all: any) => all.orderBy(s => s.id).select(s => s.ratio.mul(2)))
      expect(await select('shop', asked)).toEqual([{ id: 1, sales: [ratio * 2, 0] }])
    })

    test("a hidden row's list is empty, and none of its elements overflows", async () => {
      const asked = query<any>()
        .where(s => s.id.lt(4))
        .orderBy(s => s.id)
        .select(s => s.shop.sizes.count(size => size.mul(1e10).gt(0)))
      expect(await select('sale', asked, { shop: s => s.since.year().gt(2000) })).toEqual([2, 2, 0])
    })
  })
})

test('a time is written out only if it is digits', () => {
  const { sql, params } = sqlAdapter({ dialect: 'mysql', model }).where('shop', (s: any) =>
    s.opens.eq('09:30'),
  )
  expect([sql, params]).toEqual([expect.stringContaining("'093000'"), []])
  expect(() =>
    sqlAdapter({ dialect: 'mysql', model }).where('shop', (s: any) => s.opens.eq("09:30' or '1")),
  ).toThrow(/time/)
})
