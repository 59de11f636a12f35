// Traces a letter back through changes of case and of accents.
import { foldCase, lowerCase, removeAccents, upperCase } from './text.js'

/** A change of case, or the loss of accents, that maps each code point to one code point. */
export type CaseChange = 'lower' | 'upper' | 'fold' | 'unaccent'

const changes: Record<CaseChange, (text: string) => string> = {
  lower: lowerCase,
  upper: upperCase,
  fold: foldCase,
  unaccent: removeAccents,
}

/** No letter with case or an accent lies beyond the second plane. */
const LAST_CASED = 0x1ffff

let cased: readonly string[] | undefined
const sources: Partial<Record<CaseChange, Map<string, string[]>>> = {}

function lettersMatching(pattern: RegExp): readonly string[] {
  const letters: string[] = []
  for (let start = 0; start <= LAST_CASED; start += 0x1000) {
    const block = String.fromCodePoint(...Array.from({ length: 0x1000 }, (_, i) => start + i))
    letters.push(...(block.match(pattern) ?? []))
  }
  return letters
}

/** For each character, the other characters that a change turns into it. */
function sourcesUnder(change: CaseChange): ReadonlyMap<string, readonly string[]> {
  let table = sources[change]
  if (table) return table
  table = sources[change] = new Map()
  const letters =
    change === 'unaccent'
      ? lettersMatching(/\p{L}/gu)
      : (cased ??= lettersMatching(/\p{Changes_When_Casemapped}/gu))
  for (const letter of letters) {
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
