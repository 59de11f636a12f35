import { anyOf, expression, matchAll, pages, predicate, query, starter } from 'predikit'
import { runQuery, toFilter, toFunction } from 'predikit/memory'
import { expect, it } from 'vitest'
import { refusal } from '../support/people.js'

const is = (test: (row: any) => any) => predicate<any>(test)
const rows = [
  { n: 1, s: 'a' },
  { n: 2, s: 'A' },
  { n: 3, s: 'b' },
]
const numbers = test => rows.filter(toFilter<any>(test)).map(row => row.n)
const one = is(r => r.n.eq(1))
const two = is(r => r.n.eq(2))

it.each<[() => unknown, number[]]>([
  [() => starter({ whenEmpty: 'all' }), [1, 2, 3]],
  [() => starter({ whenEmpty: 'none' }), []],
  [() => starter<any>({ whenEmpty: 'all' }).expand().or(one), [1]],
  [() => one.orIf(true, two), [1, 2]],
  [() => one.andIf(true, two), []],
  [() => one.orIf(undefined, two), [1]],
  [() => is(r => anyOf([r.n.eq(1), r.n.eq(3)]).and(matchAll())), [1, 3]],
  [() => is(r => r.s.eq('a', { ignoreCase: false })), [1]],
  [() => is(r => r.s.eq('a', { ignoreCase: undefined })), [1]],
  [() => is(r => r.s.eq('a', {})), [1]],
  [() => is(r => r.s.eq('a', undefined)), [1]],
  [() => is(r => expression((n: any, among: any) => n.in(among)).invoke(r.n, new Set([2, 3]))), [2, 3]],
  [() => expression((r: any) => r.n.gt(2)), [3]],
])('%s selects its rows', (make, expected) => expect(numbers(make())).toEqual(expected))

it('keeps the sign of a date and loses that of zero', () => {
  const days = [{ at: new Date(-5) }, { at: new Date(5) }]
  expect(days.filter(toFilter(is(r => r.at.eq(new Date(5)))))).toEqual([days[1]])
  expect(is(r => r.n.eq(-0)).toJSON()).toEqual(is(r => r.n.eq(0)).toJSON())
})

it('computes with bigints and numbers without a model', () => {
  const sum: any = toFunction(expression((a: any, b: any) => a.add(b)))
  expect([sum(2n ** 53n, 1), sum(1, 2n ** 53n), sum(1n, 0.5), sum(0.5, 1n)]).toEqual([
    2n ** 53n + 1n,
    2n ** 53n + 1n,
    1.5,
    1.5,
  ])
  const above: any = toFunction(expression((a: any, b: any) => a.gt(b)))
  expect([above(2n, 1), above(1, 2n)]).toEqual([true, false])
  for (const pair of [
    ['2', 1],
    [2, '1'],
    [{}, {}],
  ])
    expect(() => above(...pair)).toThrow(refusal('misuse'))
  expect((toFunction(expression((a: any) => a.floor())) as any)(5n)).toBe(5n)
})

it('lets a later include of a relation replace an earlier one', () => {
  const taking = (count: number) => (all: any) => all.take(count).select(each => each.n)
  const listed = query<any>()
    .include('a' as never, taking(1))
    .include('b' as never, taking(1))
    .include('a' as never, taking(2))
  expect(runQuery(listed, [{ a: rows, b: rows }])).toEqual([{ a: [1, 2], b: [1] }])
})

it('walks forwards between two cursors', async () => {
  const sorted = query<any>().orderBy((r: any) => r.n)
  const many = Array.from({ length: 6 }, (_, n) => ({ n }))
  const cursors = runQuery(sorted.withCursors(), many).map(row => row.$cursor)
  const walked = []
  for await (const page of pages(sorted.after(cursors[0]).before(cursors[5]).take(2), next =>
    runQuery(next, many),
  ))
    walked.push(...page.map(row => row.n))
  expect(walked).toEqual([1, 2, 3, 4])
})

it('pages past both infinities', () => {
  const all = [-Infinity, 0, Infinity].map(n => ({ n }))
  const sorted = query<any>().orderBy((r: any) => r.n)
  const rests = runQuery(sorted.withCursors(), all).map(
    row => runQuery(sorted.after(row.$cursor), all).length,
  )
  expect(rests).toEqual([2, 1, 0])
})

it('refuses a filter after take', () =>
  expect(() => query<any>().take(1).where(one)).toThrow(refusal('misuse', 'were cut')))

it('keeps a letter that has no single capital', () =>
  expect(toFunction(expression((text: any) => text.upper()))('straße' as never)).toBe('STRAßE'))

it('folds text constants', () => {
  const marked: any = expression((text: any) => text.trim())
  expect(numbers(is(r => r.s.eq(marked.invoke(' b '))))).toEqual([3])
})

it('prints a number before an operator so that it reads back', () => {
  const sizes: any = expression((n: any) => n.abs().add(n.neg()))
  expect(`${is(r => r.n.eq(sizes.invoke(-2)))}`).toBe('x => x.n == (-2).abs() + (-2).neg()')
  expect(`${is(r => r.n.eq(sizes.invoke(2)))}`).toBe('x => x.n == (2).abs() + (2).neg()')
})
