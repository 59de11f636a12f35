import { and, count, eq, not, or } from 'drizzle-orm'
import { defineModel, include, query, withComputed } from 'predikit'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { engines } from '../../support/engines.js'
import { connect } from './connect.js'
import { openShop } from './shop.js'

const inOrder = rows => rows.map(row => row.id)
const ids = async rows => inOrder(await rows).sort()
const byPages = query<any>().orderBy(b => b.pageCount, 'desc', { nulls: 'last' })
const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) })

describe.each(engines)('Drizzle on %s', engine => {
  let shop, db, filters, authors, books
  beforeAll(async () => void ({ db, filters, authors, books } = shop = await openShop(engine)))
  beforeEach(() => shop.refill())
  afterAll(() => shop?.close())

  const booksWhere = condition => ids(db.select().from(books).where(condition))

  describe('conditions', () => {
    test('follow relations, composite keys and junction tables', async () => {
      expect(await booksWhere(filters.where(books, b => b.title.eq('oak')))).toEqual([2])
      expect(await booksWhere(filters.where(books, b => b.author.mentor.fullName.eq('Ann')))).toEqual([3])
      expect(await booksWhere(filters.where(books, b => b.places.any(p => p.shelf.label.eq('new'))))).toEqual(
        [1],
      )
      expect(await booksWhere(filters.where('books', b => b.shelves.any(s => s.label.eq('old'))))).toEqual([
        1, 4,
      ])
    })

    test('are safe in and, or and not', async () => {
      const either = filters.where(books, b => b.pageCount.gt(200).or(b.id.eq(5)))
      expect(await booksWhere(and(eq(books.authorId, 1), either))).toEqual([2])
      expect(await booksWhere(or(either, eq(books.id, 1)))).toEqual([1, 2, 4, 5])
      expect(await booksWhere(not(filters.where(books, b => b.pageCount.gt(200))))).toEqual([1, 3, 5])
    })

    test.each(['boss', 'r1', 's1'])('take an alias called %s in a self-join', async name => {
      const boss = shop.alias(authors, name)
      for (const source of [boss, `authors as ${name}`]) {
        const taught = filters.where(source, a => a.books.any(b => b.title.eq(a.fullName)))
        const rows = db
          .select({ id: authors.id })
          .from(authors)
          .innerJoin(boss, and(eq(boss.id, authors.mentorId), taught))
        expect(await ids(rows)).toEqual([3])
      }
    })

    test('update and delete', async () => {
      await db
        .update(books)
        .set({ pageCount: filters.value(books, b => b.places.count()) })
        .where(filters.where(books, b => b.author.tenantId.ne(2)))
      const pages = await db.select({ pages: books.pageCount }).from(books).orderBy(books.id)
      expect(pages.map(row => row.pages)).toEqual([2, 0, 0, 500, 0])
      await db.delete(books).where(filters.where(books, b => b.shelves.none()))
      expect(await booksWhere(undefined)).toEqual([1, 4])
    })

    test('use computed members', async () => {
      const model = withComputed(shop.model, { books: { thick: (b: any) => b.pageCount.gte(300) } })
      const thick = (drizzleAdapter({ dialect: shop.database.dialect, model }) as any).where(authors, a =>
        a.books.any(b => b.thick),
      )
      expect(await ids(db.select().from(authors).where(thick))).toEqual([1, 3])
    })
  })

  describe('values', () => {
    test('keep their subqueries correlated in a selection of one table', async () => {
      const rows = await db
        .select({ n: filters.value(authors, a => a.books.count()) })
        .from(authors)
        .orderBy(authors.id)
      expect(rows).toEqual([{ n: 2 }, { n: 1 }, { n: 1 }])
    })

    test('group', async () => {
      const size = filters.value(books, b => b.pageCount.coalesce(0).div(250).floor())
      const rows = await db.select({ size, n: count() }).from(books).groupBy(size).orderBy(size)
      expect(rows).toEqual([
        { size: 0, n: 3 },
        { size: 1, n: 1 },
        { size: 2, n: 1 },
      ])
    })
  })

  describe('relational queries', () => {
    test('take a table, its columns or a name', async () => {
      const test = b => b.author.books.count().gt(1).or(b.title.eq(b.author.fullName))
      for (const where of [
        filters.where(books, test),
        own => filters.where(own, test),
        filters.where('books', test),
      ])
        expect(await ids(db.query.books.findMany({ where }))).toEqual([1, 2, 3])
    })

    test('filter nested rows, at any depth and on the same table', async () => {
      const rows = await db.query.authors.findMany({
        columns: { id: true },
        where: filters.where(authors, a => a.pupils.any()),
        orderBy: filters.orderBy(
          authors,
          query<any>().orderBy(a => a.books.count()),
        ),
        extras: { written: filters.value(authors, a => a.books.count()).as('written') },
        with: {
          books: { columns: { id: true }, where: own => filters.where(own, b => b.shelves.none()) },
          pupils: {
            columns: { id: true },
            where: filters.where(authors, a => a.mentor.fullName.eq('Ann')),
            with: {
              books: {
                columns: { id: true },
                where: filters.where(books, b => b.title.eq(b.author.fullName)),
              },
            },
          },
        },
      })
      expect(rows).toEqual([
        { id: 2, written: 1, books: [{ id: 3 }], pupils: [] },
        { id: 1, written: 2, books: [{ id: 2 }], pupils: [{ id: 2, books: [{ id: 3 }] }] },
      ])
    })

    test('take what relational() gives, for the table that it was made for', async () => {
      const found = async given => inOrder(await db.query.books.findMany(filters.relational(books, given)))
      expect(await found(b => b.author.mentor.fullName.eq('Ann'))).toEqual([3])
      expect(
        await found(
          byPages
            .where(b => b.author.isNotNull())
            .skip(1)
            .take(2),
        ),
      ).toEqual([2, 1])
      expect(await found(query())).toHaveLength(5)
      const nested = { columns: { id: true }, ...filters.relational(books, b => b.shelves.none()) }
      const first = { ...filters.relational(authors, a => a.id.eq(1)), with: { books: nested } }
      expect(await db.query.authors.findMany(first)).toMatchObject([{ books: [{ id: 2 }] }])
      await expect(async () => db.query.books.findMany({ where: first.where })).rejects.toThrow(
        failure('misuse', /was given authors/),
      )
    })

    test('take a query’s clauses', async () => {
      const found = async page => inOrder(await db.query.books.findMany(filters.clauses(books, page)))
      expect(await found(byPages)).toEqual([4, 2, 1, 5, 3])
      expect(
        await found(
          byPages
            .where(b => b.author.isNotNull())
            .skip(1)
            .take(2),
        ),
      ).toEqual([2, 1])
      expect(await found(byPages.skip(3))).toEqual([5, 3])
      expect(await found(byPages.take(0))).toEqual([])
    })

    test('order and cut nested rows, where the engine runs Drizzle’s SQL for that', async () => {
      const fewestPlaces = query<any>().orderBy(b => b.places.count())
      const nested = async books => db.query.authors.findMany({ orderBy: authors.id, with: { books } })
      if (engine === 'mariadb') return expect(nested({ limit: 1 })).rejects.toThrow(/Failed query/)
      const rows = await nested(filters.clauses(books, fewestPlaces.take(1)))
      expect(rows.map(row => inOrder(row.books))).toEqual([[2], [3], [4]])
    })

    test('do not lose a table whose name in the schema is like a subquery’s alias', async () => {
      const { authors: r1, ...rest } = shop.schema
      const renamed = connect(shop.database, { schema: { r1, ...rest }, casing: 'snake_case' })
      expect(await ids(renamed.query.r1.findMany({ where: filters.where(r1, a => a.pupils.any()) }))).toEqual(
        [1, 2],
      )
    })
  })

  describe('run', () => {
    test('gives Drizzle’s rows, and pages by cursor', async () => {
      expect(await filters.run(db, books, byPages.take(1))).toEqual([
        { id: 4, title: 'Elm', authorId: 3, pageCount: 500 },
      ])
      const first = await filters.run(db, books, byPages.withCursors().take(2))
      expect(Object.keys(first[0])).toEqual(['id', 'title', 'authorId', 'pageCount', '$cursor'])
      expect(inOrder(await filters.run(db, books, byPages.after(first[1].$cursor).take(2)))).toEqual([1, 5])
    })

    test('projects, on an alias too', async () => {
      const titles = query<any>()
        .where(a => a.id.eq(1))
        .select(a => ({ name: a.fullName, titles: include(a.books, all => all.select((b: any) => b.title)) }))
      expect(await filters.run(db, shop.alias(authors, 'a'), titles)).toEqual([
        { name: 'Ann', titles: ['Oak', 'oak'] },
      ])
    })
  })

  test('scopes hold at the root and in relations, for every method', async () => {
    const mine = filters.scoped({ authors: a => a.tenantId.eq(1) })
    const any = a => a.id.gt(0).or(a.id.eq(3))
    expect(await ids(db.query.authors.findMany({ where: mine.where(authors, any) }))).toEqual([1, 2])
    expect(await ids(db.query.authors.findMany(mine.clauses(authors, query())))).toEqual([1, 2])
    expect(await ids(mine.run(db, authors, query()))).toEqual([1, 2])
    expect(await booksWhere(mine.where(books, b => b.author.isNull()))).toEqual([4, 5])
    const byAuthor = mine.orderBy(
      books,
      query<any>().orderBy(b => b.author.id, 'desc'),
    )
    expect(
      inOrder(
        await db
          .select()
          .from(books)
          .orderBy(...byAuthor),
      ),
    ).toEqual([4, 5, 3, 1, 2])
    expect(await booksWhere(mine.unscoped('authors').where(books, b => b.author.isNull()))).toEqual([5])
    await db.delete(authors).where(mine.where(authors, any))
    expect(await ids(db.select().from(authors))).toEqual([3])
  })

  test('a scope on a junction table is never passed over', async () => {
    const run = () =>
      booksWhere(filters.scoped({ places: p => p.roomNo.eq(1) }).where(books, b => b.shelves.any()))
    expect(run).toThrow(failure('misuse', /places/))
  })

  test('refusals', async () => {
    const all = b => b.id.gt(0)
    for (const source of [
      undefined,
      {},
      books.id,
      { a: books.id, b: authors.id },
      { a: books.id, b: shop.alias(books, 'b').id },
    ])
      expect(() => filters.where(source, all)).toThrow(failure('misuse', /A source comes first/))
    for (const more of [byPages.select(b => b.id), byPages.withCursors(), byPages.takeWhile(all)])
      expect(() => filters.clauses(books, more)).toThrow(failure('unsupported', /Use run\(\)/))
    await expect(filters.run(db, 'books', byPages)).rejects.toThrow(failure('misuse', /a Drizzle table/))

    const { dialect } = shop.database
    const using = (options): any => drizzleAdapter({ dialect, ...options })
    expect(() => using({})).toThrow(failure('misuse', /needs a model/))
    const other = dialect === 'mysql' ? 'sqlite' : 'mysql'
    expect(() => using({ dialect: other, model: shop.model }).where(books, all)).toThrow(
      failure('misuse', /dialect/),
    )
    expect(() => using({ model: drizzleModel({ authors }) }).where(books, all)).toThrow(
      failure('model', /no entity/),
    )
    const twin = { table: shop.model.books.table, key: 'id', fields: { id: 'integer' } } as const
    expect(() => using({ model: defineModel({ a: twin, b: twin }) }).where(books, all)).toThrow(
      failure('model', /a and b/),
    )
  })
})
