import fc from 'fast-check'
import { defineForm } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { formOf, model, read } from './support.js'

describe('numbers', () => {
  test.each([
    ['0', 0],
    ['-0', 0],
    [' \u00a012\t\r\n', 12],
    ['\ufeff\u202a+12\u202c', 12],
    ['007', 7],
    ['.5', 0.5],
    ['5.', 5],
    ['1.234', 1.234],
    ['1,234.5', 1234.5],
    ['1,234,567', 1234567],
    ['12,34,567.5', 1234567.5],
    ['1\u202f234.5', 1234.5],
    ['1’234.50', 1234.5],
    ['\u22121.5', -1.5],
    ['１２．５', 12.5],
    ['١٢٫٥', 12.5],
    ['1.5E+3', 1500],
    ['1,234', 1234, 'en-US'],
    ['1,5', 1.5, 'de'],
    ['1,234', 1.234, 'de'],
    ['1.234', 1234, 'de'],
    ['1.234,5', 1234.5, 'de'],
    ['1.234.567', 1234567, 'es'],
    ['1.5', 1.5, 'de'],
    ['0.125', 0.125, 'de'],
    ['1\u00a0234,5', 1234.5, 'fr'],
    ["1'234.5", 1234.5, 'de-CH'],
    [1.234, 1.234, 'de'],
  ])('%j is %d', (given, value, locale?) => {
    expect(read('decimal', given, { locale })).toBe(value)
  })

  test.each([
    ['12abc', /"12abc" is not a number/],
    ['0x10', /not a number/],
    ['Infinity', /not a number/],
    [Infinity, /not a number/],
    [NaN, /NaN/],
    [true, /not a number/],
    ['10²', /not a number/],
    ['1 2', /not a number/],
    ['1,23,4', /not a number/],
    ['1,234 567.5', /not a number/],
    ['1..2', /not a number/],
    ['.', /not a number/],
    ['--1', /not a number/],
    ['5%', /not a number/],
    ['$5', /not a number/],
    ['1e999', /too large/],
    ['9007199254740993', /too large/],
    ['0.12345678901234567891', /more digits/],
    ['-1,234', /ambiguous. Write -1234 or -1.234\.$/],
    ['1,5', /decimal comma. Write it like 1234.5/],
    ['0,125', /decimal comma/, 'en'],
    ['1.234', /ambiguous. Write 1234 or 1,234\.$/, 'fr'],
  ])('%j is refused', (given, cause, locale?) => {
    expect(read('decimal', given, { locale })).toMatch(cause)
  })

  test('integers are whole, and bigints keep every digit', () => {
    expect(read('integer', '1,234')).toBe(1234)
    expect(read('integer', '12.0')).toBe(12)
    expect(read('integer', 12n)).toBe(12)
    expect(read('integer', '1.000')).toMatch(/ambiguous/)
    expect(read('integer', '1.5')).toMatch(/not a whole number/)
    expect(read('bigint', '9,007,199,254,740,993')).toBe(9007199254740993n)
    expect(read('bigint', 12)).toBe(12n)
    expect(read('bigint', '1e3')).toBe(1000n)
    expect(read('bigint', 2 ** 60)).toMatch(/too large/)
    expect(read('bigint', '1.5')).toMatch(/not a whole number/)
  })

  const locales =
    'en-US en-IN de-DE de-AT de-CH fr-FR es-ES pt-BR pt-PT sv-SE ru-RU ja-JP ar-EG fa-IR bn'.split(' ')

  test.each(locales)('what Intl writes in %s is read back, and so is a link', locale => {
    const form = formOf('decimal', { locale })
    const format = new Intl.NumberFormat(locale)
    fc.assert(
      fc.property(fc.integer({ min: -2e9, max: 2e9 }), fc.constantFrom(1, 10, 1000), (digits, scale) => {
        const value = digits / scale
        expect(form.safeParse({ v: format.format(value) })).toMatchObject({ values: { v: value } })
        const link = new URLSearchParams(form.toQueryString({ v: value }))
        expect(form.safeParse(link)).toMatchObject({ values: { v: value } })
      }),
      {
        seed: 1,
        numRuns: 60,
        examples: [
          [1234, 1000],
          [1234, 1],
        ],
      },
    )
  })

  test('a bound between two integers survives a link', () => {
    const form = defineForm(model.person, { min: { field: 'age', op: 'gte' } })
    const link = new URLSearchParams(form.toQueryString({ min: 1.234 }))
    expect(form.parse(link).toString()).toBe('x => x.age >= 1.234')
  })
})

describe('checkboxes', () => {
  test.each(['on', 'ON', 'True', '1', ' yes ', true, 1])('%j is true', given => {
    expect(read('boolean', given)).toBe(true)
  })
  test.each(['off', 'FALSE', '0', 'No', false, 0])('%j is false', given => {
    expect(read('boolean', given)).toBe(false)
  })
  test.each(['maybe', 'null', '2', 2])('%j is refused', given => {
    expect(read('boolean', given)).toMatch(/^refused/)
  })
})

describe('text', () => {
  test.each([
    ['\u00a0 Cafe\u0301\u00a0Noir\u200b\n', 'Café Noir'],
    ['null', 'null'],
    ['0', '0'],
    [1984, '1984'],
    ['\u00a0\u200b', undefined],
    [null, undefined],
    ['👩‍👩‍👧', '👩‍👩‍👧'],
  ])('%j is %j', (given, text) => {
    expect(read('text', given)).toBe(text)
  })

  test('text from another encoding is refused', () => {
    expect(read('text', new URLSearchParams('v=Caf%E9').get('v'))).toMatch(/Send the form as UTF-8/)
  })

  test('a heap of accents is left as it is, since composing it takes quadratic time', () => {
    const heap = `a${'\u0301\u0323'.repeat(16)}`
    expect(read('text', heap)).toBe(heap)
    expect(read('text', heap.slice(0, 31))).toBe(heap.slice(0, 31).normalize())
  })

  test('verbatim text stays as it came, unless it is blank', () => {
    expect(read('text', ' e\u0301\u00a0', {}, { verbatim: true })).toBe(' e\u0301\u00a0')
    expect(read('text', ' ', {}, { verbatim: true })).toBeUndefined()
  })

  test.each([['\ud83d'], [{ a: 1 }], [[['a']]], [true], [new Date(0)]])('%j is refused', given => {
    expect(read('text', given)).toMatch(/^refused/)
  })

  test('labels match in any case, where that tells them apart', () => {
    const label = given => read('enum', given, {}, { values: ['Gäst', 'us', 'US', '1', 'e\u0301'] })
    expect([' GA\u0308ST', 'us', 'US', 1, 'e\u0301'].map(label)).toEqual(['Gäst', 'us', 'US', '1', 'e\u0301'])
    expect(label('Us')).toMatch(/not a known value/)
    expect(label('Gast')).toMatch(/Did you mean "Gäst"/)
  })

  test('a UUID is read in any case', () => {
    expect(read('uuid', ' 123E4567-E89B-12D3-A456-426614174000')).toBe('123e4567-e89b-12d3-a456-426614174000')
    expect(read('uuid', '123e4567')).toMatch(/not a UUID/)
  })

  test.each([
    ['a  b\u3000c a', ['a', 'b', 'c']],
    ['"a b" c', ['a b', 'c']],
    ['c “a\u00a0b” „d e“ « f g »', ['c', 'a b', 'd e', 'f g']],
    ['12" single', ['12"', 'single']],
    ['12" or 7"', ['12"', 'or', '7"']],
    ['"red shoes', ['red', 'shoes']],
    ['big “red shoes', ['big', 'red', 'shoes']],
    ['"a b" "c d', ['a b', 'c', 'd']],
    ['‘red shoes', ['red', 'shoes']],
    ['"', ['"']],
    ['‘red shoes’', ['red shoes']],
    ['‘don’t stop’ me', ['don’t stop', 'me']],
    ['‚a b‘ »c d« ”e f” ‹g h› 「i j」', ['a b', 'c d', 'e f', 'g h', 'i j']],
    ["rock 'n' roll", ['rock', "'n'", 'roll']],
    ["don't stop", ["don't", 'stop']],
    ['"" a " "', ['a']],
  ])('a search for %j needs %j', (q, terms) => {
    const form = defineForm(model.person, { q: { field: 'name', op: 'search' } })
    const tests = terms.map(term => `x.name.contains(${JSON.stringify(term)}, { ignoreCase: true })`)
    expect(form.parse({ q }).toString()).toBe(`x => ${tests.join(' && ')}`)
  })
})
