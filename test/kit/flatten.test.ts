import { matchNone, query } from 'predikit'
import { addScopes, bind, expand, flatten, planQuery, prepare, prepareValue, split } from 'predikit/kit'
import { expect, test } from 'vitest'
import { entity, everyone, model, refusal } from './people.js'

const exact = (op, value) => ({ op, value, ignoreCase: false })

test('shows conditions by field, the order with its tie-breaker, and the page', () => {
  const { where, ...rest } = flatten(
    everyone
      .where(p => p.age.between(18, 65).and(p.city.notIn(['Rome', 'Oslo', null]), p.active, p.id.gt(5).not()))
      .where(p => p.manager.name.contains('an', { ignoreCase: true }))
      .orderBy(p => p.manager.city, 'desc')
      .skip(40)
      .take(20),
    { entity },
  )
  expect(Object.fromEntries(where)).toEqual({
    age: [exact('gte', 18), exact('lte', 65)],
    city: [exact('notIn', ['Rome', 'Oslo']), exact('isNotNull', null)],
    active: [exact('eq', true)],
    id: [exact('lte', 5)],
    'manager.name': [{ op: 'contains', value: 'an', ignoreCase: true }],
  })
  expect(rest).toEqual({
    order: [
      { field: 'manager.city', direction: 'desc', nulls: 'first', binary: false },
      { field: 'id', direction: 'asc', nulls: 'last', binary: false },
    ],
    skip: 40,
    take: 20,
  })
})

test('shows a bare query as nothing', () => {
  expect(flatten(everyone)).toEqual({ where: new Map(), order: [], skip: 0, take: undefined })
})

test('shows alternatives of one field as a list', () => {
  expect(flatten(everyone.where(p => p.id.eq(1).or(p.id.eq(2)))).where.get('id')).toEqual([
    exact('in', [1, 2]),
  ])
})

test("shows the root's scope, and refuses that of a relation", () => {
  const options = { entity, scopes: addScopes(model, { person: p => p.city.eq('Oslo') }) }
  expect([...flatten(everyone, options).where]).toEqual([['city', [exact('eq', 'Oslo')]]])
  expect(() =>
    flatten(
      everyone.where(p => p.manager.id.eq(1)),
      options,
    ),
  ).toThrow(refusal('unsupported', 'cannot show row.manager.id'))
})

test('hands out copies of dates', () => {
  const born = everyone.where(p => p.born.lt(new Date(5)))
  const value = () => flatten(born).where.get('born')![0].value as Date
  value().setTime(0)
  expect(value()).toEqual(new Date(5))
})

test.each([
  ['row.id == 1 || row.age == 2', everyone.where(p => p.id.eq(1).or(p.age.eq(2)))],
  ['!(row.age > 5)', everyone.where(p => p.age.gt(5).not())],
  ['!row.name.contains("a")', everyone.where(p => p.name.contains('a').not())],
  ['row.age > row.id', everyone.where(p => p.age.gt(p.id))],
  ['row.name.length() == 3', everyone.where(p => p.name.length().eq(3))],
  ['row.pets.any()', everyone.where(p => p.pets.any())],
  ['!row.pets.any()', everyone.where(p => p.pets.none())],
  ['row.pets.first().age == 1', everyone.where(p => p.pets.first().age.eq(1))],
  ['a filter that no row passes', everyone.where(matchNone())],
  ['row.age.abs()', everyone.orderBy(p => p.age.abs())],
  ['takeWhile()', everyone.orderBy(p => p.id).takeWhile(p => p.active)],
  ['cursors', everyone.withCursors()],
  ['select() or include()', everyone.select(p => p.id)],
  ['select() or include()', everyone.include('pets')],
])('refuses %s', (text, source: any) => {
  expect(() => flatten(source, { entity })).toThrow(refusal('unsupported', `cannot show ${text}.`))
})

test('refuses a name that would read as a path, and an or of bare fields', () => {
  expect(() => flatten(query<any>().where((r: any) => r['a.b'].eq(1)))).toThrow(
    refusal('unsupported', 'row["a.b"]'),
  )
  expect(() => flatten(query<any>().where((r: any) => r.a.or(r.b)))).toThrow(refusal('unsupported', '||'))
})

test.each<[string, (options: any) => unknown]>([
  ['flatten', options => flatten(everyone, options)],
  ['planQuery', options => planQuery(everyone, options)],
  ['prepare', options => prepare(matchNone(), options)],
  ['prepareValue', options => prepareValue((p: any) => p.id, options)],
  ['bind', options => bind(expand(matchNone()), options)],
  ['split', options => split(everyone, options)],
])('%s refuses scopes that would not hold', (_, run) => {
  const given = { person: matchNone() }
  const scopes = addScopes(model, given)
  expect(() => run({ scopes })).toThrow(refusal('misuse', 'entity'))
  expect(() => run({ entity, scope: scopes })).toThrow(refusal('misuse', 'Did you mean "scopes"'))
  expect(() => run({ entity, scopes: given })).toThrow(refusal('misuse', 'addScopes'))
})
