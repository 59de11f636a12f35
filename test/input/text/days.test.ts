import { query } from 'predikit'
import { parseFilter, parseSort } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { documents, idsWhere, model, targets, useStaff } from '../staff.js'

const parse = (text: string, syntax?: 'odata') => parseFilter(model.person, text, { allow: 'all', syntax })
const dayOf = (person: any) => (person?.seen ? Date.parse(person.seen.toJSON().slice(0, 10)) : null)
const ordered = (test: (a: number, b: number) => boolean) => (a, b) => a !== null && b !== null && test(a, b)
const comparisons = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  gt: ordered((a, b) => a > b),
  ge: ordered((a, b) => a >= b),
  lt: ordered((a, b) => a < b),
  le: ordered((a, b) => a <= b),
}

test('a day beside a constant is a range of the field itself', () => {
  expect(`${parse('date(seen) le 2024-03-10', 'odata')}`).toBe(
    'x => x.seen < date("2024-03-11T00:00:00.000Z")',
  )
})

describe.each(targets)('in %s', target => {
  const staff = useStaff(target)

  test.each(Object.entries(comparisons))('%s of days', async (op, holds) => {
    for (const text of ['2024-03-10', '2024-03-10T12:00:00Z', '1969-12-31', 'null']) {
      const value = text === 'null' ? null : Date.parse(text)
      expect(await staff.where(parse(`date(seen) ${op} ${text}`, 'odata'))).toEqual(
        idsWhere(p => holds(dayOf(p), value)),
      )
      expect(await staff.where(parse(`${text} ${op} date(seen)`, 'odata'))).toEqual(
        idsWhere(p => holds(value, dayOf(p))),
      )
    }
    expect(await staff.where(parse(`Seen.Date ${op} Manager.Seen.Date`))).toEqual(
      idsWhere(p => holds(dayOf(p), dayOf(p.manager))),
    )
  })

  test('a day in a list', async () => {
    expect(await staff.where(parse('Seen.Date not_in ("2024-03-10", null)'))).toEqual(
      idsWhere(p => ![Date.parse('2024-03-10'), null].includes(dayOf(p))),
    )
  })

  test('a day is its midnight wherever else it stands', async () => {
    for (const day of new Set(documents.map(dayOf).filter(Boolean))) {
      const next = new Date(day! + 86_400_000).toJSON()
      expect(await staff.where(parse(`Seen.Date.AddDays(1) == "${next}"`))).toEqual(
        idsWhere(p => dayOf(p) === day),
      )
    }
    const sorted = documents.toSorted((a, b) => (dayOf(a) ?? 9e15) - (dayOf(b) ?? 9e15))
    const byDay = query<any>().orderBy(parseSort(model.person, 'Seen.Date', { allow: 'all' }))
    expect(await staff.run(byDay)).toEqual(sorted.map(({ id }) => id))
  })
})
