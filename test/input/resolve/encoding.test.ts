import { parseFilter, parseJSON, parseODataQuery, parseSort } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { marked, matching, model, refusal } from '../support.js'

const allow = 'all'
const nameIs = (value, op = 'eq') => ({ predikit: 1, where: { op, args: [{ path: ['name'] }, value] } })

describe('a byte-order mark', () => {
  test('before JSON is skipped, and inside a constant is kept', () => {
    const open = value => parseJSON(model.person, `\ufeff${JSON.stringify(nameIs({ value }))}`, { allow })
    expect(matching(open('Ann'))).toEqual([1])
    expect(matching(open('\ufeffAnn'))).toEqual([])
  })

  test.each([
    ['expression', 'id == 1'],
    ['expression', 'x => x.id == 1 || x.role == "a label that is gone"'],
    ['odata', 'id eq 1'],
    ['literal', `it.Id <EQ> '1'`],
  ] as const)('before %s text is skipped: %s', (syntax, text) => {
    expect(matching(parseFilter(model.person, `\ufeff${text}`, { allow, syntax }))).toEqual([1])
  })
})

describe('U+FFFD', () => {
  const filter = (text, more?) => options => parseFilter(model.person, text, { allow, ...more, ...options })
  const json = given => options => parseJSON(model.person, given, { allow, ...options })
  const request = search => options =>
    parseODataQuery(model.person, search, { allow, maxPageSize: 5, ...options })

  const readers = {
    'quoted text': filter('name == "Caf\ufffd"'),
    'an escape': filter('name.contains("Caf\\ufffd")'),
    'a placeholder': filter('name == @0', { values: ['Caf\ufffd'] }),
    'a list in a placeholder': filter('name in @0', { values: [['Caf\ufffd']] }),
    odata: filter(`name eq 'Caf\ufffd'`, { syntax: 'odata' }),
    literal: filter(`it.Name <LIKE> 'Caf\ufffd%'`, { syntax: 'literal' }),
    'a sort': options => parseSort(model.person, 'name.indexOf("Caf\ufffd")', { allow, ...options }),
    'JSON text': json(JSON.stringify(nameIs({ value: 'Caf\ufffd' }))),
    'a JSON list': json(nameIs({ list: ['a', 'Caf\ufffd'] }, 'in')),
    $filter: request(`$filter=name eq 'Caf%E9'`),
    $orderby: request(`$orderby=indexof(name,'Caf%E9')`),
  }

  test.each(Object.entries(readers))('in %s is read by default', (_, read) => {
    expect(JSON.stringify(read({}))).toContain('Caf\ufffd')
  })

  test.each(Object.entries(readers))('in %s is refused under strictEncoding', (_, read) => {
    const { code, message } = refusal(() => read({ strictEncoding: true }))
    expect([code, message]).toEqual(['input', expect.stringContaining('lost on the way')])
    expect(refusal(() => read({ strictEncoding: 'yes' })).message).toContain('Give it true or false')
  })

  test('the refusal marks the constant, and sound text passes', () => {
    const text = 'id == 1 || name == "\ufffd"'
    const error = refusal(() => filter(text)({ strictEncoding: true }))
    expect(marked(text, error)).toBe('"\ufffd"')
    expect(matching(filter('name in ["Ann", "Café"]')({ strictEncoding: true }))).toEqual([1])
  })
})
