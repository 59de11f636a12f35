import { defineForm } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { errorOf, formOf, model, read } from './support.js'

const locales = [undefined, ...'en-US en-IN de de-AT de-CH fr es pt-PT sv ru ja ar-EG fa'.split(' ')]
const marks = [...",.'’ \t\n\r\u00a0\u202f\u2009\u3000\u2028，．٬،;", ', ', '\r\n', '  ']
const list = { list: true }

describe.each(locales)('a list of numbers under the locale %s', locale => {
  const forms = {
    in: defineForm(model.person, { v: { field: 'id', op: 'in' } }, { locale }),
    notIn: defineForm(model.person, { v: { field: 'pets.age', op: 'notIn' } }, { locale }),
    'where on integers': formOf('integer', { locale }, list),
    'where on bigints': formOf('bigint', { locale }, list),
  }

  test.each(Object.entries(forms))('%s never joins ids into one', (_, form) => {
    const texts = marks.flatMap(mark => [`101${mark}102`, `1${mark}002${mark}003`, `1${mark}23${mark}456`])
    const accepted = [...texts, '1,0', '7,00'].filter(v => form.safeParse({ v }).success)
    expect(accepted).toEqual([])
  })

  test.each(['decimal', 'float'])('a list of type %s never drops a mark', type => {
    const form = formOf(type, { locale }, list)
    for (const mark of marks) {
      expect(form.safeParse({ v: `101${mark}102` })).not.toMatchObject({ values: { v: [101102] } })
      expect(form.safeParse({ v: `101${mark}102.5` }).success).toBe(false)
    }
  })

  test('separate values are read, and survive a link', () => {
    expect(read('integer', ['101', ' 102\n', '-3', '١٠٤'], { locale }, list)).toEqual([101, 102, -3, 104])
    const form = formOf('decimal', { locale }, list)
    const v = [101.102, 1234, 0.5]
    expect(form.safeParse(new URLSearchParams(form.toQueryString({ v })))).toMatchObject({ values: { v } })
  })
})

test('the refusal says how to send a list', () => {
  for (const given of ['101,102', '1,2', '1, 2', '1 2'])
    expect(read('integer', given, {}, list)).toMatch(
      'may be several numbers. Send each as a value of its own',
    )
})

test('a decimal comma stays one in a list of decimals', () => {
  expect(read('decimal', ['1,5', '2.5'], { locale: 'de' }, list)).toEqual([1.5, 2.5])
})

test('a field that takes one value reads grouping marks, but no tab or line break', () => {
  expect(['1,234', '1 234', "1'234"].map(given => read('integer', given))).toEqual([1234, 1234, 1234])
  expect(read('integer', '1.234', { locale: 'de' })).toBe(1234)
  for (const given of ['101\t102', '101\n102', '101\r\n102'])
    expect(read('integer', given)).toMatch('is not one number')
})

describe('a parameter beside a declared field', () => {
  const formWith = name => defineForm(model.person, { [name]: { field: 'id', op: 'gte' } } as any)

  test.each([
    ['id[gte]', 'id[gt]'],
    ['id[gte]', 'id[GTE]'],
    ['id[gte]', 'id[gte'],
    ['id[gte]', 'id[gte][x]'],
    ['id[gte]', 'id[]'],
    ['id[gte]', 'id[0]'],
    ['filter[id][gte]', 'filter[id][gt]'],
    ['filter[id]', 'filter[id][gt]'],
    ['filter[id]', 'filter[age]'],
    ['id.gte', 'id.gt'],
    ['id__gte', 'id__lt'],
    ['id:gte', 'id:in[]'],
  ])('a form with %s refuses %s', (declared, key) => {
    for (const input of [{ [key]: '1' }, new URLSearchParams({ [declared]: '1', [key]: '1' })])
      expect(errorOf(() => formWith(declared).parse(input)).issues).toMatchObject([
        { field: declared, message: `"${key}" is not understood. The form has ${declared}.` },
      ])
  })

  test.each([
    ['id[gte]', 'ids[gt]'],
    ['id[gte]', 'page[size]'],
    ['id[gte]', 'id_token'],
    ['check_in', 'check_out'],
    ['sign', 'sign_in'],
  ])('a form with %s ignores %s', (declared, key) => {
    expect(`${formWith(declared).parse({ [declared]: '2', [key]: '1' })}`).toBe('x => x.id >= 2')
  })
})
