import assert from 'node:assert/strict'
import Sqlite from 'better-sqlite3'
import { defineModel, expression, predicate, withComputed } from 'predikit'
import type { ColumnFacts, EntityDefinition, FieldDefinition, RelationDefinition } from 'predikit'
import type { Predicate, Ref, Row, Scopes } from 'predikit'

const facts: ColumnFacts = { collation: 'default' }
const optionalText = { type: 'text', nullable: true } as const satisfies FieldDefinition
const writtenBy = { one: 'author', on: { authorId: 'id' } } as const satisfies RelationDefinition
const tag = { key: 'id', fields: { id: 'integer', label: 'text' } } as const satisfies EntityDefinition

export const plainModel = defineModel(
  {
    author: {
      key: 'id',
      fields: { id: 'integer', name: 'text', city: optionalText },
      relations: { books: { many: 'book', on: { id: 'authorId' } } },
    },
    book: {
      table: 'books',
      key: ['id'],
      fields: {
        id: 'integer',
        authorId: { type: 'integer', column: 'author_id' },
        title: { type: 'text', collation: 'binary', charset: 'utf8mb4' },
        pages: { type: 'integer', nullable: true },
        price: 'decimal',
        rating: 'float',
        serial: 'bigint',
        inStock: 'boolean',
        format: { type: 'enum', values: ['paper', 'audio'] },
        code: 'uuid',
        printed: { type: 'date', storage: 'iso' },
        added: { type: 'timestamp', storage: 'unixMillis' },
      },
      relations: {
        author: writtenBy,
        tags: { many: 'tag', through: { table: 'tagging', from: { id: 'book' }, to: { tag: 'id' } } },
      },
    },
    tag,
  },
  facts,
)

export const model = withComputed(plainModel, { book: { gross: b => b.price.mul(2) } })

export type Book = Row<typeof plainModel.book>
export type Author = Row<typeof plainModel.author>

export const code = (id: number) => `abcdef00-0000-4000-8000-00000000000${id}`

const tags = [
  { id: 1, label: 'sea' },
  { id: 2, label: 'war' },
]
export const authors: Author[] = [
  { id: 1, name: 'Ann', city: 'Oslo', books: [] },
  { id: 2, name: 'Bo', city: null, books: [] },
  { id: 3, name: 'Cy', city: 'Rome', books: [] },
]
export const books: Book[] = (
  [
    [1, 1, 'Tides', 320, 12.5, 4.5, true, 'paper', '2019-05-01', [1]],
    [2, 1, ' Salt ', null, 8, -1.5, false, 'audio', '2021-11-30', [1, 2]],
    [3, 2, 'tide_pools', 90, 30, 3, true, 'paper', '2024-02-29', []],
    [4, 2, 'Embers', 500, 20, 2.25, false, 'paper', '2021-01-15', [2]],
  ] as const
).map(([id, authorId, title, pages, price, rating, inStock, format, day, tagIds]) => ({
  ...{ id, authorId, title, pages, price, rating, inStock, format },
  serial: 2n ** 60n + BigInt(id),
  code: code(id),
  printed: new Date(day),
  added: new Date(`${day}T1${id}:2${id}:3${id}Z`),
  author: authors[authorId - 1],
  tags: tagIds.map(tagId => tags[tagId - 1]),
}))
for (const book of books) book.author.books.push(book)

export const sqlite = new Sqlite(':memory:')
sqlite.exec(`
  create table author (id integer primary key, name text not null, city text);
  create table books (id integer primary key, author_id integer not null references author (id),
    title text not null, pages integer, price real not null, rating real not null, serial integer not null,
    inStock integer not null, format text not null, code text not null, printed text not null,
    added integer not null);
  create table tag (id integer primary key, label text not null);
  create table tagging (book integer not null, tag integer not null);
`)
function insert(table: string, ...values: unknown[]): void {
  sqlite.prepare(`insert into ${table} values (${values.map(() => '?').join()})`).run(values)
}
for (const { id, name, city } of authors) insert('author', id, name, city)
for (const { id, label } of tags) insert('tag', id, label)
for (const b of books) {
  const rest = [b.serial, +b.inStock, b.format, b.code, b.printed.toISOString(), +b.added]
  insert('books', b.id, b.authorId, b.title, b.pages, b.price, b.rating, ...rest)
  for (const { id } of b.tags) insert('tagging', b.id, id)
}

export const isLong: Predicate<Book> = predicate<Book>(b => b.pages.gt(300))
export const cents = expression((b: Ref<Book>) => b.price.mul(100))
export const inOslo: Scopes<typeof model> = {
  author: a => a.city.eq('Oslo'),
  book: b => b.author.isNotNull(),
}

export function expectIds(rows: readonly unknown[], ids: readonly number[], what?: unknown): void {
  const found = rows.map(row => (row as { id: number }).id)
  assert.deepEqual(found, ids, `${what ?? 'This'} gave [${found}], not [${ids}].`)
}
