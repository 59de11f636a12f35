import fc from 'fast-check'
import { defineForm } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { model, read } from './support.js'

/** The first and the last millisecond that a value stands for. */
function spanReader(options) {
  let span: Date[] = []
  const where = (p, first, last) => ((span = [first, last]), p.seen.between(first, last))
  const form = defineForm(model.person, { v: { type: 'timestamp', where } }, options)
  return v => (form.parse({ v }), span)
}

describe('spellings', () => {
  test.each([
    ['2021-03-04', '2021-03-04'],
    [' 2021/3/4\u00a0', '2021-03-04'],
    ['2021\u201103\u201104', '2021-03-04'],
    ['2021-03-04', '2021-03-04', 'de'],
    ['2021-03-04', '2021-03-04', 'th'],
    ['0021-03-04', '0021-03-04'],
    ['2024-02-29', '2024-02-29'],
    ['2021-03', '2021-03'],
    ['March 2021', '2021-03'],
    ['03/04/2021', '2021-03-04', 'en-US'],
    ['03/04/2021', '2021-04-03', 'en-GB'],
    ['3.4.2021', '2021-04-03', 'de'],
    ['24/03/2021', '2021-03-24'],
    ['03/24/2021', '2021-03-24'],
    ['03/03/2021', '2021-03-03'],
    ['Mar 4th, 2021', '2021-03-04'],
    ['04-MAR-2021', '2021-03-04'],
    ['4. Ma\u0308rz 2021', '2021-03-04', 'de'],
    ['1er août 2021', '2021-08-01', 'fr'],
    ['2021-03-04T18:30', '2021-03-04T18:30'],
    ['2021-03-04 18:30:00', '2021-03-04T18:30'],
    ['2021-03-04T00:00', '2021-03-04T00:00'],
    ['2021-03-04T18:30:05.123456Z', '2021-03-04T18:30:05.123Z'],
    ['2021-03-04 18:30:05 +0545', '2021-03-04T18:30:05+05:45'],
    ['2021-03-04 18:30 UTC', '2021-03-04T18:30Z'],
    ['3/4/2021, 12:05\u202fAM', '2021-03-04T00:05', 'en-US'],
    ['March 4, 2021 at 12:05 p.m.', '2021-03-04T12:05'],
    [new Date('2021-03-04T18:30:00.5Z'), '2021-03-04T18:30:00.500Z'],
  ])('%j is %s', (given, iso, locale?) => {
    expect(read('timestamp', given, { locale })).toBe(iso)
    expect(read('timestamp', iso, { locale })).toBe(iso)
  })

  test.each([
    ['03/04/2021', /ambiguous: day or month may come first. Write 2021-04-03 or 2021-03-04/],
    ['03/04/2021', /ambiguous/, 'ja'],
    ['24/03/21', /ambiguous: its year has two digits/, 'en-GB'],
    ['4 Mar 21', /ambiguous/],
    ['24/03/2021', /impossible: there is no month 24/, 'en-US'],
    ['4/3/2564', /another calendar/, 'th'],
    ['2021-02-30', /impossible: 2021-02 has 28 days/],
    ['1900-02-29', /impossible/],
    ['2021-03-00', /impossible/],
    ['2021-13-01', /no month 13/],
    ['0000-01-01', /no year 0/],
    ['2021-03-04T24:30', /no clock/],
    ['2021-03-04T10:60', /no clock/],
    ['2021-03-04 13:00 pm', /no clock/],
    ['2021-03-04T10:00+25:00', /no zone/],
    ['2021-03-04 10:00 12:00', /not a date/],
    ['2021-03-04 10:00 EST', /not a date/],
    ['2021-03 10:00', /no day/],
    ['2021-03-04x', /not a date/],
    ['44259', /not a date/],
    ['March 4', /not a date/],
    ['4 March April 2021', /not a date/],
    [1614816000000, /not a date/],
    [new Date(NaN), /invalid date/],
  ])('%j is refused', (given, cause, locale?) => {
    expect(read('timestamp', given, { locale })).toMatch(cause)
  })

  test('a date field takes days only', () => {
    expect(read('date', new Date('2021-03-04'), { timeZone: 'America/New_York' })).toBe('2021-03-04')
    expect(read('date', '2021-03-04 00:00:00')).toBe('2021-03-04')
    expect(read('date', '2021-03-04T18:30')).toMatch(/has a time/)
    expect(read('date', new Date(2021, 2, 4))).toMatch(/has a time/)
  })

  const locales = 'en-US en-GB en-CA de fr es pt-BR it nl nb sv fi pl cs hu ru uk tr ja zh ko ar-EG hi'.split(
    ' ',
  )

  test.each(locales)('what Intl writes in %s is read back', locale => {
    const span = spanReader({ locale })
    for (const month of ['numeric', 'long'] as const) {
      const format = new Intl.DateTimeFormat(locale, {
        year: 'numeric',
        month,
        day: 'numeric',
        timeZone: 'UTC',
      })
      for (let i = 0; i < 12; i++) {
        const day = new Date(Date.UTC(2021, i, 3 + i * 2))
        expect(span(format.format(day))[0]).toEqual(day)
      }
    }
  })
})

describe('time zones', () => {
  test.each([
    ['UTC', '2024-03-10', '2024-03-10T00:00Z', 24],
    ['America/New_York', '2024-03-10', '2024-03-10T05:00Z', 23],
    ['America/New_York', '2024-11-03', '2024-11-03T04:00Z', 25],
    ['Europe/Berlin', '2024-03', '2024-02-29T23:00Z', 31 * 24 - 1],
    ['Asia/Kathmandu', '2024-03-10', '2024-03-09T18:15Z', 24],
    ['Australia/Lord_Howe', '2024-04-07', '2024-04-06T13:00Z', 24.5],
    // Midnight was skipped, midnight came twice, and the whole day was skipped.
    ['America/Sao_Paulo', '2018-11-04', '2018-11-04T03:00Z', 23],
    ['America/Havana', '2023-11-05', '2023-11-05T04:00Z', 25],
    ['Pacific/Apia', '2011-12-30', '2011-12-30T10:00Z', 0],
    ['America/Sao_Paulo', '2018-02-17', '2018-02-17T02:00Z', 25],
    ['Africa/Monrovia', '1970-01-01', '1970-01-01T00:44:30Z', 24],
  ])('in %s, %s starts at %s and has %d hours', (timeZone, day, start, hours) => {
    const [first, last] = spanReader({ timeZone })(day)
    expect([first, +last + 1 - +first]).toEqual([new Date(start), hours * 3_600_000])
  })

  test.each(['America/Santiago', 'Europe/London', 'Asia/Beirut', 'Pacific/Chatham'])(
    'a day in %s ends where its calendar turns',
    timeZone => {
      const span = spanReader({ timeZone })
      const calendar = new Intl.DateTimeFormat('sv', { timeZone })
      const start = fc.integer({ min: 1990, max: 2035 }).map(year => Date.UTC(year, 0))
      fc.assert(
        fc.property(start, newYear => {
          for (let i = 0; i < 365; i++) {
            const day = new Date(newYear + i * 86_400_000).toISOString().slice(0, 10)
            const [first, last] = span(day).map(Number)
            const onTheDay = [first - 1, first, last, last + 1].map(each => calendar.format(each) === day)
            expect(onTheDay, day).toEqual([false, true, true, false])
          }
        }),
        { seed: 1, numRuns: 2 },
      )
    },
  )

  test("a time is on the zone's clocks, unless it has an offset", () => {
    const span = spanReader({ timeZone: 'America/New_York' })
    expect(span('2024-07-01T12:00')).toEqual([new Date('2024-07-01T16:00Z'), new Date('2024-07-01T16:00Z')])
    expect(span('2024-11-03T01:30-05:00')[0]).toEqual(new Date('2024-11-03T06:30Z'))
  })

  test('a time that clocks skip or repeat is refused', () => {
    const options = { timeZone: 'America/New_York' }
    expect(read('timestamp', '2024-03-10T02:30', options)).toMatch(
      /impossible: clocks in America\/New_York skip/,
    )
    expect(read('timestamp', '2024-11-03T01:30', options)).toMatch(
      /ambiguous.*Write 2024-11-03T01:30-04:00 or 2024-11-03T01:30-05:00/,
    )
  })
})
