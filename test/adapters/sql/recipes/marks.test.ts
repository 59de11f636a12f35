import { defineModel, query, when } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { EntitySchema } from 'typeorm'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { engines, openDatabase } from '../../../support/engines.js'
import { forKnex, forTypeOrm, openBuilders, recipesFor } from './recipes.js'

const oddNames = { colon: 'a:b :c', dollar: 'cost$1 $2', quotes: `it's "a" \`b\``, question: 'ok? or??' }
const texts = ['?', '??', '$1', ':own', ':p1', '@p0', `\\?'"\``, '{a,"b"}', "$& $' --"]

const model = defineModel({
  marks: {
    key: 'id',
    fields: {
      id: 'integer',
      body: 'text',
      value: { type: 'integer', column: 'val' },
      ...Object.fromEntries(
        Object.entries(oddNames).map(([name, column]) => [name, { type: 'text', column }] as const),
      ),
    },
  },
})
const Marks = new EntitySchema<any>({
  name: 'marks',
  columns: {
    id: { type: Number, primary: true },
    body: { type: String },
    value: { type: Number, name: 'val' },
  },
  relations: { notes: { type: 'one-to-many', target: 'notes', inverseSide: 'mark' } },
})
const Notes = new EntitySchema<any>({
  name: 'notes',
  columns: { id: { type: Number, primary: true } },
  relations: { mark: { type: 'many-to-one', target: 'marks', joinColumn: { name: 'mark_id' } } },
})

const filler = Array.from({ length: 10_001 }, (_, i) => `none ${i}`)
const manyIds = Array.from({ length: 70_000 }, (_, i) => 2 * i + 3)

describe.each(engines)('recipes on %s', engine => {
  let database, builders, recipes, adapter

  async function fill() {
    await database.run('delete from marks')
    const rows = texts.map((text, i) => ({
      id: i + 1,
      val: i + 1,
      body: text,
      ...Object.fromEntries(Object.values(oddNames).map(name => [name, text])),
    }))
    await database.db.insertInto('marks').values(rows).execute()
  }

  beforeAll(async () => {
    database = await openDatabase(engine)
    let create = database.db.schema
      .createTable('marks')
      .addColumn('id', 'integer')
      .addColumn('val', 'integer')
    for (const name of ['body', ...Object.values(oddNames)]) create = create.addColumn(name, 'text')
    await create.execute()
    await fill()
    builders = await openBuilders(database, [Marks, Notes])
    recipes = recipesFor(database, model, builders)
    adapter = sqlAdapter({ dialect: database.dialect, model })
  })
  afterAll(async () => {
    await builders?.close()
    await database?.close()
  })

  /** Every recipe gives these ids, beside its own condition that leaves out row 9. */
  async function expectIds(tests, expected, among = recipes) {
    const results = {}
    for (const { name, ids } of among)
      results[name] = await ids('marks', tests, 9).then(
        found => found.sort(),
        error => error.message.slice(-200),
      )
    expect(results).toEqual(Object.fromEntries(among.map(({ name }) => [name, expected])))
  }

  test.each(texts)('the value %s stays a value', async text => {
    await expectIds(
      [m => m.body.eq(text)],
      [texts.indexOf(text) + 1].filter(id => id !== 9),
    )
  })

  test('two conditions keep their own values', () =>
    expectIds([m => m.id.gt(1).and(m.body.contains('?')), m => m.id.lt(7)], [2]))

  test.each(['colon', 'dollar', 'quotes'])('a column with a %s in its name', name =>
    expectIds([m => m[name].in(['$1', ':own']).and(m.id.gt(0))], [3, 4]),
  )

  test('a column with question marks in its name', async () => {
    const tests = [m => m.question.eq('?').or(m.id.eq(3))]
    const counting = recipes.filter(({ name }) => name === 'Knex with ?')
    await expectIds(
      tests,
      [1, 3],
      recipes.filter(recipe => !counting.includes(recipe)),
    )
    for (const { ids } of counting)
      await expect(ids('marks', tests, 9)).rejects.toThrow(/Expected \d+ bindings|Undefined binding/)
  })

  test('a long list is one parameter', async () => {
    expect(adapter.where('marks', m => m.id.in(manyIds)).params).toHaveLength(1)
    await expectIds([m => m.id.in(manyIds)], [3, 5, 7])
    await expectIds([m => m.id.notIn(manyIds.slice(0, 1000))], [1, 2, 4, 6, 8])
    const texted = m => m.body.in([...filler, ...texts.slice(1)])
    expect(adapter.where('marks', texted).params.length).toBeLessThan(3)
    await expectIds([texted], [2, 3, 4, 5, 6, 7, 8])
  })

  test('whole numbers divide as fractions', () =>
    expectIds([m => when(m.id.lt(3), 1, 3).div(2).eq(0.5)], [1, 2]))

  // Neither has a driver for PGlite.
  if (engine === 'pglite') return

  describe('the builders', () => {
    const byBody = query<any>()
      .orderBy(m => m.id.mod(3), 'desc')
      .thenBy(m => m.id, 'desc')
    const left = async () => (await database.run('select id from marks order by id')).map(row => row.id)

    test('Knex orders, updates and deletes', async () => {
      const { knex } = builders
      const { sql, params } = adapter.orderBy('marks', byBody, { placeholder: '?' })
      expect(await knex('marks').orderByRaw(sql, params).limit(4).pluck('id')).toEqual([8, 5, 2, 7])
      const where = test => forKnex(adapter, database.dialect, 'marks', test)
      expect(
        await knex('marks')
          .update({ val: 0 })
          .whereRaw(...where(m => m.body.startsWith(':'))),
      ).toBe(2)
      await knex('marks')
        .delete()
        .whereRaw(...where(m => m.value.eq(0).or(m.question.contains('?'))))
      expect(await left()).toEqual([3, 6, 8, 9])
      await fill()
    })

    test('TypeORM gives whole pages with a joined collection', async () => {
      await database.run('create table notes (id integer, mark_id integer)')
      await database.run('insert into notes values (1, 5), (2, 5), (3, 5), (4, 7), (5, 7), (6, 8)')
      const [order, values] = forTypeOrm(adapter, 'marks as m', byBody, 'orderBy')
      const sorted = () =>
        builders.orm
          .getRepository(Marks)
          .createQueryBuilder('m')
          .where(...forTypeOrm(adapter, 'marks as m', m => m.id.gt(1)))
          .orderBy(`${order}, m.id`)
          .setParameters(values)
      const withNotes = () => sorted().leftJoinAndSelect('m.notes', 'note')
      const counts = rows => rows.map(row => [row.id, row.notes.length])
      async function pageAt(offset) {
        const page = await sorted().select('m.id').limit(3).offset(offset).getMany()
        return counts(page.length ? await withNotes().andWhereInIds(page).getMany() : [])
      }
      expect(await pageAt(1)).toEqual([
        [5, 3],
        [2, 0],
        [7, 2],
      ])
      expect(await pageAt(50)).toEqual([])
      // A limit beside the join counts the joined rows.
      expect(counts(await withNotes().limit(3).getMany())).toEqual([
        [8, 1],
        [5, 2],
      ])
    })

    test('TypeORM orders, updates and deletes entities', async () => {
      const marks = builders.orm.getRepository(Marks)
      const [order, values] = forTypeOrm(adapter, 'marks as m', byBody, 'orderBy')
      const page = marks.createQueryBuilder('m').orderBy(`${order}, m.id`).setParameters(values).limit(4)
      expect((await page.getMany()).map(row => row.id)).toEqual([8, 5, 2, 7])
      const where = test => forTypeOrm(adapter, 'marks', test)
      await marks
        .createQueryBuilder()
        .update()
        .set({ value: 0 })
        .where(...where(m => m.body.startsWith(':')))
        .execute()
      await marks
        .createQueryBuilder()
        .delete()
        .where(...where(m => m.value.eq(0)))
        .execute()
      expect(await left()).toEqual([1, 2, 3, 6, 7, 8, 9])
      // Here TypeORM rewrites each bare word that is a property's name, such as `value`.
      await marks
        .createQueryBuilder()
        .delete()
        .where(...where(m => m.id.in(manyIds.slice(0, 1000))))
        .execute()
      expect(await left()).toEqual([1, 2, 6, 8])
      await fill()
    })
  })
})
