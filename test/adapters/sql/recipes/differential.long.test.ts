import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { openFilled } from '../../../differential/load.js'
import { model } from '../../../differential/schema.js'
import { checkPredicates } from '../../../differential/target.js'
import { engines } from '../../../support/engines.js'
import { openBuilders, recipesFor } from './recipes.js'

const scale = Number(process.env.DIFFERENTIAL_SCALE ?? 1)

describe.each(engines)('the recipes against the oracle on %s', engine => {
  let database, builders
  beforeAll(async () => {
    database = await openFilled(engine)
    builders = await openBuilders(database)
  })
  afterAll(async () => {
    await builders?.close()
    await database?.close()
  })

  test('each library binds every kind of value as the SQL expects', async () => {
    const targets = recipesFor(database, model, builders).map(({ name, ids }) => ({
      name,
      filter: (predicate, scopes) => ids('item', [predicate], -1, scopes),
    }))
    const { runs, telling } = await checkPredicates(targets, { seed: 64, runs: 30 * scale })
    expect(telling).toBeGreaterThan(runs / 4)
  })
})
