import { defineModel, expression, include, query, when, type Ref } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { expect, it } from 'vitest'
import { everywhere, onEachEngine, refusal, type Person } from '../support/people.js'

const all = query<Person>()
const byId = all.orderBy(p => p.id)

everywhere(({ run }) => {
  it.each<[string, unknown, number[]]>([
    ['two filters', byId.where(p => p.city.eq('Oslo')).where(p => p.active.not()), [4]],
    ['missing values last', all.orderBy(p => p.age), [2, 4, 1, 3]],
    ['missing values first when descending', all.orderBy(p => p.age, 'desc'), [3, 1, 4, 2]],
    ['nulls first', all.orderBy(p => p.age, 'asc', { nulls: 'first' }), [3, 2, 4, 1]],
    ['nulls last', all.orderBy(p => p.age, 'desc', { nulls: 'last' }), [1, 4, 2, 3]],
    ['code points', all.orderBy(p => p.name, 'asc', { collation: 'binary' }), [1, 4, 2, 3]],
    ['ties by the key', all.orderBy(p => p.active, 'desc'), [1, 3, 2, 4]],
    ['thenBy', all.orderBy(p => p.active).thenBy(p => p.id, 'desc'), [4, 2, 3, 1]],
    ['a later orderBy', byId.orderBy(p => p.id, 'desc'), [4, 3, 2, 1]],
    ['a related field', all.orderBy(p => p.manager.age), [3, 2, 4, 1]],
    ['an aggregate', all.orderBy(p => p.pets.sum(x => x.age)), [4, 3, 2, 1]],
    ['skip alone', all.skip(1).skip(2), [4]],
    ['skip, then take', byId.skip(1).take(2), [2, 3]],
    ['take, then skip', byId.take(3).skip(1), [2, 3]],
    ['skip past the take', byId.take(1).skip(2), []],
    ['the lesser take', byId.take(1).take(3), [1]],
    ['take(0)', byId.take(0), []],
    ['skipWhile, then takeWhile', byId.skipWhile(p => p.active).takeWhile(p => p.id.lt(4)), [2, 3]],
  ])('%s', async (_, asked, ids) => expect((await run(asked)).map(row => row.id)).toEqual(ids))

  it('projects values of one JavaScript type', async () => {
    const half = expression((p: Ref<Person>) => p.age.div(2))
    const shaped = byId.skip(2).select(p => ({
      'the name': p.name,
      half: half.invoke(p),
      nested: { active: p.active, minor: p.age.lt(18), pets: p.pets.count() },
      since: when(p.active, new Date(1500), null),
      big: p.id.mul(2n ** 60n),
      kind: 'person',
    }))
    expect(await run(shaped)).toStrictEqual([
      {
        'the name': 'axb',
        half: null,
        nested: { active: true, minor: false, pets: 1 },
        since: new Date(1500),
        big: 3n * 2n ** 60n,
        kind: 'person',
      },
      {
        'the name': "O'Neil (50%)",
        half: 8.5,
        nested: { active: false, minor: true, pets: 0 },
        since: null,
        big: 2n ** 62n,
        kind: 'person',
      },
    ])
    expect(await run(byId.select(half))).toEqual([15, 0, null, 8.5])
  })

  it('projects whole related rows', async () => {
    const shaped = byId.take(2).select(p => ({ boss: p.manager, oldest: p.pets.first(x => x.age, 'desc') }))
    expect(await run(shaped)).toEqual([
      { boss: null, oldest: { id: 2, ownerId: 1, kind: 'dog', age: 9 } },
      {
        boss: { id: 1, name: 'Ann', age: 30, active: true, city: 'Oslo', managerId: null },
        oldest: { id: 3, ownerId: 2, kind: 'cat', age: 9 },
      },
    ])
  })

  it('includes a collection with its own filter, order and take', async () => {
    const oldest = p =>
      include(p.pets, pets =>
        pets
          .where((x: any) => x.age.lt(p.age))
          .orderBy((x: any) => x.age, 'desc')
          .take(1)
          .select((x: any) => x.kind),
      )
    expect(await run(byId.select(oldest))).toEqual([['dog'], [], [], []])
  })

  it('includes by name, beside the row or a projection', async () => {
    const [ann] = await run(
      byId
        .include('pets')
        .include('pets', pets => pets.skip(1))
        .include('reports', q => q.select(r => r.id)),
    )
    expect(ann).toMatchObject({ id: 1, pets: [{ id: 2, ownerId: 1, kind: 'dog', age: 9 }], reports: [2, 4] })
    const nested = byId
      .take(1)
      .select(p => ({ id: p.id }))
      .include('reports', q => q.select(r => ({ id: r.id })).include('pets', pets => pets.select(x => x.age)))
    expect(await run(nested)).toEqual([
      {
        id: 1,
        reports: [
          { id: 2, pets: [9] },
          { id: 4, pets: [] },
        ],
      },
    ])
  })

  it('refuses to include a to-one row', async () => {
    const boss = byId.select(p => include(p.manager as any, q => q.take(0)))
    await expect(run(boss)).rejects.toThrow(refusal('misuse', 'needs a collection'))
  })

  it('sorts missing values in an include', async () => {
    const ages = (nulls: 'first' | 'last') =>
      byId
        .take(1)
        .select(p =>
          include(p.reports, q =>
            q.orderBy(r => r.pets.max(x => x.age.neg()), 'asc', { nulls }).select(r => r.id),
          ),
        )
    expect([await run(ages('first')), await run(ages('last'))]).toEqual([[[4, 2]], [[2, 4]]])
  })
})

const school = defineModel({ grade: { key: 'id', fields: { id: 'integer', points: 'integer' } } })
const grades = [59, 82, 70, 56, 92, 98, 85].map((points, id) => ({ id, points }))
const descending = query<{ points: number }>()
  .orderBy(g => g.points, 'desc')
  .select(g => g.points)
const cuts = [
  [descending.skipWhile(g => g.points.gte(80)), [70, 59, 56]],
  [descending.takeWhile(g => g.points.gte(80)), [98, 92, 85, 82]],
  [descending.skipWhile(g => g.points.ne(85)).take(3), [85, 82, 70]],
  [descending.skipWhile(g => g.points.gt(0)), []],
] as const

it.each(cuts)('cuts the grades in memory, %#', (cut, expected) =>
  expect(runQuery(cut, grades)).toEqual(expected),
)

onEachEngine(
  async ({ run, db }) => {
    await run('create table grade (id integer primary key, points integer not null)')
    await db.insertInto('grade').values(grades).execute()
  },
  on =>
    it.each(cuts)('cuts the grades, %#', async (cut, expected) => {
      const sql = kyselyAdapter({ dialect: on.dialect, model: school })
      expect(await sql.apply(on.db.selectFrom('grade'), 'grade', cut).execute()).toEqual(expected)
    }),
)
