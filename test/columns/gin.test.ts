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

  test.each(['citext[]', 'text[] collate loose'])('has stays exact on %s', async type => {
    const { run } = database
    await run('create extension if not exists citext')
    await run(
      `create collation if not exists loose (provider = icu, locale = '@colStrength=primary', deterministic = false)`,
    )
    const rows = `(select id, cast(tags as ${type.replace('[]', '[])')} as tags from (values (1, '{a}'), (2, '{A}'), (3, null)) as given (id, tags))`
    const { sql, params } = adapter.where('listing', l => l.tags.has('a'))
    const ids = async (where: string) =>
      (await run(`select id from ${rows} as listing where ${where} order by id`, params)).map(row => row.id)
    expect(await ids(sql)).toEqual([1])
    expect(await ids(`not ${sql}`)).toEqual([2, 3])
  })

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
