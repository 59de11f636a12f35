import { defineModel, predicate } from 'predikit'
import { parseFilter, parseJSON } from 'predikit/input'
import { toFilter } from 'predikit/memory'
import { odataAdapter } from 'predikit/odata'
import { prismaAdapter } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import { columnTypeOn } from '../../support/engines.js'
import { idsOf, onEachEngine } from '../../support/people.js'

const model = defineModel({ doc: { key: 'id', fields: { id: 'integer', uid: 'uuid', note: 'text' } } })
const uids = ['0a3e4567-e89b-42d3-a456-42661417400f', 'fb3e4567-e89b-42d3-a456-42661417400f']
const rows = uids.map((uid, id) => ({ id, uid, note: uid }))
const shouted = uids[0].toUpperCase()

const cases: [(doc: any) => any, number[]][] = [
  [d => d.uid.eq(shouted), [0]],
  [d => d.uid.ne(shouted), [1]],
  [d => d.uid.in([shouted, 'other']), [0]],
  [d => d.uid.notIn([shouted, uids[1].toUpperCase()]), []],
  [d => d.uid.lte(shouted), [0]],
  [d => d.note.eq(shouted), []],
]

it.each(cases)('reads a UUID in capitals in memory: %s', (test, expected) => {
  expect(idsOf(rows.filter(toFilter(test, { entity: model.doc })))).toEqual(expected)
})

it('reads one in a stored predicate', () => {
  const rule = predicate(cases[0][0])
  const stored = [
    parseJSON(model.doc, JSON.stringify(rule), { allow: 'all' }),
    parseFilter(model.doc, `${rule}`, { allow: 'all' }),
  ]
  expect(stored.map(test => idsOf(rows.filter(toFilter(test, { entity: model.doc }))))).toEqual([[0], [0]])
})

it('hands Prisma and OData the lower case', () => {
  expect(prismaAdapter({ dialect: 'postgres', model }).where('doc', cases[0][0])).toEqual({
    AND: [{ uid: { equals: uids[0] } }],
  })
  expect(odataAdapter({ model }).where('doc', cases[0][0]).options.$filter).toBe(`uid eq ${uids[0]}`)
})

onEachEngine(
  async ({ run, engine, dialect }) => {
    await run(
      `create table doc (id integer primary key, uid ${dialect === 'sqlite' ? 'text' : columnTypeOn(engine, 'uuid')}, note text)`,
    )
    await run(`insert into doc values ${rows.map(({ id, uid }) => `(${id}, '${uid}', '${uid}')`)}`)
  },
  on =>
    it.each(cases)('reads a UUID in capitals: %s', async (test, expected) => {
      const { sql, params } = sqlAdapter({ dialect: on.dialect, model }).where('doc', test)
      expect(idsOf(await on.run(`select id from doc where ${sql}`, params))).toEqual(expected)
    }),
)
