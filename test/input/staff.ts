import fc from 'fast-check'
import { defineModel, query } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { afterAll, beforeAll } from 'vitest'
import { plainTypes } from '../differential/schema.js'
import { engines, openDatabase, type Database } from '../support/engines.js'

// Sixty people with awkward values, as documents for other libraries and as tables on each engine.

const nullable = (type: any) => ({ type, nullable: true })
export const model: any = defineModel({
  person: {
    key: 'id',
    fields: {
      id: 'integer',
      name: nullable('text'),
      age: nullable('integer'),
      score: nullable('float'),
      active: nullable('boolean'),
      seen: nullable('timestamp'),
      account: nullable('bigint'),
      managerId: nullable('integer'),
    },
    relations: {
      manager: { one: 'person', on: { managerId: 'id' } },
      pets: { many: 'pet', on: { id: 'ownerId' } },
    },
  },
  pet: {
    key: 'id',
    fields: { id: 'integer', ownerId: 'integer', kind: nullable('text'), age: nullable('integer') },
  },
})

export const values = {
  name: [null, '', ' ', 'Ann', 'ann', 'ANNA', 'a.b', 'a_b', '50%', 'Émile', 'émile', 'a\\b', 'x$', 'a\nb'],
  age: [null, 0, 1, -26, 17, 26, 126, 206, 2_600_000, -2_147_483_648],
  score: [null, 0, -0.5, 0.1, 2.5, 1e9],
  active: [null, true, false],
  seen: [
    null,
    ...['0900-03-01T01:00', '1900-02-28T12:00', '1969-12-31T23:59:59.999', '2000-02-29T06:00'],
    ...[
      '2024-03-09T23:59:59.999',
      '2024-03-10T00:00',
      '2024-03-10T18:00',
      '2024-03-11T00:00',
      '2100-03-01T09:00',
    ],
  ].map(text => text && new Date(`${text}Z`)),
  account: [null, 26n, 2n ** 63n - 1n, -(2n ** 63n), 2_600_000_000_000_000_001n, 9_007_199_254_740_993n],
  kind: [null, 'cat', 'Cat', 'dog', ''],
}

const pick = (names: string[]) =>
  fc.record(Object.fromEntries(names.map(name => [name, fc.constantFrom(...values[name])])))
const sample = (names: string[], numRuns: number) =>
  fc.sample(pick(names), { seed: 16, numRuns, unbiased: true })

const people = sample(['name', 'age', 'score', 'active', 'seen', 'account'], 60).map((row, i) => ({
  ...row,
  id: i + 1,
  managerId: i % 4 ? ((i * 7) % 60) + 1 : null,
}))
const pets = sample(['kind', 'age'], 80).map((row, i) => ({
  ...row,
  id: i + 1,
  ownerId: ((i * i + (i >> 1)) % 59) + 1,
}))

function documentOf(person: any, depth: number) {
  const manager = depth && person.managerId ? documentOf(people[person.managerId - 1], depth - 1) : null
  return { ...person, manager, pets: pets.filter(pet => pet.ownerId === person.id) }
}

export const documents: any[] = people.map(person => documentOf(person, 3))

export const idsWhere = (test: (person: any) => unknown) =>
  documents.filter(each => test(each)).map(({ id }) => id)

async function fill({ db, dialect, run }: Database, entity: any, rows: any[]) {
  const fields = [...entity.fields.values()]
  const quote = dialect === 'mysql' ? '`' : '"'
  await run(
    `create table ${entity.name} (${fields.map(f => `${quote}${f.name}${quote} ${plainTypes[f.type][dialect]}`)})`,
  )
  const stored = value =>
    value instanceof Date
      ? value
          .toJSON()
          .replace('T', ' ')
          .replace('Z', dialect === 'postgres' ? 'Z' : '')
      : dialect === 'sqlite' && value === !!value
        ? +value
        : value
  const records = rows.map(row => Object.fromEntries(fields.map(({ name }) => [name, stored(row[name])])))
  await db.insertInto(entity.name).values(records).execute()
}

export const targets = ['memory', ...engines] as const

/** Opens the people on a target for the suite that calls it. */
export function useStaff(target: (typeof targets)[number]) {
  let database: Database | undefined
  beforeAll(async () => {
    if (target === 'memory') return
    database = await openDatabase(target)
    await fill(database, model.person, people)
    await fill(database, model.pet, pets)
  })
  afterAll(() => database?.close())

  async function rows(page: any, scopes = {}): Promise<any[]> {
    if (!database) return runQuery(page, documents, { entity: model.person, scopes }) as any[]
    const sql: any = kyselyAdapter({ dialect: database.dialect, model, scopes })
    const from = database.db.selectFrom('person')
    return sql.apply(page.tree.select ? from : from.select('id'), 'person', page).execute()
  }
  const run = async (page: any, scopes?: any) => (await rows(page, scopes)).map(({ id }) => id)
  const where = async (filter: any, scopes?: any) =>
    (await run(query<any>().where(filter), scopes)).sort((a, b) => a - b)
  return { rows, run, where }
}
