import knexFor from 'knex'
import { sqlAdapter } from 'predikit/sql'
import { DataSource, EntitySchema } from 'typeorm'
import type { Database } from '../../../support/engines.js'

/** A way to run a condition through a library, beside a condition of the caller's own: `id <> skipped`. */
export interface Recipe {
  readonly name: string
  ids(table: string, tests: any[], skipped: number, scopes?: object): Promise<number[]>
}

const ids = rows => rows.map(row => Number(row.id))
const byName = (params, name) => Object.fromEntries(params.map((value, i) => [name(i), value]))

/** Several conditions in one statement, numbered on from `firstNumber`. */
function together(adapter, table, tests, own, options) {
  const parts: string[] = []
  const params: unknown[] = []
  for (const test of tests) {
    const next = adapter.where(`${table} as t`, test, {
      ...options,
      firstNumber: options.firstNumber + params.length,
    })
    parts.push(next.sql)
    params.push(...next.params)
  }
  return { sql: `select id from ${table} as t where id <> ${own} and ${parts.join(' and ')}`, params }
}

function driverRecipes({ engine, driver }: Database) {
  const rows = ([result]) => result
  const positional = { own: '?', firstNumber: 1 }
  const named = (own: string, firstNumber: number) => ({
    own,
    firstNumber,
    placeholder: n => `${own[0]}p${n}`,
  })
  const namedValues = (params, own, first) => ({ ...byName(params, i => `p${i + first}`), own })
  if (engine === 'sqlite') {
    const all = (sql, ...values) => driver.prepare(sql).all(...values)
    const numbered = (sql, params, own) =>
      all(
        sql,
        byName([own, ...params], i => i + 1),
      )
    return {
      'better-sqlite3 with ?': [positional, (sql, params, own) => all(sql, own, params)],
      'better-sqlite3 with ?2': [{ own: '?1', firstNumber: 2, placeholder: n => `?${n}` }, numbered],
      'better-sqlite3 with $2': [{ own: '$1', firstNumber: 2, placeholder: '$1' }, numbered],
      'better-sqlite3 with @p0': [
        named('@own', 0),
        (sql, params, own) => all(sql, namedValues(params, own, 0)),
      ],
      'better-sqlite3 with :p7': [
        named(':own', 7),
        (sql, params, own) => all(sql, namedValues(params, own, 7)),
      ],
    }
  }
  if (engine === 'mariadb' || engine === 'mysql') {
    const pool = driver.promise()
    const withNames = method => async (sql, params, own) =>
      rows(await pool[method]({ sql, namedPlaceholders: true }, namedValues(params, own, 1)))
    return {
      'mysql2 query': [positional, async (sql, params, own) => rows(await pool.query(sql, [own, ...params]))],
      'mysql2 execute': [
        positional,
        async (sql, params, own) => rows(await pool.execute(sql, [own, ...params])),
      ],
      'mysql2 query with :p1': [named(':own', 1), withNames('query')],
      'mysql2 execute with :p1': [named(':own', 1), withNames('execute')],
    }
  }
  const query = async (sql, params, own) => (await driver.query(sql, [own, ...params])).rows
  return { [engine === 'postgres' ? 'pg' : 'PGlite']: [{ own: '$1', firstNumber: 2 }, query] }
}

let calls = 0

/** The condition and its parameters, as TypeORM's `where` takes them. */
export function forTypeOrm(adapter, source: string, test, method = 'where'): [string, object] {
  const prefix = `predikit${++calls}_`
  const { sql, params } = adapter[method](source, test, { placeholder: n => `:...${prefix}${n}` })
  return [sql, Object.fromEntries(params.map((value, i) => [prefix + (i + 1), [value]]))]
}

/** The same for Knex's `whereRaw`, where a name may hold a question mark. */
export function forKnex(adapter, dialect: string, source: string, test): [string, object] {
  const { sql, params } = adapter.where(source, test, { placeholder: n => `:predikit${n}` })
  return [dialect === 'postgres' ? sql.replaceAll('?', '\\?') : sql, byName(params, i => `predikit${i + 1}`)]
}

const clients = {
  sqlite: { knex: 'better-sqlite3', typeorm: 'better-sqlite3' },
  postgres: { knex: 'pg', typeorm: 'postgres' },
  mariadb: { knex: 'mysql2', typeorm: 'mariadb' },
  mysql: { knex: 'mysql2', typeorm: 'mysql' },
}

/** Knex and TypeORM on a test's database. Neither has a driver for PGlite. */
export async function openBuilders({ engine, url, driver }: Database, entities: EntitySchema[] = []) {
  const client = clients[engine]
  if (!client) return undefined
  const knex = knexFor({
    client: client.knex,
    connection: url ?? { filename: ':memory:' },
    useNullAsDefault: true,
    pool: { min: 0, max: 1 },
  })
  // An in-memory database is reached only through its handle, which its owner closes.
  const Shared = function () {
    return Object.create(
      null,
      Object.fromEntries(
        ['prepare', 'pragma', 'exec', 'close'].map(name => [
          name,
          { value: name === 'close' ? () => {} : driver[name].bind(driver) },
        ]),
      ),
    )
  }
  if (!url) knex.client.driver = Shared
  const orm = new DataSource({
    type: client.typeorm,
    entities,
    ...(url ? { url, poolSize: 1 } : { database: ':memory:', driver: Shared }),
  })
  await orm.initialize()
  return { knex, orm, close: () => Promise.all([knex.destroy(), orm.destroy()]) }
}

export function recipesFor(database: Database, model, builders): Recipe[] {
  const { dialect } = database
  const adapter = (scopes = {}) => sqlAdapter({ dialect, model, scopes })
  const recipes: Recipe[] = Object.entries<any>(driverRecipes(database)).map(
    ([name, [{ own, ...options }, run]]) => ({
      name,
      async ids(table, tests, skipped, scopes) {
        const { sql, params } = together(adapter(scopes), table, tests, own, options)
        return ids(await run(sql, params, skipped))
      },
    }),
  )
  if (!builders) return recipes
  const { knex, orm } = builders
  const withKnex = write => async (table, tests, skipped, scopes) => {
    const builder = knex(`${table} as t`).select('id').whereNot('id', skipped)
    for (const test of tests) builder.whereRaw(...write(adapter(scopes), `${table} as t`, test))
    return ids(await builder)
  }
  return [
    ...recipes,
    {
      name: 'Knex with ?',
      ids: withKnex((scoped, source, test) =>
        Object.values(scoped.where(source, test, { placeholder: '?' })),
      ),
    },
    {
      name: 'Knex with names',
      ids: withKnex((scoped, source, test) => forKnex(scoped, dialect, source, test)),
    },
    {
      name: 'TypeORM',
      async ids(table, tests, skipped, scopes) {
        const builder = orm
          .createQueryBuilder()
          .select('id')
          .from(table, 't')
          .where('id <> :own', { own: skipped })
        for (const test of tests) builder.andWhere(...forTypeOrm(adapter(scopes), `${table} as t`, test))
        return ids(await builder.getRawMany())
      },
    },
  ]
}
