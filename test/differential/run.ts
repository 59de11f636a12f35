import { parseArgs } from 'node:util'
import type { EngineName } from '../support/engines.js'

// The long differential run: npm run differential -- --trees 100000 --engines sqlite,postgres,mariadb

process.env.TZ = 'America/New_York'

const { values: options } = parseArgs({
  options: {
    trees: { type: 'string', default: '100000' },
    queries: { type: 'string', default: '2000' },
    stride: { type: 'string', default: '8' },
    seed: { type: 'string', default: '1' },
    engines: { type: 'string', default: 'sqlite,postgres,mariadb' },
  },
})

// These make their rows on loading, which must follow the change of zone.
const { sharing } = await import('./arbitraries.js')
const { openFilled } = await import('./load.js')
const { checkPaging, checkPredicates, checkQueries } = await import('./target.js')
const { kyselyTarget, memoryTargets } = await import('./targets.js')

const BATCH = 1000
const databases = await Promise.all(
  (options.engines.split(',').filter(Boolean) as EngineName[]).map(openFilled),
)
const targets = [...memoryTargets(), ...databases.map(kyselyTarget)]
let failures = 0

function onFailure(error: Error) {
  if (++failures <= 50) console.log(error.message.slice(0, 1500))
}

try {
  console.log(`Targets: ${targets.map(({ name }) => name).join(', ')}`)
  const jobs = [
    ['predicates', checkPredicates, +options.trees],
    ['shared predicates', (all, batch) => checkPredicates(all, { ...batch, ...sharing }), +options.queries],
    ['queries', checkQueries, +options.queries],
    ['walks by cursor', checkPaging, Math.ceil(+options.queries / 10)],
  ] as const
  for (const [what, check, total] of jobs) {
    let telling = 0
    for (let done = 0; done < total;) {
      const tally = await check(targets, {
        seed: +options.seed * 1e6 + done,
        runs: Math.min(BATCH, total - done),
        stride: +options.stride,
        onFailure,
      })
      done += tally.runs
      telling += tally.telling
      console.log(`${done} ${what}, ${telling} of them telling; ${failures} disagreements or errors so far`)
    }
  }
} finally {
  await Promise.all(databases.map(database => database.close()))
}
process.exitCode = failures ? 1 : 0
