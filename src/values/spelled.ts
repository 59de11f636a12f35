import { parseHex } from './bytes.js'
import { parseTimeOfDay } from './time.js'

/** For each type that is written as text: how to bring a text to its one spelling, and what to write instead of a wrong one. */
export const spellings = {
  bytes: { parse: parseHex, expected: 'bytes in hexadecimal digits, like 0aff' },
  time: { parse: parseTimeOfDay, expected: 'a time of day, like 09:30 or 09:30:15' },
}
