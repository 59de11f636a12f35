// Rewrites finished SQL for Cloudflare's limits on parameters, depth and length.
import { PredikitError } from 'predikit'
import { chain, keyword, mapParts, partsOf, type Bindable, type Sql } from '../fragments/fragment.js'
import { byteLength } from './glob.js'
import { binaryParts } from './sqlite.js'

export const MAX_PARAMETERS = 100
/** For the host's limit and offset, at the least. */
export const SPARE_PARAMETERS = 4
/** With this many, three of our conditions or values fit in one statement. */
const USUAL_PARAMETERS = 32
/** Of 100,000. The rest is the host's. */
const MAX_SQL_BYTES = 90_000
const MAX_VALUE_BYTES = 2_000_000
const MAX_RUN = 4

function valuesOf(fragment: Sql): Bindable[] {
  if (fragment.kind === 'value') return [fragment.value]
  if (fragment.kind === 'column') return []
  return (fragment.kind === 'text' ? fragment.parts : partsOf(fragment)).flatMap(valuesOf)
}

/** A value as SQL that acts as its parameter would. Any text but letters and digits is spelled in hex, and so stays text. */
function literal(value: Bindable): string {
  if (typeof value === 'string') {
    if (/^[\p{L}\p{N}]*$/u.test(value)) return `'${value}'`
    const digits = Array.from(new TextEncoder().encode(value), byte => byte.toString(16).padStart(2, '0'))
    // A cast would have an affinity, which converts the other side of a comparison.
    return `(x'${digits.join('')}' || '')`
  }
  // In `order by`, a bare number names a column.
  if (Number.isSafeInteger(value)) return `(${value} + 0)`
  const [mantissa, exponent] = binaryParts(value)
  return `(${mantissa} * pow(2, ${exponent}))`
}

/** `a or b or c or d or e` is as deep as it is long, and `(a or b or c) or (d or e)` is not. */
function balanced(operator: string, parts: readonly Sql[]): Sql {
  if (parts.length <= MAX_RUN) return chain(operator, parts)
  const half = Math.ceil(parts.length / 2)
  return chain(operator, [balanced(operator, parts.slice(0, half)), balanced(operator, parts.slice(half))])
}

/** Balances each run, and writes out the values for which `literals` has an entry, in the order of `valuesOf`. */
function rewrite(whole: Sql, literals: ReadonlyMap<number, string>): Sql {
  let position = 0
  const visit = (fragment: Sql): Sql => {
    if (fragment.kind === 'value') {
      const written = literals.get(position++)
      return written === undefined ? fragment : keyword(written)
    }
    return fragment.kind === 'text' && fragment.chain
      ? balanced(fragment.chain, fragment.parts.map(visit))
      : mapParts(fragment, visit)
  }
  return visit(whole)
}

function refuse(problem: string): never {
  throw new PredikitError('limit', `For d1, this expression ${problem}`)
}

/** The longest values stay parameters, and the others are written out. */
export function fit(fragment: Sql): Sql {
  const values = valuesOf(fragment)
    .map((value, position) => ({ value, position, bytes: byteLength(`${value}`) }))
    .sort((a, b) => b.bytes - a.bytes)
  if (values[0] && values[0].bytes > MAX_VALUE_BYTES)
    refuse(`has a list or a text of over ${MAX_VALUE_BYTES} bytes. Ask for fewer values at a time.`)
  const ownSize = values.reduce((size, { value }) => size - `${value}`.length, fragment.size)
  for (const kept of [USUAL_PARAMETERS, MAX_PARAMETERS - SPARE_PARAMETERS]) {
    const literals = new Map(values.slice(kept).map(({ value, position }) => [position, literal(value)]))
    if (ownSize + byteLength([...literals.values()].join('')) <= MAX_SQL_BYTES)
      return rewrite(fragment, literals)
  }
  refuse(`is too long: a statement has at most 100000 bytes. Put values in lists, with in().`)
}
