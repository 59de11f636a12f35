import { defineModel, include, matchAll, predicate, query, starter } from 'predikit'
import { drizzleAdapter } from 'predikit/drizzle'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { odataAdapter } from 'predikit/odata'
import { prismaAdapter } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import {
  createPeople,
  everywhere,
  idsOf,
  model,
  onEachEngine,
  refusal,
  type Person,
} from '../../support/people.js'

const active = { person: p => p.active }
const cats = { pet: x => x.kind.eq('cat') }

everywhere(({ ids, run }) => {
  it.each<[string, unknown, object, number[]]>([
    ['the root', starter({ whenEmpty: 'all' }), active, [1, 3]],
    ['or', p => p.id.eq(2).or(matchAll()), active, [1, 3]],
    ['not', predicate<Person>(p => p.id.eq(1)).not(), active, [3]],
    ['any', p => p.pets.any(x => x.age.gt(5)), cats, [2]],
    ['a negated test in any', p => p.pets.any(x => x.kind.ne('cat')), cats, []],
    ['any by key', p => p.pets.any(x => x.id.in([2, 3])), cats, [2]],
    ['all', p => p.pets.all(x => x.age.lt(5)), cats, [1, 3, 4]],
    ['none', p => p.pets.none(), cats, [3, 4]],
    ['count', p => p.pets.count().eq(1), cats, [1, 2]],
    ['sum', p => p.pets.sum(x => x.age).eq(2), cats, [1]],
    ['first', p => p.pets.first(x => x.age, 'desc').age.eq(2), cats, [1]],
    ['a to-one field', p => p.manager.name.eq('a_b'), active, []],
    ['a to-one row', p => p.manager.isNull(), active, [1, 3]],
    ['a path that the scope takes too', p => p.manager.id.eq(1), { person: p => p.manager.isNotNull() }, []],
  ])('holds in %s', async (_, test, scopes, expected) => expect(await ids(test, scopes)).toEqual(expected))

  it('holds in orders, projections and includes', async () => {
    const listed = query<Person>()
      .orderBy(p => p.pets.count())
      .select(p => ({ id: p.id, boss: p.manager.name, pets: include(p.pets, q => q.select(x => x.id)) }))
    expect(await run(listed, { ...active, ...cats })).toEqual([
      { id: 3, boss: null, pets: [] },
      { id: 1, boss: null, pets: [1] },
    ])
  })

  it('holds in a sort key whose path the scope takes too', async () => {
    const byBoss = query<Person>().orderBy(p => p.manager.id)
    const rows = await run(byBoss, { person: p => p.manager.isNotNull() })
    expect(rows.map(row => row.id)).toEqual([3, 2, 4])
  })
})

onEachEngine(createPeople, on => {
  const shared = sqlAdapter({ dialect: on.dialect, model })
  const ids = async (adapter: typeof shared, test: any = matchAll()) => {
    const { sql, params } = adapter.where('person', test)
    return idsOf(await on.run(`select id from person where ${sql}`, params))
  }

  it("never shows one request's rows to another", async () => {
    const [oslo, rome, paris] = ['Oslo', 'Rome', 'Paris'].map(city =>
      shared.scoped({ person: p => p.city.eq(city) }),
    )
    const answers = []
    for (const adapter of [oslo, rome, shared, paris, oslo]) answers.push(await ids(adapter))
    expect(answers).toEqual([[1, 4], [3], [1, 2, 3, 4], [], [1, 4]])
  })

  it('adds to earlier scopes, and leaves one only by name', async () => {
    const narrow = shared.scoped({ ...active, ...cats }).scoped({ person: p => p.city.eq('Oslo') })
    const hasPet = p => p.pets.any()
    expect(await ids(narrow, hasPet)).toEqual([1])
    expect(await ids(narrow.unscoped('person'), hasPet)).toEqual([1, 2])
    expect(await ids(narrow.unscoped(), hasPet)).toEqual([1, 2, 3])
    expect(await ids(sqlAdapter({ dialect: on.dialect, model, scopes: active }))).toEqual([1, 3])
  })
})

it.each<[string, (options: any) => unknown]>([
  ['SQL', options => sqlAdapter({ dialect: 'sqlite', model, ...options })],
  ['Kysely', options => kyselyAdapter({ dialect: 'sqlite', model, ...options })],
  ['Drizzle', options => drizzleAdapter({ dialect: 'sqlite', model, ...options })],
  ['Prisma', options => prismaAdapter({ dialect: 'postgres', model, ...options })],
  ['OData', options => odataAdapter({ model, ...options })],
  ['toFilter', options => toFilter(matchAll(), { entity: model.person, ...options })],
  ['runQuery', options => runQuery(query(), [], { entity: model.person, ...options })],
])('%s does not take undefined scopes for none', (_, make) => {
  expect(() => make({ scopes: undefined })).toThrow(refusal('misuse', 'scopes are undefined'))
  expect(make({ scopes: {} })).toBeDefined()
})

it('refuses a scope that would not hold', () => {
  const sql: any = sqlAdapter({ dialect: 'sqlite', model })
  expect(() => sql.scoped({ persons: active.person })).toThrow(refusal('model', 'person'))
  expect(() => sql.unscoped('pets')).toThrow(refusal('model', 'pet'))
  expect(() => sql.scoped({ person: undefined })).toThrow(refusal('misuse', 'scope of person'))
  expect(() => sql.scoped(new Map([['person', active.person]]))).toThrow(refusal('misuse', 'plain object'))
  expect(() => sql.scoped(Promise.resolve(active))).toThrow(refusal('misuse', 'plain object'))
  expect(() => sqlAdapter({ dialect: 'sqlite', model, scope: active } as any)).toThrow(
    refusal('misuse', '"scope"'),
  )
  expect(() => (sqlAdapter({ dialect: 'sqlite' }) as any).scoped(active)).toThrow(refusal('misuse', 'model'))
  expect(() => toFilter(matchAll(), { scopes: active })).toThrow(refusal('misuse', 'model'))
  expect(() => toFilter(matchAll(), { entity: model.person, scope: active } as any)).toThrow(
    refusal('misuse', '"scope"'),
  )
})

it('refuses a scope on a join table, which its relation would pass by', () => {
  const club = defineModel({
    member: {
      key: 'id',
      fields: { id: 'integer' },
      relations: {
        friends: { many: 'member', through: { table: 'tie', from: { id: 'a' }, to: { b: 'id' } } },
      },
    },
    tie: { key: ['a', 'b'], fields: { a: 'integer', b: 'integer', ended: 'boolean' } },
  })
  expect(() => sqlAdapter({ dialect: 'sqlite', model: club, scopes: { tie: t => t.ended.not() } })).toThrow(
    refusal('misuse', 'member.friends'),
  )
})
