import { conformanceModel as model } from 'predikit/conformance'
import { sqlAdapter } from 'predikit/sql'
import { withPreparedStatements } from '../../support/prepared.js'
import { openConformanceDatabase } from '../database.js'
import { allEngines, type Registered } from '../registry.js'

export default allEngines.map((engine): Registered => ({
  name: 'Plain SQL',
  engine,
  async open() {
    const { run, dialect, close } = withPreparedStatements(await openConformanceDatabase(engine))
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
      close,
    }
  },
}))
