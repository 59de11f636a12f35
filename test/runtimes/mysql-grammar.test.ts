// The `mysql` step runs MySQL 8.4. This holds the statements to the grammar of an early MySQL 8.0 too.
import { createRequire } from 'node:module'
import {
  columnConformanceCases,
  columnConformanceModel,
  conformanceCases,
  conformanceModel,
} from 'predikit/conformance'
import { sqlAdapter } from 'predikit/sql'
import { expect, test } from 'vitest'

const { default: MySQLParser } = createRequire(import.meta.url)('ts-mysql-parser')
const parser = new MySQLParser({ version: '8.0.19' })

function isRejected(statement: string) {
  // Drivers put the values in before they send a statement, and the grammar has no `?` in some places.
  const { lexerError, parserError } = parser.parse(
    statement.replaceAll('limit ?', 'limit 1').replace(/json_table\(\?/g, `json_table('[]'`),
  )
  return !!(lexerError ?? parserError)
}

test("the grammar rejects MariaDB's own syntax", () => {
  expect(isRejected('select cast(? as signed), group_concat(a order by b) from t')).toBe(false)
  expect(isRejected('select cast(? as integer) from t')).toBe(true)
  expect(isRejected('select group_concat(a order by b limit 0, 1) from t')).toBe(true)
})

test.for([
  ['conformance suite', conformanceModel, conformanceCases, 400],
  ['column types', columnConformanceModel, columnConformanceCases, 100],
] as const)('the statements of the %s parse', async ([, model, cases, least]) => {
  const statements = new Set<string>()
  const target = {
    query(name, query, scopes) {
      statements.add(sqlAdapter({ dialect: 'mysql', model, scopes }).select(name, query).sql)
      return []
    },
  }
  // The target gives no rows, so the cases fail. Only what they ask for counts here.
  for (const each of cases) await each.run(target).catch(() => undefined)
  expect(statements.size).toBeGreaterThan(least)
  expect([...statements].filter(isRejected)).toEqual([])
})
