import * as predikit from 'predikit'
import { parseSort } from 'predikit/input'
import { describe, expect, it } from 'vitest'
import { model, refusal } from '../support/people.js'

// These are the calls of a program without types.
const { allOf, anyOf, expression, include, matchAll, matchNone, pages, predicate, query, starter, when } =
  predikit as any

const a = predicate(t => t.a.eq(1))
const key = t => t.a
const sorted = query().orderBy(key)

describe.each<[string, (...surplus: unknown[]) => unknown]>([
  ['predicate', (...more) => predicate(a, ...more)],
  ['starter', (...more) => starter({ whenEmpty: 'all' }, ...more)],
  ['matchAll', (...more) => matchAll(...more)],
  ['matchNone', (...more) => matchNone(...more)],
  ['allOf', (...more) => allOf([a], ...more)],
  ['anyOf', (...more) => anyOf([a], ...more)],
  ['when', (...more) => expression(t => when(t.a, 1, 2, ...more))],
  ['not', (...more) => a.not(...more)],
  ['andIf', (...more) => a.andIf(true, a, ...more)],
  ['andIf', (...more) => a.andIf(false, a, ...more)],
  ['orIf', (...more) => a.orIf(true, a, ...more)],
  ['andIfPresent', (...more) => a.andIfPresent(1, key, ...more)],
  ['orIfPresent', (...more) => a.orIfPresent(null, key, ...more)],
  ['invoke', (...more) => predicate(t => a.invoke(t, ...more))],
  ['expand', (...more) => a.expand(...more)],
  ['equals', (...more) => a.equals(a, ...more)],
  ['expression', (...more) => expression(key, ...more)],
  ['expand', (...more) => expression(key).expand(...more)],
  ['eq', (...more) => predicate(t => t.a.eq('x', ...more))],
  ['query', (...more) => query(...more)],
  ['where', (...more) => query().where(a, ...more)],
  ['orderBy', (...more) => query().orderBy(key, 'asc', ...more)],
  ['orderBy', (...more) => query().orderBy(key, 'asc', {}, ...more)],
  ['thenBy', (...more) => sorted.thenBy(key, undefined, ...more)],
  ['thenBy', (...more) => sorted.thenBy(key, 'asc', {}, ...more)],
  ['skipWhile', (...more) => sorted.skipWhile(a, ...more)],
  ['takeWhile', (...more) => sorted.takeWhile(a, ...more)],
  ['after', (...more) => sorted.after('x', ...more)],
  ['before', (...more) => sorted.before('x', ...more)],
  ['withCursors', (...more) => sorted.withCursors(...more)],
  ['skip', (...more) => sorted.skip(1, ...more)],
  ['take', (...more) => sorted.take(1, ...more)],
  ['select', (...more) => sorted.select(key, ...more)],
  ['include', (...more) => sorted.include('pets', sorted, ...more)],
  ['include', (...more) => sorted.select(t => include(t.pets, sorted, ...more))],
])('%s (%#)', (name, call) => {
  it('refuses a condition or a key that it would drop', () => {
    const sort = parseSort(model.person, 'age', { allow: 'all' })
    for (const surplus of [a, key, expression(key), [a], sort]) {
      expect(() => call(surplus)).toThrow(refusal('misuse', `${name}()`))
      expect(() => call(undefined, surplus)).toThrow(refusal('misuse', `${name}()`))
    }
  })

  it('takes a trailing undefined', () => expect(JSON.stringify(call(undefined))).toBe(JSON.stringify(call())))
})

it('refuses what pages(), when(), invoke() and in() would drop', async () => {
  await expect(pages(sorted.take(1), () => [], a).next()).rejects.toThrow(refusal('misuse', 'pages()'))
  expect(() => expression(t => when(t.a, 1, 2, 3))).toThrow(refusal('misuse', 'two values'))
  expect(() => expression((t, u) => a.invoke(t, u))).toThrow(refusal('misuse', 'one row'))
  expect(() => predicate(t => t.a.in(new Set([1]), new Set([2])))).toThrow(refusal('misuse', 'one operand'))
})

it('serves as a callback', () => {
  const tests = [t => t.a.eq(1), a]
  const texts = ['x => x.a == 1', 'x => x.a == 1']
  expect(tests.map(predicate).map(String)).toEqual(texts)
  expect(Array.from(tests, predicate).map(String)).toEqual(texts)
  expect([[a], [a]].map(allOf).map(String)).toEqual(texts)
  expect([a, a.not()].map(a.equals, a)).toEqual([true, false])
  expect(tests.map(sorted.where, sorted)).toHaveLength(2)
  expect(String(predicate(matchNone).expand())).toBe('x => false')
  expect(String(matchAll({ isAdmin: true }))).toBe('x => true')
})

describe('a lambda with too many parameters', () => {
  it.each([
    () => predicate((t, u) => t.a.eq(u.a)),
    () => predicate((t, { min }) => t.a.gt(min)),
    () => predicate(t => t.list.any((x, i) => i.eq(x.a))),
    () => query().orderBy((t, u) => u.a.sub(t.a)),
    () => a.andIfPresent(1, (t, v, w) => t.a.between(v, w.max)),
  ])('is refused when it uses one: %s', call =>
    expect(call).toThrow(refusal('misuse', /a lambda of \d parameters, but passes \d/)),
  )

  it('works when it does without them', () =>
    expect(String(predicate((t, options) => t.a.eq(options?.a ?? 1)))).toBe('x => x.a == 1'))

  it("is not blamed for another lambda's TypeError", () =>
    expect(() => predicate(t => t.a.eq((undefined as any).a))).toThrow(TypeError))
})

it.each(['after', 'before'])("%s blames the sender for a request's array or object", field => {
  for (const cursor of [['a', 'b'], ['a'], [], { a: 'b' }, Object.create(null)]) {
    expect(() => sorted[field](cursor)).toThrow(
      expect.objectContaining({ code: 'input', issues: [expect.objectContaining({ field })] }),
    )
  }
  expect(() => sorted[field](new Date())).toThrow(refusal('misuse', '$cursor'))
})
