// Writes text patterns for SQLite's GLOB and LIKE.
import type { ClassPattern } from '../../common/patterns.js'
import { and, param, sql, type Sql } from '../fragments/fragment.js'
import type { Dialect, TextSubject } from './dialect.js'
import { escapeLike, like } from './patterns.js'

export const byteLength = (text: string): number => new TextEncoder().encode(text).length

export function glob(pattern: ClassPattern): string {
  const place = (choices: readonly string[] | null): string =>
    !choices ? '?' : choices.length > 1 || '*?['.includes(choices[0]!) ? `[${choices.join('')}]` : choices[0]!
  return pattern.map(run => run.map(place).join('')).join('*')
}

const isAsciiPair = (choices: readonly string[]): boolean => /^([a-z])\1$/i.test(choices.join(''))

/** Whether LIKE, which ignores the case of A to Z and of nothing else, says a place exactly. */
const suitsLike = (choices: readonly string[] | null): boolean =>
  !choices || isAsciiPair(choices) || (choices.length === 1 && !/[a-z]/i.test(choices[0]!))

/** The LIKE pattern that passes at least the same text, with `_` for each place that it cannot say. */
function nearestLike(pattern: ClassPattern): string {
  const place = (choices: readonly string[] | null): string =>
    choices && (choices.length === 1 || isAsciiPair(choices)) ? escapeLike(choices[0]!) : '_'
  return pattern.map(run => run.map(place).join('')).join('%')
}

/** GLOB and LIKE stop at a NUL, and take the last three code points of the first plane for one. */
export const isInexact = (written: string): boolean =>
  written.includes('\0') || /[\ufffd-\uffff]/.test(written)

function matches(
  { text, column, field }: TextSubject,
  pattern: ClassPattern,
  maxBytes: number,
): Sql | undefined {
  const written = glob(pattern)
  const near = nearestLike(pattern)
  if (isInexact(written) || byteLength(near) > maxBytes) return undefined
  if (field?.caseless && pattern.every(run => run.every(suitsLike))) return like(text, near)
  if (byteLength(written) > maxBytes) return undefined
  const exact = sql`${text} glob ${param(written)}`
  // GLOB is slow to search for a class, so LIKE goes first.
  if (!column || !pattern.slice(1).some(([first]) => first && first.length > 1)) return exact
  if (field?.caseless) return and([like(text, near), exact])
  // Under `pragma case_sensitive_like` it would lose rows, so there it passes all.
  return and([like(text, near, pattern => sql`iif('a' like 'A', ${pattern}, '%')`), exact])
}

/** The rules for a build whose patterns have at most this many bytes. */
export function patternsWithin(maxBytes: number): Pick<Dialect, 'matches' | 'takesLike'> {
  return {
    matches: (subject, pattern) => matches(subject, pattern, maxBytes),
    takesLike: pattern => !pattern.includes('\0') && byteLength(pattern) <= maxBytes,
  }
}
