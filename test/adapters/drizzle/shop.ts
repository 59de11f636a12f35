import { relations } from 'drizzle-orm'
import * as mysql from 'drizzle-orm/mysql-core'
import * as postgres from 'drizzle-orm/pg-core'
import * as sqlite from 'drizzle-orm/sqlite-core'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { openDatabase, type EngineName } from '../../support/engines.js'
import { connect } from './connect.js'

const cores: any = {
  sqlite: { ...sqlite, table: sqlite.sqliteTable },
  postgres: { ...postgres, table: postgres.pgSchema('shop').table },
  mysql: { ...mysql, table: mysql.mysqlTable, integer: mysql.int },
}

/** Columns take their names from `casing`, but for `title`. On PostgreSQL the tables are in a schema. */
export function shopSchema(dialect: string) {
  const { table, integer, text, primaryKey } = cores[dialect]
  const authors = table('author', {
    id: integer().primaryKey(),
    fullName: text().notNull(),
    tenantId: integer().notNull(),
    mentorId: integer(),
  })
  const books = table('book', {
    id: integer().primaryKey(),
    title: text('bookTitle').notNull(),
    authorId: integer(),
    pageCount: integer(),
  })
  const shelves = table(
    'shelf',
    { roomNo: integer().notNull(), slotNo: integer().notNull(), label: text() },
    own => [primaryKey({ columns: [own.roomNo, own.slotNo] })],
  )
  const places = table(
    'place',
    { bookId: integer().notNull(), roomNo: integer().notNull(), slotNo: integer().notNull() },
    own => [primaryKey({ columns: [own.bookId, own.roomNo, own.slotNo] })],
  )
  return {
    ...{ authors, books, shelves, places },
    ofAuthors: relations(authors, ({ one, many }) => ({
      books: many(books),
      mentor: one(authors, {
        fields: [authors.mentorId],
        references: [authors.id],
        relationName: 'mentoring',
      }),
      pupils: many(authors, { relationName: 'mentoring' }),
    })),
    ofBooks: relations(books, ({ one, many }) => ({
      author: one(authors, { fields: [books.authorId], references: [authors.id] }),
      places: many(places),
    })),
    ofPlaces: relations(places, ({ one }) => ({
      book: one(books, { fields: [places.bookId], references: [books.id] }),
      shelf: one(shelves, {
        fields: [places.roomNo, places.slotNo],
        references: [shelves.roomNo, shelves.slotNo],
      }),
    })),
  }
}

const tables = {
  'author (id integer primary key, full_name text not null, tenant_id integer not null, mentor_id integer)': `(1, 'Ann', 1, null), (2, 'Bob', 1, 1), (3, 'Cy', 2, 2)`,
  'book (id integer primary key, "bookTitle" text not null, author_id integer, page_count integer)': `(1, 'Oak', 1, 100), (2, 'oak', 1, 300), (3, 'Bob', 2, null), (4, 'Elm', 3, 500), (5, 'Ash', null, 50)`,
  'shelf (room_no integer, slot_no integer, label text)': `(1, 2, 'new'), (2, 1, 'old')`,
  'place (book_id integer, room_no integer, slot_no integer)': `(1, 1, 2), (1, 2, 1), (4, 2, 1)`,
}

export async function openShop(engine: EngineName) {
  const database = await openDatabase(engine)
  const { dialect, run, close } = database
  const prefix = dialect === 'postgres' ? 'shop.' : ''
  if (prefix) await run('create schema shop')
  for (const table of Object.keys(tables))
    await run(`create table ${prefix}${dialect === 'mysql' ? table.replaceAll('"', '`') : table}`)
  async function refill() {
    for (const [table, rows] of Object.entries(tables)) {
      const name = prefix + table.split(' ')[0]
      await run(`delete from ${name}`)
      await run(`insert into ${name} values ${rows}`)
    }
  }
  const schema = shopSchema(dialect)
  const casing = 'snake_case'
  const model: any = drizzleModel(schema, {
    casing,
    entities: { books: { manyToMany: { shelves: ['places', 'shelf'] } } },
  } as any)
  const filters: any = drizzleAdapter({ dialect, model })
  const db = connect(database, { schema, casing })
  return { ...schema, schema, database, db, model, filters, alias: cores[dialect].alias, refill, close }
}
