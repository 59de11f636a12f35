import { Decimal } from '@prisma/client/runtime/client'
import { allOf, anyOf, matchAll, matchNone, pages, predicate, query } from 'predikit'
import { prismaAdapter } from 'predikit/prisma'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines } from '../../support/engines.js'
import { openPeople } from './people.js'

// On the conformance suite's people (1 to 6) and phrases (1 to 21). Rows from 10,000 on are padding.

const ids = rows => rows.map(row => row.id).filter(id => id < 10_000)
const range = (length: number) => Array.from({ length }, (_, i) => i)

describe.each(engines)('Prisma on %s', engine => {
  const dialect = dialectOf[engine]
  let client, options, close, adapter
  beforeAll(async () => {
    const prepare = async ({ db }) => {
      const bodies = [
        'Metallica',
        'METALLİCA',
        'metalli\u0307ca',
        'metallıca',
        'Mi\u212ae',
        'The Rolling Stones',
      ]
      await db
        .insertInto('phrase')
        .values(bodies.map((body, i) => ({ id: 101 + i, body })))
        .execute()
    }
    ;({ client, options, close } = await openPeople(engine, { prepare }))
    adapter = prismaAdapter(options)
  })
  afterAll(() => close?.())

  const find = async (where, entity = 'person') =>
    ids(await client[entity].findMany({ where, select: { id: true }, orderBy: { id: 'asc' } }))
  const people = test => find(adapter.where('person', test))
  const phrases = (test, by = adapter) => find(by.where('phrase', test), 'phrase')

  test('all and none keep their meaning inside AND, OR and NOT', async () => {
    const [all, none] = [matchAll(), matchNone()].map(each => adapter.where('person', each))
    expect(await find({ AND: [{ id: 1 }, none] })).toEqual([])
    expect(await find({ OR: [{ id: 1 }, all] })).toEqual([1, 2, 3, 4, 5, 6])
    expect(await find({ NOT: all })).toEqual([])
    expect(await find({ NOT: none, id: 2 })).toEqual([2])
  })

  test("a filter keeps its meaning under Prisma's own NOT and every, and when spread", async () => {
    expect(await find({ NOT: adapter.where('person', p => p.city.eq('Oslo')) })).toEqual([2, 3, 5, 6])
    // The kind of person 3's pet is missing, which a bare `every` lets pass.
    expect(await find({ pets: { every: adapter.where('pet', pet => pet.kind.eq('cat')) } })).toEqual([
      2, 4, 6,
    ])
    expect(await find({ ...adapter.where('person', p => p.id.lt(3)), id: { gt: 1 } })).toEqual([2])
  })

  test('updateMany and deleteMany touch only the rows within the scopes', async () => {
    const mine = adapter.scoped({ person: p => p.city.eq('Oslo') })
    const where = mine.where('pet', pet => pet.owner.age.ne(30).not().or(pet.owner.age.lt(5)))
    const undone = client.$transaction(
      async tx => {
        expect(await tx.pet.updateMany({ where, data: { age: 77 } })).toEqual({ count: 2 })
        expect(ids(await tx.pet.findMany({ where: { age: 77 }, orderBy: { id: 'asc' } }))).toEqual([1, 2])
        expect(await tx.pet.deleteMany({ where })).toEqual({ count: 2 })
        throw new Error('roll back')
      },
      { timeout: 60_000, maxWait: 60_000 },
    )
    await expect(undone).rejects.toThrow('roll back')
  })

  test('a decimal between two stored ones is not rounded for the index', async () => {
    for (const value of [0.074, 0.066]) {
      const [below, above] = value > 0.07 ? [[2], []] : [[], [2]]
      expect(await people(p => p.balance.eq(value))).toEqual([])
      expect(await people(p => p.balance.in([value, value]))).toEqual([])
      expect(await people(p => p.balance.in([value, 10.1]))).toEqual([1])
      expect(await people(p => p.balance.between(0.01, value))).toEqual(below)
      expect(await people(p => p.balance.gt(value).and(p.balance.lt(1)))).toEqual(above)
    }
  })

  test('a cursor refuses a decimal that it would round', () => {
    const { read } = adapter.query(
      'person',
      query<any>()
        .orderBy(p => p.balance)
        .withCursors(),
    )
    expect(read([{ id: 1, balance: new Decimal('0.333333333333333') }])).toHaveLength(1)
    expect(() => read([{ id: 1, balance: new Decimal('0.33333333333333333333') }])).toThrow('over 15 digits')
  })

  test('a large whole number does not round the fractions in its list', async () => {
    expect(await people(p => p.score.in([0.49999999999999994, 3e9, 7]))).toEqual([5, 6])
  })

  test('arithmetic on an integer field is solved for the field', async () => {
    expect(await people(p => p.age.div(12).floor().eq(1))).toEqual([4])
    expect(await people(p => p.age.mul(-0.5).gte(0))).toEqual([2, 5])
    expect(await people(p => p.age.add(1).gt(2 ** 31 - 1))).toEqual([6])
  })

  test('ignoreCase folds by code point, whatever the locale', async () => {
    const ignoreCase = { ignoreCase: true }
    expect(await phrases(p => p.body.eq('metallica', ignoreCase))).toEqual([101, 102])
    expect(await phrases(p => p.body.startsWith('the rolling', ignoreCase))).toEqual([106])
    expect(await phrases(p => p.body.endsWith('LLICA', ignoreCase))).toEqual([101, 102])
    expect(await phrases(p => p.body.contains('mike', ignoreCase))).toEqual([105])
    expect(await phrases(p => p.body.contains('ÉCOL', ignoreCase))).toEqual([11, 12])
  })

  test('a long part without regard to case matches where an exact form exists', async () => {
    const run = async (part: string, by?) => phrases(p => p.body.contains(part, { ignoreCase: true }), by)
    const outcome = (part: string) => run(part).catch(error => error.code)
    expect(await outcome('ng stones')).toEqual([106])
    expect(await outcome('rolling stones')).toEqual(dialect === 'sqlite' ? [106] : 'unsupported')
    if (dialect === 'postgres')
      expect(await run('rolling STONES', prismaAdapter({ ...options, caseFolding: 'database' }))).toEqual([
        106,
      ])
  })

  test('a prefix finds the rows that go on with an emoji or a tab', async () => {
    expect(await phrases(p => p.body.startsWith('abc'))).toEqual([1, 3, 4, 5])
  })

  test('two fields of a row are compared, and two missing ones are equal', async () => {
    expect(await people(p => p.age.gt(p.managerId))).toEqual([4])
    expect(await people(p => p.age.gt(p.managerId).not())).toEqual([1, 2, 3, 5, 6])
    expect(await people(p => p.manager.age.eq(p.manager.managerId))).toEqual([1, 6])
  })

  test('a cursor on a timestamp walks every row once', async () => {
    const bySeen = query<any>()
      .where(p => p.id.lt(10))
      .orderBy(p => p.seen)
      .take(2)
    const walked: number[] = []
    const fetch = async page => {
      const { args, read } = adapter.query('person', page)
      return read(await client.person.findMany(args))
    }
    for await (const page of pages(bySeen, fetch)) walked.push(...ids(page))
    expect(walked).toEqual([6, 2, 1, 4, 5, 3])
  })

  test('a take past 32 bits does not wrap to nothing', async () => {
    const { args } = adapter.query(
      'pet',
      query<any>()
        .where(p => p.id.lt(3))
        .take(2 ** 40),
    )
    expect(ids(await client.pet.findMany(args))).toEqual([1, 2])
  })

  /** The largest size that the adapter takes runs, and the next is a `limit` error. */
  async function expectLimit(make: (size: number) => any, atLeast: number, expected: number[]) {
    const codeAt = (size: number) => {
      try {
        adapter.where('person', make(size))
      } catch (error: any) {
        return error.code
      }
    }
    let size = atLeast
    while (!codeAt(size + 1)) size++
    expect(codeAt(size + 1)).toBe('limit')
    expect(await people(make(size))).toEqual(expected)
  }

  test('a list is whole up to the limit, where Prisma would split it and repeat rows', async () => {
    const most = { sqlite: 999, postgres: 32_766, mysql: 65_535 }[dialect]
    await expectLimit(
      size => p => p.id.in(range(size).map(i => i * 2)).or(p.age.eq(30)),
      most - 15,
      [1, 2, 4, 6],
    )
  })

  test('nesting runs up to the limit', async () => {
    const step = (inner, i) => (i % 2 ? inner.and(p => p.age.ne(-i - 10)) : inner.or(p => p.age.eq(-i - 10)))
    await expectLimit(
      size =>
        range(size).reduce(
          step,
          predicate<any>(p => p.id.eq(1)),
        ),
      40,
      [1],
    )
  })

  test('a long chain of conditions runs', async () => {
    const count = dialect === 'sqlite' ? 490 : 1500
    expect(await people(anyOf(range(count).map(i => (p: any) => p.age.lt(-i))))).toEqual([5])
    expect(await people(allOf(range(count).map(i => (p: any) => p.manager.age.gt(20 - i))))).toEqual([2, 4])
    if (dialect !== 'sqlite') return
    const chain = size => allOf(range(size).map(i => (pet: any) => pet.age.gt(8 - i)))
    await expectLimit(size => p => p.reports.any(report => report.pets.any(chain(size))), 150, [1])
  })
})

test('dates that SQLite holds as milliseconds are compared as such', async () => {
  const prepare = async ({ driver }) =>
    driver.exec(`drop index person_seen; alter table person drop column seen;
      alter table person add column seen integer; update person set seen = id * 1000`)
  const sqliteOptions = { timestampFormat: 'unixepoch-ms' }
  const { client, options, close } = await openPeople('sqlite', {
    padding: 0,
    prepare,
    sqliteOptions,
    storage: 'unixMillis',
  })
  try {
    const where = prismaAdapter(options).where('person', (p: any) =>
      p.seen.between(new Date(2000), new Date(3999)),
    )
    expect(
      ids(await client.person.findMany({ where, select: { id: true }, orderBy: { id: 'asc' } })),
    ).toEqual([2, 3])
  } finally {
    await close()
  }
})
