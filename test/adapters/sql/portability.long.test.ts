// SQL that must also suit engines and builds which these tests do not run.
import { query } from 'predikit'
import { conformanceCases, conformanceModel as model } from 'predikit/conformance'
import { sqlAdapter } from 'predikit/sql'
import { describe, expect, it } from 'vitest'
import { openConformanceDatabase } from '../../conformance/database.js'
import { engines, openDatabase, type EngineName } from '../../support/engines.js'
import { checkSearches } from './searches.js'

async function opened(engine: EngineName, onTestFinished, padding = 0) {
  const database = await openConformanceDatabase(engine, padding)
  onTestFinished(database.close)
  return database
}

describe('d1', () => {
  const d1 = sqlAdapter({ dialect: 'd1', model })
  const anyOf = count => p =>
    Array.from({ length: count }, (_, i) => p.name.contains(`'?${i}`)).reduce((a, b) => a.or(b))

  it('finds the right rows whatever is typed', async ({ onTestFinished }) => {
    const { driver, close } = await openDatabase('sqlite')
    onTestFinished(close)
    const run = async (sql, params = []) => {
      const statement = driver.prepare(sql)
      return statement.reader ? statement.all(params) : statement.run(params)
    }
    const { faults, found } = await checkSearches(run)
    expect(faults).toEqual([])
    expect(found).toBeGreaterThan(200)
  })

  it('leaves parameters to the host, and writes no quote or placeholder of a value', () => {
    const { sql, params } = d1.where('person', anyOf(200))
    expect(params).toHaveLength(32)
    expect(sql.match(/\?/g)).toHaveLength(32)
  })

  it('refuses a statement or a list that is too long', () => {
    const ids = Array.from({ length: 300_000 }, (_, i) => 1_000_000 + i)
    const long = p =>
      Array.from({ length: 300 }, (_, i) => p.name.contains(`${i} `.repeat(100))).reduce((a, b) => a.or(b))
    expect(() => d1.where('person', long)).toThrow(/For d1, this expression is too long/)
    expect(() => d1.where('person', p => p.id.in(ids))).toThrow(/For d1, this expression has a list/)
  })
})

it("tests dates without SQLite's math functions", async ({ onTestFinished }) => {
  const { driver, run } = await opened('sqlite', onTestFinished)
  for (const name of ['floor', 'ceil'])
    driver.function(name, _ => {
      throw new Error(`no such function: ${name}`)
    })
  const target = {
    async query(name, source, scopes) {
      const { sql, params, read } = sqlAdapter({ dialect: 'sqlite', model, scopes }).select(name, source)
      return read(await run(sql, params))
    },
  }
  const topics = /^(year|month|day|hour|minute|second|addDays|date fields|timestamp fields|cursors)$/
  const cases = conformanceCases.filter(({ topic }) => topics.test(topic))
  expect(cases.length).toBeGreaterThan(40)
  for (const each of cases) expect(await each.run(target), each.name).toBe('passed')
})

it('writes no dot in a regular expression for MySQL, where it takes CR LF for one character', () => {
  const { params } = sqlAdapter({ dialect: 'mysql', model }).where('person', p =>
    p.name.like('a_b%c%d', { ignoreCase: true }),
  )
  expect(params).toEqual([expect.stringMatching(/^[^.]*\[aA\][^.]*$|^[^.]*\[Aa\][^.]*$/)])
})

it.runIf(engines.includes('mariadb'))(
  'takes the first rows of an include that is too long as a whole',
  async ({ onTestFinished }) => {
    const { run } = await opened('mariadb', onTestFinished, 500)
    await run('update person set manager_id = 10000 where id > 10000')
    await run('set group_concat_max_len = 1024')
    const reports = async (skip, asRead) => {
      const source = query<any>()
        .where(p => p.id.eq(10_000))
        .select(p => ({ id: p.id }))
        .include('reports' as never, (all: any) =>
          all
            .orderBy(r => r.id, 'desc')
            .skip(skip)
            .take(2)
            .select(r => r.id),
        )
      const { sql, params, read } = sqlAdapter({ dialect: 'mysql', model }).select('person', source)
      return (read(await run(asRead(sql), params)) as any)[0].reports
    }
    const [byMariaDb, byMysql] = [sql => sql, sql => sql.replace(/\/\*M!.*?\*\//g, '')]
    for (const asRead of [byMariaDb, byMysql]) {
      expect(await reports(0, asRead)).toEqual([10_499, 10_498])
      expect(await reports(3, asRead)).toEqual([10_496, 10_495])
    }
    expect(await reports(300, byMariaDb)).toEqual([10_199, 10_198])
    expect(await reports(600, byMariaDb)).toEqual([])
    await expect(reports(300, byMysql)).rejects.toThrow(/cut short/)
  },
)

it.for(engines.filter(engine => engine === 'pglite' || engine === 'postgres'))(
  'writes the place of nulls, and keeps the index on %s',
  async (engine, { onTestFinished }) => {
    const { run } = await opened(engine, onTestFinished, 2000)
    for (const [direction, nulls] of [
      ['asc', 'last'],
      ['desc', 'first'],
    ] as const) {
      const source = query<any>()
        .orderBy(p => p.age, direction, { nulls })
        .take(5)
      const { sql, params } = sqlAdapter({ dialect: 'postgres', model }).select('person', source)
      expect(sql).toContain(`nulls ${nulls}`)
      expect(JSON.stringify(await run(`explain ${sql}`, params))).toMatch(
        /Index Scan (Backward )?using person_age/,
      )
    }
  },
)
