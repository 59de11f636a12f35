import { predicate } from 'predikit'
import { parseExample } from 'predikit/input'
import { expect, test } from 'vitest'
import { errorOf, model } from '../form/support.js'

const allow = ['name', 'age', 'manager.name', 'pets.kind']
const parse = (example, options = {}) => parseExample(model.person, example, { allow, ...options })

test('an example gives the tree that a lambda does', () => {
  const byLambda = predicate<any>(p => p.age.eq(3).and(p.pets.any(pet => pet.kind.eq('cat'))))
  expect(parse({ age: '3', pets: [{ kind: 'cat' }] }).equals(byLambda)).toBe(true)
})

test.each([
  [{ agee: 1 }, 'agee: Unknown field "agee". Did you mean "age"?'],
  [{ salary: 1 }, 'salary: Unknown field "salary".'],
  [{ salery: 1 }, 'salery: Unknown field "salery".'],
  [{ petCount: 1 }, 'petCount: Unknown field "petCount".'],
  [{ manager: { age: 1 } }, 'manager.age: Unknown field "age".'],
  [{ pets: [{}, { age: 1 }] }, 'pets.1.age: Unknown field "age".'],
  [JSON.parse('{"__proto__":{"age":1}}'), '__proto__: Unknown field "__proto__".'],
  [{ constructor: 1 }, 'constructor: Unknown field "constructor".'],
  [{ age: undefined }, 'age: This is undefined.'],
  [{ age: 'abc' }, 'age: "abc" is not a number.'],
  [{ age: { gt: 1 } }, 'age: This is an object.'],
  [{ age: [1] }, 'age: This is an array.'],
  [{ manager: 1 }, 'manager: This is 1. Give a partial row'],
  [{ pets: [] }, 'pets: A collection needs a list'],
  [{ pets: null }, 'pets: A collection needs a list'],
  [undefined, 'Give a partial row'],
  [Promise.resolve({ age: 1 }), 'Give a partial row'],
])('%j is refused', (example, message) => {
  const error = errorOf(() => parse(example))
  expect(error.code).toBe('input')
  expect(error.message).toContain(message)
  if (!message.includes('Did you mean')) expect(error.message).not.toContain('Did you mean')
})

test('the allow-list is required', () => {
  expect(errorOf(() => parse({}, { allow: undefined })).code).toBe('misuse')
})

test('a row that refers to itself, or a huge one, meets a limit', () => {
  const circular: any = {}
  circular.manager = circular
  const huge = [{ pets: Array(1001).fill({}) }, { pets: Array(1e9) }, { name: 'x'.repeat(100_001) }]
  for (const example of [circular, ...huge])
    expect(errorOf(() => parse(example, { allow: 'all' })).code).toBe('limit')
})
