import { foldCase, originsOf, type CallNode, type Field, type Pattern } from 'predikit/kit'
import { NODE_COST } from '../../src/internal.js'
import type { ClassPattern } from '../common/patterns.js'
import { and, not, or, fieldTest, type FieldOperator, type Filter } from './filter.js'
import type { Settings } from './settings.js'
import { unsupported, USE_DATABASE_TEXT, USE_SQL } from './unsupported.js'

// Writes a pattern as Prisma's text tests.
// Prisma puts the text of `contains`, `startsWith` and `endsWith` into a LIKE pattern as it is.

/** The characters that may stand at one place of a text, or `null` for any. */
type CharacterClass = readonly string[] | null

/** How many LIKE tests one pattern may become. */
const MAX_PATTERNS = 256
/**
 * Up to this many, listing whole spellings (`ab`, `aB`, `Ab`, `AB`) is shorter than testing each character
 * alone.
 */
const FEW_SPELLINGS = 8
/** SQLite takes a pattern of 50,000 bytes. */
const MAX_PATTERN_LENGTH = 12_000

const spell = (run: Pattern[number]): string =>
  run.map(character => character?.replace(/[\\%_]/, '\\$&') ?? '_').join('')

/** The text matches the whole pattern. */
export function like(
  { dialect, budget }: Settings,
  field: Field,
  pattern: Pattern,
  insensitive = false,
): Filter {
  budget.spend(NODE_COST * pattern.reduce((places, run) => places + run.length + 1, 0))
  const runs = pattern.map(run => (dialect === 'sqlite' ? run.map(each => each ?? '_').join('') : spell(run)))
  const textTest = (op: FieldOperator, parts: string[]): Filter =>
    fieldTest(field, op, parts.join('%'), insensitive)
  const startsWith = (parts: string[]): Filter => {
    if (dialect !== 'mysql' || !pattern[0]![0]) return textTest('startsWith', parts)
    // Through an index, MariaDB's `like 'abc%'` misses rows that go on with an emoji or a tab. So it becomes
    // `like 'ab%' and (like 'abc%' or never)`: the `or` leaves the index only the shorter prefix.
    const short = /^([ \dA-Za-z]*)[\dA-Za-z]/.exec(runs[0]!)?.[1]
    const never = and([textTest('endsWith', [' ']), not(textTest('endsWith', [' ']))])
    return and([!short || textTest('startsWith', [short]), or([textTest('startsWith', parts), never])])
  }
  const [first, last] = [runs[0]!, runs.at(-1)!]
  if (runs.length === 1) return and([startsWith([first]), not(textTest('startsWith', [`${first}_`]))])
  if (!first) return last ? textTest('endsWith', runs.slice(1)) : textTest('contains', runs.slice(1, -1))
  return last ? and([startsWith(runs), textTest('endsWith', [last])]) : startsWith(runs.slice(0, -1))
}

const countSpellings = (pattern: ClassPattern): number =>
  pattern.flat().reduce((count, charClass) => count * (charClass?.length ?? 1), 1)

function spellings(pattern: ClassPattern): Pattern[] {
  return Array.from({ length: countSpellings(pattern) }, (_, number) =>
    pattern.map(run =>
      run.map(charClass => {
        if (!charClass) return null
        const character = charClass[number % charClass.length]!
        number = Math.floor(number / charClass.length)
        return character
      }),
    ),
  )
}

/**
 * Splits `[aA][bB]%` into `__%`, `[aA]%` and `_[bB]%`, which must all match, so spellings add up and do not
 * multiply.
 */
function splitPattern(pattern: ClassPattern): ClassPattern[] {
  if (countSpellings(pattern) <= FEW_SPELLINGS) return [pattern]
  const alone: ClassPattern[] = []
  const blanks = (count: number): CharacterClass[] => Array<CharacterClass>(count).fill(null)
  const rest = pattern.map((run, index) =>
    run.map((charClass, at) => {
      if (!charClass || charClass.length < 2 || (index > 0 && index < pattern.length - 1)) return charClass
      if (alone.length > MAX_PATTERNS) return charClass
      alone.push(index ? [[], [charClass, ...blanks(run.length - at - 1)]] : [[...blanks(at), charClass], []])
      return null
    }),
  )
  return [rest, ...alone]
}

function matchSpellings(
  settings: Settings,
  field: Field,
  pattern: ClassPattern,
  insensitive: boolean,
): Filter | undefined {
  const parts = splitPattern(pattern)
  const count = parts.reduce((sum, part) => sum + countSpellings(part), 0)
  if (count > MAX_PATTERNS) return undefined
  settings.budget.afford(count * pattern.flat().length)
  return and(parts.map(part => or(spellings(part).map(each => like(settings, field, each, insensitive)))))
}

/** The pattern for a test that ignores the case of A to Z. Nothing if the pattern tells those cases apart. */
function withoutCapitals(pattern: ClassPattern): ClassPattern | undefined {
  const hasBothCases = (charClass: CharacterClass): boolean =>
    !charClass ||
    charClass.every(
      each =>
        !/[A-Za-z]/.test(each) ||
        (charClass.includes(each.toLowerCase()) && charClass.includes(each.toUpperCase())),
    )
  if (!pattern.flat().every(hasBothCases)) return undefined
  return pattern.map(run => run.map(charClass => charClass && charClass.filter(each => !/[A-Z]/.test(each))))
}

const hasEveryCase = (charClass: CharacterClass): boolean =>
  !charClass || charClass.length === originsOf(foldCase(charClass[0]!), ['fold']).length

/** Locales disagree on the dotted and the dotless i. Some make two characters of İ, which `_` would count. */
const isSafeInEveryLocale = (charClass: CharacterClass): boolean =>
  !!charClass && !/i|ı|\u0307/.test(charClass.join(''))

function onPostgres(settings: Settings, test: CallNode, field: Field, pattern: ClassPattern): Filter {
  const places = pattern.flat()
  const ignoresCase = countSpellings(pattern) > 1 && places.every(hasEveryCase)
  if (ignoresCase && settings.caseFolding === 'database') {
    const lower = pattern.map(run => run.map(charClass => charClass && foldCase(charClass[0]!)))
    return like(settings, field, lower, true)
  }
  // Every ILIKE folds A to Z. Whether it folds other letters depends on the locale, so these are spelled out.
  const folded = ignoresCase && (field.collation === 'binary' || places.every(isSafeInEveryLocale))
  const byIlike = folded ? matchSpellings(settings, field, withoutCapitals(pattern)!, true) : undefined
  if (byIlike !== undefined) return byIlike
  return matchSpellings(settings, field, pattern, false) ?? tooManySpellings(settings, test)
}

function onSqlite(settings: Settings, test: CallNode, field: Field, pattern: ClassPattern): Filter {
  // LIKE also stops at a NUL, and takes the last three code points of the first plane for one.
  if (pattern.flat(2).some(character => character === '\0' || /[%_\ufffd-\uffff]/.test(character ?? '')))
    unsupported(settings, test, `Its LIKE cannot escape % and _, or match NUL and U+FFFD. ${USE_SQL}`)
  const folded =
    withoutCapitals(pattern) ??
    unsupported(
      settings,
      test,
      `Its LIKE ignores the case of A to Z: pass { ignoreCase: true }. ${USE_DATABASE_TEXT} ${USE_SQL}`,
    )
  return matchSpellings(settings, field, folded, false) ?? tooManySpellings(settings, test)
}

function tooManySpellings(settings: Settings, test: CallNode): never {
  unsupported(settings, test, `It would take over ${MAX_PATTERNS} spellings. ${USE_DATABASE_TEXT} ${USE_SQL}`)
}

export function checkPatternLength(
  settings: Settings,
  test: CallNode,
  pattern: Pattern | ClassPattern,
): void {
  if (pattern.flat().length + pattern.length > MAX_PATTERN_LENGTH)
    unsupported(settings, test, `It takes patterns of up to ${MAX_PATTERN_LENGTH} characters. ${USE_SQL}`)
}

export function matchPattern(
  settings: Settings,
  test: CallNode,
  field: Field,
  pattern: ClassPattern,
): Filter {
  checkPatternLength(settings, test, pattern)
  if (settings.dialect === 'sqlite') return onSqlite(settings, test, field, pattern)
  if (settings.dialect === 'postgres') return onPostgres(settings, test, field, pattern)
  return matchSpellings(settings, field, pattern, false) ?? tooManySpellings(settings, test)
}
