import { rejectValue } from './refusal.js'

// Cleans up typed and pasted text, and reads checkboxes.

/** What comes along unseen with pasted text: soft hyphens, zero-width spaces and direction marks. */
const INVISIBLE = /[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g
const NO_BREAK_SPACE = /[\u00a0\u2007\u202f]/g
/** No language stacks so many accents, and the time to put them in order grows with the square of their number. */
const TOO_MANY_MARKS = /\p{M}{31}/u
const DIGIT = /\p{Nd}/u

/** Text as it looks: without padding or unseen marks, with plain spaces and composed accents. */
export function normalizeText(text: string): string {
  const visible = text.replace(INVISIBLE, '').replace(NO_BREAK_SPACE, ' ').trim()
  return TOO_MANY_MARKS.test(visible) ? visible : visible.normalize('NFC')
}

/**
 * Unicode keeps digits in runs of ten from 0 to 9, so a digit's value is its distance from the first, modulo
 * 10.
 */
function digitValue(digit: string): string {
  const point = digit.codePointAt(0)!
  let first = point
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--
  return `${(point - first) % 10}`
}

/** A number or a date in ASCII digits and signs. NFKC would do, but it reads 10² as 102. */
export function toAsciiDigits(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, wide => wide.normalize('NFKC'))
    .replace(/(?![0-9])\p{Nd}/gu, digitValue)
    .replace(/[\u2010-\u2013\u2212]/g, '-')
    .replace(/\s+/g, ' ')
}

const TRUE_WORDS = ['on', 'true', '1', 'yes']
const FALSE_WORDS = ['off', 'false', '0', 'no']

export function readCheckbox(text: string): boolean {
  const word = text.toLowerCase()
  if (TRUE_WORDS.includes(word)) return true
  if (FALSE_WORDS.includes(word)) return false
  rejectValue(text, 'is neither yes nor no. Write on, true, 1 or yes, or else off, false, 0 or no.')
}
