import { sqlAdapter } from 'predikit/sql'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines } from '../support/engines.js'
import { filters, model, openListings } from './listings.js'

const adapter = sqlAdapter({ dialect: 'postgres', model })
const servers = engines.filter(engine => dialectOf[engine] === 'postgres')

describe.each(servers.length ? servers : (['pglite'] as const))('%s', engine => {
  let database
  beforeAll(async () => void (database = await openListings(engine, 5000)))
  afterAll(() => database.close())

  describe.each([
    ['alone', {}],
    ['under a scope', { listing: l => l.id.mod(2).gte(0) }],
  ])('%s', (_, scopes) => {
    test.each(filters)('$name uses its GIN index', async ({ index, test: filter, hand }) => {
      const { sql, params } = adapter.scoped(scopes).where('listing', filter)
      const statement = `select id from listing where ${sql}`
      const plan = (await database.run(`explain ${statement}`, params))
        .map(row => row['QUERY PLAN'])
        .join('\n')
      expect(plan).toContain(`Bitmap Index Scan on listing_${index}`)
      expect(plan).not.toContain('Seq Scan')
      const expected = await database.run(`select id from listing where ${hand} order by id`)
      expect(expected).not.toEqual([])
      expect(await database.run(`${statement} order by id`, params)).toEqual(expected)
    })
  })
})
