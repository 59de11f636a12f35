import { relations, sql } from 'drizzle-orm'
import * as my from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as lite from 'drizzle-orm/sqlite-core'
import { drizzleModel } from 'predikit/drizzle'
import { expect, test } from 'vitest'

const having = (members, fact) => [...members.values()].filter(member => member[fact]).map(({ name }) => name)

test('a relation is required under a foreign key on required columns, into a table that hides no rows', () => {
  const id = () => ({ id: pg.integer().primaryKey() })
  const open = pg.pgTable('open', id())
  const secured = pg.pgTable('secured', id()).enableRLS()
  const ruled = pg.pgTable('ruled', id(), () => [pg.pgPolicy('own')])
  const linked = pg.pgTable('linked', id())
  const to = table =>
    pg
      .integer()
      .notNull()
      .references(() => table.id)
  const item = pg.pgTable(
    'item',
    {
      ...id(),
      a: to(open),
      b: pg.integer().notNull(),
      c: pg.integer().notNull(),
      d: pg.integer().references(() => open.id),
      e: to(secured),
      f: to(ruled),
      g: to(linked),
    },
    t => [pg.foreignKey({ columns: [t.b], foreignColumns: [open.id] })],
  )
  const itemRelations = relations(item, ({ one }) => {
    const by = (column, table) => one(table, { fields: [column], references: [table.id] })
    return {
      inline: by(item.a, open),
      apart: by(item.b, open),
      unbacked: by(item.c, open),
      optional: by(item.d, open),
      elsewhere: by(item.e, open),
      secured: by(item.e, secured),
      ruled: by(item.f, ruled),
      linked: by(item.g, linked),
    }
  })
  const schema = {
    open,
    secured,
    ruled,
    linked,
    item,
    itemRelations,
    policy: pg.pgPolicy('own').link(linked),
  }
  expect(having(drizzleModel(schema, { complete: true }).item.relations, 'required')).toEqual([
    'inline',
    'apart',
  ])
  expect(having(drizzleModel(schema).item.relations, 'required')).toEqual([])
})

test.each([
  ['MySQL', my.mysqlTable, my.int, ['up']],
  ['SQLite', lite.sqliteTable, lite.integer, []],
])('on %s', (_name, table: any, integer: any, required) => {
  const item = table('item', {
    id: integer().primaryKey(),
    upId: integer()
      .notNull()
      .references(() => item.id),
    code: integer().unique(),
  })
  const itemRelations = relations(item, ({ one }) => ({
    up: one(item, { fields: [item.upId], references: [item.id] }),
  }))
  const model: any = drizzleModel({ item, itemRelations }, { complete: true })
  expect(having(model.item.relations, 'required')).toEqual(required)
  expect(having(model.item.fields, 'indexed')).toEqual(['code'])
})

test('indexes give indexed and caseless', () => {
  const item = pg.pgTable(
    'item',
    {
      id: pg.integer().primaryKey(),
      a: pg.text(),
      b: pg.text(),
      c: pg.text(),
      d: pg.text(),
      eMail: pg.text(),
      nickName: pg.text(),
    },
    t => [
      pg.index().on(t.a.desc(), t.b),
      pg
        .index()
        .on(t.c)
        .where(sql`id > 0`),
      pg.index().using('gin', t.d),
      pg.index('e').on(sql`lower(${t.eMail})`),
      pg.index('n').on(sql`LOWER(nick_name)`),
      pg.index('b').on(sql`lower(${t.b}) || 'x'`),
    ],
  )
  const { fields } = drizzleModel({ item }, { complete: true, casing: 'snake_case' }).item
  expect(having(fields, 'indexed')).toEqual(['a'])
  expect(having(fields, 'caseless')).toEqual(['eMail', 'nickName'])
  const plain = drizzleModel({ item }, { casing: 'snake_case' }).item.fields
  expect([...having(plain, 'indexed'), ...having(plain, 'caseless')]).toEqual([])
})

test('on SQLite an index on lower() counts once the facts say that LIKE is the usual one', () => {
  const item = lite.sqliteTable('item', { id: lite.integer().primaryKey(), a: lite.text() }, t => [
    lite.index('a').on(sql`lower(${t.a})`),
  ])
  const caseless = facts => drizzleModel({ item }, { complete: true, facts }).item.fields.get('a')!.caseless
  expect([caseless({}), caseless({ caseless: 'native' })]).toEqual([undefined, 'lower'])
})
