import { defineModel } from 'predikit'
import { parseRequest } from 'predikit/input'
import { runQuery } from 'predikit/memory'
import qs from 'qs'
import { describe, expect, test } from 'vitest'
import { ids, model, people, refusal } from '../support.js'

const parse = (sent, options?) =>
  parseRequest(model.person, sent, { allow: 'all', maxPageSize: 10, ...options })
const run = (sent, options?) => ids(runQuery(parse(sent, options), people, { entity: model.person }) as any[])
const spellings = (search: string) => [search, `?${search}`, new URLSearchParams(search), qs.parse(search)]
const many = (key: (i: number) => string) =>
  Array.from({ length: 25 }, (_, i) => `${key(i)}=${i + 3}`).join('&')

test.each([
  ['', [1, 2, 3, 4]],
  ['utm_source=mail&fields[0]=name&sort=&page=&filter=', [1, 2, 3, 4]],
  ['filter[manager][name][eq]=Ann&sort=-age', [4, 2]],
  ['filter[manager.name]=Ann', [2, 4]],
  ['filter.manager.name=Ann', [2, 4]],
  ['filters[name][$startsWithi]=A&filters[name][$notContains]=_', [1, 3]],
  ['age[gte]=0&age[lt]=30', [2, 4]],
  ['city=Oslo&active=1', [1]],
  ['filter[id]=1&filter[id]=3', [1, 3]],
  ['filter[id]=1&filter[id]=3&filter[id][gt]=1', [3]],
  ['filter[id][gt]=1&filter[id]=3', [3]],
  ['filter[id][notIn][]=1&filter[id][notIn][]=3', [2, 4]],
  [many(i => `filter[id][in][${i}]`), [3, 4]],
  [many(() => 'filter[id][in]'), [3, 4]],
  ['filter[age][between][1]=20&filter[age][between][0]=0', [2, 4]],
  ['filter[age][ne]=30', [2, 3, 4]],
  ['filter[age][null]=true', [3]],
  ['filter[manager][notNull]=false', [1]],
  ['filter[pets][null]=true', [4]],
  ['filter[name]=', []],
  ['filter[role]=ADMIN', [1, 4]],
  ['filter[joined]=2024-03-10T20:00:00+02:00', [1]],
  ['filter[pets][kind]=cat&filter[pets.age][gt]=5', [2]],
  ['filter[and][0][pets][kind]=cat&filter[and][1][pets][age][gt]=5', [1, 2]],
  ['filter[not][pets][kind]=cat', [3, 4]],
  ['filter[or][0][city]=Oslo&filter[or][0][active]=false&filter[or][1][id]=3', [3, 4]],
  ['filter[or][city]=Rome&filter[or][age]=0', [2, 3]],
  ['filter[age][or][0][lt]=1&filter[age][or][1][gt]=20', [1, 2]],
  ['$or[0][id]=1&$or[1][id]=2', [1, 2]],
  ['filters[$or][0][$and][0][manager][manager][name][$eq]=Ann&filters[$or][1][id]=1', [1, 3]],
  ['sort=active,-id', [4, 2, 3, 1]],
  ['sort[1]=id:desc&sort[0]=active:asc', [4, 2, 3, 1]],
  ['page=2&pageSize=3', [4]],
  ['page[number]=2&page[size]=1', [2]],
  ['page[offset]=1&page[limit]=2', [2, 3]],
  ['pagination[page]=2&pagination[pageSize]=2&pagination[withCount]=true', [3, 4]],
  ['pagination[start]=3', [4]],
])('%s', (search, expected) => {
  for (const sent of spellings(search)) expect(run(sent)).toEqual(expected)
})

test.each([
  ['filter[agee]=1', 'input', 'Did you mean "age"?'],
  ['agee[gte]=1', 'input', 'Did you mean "age"?'],
  ['filter[age][gtee]=1', 'input', 'Did you mean "gte"?'],
  ['filter[age][gte=1', 'input', 'Unknown'],
  ['filter[age][gte][x]=1', 'input', 'A value was expected'],
  ['filter[age][gte]=1&filter[age][gte]=2', 'input', 'takes one value'],
  ['filter[age]=', 'input', '[null]=true'],
  ['filter[age][null]=maybe', 'input', 'neither yes nor no'],
  ['filter[id][in]=1,2', 'input', 'not a number'],
  ['filter[id][between]=1', 'input', 'two values'],
  ['filter[id][contains]=1', 'input', 'needs text'],
  ['filter[manager]=1', 'input', 'is a relation'],
  ['filter[pets]=1', 'input', 'is a relation'],
  ['filter[pets][or][0][null]=true', 'input', 'must follow the name'],
  ['filter[0][id]=1', 'input', 'Unknown field "0"'],
  ['filter[or]=1', 'input', 'an index'],
  ['filter=id eq 1', 'input', 'Name a field'],
  ['sort=agee', 'input', 'Did you mean "age"?'],
  ['sort[age]=desc', 'input', 'A value was expected'],
  ['page=0', 'input', '1 or more'],
  ['page=1&page=2', 'input', 'takes one value'],
  ['page[after]=x', 'input', 'not understood'],
  ['page[number]=1&page[offset]=1', 'input', 'both a page and an offset'],
  ['pageSize=11', 'limit', 'at most 10'],
  ['page=9007199254740991', 'limit', 'too large'],
])('refuses %s', (search, code, message) => {
  for (const sent of spellings(search)) {
    const error = refusal(() => parse(sent))
    expect([error.code, error.issues[0].message]).toEqual([code, expect.stringContaining(message)])
    expect(error.issues[0].field).toMatch(new RegExp(`^${/^\w+/.exec(search)}`))
  }
})

test.each([
  '/people?filter[id]=1',
  new URL('https://example.com/'),
  undefined,
  { filter: { id: undefined } },
  { filter: { id: {} } },
  'filter[or][][id]=1',
])('refuses %o', sent => expect(refusal(() => parse(sent)).code).toBe('input'))

test('a JSON body keeps its types, its nulls and its empty lists', () => {
  expect(run({ filter: { active: true, salary: { gt: 100.5 } }, page: 1 })).toEqual([1])
  expect(run({ filter: { age: null } })).toEqual([3])
  expect(run({ filter: { id: { in: [] } } })).toEqual([])
})

test('a member wins over an operator of its name, which keeps its $', () => {
  const { odd } = defineModel({ odd: { key: 'not', fields: { not: 'integer', page: 'integer' } } })
  const rows = [1, 2, 3].map(not => ({ not, page: not }))
  const page = parseRequest(odd, 'filter[not][gt]=1&filter[$not][page]=2&page=1', {
    allow: 'all',
    maxPageSize: 5,
  })
  expect(runQuery(page, rows, { entity: odd })).toEqual([rows[2]])
})

describe('options', () => {
  test('allow hides fields from filters and sorts', () => {
    for (const search of ['filter[salary]=1', 'salary[gt]=1', 'filter[pets][age]=1', 'sort=salary'])
      expect(refusal(() => parse(search, { allow: ['name', 'pets.kind'] })).message).toContain(
        'Unknown field',
      )
  })

  test('where, pageSize, converters, separator and now', () => {
    expect(run('filter[or][0][id]=1&filter[or][1][id]=2', { where: p => p.active })).toEqual([1])
    expect(run('page=2', { pageSize: 3 })).toEqual([4])
    expect(run('filter[age]=x', { converters: { age: () => 17 } })).toEqual([4])
    expect(run('filter[id][in]=1,3&filter[name][ne]=Ann,axb', { separator: ',' })).toEqual([1, 3])
    expect(run('sort=joined > now()', { now: new Date('2020-01-01') })).toEqual([3, 4, 1, 2])
  })

  test.each([
    ['filter[id]=1&filter[age]=1', { conditions: 1 }],
    ['filter[id]=1&filter[id]=2', { list: 1 }],
    ['filter[name]=abcdef', { text: 15 }],
    ['filter[manager][manager][id]=1', { hops: 1 }],
    ['filter[reports][pets][id]=1', { collections: 1 }],
    ['filter[not][not][id]=1', { depth: 2 }],
  ])('%s is past %j', (search, limits) => {
    for (const sent of spellings(search)) expect(refusal(() => parse(sent, { limits })).code).toBe('limit')
  })

  test('strictEncoding refuses damaged text', () => {
    expect(refusal(() => parse('filter[name]=Caf%E9', { strictEncoding: true })).message).toContain('UTF-8')
  })

  test.each([
    { where: undefined },
    { maxPageSize: undefined },
    { allow: undefined },
    { separator: '' },
    { now: 5 },
    { select: true },
  ])('%o is misuse', options => expect(refusal(() => parse('', options)).code).toBe('misuse'))
})
