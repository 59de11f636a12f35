import assert from 'node:assert/strict'
import { openDatabase, type Database, type EngineName } from '../test/support/engines.js'
import { createHelpdesk } from '../test/support/helpdesk/database.js'
import { comparableRows, rowsOf, statementNames, statementsFor } from '../test/support/helpdesk/statements.js'
import { duration, printTable, race, times } from './measure.js'

// CASES='prefix|cursor' chooses the statements whose names match that regular expression.

const TICKETS = 300_000

/** The time of the fastest statement by hand, and predikit's against it. Reading the rows counts; building does not. */
async function compare(database: Database, model: unknown, name: string) {
  const comparison = await statementsFor(database, model, name)
  const expected = await comparableRows(database, comparison, comparison.ours)
  assert.ok(expected.length, `${name}: predikit found no row`)
  for (const statement of comparison.byHand)
    assert.deepEqual(await comparableRows(database, comparison, statement), expected, `${name}: other rows`)

  const written = comparison.byHand.map(statement => () => rowsOf(database, statement))
  const tried = Object.values(await race({ ...written } as never, { rounds: 3, warmUps: 1, slowMs: 200 }))
  const fastest = Math.min(...tried.map(({ ms }) => ms))
  const { hand, ours } = await race(
    {
      hand: written[tried.findIndex(({ ms }) => ms === fastest)],
      ours: () => rowsOf(database, comparison.ours),
    },
    { rounds: fastest > 50 ? 7 : 15, warmUps: 2, slowMs: 500 },
  )
  return `${times(ours.ratio)} of ${duration(hand.ms)}`
}

export async function engines() {
  const chosen = new RegExp(process.env.CASES ?? '', 'i')
  const table = statementNames.filter(name => chosen.test(name)).map(name => ({ Statement: name }))
  assert.ok(table.length, `CASES matches none of:\n${statementNames.join('\n')}`)
  for (const engine of (process.env.PREDIKIT_ENGINES ?? 'sqlite,postgres,mariadb').split(',')) {
    const database = await openDatabase(engine as EngineName)
    try {
      const model = await createHelpdesk(database, TICKETS)
      for (const row of table) row[engine] = await compare(database, model, row.Statement)
    } finally {
      await database.close()
    }
  }
  printTable(`List pages on ${TICKETS.toLocaleString('en')} tickets, against SQL by hand`, table)
}
