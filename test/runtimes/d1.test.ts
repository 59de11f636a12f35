import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { conformanceCases } from 'predikit/conformance'
import { beforeAll, expect, test } from 'vitest'
import { openConformanceDatabase } from '../conformance/database.js'
import { openFilled } from '../differential/load.js'
import { bundle, dump, here, output, program, scratchFolder } from './support.js'

const folder = scratchFolder()
let worker: string
beforeAll(async () => void (worker = await bundle('worker', folder)))

async function inWorkerd(check: string, tables: unknown[] = []) {
  const request = join(folder, `${check}.json`)
  writeFileSync(request, JSON.stringify({ check, tables }))
  const printed = await output(program('node'), [here('miniflare.js'), worker, request])
  // The worker's own log comes first.
  const answer = JSON.parse(printed.trimEnd().split('\n').at(-1)!)
  expect(answer.error).toBeUndefined()
  return answer
}

test('each adapter conforms on D1, where the sqlite dialect does not', async () => {
  const { asSqlite, ...results } = await inWorkerd(
    'conformance',
    await dump(await openConformanceDatabase('sqlite', 20)),
  )
  const allPassed = { passed: conformanceCases.length, faults: [] }
  expect(results).toEqual({
    plain: allPassed,
    kysely: allPassed,
    drizzle: allPassed,
    durableObject: allPassed,
    introspected: ['club', 'membership', 'person', 'pet', 'phrase'],
  })
  for (const error of ['pattern too complex', 'too many SQL variables', 'log10'])
    expect(asSqlite.faults.join()).toContain(error)
}, 240_000)

test('a search runs whatever is typed', async () => {
  const { faults, found } = await inWorkerd('searches')
  expect(faults).toEqual([])
  expect(found).toBeGreaterThan(200)
})

test('random predicates and queries agree with the oracle', async () => {
  const { telling, faults, tooDeep } = await inWorkerd('differential', await dump(await openFilled('sqlite')))
  expect(faults).toEqual([])
  expect(tooDeep).toBeLessThan(5)
  const least = { predicates: 100, longWords: 30, longLists: 20, manyTests: 5, queries: 15, paging: 2 }
  for (const [name, count] of Object.entries(least)) expect(telling[name], name).toBeGreaterThan(count)
}, 240_000)
