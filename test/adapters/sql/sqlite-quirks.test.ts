import Sqlite from 'better-sqlite3'
import { defineModel } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { expect, it, onTestFinished } from 'vitest'

const model = defineModel({ word: { key: 'id', fields: { id: 'integer', text: 'text' } } })

it.each(['on', 'off'])('ignores case with case_sensitive_like %s', setting => {
  const db = new Sqlite(':memory:')
  onTestFinished(() => void db.close())
  db.exec(`pragma case_sensitive_like = ${setting};
    create table word (id integer primary key, text text not null);
    insert into word values (1, 'a CAFÉ'), (2, 'a café'), (3, 'a Cafe'), (4, 'tea')`)
  const { sql, params } = sqlAdapter({ dialect: 'sqlite', model }).where('word', w =>
    w.text.contains('Café', { ignoreCase: true }),
  )
  expect(db.prepare(`select id from word where ${sql} order by id`).pluck().all(params)).toEqual([1, 2])
})

it('is not misled by a column called true', () => {
  const db = new Sqlite(':memory:')
  onTestFinished(() => void db.close())
  db.exec(`create table tally (id integer primary key, n integer, "true" integer);
    insert into tally values (1, 1, 0), (2, 9, 0), (3, null, 0)`)
  const tallies = defineModel({
    tally: { key: 'id', fields: { id: 'integer', n: { type: 'integer', nullable: true } } },
  })
  const ids = test => {
    const { sql, params } = sqlAdapter({ dialect: 'sqlite', model: tallies }).where('tally', test)
    return db.prepare(`select id from tally where ${sql} order by id`).pluck().all(params)
  }
  expect(ids(t => t.n.add(1).gt(5))).toEqual([2])
  expect(ids(t => t.n.add(1).gt(5).not())).toEqual([1, 3])
})
