import { defineOperator } from 'predikit'
import { parseFilter, parseJSON } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { writtenOperators } from '../../src/tree/operators.js'
import { model as gadgets } from '../columns/gadgets.js'
import further from './golden/further-types.json' with { type: 'json' }
import { predicates } from './golden/lambdas.js'
import spellings from './golden/spellings.json' with { type: 'json' }
import stored from './golden/version-1.json' with { type: 'json' }
import { model } from './support.js'

// Users have stored the like of these files. Add entries to them, and never change one.

const allow = 'all'

describe.each(Object.entries(predicates))('%s', (name, predicate) => {
  const { text, json } = stored[name]

  test('is written as it was', () => {
    expect(predicate.toString()).toBe(text)
    // Cursors hash the JSON, so the order of its members counts.
    expect(JSON.stringify(predicate)).toBe(JSON.stringify(json))
  })

  test('still opens', () => {
    expect(parseFilter(model.person, text, { allow }).equals(predicate)).toBe(true)
    expect(parseJSON(model.person, json, { allow }).equals(predicate)).toBe(true)
  })
})

test.each(Object.entries(further))('%s is written as it was, and still opens', (text, where) => {
  const options = {
    allow: ['*', 'answers'],
    operators: [defineOperator('isOdd', { operands: ['integer'], result: 'boolean' })],
  }
  const json = { predikit: 1, where }
  expect(JSON.stringify(parseFilter(gadgets.gadget, text, options))).toBe(JSON.stringify(json))
  expect(parseJSON(gadgets.gadget, json, options).toString()).toBe(text)
})

test('every entry has its meaning, and every operator an entry', () => {
  expect(Object.keys(stored)).toEqual(Object.keys(predicates))
  const all = JSON.stringify([stored, further])
  expect(writtenOperators().filter(op => !all.includes(`"op":"${op}"`))).toEqual([])
})

describe.each(['expression', 'odata', 'literal'] as const)('text as people type it, in %s', syntax => {
  test.each(Object.entries(spellings[syntax]))('%s', (text, meaning) => {
    expect(parseFilter(model.person, text, { allow, syntax }).toString()).toBe(meaning)
  })
})
