import { elementOf } from '../../model/entity.js'
import { call, constant, junction, type Node } from '../../tree/nodes.js'
import { familyOf, isSpelledType, isWholeType, type TypeName } from '../../values/types.js'
import type { Member } from '../resolve/access.js'
import { anyElement, memberTest, testAlongPath } from './conditions.js'

// What a search box does: it splits text into terms, and finds them in text and in the digits of whole numbers.

type Path = readonly Member[]

const DOUBLE_CLOSE = /["“”»]/g
/** An apostrophe inside a word, as in ‘don’t stop’, closes nothing. */
const SINGLE_CLOSE = /[‘’](?![\p{L}\p{N}])/gu

/** What closes each opening quote. A straight apostrophe opens nothing, as words such as 'til start with one. */
const CLOSING: Readonly<Record<string, RegExp>> = {
  '"': DOUBLE_CLOSE,
  '“': DOUBLE_CLOSE,
  '”': DOUBLE_CLOSE,
  '„': DOUBLE_CLOSE,
  '«': DOUBLE_CLOSE,
  '»': /[«»]/g,
  '‘': SINGLE_CLOSE,
  '‚': SINGLE_CLOSE,
  '‹': /›/g,
  '›': /[‹›]/g,
  '「': /」/g,
  '『': /』/g,
}

/** The words and quoted phrases of a search, each once. A quote that opens a phrase and is never closed is dropped. */
export function searchTerms(text: string): string[] {
  const terms = new Set<string>()
  // Without this, each opening quote would scan to the end for a partner that is not there.
  const absent = new Set<RegExp>()
  const words = /\S/g
  for (let first = words.exec(text); first; first = words.exec(text)) {
    const closing = CLOSING[first[0]]
    const end = closing && !absent.has(closing) ? indexOf(closing, text, first.index + 1) : undefined
    if (end !== undefined) {
      terms.add(text.slice(first.index + 1, end).trim())
      words.lastIndex = end + 1
      continue
    }
    if (closing) absent.add(closing)
    words.lastIndex = indexOf(/\s/g, text, first.index) ?? text.length
    const word = text.slice(first.index, words.lastIndex)
    terms.add(closing && word.length > 1 ? word.slice(1) : word)
  }
  terms.delete('')
  return [...terms]
}

function indexOf(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from
  return pattern.exec(text)?.index
}

export const isSearchable = (type: TypeName): boolean =>
  (familyOf(type) === 'text' && !isSpelledType(type)) || isWholeType(type)

/** The type of the member at the end of a path, or of its elements if it is a list. */
export function typeAt(path: Path): TypeName {
  const { typing } = path.at(-1)!
  return (elementOf(typing) ?? typing).type
}

/** How many tests a term takes on a path: one in text, and in a number one for each place where it could stand. */
function testsOn(path: Path, term: string): number {
  if (!isWholeType(typeAt(path))) return 1
  const mostDigits = typeAt(path) === 'bigint' ? 19 : 16
  return /^\d+$/.test(term) ? Math.max(mostDigits - term.length + 1, 0) : 0
}

export const searchCost = (paths: readonly Path[], term: string): number =>
  Math.max(
    paths.reduce((sum, path) => sum + testsOn(path, term), 0),
    1,
  )

/**
 * Whether a whole number has these digits in it. No operator turns a number into text,
 * so 26 is in `n` if `n % 100` is 26, or `n % 1000` is from 260 to 269, and so on.
 */
function digitsTest(subject: Node, digits: string, places: number): Node {
  const number = (value: bigint): Node =>
    constant(Number.isSafeInteger(Number(value)) ? Number(value) : value)
  const between = (value: Node, low: bigint, high: bigint): Node =>
    call('between', [value, number(low), number(high)])
  const tests = Array.from({ length: places }, (_, place): Node[] => {
    const unit = 10n ** BigInt(place)
    const modulus = unit * 10n ** BigInt(digits.length)
    const low = BigInt(digits) * unit
    const high = low + unit - 1n
    const hasLeadingZero = digits.startsWith('0')
    // At the highest place there is nothing to cut off, and the modulus would overflow.
    if (place === places - 1)
      return hasLeadingZero ? [] : [between(subject, low, high), between(subject, -high, -low)]
    const found = between(call('abs', [call('mod', [subject, number(modulus)])]), low, high)
    // A zero is written only after another digit.
    return [
      hasLeadingZero
        ? call('and', [found, call('not', [between(subject, 1n - modulus, modulus - 1n)])])
        : found,
    ]
  })
  return junction('or', [...tests.flat(), ...(digits === '0' ? [call('eq', [subject, constant(0)])] : [])])
}

/** Whether a term occurs in one of the paths. */
export function termTest(row: Node, paths: readonly Path[], term: string, ignoreAccents = false): Node {
  const tests = paths.flatMap(path => {
    const places = testsOn(path, term)
    if (!places) return []
    const test = (value: Node): Node =>
      isWholeType(typeAt(path))
        ? digitsTest(value, term, places)
        : memberTest(value, 'search', [term], { ignoreAccents })
    return [testAlongPath(row, path, elementOf(path.at(-1)!.typing) ? list => anyElement(list, test) : test)]
  })
  return junction('or', tests)
}
