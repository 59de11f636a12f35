import { describe } from '../../errors/error.js'
import { reject, type Place } from '../resolve/issues.js'

/** The text test that a regular expression amounts to. */
export interface TextMatch {
  readonly op: 'eq' | 'startsWith' | 'endsWith' | 'contains'
  readonly text: string
  readonly ignoreCase: boolean
}

/** An escape, or a character with a meaning of its own. */
const SPECIAL = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|[^])?|[$()*+.?[\]^{|}]/g
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f', v: '\v' }

function unescape(special: string): string | undefined {
  if (special.length > 2) return String.fromCharCode(parseInt(special.slice(2), 16))
  const [, escaped] = special
  return escaped && /[a-z\d]/i.test(escaped) ? CONTROLS[escaped] : escaped
}

/** Reads a pattern that is literal text, perhaps after `^` and before `$`. No target runs more than that alike. */
export function readRegex(source: string, flags: string, place: Place): TextMatch {
  // This is how JavaScript writes an empty pattern.
  const pattern = source === '(?:)' ? '' : source
  let [atStart, atEnd] = [false, false]
  const text = pattern.replace(SPECIAL, (special, index: number) => {
    if (special === '^' && index === 0) atStart = true
    else if (special === '$' && index === pattern.length - 1) atEnd = true
    else
      return (
        unescape(special) ??
        reject(
          `${describe(source)} is more than literal text, as it has ${describe(special)}. Use only text, with ^ before it or $ after it.`,
          place,
        )
      )
    return ''
  })
  // `m` changes only what the anchors mean, and `s` only what a dot does.
  const [flag] = (atStart || atEnd ? /[^isu]/ : /[^isum]/).exec(flags) ?? []
  if (flag) reject(`The flag ${describe(flag)} is not supported here. Use "i", or none.`, place)
  const op = atStart ? (atEnd ? 'eq' : 'startsWith') : atEnd ? 'endsWith' : 'contains'
  return { op, text, ignoreCase: flags.includes('i') }
}
