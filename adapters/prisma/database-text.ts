// Under `text: 'database'`, hands the tests of a text column to its own collation, as hand-written filters do.
import type { CallNode, CaseChange, Field } from 'predikit/kit'
import { isOfScope } from '../../src/internal.js'
import { classPatternOf, patternOf } from '../common/patterns.js'
import { fieldTest, oneOf, or, type Filter } from './filter.js'
import { checkPatternLength, like } from './patterns.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { qualifiedName } from './values.js'

export const usesOwnCollation = ({ text }: Settings, { type }: Field): boolean =>
  text === 'database' && type === 'text'

/**
 * Prisma sends SQLite no escape character, so the nearest pattern has any one character for a literal `%` or `_`.
 * A search can bear that. A scope or an equality would let in somebody else's row.
 */
function withoutWildcards(settings: Settings, test: CallNode, character: string | null): string | null {
  if (character !== '%' && character !== '_') return character
  if (test.op === 'eq' || test.op === 'in' || isOfScope(test))
    unsupported(settings, test, `Its LIKE cannot escape % and _. ${USE_SQL}`)
  return null
}

function matching(settings: Settings, test: CallNode, field: Field, value: string, anyCase: boolean): Filter {
  const pattern = patternOf(test.op, value)
  checkPatternLength(settings, test, pattern)
  if (settings.dialect !== 'sqlite')
    return like(settings, field, pattern, anyCase && settings.dialect === 'postgres')
  // SQLite would read the pattern only as far as the NUL.
  if (value.includes('\0')) return false
  const nearest = pattern.map(run => run.map(character => withoutWildcards(settings, test, character)))
  return like(settings, field, nearest)
}

/** Tests a text column against constants. Prisma has no `lower()` or `upper()`, so these ignore case. */
export function inOwnCollation(
  settings: Settings,
  test: CallNode,
  field: Field,
  given: readonly string[],
  changes: readonly CaseChange[],
): Filter {
  const { dialect } = settings
  const anyCase = changes.length > 0
  if (anyCase && dialect === 'mysql' && field.collation === 'binary')
    unsupported(settings, test, `The collation of ${qualifiedName(field)} tells cases apart. ${USE_SQL}`)
  // No text in lower case holds a capital.
  const values = given.filter(value => !anyCase || classPatternOf(test.op, value, changes))
  if (test.op === 'eq' || test.op === 'in') {
    if (!anyCase || dialect === 'mysql') return oneOf(field, values)
    // An insensitive `equals` is an ILIKE, which would take `%` and `_` for wildcards.
    if (dialect === 'postgres') return values.length > 0 && fieldTest(field, 'in', values, true)
  }
  return or(values.map(value => matching(settings, test, field, value, anyCase)))
}
