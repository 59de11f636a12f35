import { randomBytes } from 'node:crypto'
import Sqlite from 'better-sqlite3'
import { CompiledQuery, Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from 'kysely'
import mysql from 'mysql2'
import pg from 'pg'
import { openPglite } from './pglite.js'

export type EngineName = 'sqlite' | 'pglite' | 'postgres' | 'mariadb' | 'mysql'

export const dialectOf = {
  sqlite: 'sqlite',
  pglite: 'postgres',
  postgres: 'postgres',
  mariadb: 'mysql',
  mysql: 'mysql',
} as const

/** The engines under test: those without a server, unless PREDIKIT_ENGINES lists others. */
export const engines = (process.env.PREDIKIT_ENGINES ?? 'sqlite,pglite').split(',') as EngineName[]

const serverUrls = {
  postgres: process.env.POSTGRES_URL ?? 'postgres://postgres@127.0.0.1:5432/postgres',
  mariadb: process.env.MARIADB_URL ?? 'mysql://root@127.0.0.1:3306',
  mysql: process.env.MYSQL_URL ?? 'mysql://root@127.0.0.1:3306',
}

/** An empty database of a test's own. `close` drops it. */
export interface Database {
  readonly engine: EngineName
  readonly dialect: 'sqlite' | 'postgres' | 'mysql'
  readonly db: Kysely<any>
  /** The driver's own handle: a better-sqlite3 Database, a PGlite, a pg Pool or a mysql2 Pool. */
  readonly driver: any
  /** How other clients reach a server's database. */
  readonly url?: string
  run(sql: string, params?: readonly unknown[]): Promise<any[]>
  close(): Promise<void>
}

function database(
  engine: EngineName,
  dialect,
  driver,
  url?: string,
  drop?: () => Promise<unknown>,
): Database {
  const db = new Kysely<any>({ dialect })
  return {
    engine,
    dialect: dialectOf[engine],
    db,
    driver,
    url,
    run: async (sql, params = []) => (await db.executeQuery(CompiledQuery.raw(sql, [...params]))).rows,
    async close() {
      await db.destroy()
      await drop?.()
    },
  }
}

function withDatabase(server: string, name: string) {
  const url = new URL(server)
  url.pathname = `/${name}`
  return url.href
}

const freshName = () => `predikit_${randomBytes(6).toString('hex')}`

/** Each server gets the collation that is its default for utf8mb4. */
async function openMysql(engine: 'mariadb' | 'mysql', collation: string) {
  const name = freshName()
  const admin = mysql.createConnection(serverUrls[engine]).promise()
  await admin.query(`create database ${name} character set utf8mb4 collate ${collation}`)
  const url = withDatabase(serverUrls[engine], name)
  const pool = mysql.createPool({ uri: url, connectionLimit: 1, timezone: 'Z', supportBigNumbers: true })
  pool.on('connection', connection => connection.query(`set time_zone = '+00:00'`))
  return database(engine, new MysqlDialect({ pool: pool as never }), pool, url, async () => {
    await admin.query(`drop database ${name}`)
    await admin.end()
  })
}

const openers: Record<EngineName, () => Promise<Database>> = {
  async sqlite() {
    const driver = new Sqlite(':memory:')
    return database('sqlite', new SqliteDialect({ database: driver }), driver)
  },

  async pglite() {
    const driver = await openPglite()
    await driver.exec(`set time zone 'Asia/Kathmandu'`)
    const client = {
      async query(sql, params) {
        const { rows, affectedRows } = await driver.query(sql, params)
        return { rows, rowCount: affectedRows, command: sql.trimStart().split(/\s/)[0].toUpperCase() }
      },
      release() {},
    }
    const pool = { connect: async () => client, end: () => driver.close() }
    return database('pglite', new PostgresDialect({ pool: pool as never }), driver)
  },

  async postgres() {
    const name = freshName()
    const admin = new pg.Client(serverUrls.postgres)
    await admin.connect()
    // A linguistic default collation and a session zone far from UTC, as neither may change a row.
    await admin.query(
      `create database ${name} template template0 encoding 'UTF8' locale_provider icu icu_locale 'en-US'`,
    )
    await admin.query(`alter database ${name} set timezone to 'Asia/Kathmandu'`)
    const url = withDatabase(serverUrls.postgres, name)
    const pool = new pg.Pool({ connectionString: url, max: 1 })
    pool.on('error', () => {})
    return database('postgres', new PostgresDialect({ pool }), pool, url, async () => {
      await admin.query(`drop database ${name} with (force)`)
      await admin.end()
    })
  },

  mariadb: () => openMysql('mariadb', 'utf8mb4_general_ci'),
  mysql: () => openMysql('mysql', 'utf8mb4_0900_ai_ci'),
}

export function openDatabase(engine: EngineName): Promise<Database> {
  return openers[engine]()
}

/** The tests declare columns in MariaDB's words. This gives what an application on MySQL has for those that it lacks. */
export function columnTypeOn(engine: EngineName, type: string): string {
  if (engine !== 'mysql') return type
  return type === 'uuid'
    ? 'char(36)'
    : type.replace('uca1400_ai_ci', '0900_ai_ci').replace('nopad_bin', '0900_bin')
}
