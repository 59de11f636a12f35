import type { StandardJSONSchemaV1 } from '@standard-schema/spec'
import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import { defineForm } from 'predikit/input'
import qs from 'qs'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { errorOf, formOf, model, read } from './support.js'

// What browsers, frameworks and tools send to a form, and ask of it.

const valuesOf = (form, input) => (outcome => outcome.values ?? outcome.issues)(form.safeParse(input))

test.each(['v=0&v=1', 'v=true&v=false', 'v=off&v=on'])(
  'the checkbox and its hidden twin in %s are true',
  search => {
    const input = new URLSearchParams(search)
    expect(valuesOf(formOf('boolean'), input)).toEqual({ v: true })
    expect(`${defineForm(model.person, { v: { field: 'city', op: 'isNull' } }).parse(input)}`).toBe(
      'x => x.city.isNull()',
    )
    expect(valuesOf(formOf('boolean', {}, { list: true }), input).v).toHaveLength(2)
  },
)

describe('dates', () => {
  const instant = new Date('2024-03-03T15:00:00Z')
  const range = (v, options?, field = 'seen') =>
    `${defineForm(model.person, { v: { field } } as any, options).parse({ v })}`.match(/\d{4}-[\d-]+T\d\d/g)

  afterEach(() => vi.useRealTimers())

  test.each([
    ['2024-03-03T10:00:00 02:00', '2024-03-03T10:00+02:00'],
    ['2024-03-03T10:00 0530', '2024-03-03T10:00+05:30'],
    ['2024-03-03 10:00:00.250 02', '2024-03-03T10:00:00.250+02:00'],
    [instant.toString(), '2024-03-03T10:00-05:00'],
    [instant.toUTCString(), '2024-03-03T15:00Z'],
    ['Sun Mar 03 2024 10:00:00 GMT 0100 (Mitteleuropäische Normalzeit)', '2024-03-03T10:00+01:00'],
    [instant.toDateString(), '2024-03-03'],
    ['Sunday, March 3, 2024', '2024-03-03'],
    ['Sunday, March 3, 2024 at 6:30 PM', '2024-03-03T18:30'],
    ['2024-W10', '2024-W10'],
    ['2024W107', '2024-03-10'],
  ])('%s', (text, value) => expect(read('timestamp', text)).toBe(value))

  test.each(['en-GB', 'de', 'fr', 'es', 'pt-BR', 'ru', 'ja', 'ko', 'sv'])('full dates in %s', locale => {
    for (let day = 3; day < 10; day++) {
      const text = new Date(Date.UTC(2024, 2, day)).toLocaleDateString(locale, {
        dateStyle: 'full',
        timeZone: 'UTC',
      })
      expect(read('date', text, { locale })).toBe(`2024-03-0${day}`)
    }
  })

  test('a month wins over a weekday of its name', () => {
    expect(read('date', 'mar 4 2024', { locale: 'es' })).toBe('2024-03-04')
    expect(read('date', 'mar, 2 abr 2024', { locale: 'es' })).toBe('2024-04-02')
  })

  test.each(['Monday, March 3, 2024', '2024-W53', '2024-W00'])('%s is impossible', text => {
    expect(read('date', text)).toMatch(/impossible/)
  })

  test('a week runs from Monday to Sunday in the zone', () => {
    expect(range('2024-W10', { timeZone: 'America/New_York' })).toEqual(['2024-03-04T05', '2024-03-11T04'])
    expect(range('2020-W53', {}, 'born')).toEqual(['2020-12-28T00', '2021-01-04T00'])
    expect(range('2025-W01')).toEqual(['2024-12-30T00', '2025-01-06T00'])
  })

  test.each([
    ['today', ['2024-03-10T05', '2024-03-11T04']],
    ['Yesterday', ['2024-03-09T05', '2024-03-10T05']],
    ['tomorrow', ['2024-03-11T04', '2024-03-12T04']],
    ['last 7 days', ['2024-03-04T05', '2024-03-11T04']],
    ['next 2 days', ['2024-03-10T05', '2024-03-12T04']],
    ['now', ['2024-03-11T02']],
  ])('%s counts from now, and a link keeps the words', (v, bounds) => {
    expect(range(v, { timeZone: 'America/New_York', now: new Date('2024-03-11T02:00Z') })).toEqual(bounds)
    expect(new URLSearchParams(formOf('timestamp').toQueryString({ v })).get('v')).toBe(v.toLowerCase())
  })

  test('a form reads the clock for each input', () => {
    const form = defineForm(model.person, { v: { field: 'born', op: 'gte' } })
    for (const day of ['2020-01-01', '2021-02-02']) {
      vi.useFakeTimers({ now: new Date(day) })
      expect(`${form.parse({ v: 'today' })}`).toContain(day)
    }
  })
})

describe('what qs makes', () => {
  const bound = { field: 'age', op: 'gte' } as const
  const form = defineForm(model.person, {
    age: { field: 'age' },
    'age[gte]': bound,
    'a[b][c][d][e][f][g][h]': bound,
    ids: { field: 'id', op: 'in' },
    'filter[id][]': { field: 'id', op: 'notIn' },
  })
  const numbers = Array.from({ length: 25 }, (_, i) => i + 1)
  const list = (key: (i: number) => string) => numbers.map((n, i) => `${key(i)}=${n}`).join('&')

  test.each([
    ['age[gte]=5', { 'age[gte]': 5 }],
    ['age=7&age[gte]=5', { age: 7, 'age[gte]': 5 }],
    ['age[gte]=5&age=7', { age: 7, 'age[gte]': 5 }],
    ['a[b][c][d][e][f][g][h]=1', { 'a[b][c][d][e][f][g][h]': 1 }],
    [list(i => `ids[${i}]`), { ids: numbers }],
    [list(() => 'ids'), { ids: numbers }],
    [list(() => 'filter[id][]'), { 'filter[id][]': numbers }],
  ])('of %s is read', (search, values) => expect(valuesOf(form, qs.parse(search))).toEqual(values))

  test.each(['age[gt]=5', 'filter[age]=1', 'ids[x]=1', 'a[b]=1'])('of %s is refused', search => {
    expect(form.safeParse(qs.parse(search)).success).toBe(false)
  })
})

describe('separator', () => {
  const fields = {
    role: { field: 'role', op: 'in', separator: ',' },
    id: { field: 'id', op: 'notIn', separator: ',' },
  } as const
  const form = defineForm(model.person, fields, { limits: { list: 3 } })

  test('splits each text of a list, and joins it in a link', () => {
    const input = new URLSearchParams('role=admin, staff,&id=101,102&id=7')
    const values = { role: ['Admin', 'staff'], id: [101, 102, 7] }
    expect(valuesOf(form, input)).toEqual(values)
    expect(form.toQueryString(values)).toBe('role=Admin%2Cstaff&id=101%2C102%2C7')
    expect(read('text', 'a,b|c', {}, { list: true, separator: '|' })).toEqual(['a,b', 'c'])
    expect(read('text', 'a,b', {}, { list: true })).toEqual(['a,b'])
  })

  test('counts the values against the limit', () =>
    expect(errorOf(() => form.parse({ id: '1,2,3,4' })).code).toBe('limit'))

  test.each([
    ['text', { separator: ',' }],
    ['text', { list: true, separator: '' }],
    ['integer', { list: true, separator: '-' }],
    ['decimal', { list: true, separator: ',' }],
    ['enum', { list: true, separator: ',', values: ['a,b'] }],
  ])('on %s with %j is misuse', (type, more) => {
    expect(errorOf(() => formOf(type, { locale: 'de' }, more)).code).toBe('misuse')
  })
})

describe('Standard JSON Schema', () => {
  const form = defineForm(
    model.person,
    {
      q: { field: ['id', 'name'], op: 'search' },
      id: { field: 'id', op: 'in' },
      minAge: { field: 'age', op: 'gte' },
      role: { field: 'role' },
      homeless: { field: 'city', op: 'isNull' },
      born: { field: 'born' },
      seen: { field: 'seen' },
      big: { type: 'bigint', where: p => p.id.gt(0) },
    },
    { strict: true },
  ).paged({ allow: ['age'], maxPageSize: 50 })
  const { jsonSchema } = (form satisfies StandardJSONSchemaV1)['~standard']
  const formats = { date: /^\d{4}-\d\d-\d\d$/, 'date-time': /^\d{4}-\d\d-\d\dT/ }
  const good = [
    {},
    { q: 'a', id: [1], minAge: 1.5, role: 'Gäst', homeless: true },
    { born: '2024-03-10', seen: '2024-03-10T10:00:00Z', big: '-5' },
    { sort: '-age', page: 2, pageSize: 50 },
  ]
  const bad = [
    { id: [1.5] },
    { role: 'boss' },
    { homeless: 2 },
    { born: '2024-03-10T10:00:00Z' },
    { big: '1.5' },
    { page: 0 },
    { pageSize: 51 },
    { other: 1 },
  ]

  test.each([
    ['draft-2020-12', Ajv2020],
    ['draft-07', Ajv],
    ['openapi-3.0', Ajv],
  ])('for %s, Ajv and the form agree', (target, Validator) => {
    const validate = new Validator({ formats }).compile(jsonSchema.input({ target }))
    for (const input of [...good, ...bad]) {
      const isGood = good.includes(input as never)
      expect([validate(input), form.safeParse(input).success], JSON.stringify(input)).toEqual([
        isGood,
        isGood,
      ])
    }
    expect(jsonSchema.output({ target })).toMatchObject({ type: 'object' })
  })

  test('another target is refused', () =>
    expect(errorOf(() => jsonSchema.input({ target: 'draft-03' })).code).toBe('unsupported'))
})
