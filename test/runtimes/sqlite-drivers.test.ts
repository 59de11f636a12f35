import { join } from 'node:path'
import { createClient } from '@libsql/client'
import { conformanceCases } from 'predikit/conformance'
import { beforeAll, expect, test } from 'vitest'
import { openConformanceDatabase } from '../conformance/database.js'
import { plainTarget, runSuite } from './programs/conformance.js'
import { bundle, here, output, program, scratchFolder } from './support.js'

const folder = scratchFolder()
const file = join(folder, 'conformance.sqlite')
const allPassed = { passed: conformanceCases.length, faults: [] }

beforeAll(async () => {
  const { driver, close } = await openConformanceDatabase('sqlite', 200)
  await driver.backup(file)
  await close()
})

test('node:sqlite conforms', async () => {
  const printed = await output(program('node'), [await bundle('node-sqlite', folder), file])
  expect(JSON.parse(printed)).toEqual(allPassed)
})

test("Deno's node:sqlite conforms, once it has the math functions", async () => {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DENO_DIR: join(folder, 'deno') }
  const args = [
    'run',
    '--no-remote',
    `--allow-read=${folder}`,
    `--allow-write=${folder}`,
    await bundle('node-sqlite', folder),
    file,
  ]
  const run = async (...more) => JSON.parse(await output(program('deno'), [...args, ...more], { env }))
  expect(await run('--register-math')).toEqual(allPassed)
  for (const fault of (await run()).faults) expect(fault).toMatch(/no such function: (floor|ceil|log10)/)
})

test('Bun conforms', async () => {
  const bun = here('node_modules/@oven/bun-linux-x64-baseline/bin/bun')
  const env = { ...process.env, DO_NOT_TRACK: '1' }
  const printed = await output(bun, ['--no-install', await bundle('bun-sqlite', folder), file], { env })
  expect(JSON.parse(printed)).toEqual(allPassed)
})

test('libSQL conforms', async ({ onTestFinished }) => {
  const client = createClient({ url: `file:${file}`, intMode: 'bigint' })
  onTestFinished(() => client.close())
  const run = async (sql, args) => (await client.execute({ sql, args })).rows
  expect(await runSuite(plainTarget('sqlite', run))).toEqual(allPassed)
})
