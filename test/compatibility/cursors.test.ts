import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines } from '../support/engines.js'
import { items, model, orders } from './support/orders.js'
import { fixture, releases } from './support/releases.js'
import { openTarget, type Target } from './support/targets.js'

describe.each(['memory', ...engines] as const)('in %s', engine => {
  let target: Target
  beforeAll(async () => void (target = await openTarget(engine, [[model.item, items]])))
  afterAll(() => target.close())

  describe.each(releases)('the cursors of %s', release => {
    const stored = JSON.parse(fixture(release, 'cursors.json'))[dialectOf[engine] ?? engine]

    test.each(Object.keys(stored))('by %s', async name => {
      const { entity, query, ids } = orders[name]
      const page = async cut => (await target.run(entity, cut)).map(row => row.id)
      for (const [i, id] of ids.entries()) {
        const cursor = stored[name][id]
        expect(await page(query.after(cursor)), `after ${id}`).toEqual(ids.slice(i + 1))
        expect(await page(query.before(cursor).take(2)), `before ${id}`).toEqual(ids.slice(0, i).slice(-2))
      }
    })
  })
})
