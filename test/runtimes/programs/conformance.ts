// The conformance suite for any runtime. It imports no test runner and no driver.
import { conformanceCases, conformanceModel as model } from 'predikit/conformance'
import { sqlAdapter } from 'predikit/sql'

/** `run(sql, params)` gives the rows as objects. */
export function plainTarget(dialect, run) {
  const adapter = scopes => sqlAdapter({ dialect, model, scopes })
  return {
    where(name, test, scopes) {
      const { sql, params } = adapter(scopes).where(`${name} as t`, test)
      return run(`select id from ${name} as t where ${sql}`, params)
    },
    async query(name, query, scopes) {
      const { sql, params, read } = adapter(scopes).select(name, query)
      return read(await run(sql, params))
    },
  }
}

/** A refusal counts as a fault. */
export async function runSuite(target) {
  const result = { passed: 0, faults: [] as string[] }
  for (const each of conformanceCases) {
    const outcome = await each.run(target).catch(error => `${error.cause ?? error}`)
    if (outcome === 'passed') result.passed++
    else result.faults.push(`${each.name}: ${outcome}`)
  }
  return result
}
