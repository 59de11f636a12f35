import { defineForm, parseFilter } from 'predikit/input'
import { toFilter } from 'predikit/memory'
import { prismaAdapter } from 'predikit/prisma'
import { expect, it } from 'vitest'
import { idsOf, model, people, refusal } from '../support/people.js'

const parse = text => parseFilter(model.person, text, { allow: 'all' })
const ids = text => idsOf(people.filter(toFilter(parse(text), { entity: model.person })))

it('computes in doubles where a bigint meets an overflow', () => {
  expect(ids('5n % Infinity.floor() > 1')).toEqual([1, 2, 3, 4])
  expect(ids('5n + (id * 1e308 * 10).floor() > 1')).toEqual([1, 2, 3, 4])
  expect(ids('(iif(id > 2, (id * 1e308).floor(), 5n) ?? 1n) > 6')).toEqual([3, 4])
  expect(ids('reports.sum(1n + (id * 1e308).floor()) > 6')).toEqual([1, 2])
  const form = defineForm(model.person, {}).paged({ allow: 'all', maxPageSize: 5 })
  expect(form.safeParse({ sort: '5n % Infinity.floor() + id' }).success).toBe(true)
})

it('blames the target where only its rewriting makes a value undefined', () => {
  const prisma = prismaAdapter({ dialect: 'postgres', model })
  for (const text of ['iif(id > 1, 0, 1) * Infinity > 1', '(iif(id > 1, 1e308, 1) * 10) * 0 > 1'])
    expect(() => prisma.where('person', parse(text))).toThrow(refusal('unsupported'))
})
