import { parseArgs } from 'node:util'
import type { Database, EngineName } from '../support/engines.js'

// The long differential run: npm run differential -- --trees 100000 --engines sqlite,postgres,mariadb
// Each schema gets that many trees. `--schemas columns` runs only that of JSON, lists and the further types.

process.env.TZ = 'America/New_York'

const { values: options } = parseArgs({
  options: {
    trees: { type: 'string', default: '100000' },
    queries: { type: 'string', default: '2000' },
    stride: { type: 'string', default: '8' },
    schemas: { type: 'string', default: 'items,columns' },
    seed: { type: 'string', default: '1' },
    engines: { type: 'string', default: 'sqlite,postgres,mariadb' },
  },
})

// These make their rows on loading, which must follow the change of zone.
const { includingQueries, sharing } = await import('./arbitraries.js')
const { openFilled } = await import('./load.js')
const { checkPaging, checkPredicates, checkQueries } = await import('./target.js')
const { kyselyTarget, memoryTargets, plainSqlTarget } = await import('./targets.js')
const { columnBatch, columnTargets, columnMemoryTargets } = await import('./columns/targets.js')
const { openDevices } = await import('./columns/load.js')

const BATCH = 1000
const engines = options.engines.split(',').filter(Boolean) as EngineName[]
const databases: Database[] = []
let failures = 0

const shown = new Set<string>()

/** Targets often fail alike, and then only the first is shown. */
function onFailure({ message }: Error) {
  failures++
  const fault = message.slice(message.indexOf(': '))
  if (shown.size >= 50 || shown.has(fault)) return
  shown.add(fault)
  console.log(message.slice(0, 1500))
}

async function open(opener: typeof openFilled) {
  for (const engine of engines) databases.push(await opener(engine))
  return databases.slice(databases.length - engines.length)
}

/** On MySQL, a prepared statement can give other rows than one with its values written in. */
const itemTargets = (database: Database) =>
  database.engine === 'mysql' ? [kyselyTarget(database), plainSqlTarget(database)] : [kyselyTarget(database)]

/** Each schema gives its targets, what its batches share, and its further jobs. */
const schemas = {
  items: async () => ({
    targets: [...memoryTargets(), ...(await open(openFilled)).flatMap(itemTargets)],
    common: { stride: +options.stride },
    further: [
      ['shared predicates', (all, batch) => checkPredicates(all, { ...batch, ...sharing }), +options.queries],
      [
        'includes',
        (all, batch) => checkQueries(all, { ...batch, queries: includingQueries }),
        +options.queries,
      ],
    ],
  }),
  columns: async () => ({
    targets: [...columnMemoryTargets(), ...(await open(openDevices)).flatMap(columnTargets)],
    common: columnBatch,
    further: [],
  }),
}

try {
  for (const schema of options.schemas.split(',')) {
    if (!Object.hasOwn(schemas, schema))
      throw new Error(`There is no schema "${schema}". Choose from ${Object.keys(schemas).join(', ')}.`)
    const { targets, common, further } = await schemas[schema]()
    console.log(`Targets for ${schema}: ${targets.map(({ name }) => name).join(', ')}`)
    const jobs = [
      ['predicates', checkPredicates, +options.trees],
      ...further,
      ['queries', checkQueries, +options.queries],
      ['walks by cursor', checkPaging, Math.ceil(+options.queries / 10)],
    ]
    for (const [what, check, total] of jobs) {
      const start = Date.now()
      let [telling, refused] = [0, 0]
      for (let done = 0; done < total;) {
        const batch = { seed: +options.seed * 1e6 + done, runs: Math.min(BATCH, total - done), onFailure }
        const tally = await check(targets, { ...common, ...batch })
        done += tally.runs
        telling += tally.telling
        refused += Math.max(...Object.values<number>(tally.refused))
        console.log(
          `${done} ${what} in ${Math.round((Date.now() - start) / 1000)} s, ${telling} of them telling, at most ${refused} refused by one target; ${failures} disagreements or errors so far`,
        )
      }
    }
  }
} finally {
  await Promise.all(databases.map(database => database.close()))
}
process.exitCode = failures ? 1 : 0
