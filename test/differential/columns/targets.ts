import { not } from 'drizzle-orm'
import { drizzleAdapter } from 'predikit/drizzle'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { connect } from '../../adapters/drizzle/connect.js'
import { mirrorTables } from '../../adapters/drizzle/mirror.js'
import type { Database } from '../../support/engines.js'
import { withPreparedStatements } from '../../support/prepared.js'
import type { Target } from '../target.js'
import { conditions, queries, scopes } from './arbitraries.js'
import { devices, linkedRows } from './data.js'
import { asMeant } from './mysql-numbers.js'
import { model } from './schema.js'

/** What turns the checks of `../target.ts` to this schema. */
export const columnBatch = { data: devices, conditions, queries, scopes }

const ids = (rows: any[]) => rows.map(row => row.id)
const allBut = (rows: any[]) => ids(devices.roots).filter(id => !rows.some(row => row.id === id))

/** What a driver gives where it differs from an application's value. */
function asDriverGives(value, field) {
  if (value === null) return null
  if (field.storage === 'padded') return value.padEnd(4)
  if (field.storage === 'single') return +value.toPrecision(9)
  if (field.type === 'time') return value.includes('.') ? value.padEnd(15, '0') : value
  if (field.type === 'json' && typeof value === 'object' && !holdsInfinity(value))
    return JSON.stringify(value)
  return field.stored?.[value] ?? value
}

/** `JSON.stringify` would write it as null. */
const holdsInfinity = (json): boolean =>
  typeof json === 'object' && json ? Object.values(json).some(holdsInfinity) : Math.abs(json) === Infinity

export function columnMemoryTargets(): Target[] {
  return [true, false].map(generateCode => {
    const rows = linkedRows(generateCode ? asDriverGives : undefined).device
    const options = scopes => ({ entity: model.device, scopes, generateCode })
    return {
      name: `memory (${generateCode ? 'generated code' : 'closures'})`,
      filter: (predicate, scopes) => ids(rows.filter(toFilter(predicate, options(scopes)))),
      query: (query, scopes) => runQuery(query, rows, options(scopes)),
    }
  })
}

/** The only refusals that are due. Scopes that follow relations into each other can pass SQLite's limit on depth, and an include MySQL's on length. */
const refusals = {
  sqlite: /a JSON array of (bigint|decimal|date|timestamp|bytes|time)\b|4-byte|nests too deeply/,
  mariadb: /a JSON array of (bigint|decimal|date|timestamp|bytes|time)\b/,
  mysql: /a JSON array of (bigint|decimal|date|timestamp|bytes|time)\b|group_concat_max_len/,
}

/** Drizzle and plain SQL go through the host's own `not`, which is right only if the condition is never null. */
export function columnTargets(database: Database): Target[] {
  const { db, dialect, engine, run } = withPreparedStatements(database)
  const [kysely, plain, drizzle]: any[] = [kyselyAdapter, sqlAdapter, drizzleAdapter].map(make =>
    make({ dialect, model }),
  )
  const [orm, { device }] = [connect(database), mirrorTables(model, dialect)]
  const mayRefuse = refusals[engine]
  const targets: Target[] = [
    {
      name: `Kysely on ${engine}`,
      mayRefuse,
      filter: async (test, scopes) =>
        ids(
          await db
            .selectFrom('device')
            .select('id')
            .where(kysely.scoped(scopes).where('device', test))
            .execute(),
        ),
      query: (query, scopes) =>
        kysely.scoped(scopes).apply(db.selectFrom('device'), 'device', query).execute(),
    },
    {
      name: `plain SQL on ${engine}`,
      mayRefuse,
      async filter(test, scopes) {
        const { sql, params } = plain.scoped(scopes).where('device as r1', test)
        return allBut(await run(`select id from device as r1 where not ${sql}`, params))
      },
      async query(query, scopes) {
        const { sql, params, read } = plain.scoped(scopes).select('device as r1', query)
        return read(await run(sql, params))
      },
    },
    {
      name: `Drizzle on ${engine}`,
      mayRefuse,
      filter: async (test, scopes) =>
        allBut(
          await orm
            .select({ id: device.id })
            .from(device)
            .where(not(drizzle.scoped(scopes).where(device, test))),
        ),
      query: (query, scopes) => drizzle.scoped(scopes).run(orm, device, query),
    },
  ]
  if (engine !== 'mysql') return targets
  return targets.map(target => ({
    ...target,
    query: async (...args) => asMeant(await target.query!(...args)),
  }))
}
