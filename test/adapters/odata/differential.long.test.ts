import { parseFilter, parseODataQuery } from 'predikit/input'
import { runQuery, toFilter } from 'predikit/memory'
import { odataAdapter } from 'predikit/odata'
import { expect, test } from 'vitest'
import { driverRows, isDateField, linkedRows } from '../../differential/data.js'
import { model } from '../../differential/schema.js'
import { checkPredicates, checkQueries, type Target } from '../../differential/target.js'
import { shapesOf } from '../prisma/arbitraries.js'
import { SCALE, shareThatRan } from '../prisma/share.js'
import { answer, hold, respond } from './service.js'
import { micros } from './syntax.js'

const odata = odataAdapter({ model })
const served = hold(
  model,
  linkedRows((value, _, field) => (isDateField(field) ? micros(value) : value)),
).item
const loaded = driverRows().item
const reading = { allow: 'all', limits: { conditions: 1e6, depth: 200, hops: 20, text: 1e7 } } as const
const ids = rows => rows.map(row => Number(row.id))

/** Each request goes to the service, and back through our own parser, which must agree with it. */
const target: Target = {
  name: 'OData',
  mayRefuse: true,
  filter(predicate, scopes) {
    const { search, options } = odata.scoped(scopes).where('item', predicate)
    const passing = ids(answer(served, search).rows)
    const text = new URLSearchParams(search).get('$filter')!
    expect(text).toBe(options.$filter)
    const parsed = parseFilter(model.item, text, { ...reading, syntax: 'odata' })
    expect(ids(loaded.filter(toFilter(parsed, { entity: model.item }))), text).toEqual(passing)
    return passing
  },
  query(query, scopes) {
    const { search, options, read } = odata.scoped(scopes).query('item', query)
    const rows = respond(model.item, served, search)
    const { $select: _, ...others } = options
    const parsed = parseODataQuery(model.item, others, { ...reading, maxPageSize: 2000 })
    expect(ids(runQuery(parsed, loaded, { entity: model.item })), search).toEqual(ids(rows))
    return read(rows)
  },
}

const { conditions, scopes, queries } = shapesOf({
  item: {
    text: ['slug', 'slug', 'name'],
    label: ['mood'],
    uuid: ['uid'],
    integer: ['qty', 'rank'],
    number: ['big', 'ratio', 'price', 'extreme'],
    date: ['born', 'seen'],
    flag: ['flag'],
  },
  owner: { text: ['name'], integer: ['zone'], flag: ['active'], date: ['joined', 'since'] },
  part: { integer: ['qty'], number: ['weight', 'price', 'roomy'], date: ['paid'] },
  tag: { text: ['name'], integer: ['rank'] },
})

test('OData agrees with the oracle on predicates over every operator', async () => {
  const tally = await checkPredicates([target], { seed: 1, runs: 200 * SCALE })
  expect(shareThatRan('OData, any predicate', tally)).toBeGreaterThan(0.5)
})

test('OData agrees with the oracle on fields against constants, along relations', async () => {
  const tally = await checkPredicates([target], { seed: 2, runs: 100 * SCALE, conditions, scopes })
  expect(shareThatRan('OData, fields against constants', tally)).toBeGreaterThan(0.8)
  expect(tally.telling / tally.runs).toBeGreaterThan(0.5)
})

test('OData agrees with the oracle on any query', async () => {
  const tally = await checkQueries([target], { seed: 3, runs: 60 * SCALE })
  expect(shareThatRan('OData, any query', tally)).toBeGreaterThan(0.03)
})

test('OData agrees with the oracle on orders, pages and projections', async () => {
  const own = ['slug', 'qty', 'rank', 'big', 'ratio', 'price', 'flag', 'born', 'seen']
  const some = queries([...own, 'parent.qty', 'owner.active', 'owner.since', 'score']).map(spec => ({
    ...spec,
    values: spec.values.filter((value: any) => value.of.t === 'var' && own.includes(value.name)),
  }))
  const tally = await checkQueries([target], { seed: 4, runs: 30 * SCALE, queries: some, scopes })
  expect(shareThatRan('OData, queries of fields', tally)).toBeGreaterThan(0.7)
})
