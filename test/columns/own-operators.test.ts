import { defineOperator, predicate, query } from 'predikit'
import { parseFilter, parseJSON } from 'predikit/input'
import { rewrite } from 'predikit/kit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { odataAdapter } from 'predikit/odata'
import { prismaAdapter } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { engines } from '../support/engines.js'
import { gadgets, model, openGadgets, tokens } from './gadgets.js'

const everywhere = rule => ({ sqlite: rule, postgres: rule, mysql: rule })

/** Its SQL has an `or` without parentheses, and holds of a missing number. */
const outside = defineOperator('outside', {
  operands: ['float', 'float', 'float'],
  result: 'boolean',
  memory: (value, low, high) => value < low || value > high,
  sql: everywhere((sql, value, low, high) => sql`coalesce(${value}, 0) < ${low} or ${value} > ${high}`),
})
/** Its SQL is null for 4. */
const isOdd = defineOperator('isOdd', {
  operands: ['integer'],
  result: 'boolean',
  memory: value => value % 2 === 1,
  sql: everywhere((sql, value) => sql`nullif(${value}, 4) % 2 = 1`),
})
const size = defineOperator('size', {
  operands: ['opaque'],
  result: 'integer',
  memory: value => (value as string).length,
  sql: everywhere((sql, value) => sql`coalesce(length(${value}), 0)`),
})
const turned = defineOperator('turned', {
  operands: ['text', 'text'],
  result: 'text',
  memory: (text, part) => text.replaceAll(part, '_'),
  sql: everywhere((sql, text, part) => sql`replace(${text}, ${part}, ${sql`'_'`})`),
})
const same = (name, type) =>
  defineOperator(name, {
    operands: [type, type],
    result: 'boolean',
    memory: (a, b) => a === b,
    sql: everywhere((sql, a, b) => sql`${a} = ${b}`),
  })
const [sameTime, sameUuid] = [same('sameTime', 'time'), same('sameUuid', 'uuid')]
const isPair = defineOperator('isPair', {
  operands: ['text'],
  result: 'boolean',
  memory: text => text.length === 2,
  sql: everywhere((sql, text) => sql`${text} like '__'`),
})
const operators = [outside, isOdd, size, turned, sameTime, sameUuid, isPair]

const filters: [any, number[]][] = [
  [g => outside(g.id, 2, 4), [1, 5]],
  [g => outside(g.id, 2, 4).and(g.id.gt(1)), [5]],
  [g => outside(g.spec.watts, 70, 80), [1]],
  [g => outside(g.id, null, 1), []],
  [g => isOdd(g.id), [1, 3, 5]],
  [g => isOdd(g.id.add(1)).or(g.id.eq(1)), [1, 2, 4]],
  [g => g.allRemarks.any(r => isOdd(r.id).not()), [1]],
  [g => g.sizes.any(s => isOdd(s)), [1]],
  [g => size(g.place).lt(5), [1]],
  [g => size(g.place).isNull(), [2, 3, 4, 5]],
  [g => turned(g.name, "e'; --").eq('other'), [4]],
  [g => turned(g.name, 'o').startsWith('v_'), [2]],
  // A rule sees the value of a column, however it is stored.
  [g => isPair(g.code), [1, 2, 3]],
  [g => turned(g.priority, 'O').eq('L_W'), [1]],
  [g => sameUuid(g.token, tokens[0]), [1]],
  [g => sameTime(g.opens, '09:00:00'), [1]],
  [g => sameTime(g.opens.coalesce('09:00'), '09:00'), [1, 4, 5]],
]
const cases = filters.map(([lambda, ids]) => [`${predicate(lambda)}`, predicate<any>(lambda), ids] as const)

describe.each(['memory', ...engines] as const)('%s', engine => {
  let database
  beforeAll(async () => void (database = engine !== 'memory' && (await openGadgets(engine))))
  afterAll(() => database && database.close())
  const run = (q, scopes = {}) =>
    engine === 'memory'
      ? runQuery(q, gadgets, { entity: model.gadget, scopes })
      : kyselyAdapter({ dialect: database.dialect, model, scopes })
          .apply(database.db.selectFrom('gadget'), 'gadget', q)
          .execute()
  const ids = query<any>()
    .orderBy(g => g.id)
    .select(g => g.id)

  test.each(cases)('%s', async (_, filter, expected) => {
    const others = gadgets.map(g => g.id).filter(id => !expected.includes(id))
    expect(await run(ids.where(filter))).toEqual(expected)
    expect(await run(ids.where(filter.not()))).toEqual(others)
    expect(await run(ids, { gadget: filter })).toEqual(expected)
    expect(await run(ids.where(filter), { gadget: g => g.id.gt(1) })).toEqual(expected.filter(id => id > 1))
    expect(await run(ids.select(g => filter.invoke(g)))).toEqual(gadgets.map(g => expected.includes(g.id)))
  })

  test('sorts and selects', async () => {
    const sorted = query<any>()
      .orderBy(g => size(g.place), 'desc')
      .select(g => size(g.place))
    expect(await run(sorted)).toEqual([null, null, null, null, 4])
  })
})

test.each(cases)('%s reads back only where the operators are given', (text, filter) => {
  const allow = ['*', 'spec', 'allRemarks.*']
  expect(parseFilter(model.gadget, text, { allow, operators }).equals(filter)).toBe(true)
  expect(parseJSON(model.gadget, JSON.stringify(filter), { allow, operators }).equals(filter)).toBe(true)
  expect(() => parseFilter(model.gadget, text, { allow })).toThrow('Unknown function')
  expect(() => parseJSON(model.gadget, JSON.stringify(filter), { allow })).toThrow('Unknown operator')
})

test('a rewrite keeps the rules', () => {
  const next = rewrite(
    predicate<any>(g => outside(g.id, 2, 4)),
    node => (node.kind === 'field' ? { ...node } : undefined),
  )
  expect(gadgets.filter(toFilter(next)).map(g => g.id)).toEqual([1, 5])
})

test('a target without a rule refuses by name', () => {
  const bare = defineOperator('bare', { operands: ['integer'], result: 'boolean' })
  const value = defineOperator('bare', { operands: ['integer'], result: 'integer' })
  for (const filter of [predicate<any>(g => bare(g.id)), predicate<any>(g => value(g.id).gt(1))]) {
    for (const lower of [
      () => toFilter(filter),
      () => sqlAdapter({ dialect: 'mysql', model }).where('gadget', filter),
      () => prismaAdapter({ dialect: 'postgres', model }).where('gadget', filter),
      () => odataAdapter({ model }).where('gadget', filter),
    ])
      expect(lower).toThrow(
        expect.objectContaining({ code: 'unsupported', message: expect.stringContaining('bare(') }),
      )
  }
})

test.each([
  ['text in the template', (sql, text) => sql`${text} = ${'x'}`],
  ['a call with text', sql => sql('1 = 1')],
  ['a call with an array', sql => sql(['1 = 1'])],
  ['a made-up fragment', sql => sql`${{ kind: 'text', strings: ['1 = 1'], parts: [] }}`],
  ['an escape that JavaScript cannot read', (sql, text) => sql`${text} regexp '(a)\1'`],
  ['plain text as the result', () => '1 = 1'],
])('a rule cannot splice in %s', (_, rule) => {
  const spliced = defineOperator('spliced', { operands: ['text'], result: 'boolean', sql: { sqlite: rule } })
  expect(() => sqlAdapter({ dialect: 'sqlite', model }).where('gadget', g => spliced(g.name))).toThrow(
    'The sqlite rule of spliced()',
  )
})

test.each([
  [() => defineOperator('contains', { operands: ['text'], result: 'text' }), 'no built-in'],
  [() => defineOperator('a b', { operands: ['text'], result: 'text' }), 'a name'],
  [() => defineOperator('f', { operands: [] as never, result: 'text' }), 'one or more operands'],
  [() => defineOperator('f', { operands: ['text'], result: 'json' as never }), 'a result'],
  [
    () => defineOperator('f', { operands: ['text'], result: 'text', sql: { postgresql: () => 1 } as never }),
    'postgres',
  ],
  [() => predicate<any>(g => (isOdd as any)(g.id, 1)), 'cannot take 2 operands'],
  [() => toFilter((g: any) => isOdd(g.name), { entity: model.gadget }), 'isOdd() needs integer, not text'],
  [
    () =>
      toFilter((g: any) =>
        defineOperator('f', { operands: ['text'], result: 'boolean', memory: (async () => true) as never })(
          g.name,
        ),
      )(gadgets[0]),
    'gave object',
  ],
])('a mistake is named: %$', (make, message) => {
  expect(make).toThrow(message)
})
