import { describe, fail } from '../../errors/error.js'
import { DAY, parseInstant } from '../../values/time.js'
import type { Typing } from '../../values/types.js'
import { Zone } from '../form/zone.js'
import { readDate } from '../resolve/convert.js'
import type { Sent } from './sent.js'

const LONGEST_DATE = 64
const WITH_OFFSET = /:\d\d(?:\.\d+)? *(?:Z|[+-][\d:]+) *$/i

/** A date as it was sent. Without an offset, `millis` is what the viewer's clock reads, as if in UTC. */
export interface SentDate {
  readonly millis: number
  readonly hasOffset: boolean
  readonly hasTime: boolean
}

export function dateOf(sent: Sent): SentDate {
  const { value } = sent
  if (typeof value === 'number' || value instanceof Date) {
    const millis = +new Date(value)
    // A day's room at each end of what a Date holds lets callers round and shift.
    if (Math.abs(millis) < 8.6e15) return { millis, hasOffset: true, hasTime: true }
  }
  if (typeof value !== 'string' || value.length > LONGEST_DATE || !parseInstant(value))
    sent.expected('a date like 2024-03-10 or 2024-03-10T18:00:00Z')
  const millis = +readDate(value, sent.place)
  return { millis, hasOffset: WITH_OFFSET.test(value), hasTime: value.includes(':') }
}

export const roundDown = (millis: number, unit: number): number => Math.floor(millis / unit) * unit

/** The viewer's clock. A reading of it is given as the milliseconds that it would be in UTC. */
export class Clock {
  readonly #zone: Zone
  readonly #now: number

  constructor(timeZone = 'UTC', now = new Date()) {
    if (!(now instanceof Date) || !(Math.abs(+now) < 8e15))
      fail('misuse', `now is ${describe(now)}. Give it a Date.`)
    this.#zone = new Zone(timeZone)
    this.#now = +now
  }

  /** The reading at the start of the viewer's day. */
  today(): number {
    let day = roundDown(this.#now, DAY) + DAY
    while (this.#zone.firstInstantFrom(day) > this.#now) day -= DAY
    return day
  }

  /**
   * What a column holds at a reading. A `date` field holds days, which are the same in every zone. As in a
   * browser, a time that clocks repeat is its first occurrence, and one that they skip moves on by the gap.
   */
  at(column: Pick<Typing, 'type'>, reading: number): Date {
    if (column.type === 'date') return new Date(reading)
    const [instant = this.#zone.firstInstantFrom(reading - DAY) + DAY] = this.#zone.instantsAt(reading)
    return new Date(instant)
  }

  /** A date without an offset is the viewer's own. */
  local(column: Pick<Typing, 'type'>, sent: Sent): Date {
    const { millis, hasOffset } = dateOf(sent)
    return hasOffset ? new Date(millis) : this.at(column, millis)
  }

  /** What `new Date(value)` gives in the viewer's browser, where a day without a time is in UTC. */
  constructed(column: Pick<Typing, 'type'>, sent: Sent): Date {
    const { millis, hasOffset, hasTime } = dateOf(sent)
    return hasOffset || !hasTime ? new Date(millis) : this.at(column, millis)
  }
}
