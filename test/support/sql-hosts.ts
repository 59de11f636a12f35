import { drizzleAdapter } from 'predikit/drizzle'
import { kyselyAdapter } from 'predikit/kysely'
import { sqlAdapter } from 'predikit/sql'
import { connect } from '../adapters/drizzle/connect.js'
import { mirrorTables } from '../adapters/drizzle/mirror.js'
import type { Database } from './engines.js'
import { withPreparedStatements } from './prepared.js'

export const hostNames = ['Kysely', 'Drizzle', 'plain SQL'] as const

/** The three SQL adapters on one database, each as a conformance target that also shows its statement. Tables have their entities' names. */
export function sqlHosts(database: Database, model, options = {}) {
  const { db, dialect, run } = withPreparedStatements(database)
  const [orm, tables] = [connect(database), mirrorTables(model, dialect)]
  const [kysely, drizzle, plain] = [kyselyAdapter, drizzleAdapter, sqlAdapter].map(
    (make: any) =>
      (scopes = {}) =>
        make({ dialect, model, scopes, ...options }),
  )
  const byKysely = (name, test, scopes?) =>
    db.selectFrom(name).select('id').where(kysely(scopes).where(name, test))
  const byDrizzle = (name, test, scopes?) =>
    orm.select({ id: tables[name].id }).from(tables[name]).where(drizzle(scopes).where(tables[name], test))
  function byText(name, test, scopes?) {
    const { sql, params } = plain(scopes).where(name, test)
    return { sql: `select id from ${name} where ${sql}`, params }
  }
  return {
    Kysely: {
      statement: (name, test) => byKysely(name, test).compile().sql,
      where: (name, test, scopes?) => byKysely(name, test, scopes).execute(),
      query: (name, query, scopes?) =>
        kysely(scopes).apply(db.selectFrom(name).selectAll(name), name, query).execute(),
    },
    Drizzle: {
      statement: (name, test) => byDrizzle(name, test).toSQL().sql,
      where: byDrizzle,
      query: (name, query, scopes?) => drizzle(scopes).run(orm, tables[name], query),
    },
    'plain SQL': {
      statement: (name, test) => byText(name, test).sql,
      where(name, test, scopes?) {
        const { sql, params } = byText(name, test, scopes)
        return run(sql, params)
      },
      async query(name, query, scopes?) {
        const { sql, params, read } = plain(scopes).select(name, query)
        return read(await run(sql, params))
      },
    },
  }
}
