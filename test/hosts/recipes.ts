import { BetterSqliteDriver } from '@mikro-orm/better-sqlite'
import { MikroORM } from '@mikro-orm/core'
import { MySqlDriver } from '@mikro-orm/mysql'
import { PostgreSqlDriver } from '@mikro-orm/postgresql'
import { transformSync } from 'esbuild'
import { literal, Sequelize } from 'sequelize'
import { ownTestCode } from '../docs/own-test.js'
import type { Database } from '../support/engines.js'

const recipe = /^let calls[^]*?^}/m.exec(ownTestCode('docs/reference/plain-sql.md')[0])![0]

/** The SQL and its replacements, as Sequelize takes them. This is the manual's `replaced`. */
export const forSequelize = new Function(
  'literal',
  `${transformSync(recipe, { loader: 'ts' }).code}; return replaced`,
)(literal)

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
