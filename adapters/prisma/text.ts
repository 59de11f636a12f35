import type { CallNode, Field } from 'predikit/kit'
import { orderTests, type OrderOperator } from '../../src/internal.js'
import { beneathCaseChanges, classPatternOf, endOfPrefix, type ClassPattern } from '../common/patterns.js'
import { inOwnCollation, usesOwnCollation } from './database-text.js'
import { and, not, oneOf, or, fieldTest, type Filter } from './filter.js'
import { like, matchPattern } from './patterns.js'
import type { Settings } from './settings.js'
import { unsupported, USE_DATABASE_TEXT, USE_SQL } from './unsupported.js'
import { qualifiedName } from './values.js'

// Compares a text field with constants, where its collation gives exact answers.

/** A length of 3 or more is tested as `like '___%'`, so the pattern grows with the length. */
const MAX_LENGTH = 10_000

export function sortsByCodePoint({ dialect }: Settings, { collation }: Field): boolean {
  // MySQL's binary collations pad with spaces, which puts "a\t" before "a".
  return dialect === 'sqlite' ? !!collation : dialect === 'postgres' && collation === 'binary'
}

export function refuseTextOrder(settings: Settings, field: Field): never {
  const fact = { sqlite: `collation: 'default'`, postgres: `collation: 'binary'`, mysql: '' }[
    settings.dialect
  ]
  const declare = fact && `If the column sorts that way, declare ${fact} in the model. `
  unsupported(settings, `the order of ${qualifiedName(field)} by code point`, declare + USE_SQL)
}

/** Prisma compares text by the column's collation, so that must be known to tell all characters apart. */
function checkCollation(settings: Settings, test: CallNode, field: Field, values: readonly string[]): void {
  const fieldName = qualifiedName(field)
  if (field.type !== 'text') unsupported(settings, test, `A uuid has only equality and order. ${USE_SQL}`)
  if (usesOwnCollation(settings, field)) return
  if (field.encoding === 'padded')
    unsupported(settings, test, `${fieldName} is compared without its padding. ${USE_DATABASE_TEXT}`)
  if (settings.dialect !== 'mysql') {
    if (field.collation) return
    unsupported(
      settings,
      test,
      `If ${fieldName} has the database's usual collation, declare collation: 'default' in the model. ${USE_DATABASE_TEXT}`,
    )
  }
  if (field.collation !== 'binary')
    unsupported(
      settings,
      test,
      `${USE_DATABASE_TEXT} If ${fieldName} has the collation utf8mb4_bin, declare collation: 'binary'. ${USE_SQL}`,
    )
  if (!field.charset && values.some(value => /[\u0080-\uffff]/.test(value)))
    unsupported(
      settings,
      test,
      `If ${fieldName} can hold every character, declare charset: 'utf8mb4' in the model.`,
    )
}

function matchClassPattern(settings: Settings, test: CallNode, field: Field, pattern: ClassPattern): Filter {
  const characters = pattern.flat(2).filter(character => character !== null)
  // SQLite's LIKE goes by no collation.
  if (settings.dialect !== 'sqlite') checkCollation(settings, test, field, characters)
  return matchPattern(settings, test, field, pattern)
}

export function minLength(settings: Settings, test: CallNode, field: Field, length: number): Filter {
  if (length > MAX_LENGTH) unsupported(settings, test, `It tests lengths up to ${MAX_LENGTH}. ${USE_SQL}`)
  return matchClassPattern(settings, test, field, [Array<null>(length).fill(null), []])
}

export function orderText(
  settings: Settings,
  test: CallNode,
  field: Field,
  op: OrderOperator,
  value: string,
): Filter {
  if (!usesOwnCollation(settings, field) && !sortsByCodePoint(settings, field))
    refuseTextOrder(settings, field)
  checkCollation(settings, test, field, [value])
  const end = settings.dialect === 'postgres' ? value.indexOf('\0') : -1
  // PostgreSQL's text holds no NUL, so `>= 'a\0b'` becomes `> 'a'`, and `< 'a\0b'` becomes `<= 'a'`.
  return end < 0
    ? fieldTest(field, op, value)
    : fieldTest(field, orderTests[op].above ? 'gt' : 'lte', value.slice(0, end))
}

function equalsText(settings: Settings, test: CallNode, field: Field, values: readonly string[]): Filter {
  checkCollation(settings, test, field, values)
  if (settings.dialect !== 'mysql') return oneOf(field, values)
  // Even a binary collation ignores trailing spaces.
  const bare = oneOf(
    field,
    values.filter(value => !value.endsWith(' ')),
  )
  const padded = values.filter(value => value.endsWith(' ')).map(value => like(settings, field, [[...value]]))
  return or([and([bare, not(fieldTest(field, 'endsWith', ' '))]), ...padded])
}

/** The texts that start with a prefix are a range. */
function prefixRange(field: Field, prefix: string): Filter {
  const end = endOfPrefix(prefix)
  return and([fieldTest(field, 'gte', prefix), end === undefined || fieldTest(field, 'lt', end)])
}

/** Tests text against constants. Nothing unless the subject is a field, bare or inside `lower` and `upper`. */
export function matchText(
  settings: Settings,
  test: CallNode,
  field: Field,
  given: readonly string[],
): Filter | undefined {
  const { subject, changes } = beneathCaseChanges(test)
  if (subject.kind !== 'field') return undefined
  const values = given.filter(value => settings.dialect !== 'postgres' || !value.includes('\0'))
  // A letter has dozens of accented forms, so spelling them out would serve only the shortest words.
  if (changes.includes('unaccent'))
    unsupported(
      settings,
      test,
      `It cannot ignore accents. Under text: 'database', MySQL's usual collations do so without the option. ${USE_SQL}`,
    )
  const isRange = !changes.length && test.op === 'startsWith' && settings.dialect === 'sqlite'
  if (usesOwnCollation(settings, field) && !(isRange && field.collation))
    return inOwnCollation(settings, test, field, values, changes)
  if (!changes.length && (test.op === 'eq' || test.op === 'in'))
    return equalsText(settings, test, field, values)
  if (isRange) {
    checkCollation(settings, test, field, values)
    return prefixRange(field, values[0]!)
  }
  const matches = values.map(value => {
    const pattern = classPatternOf(test.op, value, changes)
    return !!pattern && matchClassPattern(settings, test, field, pattern)
  })
  return or(matches)
}
