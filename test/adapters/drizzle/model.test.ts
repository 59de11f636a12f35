import { relations } from 'drizzle-orm'
import * as my from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import { int, singlestoreTable } from 'drizzle-orm/singlestore-core'
import * as lite from 'drizzle-orm/sqlite-core'
import { drizzleModel } from 'predikit/drizzle'
import { describe, expect, test } from 'vitest'
import { shopSchema } from './shop.js'

const derive: any = drizzleModel
const names = members => [...members.values()].map(member => member.name)
const id = () => pg.integer().primaryKey()

describe('fields', () => {
  test('columns without an exact type are left out', () => {
    const schema = {
      a: pg.pgTable('a', {
        id: id(),
        ...{
          real: pg.real(),
          char: pg.char({ enum: ['x'] }),
          json: pg.jsonb(),
          list: pg.text().array(),
          time: pg.time(),
        },
        ...{ huge: pg.numeric({ mode: 'bigint' }), custom: pg.customType({ dataType: () => 'citext' })() },
      }),
      b: my.mysqlTable('b', {
        id: my.serial().primaryKey(),
        float: my.float(),
        year: my.year(),
        raw: my.binary(),
      }),
      c: lite.sqliteTable('c', {
        id: lite.integer().primaryKey(),
        json: lite.text({ mode: 'json' }),
        big: lite.blob({ mode: 'bigint' }),
      }),
    }
    expect(Object.values<any>(derive(schema)).map(entity => names(entity.fields))).toEqual([
      ['id'],
      ['id'],
      ['id'],
    ])
  })

  test('options add facts, types and columns, and take columns away', () => {
    const notes = lite.sqliteTable('notes', {
      id: lite.integer().primaryKey(),
      ...{ body: lite.text(), secret: lite.text(), day: lite.text(), state: lite.text({ enum: ['on'] }) },
      ...{
        made: lite.integer({ mode: 'timestamp' }),
        custom: lite
          .customType({ dataType: () => 'text' })()
          .notNull(),
      },
    })
    const given = {
      body: { collation: 'binary' },
      day: { type: 'date' },
      state: { type: 'text' },
      custom: { type: 'text' },
    }
    const { fields } = derive(
      { notes },
      {
        facts: { storage: 'iso', collation: 'default' },
        entities: { notes: { fields: given, omit: ['secret'] } },
      },
    ).notes
    expect(Object.fromEntries(fields)).toMatchObject({
      body: { type: 'text', collation: 'binary', nullable: true },
      day: { type: 'date', storage: 'iso' },
      state: { type: 'text', values: undefined },
      made: { storage: 'unixSeconds' },
      custom: { type: 'text', collation: 'default', nullable: false },
    })
    expect(fields.has('secret')).toBe(false)
  })

  test('an option that is undefined leaves the declaration as it is', () => {
    const notes = lite.sqliteTable('notes', {
      id: lite.integer().primaryKey(),
      made: lite.integer({ mode: 'timestamp' }),
    })
    const made = { type: undefined, nullable: undefined, storage: undefined }
    const { fields } = derive({ notes }, { entities: { notes: { fields: { made } } } }).notes
    expect(fields.get('made')).toMatchObject({ type: 'timestamp', nullable: true, storage: 'unixSeconds' })
  })

  test('casing and a table creator give the names that Drizzle uses', () => {
    const table = pg.pgTableCreator(name => `app_${name}`)('user', {
      id: id(),
      full_name: pg.text(),
      named: pg.text('as_is'),
      constructor: pg.text(),
    })
    const { user } = derive({ user: table }, { casing: 'camelCase' })
    expect([user.table, ...[...user.fields.values()].map(field => field.column)]).toEqual([
      'app_user',
      'id',
      'fullName',
      'as_is',
      'constructor',
    ])
  })
})

describe('keys', () => {
  test.each(['sqlite', 'postgres', 'mysql'])('a composite key on %s', dialect => {
    expect(names(derive(shopSchema(dialect)).shelves.key)).toEqual(['roomNo', 'slotNo'])
  })

  test('a required unique column or the options stand in for a primary key', () => {
    const a = pg.pgTable('a', { maybe: pg.text().unique(), code: pg.text().notNull().unique() })
    const b = pg.pgTable('b', { x: pg.integer().notNull(), y: pg.integer().notNull() }, own => [
      pg.unique().on(own.y, own.x),
    ])
    const c = pg.pgTable('c', { at: pg.timestamp().notNull() })
    const d = pg.pgTable('d', { x: pg.integer(), y: pg.integer() }, own => [
      pg.primaryKey({ columns: [own.x, own.y] }),
    ])
    const model = derive({ a, b, c, d }, { entities: { c: { key: 'at' } } })
    expect(Object.values<any>(model).map(entity => names(entity.key))).toEqual([
      ['code'],
      ['y', 'x'],
      ['at'],
      ['x', 'y'],
    ])
  })
})

const users = pg.pgTable('users', { id: id(), code: pg.char() })
const cards = pg.pgTable('cards', { id: id(), userId: pg.integer(), code: pg.char() })
const ofCards = relations(cards, ({ one }) => ({
  user: one(users, { fields: [cards.userId], references: [users.id] }),
}))

describe('relations', () => {
  test('the far side of a one-to-one, from several relations() of a table', () => {
    const first = relations(users, ({ one }) => ({ card: one(cards) }))
    const second = relations(users, ({ many }) => ({ all: many(cards) }))
    const { card, all } = Object.fromEntries<any>(
      derive({ first, users, cards, ofCards, second }).users.relations,
    )
    expect([card.type, all.type, names(card.mine), names(card.theirs)]).toEqual([
      'row',
      'rows',
      ['id'],
      ['userId'],
    ])
  })

  test('one that is omitted or leads out of the model is left out', () => {
    expect(derive({ cards, ofCards }).cards.relations.size).toBe(0)
    expect(derive({ users, cards, ofCards }, { entities: { users: false } }).cards.relations.size).toBe(0)
    expect(
      derive({ users, cards, ofCards }, { entities: { cards: { omit: ['user'] } } }).cards.relations.size,
    ).toBe(0)
  })

  test('tables of one name in two schemas stay apart', () => {
    const old = pg.pgSchema('old').table('users', { id: id() })
    const model = derive({ old, users, cards, ofCards })
    expect([model.old.table, model.cards.relations.get('user').target.name]).toEqual(['old.users', 'users'])
  })
})

const shop = shopSchema('postgres')
const path = shelves => ({ entities: { books: { manyToMany: { shelves } } } })
const pair = lite.sqliteTable('pair', { x: lite.integer(), y: lite.integer() }, own => [
  lite.primaryKey({ columns: [own.x, own.y] }),
])
const byCode = relations(cards, ({ one }) => ({
  user: one(users, { fields: [cards.code], references: [users.code] }),
}))
const others = pg.pgTable('others', { id: id() })
const misnamed = {
  ...{ users, cards, others },
  ofUsers: relations(users, ({ many }) => ({ cards: many(cards, { relationName: 'held' }) })),
  ofCards: relations(cards, ({ one }) => ({
    other: one(others, { fields: [cards.userId], references: [others.id], relationName: 'held' }),
  })),
}

test.each([
  [/has no tables/, undefined, {}],
  [/log has no primary key/, { log: pg.pgTable('log', { line: pg.text() }) }, {}],
  [/needs its key, but t.id is char/, { t: pg.pgTable('t', { id: pg.char().primaryKey() }) }, {}],
  [/pair.x is in the key, but can be null/, { pair }, {}],
  [
    /t.id is unsigned/,
    { t: my.mysqlTable('t', { id: my.bigint({ mode: 'bigint', unsigned: true }).primaryKey() }) },
    {},
  ],
  [/dot in "a.b"/, { t: pg.pgTable('a.b', { id: id() }) }, {}],
  [/again is the same table as users/, { users, again: users }, {}],
  [/boss is an alias/, { users, boss: pg.alias(users, 'boss') }, {}],
  [/no table of PostgreSQL/, { t: singlestoreTable('t', { id: int().primaryKey() }) }, {}],
  [
    /users.cards has no columns/,
    { users, cards, of: relations(users, ({ many }) => ({ cards: many(cards) })) },
    {},
  ],
  [/users.cards pairs columns that are not/, misnamed, {}],
  [/cards.user joins on a column that is no field/, { users, cards, byCode }, {}],
  [
    /users.code is char, and needs a type/,
    { users },
    { entities: { users: { fields: { code: { collation: 'binary' } } } } },
  ],
  [/names "snake"/, shop, { casing: 'snake' }],
  [/names "entity"/, shop, { entity: {} }],
  [/names "book"/, shop, { entities: { book: false } }],
  [/names "omits"/, shop, { entities: { books: { omits: [] } } }],
  [/names "titel"/, shop, { entities: { books: { omit: ['titel'] } } }],
  [/names "titel"/, shop, { entities: { books: { fields: { titel: {} } } } }],
  [/names "column"/, shop, { entities: { books: { fields: { title: { column: 'x' } } } } }],
  [/needs a many\(\) of books first/, shop, path(['author', 'books'])],
  [/needs a one\(\) of places second. It has: book, shelf/, shop, path(['places', 'shelves'])],
  [/must be two relations/, shop, path('places')],
  [
    /leads to shelves, which is left out/,
    shop,
    { entities: { ...path(['places', 'shelf']).entities, shelves: false } },
  ],
  [
    /two relations called "author"/,
    shop,
    { entities: { books: { manyToMany: { author: ['places', 'shelf'] } } } },
  ],
])('refuses: %s', (message, schema, options) => {
  expect(() => derive(schema, options)).toThrow(
    expect.objectContaining({ code: 'model', message: expect.stringMatching(message) }),
  )
})
