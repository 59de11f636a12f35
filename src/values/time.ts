export const DAY = 86_400_000

/** Stored dates lie from the start of the year 1 up to the start of the year 10000. */
export const FIRST_INSTANT = -62_135_596_800_000
export const END_OF_TIME = 253_402_300_800_000

const DATE_TEXT =
  /^(\d{4}-\d\d-(\d\d))(?:[T ]+(\d\d:\d\d)(?:(:\d\d)(?:\.(\d+))?)?)? *(?:Z|([+-]\d\d)(?::?(\d\d))?)? *$/i

/**
 * Reads a date as databases write it, in UTC unless it has an offset. Gives whole milliseconds since
 * 1970 and the microseconds beyond them, or nothing for other text.
 *
 * @example
 * ```ts
 * parseInstant('1970-01-01 00:00:01.000500') // => [1000, 500]
 * ```
 */
export function parseInstant(text: string): readonly [millis: number, micros: number] | undefined {
  const [, date, day, time = '00:00', seconds = ':00', fraction = '', hours, minutes = '00'] =
    DATE_TEXT.exec(text) ?? []
  const digits = fraction.padEnd(6, '0')
  const millis = Date.parse(
    `${date}T${time}${seconds}.${digits.slice(0, 3)}${hours ? `${hours}:${minutes}` : 'Z'}`,
  )
  // Date.parse takes 30 February for a day in March.
  if (!date || Number.isNaN(millis) || new Date(date).getUTCDate() !== +day!) return undefined
  return [millis, +digits.slice(3, 6)]
}

const TIME_OF_DAY = /^((?:[01]\d|2[0-4]):[0-5]\d)(?:(:[0-5]\d)(\.\d{1,6})?)?$/

/** A time of day as `HH:MM:SS`, and a fraction without its last zeros. Such texts order as their times do. */
export function parseTimeOfDay(text: string): string | undefined {
  const [, minute, second = ':00', fraction = ''] = TIME_OF_DAY.exec(text) ?? []
  const time = minute && minute + second + fraction.replace(/\.?0*$/, '')
  return time && time <= '24:00:00' ? time : undefined
}
