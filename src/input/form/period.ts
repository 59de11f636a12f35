import { DAY } from '../../values/time.js'
import { isoDay, midnight, type WrittenDate } from './calendar.js'
import { rejectValue } from './refusal.js'
import type { Zone } from './zone.js'

/** The time that a date stands for, from `start` up to but without `end`. An instant lasts a millisecond. */
export class Period {
  /** The date in ISO form, as date inputs take it. */
  readonly text: string
  readonly start: number
  readonly end: number

  constructor(text: string, start: number, end = start + 1) {
    this.text = text
    this.start = start
    this.end = end
  }
}

/** A whole month, or whole days, as clock readings. */
function bounds({ year, month, day, span }: WrittenDate): [start: number, end: number] {
  const start = midnight(year, month, day ?? 1)
  return [start, day === undefined ? midnight(year, month + 1, 1) : start + (span?.days ?? 1) * DAY]
}

const textOf = ({ year, month, day, span }: WrittenDate): string => span?.text ?? isoDay([year, month, day])

/** A date field holds days, which are the same in every zone. */
export function periodOfDate(given: unknown, date: WrittenDate): Period {
  if (date.time || date.offset)
    rejectValue(given, 'has a time, and this field has only days. Write it like 2021-03-24.')
  return new Period(textOf(date), ...bounds(date))
}

export function periodOfTimestamp(given: unknown, date: WrittenDate, zone: Zone): Period {
  const [start, end] = bounds(date)
  if (date.time === undefined)
    return new Period(textOf(date), zone.firstInstantFrom(start), zone.firstInstantFrom(end))
  const reading = start + date.time
  const local = new Date(reading).toISOString().replace(/(?:(?::00)?\.000)?Z$/, '')
  if (date.offset !== undefined)
    return new Period(local + isoOffset(date.offset), reading - date.offset * 60_000)
  const instants = zone.instantsAt(reading)
  if (!instants.length) rejectValue(given, `is impossible: clocks in ${zone.name} skip that time.`)
  if (instants.length > 1) {
    const choices = instants.map(instant => local + isoOffset(Math.round((reading - instant) / 60_000)))
    rejectValue(
      given,
      `is ambiguous: clocks in ${zone.name} show that time twice. Write ${choices.join(' or ')}.`,
    )
  }
  return new Period(local, instants[0]!)
}

function isoOffset(minutes: number): string {
  const clock = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)
  return minutes ? (minutes < 0 ? '-' : '+') + clock : 'Z'
}
