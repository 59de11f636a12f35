import { sqlAdapter } from 'predikit/sql'
import { filters, model, openListings } from '../test/columns/listings.js'
import { cells, checkSameRows, printTable, race } from './measure.js'

/** Lists and JSON on PostgreSQL's GIN indexes, against the containment that a person would write. */
export async function containment() {
  const { run, close } = await openListings('postgres', 200_000)
  const adapter = sqlAdapter({ dialect: 'postgres', model })
  const table = []
  try {
    for (const { name, test, hand } of filters) {
      const { sql, params } = adapter.where('listing', test)
      const contenders = {
        'by hand': () => run(`select id from listing where ${hand}`),
        predikit: () => run(`select id from listing where ${sql}`, params),
      }
      await checkSameRows(contenders, name)
      table.push({ Filter: name, ...cells(await race(contenders, { rounds: 21, warmUps: 3 })) })
    }
  } finally {
    await close()
  }
  printTable('Lists and JSON on 200,000 rows with GIN indexes', table)
}
