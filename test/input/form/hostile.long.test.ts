import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import fc from 'fast-check'
import { defineForm, parseExample } from 'predikit/input'
import { afterAll, describe, expect, test } from 'vitest'
import { openPeople } from './people.js'
import { errorOf, model } from './support.js'

const fields = {
  q: { field: ['name', 'pets.kind'], op: 'search' },
  name: { field: 'name', op: 'startsWith' },
  age: { field: 'age', op: 'in' },
  salary: { field: 'salary', op: 'lt' },
  active: { field: 'active' },
  role: { field: 'role' },
  born: { field: 'born', op: 'notIn' },
  seen: { field: 'seen', op: 'lte' },
} as const
const form = defineForm(model.person, fields)

describe('__proto__ and constructor', () => {
  const inputs = [
    new URLSearchParams('__proto__=1&__proto__[age]=1&constructor=1&toString[]=1'),
    JSON.parse('{"__proto__":{"age":1},"constructor":{"prototype":{"age":1}}}'),
  ]

  test.each(inputs)('are keys like any other', input => {
    expect(form.safeParse(input)).toEqual({ success: true, predicate: form.parse({}), values: {} })
    const { issues } = defineForm(model.person, fields, { strict: true }).safeParse(input)
    expect(issues[0].message).toBe('Unknown field "__proto__".')
    expect({}).not.toHaveProperty('age')
  })

  test('can name fields, which nothing inherited fills', () => {
    const odd = defineForm(model.person, {
      ['__proto__']: { field: 'city', op: 'in' },
      constructor: { field: 'name' },
    })
    expect(odd.toQueryString({})).toBe('')
    const outcome = odd.safeParse(new URLSearchParams('__proto__=a&constructor=b'))
    expect(JSON.stringify(outcome.success && outcome.values)).toBe('{"__proto__":["a"],"constructor":"b"}')
  })
})

describe('limits', () => {
  const counting = count => Array.from({ length: count }, (_, i) => i)

  test.each([
    ['list', 10_000, count => ({ age: counting(count) })],
    ['text', 100_000, count => ({ name: 'x'.repeat(count - 1), age: '1' })],
    [
      'conditions',
      1000,
      count => ({ q: counting(499).join(' '), age: 1, name: 'x', role: count > 1000 ? 'staff' : '' }),
    ],
  ])('%s holds at %d, and can be raised', (name, most, inputOf) => {
    expect(form.safeParse(inputOf(most)).success).toBe(true)
    const error = errorOf(() => form.parse(inputOf(most + 1)))
    expect([error.code, error.issues[0].message]).toEqual([
      'limit',
      expect.stringContaining(`limits.${name}`),
    ])
    const roomy = defineForm(model.person, fields, { limits: { [name]: most + 1 } })
    expect(roomy.safeParse(inputOf(most + 1)).success).toBe(true)
  })

  test('huge input is refused under a 256 MB heap', () => {
    const script = fileURLToPath(new URL('huge.ts', import.meta.url))
    const output = execFileSync(process.execPath, ['--max-old-space-size=256', '--import', 'tsx', script])
    expect(JSON.parse(String(output))).toEqual({
      text: 'limit',
      number: 'limit',
      words: 'limit',
      list: 'limit',
      holes: 'limit',
      repeats: 'limit',
      days: 'limit',
      sort: 'limit',
      keys: 'input',
    })
  })
})

describe('mutated input gives a predicate that runs, or issues', async () => {
  const [memory, sqlite] = [await openPeople('memory'), await openPeople('sqlite')]
  afterAll(() => sqlite.close())

  const seeds = {
    q: ['ann "a b" cat'],
    name: ['A', "O'N"],
    age: ['17', '1,000'],
    salary: ['1,234.5', '1.234,5', '-1e3'],
    active: ['on', '0'],
    role: ['admin'],
    born: ['1994-03-10', '10.3.1994', 'March 31, 2007'],
    seen: ['2024-03-10', '2024-03-10T02:30', '2024-11-03 1:30:00.5 pm -04:00', '9999-12-31T23:59-23:00'],
    sort: ['age desc, -manager.name'],
    page: ['1'],
    pageSize: ['3'],
  }
  const piece = fc.constantFrom(
    ...'0123459-+.,:/ "eTZ%_\\[]',
    '',
    '',
    '\u00a0',
    '\u0301',
    '\ud83d',
    '😀',
    '٣',
  )
  const edits = fc.array(fc.tuple(fc.nat(30), fc.nat(1), piece), { maxLength: 2 })
  const mutated = texts =>
    fc
      .tuple(fc.constantFrom(...texts), edits)
      .map(([seed, all]) =>
        all.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), seed),
      )
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSparseArray: true,
    maxDepth: 2,
  })
  const entry = fc.oneof(
    ...Object.entries(seeds).map(([name, texts]) =>
      fc.tuple(fc.constant(name), fc.oneof({ weight: 4, arbitrary: mutated(texts) }, anything)),
    ),
  )

  test.each([{}, { locale: 'de', timeZone: 'America/New_York', match: 'any' }])(
    'a form with %j',
    async options => {
      const list = defineForm(model.person, fields, options).paged({ allow: 'all', maxPageSize: 9 })
      const seen = { read: 0, refused: 0 }
      const property = fc.asyncProperty(fc.array(entry, { minLength: 1, maxLength: 2 }), async entries => {
        const outcome = list.safeParse(Object.fromEntries(entries))
        seen[outcome.success ? 'read' : 'refused']++
        if (!outcome.success)
          return void expect(entries.map(([name]) => name)).toContain(outcome.issues[0].field)
        expect(await sqlite.where(outcome.predicate)).toEqual(await memory.where(outcome.predicate))
        const again = list.safeParse(new URLSearchParams(list.toQueryString(outcome.values)))
        expect(again.success && [again.values, again.predicate.equals(outcome.predicate)]).toEqual([
          outcome.values,
          true,
        ])
      })
      await fc.assert(property, { seed: 1, numRuns: 1500 })
      expect(Math.min(seen.read, seen.refused)).toBeGreaterThan(300)
    },
  )

  test('an example', async () => {
    const key = fc.constantFrom(
      'name',
      'age',
      'born',
      'role',
      'active',
      'manager',
      'pets',
      'petCount',
      '__proto__',
    )
    let read = 0
    const property = fc.asyncProperty(
      fc.object({ key, maxKeys: 2, withDate: true, withBigInt: true }),
      async example => {
        let found
        try {
          found = parseExample(model.person, example, { allow: 'all' })
        } catch (error) {
          return void expect(error).toMatchObject({
            name: 'PredikitError',
            code: expect.stringMatching(/input|limit/),
          })
        }
        if (Object.keys(example).length) read++
        expect(await sqlite.where(found)).toEqual(await memory.where(found))
      },
    )
    await fc.assert(property, { seed: 1, numRuns: 1500 })
    expect(read).toBeGreaterThan(30)
  })
})
