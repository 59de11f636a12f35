// Stores what the built package writes, in a new folder named for its version. Run it once for each release.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { predicate, PredikitError } from 'predikit'
import { odataAdapter } from 'predikit/odata'
import { format, resolveConfig } from 'prettier'
import { filters, sorts } from '../input/answers.js'
import { ids, model as peopleModel, people } from '../input/support.js'
import { items, model, orders } from './support/orders.js'
import { predicates } from './support/predicates.js'
import { folder } from './support/releases.js'
import { openTarget } from './support/targets.js'

const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
const release = join(folder, version)
if (existsSync(join(release, 'filters.json'))) throw new Error(`${version} is recorded already.`)

async function write(name: string, content: object) {
  const filepath = join(release, name)
  const options = { ...(await resolveConfig(filepath)), filepath }
  writeFileSync(filepath, await format(JSON.stringify(content), options))
}

function odataOf(test): string | undefined {
  try {
    return odataAdapter({ model: peopleModel }).where('person', test).options.$filter
  } catch (error) {
    if (!(error instanceof PredikitError && error.code === 'unsupported')) throw error
  }
}

/** What the package writes of each predicate, and text as people type it. No id comes from the package. */
function storedFilters() {
  const stored = { json: [] as unknown[][], ...structuredClone(filters) }
  for (const [lambda, meaning] of predicates) {
    const test = predicate<any>(lambda)
    const expected = ids(people.filter(meaning))
    const odata = odataOf(test)
    stored.json.push([JSON.stringify(test), expected])
    stored.expression.push([`${test}`, expected])
    if (odata) stored.odata.push([odata, expected])
  }
  return stored
}

/** By target and order, the cursor of each row by its id. */
async function storedCursors() {
  const cursors = {}
  for (const engine of ['memory', 'sqlite', 'postgres', 'mariadb'] as const) {
    const target = await openTarget(engine, [[model.item, items]])
    try {
      cursors[target.kind] = {}
      for (const [name, { entity, query }] of Object.entries(orders)) {
        const rows = await target.run(entity, query)
        cursors[target.kind][name] = Object.fromEntries(rows.map(row => [row.id, row.$cursor]))
      }
    } finally {
      await target.close()
    }
  }
  return cursors
}

mkdirSync(join(release, 'api'), { recursive: true })
copyFileSync('api/predikit.api.md', join(release, 'api/predikit.api.md'))
await write('cursors.json', await storedCursors())
await write('sorts.json', sorts)
await write('filters.json', storedFilters())
