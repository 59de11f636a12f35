import { defineOperator } from 'predikit'
import { checkOperator } from 'predikit/conformance'
import { runQuery } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { gadgets, model, openGadgets } from '../columns/gadgets.js'
import { engines } from '../support/engines.js'
import { sqlHosts } from '../support/sql-hosts.js'

const everywhere = rule => ({ sqlite: rule, postgres: rule, mysql: rule })
const entity = model.gadget
const memory = query => runQuery(query, gadgets, { entity })

const above = (rule: (value: number, limit: number) => boolean) =>
  defineOperator('above', {
    operands: ['integer', 'integer'],
    result: 'boolean',
    memory: rule,
    sql: everywhere((sql, value, limit) => sql`${value} > ${limit}`),
  })
const size = (rule: (value: any) => number) =>
  defineOperator('size', {
    operands: ['opaque'],
    result: 'integer',
    memory: rule,
    sql: everywhere((sql, value) => sql`length(${value})`),
  })
const [rightTest, wrongTest] = [above((a, b) => a > b), above((a, b) => a >= b)]
const [rightValue, wrongValue] = [size(text => text.length), size(text => text.length + 1)]

describe.each(engines)('on %s', engine => {
  let database
  beforeAll(async () => void (database = await openGadgets(engine)))
  afterAll(() => database.close())
  const check = call =>
    checkOperator(entity, call, {
      memory,
      sql: query => sqlHosts(database, model).Kysely.query('gadget', query),
    })

  test('rules that agree pass', async () => {
    await expect(check(g => rightTest(g.id, 3))).resolves.toBeUndefined()
    await expect(check(g => rightValue(g.place))).resolves.toBeUndefined()
  })

  test('rules that disagree fail, with the row and both results', async () => {
    await expect(check(g => wrongTest(g.id, 3))).rejects.toThrow(
      'The rules of above() disagree on gadget { id: 3 }: memory gives true, and sql gives false.',
    )
    await expect(check(g => wrongValue(g.place))).rejects.toThrow(
      '{ id: 1 }: memory gives 5, and sql gives 4.',
    )
  })

  test('a missing rule is refused by name', async () => {
    const bare = defineOperator('bare', { operands: ['integer'], result: 'boolean', memory: () => true })
    await expect(check(g => bare(g.id))).rejects.toThrow('bare() has no rule')
  })
})

test('a target that loses a row only in a filter fails', async () => {
  const lossy = query => (memory(query).length < gadgets.length ? memory(query).slice(1) : memory(query))
  await expect(checkOperator(entity, g => rightTest(g.id, 3), { memory, lossy })).rejects.toThrow(
    '{ id: 4 }: memory gives true, and lossy gives no row.',
  )
})

test.each<[any, any, string]>([
  [g => g.id.gt(3), { memory, again: memory }, 'a call of an operator'],
  [g => rightTest(g.id, 3), { memory }, 'two or more targets'],
  [g => rightTest(g.id, 3), { a: () => [], b: () => [] }, 'nothing was checked'],
])('a check that could not fail is refused: %$', async (call, targets, message) => {
  await expect(checkOperator(entity, call, targets)).rejects.toThrow(message)
})
