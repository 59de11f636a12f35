import { defineModel, predicate } from 'predikit'
import { toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import type { Database } from '../../support/engines.js'
import { idsOf, onEachEngine } from '../../support/people.js'

// Lists that are long enough to travel as one parameter.

const model = defineModel({
  sale: {
    key: 'id',
    fields: { id: 'integer', at: 'timestamp', price: 'decimal', big: 'bigint', note: 'text' },
  },
})

const long = 'x'.repeat(90)
const rows = [
  { id: 1, at: '0001-01-01 00:00:00', price: '0.07', big: '9007199254740993', note: '😀é' },
  { id: 2, at: '2024-03-01 00:00:00', price: '0.1', big: '9007199254740992', note: '😀é ' },
  { id: 3, at: '2024-04-09 23:59:59.999', price: '12345.678', big: '-1', note: `${long}a` },
  { id: 4, at: '9999-12-31 12:00:00', price: '3', big: '7', note: `${long}b` },
]

async function fill({ run, dialect }: Database) {
  const at = { sqlite: 'text', postgres: 'timestamp', mysql: 'datetime(6)' }[dialect]
  await run(`create table sale (id integer primary key, at ${at} not null, price decimal(12,3) not null,
    big bigint not null, note varchar(100) not null)`)
  const values = rows.map(({ id, at, price, big, note }) => `(${id}, '${at}', ${price}, ${big}, '${note}')`)
  await run(`insert into sale values ${values}`)
}

const many = <V>(count: number, make: (i: number) => V) => Array.from({ length: count }, (_, i) => make(i))
const at = (id: number) => new Date(`${rows[id - 1].at.replace(' ', 'T')}Z`)
const march = many(40, i => new Date(Date.UTC(2024, 2, 2, i)))
const texts = many(10_001, String)

onEachEngine(fill, on => {
  const sql = sqlAdapter({ dialect: on.dialect, model })
  const ids = async test => {
    const { sql: where, params } = sql.where('sale', test)
    return idsOf(await on.run(`select id from sale where ${where}`, params))
  }

  it.each<[string, (s: any) => any, number[]]>([
    ['dates, its first and last too', s => s.at.in([...march, at(3), at(2)]), [2, 3]],
    ['dates at the ends of time', s => s.at.in([...march, at(1), at(4)]), [1, 4]],
    ['dates beyond them', s => s.at.in([...march, at(2), new Date(-8e15), new Date(8e15)]), [2]],
    [
      'computed dates',
      s =>
        s.at
          .coalesce(at(1))
          .addDays(s.id.sub(s.id))
          .in([...march, at(2)]),
      [2],
    ],
    [
      'decimals',
      s => s.price.in([...many(1000, i => i + 0.5), 0.07, 12345.678, 0.10000000000000002]),
      [1, 3],
    ],
    ['decimals past any column', s => s.price.in([0.07, 1e40, 1.5e-40, 1e-30, 1e-31, 1e34, 1e35]), [1]],
    ['bigints', s => s.big.in([...many(1000, i => BigInt(i + 8)), 2n ** 53n + 1n, -1n]), [1, 3]],
    ['short texts', s => s.note.in([...texts, '😀é']), [1]],
    ['long texts', s => s.note.in([...texts, `${long}b`]), [4]],
    ['texts that start a stored one', s => s.note.in([...texts, 'x'.repeat(5), 'x'.repeat(15)]), []],
  ])('selects by a list of %s, and by its negation', async (_, test, expected) => {
    expect(idsOf(rows.filter(toFilter(test, { entity: model.sale })))).toEqual(expected)
    expect(await ids(test)).toEqual(expected)
    expect(await ids(predicate(test).not())).toEqual([1, 2, 3, 4].filter(id => !expected.includes(id)))
  })
})
