// Ways in which JSON, lists and own operators could pass a scope or an allow-list by, or grow too large.
import { defineModel, defineOperator, predicate, withComputed } from 'predikit'
import { parseFilter, parseRequest } from 'predikit/input'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { engines, openDatabase } from '../support/engines.js'

const model = withComputed(
  defineModel({
    org: { key: 'id', fields: { id: 'integer', tenant: 'integer' } },
    doc: {
      key: 'id',
      fields: {
        id: 'integer',
        org: 'integer',
        pay: 'integer',
        a: { type: 'json', fields: { ns: { type: 'list', of: 'integer' } } },
      },
      relations: { owner: { one: 'org', on: { org: 'id' } } },
    },
  }),
  { doc: { tags: d => d.a.at('tags').asList() } },
) as any
const entity = model.doc

// The second is written as .NET does, and the third as PHP does without escaping Unicode.
const documents = [
  '{"ns":[1.5,2],"k":[[[7]]]}',
  '{"R\\u0026D":1,"C\\u002B\\u002B":1,"\\u0022":1}',
  '{"é\\/":1}',
]
const rows = documents.map((text, i) => ({ id: i + 1, org: i + 1, pay: 500, a: JSON.parse(text) }))

const cases: [any, number[]][] = [
  [d => d.a.ns.any(n => n.lt(1.7)), []],
  [d => d.a.ns.any(n => n.isNull()), [1]],
  [d => d.a.at('R&D').asNumber().add(d.a.at('C++').asNumber()).add(d.a.at('"').asNumber()).eq(3), [2]],
  [d => d.a.at('é/').isNotNull(), [3]],
  [d => d.a.at('k').asList().first().asList().first().asList().first().asNumber().eq(7), [1]],
]

test.each(cases)('in memory, %s', (lambda, ids) => {
  expect(rows.filter(toFilter(lambda, { entity })).map(row => row.id)).toEqual(ids)
})

describe.each(engines)('%s', engine => {
  let database
  beforeAll(async () => {
    database = await openDatabase(engine)
    await database.run('create table org (id integer primary key, tenant integer)')
    await database.run('insert into org values (1, 1), (2, 2), (3, 2)')
    await database.run(
      `create table doc (id integer primary key, org integer, pay integer, a ${engine === 'sqlite' ? 'text' : 'json'})`,
    )
    await database.db
      .insertInto('doc')
      .values(rows.map((row, i) => ({ ...row, a: documents[i] })))
      .execute()
  })
  afterAll(() => database.close())
  const ids = async (filter, scopes = {}) => {
    const where = (kyselyAdapter({ dialect: database.dialect, model, scopes } as any) as any).where(
      'doc',
      filter,
    )
    return (await database.db.selectFrom('doc').select('id').where(where).orderBy('id').execute()).map(
      row => row.id,
    )
  }

  test.each(cases)('%s', async (lambda, expected) => expect(await ids(lambda)).toEqual(expected))

  test('a rule that fails on a hidden row tells nothing of it', async () => {
    const overflows = defineOperator('overflows', {
      operands: ['integer'],
      result: 'boolean',
      sql: {
        sqlite: (sql, n) => sql`abs(-9223372036854775308 - ${n}) > 0`,
        postgres: (sql, n) => sql`${n} * 2000000000 > 0`,
        mysql: (sql, n) => sql`${n} * 9000000000000000000 > 0`,
      },
    })
    const probe = predicate<any>(d => d.id.eq(2).and(d.pay.gt(400), overflows(d.pay)))
    await expect(ids(probe)).rejects.toThrow(/overflow|out of range/)
    expect(await ids(probe, { doc: d => d.owner.tenant.eq(1) })).toEqual([])
  })
})

describe('JSON that the allow-list does not name', () => {
  const operators = (['json', 'list'] as const).map(type =>
    defineOperator(`in_${type}`, { operands: [type], result: 'boolean' }),
  )

  test.each([
    ['in_json(a)', 'a'],
    ['in_list(tags)', 'tags'],
    ['tags.any(t => t.at("s") == null)', 'tags'],
    ['tags.first().at("s") == null', 'tags'],
    ['tags.where(t => true).any(t => t.asText() == "x")', 'tags'],
  ])('is closed to %s', (text, name) => {
    expect(() => parseFilter(entity, text, { allow: ['*', 'a.ns'], operators })).toThrow('is not allowed on')
    expect(parseFilter(entity, text, { allow: [name], operators }).toString()).toContain(`x.${name}`)
  })
})

test.each(['sqlite', 'postgres', 'mysql'] as const)(
  'on %s, each first() of a JSON list adds the same length',
  dialect => {
    const lengthAt = levels => {
      const filter = parseFilter(entity, `a.at("k")${'.asList().first()'.repeat(levels)}.asNumber() > 1`, {
        allow: ['a'],
      })
      return sqlAdapter({ dialect, model }).where('doc', filter).sql.length
    }
    // Aliases get a second digit on the way.
    expect((lengthAt(12) - lengthAt(8)) / (lengthAt(8) - lengthAt(4))).toBeCloseTo(1, 1)
  },
)

test('a very long key is refused', () => {
  expect(() => parseFilter(entity, `a.at("${'é'.repeat(1001)}") == null`, { allow: ['a'] })).toThrow(
    'at most 1000 characters',
  )
})

test('a request with dotted logic is not taken for no filter', () => {
  const ids = text =>
    runQuery(parseRequest(entity, text, { allow: ['id'], maxPageSize: 9 }), rows, { entity }).map(
      row => row.id,
    )
  expect(ids('not.id=1')).toEqual([2, 3])
  expect(() => ids('or.0.id=1&or.1.id=3')).toThrow('or.0.id')
})
