import { DAY } from '../../values/time.js'
import { withOffsetSign } from '../resolve/query-string.js'
import type { Conventions } from './locale.js'
import { rejectValue } from './refusal.js'
import { toAsciiDigits } from './text.js'

// Reads dates and times as people write them. period.ts places them in a time zone.

/** A date as it was written. Without `day` it is a month, and without `time` a whole day. */
export interface WrittenDate {
  readonly year: number
  readonly month: number
  readonly day: number | undefined
  /** Milliseconds after midnight on the clock. */
  readonly time: number | undefined
  /** Minutes ahead of UTC. */
  readonly offset: number | undefined
  /** For a week or a relative date: how many days it lasts, and how a form writes it. */
  readonly span?: { readonly days: number; readonly text: string } | undefined
}

type Day = readonly [year: number, month: number, day: number | undefined]

const LONGEST_DATE = 120
const TIME =
  /(?:(?<=\d)t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.? ?m\.?)?(?: ?(z|utc|gmt)|(?: ?(?:utc|gmt)?)([+-])(\d\d)(?::?(\d\d))?)?$/
const YEAR_FIRST =
  /^(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?$|^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]$/
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?(?: ?[гр]\.)?$/
const WEEK = /^(\d{4})-?w(\d\d)(?:-?([1-7]))?$/
/** How `Date`'s `toString()` ends: `GMT+0100 (Central European Time)`. A URL may have lost the plus. */
const NAMED_OFFSET = / gmt([ +-])(\d{4})(?: \(.*\))?$/

/** Words between the parts of a date, as in "4 de marzo de 2021" and "4 марта 2021 г.". */
const FILLERS = ['of', 'de', 'г', 'р']

const pad = (part: number, width = 2): string => `${part}`.padStart(width, '0')

export function isoDay([year, month, day]: Day): string {
  return `${pad(year, 4)}-${pad(month)}${day === undefined ? '' : `-${pad(day)}`}`
}

/** Midnight of a day, as if in UTC. `Date.UTC` would take the year 21 for 1921. */
export function midnight(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day)
}

function fullYear(text: string, year: string): number {
  if (year.length < 4) rejectValue(text, 'is ambiguous: its year has two digits. Write it like 2021-03-24.')
  return +year
}

function numericDay(text: string, date: string, { dateOrder }: Conventions): Day | undefined {
  const [, first, , second, year] = YEAR_LAST.exec(date) ?? []
  if (!year) return undefined
  const dayFirst: Day = [fullYear(text, year), +second!, +first!]
  const monthFirst: Day = [+year, +first!, +second!]
  if (dateOrder) return dateOrder === 'day' ? dayFirst : monthFirst
  if (+first! > 12 || +first! === +second!) return dayFirst
  // With a zero in it, the date is impossible in either order.
  if (+second! > 12 || monthFirst.includes(0)) return monthFirst
  rejectValue(
    text,
    `is ambiguous: day or month may come first. Write ${isoDay(dayFirst)} or ${isoDay(monthFirst)}.`,
  )
}

function namedDay(text: string, date: string, { months }: Conventions): Day | undefined {
  const words = date
    .replace(/(?<=\d)(?:st|nd|rd|th|er)\b/, '')
    .split(/[ ,./-]+/)
    .filter(word => word && !FILLERS.includes(word))
  const numbers = words.filter(word => /^\d+$/.test(word))
  const month = months.get(words.find(word => !numbers.includes(word)) ?? '')
  if (!month || words.length !== numbers.length + 1) return undefined
  if (numbers.length === 1) return numbers[0]!.length === 4 ? [+numbers[0]!, month, undefined] : undefined
  const [day = '', year = ''] = numbers[0]?.length === 4 ? numbers.reverse() : numbers
  if (numbers.length !== 2 || day.length > 2 || year.length > 4) return undefined
  return [fullYear(text, year), month, +day]
}

function readDay(text: string, date: string, conventions: Conventions): Day | undefined {
  const iso = /^(\d{4})-(\d\d)(?:-(\d\d))?$/.exec(date)
  if (iso) return [+iso[1]!, +iso[2]!, iso[3] ? +iso[3] : undefined]
  if (!conventions.gregorian) rejectValue(text, 'may be in another calendar. Write it like 2021-03-24.')
  return YEAR_FIRST.test(date)
    ? (date.match(/\d+/g)!.map(Number) as [number, number, number])
    : (numericDay(text, date, conventions) ?? namedDay(text, date, conventions))
}

/** Reads a date that has its weekday before or after it. */
function readWithWeekday(text: string, date: string, conventions: Conventions): Day | undefined {
  const readings = conventions.weekdays.flatMap(([name, weekday]) => {
    const rest = date.startsWith(name)
      ? date.slice(name.length)
      : date.endsWith(name) && date.slice(0, -name.length)
    const day = rest && readDay(text, rest.replace(/^[ ,.]+|[ ,]+$/g, ''), conventions)
    return day && day[2] !== undefined ? [{ day, weekday }] : []
  })
  if (!readings.length) return undefined
  const { day } = readings[0]!
  checkDay(text, day)
  const actual = new Date(midnight(day[0], day[1], day[2]!)).getUTCDay()
  if (!readings.some(({ weekday }) => weekday === actual))
    rejectValue(text, `is impossible: ${isoDay(day)} is another day of the week.`)
  return day
}

/** The whole days from a midnight, which is given as if in UTC. */
export function daysFrom(start: number, span?: WrittenDate['span']): WrittenDate {
  const date = new Date(start)
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()]
  return { year, month, day, time: undefined, offset: undefined, span }
}

/** Reads an ISO week, as `<input type="week">` sends it, or a day of one. Week 1 has 4 January in it. */
function readWeek(text: string, figures: string): WrittenDate | undefined {
  const [, year, week, weekday] = WEEK.exec(figures) ?? []
  if (!year) return undefined
  checkDay(text, [+year, 1, 4])
  const fourth = midnight(+year, 1, 4)
  const monday = fourth + ((+week! - 1) * 7 - ((new Date(fourth).getUTCDay() + 6) % 7)) * DAY
  // A week belongs to the year of its Thursday.
  if (new Date(monday + 3 * DAY).getUTCFullYear() !== +year)
    rejectValue(text, `is impossible: ${year} has no week ${+week!}.`)
  return weekday
    ? daysFrom(monday + (+weekday - 1) * DAY)
    : daysFrom(monday, { days: 7, text: `${year}-W${week}` })
}

function checkDay(text: string, [year, month, day = 1]: Day): void {
  if (year < 1) rejectValue(text, 'is impossible: there is no year 0.')
  if (month < 1 || month > 12) rejectValue(text, `is impossible: there is no month ${month}.`)
  const days = new Date(midnight(year, month + 1, 0)).getUTCDate()
  if (day < 1 || day > days)
    rejectValue(text, `is impossible: ${isoDay([year, month, undefined])} has ${days} days.`)
}

function readTime(text: string, match: RegExpExecArray): Pick<WrittenDate, 'time' | 'offset'> {
  const [, hour, minutes, seconds = 0, fraction = '', half, utc, sign, offsetHours, offsetMinutes = 0] = match
  const onTheClock = half ? +hour! >= 1 && +hour! <= 12 : +hour! < 24
  if (!onTheClock || +minutes! > 59 || +seconds > 59)
    rejectValue(text, 'is impossible: no clock shows that time.')
  if (sign && (+offsetHours! > 23 || +offsetMinutes > 59))
    rejectValue(text, 'is impossible: no zone has that offset.')
  const hours = half ? (+hour! % 12) + (half === 'p' ? 12 : 0) : +hour!
  return {
    // Every target compares timestamps by whole milliseconds.
    time: ((hours * 60 + +minutes!) * 60 + +seconds) * 1000 + +fraction.padEnd(3, '0').slice(0, 3),
    offset: sign ? (sign === '-' ? -1 : 1) * (+offsetHours! * 60 + +offsetMinutes) : utc ? 0 : undefined,
  }
}

/**
 * Reads a date, with or without a time, in ISO order, in the locale's order or with the month's name.
 * A refusal suggests a time only if the field `takesTime`.
 */
export function readWrittenDate(text: string, conventions: Conventions, takesTime: boolean): WrittenDate {
  const plain = text.length > LONGEST_DATE ? '' : toAsciiDigits(text).toLowerCase()
  const figures = withOffsetSign(plain).replace(
    NAMED_OFFSET,
    (_, sign, offset) => `${sign === '-' ? '-' : '+'}${offset}`,
  )
  const week = readWeek(text, figures)
  if (week) return week
  const time = TIME.exec(figures)
  const written = figures.slice(0, time?.index)
  const date = readDay(text, written, conventions) ?? readWithWeekday(text, written, conventions)
  const advice = `Write it like 2021-03-24${takesTime ? ' or 2021-03-24T18:30' : ''}.`
  if (!date) rejectValue(text, `is not a date. ${advice}`)
  checkDay(text, date)
  const [year, month, day] = date
  if (time && day === undefined) rejectValue(text, `has a time but no day. ${advice}`)
  return { year, month, day, ...(time ? readTime(text, time) : { time: undefined, offset: undefined }) }
}
