import { defineModel, predicate } from 'predikit'
import { parseFilter, parseJSON, parseODataQuery, parseSort } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { matching, model, refusal } from '../support.js'

const { person } = model

const filter = (syntax, text) => (name, allow) =>
  parseFilter(person, text.replace('#', name), { allow, syntax })
const sort = (syntax, text) => (name, allow) => parseSort(person, text.replace('#', name), { allow, syntax })
const json = lambda => (name, allow) =>
  parseJSON(person, JSON.stringify(predicate<any>(p => lambda(p, name))), { allow })

/** Each way to name a person's member, with the route to that person. */
const routes: [string, string, (name: string, allow: any) => unknown][] = [
  ['a bare name', '', filter('expression', '# > 1')],
  ['a name in brackets', '', filter('expression', 'x => x["#"] > 1')],
  ['an operand', '', filter('expression', 'id.between(0, when(true, 1, #))')],
  ['a dead branch', '', filter('expression', 'true || # > 1')],
  ['the outer row of a lambda', '', filter('expression', 'pets.any(root.# > 1)')],
  ['a relation', 'manager.', filter('expression', 'manager.# > 1')],
  ['a detour', 'pets.owner.', filter('expression', 'pets.any(owner.# > 1)')],
  [
    'nested lambdas',
    'reports.reports.',
    filter('expression', 'reports.any(a => a.reports.all(b => b.# > 1))'),
  ],
  ['a selector', 'reports.', filter('expression', 'reports.where(true).sum(#) > 1')],
  ['the key of first', 'reports.', filter('expression', 'reports.first(#) != null')],
  ['the row from first', 'reports.', filter('expression', 'Reports.FirstOrDefault(true).# > 1')],
  ['OData', 'manager.', filter('odata', 'manager/# gt 1')],
  ['an OData lambda', 'reports.', filter('odata', 'reports/any(r: r/# gt 1)')],
  ['$it', '', filter('odata', 'pets/any(p: $it/# gt 1)')],
  ['$count', 'reports.', filter('odata', 'reports/$count($filter=# gt 1) gt 0')],
  ['a literal path', 'manager.', filter('literal', `it.Manager.# <GT> '1'`)],
  ['a literal call', '', filter('literal', `it.#() <GT> '1'`)],
  ['a sort', '', sort('expression', 'id, -#')],
  ['a sort by an aggregate', 'reports.', sort('expression', 'reports.max(#) desc')],
  ['an OData sort', 'manager.', sort('odata', 'manager/# desc')],
  ['a literal sort', '', sort('literal', 'it.#')],
  ['a request', '', (name, allow) => parseODataQuery(person, { $orderby: name }, { allow, maxPageSize: 1 })],
  ['JSON', '', json((p, name) => p[name].gt(1))],
  ['a JSON lambda', 'pets.owner.', json((p, name) => p.pets.any(pet => pet.owner[name].gt(1)))],
  ['a JSON path from a call', 'reports.', json((p, name) => p.reports.first()[name].gt(1))],
]

const prefixes = ['', 'manager.', 'pets.owner.', 'reports.', 'reports.reports.']

describe.each(routes)('through %s', (_, prefix, parse) => {
  // The salary is open on every route but this one.
  const allow = [
    ...prefixes.map(each => `${each}id`),
    ...prefixes.filter(each => each !== prefix).flatMap(each => [`${each}salary`, `${each}yearly`]),
  ]

  test.each(['salary', 'yearly'])('%s needs its own path in the list', name => {
    expect(() => parse(name, [...allow, prefix + name])).not.toThrow()
    expect(refusal(() => parse(name, allow)).issues[0].message).toBe(`Unknown field "${name}".`)
  })

  test('a computed member does not allow what it uses', () => {
    expect(refusal(() => parse('salary', [...allow, `${prefix}yearly`])).code).toBe('input')
  })

  test.each(['SALARY', 'salery', 'nothing', '__proto__', 'constructor', 'toString'])(
    '%s is unknown',
    name => {
      expect(refusal(() => parse(name, allow)).issues[0].message).toBe(`Unknown field "${name}".`)
    },
  )

  test.each(['__proto__', 'constructor'])('%s is unknown where all is allowed', name => {
    expect(refusal(() => parse(name, 'all')).issues[0].message).toBe(`Unknown field "${name}".`)
  })
})

const parse = (text, allow) => parseFilter(person, text, { allow })

test('a computed member works without its fields, and nothing shows them', () => {
  const filter = parse('wellPaid', ['wellPaid'])
  expect(matching(filter)).toEqual([1])
  expect(`${filter} ${JSON.stringify(filter)}`).not.toContain('salary')
  for (const text of ['yearly.contains("a")', 'yearly', 'yearly.a', 'yearly > Infinity - Infinity'])
    expect(refusal(() => parse(text, ['yearly'])).message).not.toContain('salary')
})

test('a relation alone allows presence and counts', () => {
  expect(matching(parse('manager != null && pets.count() == 1', ['manager', 'pets']))).toEqual([2, 3])
  expect(refusal(() => parse('manager.id == 1', ['manager'])).code).toBe('input')
  expect(refusal(() => parse('manager == null', ['id'])).code).toBe('input')
})

test('a star allows the values of one row, and none of its relations', () => {
  expect(matching(parse('manager.wellPaid && manager.id == 1', ['manager.*']))).toEqual([2, 4])
  for (const text of ['id == 1', 'manager.manager == null', 'manager.pets.any()'])
    expect(refusal(() => parse(text, ['manager.*'])).code).toBe('input')
  expect(refusal(() => parse('pets.any()', ['*'])).code).toBe('input')
})

test("a hidden member of the element does not fall through to the outer row's", () => {
  expect(refusal(() => parse('pets.any(age > 1)', ['age', 'pets.kind'])).message).toContain(
    'Unknown field "age"',
  )
})

test('a name with a dot can be allowed', () => {
  const { row } = defineModel({ row: { key: 'a.b', fields: { 'a.b': 'integer' } } })
  expect(`${parseFilter(row, 'it["a.b"] == 1', { allow: ['a.b'] })}`).toBe('x => x["a.b"] == 1')
})

test.each([[undefined], ['name'], [true], [['nmae']], [['name.length']], [['manager.']], [[1]]])(
  'the list %j is misuse',
  allow => expect(refusal(() => parse('true', allow)).code).toBe('misuse'),
)
