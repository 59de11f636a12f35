import { defineModel, query, withComputed } from 'predikit'
import { parseFilter, parseODataQuery, parseSort } from 'predikit/input'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { plainTypes } from '../differential/schema.js'
import { columnTypeOn, engines, openDatabase, type Database } from '../support/engines.js'
import { filters, requests, sorts } from './answers.js'
import { ids, model, people, storedPeople, storedPets } from './support.js'

const shop = withComputed(
  defineModel({
    sale: {
      key: 'id',
      fields: { id: 'integer', price: 'float', amount: 'integer' },
      relations: { detail: { one: 'detail', on: { id: 'id' } } },
    },
    detail: { key: 'id', fields: { id: 'integer', rank: 'integer' } },
  }),
  { sale: { totalPrice: s => s.price.mul(s.amount) } },
)
const sales = [
  [1, 4, 6],
  [5, 4, 2.2],
  [9, 1, 6.4],
  [7, 2, 12.6],
  [4, 1, 10.4],
].map(([id, rank, price]) => ({ id, price, amount: 2, detail: { id, rank } }))

async function fill({ db, engine, dialect, run }: Database, entity, rows: any[]) {
  const fields = [...entity.fields.values()]
  const quote = dialect === 'mysql' ? '`' : '"'
  const typeOf = ({ type, values }) =>
    !values
      ? columnTypeOn(engine, plainTypes[type][dialect])
      : dialect === 'postgres'
        ? 'text'
        : 'varchar(20)'
  await run(`create table ${entity.name} (${fields.map(f => `${quote}${f.name}${quote} ${typeOf(f)}`)})`)
  const stored = value =>
    dialect !== 'sqlite' ? value : value instanceof Date ? value.toJSON() : value === !!value ? +value : value
  const values = rows.map(row => Object.fromEntries(fields.map(({ name }) => [name, stored(row[name])])))
  await db.insertInto(entity.name).values(values).execute()
}

describe.each(['memory', ...engines] as const)('in %s', engine => {
  let database: Database | undefined

  beforeAll(async () => {
    if (engine === 'memory') return
    database = await openDatabase(engine)
    await fill(database, model.person, storedPeople)
    await fill(database, model.pet, storedPets)
    await fill(database, shop.sale, sales)
    await fill(
      database,
      shop.detail,
      sales.map(sale => sale.detail),
    )
  })
  afterAll(() => database?.close())

  async function run(rows: any, entity: any = model.person) {
    if (!database) return ids(runQuery(rows, entity === shop.sale ? sales : people, { entity }))
    const sql: any = kyselyAdapter({ dialect: database.dialect, model: entity.model })
    return ids(await sql.apply(database.db.selectFrom(entity.name).select('id'), entity.name, rows).execute())
  }

  describe.each(['expression', 'odata', 'literal'] as const)('%s', syntax => {
    test.each(filters[syntax])('%s', async (text, expected) => {
      const filter = parseFilter(model.person, text, { allow: 'all', syntax })
      expect((await run(query().where(filter as never))).sort()).toEqual(expected)
    })

    test.each(sorts[syntax])('sort by %s', async (text, expected) => {
      const sort = parseSort(model.person, text, { allow: 'all', syntax })
      expect(await run(query<any>().orderBy(sort))).toEqual(expected)
    })
  })

  test.each(requests)('the request %s', async (search, expected) => {
    expect(await run(parseODataQuery(model.person, search, { allow: 'all', maxPageSize: 3 }))).toEqual(
      expected,
    )
  })

  test('a literal sort by a related field and a computed member', async () => {
    const sort = parseSort(shop.sale, 'it.Detail.Rank desc, it.TotalPrice()', {
      allow: ['detail.rank', 'totalPrice'],
      syntax: 'literal',
    })
    expect(await run(query<any>().orderBy(sort), shop.sale)).toEqual([5, 1, 7, 9, 4])
  })
})
