import { CamelCasePlugin, OperationNodeTransformer, ParseJSONResultsPlugin, sql as raw } from 'kysely'
import { defineModel, expression, predicate, query, when, type Ref } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { expect, it } from 'vitest'
import { createPeople, idsOf, model, onEachEngine, refusal, type Person } from '../../support/people.js'

const is = predicate<Person>
const hasCat = is(p => p.pets.any(pet => pet.kind.eq('cat')))
const inOslo = is(p => p.city.eq('Oslo'))
const bossHasDog = is(p => p.manager.pets.any(pet => pet.kind.eq('dog').and(pet.age.gt(p.age))))

onEachEngine(createPeople, on => {
  const sql = kyselyAdapter({ dialect: on.dialect, model })
  const persons = (db = on.db) => db.selectFrom('person').select('person.id')
  const ids = async builder => idsOf(await builder.execute())

  async function rolledBack(work) {
    const transaction = await on.db.startTransaction().execute()
    try {
      return await work(transaction)
    } finally {
      await transaction.rollback().execute()
    }
  }

  it("stays apart from the host's conditions", async () => {
    const ours = sql.where('person', p => p.id.eq(1).or(p.id.eq(3)))
    expect(await ids(persons().where('city', '=', 'Oslo').where(ours))).toEqual([1])
  })

  it('works inside eb.and, eb.or and eb.not', async () => {
    const [cat, oslo] = [sql.where('person', hasCat), sql.where('person', inOslo)]
    expect(await ids(persons().where(eb => eb.and([cat, oslo])))).toEqual([1])
    expect(await ids(persons().where(eb => eb.or([cat, oslo])))).toEqual([1, 2, 4])
    expect(await ids(persons().where(eb => eb.not(sql.where(eb, 'person', inOslo))))).toEqual([2, 3])
    expect(await ids(persons().where(eb => eb.not(sql.where('person', p => p.manager.id.eq(2)))))).toEqual([
      1, 2, 4,
    ])
    expect(
      await ids(persons().where(eb => eb.not(sql.where('person', p => p.reports.any(r => r.id.in([1, 3])))))),
    ).toEqual([1, 3, 4])
  })

  it.each(['p', 'r1', 'R1', 'r2', 's1', 'pet', 'a "b` c'])('works on a table aliased %s', async alias => {
    const builder = on.db.selectFrom(`person as ${alias}`).select('id')
    expect(await ids(builder.where(sql.where(`person as ${alias}`, bossHasDog)))).toEqual([2])
  })

  it('works on joined tables and in join conditions', async () => {
    const joined = persons()
      .innerJoin('person as r1', join =>
        join.onRef('r1.id', '=', 'person.manager_id').on(sql.where('person as r1', hasCat)),
      )
      .innerJoin('pet', 'pet.owner_id', 'person.id')
    expect(await ids(joined)).toEqual([2, 3])
    expect(await ids(joined.where(sql.where('pet', pet => pet.owner.pets.any(x => x.age.gt(5)))))).toEqual([
      2,
    ])
  })

  it.runIf(on.engine === 'mysql')(
    'works in update and delete, unless a relation leads back to the table',
    () =>
      rolledBack(async db => {
        await expect(
          db.deleteFrom('person').where(sql.where('person', bossHasDog)).execute(),
        ).rejects.toMatchObject({ errno: 1093 })
        await db
          .updateTable('person')
          .set({ age: 50 })
          .where(sql.where('person', p => p.pets.none()))
          .execute()
        expect(await ids(persons(db).where('age', '=', 50))).toEqual([4])
        await db
          .deleteFrom('person')
          .where(sql.where('person', p => p.pets.none()))
          .execute()
        expect(await ids(persons(db))).toEqual([1, 2, 3])
      }),
  )

  it.skipIf(on.engine === 'mysql')('works in update and delete', () =>
    rolledBack(async db => {
      await db.updateTable('person').set({ age: 50 }).where(sql.where('person', bossHasDog)).execute()
      expect(await ids(persons(db).where('age', '=', 50))).toEqual([2])
      await db
        .updateTable('person')
        .set({ age: 60 })
        .where(sql.where('person', p => p.id.div(p.id.sub(1)).eq(2)))
        .execute()
      await db
        .deleteFrom('person')
        .where(
          sql.where(
            'person',
            is(p => p.manager.age.eq(60)).or(p => p.pets.none()),
          ),
        )
        .execute()
      expect(await ids(persons(db))).toEqual([1, 2])
    }),
  )

  it('follows withSchema into subqueries', async () => {
    const schema = on.dialect === 'mysql' ? `${new URL(on.url!).pathname.slice(1)}_other` : 'other'
    await on.run(on.dialect === 'sqlite' ? `attach ':memory:' as other` : `create schema ${schema}`)
    try {
      await createPeople(on, `${schema}.`)
      await on.run(`update ${schema}.pet set owner_id = 4`)
      const there = persons(on.db.withSchema(schema))
      expect(await ids(there.where(sql.where('person', hasCat)))).toEqual([4])
      expect(await ids(there.where(sql.where('person', p => p.pets.any(x => x.id.eq(1)))))).toEqual([4])
      const listed = query<Person>()
        .orderBy(p => p.pets.count(), 'desc')
        .take(1)
        .include('pets', q => q.select(x => x.id))
      expect(await sql.apply(there, 'person', listed).execute()).toEqual([{ id: 4, pets: [1, 2, 3, 4] }])
    } finally {
      if (on.dialect === 'mysql') await on.run(`drop schema ${schema}`)
    }
  })

  it('follows CamelCasePlugin into subqueries and results', async () => {
    const camel = defineModel({
      person: {
        key: 'id',
        fields: { id: 'integer', managerId: { type: 'integer', nullable: true } },
        relations: { ownPets: { many: 'pet', on: { id: 'ownerId' } } },
      },
      pet: { key: 'id', fields: { id: 'integer', ownerId: 'integer' } },
    })
    const adapter = kyselyAdapter({ dialect: on.dialect, model: camel })
    const db = on.db.withPlugin(new CamelCasePlugin()).withPlugin(new ParseJSONResultsPlugin())
    const from = db.selectFrom('person as thePerson').select('id')
    expect(
      await ids(
        from.where(adapter.where('person as thePerson', p => p.managerId.eq(1).and(p.ownPets.any()))),
      ),
    ).toEqual([2])
    const listed = query<any>()
      .skip(1)
      .take(1)
      .select((p: any) => ({ boss_id: p.managerId, bossId: p.managerId }))
      .include('ownPets' as never)
    expect(await adapter.apply(from, 'person as thePerson', listed).execute()).toEqual([
      { boss_id: 1, bossId: 1, ownPets: [{ id: 3, ownerId: 2 }] },
    ])
  })

  it("gives values to the host's select, groupBy, having and aggregates", async () => {
    const band = sql.value('person', p => when(p.age.gte(10), 1, 0))
    const half = sql.value(
      'person',
      expression((p: Ref<Person>) => p.id.div(2)),
    )
    const rows = await on.db
      .selectFrom('person')
      .select(eb => [band.as('band'), eb.fn.max(half).as('most')])
      .groupBy(band)
      .having(eb => eb(eb.fn.min(half), '<', 1))
      .execute()
    expect(rows).toEqual([{ band: 1, most: 2 }])
  })

  it('groups by a value with text in it', async () => {
    const place = sql.value('person', p => p.city.coalesce("it's?"))
    const rows = await on.db.selectFrom('person').select(place.as('place')).groupBy('place').execute()
    expect(rows.map(row => row.place).sort()).toEqual(['Oslo', 'Rome', "it's?"])
  })

  it("adds a query to the host's own filter and columns", async () => {
    const builder = persons().select('name').where('id', '>', 1)
    const listed = query<Person>()
      .where(inOslo.or(hasCat))
      .orderBy(p => p.age, 'desc')
    expect(await sql.apply(builder, 'person', listed).execute()).toEqual([
      { id: 4, name: "O'Neil (50%)" },
      { id: 2, name: 'a_b' },
    ])
  })

  it("keeps a raw or of the host away from the query's filter and scope", async () => {
    const mine = sql.scoped({ person: inOslo })
    const builders = [
      persons().where(raw<boolean>`id = 2 or id = 1`),
      persons()
        .where(raw<boolean>`id = 2 or id = 1`)
        .where('id', '>', 0),
      persons().where('id', '=', raw`2 or id = 1`),
      persons().where(raw`id = 2 or id`, '=', 1),
      persons().where(eb => eb(eb('id', '=', 2), on.dialect === 'mysql' ? '||' : raw`or`, eb('id', '=', 1))),
    ]
    for (const builder of builders) expect(await ids(mine.apply(builder, 'person', query()))).toEqual([1])
  })

  it("runs the host's plugins once on its own condition", async () => {
    const addOne = new (class extends OperationNodeTransformer {
      override transformValue(node) {
        return node.value === 1000 || node.value === 1001 ? { ...node, value: node.value + 1 } : node
      }
    })()
    const db = on.db.withPlugin({
      transformQuery: ({ node }) => addOne.transformNode(node),
      transformResult: async ({ result }) => result,
    })
    const builder = persons(db).where(raw<boolean>`id = 2 or id + 1000 = ${1000}`)
    expect(await ids(sql.apply(builder, 'person', query<Person>().where(inOslo)))).toEqual([1])
  })

  it('explains a query with cursors', async () => {
    const paged = sql.apply(persons(), 'person', query<Person>().withCursors())
    expect(JSON.stringify(await paged.explain())).toMatch(/person|opcode/)
    expect((await paged.execute())[0]).toEqual({ id: 1, $cursor: expect.any(String) })
  })

  it("gives an order to the host's own orderBy", async () => {
    const order = sql.orderBy(
      'person',
      query<Person>().orderBy(p => p.city, 'desc'),
    )
    expect(await persons().orderBy(order).execute()).toEqual([2, 3, 1, 4].map(id => ({ id })))
  })

  it('refuses a builder that the query would not wholly reach', async () => {
    const sorted = query<Person>().orderBy(p => p.age)
    const refused = (builder, given, part) =>
      expect(() => sql.apply(builder, 'person', given)).toThrow(refusal('misuse', part))
    refused(persons().union(persons()), query(), 'union')
    refused(persons().fetch(1), sorted, 'its own order')
    refused(persons().distinct(), sorted.withCursors(), 'distinct')
    refused(on.db.selectFrom(persons().as('person')), sorted.takeWhile(inOslo), 'subquery')
    refused(persons(on.db.with('person', () => persons()) as never), sorted.takeWhile(inOslo), 'subquery')
    const withPets = query<Person>().include('pets')
    refused(sql.apply(persons(), 'person', withPets), withPets, 'another query')
    refused('person', query(), 'builder first')
    const recounted = sql
      .apply(persons(), 'person', withPets)
      .clearSelect()
      .select(eb => eb.fn.countAll().as('n'))
    await expect(recounted.execute()).rejects.toThrow(refusal('misuse', 'are gone'))
  })

  it('refuses a builder that would change the meaning', () => {
    const sorted = query<Person>().orderBy(p => p.age)
    for (const builder of [persons().orderBy('id'), persons().limit(1), persons().offset(1)])
      expect(() => sql.apply(builder, 'person', sorted)).toThrow(refusal('misuse', 'its own order'))
    expect(() => sql.apply(persons().where('id', '>', 1), 'person', sorted.takeWhile(inOslo))).toThrow(
      refusal('misuse', 'takeWhile'),
    )
  })
})

it('names the mistake in a call', () => {
  const sql: any = kyselyAdapter({ dialect: 'sqlite', model })
  expect(() => sql.where(inOslo)).toThrow(refusal('misuse', 'name comes first'))
  expect(() => sql.where('Person', inOslo)).toThrow(refusal('model', '"person"'))
  expect(() => sql.where('pet', inOslo)).toThrow(refusal('model', 'pet has no member "city"'))
  expect(() => sql.where('person', undefined)).toThrow(refusal('misuse', 'got undefined'))
  expect(() =>
    sql.value(
      'person',
      expression((a: any, b: any) => a.id.add(b)),
    ),
  ).toThrow(refusal('misuse', 'one row'))
  expect(() => sql.where('person', p => p.name.lower().lt('m'))).toThrow(refusal('unsupported', 'lower()'))
  expect(() => kyselyAdapter({ dialect: 'mariadb' as any })).toThrow(refusal('misuse', "'mysql'"))
})
