import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import type { Database } from '../support/engines.js'
import { withPreparedStatements } from '../support/prepared.js'
import { applicationRows, driverRows } from './data.js'
import { model } from './schema.js'
import type { Target } from './target.js'

const ids = (rows: any[]) => rows.map(row => row.id)

/** Generated code reads a driver's rows and closures an application's, or with `swapped` the other way round. */
export function memoryTargets(swapped = false): Target[] {
  return [true, false].map(generateCode => {
    const fromDriver = generateCode !== swapped
    const [filtered, sorted] = [fromDriver ? driverRows().item : applicationRows().item, driverRows().item]
    const options = scopes => ({ entity: model.item, scopes, generateCode })
    return {
      name: `memory (${generateCode ? 'generated code' : 'closures'})`,
      filter: (predicate, scopes) => ids(filtered.filter(toFilter(predicate, options(scopes)))),
      // Only text keeps the microseconds that the order goes by.
      query: (query, scopes) => runQuery(query, sorted, options(scopes)),
    }
  })
}

/** By default, MySQL collects only 1,024 bytes for an include. */
const refusals = { mysql: /group_concat_max_len/ }

export function kyselyTarget({ db, dialect, engine }: Database): Target {
  const sql = kyselyAdapter({ dialect, model })
  return {
    name: `Kysely on ${engine}`,
    mayRefuse: refusals[engine],
    filter: async (predicate, scopes) =>
      ids(
        await db.selectFrom('item').select('id').where(sql.scoped(scopes).where('item', predicate)).execute(),
      ),
    query: (query, scopes) => sql.scoped(scopes).apply(db.selectFrom('item'), 'item', query).execute(),
  }
}

/** Goes through the host's own `not`, which is right only if the condition is never null. */
export function plainSqlTarget(database: Database): Target {
  const { run, dialect, engine } = withPreparedStatements(database)
  const adapter = sqlAdapter({ dialect, model })
  return {
    name: `plain SQL on ${engine}`,
    mayRefuse: refusals[engine],
    async filter(predicate, scopes) {
      const { sql, params } = adapter.scoped(scopes).where('item as r1', predicate)
      const others = new Set(ids(await run(`select id from item as r1 where not ${sql}`, params)))
      return ids(await run('select id from item')).filter(id => !others.has(id))
    },
    async query(query, scopes) {
      const { sql, params, read } = adapter.scoped(scopes).select('item as r1', query)
      return read(await run(sql, params))
    },
  }
}
