import fc from 'fast-check'
import { toFilter } from 'predikit/memory'
import { kyselyAdapter } from 'predikit/kysely'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { engines, type Database } from '../support/engines.js'
import { conditions } from './arbitraries.js'
import { buildPredicate } from './build.js'
import { applicationRows } from './data.js'
import { openFilled } from './load.js'
import { model } from './schema.js'

const { item: items } = applicationRows()
const predicates = conditions.map(buildPredicate)
const batch = { seed: 21, numRuns: 25, unbiased: true }

function obeysTheLaws(idsOf: (predicate) => Promise<number[]> | number[]) {
  const ids = async predicate => (await idsOf(predicate)).sort((a, b) => a - b)
  it('parts the rows between a predicate and its negation', () =>
    fc.assert(
      fc.asyncProperty(predicates, async p => {
        const both = [...(await ids(p)), ...(await ids(p.not()))]
        expect(both.sort((a, b) => a - b)).toEqual(items.map(row => row.id))
      }),
      batch,
    ))
  it("follows De Morgan's laws", () =>
    fc.assert(
      fc.asyncProperty(predicates, predicates, async (p, q) => {
        expect(await ids(p.and(q).not())).toEqual(await ids(p.not().or(q.not())))
        expect(await ids(p.or(q).not())).toEqual(await ids(p.not().and(q.not())))
      }),
      { ...batch, numRuns: 12 },
    ))
  it('keeps the meaning through expand', () =>
    fc.assert(
      fc.asyncProperty(predicates, async p => {
        expect(await ids(p.expand())).toEqual(await ids(p))
        expect(p.expand().equals(p)).toBe(true)
      }),
      batch,
    ))
}

describe('memory', () =>
  obeysTheLaws(predicate => items.filter(toFilter(predicate, { entity: model.item })).map(row => row.id)))

describe.each(engines)('%s', engine => {
  let database: Database
  beforeAll(async () => void (database = await openFilled(engine)))
  afterAll(() => database.close())
  obeysTheLaws(async predicate => {
    const where = kyselyAdapter({ dialect: database.dialect, model }).where('item', predicate)
    return (await database.db.selectFrom('item').select('id').where(where).execute()).map(row => row.id)
  })
})
