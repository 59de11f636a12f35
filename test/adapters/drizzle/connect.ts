import { drizzle as onSqlite } from 'drizzle-orm/better-sqlite3'
import { drizzle as onMysql } from 'drizzle-orm/mysql2'
import { drizzle as onPostgres } from 'drizzle-orm/node-postgres'
import { drizzle as onPglite } from 'drizzle-orm/pglite'
import type { Database } from '../../support/engines.js'

const drivers = { sqlite: onSqlite, pglite: onPglite, postgres: onPostgres, mariadb: onMysql, mysql: onMysql }

/** Drizzle on a test's database. MariaDB has no lateral joins, which the mode `planetscale` does without. */
export function connect({ engine, driver }: Database, config: object = {}): any {
  // Without `logger`, Drizzle 0.45 takes options that have a `mode` for the client itself.
  return (drivers[engine] as any)({ client: driver, logger: false, mode: 'planetscale', ...config })
}
