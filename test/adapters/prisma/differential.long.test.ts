import fc from 'fast-check'
import { prismaAdapter } from 'predikit/prisma'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { openFilled } from '../../differential/load.js'
import { constant, get, op, variable } from '../../differential/spec.js'
import {
  checkPaging,
  checkPredicates,
  checkQueries,
  type Tally,
  type Target,
} from '../../differential/target.js'
import { dialectOf, engines } from '../../support/engines.js'
import { shapesOf } from './arbitraries.js'
import { connect } from './client.js'
import { itemJoins, itemModel } from './models.js'
import { SCALE, shareThatRan } from './share.js'

function shapesFor(dialect: string) {
  const dates = names => (dialect === 'sqlite' ? {} : { date: names })
  return shapesOf({
    item: {
      text: dialect === 'mysql' ? ['slug', 'slug', 'slug'] : ['slug', 'code', 'code'],
      label: ['mood'],
      uuid: ['uid'],
      integer: ['qty', 'rank'],
      number: ['big', 'ratio', 'price', 'extreme'],
      date: dialect === 'sqlite' ? ['born', 'made'] : ['born', 'made', 'seen'],
      flag: ['flag'],
    },
    owner: { integer: ['zone', 'no'], flag: ['active'], ...dates(['joined', 'since']) },
    part: { integer: ['qty'], number: ['weight', 'price', 'roomy'], ...dates(['paid', 'sent']) },
    tag: { integer: ['rank'], ...(dialect !== 'mysql' && { text: ['name'] }) },
  })
}

describe.each(engines)('Prisma on %s agrees with the oracle', engine => {
  const dialect = dialectOf[engine]
  const { condition, conditions, scopes, queries } = shapesFor(dialect)
  const targets: Target[] = []
  let close

  beforeAll(async () => {
    const database = await openFilled(engine)
    if (dialect === 'postgres') await database.run('alter type mood rename to item_mood')
    // Prisma writes days in one spelling and true as 1. Owners keep their 2, which no order here reads.
    else await database.run('update item set flag = flag <> 0, born = substr(born, 1, 10)')
    const connection = await connect(database)
    const { client } = connection
    const adapter = prismaAdapter({ dialect, model: itemModel(dialect), joins: itemJoins, client })
    close = connection.close
    targets.push({
      name: 'Prisma',
      mayRefuse: true,
      async filter(predicate, scoped) {
        const where = adapter.scoped(scoped).where('item', predicate)
        const passing = await client.item.findMany({ where, select: { id: true } })
        const others = await client.item.count({ where: { NOT: where } })
        expect(passing.length + others, 'the rows that pass and those under NOT').toBe(2000)
        return passing.map(row => row.id)
      },
      async query(query, scoped) {
        const { args, read } = adapter.scoped(scoped).query('item', query)
        return read(await client.item.findMany(args))
      },
    })
  })
  afterAll(() => close?.())

  test('a list with a value below the range of its column', async () => {
    const conditions = fc.constant(op('notIn', get(variable(0), 'qty'), constant([5, -3e9, 100])))
    const tally = await checkPredicates(targets, { seed: 1, runs: 1, conditions, scopes: fc.constant({}) })
    expect(tally.telling).toBe(1)
    if (dialect !== 'postgres') expect(tally.refused).toEqual({ Prisma: 0 })
  })

  const share = (what: string, tally: Tally) => shareThatRan(`${engine}, ${what}`, tally)
  const text = { sqlite: ['code', 'parent.slug', 'mood'], postgres: ['slug', 'parent.slug'], mysql: [] }[
    dialect
  ]
  const keys = [
    'qty',
    'rank',
    'big',
    'ratio',
    'price',
    'flag',
    'born',
    'parent.qty',
    'parent.parent.born',
    ...text,
  ]

  test('on predicates over every operator', async () => {
    const tally = await checkPredicates(targets, { seed: 1, runs: 200 * SCALE })
    expect(share('any predicate', tally)).toBeGreaterThan(0.2)
  })

  test('on fields against constants, along relations', async () => {
    const tally = await checkPredicates(targets, { seed: 2, runs: 150 * SCALE, conditions, scopes })
    expect(share('fields against constants', tally)).toBeGreaterThan(0.75)
    expect(tally.telling / tally.runs).toBeGreaterThan(0.5)
  })

  test('on any query', async () => {
    const tally = await checkQueries(targets, { seed: 3, runs: 60 * SCALE })
    expect(share('any query', tally)).toBeGreaterThan(0.08)
  })

  test('on orders, pages, projections and includes', async () => {
    const qty = get(variable(1), 'qty')
    const query = fc.record({
      where: condition('part', 1, 0),
      order: fc.subarray([{ key: qty, direction: 'desc' as const }]),
      cuts: fc.constant([]),
      skip: fc.nat(1),
      take: fc.constantFrom(undefined, 0, 1, 2),
      values: fc.constant([qty]),
    })
    const include = fc.option(fc.record({ of: fc.constant(get(variable(0), 'parts')), query }), {
      nil: undefined,
    })
    const some = queries([...keys, 'made', 'partCount'], include)
    const tally = await checkQueries(targets, { seed: 4, runs: 30 * SCALE, queries: some, scopes })
    expect(share('queries of fields', tally)).toBeGreaterThan(0.6)
  })

  test('on walks by cursor', async () => {
    const some = queries(dialect === 'sqlite' ? [...keys, 'made'] : keys)
    const tally = await checkPaging(targets, { seed: 5, runs: 8 * SCALE, queries: some, scopes })
    expect(share('walks by cursor', tally)).toBeGreaterThan(0.5)
  })
})
