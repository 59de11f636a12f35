// No MySQL server is at hand, so the statements that MariaDB ran are parsed by a grammar of MySQL 8.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { openConformanceDatabase } from '../conformance/database.js'
import { plainTarget, runSuite } from './programs/conformance.js'
import { here, output, scratchFolder } from './support.js'

const { default: MySQLParser } = createRequire(import.meta.url)('ts-mysql-parser')
const parser = new MySQLParser({ version: '8.0.19' })
const folder = scratchFolder()

function isRejected(statement: string) {
  // Drivers put the values in before they send a statement, and the grammar has no `?` in some places.
  const { lexerError, parserError } = parser.parse(
    statement.replaceAll('limit ?', 'limit 1').replace(/json_table\(\?/g, `json_table('[]'`),
  )
  return !!(lexerError ?? parserError)
}

function selectsIn(log: string): string[] {
  const lines = new Set(readFileSync(log, 'utf8').trimEnd().split('\n'))
  return [...lines].map(line => JSON.parse(line)).filter(statement => statement.startsWith('select'))
}

test("the grammar rejects MariaDB's own syntax", () => {
  expect(isRejected('select cast(? as signed), group_concat(a order by b) from t')).toBe(false)
  expect(isRejected('select cast(? as integer) from t')).toBe(true)
  expect(isRejected('select group_concat(a order by b limit 0, 1) from t')).toBe(true)
})

test('the statements of the conformance suite parse', async ({ onTestFinished }) => {
  const log = join(folder, 'conformance.log')
  const { run, close } = await openConformanceDatabase('mariadb', 0)
  onTestFinished(close)
  vi.stubEnv('STATEMENT_LOG', log)
  expect((await runSuite(plainTarget('mysql', run))).faults).toEqual([])
  expect(selectsIn(log).length).toBeGreaterThan(400)
  expect(selectsIn(log).filter(isRejected)).toEqual([])
})

test('the statements of the column types parse', async () => {
  const log = join(folder, 'columns.log')
  const env = { ...process.env, PREDIKIT_ENGINES: 'mariadb', STATEMENT_LOG: log }
  await output(
    'npx',
    [
      'vitest',
      'run',
      '--project',
      'main',
      '--maxWorkers=1',
      'test/columns',
      'test/conformance/columns.test.ts',
    ],
    {
      cwd: here('../..'),
      env,
    },
  )
  expect(selectsIn(log).length).toBeGreaterThan(200)
  expect(selectsIn(log).filter(isRejected)).toEqual([])
}, 240_000)
