import fc from 'fast-check'
import { defineForm } from 'predikit/input'
import { expect, test } from 'vitest'
import { formOf, model, read } from './support.js'

/** The values that a message tells its reader to send. */
function suggestions(message: string): string[] {
  const advice = /(?:Write(?: it like| one like)?|written like|Choose from|Did you mean|at most) (.*)[.?]$/
  const listed = advice.exec(message)?.[1]
  if (!listed || listed.includes('8-4-4-4-12')) return []
  return listed.split(/,? or (?:else )?|, /).map(each => (each.startsWith('"') ? JSON.parse(each) : each))
}

const joined = (...parts: string[][]) =>
  fc.tuple(...parts.map(part => fc.constantFrom(...part))).map(chosen => chosen.join(''))

const numbers = joined(
  ['', '', '-', '+'],
  ['1', '0', '12', '999', '9007199254740993'],
  [',', '.', ' ', "'", '\n', ''],
  ['234', '000', '500', '5', '23400000000000000000001', 'x'],
  ['', '', '', 'e3', 'e-2', 'e30', 'e999', '.5', ',5'],
)
const times = ['', '', ' 18:30', 'T01:30', 'T02:30', ' 25:00', 'T00:00+02:00']
const dates = fc.oneof(
  joined(['00', '03', '13', '31'], ['/'], ['00', '02', '04', '13'], ['/'], ['2021', '21', '0000'], times),
  joined(['2024-11-03', '2024-03-10', '2024-03', 'March 2024', 'soon'], times),
)
const others = fc.oneof(fc.string(), fc.constantFrom(Infinity, 10n ** 401n, true, 1.5, 'Gast', new Date(0)))

function fieldsUnder(locale: string | undefined) {
  const options = { locale, timeZone: 'America/New_York' }
  const member = (field, op) => defineForm(model.person, { v: { field, op } }, options)
  const paged = defineForm(model.person, {}, options).paged({ allow: [], maxPageSize: 50 })
  const forms = [
    ...['integer', 'bigint', 'decimal', 'float'].flatMap(type => [
      formOf(type, options),
      formOf(type, options, { list: true }),
    ]),
    ...['date', 'timestamp', 'boolean', 'uuid'].map(type => formOf(type, options)),
    formOf('enum', options, { values: ['Gäst', 'a label that is far longer than forty characters'] }),
    member('age', 'gte'),
    member('born', 'in'),
  ]
  return [...forms.map(form => [form, 'v']), [paged, 'page'], [paged, 'pageSize']] as [any, string][]
}

test.each([undefined, 'en-US', 'de', 'de-CH', 'fr', 'ja', 'th'])(
  'under the locale %s, a field accepts whatever its messages suggest',
  locale => {
    const fields = fieldsUnder(locale)
    let followed = 0
    const property = fc.property(fc.oneof(numbers, numbers, dates, others), given => {
      for (const [form, name] of fields) {
        const message = form.safeParse({ [name]: given }).issues?.[0].message ?? ''
        for (const suggested of suggestions(message)) {
          expect(form.safeParse({ [name]: suggested }).issues, message).toBeUndefined()
          followed++
        }
      }
    })
    fc.assert(property, { seed: 11, numRuns: 400, examples: [['1,234'], ['1.234'], ['00/04/2021']] })
    expect(followed).toBeGreaterThan(2000)
  },
)

test.each([
  ['decimal', '1,234', undefined, 'Write 1234 or 1.234.'],
  ['decimal', '1,234e3', undefined, 'Write 1234000 or 1234.'],
  ['integer', '1.234', undefined, 'Write 1234.'],
  ['integer', '1.000', undefined, 'Write 1000 or 1.'],
  ['decimal', '1,23400000000000000000001', 'de', 'Write 1,234.'],
  ['date', 'soon', undefined, 'Write it like 2021-03-24.'],
  ['timestamp', 'soon', undefined, 'Write it like 2021-03-24 or 2021-03-24T18:30.'],
])('for the %s %j, the advice keeps what was meant', (type, given, locale, advice) => {
  expect(read(type, given, { locale }).split('. ').at(-1)).toBe(advice)
})
