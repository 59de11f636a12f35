import { anyOf, expression, predicate, starter } from 'predikit'
import { toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import {
  createPeople,
  everywhere,
  idsOf,
  model,
  onEachEngine,
  people,
  refusal,
  type Person,
} from '../../support/people.js'

const is = predicate<Person>
const range = (count: number, from = 0) => Array.from({ length: count }, (_, i) => from + i)
const repeat = (times: number, start, step) => range(times).reduce(step, start)

const chain = repeat(100_000, starter<Person>({ whenEmpty: 'none' }), (all, i) => all.or(p => p.id.eq(i + 3)))
const alternating = (depth: number) =>
  repeat(
    depth,
    is(p => p.id.eq(2)),
    (inner, i) => (i % 2 ? inner.or(p => p.age.gt(20)) : inner.and(p => p.name.ne('x'))),
  )

it('expands, prints and compares a chain of 100,000 or', () => {
  expect(chain.toString().split(' || ')).toHaveLength(100_000)
  expect(chain.toJSON().where.args).toHaveLength(100_000)
  expect(chain.expand().equals(chain)).toBe(true)
})

everywhere(({ ids }) => {
  it('runs a chain of 100,000 or', async () => expect(await ids(chain)).toEqual([3, 4]))

  it.each<[string, (p: any) => any, number[]]>([
    ['integers', p => p.age.in(range(100_000, 17)), [1, 4]],
    ['fractions', p => p.id.div(8).in(range(100_000, 3).map(n => n / 8)), [3, 4]],
    ['texts', p => p.city.in([...range(99_998).map(n => `é"\\${n}`), 'Rome', 'oslo']), [3]],
    ['long texts', p => p.city.in([...range(99_998).map(String), 'Rome'.repeat(80), 'Oslo']), [1, 4]],
    [
      'texts in any case',
      p => p.city.in([...range(99_999).map(n => `c${n}`), 'oslo'], { ignoreCase: true }),
      [1, 4],
    ],
  ])('runs a list of 100,000 %s, and its negation', async (_, test, expected) => {
    expect(await ids(test)).toEqual(expected)
    expect(await ids(is(test).not())).toEqual([1, 2, 3, 4].filter(id => !expected.includes(id)))
  })

  it('runs 3,000 groups joined by or', async () =>
    expect(await ids(anyOf<Person>(range(3000).map(n => p => p.age.eq(n).and(p.id.gt(n % 3)))))).toEqual([
      1, 2, 4,
    ]))

  it('runs true nesting of 250, and refuses more', async () => {
    expect(await ids(alternating(250))).toEqual([1, 2])
    await expect(ids(alternating(300))).rejects.toThrow(refusal('limit', '250'))
  })

  it('refuses a tree that doubles itself 40 times', async () => {
    const doubled = repeat(
      40,
      is(p => p.id.eq(1)),
      tree => tree.and(tree),
    )
    const twice: any = expression((n: any) => n.add(n))
    for (const test of [doubled, is(p => repeat(40, p.id, n => twice.invoke(n)).gt(1))])
      await expect(ids(test)).rejects.toThrow(refusal('limit', '1,000,000'))
  })
})

it.each<[string, () => any]>([
  [
    'not',
    () =>
      repeat(
        50_000,
        is(p => p.active),
        test => test.not(),
      ),
  ],
  ['a path', () => is(p => repeat(50_000, p, row => row.manager).active)],
  ['arithmetic', () => is(p => repeat(50_000, p.id, n => n.add(1)).gt(1))],
  ['a list', () => is(p => p.id.in(range(1_000_001)))],
])('refuses too much of %s without a stack overflow', (_, build) => {
  expect(() => toFilter(build())).toThrow(refusal('limit'))
  expect(() => `${build()}`).toThrow(refusal('limit'))
})

onEachEngine(createPeople, on => {
  const sql = sqlAdapter({ dialect: on.dialect, model })

  it("refuses to pass the engine's parameters", () => {
    const many = anyOf<Person>(range(70_000).map(n => p => p.age.gt(n)))
    expect(() => sql.where('person', many)).toThrow(refusal('limit', 'parameters'))
  })

  const growing: [string, (size: number) => (p: any) => any][] = [
    [
      'any',
      size =>
        repeat(
          size,
          p => p.active,
          inner => p => p.reports.any(inner),
        ),
    ],
    [
      'all, in turns with or',
      size =>
        repeat(
          size,
          p => p.active,
          inner => p => p.age.gt(20).or(p.reports.all(inner)),
        ),
    ],
    ['a path', size => p => repeat(size, p, row => row.manager).city.ne('x')],
    [
      'counts',
      size =>
        repeat(
          size,
          p => p.active,
          inner => p => p.reports.count(inner).gt(1),
        ),
    ],
    ['arithmetic', size => p => repeat(size, p.id, n => n.div(1.5).round()).gt(0)],
    [
      'text functions',
      size => p => repeat(size, p.name, text => text.concat('a').substring(1)).contains('a'),
    ],
    [
      'letters in any case',
      size => p => p.name.contains(String.fromCodePoint(...range(size * 20, 0x100)), { ignoreCase: true }),
    ],
    ['wildcards', size => p => p.name.like('%a_'.repeat(size * size))],
  ]

  it.each(growing)('either runs %s or gives a limit error, at any size', async (_, make) => {
    let ran = 0
    for (const size of [1, 2, 4, 8, 12, 16, 24, 32, 44, 59, 64, 90, 120, 240]) {
      let statement
      try {
        statement = sql.where('person', make(size))
      } catch (error) {
        expect(error).toEqual(refusal('limit'))
        continue
      }
      const rows = await on.run(`select id from person where ${statement.sql}`, statement.params)
      expect(idsOf(rows)).toEqual(idsOf(people.filter(toFilter<any>(make(size)))))
      ran++
    }
    expect(ran).toBeGreaterThan(0)
  })
})
