// Under `text: 'database'`, hands the tests of a text column to its own collation, as hand-written SQL does.
import { fieldOf, isCall, parseLike, type CallNode, type Node } from 'predikit/kit'
import { isOrderTest } from '../../../src/internal.js'
import { affixPattern, escapeLike, like } from '../dialects/patterns.js'
import { comparators, comparison, oneOf, type SqlTest } from '../fragments/comparison.js'
import { keyword, param, sql, type Sql } from '../fragments/fragment.js'
import type { Context } from './context.js'
import { codecOf } from './encodings.js'
import { packs } from './numbers.js'
import { computedSubject, plainMatch } from './text.js'

/** A text column, perhaps under `lower()` or `upper()`. Other values have no collation of their own. */
function ownText(context: Context, node: Node): Sql | undefined {
  if (isCall(node, 'lower') || isCall(node, 'upper')) {
    const inner = ownText(context, node.args[0]!)
    return inner && sql`${keyword(node.op)}(${inner})`
  }
  const field = fieldOf(node)
  const isText = field
    ? field.type === 'text' && !field.entity.isList && !codecOf(context, field)
    : node.typing.type === 'unknown'
  return node.kind === 'field' && isText ? context.stored(node) : undefined
}

const lower = (text: Sql): Sql => sql`lower(${text})`

/** Whether `ignoreCase` needs `lower()` on both sides. */
function lowersBoth({ dialect }: Context, { ignoreCase, args: [subject] }: CallNode): boolean {
  return ignoreCase && dialect.name !== 'sqlite' && fieldOf(subject!)?.caseless !== 'native'
}

function equality(context: Context, test: CallNode, column: Sql, values: readonly string[]): SqlTest {
  const { dialect } = context
  if (lowersBoth(context, test)) return oneOf(lower(column), values.map(param).map(lower))
  const subject = test.ignoreCase && dialect.name === 'sqlite' ? sql`${column} collate nocase` : column
  const list = { type: 'text', values } as const
  return !dialect.packsTextAsBytes && packs(context, list)
    ? dialect.inPacked(subject, list, fieldOf(test.args[0]!))
    : oneOf(subject, values.map(param))
}

/** What SQLite's LIKE would give for a pattern that is too long for it. Like lower(), it knows the case of A to Z only. */
function longLike(context: Context, { op }: CallNode, column: Sql, part: string): Sql {
  const lowered = part.replace(/[A-Z]/g, letter => letter.toLowerCase())
  return plainMatch(context, op as 'like', computedSubject(context, lower(column)), [lowered]).exact
}

function matching(context: Context, test: CallNode, column: Sql, part: string): Sql | undefined {
  const pattern =
    test.op === 'like'
      ? parseLike(part)
          .map(run => run.map(character => (character === null ? '_' : escapeLike(character))).join(''))
          .join('%')
      : affixPattern(test.op as 'contains', part)
  if (!context.dialect.takesLike(pattern))
    return context.dialect.longPatterns && longLike(context, test, column, part)
  if (test.ignoreCase && context.dialect.name === 'postgres') return like(column, pattern, undefined, 'ilike')
  return lowersBoth(context, test) ? like(lower(column), pattern, lower) : like(column, pattern)
}

/** A test against constants as a person would write it. Nothing where it is not about a text column, and so stays exact. */
export function inOwnCollation(context: Context, test: CallNode): SqlTest | undefined {
  const { op, args } = test
  const [subject, operand] = args as [Node, Node]
  if (!context.usesOwnCollation || (operand.kind !== 'constant' && operand.kind !== 'list')) return undefined
  const given = operand.kind === 'list' ? operand.values : [operand.value]
  const values = given.filter(
    (value): value is string => typeof value === 'string' && context.dialect.canStore(value, undefined),
  )
  const column = values.length ? ownText(context, subject) : undefined
  if (!column) return undefined
  if (op === 'eq' || op === 'in') return equality(context, test, column, values)
  if (isOrderTest(op)) return comparison(column, comparators[op], param(values[0]!))
  const exact = matching(context, test, column, values[0]!)
  return exact && { exact }
}

/** Both sides of a comparison of two text columns. */
export function ownTexts(context: Context, [left, right]: readonly Node[]): [Sql, Sql] | undefined {
  const [a, b] = context.usesOwnCollation ? [ownText(context, left!), ownText(context, right!)] : []
  return a && b && [a, b]
}
