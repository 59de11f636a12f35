import { parse as parseQueryString } from 'node:querystring'
import { predicate } from 'predikit'
import { defineForm, parseFilter } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { errorOf, model } from './support.js'

const fields = {
  name: { field: 'name' },
  age: { field: 'age', op: 'gte' },
  city: { field: 'city', op: 'in' },
  active: { field: 'active' },
  until: { field: 'seen', op: 'lte' },
} as const
const form = defineForm(model.person, fields)

describe('sources', () => {
  const query = 'name=Ann&age=0&city=Oslo&city[]=Rome&active=false&until='
  const formData = new FormData()
  for (const [key, value] of new URLSearchParams(query)) formData.append(key, value)
  const byLambda = predicate<any>(p =>
    p.name.eq('Ann').and(p.age.gte(0), p.city.in(['Oslo', 'Rome']), p.active.eq(false)),
  )

  test.each([
    ['URLSearchParams', new URLSearchParams(query)],
    ['FormData', formData],
    ['node:querystring', parseQueryString(query)],
    ['typed values', { active: false, city: ['Oslo', 'Rome'], age: 0, name: 'Ann', until: undefined }],
    ['numbered items', new URLSearchParams('name=Ann&age=0&city[0]=Oslo&city[1]=Rome&active=0')],
    [
      'repeats and blanks',
      { name: ['Ann', '', 'Ann'], age: '0', city: ['Oslo', ' ', 'Rome', 'Oslo'], active: 'no' },
    ],
    ['foreign keys', new URLSearchParams(`utm_source=a&utm_source=b&${query}`)],
  ])('%s gives the tree that a lambda does', (_, input) => {
    expect(form.parse(input).equals(byLambda)).toBe(true)
  })

  test.each([
    ['nothing', undefined],
    ['null', null],
    ['a query string', 'age=1'],
    ['a URL', new URL('http://localhost/?age=1')],
    ['a request', new Request('http://localhost/?age=1')],
    ['a promise', Promise.resolve({ age: 1 })],
    ['a map', new Map([['age', 1]])],
    ['an array', [['age', 1]]],
    ['inherited fields', Object.create({ age: 1 })],
  ])('%s does not pass for a blank form', (_, input) => {
    expect(errorOf(() => form.parse(input)).issues).toEqual([
      { message: expect.stringMatching(/Give it URLSearchParams/) },
    ])
  })

  test('a file is refused', () => {
    const upload = new FormData()
    upload.append('name', new Blob(['Ann']))
    expect(form.safeParse(upload).issues).toMatchObject([{ field: 'name' }])
  })
})

describe('issues', () => {
  const bad = { until: '2021-02-30', name: ['a', 'b'], age: 'abc', city: 'Oslo', active: 'maybe' }

  test('every bad field is reported at once, by name and cause', () => {
    const error = errorOf(() => form.parse(bad))
    expect(error.code).toBe('input')
    expect(error.message.split('\n')).toEqual([
      'name: This takes one value, but got "a" and "b".',
      'age: "abc" is not a number. Write it like 1234.',
      expect.stringMatching(/^active: "maybe" is neither yes nor no/),
      'until: "2021-02-30" is impossible: 2021-02 has 28 days.',
    ])
    expect(error.issues.map(issue => issue.path)).toEqual([['name'], ['age'], ['active'], ['until']])
    expect(form.safeParse(bad)).toEqual({ success: false, issues: error.issues })
  })

  test('a strict form refuses other keys, and suggests a field', () => {
    const strict = defineForm(model.person, fields, { strict: true })
    expect(strict.safeParse({ agee: '1', 'city[]': 'Oslo', active: 'x' }).issues).toMatchObject([
      { field: 'agee', message: 'Unknown field "agee". Did you mean "age"?' },
      { field: 'active' },
    ])
  })

  test.each([{ 'age[gte]': '1' }, { age: { gte: '1' } }, { 'age[][]': '1' }])('%j is not dropped', input => {
    expect(form.safeParse(input).issues).toMatchObject([{ field: 'age' }])
  })

  test('a field with brackets is not dropped when a parser has nested it', () => {
    const bracketed = defineForm(model.person, { 'age[min]': fields.age, 'city[]': fields.city })
    expect(bracketed.safeParse({ age: { min: '18' }, city: ['Oslo'] })).toMatchObject({
      values: { 'age[min]': 18, 'city[]': ['Oslo'] },
    })
  })

  test("a refusal inside where is that field's issue, and any other error is not", () => {
    const custom = defineForm(model.person, {
      filter: { type: 'text', where: (_, text) => parseFilter(model.person, text, { allow: ['age'] }) },
      broken: { type: 'text', where: p => p.age.eq(undefined) },
    })
    expect(custom.safeParse({ filter: '1 < agee' }).issues).toMatchObject([
      { field: 'filter', position: 4, length: 4 },
    ])
    expect(errorOf(() => custom.safeParse({ broken: 'x' })).code).toBe('misuse')
  })
})

describe('links', () => {
  test('values are typed, and blank fields have none', () => {
    expect(
      form.safeParse({ name: ' ', age: ' 1,000', city: 'Oslo', active: 'off', until: '24/3/2021' }),
    ).toEqual({
      success: true,
      predicate: expect.anything(),
      values: { age: 1000, city: ['Oslo'], active: false, until: '2021-03-24' },
    })
  })

  test("a query string has the filled fields in the form's order, escaped", () => {
    const values = {
      other: 1,
      until: new Date(0),
      active: false,
      city: ['a&b=c', 'Ås #1+'],
      age: 0,
      name: '',
    }
    expect(form.toQueryString(values)).toBe(
      'age=0&city=a%26b%3Dc&city=%C3%85s+%231%2B&active=false&until=1970-01-01T00%3A00Z',
    )
    expect(errorOf(() => form.toQueryString({ age: 'abc' })).code).toBe('input')
  })
})

describe('a mistake in the definition throws at once', () => {
  const where = p => p.active

  test.each([
    [{ field: 'agee' }, /"v" names "agee".*Did you mean "age"/],
    [{ field: 'name.length' }, /not a relation/],
    [{ field: [] }, /needs a path/],
    [{ field: 'pets' }, /ends at a collection/],
    [{ field: 'manager' }, /cannot apply eq to row/],
    [{ field: 'salary', op: 'search' }, /cannot apply search to decimal/],
    [{ field: 'active', op: 'gt' }, /cannot apply gt to boolean/],
    [{ field: 'age', op: 'gtee' }, /Did you mean "gte"/],
    [{ field: 'age', opp: 'gte' }, /no option "opp"/],
    [{ field: 'age', ignoreCase: true }, /cannot ignore case/],
    [{ field: 'name', op: 'search', ignoreCase: false }, /always ignores case/],
    [{ field: ['age', 'name'] }, /different types/],
    [{ field: ['born', 'seen'] }, /different types/],
    [{ field: 'age', where }, /either/],
    ['age', /either/],
    [{ type: 'string', where }, /type is "string". Choose from text/],
    [{ type: 'enum', where }, /labels/],
    [{ type: 'text', where: 'age' }, /needs where/],
    [{ type: 'date', list: true, where }, /list of dates/],
  ])('%j', (v, message) => {
    const error = errorOf(() => defineForm(model.person, { v } as never))
    expect([error.code, error.message]).toEqual(['misuse', expect.stringMatching(message)])
  })

  test.each([
    [{ timeZone: 'Mars/Olympus' }, /time zone "Mars\/Olympus" is unknown/],
    [{ timezone: 'UTC' }, /Did you mean "timeZone"/],
    [{ locale: 'de_DE' }, /locale "de_DE" is unknown/],
    [{ locale: 'zz' }, /locale "zz" is unknown/],
    [{ match: 'or' }, /match is "or"/],
    [{ strict: 'false' }, /strict is "false"/],
  ])('%j', (options, message) => {
    const error = errorOf(() => defineForm(model.person, fields, options as never))
    expect([error.code, error.message]).toEqual(['misuse', expect.stringMatching(message)])
  })
})
