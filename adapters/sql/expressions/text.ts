import { PredikitError } from 'predikit'
import { excerpt, fieldOf, foldCase, originsOf } from 'predikit/kit'
import type { CallNode, CaseChange, FieldNode, Node } from 'predikit/kit'
import { isCaseChange } from '../../../src/internal.js'
import { beneathCaseChanges, classPatternOf, type ClassPattern } from '../../common/patterns.js'
import { unsupported, type Context } from './context.js'
import type { TextSubject } from '../dialects/dialect.js'
import { param, NEVER, or, sql, type Comparator, type Sql } from '../fragments/fragment.js'
import { codecOf } from './encodings.js'
import { packs } from './numbers.js'
import { isColumn, stored } from './relations.js'
import { comparison, isAbove, oneOf, type SqlTest } from '../fragments/comparison.js'

type MatchOperator = 'eq' | 'contains' | 'startsWith' | 'endsWith' | 'like'

const NOTHING: SqlTest = { exact: NEVER }
/** Up to this many values are matched one by one when case is ignored. */
const MAX_PATTERNS = 4
/** Each i and k doubles the spellings that an index is searched for, as İ and the kelvin sign fold to them. */
const MAX_SPELLINGS = 256
const MAX_INDEXED_LENGTH = 256

export function textSubject(context: Context, node: Node): TextSubject {
  if (node.kind !== 'field' || codecOf(context, fieldOf(node)))
    return computedSubject(context, context.value(node, 'text'))
  return storedSubject(context, node)
}

function storedSubject(context: Context, node: FieldNode): TextSubject {
  const { dialect } = context
  const raw = stored(context, node)
  const field = fieldOf(node)
  const ordered = field?.type === 'text' && dialect.comparesExactly(field, true)
  return {
    text: dialect.exactText(raw),
    comparable: ordered ? raw : dialect.comparable(raw),
    column: isColumn(context, node) ? raw : undefined,
    field,
  }
}

export function computedSubject(context: Context, text: Sql): TextSubject {
  return { text, comparable: context.dialect.comparable(text), column: undefined, field: undefined }
}

function equalsAny(context: Context, subject: TextSubject, given: readonly string[]): SqlTest {
  const { dialect } = context
  const { column, field } = subject
  const values = given.filter(value => dialect.canStore(value, column && field))
  if (!values.length) return NOTHING
  const list = { type: 'text', values } as const
  const packed = packs(context, list)
  const test = (side: Sql): SqlTest =>
    packed ? dialect.inPacked(side, list, field) : oneOf(side, values.map(param))
  if (
    column &&
    field &&
    !(packed && dialect.packsTextAsBytes) &&
    dialect.comparesExactly(field, false, values)
  )
    return test(column)
  const { exact, inverse } = test(subject.comparable)
  const indexCondition =
    column &&
    dialect.seekEqual(subject, values, side =>
      packed && dialect.packsTextAsBytes ? undefined : test(side).exact,
    )
  return { exact, inverse, indexCondition }
}

/** Compares the bare column with what it stores for each text, so that its index serves. */
function equalsStored(context: Context, node: Node, values: readonly string[]): SqlTest | undefined {
  if (node.kind !== 'field') return undefined
  const labels = fieldOf(node)?.stored
  if (labels)
    return equalsAny(
      context,
      storedSubject(context, node),
      values.flatMap(label => labels.get(label) ?? []),
    )
  const toStored = codecOf(context, fieldOf(node))?.toStored
  if (!toStored || values.length > Math.max(context.inlineValues, 1)) return undefined
  context.inlineValues -= values.length
  const constants = values.flatMap(value => toStored(value) ?? [])
  return constants.length ? oneOf(stored(context, node), constants) : NOTHING
}

/** Changes just the letters that matter to these constants, by a `replace` for each. */
function changedFor(
  { dialect }: Context,
  text: Sql,
  values: readonly string[],
  changes: readonly CaseChange[],
): Sql {
  const characters = new Set<string>()
  for (const value of values) for (const character of value) characters.add(character)
  if (dialect.longPatterns) {
    const pairs = [...characters].flatMap(to => originsOf(to, changes).map(from => [from, to] as const))
    return dialect.longPatterns.mapLetters(text, new Map(pairs.filter(([from, to]) => from !== to)))
  }
  for (const character of characters) {
    const origins = originsOf(character, changes).filter(origin => origin !== character)
    if (origins.length > 2 && dialect.replaceLetters) text = dialect.replaceLetters(text, origins, character)
    else for (const origin of origins) text = sql`replace(${text}, ${param(origin)}, ${param(character)})`
  }
  return text
}

export function plainMatch(
  context: Context,
  op: MatchOperator,
  subject: TextSubject,
  values: readonly string[],
): SqlTest {
  if (op === 'eq') return equalsAny(context, subject, values)
  const { dialect } = context
  if (op !== 'like') return dialect.affix(op, subject, values[0]!)
  const pattern = classPatternOf(op, values[0]!, [])!
  const exact = dialect.matches(subject, pattern) ?? dialect.longPatterns?.matches(subject.text, pattern)
  if (exact) return { exact }
  if (values[0]!.length > 200)
    throw new PredikitError('limit', `This like() pattern is too long for ${context.dialect.name}.`)
  unsupported(context, 'A like() pattern with NUL, U+FFFD, U+FFFE or U+FFFF', 'Use contains().')
}

/** The texts that pass a pattern of one run, with A to Z in lower case: `[kKK][eE]` gives `ke` and `Ke` with a kelvin sign. */
function spellingsOf([run]: ClassPattern, most: number): string[] | undefined {
  let spellings = ['']
  for (const place of run!) {
    const choices = new Set(place!.map(each => (/[A-Z]/.test(each) ? each.toLowerCase() : each)))
    if (spellings.length * choices.size > most) return undefined
    spellings = spellings.flatMap(start => [...choices].map(each => start + each))
  }
  return spellings
}

/** An index condition for an equality that ignores case. Engines agree only on A to Z, so other letters are spelled out. */
function seekCaseless(
  context: Context,
  { column, field }: TextSubject,
  patterns: readonly (ClassPattern | undefined)[],
): Sql | undefined {
  if (!column || field?.type !== 'text') return undefined
  const all: string[] = []
  for (const pattern of patterns) {
    const most = Math.min(MAX_SPELLINGS, context.inlineValues) - all.length
    if (pattern && pattern[0]!.length > MAX_INDEXED_LENGTH) return undefined
    const spellings = pattern ? spellingsOf(pattern, most) : []
    if (!spellings) return undefined
    all.push(...spellings)
  }
  // Before a combining mark, Lithuanian lowers J and j to different text.
  if (all.some(text => /\p{M}/u.test(text))) return undefined
  context.inlineValues -= all.length
  return context.dialect.seekCaseless(column, field, all)
}

/** Text against constants: one for most operators, and any number for `eq`. */
export function matchConstants(
  context: Context,
  op: MatchOperator,
  test: CallNode,
  given: readonly string[],
): SqlTest {
  const { dialect } = context
  const { subject: node, changes } = beneathCaseChanges(test)
  if (op === 'eq' && !changes.length)
    return equalsStored(context, node, given) ?? equalsAny(context, textSubject(context, node), given)
  const subject = textSubject(context, node)
  const storable = given.filter(value => dialect.canStore(value, undefined))
  if (!changes.length) return storable.length ? plainMatch(context, op, subject, storable) : NOTHING
  const patterns = storable.map(value => classPatternOf(op, value, changes))
  const values = storable
    .filter((_, i) => patterns[i])
    .map(value => (test.ignoreCase ? foldCase(value) : value))
  if (!values.length) return NOTHING
  const matches =
    values.length > MAX_PATTERNS
      ? [undefined]
      : patterns.flatMap(pattern => (pattern ? [dialect.matches(subject, pattern)] : []))
  const match = matches.includes(undefined)
    ? plainMatch(
        context,
        op,
        computedSubject(context, changedFor(context, subject.text, values, changes)),
        values,
      )
    : { exact: or(matches) }
  if (op === 'eq') return { ...match, indexCondition: seekCaseless(context, subject, patterns) }
  const prefilter =
    !matches[0] && subject.column && dialect.longPatterns?.prefilter(subject.text, patterns[0]!)
  return prefilter ? { ...match, indexCondition: prefilter } : match
}

export function compareWithText(
  context: Context,
  node: Node,
  comparator: Comparator,
  value: string,
): SqlTest {
  if (isCaseChange(node)) {
    unsupported(
      context,
      `The order of ${excerpt(node)} and a constant`,
      'Compare the text itself, or use eq() or startsWith().',
    )
  }
  const { dialect } = context
  const constant = codecOf(context, fieldOf(node))?.toStored?.(value)
  if (constant && node.kind === 'field') return comparison(stored(context, node), comparator, constant)
  const { comparable, column, field } = textSubject(context, node)
  if (dialect.canStore(value, undefined)) {
    const isForeign =
      column && field?.entity.foreign && field.type === 'text' && field.collation === 'default'
    return (
      (isForeign && dialect.compareForeignText?.(column, comparator, param(value))) ||
      dialect.compareInOrder(comparable, comparator, param(value))
    )
  }
  // No stored text holds a NUL, so the constant lies just above what stands before its first.
  return comparison(comparable, isAbove(comparator) ? '>' : '<=', param(value.slice(0, value.indexOf('\0'))))
}

/** `contains`, `startsWith` or `endsWith`, where the part is no constant. */
export function matchReference(context: Context, { op, args }: CallNode): SqlTest {
  const { dialect } = context
  const [text, part] = args.map(arg => context.value(arg, 'text')) as [Sql, Sql]
  if (op === 'contains') return comparison(dialect.position(text, part), '>', sql`0`)
  if (op === 'startsWith') return comparison(dialect.position(text, part), '=', sql`1`)
  const end = sql`substr(${text}, ${dialect.length(text)} - ${dialect.length(part)} + 1)`
  return comparison(dialect.comparable(end), '=', dialect.comparable(part))
}
