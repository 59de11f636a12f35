import { defineModel, type Row } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect } from 'vitest'
import { engines, openDatabase, type Database } from './engines.js'

// Four people and their pets, small enough to work each answer out by eye.

export const model = defineModel({
  person: {
    key: 'id',
    fields: {
      id: 'integer',
      name: 'text',
      age: { type: 'integer', nullable: true },
      active: 'boolean',
      city: { type: 'text', nullable: true },
      managerId: { type: 'integer', column: 'manager_id', nullable: true },
    },
    relations: {
      manager: { one: 'person', on: { managerId: 'id' } },
      reports: { many: 'person', on: { id: 'managerId' } },
      pets: { many: 'pet', on: { id: 'ownerId' } },
    },
  },
  pet: {
    key: 'id',
    fields: {
      id: 'integer',
      ownerId: { type: 'integer', column: 'owner_id' },
      kind: { type: 'text', nullable: true },
      age: 'integer',
    },
    relations: { owner: { one: 'person', on: { ownerId: 'id' } } },
  },
})

export type Person = Row<typeof model.person>
export type Pet = Row<typeof model.pet>

export const people = [
  { id: 1, name: 'Ann', age: 30, active: true, city: 'Oslo', managerId: null },
  { id: 2, name: 'a_b', age: 0, active: false, city: null, managerId: 1 },
  { id: 3, name: 'axb', age: null, active: true, city: 'Rome', managerId: 2 },
  { id: 4, name: "O'Neil (50%)", age: 17, active: false, city: 'Oslo', managerId: 1 },
] as Person[]

const pets = [
  { id: 1, ownerId: 1, kind: 'cat', age: 2 },
  { id: 2, ownerId: 1, kind: 'dog', age: 9 },
  { id: 3, ownerId: 2, kind: 'cat', age: 9 },
  { id: 4, ownerId: 3, kind: null, age: 1 },
] as Pet[]

for (const pet of pets) pet.owner = people[pet.ownerId - 1]
for (const person of people) {
  person.manager = people.find(other => other.id === person.managerId) ?? null
  person.reports = people.filter(other => other.managerId === person.id)
  person.pets = pets.filter(pet => pet.ownerId === person.id)
}

/** `prefix` is a schema with its dot. */
export async function createPeople({ run }: Database, prefix = '') {
  await run(`create table ${prefix}person (id integer primary key, name varchar(40) not null, age integer,
    active boolean not null, city varchar(40), manager_id integer)`)
  await run(`create table ${prefix}pet (id integer primary key, owner_id integer not null,
    kind varchar(40), age integer not null)`)
  await run(`insert into ${prefix}person values (1, 'Ann', 30, true, 'Oslo', null), (2, 'a_b', 0, false, null, 1),
    (3, 'axb', null, true, 'Rome', 2), (4, 'O''Neil (50%)', 17, false, 'Oslo', 1)`)
  await run(
    `insert into ${prefix}pet values (1, 1, 'cat', 2), (2, 1, 'dog', 9), (3, 2, 'cat', 9), (4, 3, null, 1)`,
  )
}

export const idsOf = (rows: readonly any[]) => rows.map(row => row.id).sort((a, b) => a - b)

/** Declares a suite for each engine under test. The database is there once the tests run. */
export function onEachEngine(
  fill: (database: Database) => Promise<unknown>,
  declare: (on: Database) => void,
) {
  describe.each(engines)('%s', engine => {
    const database = {
      engine,
      dialect: { sqlite: 'sqlite', mariadb: 'mysql', mysql: 'mysql' }[engine] ?? 'postgres',
    } as Database
    beforeAll(async () => void (await fill(Object.assign(database, await openDatabase(engine)))))
    afterAll(() => database.close())
    declare(database)
  })
}

export interface People {
  ids(test: any, scopes?: any): Promise<number[]>
  run(query: any, scopes?: any): Promise<any[]>
}

export function inMemory(options: object): People {
  return {
    ids: async (test, scopes) =>
      idsOf(people.filter(toFilter(test, { ...options, ...(scopes && { scopes }) }))),
    run: async (query, scopes) => runQuery(query, people, { ...options, ...(scopes && { scopes }) }),
  }
}

/** Declares a suite for memory with the model, on both paths, and for each engine. */
export function everywhere(declare: (target: People) => void, within: typeof model = model) {
  describe('generated code', () => declare(inMemory({ entity: within.person })))
  describe('closures', () => declare(inMemory({ entity: within.person, generateCode: false })))
  onEachEngine(createPeople, on => {
    const sql = kyselyAdapter({ dialect: on.dialect, model: within })
    const from = () => on.db.selectFrom('person').select('id')
    declare({
      ids: async (test, scopes = {}) =>
        idsOf(await from().where(sql.scoped(scopes).where('person', test)).execute()),
      run: async (query, scopes = {}) => sql.scoped(scopes).apply(from(), 'person', query).execute(),
    })
  })
}

/** What `toThrow` needs to check a PredikitError's code and a part of its message. */
export const refusal = (code: string, part: string | RegExp = '') =>
  expect.objectContaining({
    name: 'PredikitError',
    code,
    message: typeof part === 'string' ? expect.stringContaining(part) : expect.stringMatching(part),
  })
