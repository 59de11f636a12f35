import { parseFilter } from 'predikit/input'
import { expect, test } from 'vitest'
import { marked, model, refusal } from '../support.js'

const parse = text => parseFilter(model.person, text, { allow: 'all', syntax: 'literal' })

test.each([
  ['5/3/2024 7:08', 'd/M/yyyy H:mm', '2024-03-05T07:08:00.000Z'],
  ['20240229', 'yyyyMMdd', '2024-02-29T00:00:00.000Z'],
  ['0099-01-02T03:04:05.6Z', 'yyyy-MM-ddTHH:mm:ss.fZ', '0099-01-02T03:04:05.600Z'],
  ['1 SEP 2024 (12:30 am)', 'd MMM yyyy (hh:mm tt)', '2024-09-01T00:30:00.000Z'],
  ['June 1, 2024 1 PM', 'MMMM d, yyyy h tt', '2024-06-01T13:00:00.000Z'],
])('%s in the format %s', (value, format, instant) => {
  expect(`${parse(`it.Joined <EQ> '${value}'@'${format}'`)}`).toBe(`x => x.joined == date("${instant}")`)
})

test('a backslash is itself, except before a quote', () => {
  expect(parse(String.raw`it.Name <EQ> 'a\\b\n\''`).toJSON().where).toMatchObject({
    args: [{}, { value: String.raw`a\\b\n'` }],
  })
})

const [a, b, c] = ['1', '2', '3'].map(id => `it.Id <EQ> '${id}'`)

test.each([
  [`${a} <AND> ${b} <OR> ${c}`, `${a} <AND> ${b}`, 'Add parentheses'],
  [`${a} <OR> (${b}) <AND> (${c}) <OR> ${a}`, `(${b}) <AND> (${c})`, 'Add parentheses'],
  [`(${a} <AND> ${b}) <AND> ${c} <OR> ${a}`, `(${a} <AND> ${b}) <AND> ${c}`, 'Add parentheses'],
  [`Id <EQ> '1'`, 'Id', 'Expected "it"'],
  ['it.Id <EQ> 1', '1', 'single quotes'],
  [`it.Id <IS> '1'`, '<', 'Expected <EQ>'],
  ['it.Active', '', 'Expected <EQ>'],
  [`it.Agee <EQ> '1'`, 'Agee', 'Did you mean "age"?'],
  [`it.Yaerly() <EQ> '1'`, 'Yaerly', 'Did you mean "yearly"?'],
  [`it.Name.Trim('a') <EQ> '1'`, `'`, 'no arguments'],
  [`it.Age <IN> ['1','x']`, `'x'`, 'not a number'],
  [`it.Age <IN> '1'`, `'`, 'Expected "["'],
  [`it.Age <LIKE> '1%'`, `it.Age <LIKE> '1%'`, 'needs text'],
  [`it.Active <EQ> 'maybe'`, `'maybe'`, 'neither true nor false'],
  [`it.Role <EQ> '0'`, `'0'`, 'not a known value'],
  [`it.Joined <EQ> '2013/11/11'`, `'2013/11/11'`, 'not a date'],
  [`it.Joined <EQ> '2013/02/30'@'yyyy/MM/dd'`, `'2013/02/30'`, 'not a date in the format'],
  [`it.Joined <EQ> '2013x11x11'@'yyyy.MM.dd'`, `'2013x11x11'`, 'not a date in the format'],
  [`it.Joined <EQ> '2013111'@'yyyyMd'`, `'yyyyMd'`, 'two ways'],
  [`it.Joined <EQ> '13/11/11'@'yy/MM/dd'`, `'yy/MM/dd'`, 'has "yy"'],
  [`it.Joined <EQ> '2013/11/11'@'yyyy/mm/dd'`, `'yyyy/mm/dd'`, 'needs a year, a month and a day'],
  [`it.Joined <EQ> '20131111 01'@'yyyyMMdd hh'`, `'yyyyMMdd hh'`, 'hh with tt'],
  [`it.Name <EQ> '20131111'@'yyyyMMdd'`, `'20131111'`, 'is not text'],
])('refuses %s', (text, part, message) => {
  const error = refusal(() => parse(text))
  expect([error.code, marked(text, error)]).toEqual(['input', part])
  expect(error.issues[0].message).toContain(message)
})
