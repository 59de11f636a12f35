// Runs one check inside workerd, on the tables that the request brings.
import { DurableObject } from 'cloudflare:workers'
import { drizzle } from 'drizzle-orm/d1'
import { Kysely } from 'kysely'
import { D1Dialect } from 'kysely-d1'
import { conformanceModel as model } from 'predikit/conformance'
import { drizzleAdapter } from 'predikit/drizzle'
import { introspect, kyselyAdapter } from 'predikit/kysely'
import { mirrorTables } from '../../adapters/drizzle/mirror.js'
import { checkSearches } from '../../adapters/sql/searches.js'
import { plainTarget, runSuite } from './conformance.js'
import { checkDifferential } from './differential.js'

const runOn =
  d1 =>
  async (sql, params = []) =>
    (
      await d1
        .prepare(sql)
        .bind(...params)
        .all()
    ).results
const kyselyOn = database => new Kysely<any>({ dialect: new D1Dialect({ database }) })

function kyselyTarget(db) {
  const adapter = scopes => kyselyAdapter({ dialect: 'd1', model, scopes })
  return {
    where: (name, test, scopes) =>
      db.selectFrom(name).select('id').where(adapter(scopes).where(name, test)).execute(),
    query: (name, query, scopes) =>
      adapter(scopes).apply(db.selectFrom(name).selectAll(), name, query).execute(),
  }
}

function drizzleTarget(db) {
  const tables = mirrorTables(model, 'sqlite')
  const adapter = scopes => drizzleAdapter({ dialect: 'd1', model, scopes })
  return {
    where: (name, test, scopes) =>
      db.select({ id: tables[name].id }).from(tables[name]).where(adapter(scopes).where(tables[name], test)),
    query: (name, query, scopes) => adapter(scopes).run(db, tables[name], query),
  }
}

export class Store extends DurableObject {
  async check(name, tables) {
    const run = async (sql, params = []) => this.ctx.storage.sql.exec(sql, ...params).toArray()
    for (const [sql, params] of tables) await run(sql, params)
    return name === 'differential' ? checkDifferential(run) : runSuite(plainTarget('d1', run))
  }
}

const checks = {
  async conformance({ DB, STORE }, tables) {
    await DB.batch(tables.map(([sql, params]) => DB.prepare(sql).bind(...params)))
    return {
      plain: await runSuite(plainTarget('d1', runOn(DB))),
      kysely: await runSuite(kyselyTarget(kyselyOn(DB))),
      drizzle: await runSuite(drizzleTarget(drizzle(DB))),
      durableObject: await STORE.getByName('conformance').check('conformance', tables),
      asSqlite: await runSuite(plainTarget('sqlite', runOn(DB))),
      introspected: await introspect(kyselyOn(DB), { dialect: 'd1' }).then(
        ({ definition }) => Object.keys(definition).sort(),
        String,
      ),
    }
  },
  searches: ({ DB }) => checkSearches(runOn(DB)),
  // A Durable Object has D1's limits, and answers without a round trip.
  differential: ({ STORE }, tables) => STORE.getByName('differential').check('differential', tables),
}

export default {
  async fetch(request, env) {
    const { check, tables } = await request.json()
    return Response.json(await checks[check](env, tables).catch(error => ({ error: error.stack })))
  },
}
