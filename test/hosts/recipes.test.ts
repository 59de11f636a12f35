import { EntitySchema, raw } from '@mikro-orm/core'
import { defineModel, PredikitError, query } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { DataTypes, Op } from 'sequelize'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { openFilled } from '../differential/load.js'
import { model } from '../differential/schema.js'
import { checkPredicates } from '../differential/target.js'
import { engines } from '../support/engines.js'
import { forSequelize, openMikroOrm, openSequelize } from './recipes.js'

const scale = Number(process.env.DIFFERENTIAL_SCALE ?? 1)
const ids = rows => rows.map(row => row.id)

const oddNames = { colon: 'a:b :c', dollar: 'cost$1 $2', question: 'ok? or??' }
const texts = [
  '?',
  '??',
  '$1',
  ':own',
  ' :predikit1_1 ',
  `\\?'"\``,
  '{a,"b"}',
  "$& $' --",
  '\\',
  '[::alias::]',
]
const odd = Object.entries(oddNames).map(([name, column]) => [name, { type: 'text', column }])
const marks: any = defineModel({
  marks: {
    key: 'id',
    fields: { id: 'integer', body: 'text', spec: 'json', ...Object.fromEntries(odd) },
  },
})

const id = { type: 'number', primary: true }
const entities = () => [
  new EntitySchema<any>({
    name: 'item',
    tableName: 'item',
    properties: { id, parts: { kind: '1:m', entity: 'part', mappedBy: 'item' } },
  }),
  new EntitySchema<any>({
    name: 'part',
    tableName: 'part',
    properties: { id, item: { kind: 'm:1', entity: 'item' } },
  }),
  new EntitySchema<any>({ name: 'marks', tableName: 'marks', properties: { id } }),
]

/** Each library's `find` gives the rows that pass every test, beside a condition of the caller's own. */
const libraries = {
  Sequelize(database) {
    const sequelize = openSequelize(database)!
    for (const name of ['item', 'part', 'marks'])
      sequelize.define(name, { id: { type: DataTypes.INTEGER, primaryKey: true } })
    const { item, part } = sequelize.models
    item.hasMany(part, { foreignKey: 'item_id' })
    return {
      find(adapter, name, tests) {
        const written = tests.map(test =>
          forSequelize(options => adapter.where(`${name} as ${name}`, test, options)),
        )
        return sequelize.models[name].findAll({
          where: { [Op.and]: [{ id: { [Op.ne]: -1 } }, ...written.map(([condition]) => condition)] },
          replacements: Object.assign({}, ...written.map(([, values]) => values)),
          raw: true,
        })
      },
      page(adapter, test, sorted) {
        const [where, values] = forSequelize(options => adapter.where('item as item', test, options))
        const [order, more] = forSequelize(options => adapter.orderBy('item as item', sorted, options))
        const include = { model: part, separate: true }
        return item.findAll({
          where,
          order,
          replacements: { ...values, ...more },
          limit: 5,
          offset: 2,
          include,
        })
      },
      close: () => sequelize.close(),
    }
  },

  MikroORM(database) {
    const orm = openMikroOrm(database, entities())
    const options = { placeholder: '?' }
    return {
      find(adapter, name, tests) {
        const builder = orm.em
          .fork()
          .createQueryBuilder(name, 't')
          .select('id')
          .where({ id: { $ne: -1 } })
        for (const test of tests) {
          const { sql, params } = adapter.where(`${name} as t`, test, options)
          builder.andWhere(sql, params)
        }
        return builder.execute()
      },
      async page(adapter, test, sorted) {
        const em = orm.em.fork()
        const where = adapter.where('item as t', test, options)
        const order = adapter.orderBy('item as t', sorted, options)
        const rows = await em
          .createQueryBuilder('item', 't')
          .where(where.sql, where.params)
          .orderBy({ [raw(`${order.sql}, t.id`, order.params)]: 'asc' })
          .limit(5, 2)
          .getResultList()
        return em.populate(rows, ['parts'])
      },
      close: () => orm.close(),
    }
  },
}

describe.each(engines)('on %s', engine => {
  let database
  beforeAll(async () => {
    database = await openFilled(engine)
    let create = database.db.schema.createTable('marks').addColumn('id', 'integer')
    for (const name of ['body', ...Object.values(oddNames)]) create = create.addColumn(name, 'text')
    await create.addColumn('spec', engine === 'sqlite' ? 'text' : 'json').execute()
    const rows = texts.map((text, i) => ({
      id: i + 1,
      spec: JSON.stringify({ [text]: 1 }),
      ...Object.fromEntries(['body', ...Object.values(oddNames)].map(name => [name, text])),
    }))
    await database.db.insertInto('marks').values(rows).execute()
  })
  afterAll(() => database?.close())

  describe.each(engine === 'sqlite' ? ['MikroORM'] : ['Sequelize', 'MikroORM'])('%s', name => {
    let library
    beforeAll(() => void (library = libraries[name](database)))
    afterAll(() => library?.close())
    const adapter = (of, scopes = {}) => sqlAdapter({ dialect: database.dialect, model: of, scopes })
    const marksWhere = async (...tests) => ids(await library.find(adapter(marks), 'marks', tests)).sort()

    test('agrees with the oracle', async () => {
      // MikroORM writes values into the statement, which SQLite reads only up to a NUL. That must be an error.
      const mayRefuse = engine === 'sqlite'
      async function filter(test, scopes) {
        const found = library.find(adapter(model, scopes), 'item', [test])
        if (!mayRefuse || !adapter(model, scopes).where('item', test).params.join().includes('\0'))
          return ids(await found)
        await expect(found).rejects.toThrow('unrecognized token')
        throw new PredikitError('unsupported', 'A value holds NUL.')
      }
      const { runs, telling } = await checkPredicates([{ name, filter, mayRefuse }], {
        seed: 64,
        runs: 60 * scale,
      })
      expect(telling).toBeGreaterThan(runs / 4)
    })

    test.each(texts)('the value %s stays a value', async text => {
      const expected = [texts.indexOf(text) + 1]
      expect(await marksWhere(m => m.body.eq(text))).toEqual(expected)
      expect(
        await marksWhere(m => m.body.in([text, ...Array.from({ length: 2000 }, (_, i) => `none ${i}`)])),
      ).toEqual(expected)
      expect(await marksWhere(m => m.spec.at(text).asNumber().eq(1))).toEqual(expected)
    })

    test('two conditions keep their own values', async () => {
      expect(
        await marksWhere(
          m => m.id.gt(1).and(m.body.contains('?')),
          m => m.id.lt(6),
        ),
      ).toEqual([2])
    })

    test.each(Object.keys(oddNames))('a column with a %s in its name', async column => {
      const found = marksWhere(m => m[column].in(['$1', ':own']).and(m.id.gt(0)))
      if (name === 'MikroORM' && column === 'question') await expect(found).rejects.toThrow(/bindings/)
      else expect(await found).toEqual([3, 4])
    })

    test('a page is whole, and so are its collections', async () => {
      const sorted = query<any>().orderBy(i => i.id.mod(7), 'desc')
      const page = await library.page(adapter(model), i => i.parts.count().gt(2), sorted)
      const expected = await database.run(
        'select item_id, count(*) as parts from part group by item_id having count(*) > 2 order by item_id % 7 desc, item_id limit 5 offset 2',
      )
      expect(expected).toHaveLength(5)
      expect(page.map(row => [row.id, row.parts.length])).toEqual(
        expected.map(row => [row.item_id, Number(row.parts)]),
      )
    })
  })
})
