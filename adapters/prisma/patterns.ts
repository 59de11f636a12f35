import { foldCase, originsOf, type CallNode, type Field, type Pattern } from 'predikit/kit'
import { NODE_COST } from '../../src/internal.js'
import type { ClassPattern } from '../common/patterns.js'
import { and, not, or, test as fieldTest, type FieldOperator, type Filter } from './filter.js'
import { unsupported, USE_SQL, type Settings } from './settings.js'

// Prisma puts the text of `contains`, `startsWith` and `endsWith` into a LIKE pattern as it is.

/** The characters that may stand at one place of a text, or `null` for any. */
type Place = readonly string[] | null

/** How many LIKE tests one pattern may become. */
const MAX_PATTERNS = 256
/** Up to this many, whole spellings are fewer than a test for each place. */
const FEW_SPELLINGS = 8
/** SQLite takes a pattern of 50,000 bytes. */
const MAX_PLACES = 12_000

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
  const ask = (op: FieldOperator, parts: string[]): Filter =>
    fieldTest(field, op, parts.join('%'), insensitive)
  const startsWith = (parts: string[]): Filter => {
    if (dialect !== 'mysql' || !pattern[0]![0]) return ask('startsWith', parts)
    // On a whole prefix, MariaDB's index loses rows that go on with an emoji or a tab. So the index gets a
    // shorter one, and an alternative that never holds keeps it from the whole.
    const short = /^([ \dA-Za-z]*)[\dA-Za-z]/.exec(runs[0]!)?.[1]
    const never = and([ask('endsWith', [' ']), not(ask('endsWith', [' ']))])
    return and([!short || ask('startsWith', [short]), or([ask('startsWith', parts), never])])
  }
  const [first, last] = [runs[0]!, runs.at(-1)!]
  if (runs.length === 1) return and([startsWith([first]), not(ask('startsWith', [`${first}_`]))])
  if (!first) return last ? ask('endsWith', runs.slice(1)) : ask('contains', runs.slice(1, -1))
  return last ? and([startsWith(runs), ask('endsWith', [last])]) : startsWith(runs.slice(0, -1))
}

const countSpellings = (pattern: ClassPattern): number =>
  pattern.flat().reduce((count, place) => count * (place?.length ?? 1), 1)

function spellings(pattern: ClassPattern): Pattern[] {
  return Array.from({ length: countSpellings(pattern) }, (_, number) =>
    pattern.map(run =>
      run.map(place => {
        if (!place) return null
        const character = place[number % place.length]!
        number = Math.floor(number / place.length)
        return character
      }),
    ),
  )
}

/** Patterns that all match just where this one does. A place at a fixed distance from an end is tested alone. */
function apart(pattern: ClassPattern): ClassPattern[] {
  if (countSpellings(pattern) <= FEW_SPELLINGS) return [pattern]
  const alone: ClassPattern[] = []
  const blanks = (count: number): Place[] => Array<Place>(count).fill(null)
  const rest = pattern.map((run, index) =>
    run.map((place, at) => {
      if (!place || place.length < 2 || (index > 0 && index < pattern.length - 1)) return place
      if (alone.length > MAX_PATTERNS) return place
      alone.push(index ? [[], [place, ...blanks(run.length - at - 1)]] : [[...blanks(at), place], []])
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
  const parts = apart(pattern)
  const count = parts.reduce((sum, part) => sum + countSpellings(part), 0)
  if (count > MAX_PATTERNS) return undefined
  settings.budget.afford(count * pattern.flat().length)
  return and(parts.map(part => or(spellings(part).map(each => like(settings, field, each, insensitive)))))
}

/** The pattern for a test that ignores the case of A to Z. Nothing if the pattern tells those cases apart. */
function withoutCapitals(pattern: ClassPattern): ClassPattern | undefined {
  const isBlind = (place: Place): boolean =>
    !place ||
    place.every(
      each =>
        !/[A-Za-z]/.test(each) || (place.includes(each.toLowerCase()) && place.includes(each.toUpperCase())),
    )
  if (!pattern.flat().every(isBlind)) return undefined
  return pattern.map(run => run.map(place => place && place.filter(each => !/[A-Z]/.test(each))))
}

const hasEveryCase = (place: Place): boolean =>
  !place || place.length === originsOf(foldCase(place[0]!), ['fold']).length

/** Locales disagree on the dotted and the dotless i. Some make two characters of İ, which `_` would count. */
const isSafeInEveryLocale = (place: Place): boolean => !!place && !/i|ı|\u0307/.test(place.join(''))

function onPostgres(settings: Settings, test: CallNode, field: Field, pattern: ClassPattern): Filter {
  const places = pattern.flat()
  const ignoresCase = countSpellings(pattern) > 1 && places.every(hasEveryCase)
  if (ignoresCase && settings.caseFolding === 'database') {
    const lower = pattern.map(run => run.map(place => place && foldCase(place[0]!)))
    return like(settings, field, lower, true)
  }
  // Every ILIKE folds A to Z. Whether it folds other letters depends on the locale, so these are spelled out.
  const folded = ignoresCase && (field.collation === 'binary' || places.every(isSafeInEveryLocale))
  const byIlike = folded ? matchSpellings(settings, field, withoutCapitals(pattern)!, true) : undefined
  if (byIlike !== undefined) return byIlike
  const optIn = ignoresCase ? `Pass caseFolding: 'database' to accept the locale's own rules. ` : ''
  return matchSpellings(settings, field, pattern, false) ?? tooManySpellings(settings, test, optIn)
}

function onSqlite(settings: Settings, test: CallNode, field: Field, pattern: ClassPattern): Filter {
  // LIKE also stops at a NUL, and takes the last three code points of the first plane for one.
  if (pattern.flat(2).some(character => character === '\0' || /[%_\ufffd-\uffff]/.test(character ?? '')))
    unsupported(settings, test, `Its LIKE cannot escape % and _, or match NUL and U+FFFD. ${USE_SQL}`)
  const folded =
    withoutCapitals(pattern) ??
    unsupported(settings, test, `Its LIKE ignores the case of A to Z: pass { ignoreCase: true }. ${USE_SQL}`)
  return matchSpellings(settings, field, folded, false) ?? tooManySpellings(settings, test)
}

function tooManySpellings(settings: Settings, test: CallNode, wayOut = ''): never {
  unsupported(settings, test, `It would take over ${MAX_PATTERNS} spellings. ${wayOut}${USE_SQL}`)
}

export function matchPattern(
  settings: Settings,
  test: CallNode,
  field: Field,
  pattern: ClassPattern,
): Filter {
  if (pattern.flat().length + pattern.length > MAX_PLACES)
    unsupported(settings, test, `It takes patterns of up to ${MAX_PLACES} characters. ${USE_SQL}`)
  if (settings.dialect === 'sqlite') return onSqlite(settings, test, field, pattern)
  if (settings.dialect === 'postgres') return onPostgres(settings, test, field, pattern)
  return matchSpellings(settings, field, pattern, false) ?? tooManySpellings(settings, test)
}
