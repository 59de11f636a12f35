import { anyOf, matchAll, starter } from 'predikit'
import {
  addScopes,
  bind,
  excerpt,
  expand,
  isCall,
  node,
  rewrite,
  simplify,
  toPredicate,
  walk,
} from 'predikit/kit'
import type { Node } from 'predikit/kit'
import { toFilter } from 'predikit/memory'
import { describe, expect, test } from 'vitest'
import { entity, model, people, person, refusal } from './people.js'

const ids = test =>
  people
    .filter(toFilter(test, { entity }))
    .map(row => row.id)
    .sort()
const adult = person(p => p.age.gte(18))
const hasOldPet = person(p => p.pets.any(pet => pet.age.gt(5)))
const on = (op, replace: (call: any) => any) => (each: Node) => (isCall(each, op) ? replace(each) : undefined)

describe('rewrite', () => {
  test('reaches inside invocations and lambdas, and leaves the original alone', () => {
    const managed = person(p => hasOldPet.invoke(p.manager))
    const younger = rewrite(
      managed,
      on('gt', ({ args }) => node.call('lt', args)),
    )
    expect(`${younger}`).toBe('x => x.manager.pets.any(y => y.age < 5)')
    expect([ids(managed), ids(younger)]).toEqual([
      [2, 3, 4],
      [2, 4],
    ])
  })

  test('shows each node once, children first, frozen and with its children replaced', () => {
    const seen: string[] = []
    rewrite(adult, each => {
      seen.push(excerpt(each))
      expect(each).toSatisfy(Object.isFrozen)
      return each.kind === 'constant' ? node.constant(21) : undefined
    })
    expect(seen).toEqual(['row', 'row.age', '18', 'row.age >= 21', 'x => x.age >= 21'])
  })

  test('gives the very predicate back when nothing changes', () => {
    expect(rewrite(adult, () => undefined)).toBe(adult)
    expect(rewrite(adult, each => each)).toBe(adult)
  })

  test('splices a predicate in without capturing a variable', () => {
    const spliced = rewrite(
      person(p => p.reports.any(report => report.isNotNull())),
      on('isNotNull', ({ args }) =>
        node.invoke(
          person(p => p.reports.any(r => r.age.lt(p.age))),
          args[0],
        ),
      ),
    )
    expect(`${spliced}`).toBe('x => x.reports.any(y => y.reports.any(z => z.age < y.age))')
    expect(ids(spliced)).toEqual([1])
  })

  test('keeps a starter empty, unless it gains a condition', () => {
    const empty = starter<any>({ whenEmpty: 'all' })
    expect(
      rewrite(empty, each => (each.kind === 'constant' ? node.constant(false) : undefined)).isStarted,
    ).toBe(false)
    const guarded = rewrite(empty, each => (each.kind === 'lambda' ? expand(adult) : undefined))
    expect(ids(guarded.and(p => p.city.eq('Oslo')))).toEqual([1])
  })

  test('copies a node that was written by hand', () => {
    const values = [17]
    const listed = rewrite(
      person(p => p.age.in([0])),
      each => (each.kind === 'list' ? { ...each, values } : undefined),
    )
    values.push(30)
    expect(ids(listed)).toEqual([4])
  })

  test('takes a long chain', () => {
    const chain = anyOf(Array.from({ length: 20_000 }, (_, i) => person(p => p.id.eq(i + 5))))
    expect(
      ids(
        rewrite(chain, each =>
          each.kind === 'constant' ? node.constant(Number(each.value) - 2) : undefined,
        ),
      ),
    ).toEqual([3, 4, 5, 6])
  })

  test.each([
    ['frees a variable', on('any', ({ args }) => args[1].body), 'misuse', 'a variable outside its lambda'],
    [
      'mixes types',
      on('gt', ({ args }) => node.call('gt', [args[0], node.constant('5')])),
      'misuse',
      'cannot match integer with text',
    ],
    [
      'leaves no condition',
      on('any', ({ args }) => node.call('count', args)),
      'misuse',
      'is integer, not a condition',
    ],
    [
      'names no member',
      each => (each.name === 'age' ? node.field(each.of, 'agee') : undefined),
      'model',
      'Did you mean "age"?',
    ],
    [
      'drops an operand',
      on('gt', each => ({ ...each, args: each.args.slice(1) })),
      'misuse',
      'gt() takes the operands',
    ],
    ['has no operands', on('gt', () => ({ kind: 'call', op: 'gt' })), 'misuse', 'gt() takes the operands'],
    [
      'drops the root',
      each => (each.kind === 'lambda' && isCall(each.body, 'any') ? each.body : undefined),
      'misuse',
      'needs a whole tree',
    ],
    [
      'holds undefined',
      each => (each.kind === 'constant' ? { ...each, value: undefined } : undefined),
      'misuse',
      'got undefined',
    ],
  ])('refuses a rewrite that %s', (_, replace: any, code, text) => {
    const attempt = () => rewrite(hasOldPet, replace, { entity })
    expect(attempt).toThrow(refusal(code, text))
    expect(attempt).toThrow(/^The rewrite broke the predicate/)
  })

  test('checks what it can without a model', () => {
    expect(() =>
      rewrite(
        adult,
        on('gte', ({ args }) => node.call('add', args)),
      ),
    ).toThrow('not a condition')
  })

  test.each([null, false, 5, adult, Promise.resolve()])('refuses %s as a node', value => {
    expect(() => rewrite(adult, () => value as never)).toThrow(refusal('misuse', 'instead of a node'))
  })

  test('refuses a circle with a limit error', () => {
    const circle: any = { kind: 'call', op: 'not', args: [] }
    circle.args.push(circle)
    expect(() =>
      rewrite(
        adult,
        on('gte', () => circle),
      ),
    ).toThrow(refusal('limit', 'nests over 250'))
  })

  test('does not blame the rewrite for an older fault', () => {
    expect(() =>
      rewrite(
        (p: any) => p.agee.eq(1),
        () => undefined,
        { entity },
      ),
    ).toThrow(/^person has no member/)
  })
})

describe('the node makers', () => {
  const one = node.constant(1)
  const always = node.lambda(() => node.constant(true))

  test('make a predicate', () => {
    const tree = node.lambda(p =>
      node.call('in', [node.field(p, 'name'), node.list(new Set(['ANN']))], { ignoreCase: true }),
    )
    expect(ids(toPredicate(tree))).toEqual([1, 5])
  })

  test('join any number of terms', () => {
    expect([node.call('and', []), node.call('or', []), node.call('or', [one])].map(excerpt)).toEqual([
      'true',
      'false',
      '1',
    ])
  })

  test.each<[string, () => unknown]>([
    ['Did you mean "contains"?', () => node.call('contians' as never, [])],
    ['not() takes the operands [condition]', () => node.call('not', [one, one])],
    ['cannot take true as ignoreCase', () => node.call('gt', [one, one], { ignoreCase: true })],
    ['got 1 instead of a node', () => node.call('neg', [1 as never])],
    ['needs a lambda as its test', () => node.call('any', [one, one])],
    ['a lambda where a value belongs', () => node.call('not', [always])],
    ['as its direction', () => node.call('first', [one, always, node.constant('down')])],
    ['got NaN', () => node.constant(NaN)],
    ["Give it a field's name", () => node.field(one, 1 as never)],
    ['Give it row => a node', () => node.lambda(one as never)],
  ])('refuse with: %s', (text, make) => expect(make).toThrow(refusal('misuse', text)))
})

describe('the steps', () => {
  const rule = person(p => p.isAdult.not().and(p.pets.all(pet => pet.age.ne(9))))
  const scopes = addScopes(model, { person: p => p.active, pet: pet => pet.kind.eq('dog') })
  const expanded = expand(rule)
  const bound = bind(expanded, { entity, scopes })
  const simple = simplify(bound)

  test('inline, apply scopes, and reach the normal form', () => {
    expect([expanded, bound, simple].map(tree => toPredicate(tree).toString())).toEqual([
      'x => !x.isAdult && x.pets.all(y => y.age != 9)',
      'x => x.active && !(x.age >= 18) && x.pets.where(y => y.kind == "dog").all(y => y.age != 9)',
      'x => x.active == true && !(x.age >= 18) && !x.pets.where(y => y.kind == "dog").any(y => y.age == 9)',
    ])
  })

  test('give frozen nodes', () => {
    for (const tree of [expanded, bound, simple, node.lambda(row => node.invoke(rule, row))])
      walk(
        tree,
        each => void expect([each, 'args' in each ? each.args : each].every(Object.isFrozen)).toBe(true),
      )
  })

  test('refuse what is no tree of a predicate', () => {
    expect(() => bind(matchAll() as never)).toThrow(refusal('misuse', 'Make one with expand()'))
    expect(() => simplify(expanded.body as never)).toThrow(refusal('misuse', 'needs a whole tree'))
    expect(() => simplify(expand((p: any) => p.age.add(1)))).toThrow(refusal('misuse', 'not a condition'))
  })
})

test('toPredicate refuses an entity that is none', () => {
  expect(() => toPredicate(expand(matchAll()), { entity: model as any })).toThrow(
    refusal('misuse', 'An entity was expected'),
  )
})
