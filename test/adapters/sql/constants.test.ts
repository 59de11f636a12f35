import { defineModel } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import type { Database } from '../../support/engines.js'
import { idsOf, onEachEngine } from '../../support/people.js'

// Constants are restated for the database. Here every comparison meets each kind of edge, and JavaScript judges.

const model = defineModel({
  edge: {
    key: 'id',
    fields: { id: 'integer', up: 'integer', big: 'bigint', ratio: 'float', at: 'timestamp', word: 'text' },
    relations: { below: { many: 'edge', on: { id: 'up' } } },
  },
})

const rows = [
  { id: 1, up: 9, big: -(2n ** 63n), ratio: -Number.MAX_VALUE, at: '0001-01-01 00:00:00.000', word: ' Ab ' },
  { id: 2, up: 1, big: 2n ** 53n + 1n, ratio: 2 ** 53, at: '2023-12-31 23:59:59.999', word: 'bA' },
  { id: 3, up: 1, big: 2n ** 60n, ratio: 2 ** 53 + 2, at: '2024-01-01 00:00:00.000', word: 'ÉAb' },
  { id: 4, up: 2, big: 2n ** 63n - 1n, ratio: Number.MAX_VALUE, at: '9999-12-31 23:59:59.999', word: '' },
]
type Edge = (typeof rows)[number]

async function fill({ run, dialect }: Database) {
  const at = { sqlite: 'text', postgres: 'timestamp', mysql: 'datetime(6)' }[dialect]
  await run(
    `create table edge (id integer primary key, up integer, big bigint, ratio double precision, at ${at}, word varchar(9))`,
  )
  const tuples = rows.map(
    row => `(${row.id}, ${row.up}, ${row.big}, ${row.ratio.toExponential()}, '${row.at}', '${row.word}')`,
  )
  await run(`insert into edge values ${tuples}`)
}

const comparisons = {
  eq: (a, b) => a <= b && a >= b,
  gt: (a, b) => a > b,
  gte: (a, b) => a >= b,
  lt: (a, b) => a < b,
  lte: (a, b) => a <= b,
}
const dateOf = (row: Edge) => new Date(`${row.at.replace(' ', 'T')}Z`)
const infinite = [Infinity, -Infinity]
const dates = [...rows.map(dateOf), new Date(-8e15), new Date(8e15)]

const subjects: [(e: any) => any, (row: Edge) => unknown, unknown[]][] = [
  [e => e.id, row => row.id, [1.5, -0.5, 2n, 1e19, -1e19, ...infinite]],
  [
    e => e.big,
    row => row.big,
    [2 ** 53, 2 ** 60, 0.5, 2n ** 63n, -(2n ** 63n), -(2n ** 63n) - 1n, ...infinite],
  ],
  [
    e => e.ratio,
    row => row.ratio,
    [2n ** 53n, 2n ** 53n + 1n, 2n ** 53n + 3n, 10n ** 400n, -(10n ** 400n), ...infinite],
  ],
  [e => e.id.add(1), row => row.id + 1, [2.5, 3n, 1e19, ...infinite]],
  [e => e.below.count(), row => rows.filter(each => each.up === row.id).length, [-1, 0, 0.5, 1, 2]],
  [e => e.word.indexOf('A'), row => row.word.indexOf('A'), [-2, -1, 0, 1]],
  [e => e.at.year(), row => dateOf(row).getUTCFullYear(), [0, 1, 2023, 2023.5, 2024, 9999, 10_000]],
  [e => e.at, dateOf, dates],
  [e => e.at.addDays(0), dateOf, dates],
]

onEachEngine(fill, on => {
  const sql = sqlAdapter({ dialect: on.dialect, model })
  async function expectRows(test, passes: (row: Edge) => boolean, what: string) {
    const { sql: where, params } = sql.where('edge', test)
    expect(idsOf(await on.run(`select id from edge where ${where}`, params)), what).toEqual(
      idsOf(rows.filter(passes)),
    )
  }

  it.each(subjects)('compares %s', async (subject, valueOf, constants) => {
    for (const constant of constants) {
      for (const [op, holds] of Object.entries(comparisons))
        await expectRows(
          e => subject(e)[op](constant),
          row => holds(valueOf(row), constant),
          `${op} ${constant}`,
        )
    }
    const listed = (row: Edge) => constants.some(constant => comparisons.eq(valueOf(row), constant))
    await expectRows(e => subject(e).in(constants), listed, 'in')
  })

  it.each<[(e: any) => any, (row: Edge) => boolean]>([
    [e => e.word.lower().trim().eq('éab'), row => row.id === 3],
    [e => e.word.lower().substring(0, 2).trim().eq('éa'), row => row.id === 3],
    [e => e.word.upper().substring(1, 1).eq('A'), row => row.id < 4],
    [e => e.word.like('%A'), row => row.id === 2],
    [e => e.word.like('b%'), row => row.id === 2],
    [e => e.word.like('%Ab%'), row => row.id % 2 === 1],
    [e => e.word.like('Ab'), () => false],
    [e => e.word.like(''), row => row.id === 4],
    [e => e.word.eq('BA', { ignoreCase: true }).or(e.word.eq('')), row => row.id % 2 === 0],
    [e => e.id.eq(1).and(e.id.eq(2)), () => false],
    [e => e.id.ne(1).or(e.id.ne(2)), () => true],
    [e => e.id.eq(1).or(e.id.eq(e.up.add(1))), row => row.id < 3],
    [e => e.id.lt(4).and(e.at.addDays(e.id.sub(1)).gte(new Date('2024-01-02'))), row => row.id === 3],
  ])('selects by %s', (test, passes) => expectRows(test, passes, ''))
})
