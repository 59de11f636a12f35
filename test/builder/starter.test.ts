import { inspect } from 'node:util'
import { allOf, anyOf, expression, matchAll, matchNone, predicate, query, starter, when } from 'predikit'
import { planQuery, prepare, prepareValue, walk } from 'predikit/kit'
import { toFilter, toFunction } from 'predikit/memory'
import { describe, expect, it } from 'vitest'
import { model } from '../support/people.js'

const is = predicate<any> as (test: (t: any) => any) => any
const passing = test => [1, 2, 3, 4].filter(n => toFilter<any>(test)({ n }))
const [even, big] = [is(t => t.n.mod(2).eq(0)), is(t => t.n.gt(2))]
const [all, none] = [starter<any>({ whenEmpty: 'all' }), starter<any>({ whenEmpty: 'none' })]
const ALL = [1, 2, 3, 4]

describe('composition', () => {
  it.each<[string, unknown, number[]]>([
    ['and', even.and(big), [4]],
    ['or', even.or(big), [2, 3, 4]],
    ['not', even.not(), [1, 3]],
    ['from left to right', even.or(big).and(t => t.n.lt(4)), [2, 3]],
    ['an empty starter of all', all, ALL],
    ['an empty starter of none', none, []],
    ['a flipped starter of all', all.not(), []],
    ['a flipped starter of none', none.not(), ALL],
    ['or replaces all', all.or(big), [3, 4]],
    ['and replaces none', none.and(big), [3, 4]],
    ['and replaces a flipped starter', all.not().and(big), [3, 4]],
    ['and replaces an expanded starter', none.expand().and(big), [3, 4]],
    ['an empty starter as an operand of and', big.and(none), []],
    ['an empty starter as an operand of or', big.or(all), ALL],
    ['an empty starter added to one', all.and(none).and(big), []],
    ['matchNone stays', matchNone().and(big), []],
    ['matchAll stays', matchAll().or(big), ALL],
    ['allOf', allOf(new Set([even, big])), [4]],
    ['anyOf', anyOf<any>([even, t => t.n.eq(1)]), [1, 2, 4]],
    ['allOf in a lambda', is(t => allOf([t.n.gt(1), t.n.lt(4), matchAll()])), [2, 3]],
    ['anyOf in a lambda', is(t => anyOf([1, 4].map(n => t.n.eq(n)))), [1, 4]],
    ['an empty anyOf in a lambda', is(t => anyOf([]).or(t.n.eq(2))), [2]],
    ['an empty allOf in a lambda', is(t => t.n.eq(2).and(allOf([]))), [2]],
    ['a lambda that returns a predicate', is(() => big), [3, 4]],
    ['an expression as a test', predicate(expression((t: any) => t.n.gt(3)) as any), [4]],
    ['andIf true', even.andIf(true, big), [4]],
    ['andIf false', even.andIf(false, big).andIf(undefined, big).andIf(null, big), [2, 4]],
    ['orIf true', even.orIf(true, big), [2, 3, 4]],
    ['orIf false', even.orIf(false, big), [2, 4]],
    ['orIfPresent', even.orIfPresent(1, (t, n) => t.n.eq(n)), [1, 2, 4]],
    ['andIfPresent', even.andIfPresent(2, (t, n) => t.n.gt(n)), [4]],
    [
      'a list as an argument',
      is(t => (expression((x: any, l: any) => x.in(l)) as any).invoke(t.n, new Set([1, 3]))),
      [1, 3],
    ],
  ])('%s', (_, test, expected) => expect(passing(test)).toEqual(expected))

  it('is started once a condition is added', () => {
    expect([all, all.not(), all.andIf(false, big)].map(p => p.isStarted)).toEqual([false, false, false])
    expect([all.and(big), matchAll(), anyOf([]), big].map(p => p.isStarted)).toEqual([true, true, true, true])
  })

  it.each([[undefined], [null], [''], [' \t\u00a0'], [[]], [new Set()]])('skips %j', value => {
    expect(all.andIfPresent(value, () => big).isStarted).toBe(false)
    expect(all.orIfPresent(value, () => big).isStarted).toBe(false)
  })

  it.each([[0], [false], [0n], [' a '], [[null]], [new Set([1])], [new Date(0)]])('hands on %s', value => {
    const seen = []
    // eslint-disable-next-line predikit/no-discarded-result -- only the call of the lambda is under test
    all.andIfPresent(value, (_, given) => seen.push(given) && big)
    expect(seen).toEqual([value])
  })
})

describe('immutability', () => {
  it('copies arrays and dates', () => {
    const [list, date] = [[1], new Date(5)]
    const test = is(t => t.n.in(list).and(t.at.eq(date)))
    list.push(2)
    date.setTime(6)
    const filter = toFilter<any>(test)
    expect([1, 2].map(n => filter({ n, at: new Date(5) }))).toEqual([true, false])
  })

  it('hands out only frozen nodes', () => {
    const test = is(p => p.pets.any(x => x.age.in([1, 2])).or(p.manager.name.eq('x').not()))
    const options = { entity: model.person }
    const plan = planQuery(
      query<any>()
        .where(test)
        .orderBy((p: any) => p.age.add(1)),
      options,
    )
    const roots = [prepare(test, options), prepareValue((p: any) => p.age.add(1), options), plan.where]
    const parts: unknown[] = [test, query()]
    for (const root of [...roots, ...plan.order.map(key => key.node)])
      walk(root, (node: any) => void parts.push(node, node.args, node.parameters, node.values))
    expect(parts.length).toBeGreaterThan(80)
    expect(parts.filter(part => !Object.isFrozen(part))).toEqual([])
  })
})

describe('field names', () => {
  const names = [
    'length',
    'count',
    'name',
    'in',
    'then',
    'constructor',
    'toString',
    '__proto__',
    'a"]\n\u2028',
  ]
  it.each(names)('may be %j', name => {
    const rows = [1, 2].map(n => JSON.parse(`{${JSON.stringify(name)}: ${n}}`)).concat({})
    for (const generateCode of [true, false]) {
      expect(
        rows.map(
          toFilter<any>(
            is(t => t[name].eq(2)),
            { generateCode },
          ),
        ),
      ).toEqual([false, true, false])
      expect(
        rows.map(
          toFilter<any>(
            is(t => t[name].isNull()),
            { generateCode },
          ),
        ),
      ).toEqual([false, false, true])
    }
  })
})

describe('invoke and expand', () => {
  it('captures no variable when a predicate is invoked inside itself', () => {
    const hasOlderFriend = is(a => a.friends.any(b => b.age.gt(a.age)))
    const twice = is(a => a.friends.any(b => hasOlderFriend.invoke(b))).and(hasOlderFriend)
    expect(`${twice.expand()}`).toBe(
      'x => x.friends.any(y => y.friends.any(z => z.age > y.age)) && x.friends.any(y => y.age > x.age)',
    )
  })

  it('captures no variable when an argument comes from a copy of the callee', () => {
    const total: any = expression((a: any, more: any) => a.list.sum(b => b.n.add(more)))
    expect(`${is(t => total.invoke(t, total.invoke(t.other, t.n)).gt(0))}`).toBe(
      'x => x.list.sum(y => y.n + x.other.list.sum(z => z.n + x.n)) > 0',
    )
  })

  it('replaces parameters all at once', () => {
    const minus: any = expression((a: any, b: any) => a.sub(b))
    const swapped: any = expression((a: any, b: any) => minus.invoke(b, a))
    expect((toFunction(swapped.expand()) as any)(1, 10)).toBe(9)
    expect(inspect(swapped)).toBe('(x, y) => y - x')
  })

  it('takes an expression of no parameters', () => {
    const limit: any = expression(() => when(matchAll(), 3, 0))
    expect(passing(is(t => t.n.gt(limit.invoke())))).toEqual([4])
  })
})

describe('equals', () => {
  const variants = [
    t => t.a.eq(1),
    t => t.b.eq(1),
    t => t.x.a.eq(1),
    t => t.a.ne(1),
    t => t.a.eq(2),
    t => t.a.eq('1'),
    t => t.a.eq('1', { ignoreCase: true }),
    t => t.a.eq(true),
    t => t.a.eq(null),
    t => t.a.eq(t.a),
    t => t.a.eq(new Date(1)),
    t => t.a.eq(new Date(2)),
    t => t.a.in([1]),
    t => t.a.in([1, 2]),
    t => t.a.in([1, 3]),
    t => t.a.any(),
    t => t.a.any(x => x.b.eq(1)),
    t => t.a.any(() => t.b.eq(1)),
  ]
  it('holds only between like structures and values', () => {
    for (const [i, a] of variants.entries())
      expect(variants.map(b => is(a).equals(is(b)))).toEqual(variants.map((_, j) => i === j))
  })
  it('looks through invokes, grouping and kinds of number', () => {
    expect(is(t => big.invoke(t)).equals(is(row => row.n.gt(2n)))).toBe(true)
    expect(even.and(big.and(even)).equals(allOf([even, big, even]))).toBe(true)
    expect(big.equals('x => x.n > 2')).toBe(false)
  })
})

it.each<[(t: any) => unknown, string]>([
  [t => t.a.eq(1).or(t.b.ne('x"')).and(t.c.lte(2n).not()), '(x.a == 1 || x.b != "x\\"") && !(x.c <= 2n)'],
  [t => t.a.sub(t.b.sub(1)).mul(2).neg().gte(-1), '-((x.a - (x.b - 1)) * 2) >= -1'],
  [t => t['a b'].in([null, new Date(0)]), 'x["a b"].in([null, date("1970-01-01T00:00:00.000Z")])'],
  [t => t.a.eq('b', { ignoreCase: true }), 'x.a.eq("b", { ignoreCase: true })'],
  [t => when(t.a, 1, 2).lt(2 ** 60), 'when(x.a, 1, 2) < 1.152921504606847e+18'],
])('prints %s', (lambda, text) => expect(inspect(is(lambda))).toBe(`x => ${text}`))
