import { CamelCasePlugin, sql as raw } from 'kysely'
import { defineModel, pages, query } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import { createPeople, model as plain, onEachEngine, refusal } from '../../support/people.js'

const person = {
  key: 'id',
  fields: {
    id: 'integer',
    name: 'text',
    age: { type: 'integer', nullable: true },
    managerId: { type: 'integer', column: 'manager_id', nullable: true },
  },
  relations: { manager: { one: 'person', on: { managerId: 'id' } } },
} as const
const pet = {
  key: 'id',
  fields: { id: 'integer', ownerId: { type: 'integer', column: 'owner_id' }, age: 'integer' },
  relations: {
    owner: { one: 'person', on: { ownerId: 'id' }, required: true },
    // Two pets are nine years old, so this breaks the promise of a to-one relation.
    peer: { one: 'pet', on: { age: 'age' } },
  },
} as const
const model = defineModel({ person, pet })

// The owners of the pets 1 to 4 are 30, 30, 0 and of unknown age.
const byOwnersAge = query<any>().orderBy(p => p.owner.age)
const ids = (rows: any[]) => rows.map(row => row.id)

it('refuses a required relation on a nullable field, and a row without it', () => {
  const relations = { manager: { ...person.relations.manager, required: true } }
  expect(() => defineModel({ person: { ...person, relations } })).toThrow(refusal('model', 'nullable field'))
  expect(() => toFilter((p: any) => p.owner.age.ne(1), { entity: model.pet })({ owner: null })).toThrow(
    refusal('misuse', 'required'),
  )
})

onEachEngine(createPeople, on => {
  const sql = kyselyAdapter({ dialect: on.dialect, model })
  const pets = () => on.db.selectFrom('pet')

  it('joins a required row, and leaves the columns of * as they are', async () => {
    const expected = [3, 1, 2, 4].map(id => expect.objectContaining({ id }))
    for (const applied of [
      sql.apply(pets().selectAll(), 'pet', byOwnersAge),
      sql.apply(pets(), 'pet', byOwnersAge).selectAll(),
    ]) {
      expect(applied.compile().sql).toContain('inner join')
      const rows = await applied.execute()
      expect(rows).toEqual(expected)
      expect(Object.keys(rows[0])).toEqual(['id', 'owner_id', 'kind', 'age'])
    }
    const starred = await sql.apply(pets().select(raw`*` as any), 'pet', byOwnersAge).execute()
    expect(Object.keys(starred[0])).toEqual(['id', 'owner_id', 'kind', 'age'])
    const statement = sqlAdapter({ dialect: on.dialect, model }).select('pet', byOwnersAge)
    expect(await on.run(statement.sql, statement.params)).toEqual(starred)
  })

  it("makes none of the host's names ambiguous", async () => {
    const applied = sql.apply(pets().select(['id', 'age']).where('age', '>', 1), 'pet', byOwnersAge)
    expect(ids(await applied.where('id', '<', 3).execute())).toEqual([1, 2])
  })

  it('loses no row whose relation is missing or hidden', async () => {
    const byManager = query<any>()
      .orderBy(p => p.manager.age)
      .select(p => ({ id: p.id, boss: p.manager.manager.name }))
    expect(await sql.apply(on.db.selectFrom('person'), 'person', byManager).execute()).toEqual([
      { id: 3, boss: 'Ann' },
      { id: 2, boss: null },
      { id: 4, boss: null },
      { id: 1, boss: null },
    ])
    const scoped = sql.scoped({ person: p => p.id.ne(2) })
    expect(ids(await scoped.apply(pets().select('id'), 'pet', byOwnersAge).execute())).toEqual([1, 2, 3, 4])
  })

  it("loses no row of the host's outer join", async () => {
    const owners = on.db.selectFrom('person as o').leftJoin('pet', 'pet.owner_id', 'o.id').select('o.id')
    expect(ids(await sql.apply(owners, 'pet', byOwnersAge).execute()).sort()).toEqual([1, 1, 2, 3, 4])
  })

  it('repeats no row where the other side is no key', async () => {
    expect(
      ids(
        await sql
          .apply(
            pets().select('id'),
            'pet',
            query<any>().where(p => p.peer.id.gt(0)),
          )
          .execute(),
      ).sort(),
    ).toEqual([1, 2, 3, 4])
  })

  it('takes a second query, a plugin, a grouping and a lock', async () => {
    const adults = sql.apply(
      pets().withPlugin(new CamelCasePlugin()).selectAll(),
      'pet',
      query<any>().where(p => p.owner.age.gt(-1)),
    )
    const rows = await sql.apply(adults, 'pet', byOwnersAge).execute()
    expect([ids(rows), Object.keys(rows[0])]).toEqual([
      [3, 1, 2],
      ['id', 'ownerId', 'kind', 'age'],
    ])
    expect(
      ids(await sql.apply(pets().select('pet.id'), 'pet', byOwnersAge).groupBy('pet.id').execute()),
    ).toEqual([3, 1, 2, 4])
    if (on.dialect === 'sqlite') return
    const people = kyselyAdapter({ dialect: on.dialect, model: plain })
    const locked = people
      .apply(
        on.db.selectFrom('person').select('id'),
        'person',
        query<any>().orderBy(p => p.manager.age),
      )
      .forUpdate()
    expect(ids(await locked.execute())).toEqual([3, 2, 4, 1])
  })

  it('gives each row an object of its own, whatever its members are called', async () => {
    const named = byOwnersAge.select(p => ({ ['__proto__']: p.id, owner: { age: p.owner.age } }))
    expect(JSON.stringify(await sql.apply(pets(), 'pet', named.take(2)).execute())).toBe(
      '[{"__proto__":3,"owner":{"age":0}},{"__proto__":1,"owner":{"age":30}}]',
    )
  })

  it("keeps the meaning of a required row's tests in a page that another key orders", async () => {
    const page = async (test: (p: any) => any) =>
      ids(
        await sql
          .apply(
            pets().selectAll(),
            'pet',
            query<any>()
              .where(test)
              .orderBy(p => p.id, 'desc')
              .take(3),
          )
          .execute(),
      )
    expect(await page(p => p.owner.age.eq(30).or(p.id.eq(4)))).toEqual([4, 2, 1])
    expect(await page(p => p.owner.age.ne(30))).toEqual([4, 3])
    expect(await page(p => p.owner.isNull())).toEqual([])
  })

  it('pages by cursor over a related field', async () => {
    const seen: number[] = []
    for await (const page of pages(byOwnersAge.take(1), next =>
      sql.apply(pets().select('id'), 'pet', next).execute(),
    ))
      seen.push(...ids(page))
    expect(seen).toEqual([3, 1, 2, 4])
  })
})
