import { predicate } from 'predikit'
import { parseFilter, parseJSON } from 'predikit/input'
import { expect, test } from 'vitest'
import { matching, model, refusal, token } from '../support.js'

const allow = 'all'
const [second, third] = [token(2).toUpperCase(), token(3).toUpperCase()]
const values = [second, [second, third]]

test.each([
  ['expression', `token == "${second}"`, [2]],
  ['expression', `"${second}" != token`, [1, 3, 4]],
  ['expression', 'token == @0', [2]],
  ['expression', 'x => x.token == @0', [2]],
  ['expression', '@1.Contains(token)', [2, 3]],
  ['expression', 'token not in @1', [1, 4]],
  ['expression', 'token > @0', [3, 4]],
  ['expression', 'manager.token == @0', [3]],
  ['odata', `token eq '${second}'`, [2]],
  ['odata', `token le '${second}'`, [1, 2]],
  ['literal', `it.Token <IN> ['${second}']`, [2]],
  ['literal', `it.Token <GE> '${third}'`, [3, 4]],
] as const)('an upper-case UUID is that UUID in %s: %s', (syntax, text, expected) => {
  expect(matching(parseFilter(model.person, text, { allow, syntax, values }))).toEqual(expected)
})

test.each([
  p => p.token.eq(second),
  p => p.token.notIn([second, null, 'no UUID']),
  p => p.token.between(second, third),
])('the text and the JSON of %s read back equal, and so select its rows', lambda => {
  const written = predicate<any>(lambda)
  expect(parseFilter(model.person, `${written}`, { allow }).equals(written)).toBe(true)
  expect(parseJSON(model.person, JSON.stringify(written), { allow }).equals(written)).toBe(true)
})

test('text that is not compared with a uuid field keeps its case', () => {
  for (const text of [`name == "${second}"`, `token.upper() == "${second}"`])
    expect(`${parseFilter(model.person, text, { allow })}`).toBe(`x => x.${text}`)
})

test('a malformed UUID is refused', () => {
  const error = refusal(() => parseFilter(model.person, 'token == @0', { allow, values: ['ABC'] }))
  expect(error.message).toContain('is not a UUID')
})
