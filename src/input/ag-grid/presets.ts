import { DAY } from '../../values/time.js'
import { midnight } from '../form/calendar.js'

// Days are clock readings. The grid moves a date by months with Date's setters, which let a day that the
// month lacks run over: on 31 January its "next month" is March. We count in the same way, to show its rows.

type Days = readonly [start: number, end: number]
type Preset = (today: number, firstDayOfWeek: number) => Days

const monthOf = (day: number): number => new Date(day).getUTCMonth()

function addMonths(day: number, months: number, dayOfMonth = new Date(day).getUTCDate()): number {
  return midnight(new Date(day).getUTCFullYear(), monthOf(day) + 1 + months, dayOfMonth)
}

function week(day: number, firstDayOfWeek: number): Days {
  const start = day - ((new Date(day).getUTCDay() - firstDayOfWeek + 7) % 7) * DAY
  return [start, start + 7 * DAY]
}

const month = (day: number): Days => [addMonths(day, 0, 1), addMonths(day, 1, 1)]

function quarter(day: number): Days {
  const past = monthOf(day) % 3
  return [month(addMonths(day, -past))[0], month(addMonths(day, 2 - past))[1]]
}

function year(day: number, yearsAhead: number): Days {
  const start = addMonths(day, 12 * yearsAhead - monthOf(day), 1)
  return [start, addMonths(start, 12)]
}

export const PRESETS: Readonly<Record<string, Preset>> = {
  yesterday: today => [today - DAY, today],
  today: today => [today, today + DAY],
  tomorrow: today => [today + DAY, today + 2 * DAY],
  lastWeek: (today, first) => week(today - 7 * DAY, first),
  thisWeek: week,
  nextWeek: (today, first) => week(today + 7 * DAY, first),
  lastMonth: today => month(month(today)[0] - DAY),
  thisMonth: month,
  nextMonth: today => month(addMonths(today, 1)),
  lastQuarter: today => quarter(quarter(today)[0] - DAY),
  thisQuarter: quarter,
  nextQuarter: today => quarter(addMonths(today, 3)),
  lastYear: today => year(today, -1),
  thisYear: today => year(today, 0),
  nextYear: today => year(today, 1),
  yearToDate: today => [year(today, 0)[0], today + DAY],
  last7Days: today => [today - 7 * DAY, today + DAY],
  last30Days: today => [today - 30 * DAY, today + DAY],
  last90Days: today => [today - 90 * DAY, today + DAY],
  last6Months: today => [addMonths(addMonths(today, -12), 6), today + DAY],
  last12Months: today => [addMonths(today, -12), today + DAY],
  last24Months: today => [addMonths(today, -24), today + DAY],
}
