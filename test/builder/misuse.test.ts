import { allOf, expression, include, predicate, PredikitError, query, starter, when } from 'predikit'
import { runQuery, toFilter } from 'predikit/memory'
import { describe, expect, it } from 'vitest'
import { model, refusal } from '../support/people.js'

const is = predicate<any> as (test: (t: any) => any) => any
const rule = is(t => t.a.eq(1))

describe('a lambda that would give a wrong filter', () => {
  it.each<[string, (t: any) => unknown, string]>([
    ['>', t => t.a > 1, 't.a.gt(1)'],
    ['===', t => t.a === 1, 't.a.eq(1)'],
    ['== null', t => t.a == null, 't.a.eq(1)'],
    ['!', t => !t.a.eq(1), 'c.not()'],
    ['a template string', t => t.a.eq(`${t.b}!`), 'concat'],
    ['+', t => t.a.eq(t.b + 1), 'has no value'],
    ['async', async t => t.a.eq(1), 'async'],
    ['undefined', t => t.a.eq(undefined), 'andIfPresent'],
    ['undefined in a list', t => t.a.in([1, undefined]), 'got undefined'],
    ['a hole in a list', t => t.a.in(new Array(2)), 'got undefined'],
    ['NaN', t => t.a.gt(NaN), 'NaN'],
    ['an invalid date', t => t.a.gt(new Date('no')), 'an invalid date'],
    ['an object', t => t.a.eq({}), 'an object'],
    ['an array for one value', t => t.a.eq([1]), 'an array'],
    ['text for a list', t => t.a.in('abc'), 'in([1, 2])'],
    ['half a character', t => t.a.eq('\ud83d'), 'lone surrogate'],
    ['&&', t => t.a.eq(1) && t.b.eq(2), 'a.and(b)'],
    ['&& after a boolean field', t => t.flag && t.b.eq(2), 'a.and(b)'],
    ['&& inside any', t => t.list.any(x => x.a.eq(1) && x.b.eq(2)), 'a.and(b)'],
    // eslint-disable-next-line predikit/no-js-operator -- run time must refuse this mistake
    ['&& after an invoke', t => rule.invoke(t) && t.b.eq(2), 'a.and(b)'],
    ['&& of the outer row inside any', t => t.list.any(x => t.a.eq(1) && x.b.eq(2)), 'a.and(b)'],
    ['? :', t => (t.a.eq(1) ? t.b.eq(2) : t.c.eq(3)), 'when(c, a, b)'],
    ['no return', t => void t.a.eq(1), 'Return one'],
    ['a name from JavaScript', t => t.a.includes('x'), 'contains'],
    ['a misspelt operator', t => t.a.startWith('x'), 'startsWith'],
    ['a call of the row', t => t(), 'not an operator'],
    ['when as a method', t => t.a.when(1, 2), 'cannot take'],
    ['too few operands', t => t.a.between(1), 'cannot take 1'],
    ['too many operands', t => t.a.gt(1, 2), 'cannot take 2'],
    ['a misspelt option', t => t.a.eq('x', { ignorecase: true }), 'ignoreCase'],
    ['an option that is no boolean', t => t.a.eq('x', { ignoreCase: 'yes' }), 'ignoreCase'],
    ['a second value', t => t.a.eq('x', 'y'), 'one operand'],
    ['a predicate without a row', t => t.a.eq(1).and(rule), 'rule.invoke(t)'],
    ['a lambda in a lambda', t => t.a.eq(1).and(x => x.b.eq(1)), 'lambda inside a lambda'],
    ['a wrong direction', t => t.list.first(x => x.a, 'down').a.eq(1), "'asc' or 'desc'"],
    ['a loop', t => [...t.list][0], 'any()'],
    ['a spread', t => ({ ...t }).a, 'spread'],
    ['an assignment', t => (t.a = 1), 'cannot be changed'],
    ['in', t => 'a' in t, 'cannot be changed'],
    [
      'a wrong number of arguments',
      t => (expression((a: any, b: any) => a.gt(b)) as any).invoke(t),
      '1 arguments for 2',
    ],
  ])('is refused: %s', (_, lambda, mend) => expect(() => is(lambda)).toThrow(refusal('misuse', mend)))

  it('is refused: a reference outside its lambda', () => {
    let row, condition
    is(t => (condition = (row = t).a.eq(1)))
    for (const use of [
      () => row.a,
      () => is(() => condition),
      () => rule.and(condition),
      () => rule.invoke(row),
    ])
      expect(use).toThrow(refusal('misuse', 'outside its lambda'))
  })

  it('is refused: a predicate that kept a reference of the lambda around it', () => {
    let inner
    is(t => (inner = is(x => x.a.eq(t.b))).invoke(t))
    expect(() => toFilter(inner)).toThrow(refusal('misuse', 'outside its lambda'))
  })
})

describe('operands of the wrong type', () => {
  it.each<[(p: any) => unknown, string, string]>([
    [p => p.nmae.eq('x'), 'model', 'name'],
    [p => p.age.eq('1'), 'misuse', 'cannot match integer with text'],
    [p => p.age.eq(p.name), 'misuse', 'cannot match'],
    [p => p.age.in([1, 'x']), 'misuse', 'cannot match'],
    [p => p.age.contains('1'), 'misuse', 'needs text'],
    [p => p.age.eq(1, { ignoreCase: true }), 'misuse', 'only on text'],
    [p => p.name.eq(p.city, { ignoreCase: true }), 'misuse', 'needs a constant'],
    [p => p.name.like(p.city), 'misuse', 'constant pattern'],
    [p => p.name.like('a\\'), 'misuse', 'lone backslash'],
    [p => p.name.substring(-1).eq('x'), 'misuse', 'counts from 0'],
    [p => p.name.in(p.pets), 'misuse', 'any()'],
    [p => p.name.length.gt(1), 'misuse', 'length()'],
    [p => p.age.mod(1.5).eq(0), 'misuse', 'needs an integer'],
    [p => p.active.gt(false), 'misuse', 'needs text or number or date'],
    [p => p.pets.age.eq(1), 'misuse', 'any(x => x.age'],
    [p => p.manager.any(), 'misuse', 'needs a collection'],
    [p => p.pets.sum(x => x.kind).gt(1), 'misuse', 'needs number'],
    [p => when(p.active, 1, 'x' as any).eq(1), 'misuse', 'cannot match'],
    [p => p.pets.length.gt(1), 'misuse', 'count()'],
    [p => p.pets.length().gt(1), 'misuse', 'count()'],
    [p => p.name, 'misuse', 'not a condition'],
  ])('are refused: %s', (lambda, code, part) =>
    expect(() => toFilter(is(lambda), { entity: model.person })).toThrow(refusal(code, part)),
  )
})

describe('other arguments', () => {
  const ordered = query<any>().orderBy(t => t.a) as any
  it.each<[() => unknown, string]>([
    [() => (starter as any)(), 'whenEmpty'],
    [() => starter({ whenEmpty: 'some' as any }), 'whenEmpty'],
    [() => predicate(undefined as any), 'Give it a lambda'],
    [() => rule.and(true), 'Give it a lambda'],
    [() => rule.and(query()), 'a whole query'],
    [() => rule.andIf('false', rule), 'boolean'],
    [() => rule.orIf(0, rule), 'boolean'],
    [() => allOf(rule), 'array'],
    [() => allOf([rule, undefined]), 'got undefined'],
    [() => ordered.take(1).where(rule), 'after the rows were cut'],
    [() => ordered.take(0).orderBy(t => t.b), 'after the rows were cut'],
    [() => ordered.skip(1).thenBy(t => t.b), 'after the rows were cut'],
    [() => ordered.takeWhile(rule).where(rule), 'after the rows were cut'],
    [() => ordered.skip(1).skipWhile(rule), 'after the rows were cut'],
    [() => query().skipWhile(rule), 'needs an order'],
    [() => ordered.take(-1), 'whole number'],
    [() => ordered.skip(1.5), 'whole number'],
    [() => ordered.take('5'), 'whole number'],
    [() => ordered.after(5), '$cursor'],
    [() => ordered.thenBy(t => t.a, 'DESC'), "'asc' or 'desc'"],
    [() => ordered.thenBy(t => t.a, 'asc', { nulls: 'top' }), 'nulls'],
    [() => ordered.thenBy(t => t.a, 'asc', { collation: 'C' }), 'collation'],
    [() => ordered.thenBy(t => t.a, 'asc', { null: 'first' }), 'nulls'],
    [() => ordered.thenBy([t => t.a]), 'one lambda'],
    [() => ordered.select(t => [t.a]), 'Return an object'],
    // eslint-disable-next-line predikit/no-js-operator -- run time must refuse this mistake
    [() => ordered.select(t => ({ a: t.a === 1 })), 't.a.eq(1)'],
    [() => ordered.include(t => t.list), "relation's name"],
    [() => ordered.select(t => include(t.list, rule)), 'A query was expected'],
    [() => ordered.select(t => include(t.list, ordered.withCursors())), 'cursor'],
    [() => (rule as any).or(rule, rule), 'takes one test'],
    [() => rule.invoke({ a: 1 } as never), 'toFilter'],
    [() => ordered.orderBy('a' as never), 't => t.a.'],
    [() => toFilter(rule, model.person as never), '{ entity: model.track }'],
    [() => toFilter(model.person as never, rule as never), 'goes last'],
    [() => runQuery([] as never, ordered as never), 'the query first'],
    [() => ordered.select(t => include(t.list, ordered.after('x'))), 'cursor'],
    [() => ordered.select(t => include(t.list, ordered.before('x'))), 'cursor'],
  ])('are refused: %s', (call, part) => expect(call).toThrow(refusal('misuse', part)))
})

it('knows its own errors, and no others', () => {
  class Special extends PredikitError {}
  expect(new PredikitError('limit', 'x')).toBeInstanceOf(PredikitError)
  expect(new Error('x')).not.toBeInstanceOf(PredikitError)
  expect(new Special('limit', 'x')).toBeInstanceOf(Special)
  expect(new PredikitError('limit', 'x')).not.toBeInstanceOf(Special)
})
