import { PredikitError } from 'predikit'
import {
  columnConformanceCases,
  columnConformanceModel,
  conformanceCases,
  conformanceModel,
  conformanceRows,
  conformanceTables,
} from 'predikit/conformance'
import { expand, prepare, walk } from 'predikit/kit'
import { runQuery } from 'predikit/memory'
import { describe, expect, test } from 'vitest'
import { operators } from '../../src/tree/operators.js'

const rows: Record<string, object[]> = conformanceRows()
const right = (name, query, scopes = {}) =>
  runQuery(query, rows[name], { entity: conformanceModel[name], scopes })

/** The topics in which a target fails a case. */
async function failedTopics(target) {
  const topics = new Set<string>()
  for (const each of conformanceCases) await each.run(target).catch(() => topics.add(each.topic))
  return [...topics]
}

describe('the cases', () => {
  const allCases = [...conformanceCases, ...columnConformanceCases]

  test('have unique names', () => {
    const names = allCases.map(each => each.name)
    expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([])
  })

  test.each(Object.keys(operators))('use %s under its own topic', async op => {
    const used = new Set()
    const where = (name, predicate) => {
      // Binding makes these three.
      const tree = ['elements', 'indexIn', 'pick'].includes(op)
        ? prepare(predicate, { entity: columnConformanceModel[name], understands: ['list', 'stored'] })
        : expand(predicate)
      walk(tree, node => void (node.kind === 'call' && used.add(node.op)))
      throw new PredikitError('unsupported', 'Only looking.')
    }
    // The second of each pair is the negation, which would count as a use of not.
    for (const each of allCases.filter(each => each.topic === op).filter((_, i) => i % 2 === 0))
      await each.run({ where })
    expect(used).toContain(op)
  })
})

describe('the suite catches a target that', () => {
  test('ignores scopes', async () => {
    expect(await failedTopics({ query: (name, query) => right(name, query, undefined) })).toEqual([
      'scopes',
      'include',
    ])
  })

  test('reverses the order', async () => {
    const failed = await failedTopics({
      query: (name, query, scopes) => right(name, query, scopes).reverse(),
    })
    expect(failed).toEqual(expect.arrayContaining(['orders', 'pages', 'cursors', 'select']))
    expect(failed).not.toContain('eq')
  })

  test('repeats a row', async () => {
    const query = (name, query, scopes) => right(name, query, scopes).flatMap(row => [row, row])
    expect(await failedTopics({ query })).toEqual([...new Set(conformanceCases.map(each => each.topic))])
  })

  test('gives no rows, with both answers in the message', async () => {
    await expect(conformanceCases[0].run({ where: () => [] })).rejects.toThrow(/gave \[\] instead of \[1\]/)
  })

  test.each([new Error('driver'), new PredikitError('limit', 'Too big.')])('throws %s', async error => {
    await expect(conformanceCases[0].run({ where: () => Promise.reject(error) })).rejects.toBe(error)
  })
})

test('a target without query() has its queries counted as unsupported', async () => {
  expect(await conformanceCases.find(each => each.topic === 'orders')!.run({ where: () => [] })).toBe(
    'unsupported',
  )
})

test('bad arguments are refused', async () => {
  await expect(conformanceCases[0].run({})).rejects.toThrow('Give it { where }, { query } or both')
  expect(() => conformanceTables({ padding: -1 })).toThrow('The padding is -1')
})

test('each call makes its own copy of the data', () => {
  const born = () => conformanceRows().person.find(person => person.id === 1)!.born!
  born().setTime(0)
  expect(born()).toEqual(new Date('1994-02-28'))
})
