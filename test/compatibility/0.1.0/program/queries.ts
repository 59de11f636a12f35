import assert from 'node:assert/strict'
import { include, pages, query, type Direction, type Query, type Selector, type SortOptions } from 'predikit'
import { runQuery, type QueryOptions } from 'predikit/memory'
import { authors, books, cents, expectIds, isLong, plainModel, type Author, type Book } from './library.js'

const options = { entity: plainModel.book, collator: new Intl.Collator('en') } satisfies QueryOptions
const sorted = (key: Selector<Book, number | null>, direction: Direction, sort?: SortOptions): Query<Book> =>
  query<Book>().orderBy(key, direction, sort)

const byPrice = sorted(cents, 'desc')
expectIds(runQuery(byPrice.skip(1).take(2), books), [4, 1])
expectIds(runQuery(byPrice.skipWhile(b => b.inStock).takeWhile(isLong), books, options), [4, 1])
expectIds(
  runQuery(
    sorted(b => b.pages, 'asc', { nulls: 'first' }),
    books,
    options,
  ),
  [2, 3, 1, 4],
)
expectIds(
  runQuery(
    query<Book>()
      .orderBy(b => b.inStock)
      .thenBy(b => b.id, 'desc'),
    books,
  ),
  [4, 2, 3, 1],
)

const projected = query<Book>()
  .where(isLong)
  .select(b => ({ title: b.title, by: { city: b.author.city } }))
const shown: { title: string; by: { city: string | null } }[] = runQuery(projected, books, options)
assert.deepEqual(shown, [
  { title: 'Tides', by: { city: 'Oslo' } },
  { title: 'Embers', by: { city: null } },
])

const dearest = byPrice.take(1).select(b => b.id)
const byLambda = query<Author>().select(a => ({ id: a.id, books: include(a.books, dearest) }))
const byName = query<Author>()
  .select(a => ({ id: a.id }))
  .include('books', dearest)
for (const found of [runQuery(byLambda, authors), runQuery(byName, authors, { entity: plainModel.author })]) {
  const ids: number[][] = found.map(author => author.books)
  assert.deepEqual(ids, [[1], [3], []])
}

const paged = byPrice.take(3).withCursors()
const cursor: string = runQuery(paged, books, options)[1].$cursor
expectIds(runQuery(paged.after(cursor), books, options), [1, 2])
expectIds(runQuery(paged.before(cursor), books, options), [3])
const sizes: number[] = []
for await (const page of pages(paged, each => runQuery(each, books, options))) sizes.push(page.length)
assert.deepEqual(sizes, [3, 1])
