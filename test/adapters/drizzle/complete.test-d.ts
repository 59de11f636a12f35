import { sql } from 'drizzle-orm'
import * as pg from 'drizzle-orm/pg-core'
import type { Row } from 'predikit'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { expectTypeOf, test } from 'vitest'

const level = pg.pgEnum('level', ['low', 'high'])
const items = pg.pgTable('items', {
  id: pg.serial().primaryKey(),
  code: pg.char().notNull(),
  weight: pg.real(),
  tags: pg.text().array().notNull(),
  levels: level().array().notNull(),
  spec: pg.jsonb(),
  address: pg.inet(),
})
const heavy = pg
  .pgView('heavy')
  .as(qb => qb.select({ id: items.id, code: items.code, double: sql`2`.as('double') }).from(items))
const schema = { items, heavy }

test('complete takes in every column, and a view that has a key', () => {
  const model = drizzleModel(schema, {
    complete: true,
    entities: {
      items: { fields: { spec: { fields: { watts: 'float' } } } },
      heavy: { key: 'id', fields: { double: { type: 'integer' } } },
    },
  })
  type Item = Row<typeof model.items>
  expectTypeOf<keyof Item>().toEqualTypeOf<keyof typeof items.$inferSelect>()
  expectTypeOf<Item['code']>().toEqualTypeOf<string>()
  expectTypeOf<Item['weight']>().toEqualTypeOf<number | null>()
  expectTypeOf<Item['tags'][number]>().toEqualTypeOf<string>()
  expectTypeOf<Item['levels'][number]>().toEqualTypeOf<'low' | 'high'>()
  expectTypeOf<Row<typeof model.heavy>>().toEqualTypeOf<{
    id: number
    code: string | null
    double: number | null
  }>()

  const filters = drizzleAdapter({ dialect: 'postgres', model })
  filters.where(items, i => i.tags.has('a').and(i.spec.watts.gt(1)).and(i.address.isNull()))
  filters.where(heavy, h => h.double.gt(1))
})

test('nothing widens without it', () => {
  const model = drizzleModel(schema)
  expectTypeOf(model).not.toHaveProperty('heavy')
  expectTypeOf<keyof Row<typeof model.items>>().toEqualTypeOf<'id'>()
})
