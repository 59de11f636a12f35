import { sValidator } from '@hono/standard-validator'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { initTRPC } from '@trpc/server'
import { Hono } from 'hono'
import {
  defineModel,
  predicate,
  withComputed,
  type Predicate,
  type Query,
  type Ref,
  type Row,
} from 'predikit'
import { defineForm, parseExample, parseODataQuery, parseRequest, parseWhere } from 'predikit/input'
import { expectTypeOf, test } from 'vitest'
import { model, type Album, type Track } from '../../../examples/chinook/model.js'

const form = defineForm(model.track, {
  q: { field: ['name', 'composer', 'album.title'], op: 'search' },
  genre: { field: 'genre.name', op: 'in' },
  minPrice: { field: 'unitPrice', op: 'gte' },
  since: { field: 'lines.invoice.invoiceDate', op: 'gte' },
  single: { field: 'album', op: 'isNull' },
  soldIn: { type: 'text', where: (t, country) => t.lines.any(l => l.invoice.billingCountry.eq(country)) },
})
const list = form.paged({ allow: ['name'], maxPageSize: 50, where: t => t.unitPrice.gt(0) })

type Values<F extends { safeParse(input: unknown): unknown }> =
  Extract<ReturnType<F['safeParse']>, { success: true }> extends { values: infer V } ? V : never

test('a form gives a predicate of its entity, and typed values', () => {
  expectTypeOf(form.parse(new FormData())).toEqualTypeOf<Predicate<Track>>()
  expectTypeOf(list.parse(new URLSearchParams())).toEqualTypeOf<Query<Track>>()
  expectTypeOf<Values<typeof form>>().toEqualTypeOf<{
    q?: string
    genre?: string[]
    minPrice?: number
    since?: string
    single?: boolean
    soldIn?: string
  }>()
  expectTypeOf<Values<typeof list>['page']>().toEqualTypeOf<number | undefined>()
  // @ts-expect-error
  form.safeParse({}).predicate
  // @ts-expect-error
  form.paged({ maxPageSize: 50 })
  // @ts-expect-error
  form.paged({ allow: 'all' })
})

test('where gets a value of the declared type', () => {
  defineForm(model.track, {
    a: { type: 'integer', where: (t, id) => (expectTypeOf(id).toEqualTypeOf<number>(), t.id.eq(id)) },
    b: {
      type: 'bigint',
      list: true,
      where: (t, ids) => (expectTypeOf(ids).toEqualTypeOf<bigint[]>(), t.id.gt(0)),
    },
    c: {
      type: 'timestamp',
      where: (t, first, last) => t.lines.any(l => l.invoice.invoiceDate.between(first, last)),
    },
    d: { type: 'enum', values: ['x', 'y'], where: (t, label) => t.name.eq(label) },
  })
  // @ts-expect-error
  defineForm(model.track, { a: { type: 'text', where: (t, text) => t.id.eq(text) } })
  // @ts-expect-error
  defineForm(model.track, { a: { type: 'text', where: () => predicate<Album>(a => a.title.eq('')) } })
})

test('paths and operators are checked against the model', () => {
  // @ts-expect-error
  defineForm(model.track, { a: { field: 'nmae' } })
  // @ts-expect-error
  defineForm(model.track, { a: { field: ['name', 'album.titel'], op: 'search' } })
  // @ts-expect-error
  defineForm(model.track, { a: { field: 'name.length' } })
  // @ts-expect-error
  defineForm(model.track, { a: { field: 'unitPrice', op: 'contains' } })
  // @ts-expect-error
  defineForm(model.track, { a: { field: 'lines' } })
  // @ts-expect-error
  defineForm(model.track, { a: { field: 'album' } })
  // @ts-expect-error
  defineForm(model.track, { a: { field: 'name', opp: 'contains' } })
  // @ts-expect-error
  defineForm(model.track, { a: { field: 'nmae' }, b: { type: 'text', where: (t, text) => t.name.eq(text) } })
})

test('enums keep their labels, and computed members are fields', () => {
  const stored = defineModel({
    job: { key: 'id', fields: { id: 'bigint', state: { type: 'enum', values: ['new', 'done'] } } },
  })
  const jobs = withComputed(stored, {
    job: { isDone: (j: Ref<Row<typeof stored.job>>) => j.state.eq('done') },
  })
  const byState = defineForm(jobs.job, {
    id: { field: 'id' },
    state: { field: 'state', op: 'in' },
    done: { field: 'isDone' },
  })
  expectTypeOf(byState).not.toBeAny()
  expectTypeOf<Values<typeof byState>>().toEqualTypeOf<{
    id?: bigint
    state?: ('new' | 'done')[]
    done?: boolean
  }>()
})

test('a form is a Standard Schema, whose output Hono knows', () => {
  expectTypeOf(form).toExtend<StandardSchemaV1>()
  expectTypeOf<StandardSchemaV1.InferOutput<typeof list>>().toEqualTypeOf<Query<Track>>()
  new Hono().get('/', sValidator('query', form), c => {
    expectTypeOf(c.req.valid('query')).toEqualTypeOf<Predicate<Track>>()
    return c.text('')
  })
})

test('tRPC knows what a form takes and gives', () => {
  const trpc = initTRPC.create()
  const search = trpc.procedure.input(form).query(({ input }) => {
    expectTypeOf(input).toEqualTypeOf<Predicate<Track>>()
  })
  const caller = trpc.router({ search }).createCaller({})
  caller.search({ minPrice: 1, genre: ['Rock'] })
  // @ts-expect-error
  caller.search({ minPrize: 1 })
})

test('an example is a partial row', () => {
  const options = { allow: 'all' } as const
  const found = parseExample(
    model.track,
    { composer: null, album: { title: 'x' }, lines: [{ quantity: 1 }] },
    options,
  )
  expectTypeOf(found).toEqualTypeOf<Predicate<Track>>()
  // @ts-expect-error
  parseExample(model.track, { album: { titel: 'x' } }, options)
  // @ts-expect-error
  parseExample(model.track, { id: 'x' }, options)
  // @ts-expect-error
  parseExample(model.track, {})
})

test('separator, a search in ids, and the readers of objects and requests', () => {
  defineForm(model.track, {
    q: { field: ['id', 'name'], op: 'search' },
    ids: { field: 'id', op: 'in', separator: ',' },
    names: { type: 'text', list: true, separator: '|', where: (t, names) => t.name.in(names) },
  })
  expectTypeOf(parseWhere(model.track, {}, { allow: 'all' })).toEqualTypeOf<Predicate<Track>>()
  const options = { allow: 'all', maxPageSize: 5 } as const
  expectTypeOf(parseRequest(model.track, '', { ...options, where: t => t.id.gt(1) })).toEqualTypeOf<
    Query<Track>
  >()
  expectTypeOf(parseODataQuery(model.track, '', { ...options, select: true })).toEqualTypeOf<
    Query<Track, Record<string, unknown>>
  >()
})
