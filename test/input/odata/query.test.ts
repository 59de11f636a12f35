import { parseODataQuery } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { documents, idsWhere, model, targets, useStaff } from '../staff.js'
import { refusal } from '../support.js'

const now = new Date('2024-03-10T20:00:00Z')
const parse = (sent, options?) =>
  parseODataQuery(model.person, sent, { allow: 'all', maxPageSize: 100, now, ...options })
const search = ['name', 'pets.kind', 'age']
const has = (word: string) => p =>
  [p.name, p.age, ...p.pets.map(pet => pet.kind)].some(
    text => text !== null && `${text}`.toLowerCase().includes(word),
  )
const seenIn = (from: string, to: string) => p => p.seen >= new Date(from) && p.seen <= new Date(to)

describe.each(targets)('in %s', target => {
  const staff = useStaff(target)

  test.each([
    ['$filter=seen gt now()', p => p.seen > now],
    [
      `$filter=seen le now() and seen ge now() sub duration'PT20H'`,
      seenIn('2024-03-10', '2024-03-10T20:00Z'),
    ],
    [`$filter=date(seen) eq date(now() sub duration'P1D')`, seenIn('2024-03-09', '2024-03-09T23:59:59.999Z')],
    [
      new URLSearchParams('$filter=seen eq 2024-03-10T20:00:00+02:00'),
      seenIn('2024-03-10T18:00Z', '2024-03-10T18:00Z'),
    ],
    [`$filter=name eq @name or age gt @n&@name='Ann'&@n=200`, p => p.name === 'Ann' || p.age > 200],
    [`$filter=name in @names&@names=["Ann","a_b"]`, p => ['Ann', 'a_b'].includes(p.name)],
    [`$filter=age in @a&@a=@b&@b=(1,@c)&@c=26`, p => [1, 26].includes(p.age)],
    [`$filter=@old&@old=age div @two gt 8&@two=2.0`, p => p.age > 16],
    [`$filter=name eq @p&@p=null&@unused=1&@unused=2`, p => p.name === null],
    ['$search=ANN', has('ann')],
    ['search=26', has('26')],
    ['$search=ann cat', p => has('ann')(p) && has('cat')(p)],
    ['$search=dog OR ann AND NOT cat', p => has('dog')(p) || (has('ann')(p) && !has('cat')(p))],
    ['$search=NOT (dog OR "a.b")', p => !has('dog')(p) && !has('a.b')(p)],
    ['$search="a\\\\b"', has('a\\b')],
    ['$search="ann', has('ann')],
    [`$search='ann cat'`, p => has('ann')(p) && has('cat')(p)],
    ['$search=50%25 (', () => false],
    ['$search=cat&$filter=active', p => has('cat')(p) && p.active],
  ])('%s', async (sent, holds) => {
    expect(await staff.run(parse(sent, { search }))).toEqual(idsWhere(holds))
  })

  test.each([
    ['$select=Name,id,name', ({ name, id }) => ({ name, id })],
    [
      '$select=id,manager/age,manager/*',
      ({ id, manager }) => ({ id, manager: { age: manager?.age ?? null } }),
    ],
    ['$select=*', ({ id, name }) => ({ id, name })],
    ['', ({ id, name }) => ({ id, name })],
  ])('with select, "%s" gives only allowed fields', async (sent, project) => {
    const page = parse(sent, { select: true, allow: ['id', 'name', 'manager.age', 'pets'] })
    expect(await staff.rows(page)).toEqual(documents.map(project))
  })
})

test.each([
  ['$select=id', {}, 'not supported'],
  ['select=id', { search }, 'not supported'],
  ['$search=a', { select: true }, 'not supported'],
  ['$select=age', { select: true, allow: ['id'] }, 'Unknown field "age"'],
  ['$select=manager', { select: true }, 'a field of "manager"'],
  ['$select=manager/*', { select: true, allow: ['id', 'manager'] }, 'No field'],
  ['$select=pets/kind', { select: true }, 'is a collection'],
  ['$filter=id eq @p', {}, 'has no value'],
  ['$filter=id eq @p&@p=1&@p=2', {}, 'must come once'],
  ['$filter=@a&@a=not @b&@b=@a', {}, 'uses itself'],
  ['$filter=@a&@a=age gt 1', { allow: ['id'] }, 'In "@a": Unknown field "age"'],
  [`$filter=id in @a&@a=(${' '.repeat(50)}'x')`, {}, 'not a number'],
  ['$filter=id eq @a&@a=1) or (true', {}, 'Expected an operator or the end'],
])('refuses %s with %j', (sent, options, message) => {
  const { code, issues } = refusal(() => parse(sent, options))
  expect([code, issues[0].message]).toEqual(['input', expect.stringContaining(message)])
})

test.each([
  { search: [] },
  { search: 'name' },
  { search: ['seen'] },
  { search: ['nmae'] },
  { select: 1 },
  { select: true, allow: ['pets'] },
])('%j is misuse', options => expect(refusal(() => parse('', options)).code).toBe('misuse'))
