import assert from 'node:assert/strict'
import { relations } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/better-sqlite3'
import { integer, real, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Kysely, SqliteDialect } from 'kysely'
import { defineModel, predicate, query, type Row } from 'predikit'
import { drizzleAdapter, drizzleModel, type DrizzleAdapter, type DrizzleClauses } from 'predikit/drizzle'
import { parseODataQuery } from 'predikit/input'
import { introspect, kyselyAdapter, modelSource } from 'predikit/kysely'
import type { Introspection, IntrospectOptions, KyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { odataAdapter, type ODataAdapter, type UrlOptions } from 'predikit/odata'
import { prismaAdapter, type PrismaAdapter, type PrismaArgs, type PrismaWhere } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'
import type { PlaceholderOptions, QueryStatement, SqlAdapter, SqlOptions, Statement } from 'predikit/sql'
import { cases } from './cases.js'
import { books, cents, expectIds, inOslo, isLong, model, sqlite, type Book } from './library.js'

type Library = typeof model
const dearest = query<Book>()
  .orderBy(b => b.price, 'desc')
  .take(2)
const options = { dialect: 'sqlite', model } satisfies SqlOptions<Library>

// Plain SQL
const plain: SqlAdapter<Library> = sqlAdapter(options)
const idsBy = (clause: string, { sql, params }: Statement) =>
  sqlite.prepare(`select id from books as b ${clause.replace('…', () => sql)}`).all(params)
for (const [test, ids] of cases)
  expectIds(idsBy('where … order by id', plain.where('book as b', predicate(test))), ids, test)
expectIds(idsBy('where …', plain.scoped(inOslo).where('book as b', isLong)), [1])
expectIds(idsBy('where …', plain.scoped(inOslo).unscoped('author').where('book as b', isLong)), [1, 4])
expectIds(idsBy('order by …', plain.orderBy('book as b', query<Book>().orderBy(cents))), [2, 1, 4, 3])
expectIds(idsBy('where … = 800', plain.value('book as b', cents)), [2])
const titles: QueryStatement<string> = plain.select(
  'book',
  dearest.select(b => b.title),
)
assert.deepEqual(titles.read(sqlite.prepare(titles.sql).all(titles.params)), ['tide_pools', 'Embers'])
const numbered: PlaceholderOptions = { placeholder: number => `:p${number}`, firstNumber: 3 }
assert.match(plain.where('book', isLong, numbered).sql, /:p3/)

// Kysely
interface Tables {
  books: { id: number; title: string }
}
const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: sqlite }) })
const kysely: KyselyAdapter<Library> = kyselyAdapter(options)
const fromBooks = db.selectFrom('books').select('id')
expectIds(await fromBooks.where(kysely.where('book', isLong)).execute(), [1, 4])
expectIds(await fromBooks.where(eb => kysely.where(eb, 'book', b => b.gross.gt(50))).execute(), [3])
expectIds(await kysely.scoped(inOslo).apply(fromBooks, 'book', dearest).execute(), [1, 2])
expectIds(
  await fromBooks.orderBy(kysely.orderBy('book', query<Book>().orderBy(cents))).execute(),
  [2, 1, 4, 3],
)
const amount: { cents: number } = await fromBooks
  .select(kysely.value('book', cents).as('cents'))
  .orderBy('id')
  .executeTakeFirstOrThrow()
assert.equal(amount.cents, 1250)

const reading: IntrospectOptions = { dialect: 'sqlite', omit: ['tagging'], columns: { 'books.code': false } }
const found: Introspection = await introspect(db, reading)
assert.deepEqual([...defineModel(found.definition).author.fields.keys()], ['id', 'name', 'city'])
assert.match(modelSource(found), /defineModel/)

// Drizzle
const author = sqliteTable('author', { id: integer().primaryKey(), name: text().notNull(), city: text() })
const book = sqliteTable('books', {
  id: integer().primaryKey(),
  authorId: integer('author_id').notNull(),
  price: real().notNull(),
})
const schema = {
  author,
  book,
  authorRelations: relations(author, ({ many }) => ({ books: many(book) })),
  bookRelations: relations(book, ({ one }) => ({
    author: one(author, { fields: [book.authorId], references: [author.id] }),
  })),
}
const orm = drizzle(sqlite, { schema })
const derived = drizzleModel(schema, { entities: { author: { omit: ['city'] } } })
const filters: DrizzleAdapter<typeof derived> = drizzleAdapter({ dialect: 'sqlite', model: derived })
const cheapest = query<Row<typeof derived.book>>()
  .orderBy(b => b.price)
  .take(2)
const clauses: DrizzleClauses = filters.clauses(book, cheapest)
expectIds(
  await orm
    .select()
    .from(author)
    .where(filters.where(author, a => a.books.none())),
  [3],
)
expectIds(await orm.query.book.findMany(clauses), [2, 1])
expectIds(await filters.scoped({ book: b => b.author.name.eq('Bo') }).run(orm, book, cheapest), [4, 3])

// Prisma
const prisma: PrismaAdapter<Library> = prismaAdapter({ dialect: 'postgres', model, caseFolding: 'exact' })
const where: PrismaWhere = prisma.where('book', b => b.id.gt(2))
assert.deepEqual(where, { AND: [{ id: { gt: 2 } }] })
const args: PrismaArgs = prisma.query('book', dearest).args
assert.deepEqual([args.orderBy, args.take], [[{ price: 'desc' }, { id: 'asc' }], 2])
expectIds(prisma.query('book', dearest).read(books.slice(2)), [3, 4])

// OData
const odata: ODataAdapter<Library> = odataAdapter({ model, rename: name => name.toUpperCase() })
assert.equal(odata.where('book', isLong).options.$filter, 'PAGES gt 300')
const url: UrlOptions = odata.query('book', dearest)
const served = parseODataQuery(model.book, url.search, { allow: 'all', maxPageSize: 10 })
expectIds(runQuery(served, books, { entity: model.book }), [3, 4])
