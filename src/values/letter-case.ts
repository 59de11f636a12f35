// Traces a letter back through changes of case.
import { foldCase, lowerCase, upperCase } from './text.js'

/** A change of case that maps each code point to one code point. */
export type CaseChange = 'lower' | 'upper' | 'fold'

const changes: Record<CaseChange, (text: string) => string> = {
  lower: lowerCase,
  upper: upperCase,
  fold: foldCase,
}

/** No letter with case lies beyond the second plane. */
const LAST_CASED = 0x1ffff

let cased: readonly string[] | undefined
const sources: Partial<Record<CaseChange, Map<string, string[]>>> = {}

function casedLetters(): readonly string[] {
  const letters: string[] = []
  for (let start = 0; start <= LAST_CASED; start += 0x1000) {
    const block = String.fromCodePoint(...Array.from({ length: 0x1000 }, (_, i) => start + i))
    letters.push(...(block.match(/\p{Changes_When_Casemapped}/gu) ?? []))
  }
  return letters
}

/** For each character, the other characters that a change turns into it. */
function sourcesUnder(change: CaseChange): ReadonlyMap<string, readonly string[]> {
  let table = sources[change]
  if (table) return table
  table = sources[change] = new Map()
  for (const letter of (cased ??= casedLetters())) {
    const result = changes[change](letter)
    if (result !== letter) table.set(result, [...(table.get(result) ?? []), letter])
  }
  return table
}

/**
 * Every character that becomes this one under the changes, which are listed outermost first.
 *
 * @example
 * ```ts
 * originsOf('k', ['fold']) // => ['k', 'K', '\u212a']
 * ```
 */
export function originsOf(character: string, applied: readonly CaseChange[]): readonly string[] {
  let characters = [character]
  for (const change of applied) {
    characters = characters.flatMap(each => [
      ...(changes[change](each) === each ? [each] : []),
      ...(sourcesUnder(change).get(each) ?? []),
    ])
  }
  return characters
}
