import { fail } from '../errors/error.js'
import { codePoints } from './text.js'

/** The runs between a pattern's `%` signs. Each is a list of code points, with `null` for `_`. */
export type Pattern = readonly (readonly (string | null)[])[]

/**
 * Reads a `like` pattern.
 *
 * @example
 * ```ts
 * parseLike('a_%\\%') // => [['a', null], ['%']]
 * ```
 */
export function parseLike(pattern: string): Pattern {
  const runs: (string | null)[][] = [[]]
  for (const [token, escaped] of pattern.matchAll(/\\(.)|./gsu)) {
    const run = runs.at(-1)!
    if (token === '\\') fail('misuse', 'A like() pattern ends in a lone backslash. Double it to match one.')
    if (token !== '%') run.push(escaped ?? (token === '_' ? null : token))
    else if (run.length || runs.length === 1) runs.push([])
  }
  return runs
}

type Run = Pattern[number]
type Characters = string | readonly string[]

function standsAt(run: Run, characters: Characters, at: number): boolean {
  return run.every((char, i) => char === null || char === characters[at + i])
}

/**
 * Gives a function that finds where a run first ends in a part of a text, or -1. It is the Shift-And algorithm:
 * bit `i` of the state says that the run's first `i + 1` places match here. Trying each start in turn
 * would take seconds for `a…ab` in `aa…a`.
 */
function searcher(run: Run): (characters: Characters, from: number, to: number) => number {
  const words = Math.ceil(run.length / 32)
  const wildcards = new Int32Array(words)
  const places = new Map<string, Map<number, number>>()
  run.forEach((char, i) => {
    const [word, bit] = [i >> 5, 1 << (i & 31)]
    if (char === null) return void (wildcards[word]! |= bit)
    const bits = places.get(char) ?? new Map<number, number>()
    places.set(char, bits.set(word, (bits.get(word) ?? 0) | bit))
  })
  const lastBit = 1 << ((run.length - 1) & 31)
  const state = new Int32Array(words)
  return (characters, from, to) => {
    state.fill(0)
    for (let at = from, active = 0; at < to; at++) {
      const bits = places.get(characters[at]!)
      // Only the words up to the first that is empty can change.
      const reach = Math.min(active + 1, words)
      active = 0
      for (let word = 0, carry = 1; word < reach; word++) {
        const shifted = (state[word]! << 1) | carry
        carry = state[word]! >>> 31
        state[word] = shifted & (wildcards[word]! | (bits?.get(word) ?? 0))
        if (state[word]) active = word + 1
      }
      if (state[words - 1]! & lastBit) return at + 1
    }
    return -1
  }
}

/** Places each run as early as it fits, so no pattern can backtrack as a regular expression would. */
export function patternMatcher(runs: Pattern): (text: string) => boolean {
  const [head, tail] = [runs[0]!, runs.at(-1)!]
  const inner = runs.slice(1, -1).map(searcher)
  return text => {
    const characters = codePoints(text)
    if (runs.length === 1) return characters.length === head.length && standsAt(head, characters, 0)
    const end = characters.length - tail.length
    if (end < head.length || !standsAt(head, characters, 0) || !standsAt(tail, characters, end)) return false
    let at = head.length
    return inner.every(search => (at = search(characters, at, end)) >= 0)
  }
}
