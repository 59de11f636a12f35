import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { engines, type Database } from '../support/engines.js'
import { includingQueries, sharing } from './arbitraries.js'
import { openFilled } from './load.js'
import { constant, get, op, variable } from './spec.js'
import { checkPaging, checkPredicates, checkQueries, type Target } from './target.js'
import { kyselyTarget, memoryTargets, plainSqlTarget } from './targets.js'

function agreesWithTheOracle(targets: () => Target[], seed: number) {
  it('on predicates', async () => {
    expect((await checkPredicates(targets(), { seed, runs: 250 })).telling).toBeGreaterThan(150)
  })
  it('on predicates that are filters, scopes and computed members at once', async () => {
    expect((await checkPredicates(targets(), { seed, runs: 100, ...sharing })).telling).toBeGreaterThan(50)
  })
  it('on orders, pages, projections and includes', async () => {
    expect((await checkQueries(targets(), { seed, runs: 40 })).telling).toBeGreaterThan(20)
  })
  it('on values inside includes', async () => {
    const batch = { seed, runs: 60, queries: includingQueries }
    expect((await checkQueries(targets(), batch)).telling).toBeGreaterThan(30)
  })
  it('on rare trees', async () => {
    const row = variable(0)
    const years = [-Infinity, 1.5, 1e300, 2n ** 64n, 2024n, ...Array.from({ length: 40 }, (_, i) => 1960 + i)]
    const remainder = op('mod', get(row, 'roomy'), get(row, 'roomy'))
    const belowTheColumn = op('in', get(row, 'qty'), constant([5, -3e9, 100]))
    const batch = { seed, runs: 1, scopes: fc.constant({}) }
    for (const spec of [
      op('in', op('year', get(row, 'made')), constant(years)),
      op('eq', remainder, constant(0)),
      op('gte', remainder, constant(0)),
      belowTheColumn,
      op('not', belowTheColumn),
    ])
      expect((await checkPredicates(targets(), { ...batch, conditions: fc.constant(spec) })).telling).toBe(1)
    for (const name of ['seen', 'name']) {
      const order = [{ key: op('coalesce', get(row, name), constant(null)), direction: 'asc' }]
      const queries = fc.constant<any>({
        where: op('lt', get(row, 'id'), constant(400)),
        order,
        skip: 0,
        values: [],
        cuts: [],
      })
      await checkPaging(targets(), { ...batch, queries })
    }
  })
  it('on walks by cursor', async () => {
    expect((await checkPaging(targets(), { seed, runs: 10 })).telling).toBeGreaterThan(4)
  })
}

describe('memory', () => agreesWithTheOracle(() => [...memoryTargets(), ...memoryTargets(true)], 11))

describe.each(engines)('%s', engine => {
  let database: Database
  beforeAll(async () => void (database = await openFilled(engine)))
  afterAll(() => database.close())
  agreesWithTheOracle(() => [kyselyTarget(database), plainSqlTarget(database)], 12)
})
