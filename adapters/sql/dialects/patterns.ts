// Writes text patterns for LIKE and for regular expressions.
import type { ClassPattern } from '../../common/patterns.js'
import { keyword, param, sql, type Sql } from '../fragments/fragment.js'

/** Text as part of a LIKE pattern. `!` escapes, as a backslash means different things under different settings. */
export function escapeLike(text: string): string {
  return text.replace(/[!%_]/g, '!$&')
}

/** The `escape` clause is left out where the pattern has neither `!` nor a backslash, the default of some engines. */
export function like(
  text: Sql,
  pattern: string,
  wrap = (value: Sql): Sql => value,
  operator: 'like' | 'ilike' = 'like',
): Sql {
  const test = sql`${text} ${keyword(operator)} ${wrap(param(pattern))}`
  return /[!\\]/.test(pattern) ? sql`${test} escape '!'` : test
}

export function affixPattern(op: 'contains' | 'startsWith' | 'endsWith', part: string): string {
  return `${op === 'startsWith' ? '' : '%'}${escapeLike(part)}${op === 'endsWith' ? '' : '%'}`
}

/** The LIKE pattern, if no place has a choice of characters. */
export function likePattern(pattern: ClassPattern): string | undefined {
  if (pattern.some(run => run.some(place => place && place.length > 1))) return undefined
  return pattern.map(run => run.map(place => (place ? escapeLike(place[0]!) : '_')).join('')).join('%')
}

/** Each run as a regular expression. Only letters have classes, and these need no escape. */
export function regexRuns(pattern: ClassPattern, escape: (character: string) => string, any = '.'): string[] {
  const place = (choices: readonly string[] | null): string =>
    !choices
      ? any
      : choices.length > 1
        ? `[${choices.join('')}]`
        : /[\dA-Za-z]/.test(choices[0]!)
          ? choices[0]!
          : escape(choices[0]!)
  return pattern.map(run => run.map(place).join(''))
}

/** A class of accented letters takes the room of several places. */
export function placesIn(pattern: ClassPattern): number {
  return pattern
    .flat()
    .reduce((places, choices) => places + Math.ceil((choices?.length ?? 1) / 4), pattern.length)
}
