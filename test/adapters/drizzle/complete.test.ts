import { eq, relations, sql } from 'drizzle-orm'
import * as my from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as lite from 'drizzle-orm/sqlite-core'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines, openDatabase, type Database } from '../../support/engines.js'
import { bytes, sakila } from '../kysely/introspect/sakila.js'
import { withTables } from '../kysely/introspect/support.js'
import { connect } from './connect.js'

const derive: any = drizzleModel
const ratings = ['G', 'PG', 'PG-13', 'R', 'NC-17'] as const
const custom = (core, name) => core.customType({ dataType: () => name })()

const kits = {
  postgres: {
    table: pg.pgTable,
    view: pg.pgView,
    integer: pg.integer,
    text: pg.text,
    name: () => pg.char({ length: 20 }),
    film: () => ({
      releaseYear: pg.integer(),
      rating: pg.pgEnum('rating', ratings)(),
      specialFeatures: pg.text().array(),
      details: pg.jsonb(),
      poster: custom(pg, 'bytea'),
      score: pg.real(),
      starts: pg.time(),
      words: custom(pg, 'tsvector'),
    }),
    fields: { poster: { type: 'bytes' } },
  },
  mysql: {
    table: my.mysqlTable,
    view: my.mysqlView,
    integer: my.int,
    text: my.text,
    name: () => my.char({ length: 20 }),
    film: () => ({
      releaseYear: my.year(),
      rating: my.mysqlEnum(ratings),
      specialFeatures: my.json(),
      details: my.json(),
      poster: my.varbinary({ length: 9 }),
      score: my.float(),
      starts: my.time(),
      words: custom(my, 'set'),
    }),
    fields: { specialFeatures: { type: 'list', of: 'text' } },
  },
  sqlite: {
    table: lite.sqliteTable,
    view: lite.sqliteView,
    integer: lite.integer,
    text: lite.text,
    name: lite.text,
    film: () => ({
      releaseYear: lite.integer(),
      rating: lite.text({ enum: ratings }),
      specialFeatures: lite.text({ mode: 'json' }),
      details: lite.text({ mode: 'json' }),
      poster: lite.blob({ mode: 'buffer' }),
      score: lite.real(),
      starts: lite.text(),
      words: custom(lite, 'point'),
    }),
    fields: {
      specialFeatures: { type: 'list', of: 'text' },
      starts: { type: 'time' },
      rating: { ordered: true },
    },
  },
}

function shop(dialect) {
  const { table, view, integer, text, name, film: further } = kits[dialect]
  const language = table('language', { languageId: integer().primaryKey(), name: name().notNull() })
  const film = table('film', {
    filmId: integer().primaryKey(),
    title: text().notNull(),
    languageId: integer()
      .notNull()
      .references(() => language.languageId),
    ...further(),
  })
  const filmList = view('film_list').as(qb =>
    qb
      .select({
        id: sql`${film.filmId}`.as('fid'),
        heading: film.title,
        spoken: sql`${language.name}`.as('spoken'),
        bare: sql`1`,
      })
      .from(film)
      .innerJoin(language, eq(film.languageId, language.languageId)),
  )
  const ofFilm = relations(film, ({ one }) => ({
    language: one(language, { fields: [film.languageId], references: [language.languageId] }),
  }))
  return { language, film, filmList, ofFilm, sales: view('sales', { filmId: integer() }).existing() }
}

describe.each(engines)('a complete Drizzle model on %s', engine => {
  const dialect = dialectOf[engine]
  const schema: any = shop(dialect)
  const notes: string[] = []
  const model = derive(schema, {
    complete: true,
    casing: 'snake_case',
    foreignKeysEnforced: true,
    onNote: note => notes.push(note),
    entities: {
      film: { fields: kits[dialect].fields },
      filmList: { key: 'id', fields: { id: { type: 'integer' } } },
    },
  })
  let database: Database

  beforeAll(async () => {
    database = await openDatabase(engine)
    for (const statement of sakila(dialect)) await database.run(statement)
  })
  afterAll(() => database.close())

  test('has every column, and notes the rest', () => {
    expect(model.film.fields.size).toBe(11)
    expect(model.film.relations.get('language').required).toBe(true)
    expect(notes.map(note => note.split(':')[0])).toEqual([
      'film.words is opaque',
      'filmList.spoken is opaque',
      'filmList.bare is left out',
      'sales is left out',
    ])
  })

  const films = 'select film_id as id from film where'
  test.each([
    ['film', f => f.language.name.endsWith('ish'), `${films} language_id in (1, 3)`],
    ['film', f => f.releaseYear.gt(6), `${films} release_year is not null`],
    ['film', f => f.score.gte(7.25), `${films} score >= 7.25`],
    ['film', f => f.starts.gt('12:00'), `${films} starts > '12:00:00'`],
    ['film', f => f.poster.eq(new Uint8Array([0, 255])), `${films} poster = ${bytes(dialect, '00ff')}`],
    ['film', f => f.words.isNull(), `${films} words is null`],
    ['film', f => f.details.at('reels').asNumber().gt(5), `${films} title = 'Beta'`],
    ['film', f => f.specialFeatures.has('Commentaries'), `${films} title in ('Alpha', 'Beta')`],
    ['film', f => f.rating.gt('PG'), `${films} rating in ('PG-13', 'R', 'NC-17')`],
    ['filmList', v => v.heading.endsWith('ta').and(v.id.gt(2)), `${films} title = 'Delta'`],
  ] as [string, any, string][])('filters %s by %s', async (name, filter, plain) => {
    const source = schema[name]
    const rows = await connect(database, { casing: 'snake_case' })
      .select({ id: source.filmId ?? source.id })
      .from(source)
      .where((drizzleAdapter({ dialect, model }) as any).where(source, filter))
      .orderBy(sql`1`)
    expect(rows).not.toEqual([])
    expect(rows).toEqual(await database.run(`${plain} order by 1`))
  })
})

test('JSON in a SQLite blob can be searched', async () => {
  const item = lite.sqliteTable('item', {
    id: lite.integer().primaryKey(),
    spec: lite.blob({ mode: 'json' }),
  })
  await withTables('sqlite', ['create table item (id integer primary key, spec blob)'], async database => {
    const db = connect(database)
    await db.insert(item).values([
      { id: 1, spec: { watts: 5 } },
      { id: 2, spec: { watts: 50 } },
      { id: 3, spec: [1, 23] },
    ])
    const filters: any = drizzleAdapter({ dialect: 'sqlite', model: derive({ item }, { complete: true }) })
    const strong = filters.where(item, i =>
      i.spec.at('watts').asNumber().gt(9).or(i.spec.at(1).asNumber().eq(23)),
    )
    expect(await db.select({ id: item.id }).from(item).where(strong)).toEqual([{ id: 2 }, { id: 3 }])
  })
})

test('arrays that no list matches are opaque, as is a time with a zone', () => {
  const columns = {
    a: pg.integer().array().array(),
    b: pg.real().array(),
    c: pg.jsonb().array(),
    d: pg.char().array(),
    e: pg.time({ withTimezone: true }),
  }
  const item = pg.pgTable('item', { id: pg.serial().primaryKey(), small: pg.smallint().array(), ...columns })
  const { fields } = derive({ item }, { complete: true }).item
  expect([...fields.values()].map(({ type }) => type)).toEqual([
    'integer',
    'list',
    ...Array(5).fill('opaque'),
  ])
  expect(fields.get('small').encoding).toBe('smallint')
  expect([...derive({ item }).item.fields.keys()]).toEqual(['id'])
})

test('relations that the schema only suggests are noted', () => {
  const people = pg.pgTable('people', {
    id: pg.integer().primaryKey(),
    bossId: pg.integer().references(() => people.id),
  })
  const friends = pg.pgTable('friends', { a: pg.integer(), b: pg.integer() }, t => [
    pg.primaryKey({ columns: [t.a, t.b] }),
  ])
  const ofFriends = relations(friends, ({ one }) => ({
    from: one(people, { fields: [friends.a], references: [people.id] }),
    to: one(people, { fields: [friends.b], references: [people.id] }),
  }))
  const notes: string[] = []
  derive({ people, friends, ofFriends }, { complete: true, onNote: note => notes.push(note) })
  expect(notes).toEqual([
    'The foreign key of people (bossId) is left out: relations() has no one() for it.',
    'The many-to-many relation through friends is left out: name it in the option manyToMany.',
  ])
})

test('the advice for a key of 16 bytes works', () => {
  const item = my.mysqlTable('item', { id: my.binary({ length: 16 }).primaryKey() })
  expect(() => derive({ item })).toThrow(`fields: { id: { type: 'uuid', storage: 'binary' } }`)
  for (const id of [{ type: 'uuid', storage: 'binary' }, { type: 'uuid' }])
    expect(derive({ item }, { entities: { item: { fields: { id } } } }).item.key).toMatchObject([
      { type: 'uuid', encoding: 'binary' },
    ])
  expect(derive({ item }, { complete: true }).item.key[0].type).toBe('bytes')
})

test('all faults of a schema come in one error, and none that follows from another', () => {
  const big = () => my.bigint({ mode: 'bigint', unsigned: true })
  const users = my.mysqlTable('users', { id: big().primaryKey(), name: my.text() })
  const log = my.mysqlTable('log', { userId: big(), line: my.text(), code: my.int() })
  const ofLog = relations(log, ({ one, many }) => ({
    user: one(users, { fields: [log.userId], references: [users.id] }),
    namesake: one(users, { fields: [log.code], references: [users.name] }),
    readers: many(users),
  }))
  const expected = [
    'users.id is unsigned',
    'log.userId is unsigned',
    'log.line.collation is "best"',
    'log has no primary key',
    'log.namesake joins fields of different types',
    'log.readers has no columns',
  ]
  expect(() =>
    derive({ users, log, ofLog }, { entities: { log: { fields: { line: { collation: 'best' } } } } }),
  ).toThrow(
    expect.objectContaining({
      code: 'model',
      message: expect.stringMatching(
        new RegExp(`6 faults:${expected.map(fault => `\\n- .*${fault}.*`).join('')}$`),
      ),
      issues: expected.map(fault => ({ message: expect.stringContaining(fault) })),
    }),
  )
})

test.each([
  [{ complete: 'yes' }, 'complete must be true or false'],
  [{ onNote() {} }, 'onNote needs complete: true'],
  [{ entities: { sales: { key: 'filmId' } } }, 'sales is a view, which needs complete: true'],
  [{ complete: true, entities: { sales: { key: 'film' } } }, 'names "film"'],
  [{ complete: true, entities: { filmList: { key: 'id' } } }, 'filmList.id is opaque'],
])('refuses %j', (options, message) => {
  expect(() => derive(shop('postgres'), options)).toThrow(message)
})
