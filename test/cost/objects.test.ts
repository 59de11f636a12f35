import fc from 'fast-check'
import { PredikitError, query, type Query } from 'predikit'
import { defineForm, parseFilter, parseODataQuery, parseRequest, parseWhere } from 'predikit/input'
import { expect, test } from 'vitest'
import { model, targets } from './trips.js'

// Hostile objects and requests take the whole trip, from their reader to each adapter's output.

const options = { allow: 'all', maxPageSize: 50 } as const
const form = defineForm(model.item, {
  q: { field: ['id', 'name'], op: 'search' },
  'a[b]': { field: 'id', op: 'in', separator: ',' },
} as any)
const readers: Record<string, (input: any) => Query<any>> = {
  where: input => query<any>().where(parseWhere(model.item, input, { allow: 'all' })),
  request: input => parseRequest(model.item, input, options),
  odata: input => parseODataQuery(model.item, input, { ...options, search: ['id', 'name', 'children.name'] }),
  text: input => query<any>().where(parseFilter(model.item, input, { allow: 'all' })),
  form: input => query<any>().where(form.parse(input)),
}

/** The code of a refusal that suits a sender, in a message of modest length. Any other error is thrown. */
function codeOf(error: unknown): string {
  if (!(error instanceof PredikitError) || !['input', 'limit', 'unsupported'].includes(error.code))
    throw error
  expect(error.message.length).toBeLessThan(2000)
  return error.code
}

function outcomeOf(reader: string, input: unknown): string {
  let page: Query<any>
  try {
    page = readers[reader](input)
  } catch (error) {
    return codeOf(error)
  }
  for (const lower of Object.values(targets)) {
    try {
      const output = lower(page, { item: row => row.size.ne(7) })
      expect(
        JSON.stringify(output, (_, value) => (typeof value === 'bigint' ? `${value}` : value)).length,
      ).toBeLessThan(2_000_000)
    } catch (error) {
      codeOf(error)
    }
  }
  return 'read'
}

const nest = (depth: number, wrap: (inner: any) => any, core: any) =>
  Array.from({ length: depth }).reduce(wrap, core)
const cycle = (link: (self: any) => object) => (self => Object.assign(self, link(self)))({})
const times = (count: number, item: (i: number) => string, glue = '&') =>
  Array.from({ length: count }, (_, i) => item(i)).join(glue)

test.each<[string, string, () => unknown]>([
  ['where', 'deep groups', () => nest(10_000, inner => ({ $and: [inner] }), {})],
  ['where', 'deep negation', () => ({ id: nest(10_000, inner => ({ $not: inner }), { $gt: 1 }) })],
  ['where', 'a cycle', () => cycle(self => ({ children: { $elemMatch: self } }))],
  ['where', 'a shared object that doubles', () => nest(30, inner => ({ $or: [inner, inner] }), {})],
  ['where', 'a long path', () => ({ [`${'parent.'.repeat(10_000)}id`]: 1 })],
  ['where', 'a huge sparse list', () => ({ id: { $in: new Array(2 ** 31) } })],
  ['where', 'many patterns', () => ({ name: { $in: Array(5000).fill(/a/) } })],
  ['where', 'a long pattern', () => ({ name: { $regex: '\\.'.repeat(100_000) } })],
  ['request', 'a deep key', () => `filter${'[not]'.repeat(10_000)}[id]=1`],
  ['request', 'a deep dotted key', () => `filter[${'not.'.repeat(10_000)}id]=1`],
  ['request', 'a cycle', () => cycle(self => ({ filter: self }))],
  ['request', 'a cycle of stray brackets', () => cycle(self => ({ '[': self }))],
  [
    'request',
    'a shared object that doubles',
    () => ({ filter: nest(20, inner => ({ or: [inner, inner] }), {}) }),
  ],
  ['request', 'a huge sparse list', () => ({ filter: { id: new Array(2 ** 31) } })],
  ['request', 'many branches', () => times(2000, i => `or[${i}][id]=1`)],
  [
    'odata',
    'aliases that double',
    () => `$filter=@a0 gt 1&${times(40, i => `@a${i}=@a${i + 1} add @a${i + 1}`)}&@a40=id`,
  ],
  ['odata', 'a chain of aliases', () => `$filter=@a0&${times(1000, i => `@a${i}=@a${i + 1}`)}`],
  [
    'odata',
    'a long alias, often',
    () => `$filter=id in (${times(1000, () => '@a', ',')})&@a=1${' '.repeat(50_000)}`,
  ],
  ['odata', 'a deep search', () => `$search=${'NOT ('.repeat(10_000)}`],
  ['odata', 'a search for many numbers', () => `$search=${times(200, String, ' ')}`],
  ['text', 'days of days', () => `seen${'.Date.AddDays(1)'.repeat(20)} == null`],
  ['form', 'a long list in one text', () => ({ a: { b: '1,'.repeat(20_000) } })],
  ['form', 'a search for many numbers', () => ({ q: times(200, String, ' ') })],
])('%s: %s is past a limit', (reader, _, input) => expect(outcomeOf(reader, input())).toBe('limit'))

const scalars = [
  0,
  1,
  -1.5,
  2 ** 53,
  1e308,
  NaN,
  Infinity,
  2n ** 70n,
  true,
  null,
  undefined,
  new Date(0),
  new Date(8.64e15),
  new Date(NaN),
]
const texts = [
  '',
  '1',
  'true',
  'sad',
  'a%_\\',
  "'; --",
  '\0',
  '\ud800',
  '2024-03-10',
  '1e999',
  '^a$',
  '(a+)+',
]
const junk = fc.constantFrom<unknown>(
  ...scalars,
  ...texts,
  /^a/i,
  /(a+)+/,
  [],
  {},
  [[]],
  () => 1,
  Symbol('s'),
  new Map(),
)
const oddKeys = [
  '',
  '__proto__',
  'constructor',
  'toString',
  '$',
  '$where',
  '0',
  '.',
  '[',
  'parent.',
  'children.0',
]
const rarely = <T>(usual: fc.Arbitrary<T>, odd: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: usual, weight: 7 }, odd)
const keyOf = (keys: string) => rarely(fc.constantFrom(...keys.split(' ')), fc.constantFrom(...oddKeys))
const entry = (key: fc.Arbitrary<string>, value: fc.Arbitrary<unknown>) =>
  fc.tuple(key, value).map(pair => Object.fromEntries([pair]))

/** Filters that are mostly well formed, so that many reach the adapters. */
function filtersOf(operators: string, relation: (inner: fc.Arbitrary<unknown>) => fc.Arbitrary<unknown>) {
  const test = (paths: string, fitting: unknown[]) => {
    const value = rarely(fc.constantFrom(...fitting), junk)
    return entry(
      keyOf(paths),
      fc.oneof(
        value,
        entry(keyOf(operators), value),
        entry(keyOf('$in $nin'), fc.array(value, { maxLength: 3 })),
      ),
    )
  }
  const leaf = fc.oneof(
    test('id size price parent.size children.price', [0, -1.5, 2 ** 53, 1e308, Infinity, 2n ** 70n, null]),
    test('name parent.children.name mood', [...texts, 'sad', 'calm']),
    test('seen', [new Date(0), new Date(8.64e15), '0001-01-01', null]),
    test('flag parent children', [true, null]),
  )
  const grow = (inner: fc.Arbitrary<unknown>) =>
    fc.oneof(
      inner,
      relation(inner),
      entry(keyOf('$and $or $or $nor $not'), fc.array(inner, { minLength: 1, maxLength: 2 })),
    )
  return grow(grow(leaf))
}

test.each([
  [
    'where',
    filtersOf('$eq $ne $gt $lte $all $exists $regex $size $not', inner =>
      entry(keyOf('children'), entry(keyOf('$elemMatch'), inner)),
    ),
  ],
  [
    'request',
    entry(
      keyOf('filter'),
      filtersOf('eq nei gt lte between null containsi notContains not', inner =>
        entry(keyOf('children parent'), inner),
      ),
    ),
  ],
])('%s: random input is lowered or refused', (reader, inputs) => {
  const outcomes = fc.sample(inputs, { seed: 16, numRuns: 200 }).map(input => outcomeOf(reader, input))
  for (const outcome of ['read', 'input'])
    expect(outcomes.filter(each => each === outcome).length).toBeGreaterThan(25)
})
