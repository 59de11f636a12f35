import assert from 'node:assert/strict'
import { and, eq, gte, lte } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/better-sqlite3'
import { integer, real, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import type { Kysely } from 'kysely'
import { defineModel } from 'predikit'
import { drizzleAdapter } from 'predikit/drizzle'
import { introspect, kyselyAdapter } from 'predikit/kysely'
import { openDatabase } from '../test/support/engines.js'
import { cells, checkSameRows, printTable, race } from './measure.js'
import { search, searchPredicate, type Search } from './shapes.js'
import { products } from './shop.js'

const product = sqliteTable('product', {
  id: integer().primaryKey(),
  category: text().notNull(),
  price: real().notNull(),
  rating: integer(),
  active: integer({ mode: 'boolean' }).notNull(),
})

function kyselyByHand(db: Kysely<any>, form: Search) {
  let builder = db.selectFrom('product').select('id')
  if (form.category !== undefined) builder = builder.where('category', '=', form.category)
  if (form.minPrice !== undefined) builder = builder.where('price', '>=', form.minPrice)
  if (form.maxPrice !== undefined) builder = builder.where('price', '<=', form.maxPrice)
  if (form.minRating !== undefined) builder = builder.where('rating', '>=', form.minRating)
  if (form.active !== undefined) builder = builder.where('active', '=', form.active ? 1 : 0)
  return builder
}

const drizzleByHand = (form: Search) =>
  and(
    form.category === undefined ? undefined : eq(product.category, form.category),
    form.minPrice === undefined ? undefined : gte(product.price, form.minPrice),
    form.maxPrice === undefined ? undefined : lte(product.price, form.maxPrice),
    form.minRating === undefined ? undefined : gte(product.rating, form.minRating),
    form.active === undefined ? undefined : eq(product.active, form.active),
  )

/** The hosts' SQLite builders compile every dialect's condition, so that only the lowering differs. */
export async function lowering() {
  const { db, driver, run, close } = await openDatabase('sqlite')
  await run(`create table product (id integer not null primary key, category text not null,
    price real not null, rating integer, active boolean not null)`)
  const orm = drizzle(driver)
  await orm.insert(product).values(products(1000))
  const model: any = defineModel((await introspect(db, { dialect: 'sqlite', complete: true })).definition)

  const table = []
  for (const dialect of ['sqlite', 'postgres', 'mysql'] as const) {
    const forKysely = kyselyAdapter({ dialect, model })
    const forDrizzle = drizzleAdapter({ dialect, model })
    const onKysely = (form: Search) =>
      db
        .selectFrom('product')
        .select('id')
        .where(forKysely.where('product', searchPredicate(form)))
    const fromDrizzle = () => orm.select({ id: product.id }).from(product)
    const onDrizzle = (form: Search) =>
      fromDrizzle().where(forDrizzle.where('product', searchPredicate(form)))
    if (dialect === 'sqlite') {
      const runs = {
        'Kysely by hand': () => kyselyByHand(db, search).execute(),
        'predikit on Kysely': () => onKysely(search).execute(),
        'Drizzle by hand': () => fromDrizzle().where(drizzleByHand(search)),
        'predikit on Drizzle': () => onDrizzle(search),
      }
      await checkSameRows(runs, dialect)
    }
    assert.ok(
      onKysely({ ...search, minPrice: 123 })
        .compile()
        .parameters.includes(123),
    )

    let turn = 0
    const form = () => ({ ...search, category: `category ${++turn % 20}`, minPrice: turn % 500 })
    const results = await race(
      {
        'Kysely by hand': () => kyselyByHand(db, form()).compile(),
        'predikit on Kysely': () => onKysely(form()).compile(),
        'of which recording': () => searchPredicate(form()),
        'Drizzle by hand': () => fromDrizzle().where(drizzleByHand(form())).toSQL(),
        'predikit on Drizzle': () => onDrizzle(form()).toSQL(),
      },
      { warmUps: 40 },
    )
    table.push({ Dialect: dialect, ...cells(results) })
  }
  await close()
  printTable('Build, lower and compile a search of five conditions', table)
}
