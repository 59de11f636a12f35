// Text tests as patterns. No engine changes letter case as JavaScript does, so a pattern lists each letter's forms.
import { foldCase, originsOf, parseLike } from 'predikit/kit'
import type { CallNode, CaseChange, Node, Operator, Pattern } from 'predikit/kit'
import { isCaseChange } from '../../src/internal.js'

/** The runs between a pattern's `%` signs. Each place holds its possible characters, or `null` for any. */
export type ClassPattern = readonly (readonly (readonly string[] | null)[])[]

/** The text beneath a test's `lower()`, `upper()` and `ignoreCase`, and those changes from the outside in. */
export function beneathCaseChanges(test: CallNode): {
  readonly subject: Node
  readonly changes: CaseChange[]
} {
  const changes: CaseChange[] = test.ignoreCase ? ['fold'] : []
  let subject = test.args[0]!
  for (; isCaseChange(subject); subject = subject.args[0]!) changes.push(subject.op)
  return { subject, changes }
}

export function patternOf(op: Operator, value: string): Pattern {
  if (op === 'like') return parseLike(value)
  const run = [...value]
  if (op === 'contains') return [[], run, []]
  return op === 'startsWith' ? [run, []] : op === 'endsWith' ? [[], run] : [run]
}

/**
 * The pattern of the texts that pass `op` against a constant once they are changed: `lower(s) = "ab"` gives
 * `[aA][bB]`. Nothing if no text does, as none is in lower case and holds a capital.
 */
export function classPatternOf(
  op: Operator,
  value: string,
  changes: readonly CaseChange[],
): ClassPattern | undefined {
  const known = new Map<string, readonly string[]>()
  const classOf = (character: string): readonly string[] => {
    if (!known.has(character)) known.set(character, originsOf(character, changes))
    return known.get(character)!
  }
  const pattern = patternOf(op, changes[0] === 'fold' ? foldCase(value) : value).map(run =>
    run.map(character => (character === null ? null : classOf(character))),
  )
  return [...known.values()].some(choices => !choices.length) ? undefined : pattern
}

/** The least text above every text with this prefix: the prefix with its last code point raised, if one can be. */
export function endOfPrefix(prefix: string): string | undefined {
  const characters = [...prefix]
  const last = characters.findLastIndex(character => character !== '\u{10ffff}')
  if (last < 0) return undefined
  const point = characters[last]!.codePointAt(0)!
  return characters.slice(0, last).join('') + String.fromCodePoint(point === 0xd7ff ? 0xe000 : point + 1)
}
