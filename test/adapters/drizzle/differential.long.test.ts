import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { openFilled } from '../../differential/load.js'
import { checkPaging, checkPredicates, checkQueries } from '../../differential/target.js'
import { engines } from '../../support/engines.js'
import { drizzleTargets } from './target.js'

const scale = Number(process.env.DIFFERENTIAL_SCALE ?? 1)

describe.each(engines)('Drizzle against the oracle on %s', engine => {
  let database, targets
  beforeAll(async () => {
    database = await openFilled(engine)
    targets = drizzleTargets(database)
  })
  afterAll(() => database?.close())

  test('predicates', async () => {
    const { runs, telling } = await checkPredicates(targets, { seed: 61, runs: 60 * scale })
    expect(telling).toBeGreaterThan(runs / 4)
  })

  test('orders, pages and projections', async () => {
    const { runs, telling } = await checkQueries([targets[0]], { seed: 62, runs: 20 * scale })
    expect(telling).toBeGreaterThan(runs / 4)
  })

  test('walks by cursor', async () => {
    expect((await checkPaging([targets[0]], { seed: 63, runs: 4 * scale })).telling).toBeGreaterThan(0)
  })
})
