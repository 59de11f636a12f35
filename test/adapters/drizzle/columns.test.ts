import { getTableColumns, sql } from 'drizzle-orm'
import * as my from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as lite from 'drizzle-orm/sqlite-core'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { expect, test } from 'vitest'
import { engines, openDatabase } from '../../support/engines.js'
import { connect } from './connect.js'

/** A field's type, then a lower and a higher value, and what Drizzle is given for them if that differs. */
const kind = (type, low, high, write = value => value) => ({ type, values: [low, high], write })
const instants = [new Date('2024-03-10T06:59:59Z'), new Date('2024-03-10T07:00:00Z')] as const
const days = [new Date('2024-03-10'), new Date('2024-03-11')] as const

const text = kind('text', 'Oak', 'oak')
const integer = kind('integer', 7, 8)
const wide = kind('integer', 2 ** 40, 2 ** 40 + 1)
const bigint = kind('bigint', 2n ** 53n, 2n ** 53n + 1n)
const float = kind('float', 0.1, 0.1 + 2 ** -50)
const decimal = kind('decimal', 9.5, 10.25)
const decimalText = kind('decimal', 9.5, 10.25, String)
const boolean = kind('boolean', false, true)
const label = kind('enum', 'calm', 'sad')
const instant = kind('timestamp', ...instants)
const instantText = kind('timestamp', ...instants, date => date.toISOString().slice(0, 19).replace('T', ' '))
const millis = kind('timestamp', instants[0], new Date(+instants[0] + 1))
const day = kind('date', ...days)
const dayText = kind('date', ...days, date => date.toISOString().slice(0, 10))
const labels = ['sad', 'calm'] as const
const labelObject = { Sad: 'sad', Calm: 'calm' }
const digits = { precision: 10, scale: 2 }

const dialects: any = {
  sqlite: [
    lite.sqliteTable,
    [
      [lite.integer().primaryKey(), integer],
      [lite.text(), text],
      [lite.text({ enum: labels }), label],
      [lite.integer({ mode: 'boolean' }), boolean],
      [lite.integer({ mode: 'timestamp' }), instant],
      [lite.integer({ mode: 'timestamp_ms' }), millis],
      [lite.real(), float],
      [lite.numeric(), decimalText],
      [lite.numeric({ mode: 'number' }), decimal],
      [lite.numeric({ mode: 'bigint' }), bigint],
    ],
  ],
  postgres: [
    pg.pgTable,
    [
      [pg.serial().primaryKey(), integer],
      ...[pg.text(), pg.varchar({ length: 9 })].map(column => [column, text]),
      ...[pg.smallint(), pg.integer(), pg.smallserial()].map(column => [column, integer]),
      ...[pg.bigint, pg.bigserial].flatMap((column: any) => [
        [column({ mode: 'number' }), wide],
        [column({ mode: 'bigint' }), bigint],
      ]),
      [pg.doublePrecision(), float],
      [pg.numeric(digits), decimalText],
      [pg.numeric({ mode: 'number' }), decimal],
      [pg.boolean(), boolean],
      [pg.date(), dayText],
      [pg.date({ mode: 'date' }), day],
      [pg.timestamp(), millis],
      [pg.timestamp({ withTimezone: true }), millis],
      [pg.timestamp({ mode: 'string' }), instantText],
      [
        pg.uuid(),
        kind('uuid', '0f000000-0000-4000-8000-000000000000', 'a0000000-0000-4000-8000-000000000000'),
      ],
      [pg.pgEnum('mood', labels)(), label],
      [pg.pgEnum('mood', labelObject)(), label],
      [pg.text({ enum: labels }), label],
    ],
  ],
  mysql: [
    my.mysqlTable,
    [
      [my.serial().primaryKey(), integer],
      ...[my.text(), my.longtext(), my.varchar({ length: 9 }), my.char({ length: 9 })].map(column => [
        column,
        text,
      ]),
      ...[my.tinyint(), my.smallint(), my.mediumint(), my.int({ unsigned: true })].map(column => [
        column,
        integer,
      ]),
      [my.bigint({ mode: 'number' }), wide],
      [my.bigint({ mode: 'bigint' }), bigint],
      ...[my.double(), my.real()].map(column => [column, float]),
      [my.decimal(digits), decimalText],
      [my.decimal({ ...digits, mode: 'number' }), decimal],
      [my.boolean(), boolean],
      [my.date(), day],
      [my.date({ mode: 'string' }), dayText],
      ...[my.datetime, my.timestamp].flatMap((column: any) => [
        [column({ fsp: 3 }), millis],
        [column({ mode: 'string' }), instantText],
      ]),
      [my.mysqlEnum(labels), label],
      [my.mysqlEnum(labelObject), label],
    ],
  ],
}

test.each(engines)(
  'on %s, a predicate finds what Drizzle stored in each type and mode of column',
  async engine => {
    const database = await openDatabase(engine)
    try {
      const { dialect, run } = database
      const [tableOf, cases] = dialects[dialect]
      const each = pick => Object.fromEntries(cases.map((entry, i) => [`c${i}`, pick(entry)]))
      const things = tableOf(
        'things',
        each(([column]) => column),
      )
      const columns = Object.entries<any>(getTableColumns(things))
      if (dialect === 'postgres') await run(`create type mood as enum ('sad', 'calm')`)
      await run(`create table things (${columns.map(([name, column]) => `${name} ${column.getSQLType()}`)})`)
      const db = connect(database)
      await db.insert(things).values([0, 1].map(row => each(([, { values, write }]) => write(values[row]))))

      const model: any = drizzleModel({ things })
      const filters: any = drizzleAdapter({ dialect, model })
      const found = async test =>
        (
          await db
            .select({ id: sql`c0`.mapWith(Number) })
            .from(things)
            .where(filters.where(things, test))
        ).map(row => row.id)
      for (const [i, [name, column]] of columns.entries()) {
        const { type, values } = cases[i][1]
        const above = type === 'boolean' ? t => t[name] : t => t[name].gt(values[0])
        const results = [
          model.things.fields.get(name)?.type,
          await found(t => t[name].eq(values[0])),
          await found(above),
        ]
        expect(results, `${name}, a ${column.columnType}`).toEqual([type, [7], [8]])
      }
    } finally {
      await database.close()
    }
  },
)
