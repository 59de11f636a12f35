import assert from 'node:assert/strict'
import { query, type Predicate, type Sort } from 'predikit'
import { defineForm, parseExample, parseFilter, parseJSON, parseODataQuery, parseSort } from 'predikit/input'
import type { Allow, Converter, Example, FilterOptions, Form, FormField, FormOptions } from 'predikit/input'
import type { InputLimits, JSONOptions, ODataQueryOptions, PagedForm, PagingOptions } from 'predikit/input'
import { runQuery, toFilter } from 'predikit/memory'
import { books, expectIds, isLong, plainModel, type Book } from './library.js'

const entity = plainModel.book
const passing = (test: Predicate<Book>) => books.filter(toFilter(test, { entity }))

const allow: Allow = ['*', 'author.name', 'tags.label']
const limits: InputLimits = { conditions: 50, depth: 10, hops: 2, list: 100, text: 1000 }
const fromCents: Converter = text => Number(text) / 100
const text: FilterOptions = { allow, limits, values: ['war'], converters: { price: fromCents } }
expectIds(passing(parseFilter(entity, 'Tags.Any(Label == @0) and Price > 1000', text)), [4])
expectIds(passing(parseFilter(entity, `author/name eq 'Bo'`, { allow, syntax: 'odata' })), [3, 4])
expectIds(passing(parseFilter(entity, `it.Pages <LT> '100'`, { allow, syntax: 'literal' })), [3])

const sort: Sort<Book> = parseSort(entity, 'author.name desc, price', { allow })
expectIds(runQuery(query<Book>().orderBy(sort), books, { entity }), [4, 3, 2, 1])

const stored: JSONOptions = { allow: 'all', limits }
assert.ok(parseJSON(entity, JSON.stringify(isLong), stored).equals(isLong))
const example: Example<Book> = { inStock: true, author: { name: 'Bo' } }
expectIds(passing(parseExample(entity, example, { allow })), [3])

const grid: ODataQueryOptions<Book> = { allow, maxPageSize: 10, pageSize: 2, where: b => b.id.gt(1) }
expectIds(runQuery(parseODataQuery(entity, '$orderby=price desc', grid), books, { entity }), [3, 4])

const minPrice = { field: 'price', op: 'gte' } as const satisfies FormField<Book>
const german: FormOptions = { locale: 'de', timeZone: 'Europe/Berlin', match: 'all', strict: true, limits }
const form = defineForm(
  entity,
  {
    q: { field: ['title', 'author.name'], op: 'search' },
    ids: { field: 'id', op: 'in' },
    until: { field: 'added', op: 'lte' },
    long: { type: 'boolean', where: (_, long) => (long ? isLong : isLong.not()) },
    labels: { type: 'text', list: true, where: (b, labels) => b.tags.any(t => t.label.in(labels)) },
    day: { type: 'date', where: (b, first, last) => b.printed.between(first, last) },
    minPrice,
  },
  german,
)
expectIds(passing(form.parse(new URLSearchParams('q=tide&minPrice=12,6&ids='))), [3])
expectIds(passing(form.parse({ until: '30.11.2021', long: 'on', labels: ['war'] })), [4])
expectIds(passing(form.parse({ day: '2021-11' })), [2])
assert.equal(form.toQueryString({ ids: [1, 2] }), 'ids=1&ids=2')
assert.equal(form.safeParse({ minPrice: 'abc' }).issues?.[0].field, 'minPrice')
assert.equal(form['~standard'].validate({ ids: '1' }).issues, undefined)

const read = form.safeParse({ ids: ['1', '2'], minPrice: '9' })
assert.ok(read.success)
const values: { ids?: number[]; minPrice?: number; until?: string } = read.values
assert.deepEqual(values, { ids: [1, 2], minPrice: 9 })
expectIds(passing(read.predicate), [1])

const byId: Form<Book, { id?: number }> = defineForm(entity, { id: { field: 'id', op: 'ne' } })
const paging: PagingOptions<Book> = { allow: ['price'], defaultSort: 'id', pageSize: 2, maxPageSize: 5 }
const list: PagedForm<Book, { id?: number }> = byId.paged(paging)
expectIds(runQuery(list.parse({ id: '3', sort: '-price', page: '2' }), books, { entity }), [2])
