import { BetterSqliteDriver } from '@mikro-orm/better-sqlite'
import { MikroORM } from '@mikro-orm/core'
import { MySqlDriver } from '@mikro-orm/mysql'
import { PostgreSqlDriver } from '@mikro-orm/postgresql'
import { literal, Sequelize } from 'sequelize'
import type { Database } from '../support/engines.js'

let calls = 0

/** The SQL and its replacements, as Sequelize takes them. */
export function forSequelize(write) {
  const prefix = `predikit${++calls}_`
  const { sql, params } = write({ placeholder: n => ` :${prefix}${n} ` })
  return [literal(sql), Object.fromEntries(params.map((value, i) => [prefix + (i + 1), value]))] as const
}

/** Sequelize's only driver for SQLite is one that would have to be compiled. */
export const openSequelize = ({ url }: Database) =>
  url
    ? new Sequelize(url, { logging: false, define: { timestamps: false, freezeTableName: true } })
    : undefined

const drivers = { sqlite: BetterSqliteDriver, postgres: PostgreSqlDriver, mysql: MySqlDriver }

export function openMikroOrm({ dialect, url, driver }: Database, entities): any {
  const orm = MikroORM.initSync({
    driver: drivers[dialect] as any,
    entities,
    ensureDatabase: false,
    ...(url ? { clientUrl: url } : { dbName: ':memory:' }),
  })
  // An in-memory database is reached only through its handle, which its owner closes.
  if (!url) {
    ;(orm.em as any).getKnex().client.driver = function () {
      return { prepare: sql => driver.prepare(sql), close() {} }
    }
  }
  return orm
}
