import fc from 'fast-check'
import { defineModel } from 'predikit'

// One table of awkward values. The tests run in New York's time, which is also the viewer's.

export const timeZone = 'America/New_York'
const nullable = <const T>(type: T) => ({ type, nullable: true }) as const
export const moods = ['Glad', 'calm', 'sad'] as const

export const model = defineModel({
  item: {
    key: 'id',
    fields: {
      id: 'integer',
      name: nullable('text'),
      code: nullable('text'),
      qty: nullable('integer'),
      price: nullable('decimal'),
      big: nullable('bigint'),
      flag: nullable('boolean'),
      born: nullable('date'),
      seen: nullable('timestamp'),
      mood: { type: 'enum', values: moods, nullable: true },
      parentId: nullable('integer'),
    },
    relations: {
      parent: { one: 'item', on: { parentId: 'id' } },
      children: { many: 'item', on: { id: 'parentId' } },
    },
  },
})

export const names = [
  ...[
    '',
    ' ',
    '\t\u00a0',
    'milk',
    'Milk',
    'MILK ',
    ' milk',
    'Milk tea',
    'café',
    'CAFÉ',
    'cafe',
    'Crème brûlée',
  ],
  ...[
    '50%',
    'a_b',
    'a.b',
    'axb',
    'a,b',
    "O'Hara",
    'back\\slash',
    '[x]*',
    'Молоко',
    'молоко',
    '牛乳',
    '😀 ok',
    '26',
    '2',
  ],
]
/** In ASCII and without digits, so that every target can sort them as TanStack does. */
export const codes = ['', 'a', 'A', 'b', 'B', 'ab', 'Ab', 'a b', 'Z', '_x']
export const quantities = [-1026, -26, -2, -1, 0, 1, 2, 5, 10, 26, 100, 260, 1026, 2_000_000_026]
export const prices = [-2.5, -0.01, 0, 0.1, 0.3, 0.99, 1, 2, 26, 1000.5]
export const bigs = [-(2n ** 63n) + 1n, -26n, 0n, 26n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n]
export const days = [
  ...['1969-12-31', '2023-03-10', '2023-12-31', '2024-01-01', '2024-02-29', '2024-03-03', '2024-03-09'],
  ...['2024-03-10', '2024-03-11', '2024-03-17', '2024-04-01', '2024-11-03', '2025-01-01'],
]
/** Clocks skip 02:30 on 10 March 2024, and show 01:30 twice on 3 November. */
export const times = ['00:00:00', '01:30:00', '02:30:00', '18:00:00', '18:00:30', '23:59:59']
export const localTimes = days.flatMap(day => times.map(time => `${day}T${time}`))

export const pick = <T>(values: readonly T[]) => fc.constantFrom(...values)
export const sample = <T>(arbitrary: fc.Arbitrary<T>, numRuns: number, seed = 16) =>
  fc.sample(arbitrary, { numRuns, seed, unbiased: true })

/** What a user may type: a value, a part of one, or either with space around it. */
export const typedText = fc.oneof(
  pick([...names, ...codes]),
  pick([
    'mil',
    'ILK',
    'k',
    'é',
    'É',
    'e',
    'A',
    '%',
    '_',
    '.',
    '\\',
    '*',
    "'",
    'ОЛО',
    '😀',
    ' tea ',
    'glad',
    'AL',
    'sad',
  ]),
)

const orNull = <T>(values: readonly T[]) => fc.option(pick(values), { freq: 6 })
const instants = localTimes.flatMap(time => [new Date(time), new Date(+new Date(time) + 999)])

export const rows: any[] = sample(
  fc.record({
    name: orNull(names),
    code: orNull(codes),
    qty: orNull(quantities),
    price: orNull(prices),
    big: orNull(bigs),
    flag: orNull([true, false]),
    born: orNull(days.map(day => new Date(day))),
    seen: orNull(instants),
    mood: orNull(moods),
    parentId: fc.option(fc.integer({ min: 1, max: 40 }), { freq: 4 }),
  }),
  120,
).map((row, i) => ({ id: i + 1, ...row }))

for (const row of rows) {
  row.parent = rows.find(({ id }) => id === row.parentId) ?? null
  row.children = rows.filter(({ parentId }) => parentId === row.id)
}

/** As a grid gets the rows: a day is its local midnight. */
export const clientRows = rows.map(({ children, parent, born, ...row }) => ({
  ...row,
  born: born && new Date(`${born.toISOString().slice(0, 10)}T00:00`),
  parent: { name: parent?.name ?? null },
}))
