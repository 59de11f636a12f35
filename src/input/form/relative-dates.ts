import { DAY } from '../../values/time.js'
import { daysFrom, type WrittenDate } from './calendar.js'
import type { Zone } from './zone.js'

const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, today: 0, now: 0, tomorrow: 1 }
const SEVERAL_DAYS = /^(last|next) ([1-9]\d{0,3}) days?$/

/** Reads `today`, `last 7 days` and the like. The words are kept, so a stored link moves with the clock. */
export function readRelativeDate(given: string, zone: Zone, now: Date): WrittenDate | undefined {
  const text = given.toLowerCase()
  const [, side, count = 1] = SEVERAL_DAYS.exec(text) ?? []
  if (!side && !Object.hasOwn(DAYS_FROM_TODAY, text)) return undefined
  const first = side === 'last' ? 1 - +count : (DAYS_FROM_TODAY[text] ?? 0)
  const today = Math.floor(zone.readingAt(+now) / DAY)
  return daysFrom((today + first) * DAY, { days: +count, text })
}
