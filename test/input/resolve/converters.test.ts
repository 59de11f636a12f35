import { parseFilter } from 'predikit/input'
import { expect, test } from 'vitest'
import { marked, matching, model, refusal } from '../support.js'

const converters = {
  age: text => (text === 'unknown' ? null : Number(text) / 12),
  role: text => ({ A: 'admin', G: 'guest', B: 'boss' })[text],
  yearly: text => Number(text.replace('k', '')) * 1000,
  'pets.kind': text => {
    if (text !== 'feline') throw new Error('Write feline.')
    return 'cat'
  },
}

const parse = (text, options = {}) =>
  parseFilter(model.person, text, { allow: 'all', converters, ...options })

test.each([
  ['expression', 'age == 360', [1]],
  ['expression', 'age == 360n', [1]],
  ['expression', '"360" <= age', [1]],
  ['expression', 'age.between(0, 204)', [2, 4]],
  ['expression', 'age in ["unknown", 0]', [2, 3]],
  ['expression', 'age == null', [3]],
  ['expression', 'manager.age == 360', [2, 4]],
  ['expression', 'yearly > "1.2k"', [1]],
  ['expression', 'pets.any(age == 9)', [1, 2]],
  ['odata', `pets/any(p: p/kind eq 'feline')`, [1, 2]],
  ['literal', `it.Role <IN> ['G']`, [2, 3]],
])('%s: %s', (syntax, text, expected) => {
  expect(matching(parse(text, { syntax }))).toEqual(expected)
})

test("a placeholder is the program's own value, and is not converted", () => {
  expect(matching(parse('role == @0 && age == @1', { values: ['admin', 30] }))).toEqual([1])
})

test.each([
  ['pets.any(kind == "cat")', '"cat"', 'Write feline.'],
  ['role == "X"', '"X"', 'not a value of this field'],
  ['age == "old"', '"old"', 'not a value of this field'],
  ['role == "B"', '"B"', 'not a known value'],
])('refuses %s', (text, part, message) => {
  const error = refusal(() => parse(text))
  expect([error.code, marked(text, error)]).toEqual(['input', part])
  expect(error.message).toContain(message)
})

test.each([{ agee: Number }, { manager: Number }, { age: 1 }, null])('%o is misuse', converters => {
  expect(refusal(() => parse('true', { converters })).code).toBe('misuse')
})
