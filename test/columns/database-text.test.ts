// Under `text: 'database'`, the rows are those of the statement that a person would write.
import { defineModel, predicate } from 'predikit'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines, openDatabase } from '../support/engines.js'
import { hostNames, sqlHosts } from '../support/sql-hosts.js'

const text = { type: 'text', nullable: true } as const
const model = defineModel({ word: { key: 'id', fields: { id: 'integer', body: text, other: text } } })

const bodies = ['ab', 'AB', 'ab ', 'áb', 'ÁB', 'b', 'B', '5%', '5x', '5_', '5\\', '5!', '', null, null]
const words = bodies.map((body, i) => ({ id: i + 1, body, other: i % 2 ? 'ab' : null }))
const idsOf = (...sought) => words.filter(word => sought.includes(word.body)).map(word => word.id)
const ids = rows => rows.map(row => row.id).sort((a, b) => a - b)

const anyCase = { ignoreCase: true }
const lowered = (sqlite: string, others: string, postgres = others) => ({ sqlite, postgres, mysql: others })

const byHand: [(w: any) => any, string | Record<string, string>][] = [
  [w => w.body.eq('ab'), `body = 'ab'`],
  [w => w.body.in(['ab', 'B']), `body in ('ab', 'B')`],
  [w => w.body.lt('B'), `body < 'B'`],
  [w => w.body.gte('b'), `body >= 'b'`],
  [w => w.body.between('a', 'B'), `body between 'a' and 'B'`],
  [w => w.body.contains('b'), `body like '%b%'`],
  [w => w.body.startsWith('a'), `body like 'a%'`],
  [w => w.body.endsWith('B'), `body like '%B'`],
  [w => w.body.like('_b'), `body like '_b'`],
  [w => w.body.lower().eq('áb'), `lower(body) = 'áb'`],
  [w => w.body.gt(w.other), `body > other`],
  [w => w.body.eq('ÁB', anyCase), lowered(`body = 'ÁB' collate nocase`, `lower(body) = lower('ÁB')`)],
  [
    w => w.body.in(['Ab', 'b'], anyCase),
    lowered(`body collate nocase in ('Ab', 'b')`, `lower(body) in ('ab', 'b')`),
  ],
  [
    w => w.body.contains('Á', anyCase),
    lowered(`body like '%Á%'`, `lower(body) like lower('%Á%')`, `body ilike '%Á%'`),
  ],
  // A missing value equals another, and differs from any text.
  [w => w.body.ne('ab'), `body <> 'ab' or body is null`],
  [w => w.body.notIn(['ab', 'B']), `body not in ('ab', 'B') or body is null`],
  [w => w.body.in(['ab', null]), `body = 'ab' or body is null`],
  [w => w.body.eq(w.other), `body = other or (body is null and other is null)`],
]

const wildcards: [(w: any) => any, number[]][] = [
  [w => w.body.contains('%'), idsOf('5%')],
  [w => w.body.endsWith('_'), idsOf('5_')],
  [w => w.body.startsWith('5\\'), idsOf('5\\')],
  [w => w.body.contains('!'), idsOf('5!')],
  [w => w.body.contains('%', anyCase), idsOf('5%')],
  [w => w.body.like('5\\_'), idsOf('5_')],
  [w => w.body.like('5_'), idsOf('5%', '5x', '5_', '5\\', '5!')],
]

/** All that a plain condition is made of. */
const PLAIN_WORDS =
  'word body other and or not is null true distinct from in between like ilike escape lower collate nocase'.split(
    ' ',
  )

const named = ([lambda, expected]) => [`${predicate(lambda)}`, predicate<any>(lambda), expected] as const

describe.each(engines)('%s', engine => {
  let database
  beforeAll(async () => {
    database = await openDatabase(engine)
    // On each engine, the columns take `ab` and `AB` for equal.
    if (database.dialect === 'postgres') await database.run('create extension citext')
    const type = { sqlite: 'text collate nocase', postgres: 'citext', mysql: 'varchar(9)' }[database.dialect]
    await database.run(`create table word (id integer primary key, body ${type}, other ${type})`)
    await database.db.insertInto('word').values(words).execute()
  })
  afterAll(() => database.close())

  describe.each(hostNames)('through %s', name => {
    const host = (text = 'database') => sqlHosts(database, model, { text })[name]

    async function expectRows(filter, expected: number[]) {
      expect(ids(await host().where('word', filter))).toEqual(expected)
      expect(ids(await host().where('word', filter.not()))).toEqual(
        ids(words).filter(id => !expected.includes(id)),
      )
    }

    test.each(byHand.map(named))('%s is plain SQL with the rows of its own', async (_, filter, hand) => {
      const expected = ids(await database.run(`select id from word where ${hand[dialectOf[engine]] ?? hand}`))
      expect(expected).not.toEqual([])
      await expectRows(filter, expected)
      const [, condition] = host().statement('word', filter).split(' where ')
      expect(condition.match(/[a-z_]+/g).filter(word => !PLAIN_WORDS.includes(word))).toEqual([])
    })

    test.each(wildcards.map(named))('%s keeps its wildcards apart from its text', (_, filter, expected) =>
      expectRows(filter, expected),
    )

    test('equality is a bare comparison, which finds more than the default does', async () => {
      const filter = predicate<any>(w => w.body.eq('ab'))
      expect(
        host()
          .statement('word', filter)
          .replace(/["`()]/g, ''),
      ).toMatch(/where word\.body = (\?|\$1)( and word\.body is not null)?$/)
      expect(ids(await host().where('word', filter))).toEqual(expect.arrayContaining(idsOf('ab', 'AB')))
      expect(ids(await host('exact').where('word', filter))).toEqual(idsOf('ab'))
    })
  })
})
