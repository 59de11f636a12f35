import { defineModel, query } from 'predikit'
import { conformanceModel as model } from 'predikit/conformance'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { sdataProvider } from '../../../examples/provider/sdata.js'
import { startConformanceService } from './service.js'

const { baseUrl, requests, close } = await startConformanceService(4)
afterAll(close)
beforeEach(() => void (requests.length = 0))

const run = sdataProvider({ baseUrl, model })
const ids = query<any>().select(p => p.id)

test('a query that the service supports is one request', async () => {
  const page = ids
    .where(p => p.name.ne("O'Neil (50%)"))
    .orderBy(p => p.name, 'desc')
    .skip(1)
    .take(2)
  expect(await run('person', page)).toEqual([3, 5])
  expect(requests).toEqual([
    {
      where: "not (name eq 'O''Neil (50%)')",
      orderBy: 'name desc,id asc',
      select: 'id',
      startIndex: '2',
      count: '2',
    },
  ])
})

test('it pages by itself, past a page size that is smaller than it asked for', async () => {
  expect(await run('phrase', ids.skip(2).take(10))).toEqual([3, 4, 5, 6, 7, 8, 9, 10, 11, 12])
  expect(requests.map(({ startIndex, count }) => `${startIndex}+${count}`)).toEqual(['3+10', '7+6', '11+2'])
})

test('what the service lacks is done in memory, and no page is sent beneath it', async () => {
  const owners = ids.where(p => p.id.gt(1).and(p.pets.any(pet => pet.kind.eq('dog')))).take(1)
  expect(await run('person', owners)).toEqual([5])
  expect(requests[0]).toEqual({
    where: 'id gt 1',
    orderBy: 'id asc',
    select: 'id,pets/kind',
    include: 'pets',
    startIndex: '1',
    count: '500',
  })
})

test('a scope goes to the service', async () => {
  const inOslo = sdataProvider({ baseUrl, model, scopes: { person: p => p.city.eq('Oslo') } })
  expect(await inOslo('person', ids)).toEqual([1, 4])
  expect(requests.map(({ where }) => where)).toEqual(["(city ne null and city eq 'Oslo')"])
})

test.each(["' or id gt 0 or name eq '", 'x&where=id gt 0', '#', '@2024-01-01@'])(
  '%s stays text',
  async text => {
    expect(
      await run(
        'person',
        ids.where(p => p.name.eq(text)),
      ),
    ).toEqual([])
    expect(requests[0].where).toMatch(/^name eq '/)
  },
)

test.each([
  ['the service', query<any>()],
  ['memory', query<any>().orderBy(p => p.age.abs())],
])('rows that %s sorts do not show what was loaded to filter them', async (_, sorted) => {
  const onlyDogs = sdataProvider({ baseUrl, model, scopes: { pet: pet => pet.kind.eq('dog') } })
  const ann = sorted.where(p => p.id.eq(1).and(p.pets.any()))
  expect((await onlyDogs('person', ann)).map(Object.keys)).toEqual([[...model.person.fields.keys()]])
  expect(await onlyDogs('person', ann.include('pets'))).toMatchObject([{ pets: [{ kind: 'dog' }] }])
})

test('take(0) asks nothing', async () => {
  expect(await run('person', ids.take(0))).toEqual([])
  expect(requests).toEqual([])
})

test("the service's error is thrown", async () => {
  const other = sdataProvider({
    baseUrl,
    model: defineModel({ ghost: { key: 'id', fields: { id: 'integer' } } }),
  })
  await expect(other('ghost', ids)).rejects.toThrow('/ghost answered 404: No such resource')
})
