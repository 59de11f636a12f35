// Lowers equality, order tests and lists, by the family of their operands.
import { familyOf, fieldOf, type CallNode, type Family, type ListNode, type Node } from 'predikit/kit'
import { DAY } from '../../../src/internal.js'
import type { Context } from './context.js'
import { and, compare, sql, type Comparator, type Sql } from '../fragments/fragment.js'
import { comparableNumbers, compareNumber, integerConstant, numberIn, numberList } from './numbers.js'
import { ownTexts } from './database-text.js'
import { stored } from './relations.js'
import { comparison, type SqlTest } from '../fragments/comparison.js'
import { compareWithText, matchConstants, textSubject } from './text.js'

/** The stored form of a field, and the computed form of anything else. */
const storedOrValue = (context: Context, node: Node, family: Family): Sql =>
  node.kind === 'field' ? stored(context, node) : context.value(node, family)

function compareWithConstant(
  context: Context,
  test: CallNode,
  comparator: Comparator,
  value: unknown,
): SqlTest {
  const subject = test.args[0]!
  if (typeof value === 'string') {
    return comparator === '='
      ? matchConstants(context, 'eq', test, [value])
      : compareWithText(context, subject, comparator, value)
  }
  if (typeof value === 'boolean')
    return context.dialect.isBoolean(storedOrValue(context, subject, 'boolean'), value)
  if (!(value instanceof Date)) return compareNumber(context, subject, comparator, value as number | bigint)
  // `narrow` has turned every test of a stored date into these two.
  if (subject.kind === 'field' && (comparator === '>=' || comparator === '<')) {
    return context.dialect.dateBound(stored(context, subject), fieldOf(subject), comparator, value)
  }
  return comparison(context.value(subject, 'date'), comparator, integerConstant(context, +value))
}

/** Compares two values that are not constants. `write` makes the SQL from their comparable forms. */
export function compareReferences(
  context: Context,
  [left, right]: readonly Node[],
  write: (left: Sql, right: Sql) => Sql,
): Sql {
  const family = familyOf((left!.typing.type === 'unknown' ? right! : left!).typing.type)
  const own = ownTexts(context, [left!, right!])
  if (own) return write(...own)
  const asText = (): Sql =>
    write(textSubject(context, left!).comparable, textSubject(context, right!).comparable)
  if (family === 'text') return asText()
  if (family === 'number') return write(...comparableNumbers(context, left!, right!))
  const [a, b] = [context.value(left!, family), context.value(right!, family)]
  if (family !== 'unknown') return write(a, b)
  // Without a model, only the database knows whether these are text.
  const { dialect } = context
  const exactly = write(dialect.comparable(a), dialect.comparable(b))
  const isText = dialect.holdsText(a)
  return isText ? sql`case when ${isText} then ${exactly} else ${write(a, b)} end` : exactly
}

export function compareAny(context: Context, test: CallNode, comparator: Comparator): SqlTest {
  const operand = test.args[1]!
  if (operand.kind === 'constant') return compareWithConstant(context, test, comparator, operand.value)
  const ordersText = comparator !== '=' && test.args.some(({ typing }) => familyOf(typing.type) === 'text')
  const write = (left: Sql, right: Sql): Sql =>
    ordersText
      ? context.dialect.compareInOrder(left, comparator, right).exact
      : compare(left, comparator, right)
  return { exact: compareReferences(context, test.args, write) }
}

/** A long list of dates, with its span for the index. A short one has become ranges already. */
function dateIn(context: Context, subject: Node, dates: readonly Date[]): SqlTest {
  const values = dates.map(Number)
  const test = numberList(context, context.value(subject, 'date'), { type: 'integer', values })
  if (subject.kind !== 'field') return test
  const edge = (comparator: '>=' | '<', at: number): Sql | undefined => {
    const year = new Date(at).getUTCFullYear()
    return year >= 1 && year <= 9999
      ? context.dialect.dateBound(stored(context, subject), fieldOf(subject), comparator, new Date(at)).exact
      : undefined
  }
  const [first, last] = [Math.min, Math.max].map(pick => values.reduce((a, b) => pick(a, b))) as [
    number,
    number,
  ]
  return { ...test, indexCondition: and([edge('>=', first), edge('<', last + DAY)]) }
}

export function membership(context: Context, test: CallNode): SqlTest {
  const { values } = test.args[1] as ListNode
  const subject = test.args[0]!
  if (typeof values[0] === 'string') return matchConstants(context, 'eq', test, values as string[])
  if (values[0] instanceof Date) return dateIn(context, subject, values as Date[])
  return numberIn(context, subject, values as (number | bigint)[])
}
