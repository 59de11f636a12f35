import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { engines, type Database } from '../../support/engines.js'
import { constant, get, op, variable } from '../spec.js'
import { checkPaging, checkPredicates, checkQueries, type Tally, type Target } from '../target.js'
import { openDevices } from './load.js'
import { columnBatch, columnMemoryTargets, columnTargets } from './targets.js'
import { oddKeys } from './values.js'

function expectProof({ runs, telling, refused }: Tally) {
  expect(telling).toBeGreaterThan(runs / 2)
  expect(Math.max(...Object.values(refused))).toBeLessThan(runs / 2)
}

function agreesWithTheOracle(targets: () => Target[]) {
  const batch = { ...columnBatch, seed: 14 }
  it('on predicates', async () => expectProof(await checkPredicates(targets(), { ...batch, runs: 200 })))
  it('on orders, pages, projections and includes', async () =>
    expectProof(await checkQueries(targets(), { ...batch, runs: 40 })))
  it('on walks by cursor', async () => expectProof(await checkPaging(targets(), { ...batch, runs: 10 })))
  it('on every odd key', async () => {
    const [target] = targets()
    for (const key of oddKeys) {
      const found = op('at', get(variable(0), 'odd'), constant(key))
      const conditions = fc.constantFrom(
        op('and', op('isNotNull', found), op('ne', op('asNumber', found), constant(1))),
      )
      await checkPredicates([target], { ...batch, runs: 1, conditions, scopes: fc.constant({}) })
    }
  })
}

describe('memory', () => agreesWithTheOracle(columnMemoryTargets))

describe.each(engines)('%s', engine => {
  let database: Database
  beforeAll(async () => void (database = await openDevices(engine)))
  afterAll(() => database.close())
  agreesWithTheOracle(() => columnTargets(database))
})
