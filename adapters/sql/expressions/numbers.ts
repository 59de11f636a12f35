// Chooses for each number the SQL type in which it computes and compares as in JavaScript.
import { excerpt, fieldOf, signatureOf, type Node, type Operator, type TypeName } from 'predikit/kit'
import { INT64, isWholeType, type Numeric } from '../../../src/internal.js'
import { unsupported, type Context } from './context.js'
import type { PackedList } from '../dialects/dialect.js'
import { param, keyword, or, and, not, sql, type Comparator, type Sql } from '../fragments/fragment.js'
import { comparison, oneOf, type SqlTest } from '../fragments/comparison.js'

type NumberType = Exclude<PackedList['type'], 'text'>

/** Whether an operator's SQL gives an integer. All other computed numbers, bigints aside, are doubles. */
const givesInteger = (op: Operator): boolean => signatureOf(op).result === 'integer'

function isDouble(node: Node): boolean {
  return (
    node.typing.type === 'float' ||
    (node.kind === 'call' && node.typing.type !== 'bigint' && !givesInteger(node.op))
  )
}

export function integerConstant(context: Context, value: Numeric): Sql {
  if (context.writesNumbers)
    return context.dialect.integer(keyword(value < 0 ? `(${value})` : `${value}`), false)
  const wide = !Number.isSafeInteger(Number(value))
  // Drivers differ in how they bind a bigint, and all bind text.
  return context.dialect.integer(param(wide ? `${value}` : Number(value)), wide)
}

export function doubleConstant(context: Context, value: number): Sql {
  if (!Number.isFinite(value)) unsupported(context, 'Computing with Infinity', 'Use it only in a comparison.')
  return context.writesNumbers
    ? context.dialect.toDouble(keyword(value.toExponential()))
    : context.dialect.double(value)
}

export function asDouble(context: Context, node: Node): Sql {
  if (node.kind === 'constant' && node.value !== null) {
    const double = doubleConstant(context, Number(node.value))
    // Some drivers bind a whole number as an integer, which would divide as one.
    return double.kind === 'value' ? context.dialect.toDouble(double) : double
  }
  const value = context.value(node, 'number')
  return isDouble(node) && node.kind === 'call' ? value : context.dialect.toDouble(value)
}

/** A whole number in an integer type, as PostgreSQL's `%` takes no double. */
export function asInteger(context: Context, node: Node): Sql {
  const value = context.value(node, 'number')
  return isDouble(node) ? context.dialect.toInteger(value) : value
}

export function asExact(context: Context, node: Node): Sql {
  const value = asInteger(context, node)
  return node.kind === 'call' && node.typing.type === 'bigint' ? value : context.dialect.toExact(value)
}

/** The kind of parameter that meets this subject without rounding either. */
function constantType(context: Context, subject: Node, value: Numeric): NumberType {
  const { type } = subject.typing
  if (typeof value === 'bigint') {
    if (type === 'number')
      unsupported(
        context,
        `Without a model, ${excerpt(subject)} against a bigint`,
        'Declare the field as bigint.',
      )
    return value >= -INT64 && value < INT64 ? 'integer' : 'decimal'
  }
  if (isDouble(subject)) return 'double'
  return Number.isSafeInteger(value) ? 'integer' : 'decimal'
}

/** A constant to compare `subject` with; nothing where the subject must first become a double. */
export function numberFor(context: Context, subject: Node, value: Numeric): Sql | undefined {
  // MySQL's index on a 4-byte float finds nothing below a constant that such a float cannot hold.
  if (fieldOf(subject)?.encoding === 'single' && !Number.isFinite(Math.fround(Number(value))))
    return undefined
  const type = constantType(context, subject, value)
  if (type === 'integer') return integerConstant(context, value)
  if (type === 'double' || context.dialect.decimalsAreDoubles) return doubleConstant(context, Number(value))
  return context.dialect.decimal(`${value}`)
}

export function compareNumber(
  context: Context,
  subject: Node,
  comparator: Comparator,
  value: Numeric,
): SqlTest {
  const constant = numberFor(context, subject, value)
  if (constant) return comparison(context.value(subject, 'number'), comparator, constant)
  return comparison(asDouble(context, subject), comparator, doubleConstant(context, Number(value)))
}

const EXACT_BESIDE_DECIMALS: readonly TypeName[] = ['decimal', 'integer', 'unknown']

/** Two numbers in forms that compare as they do in memory: exactly if both are integers or stored decimals. */
export function comparableNumbers(context: Context, left: Node, right: Node): [Sql, Sql] {
  const whole = (node: Node): boolean => !isDouble(node) && isWholeType(node.typing.type)
  const decimal = (node: Node): boolean =>
    node.kind === 'field' && EXACT_BESIDE_DECIMALS.includes(node.typing.type)
  const lower = (whole(left) && whole(right)) || (decimal(left) && decimal(right)) ? asInteger : asDouble
  return [lower(context, left), lower(context, right)]
}

/** A short list has a parameter for each value, and a long one travels as one. */
export function packs(context: Context, { type, values }: PackedList): boolean {
  if (values.length < 2) return false
  if (values.length > Math.min(context.dialect.inlineLimit(type), context.inlineValues)) return true
  context.inlineValues -= values.length
  return false
}

export function numberList(
  context: Context,
  subject: Sql,
  list: PackedList & { type: NumberType },
  node?: Node,
): SqlTest {
  if (packs(context, list)) return context.dialect.inPacked(subject, list, node && fieldOf(node))
  const constant = (value: Numeric): Sql =>
    list.type === 'integer'
      ? integerConstant(context, value)
      : list.type === 'double'
        ? doubleConstant(context, Number(value))
        : context.dialect.decimal(`${value}`)!
  const constants = list.values.map(constant)
  const test = oneOf(subject, constants)
  const { leastListed = -Infinity } = context.dialect
  if (subject.kind !== 'column' || list.type === 'double' || list.values.every(value => value >= leastListed))
    return test
  // `n + 0` keeps `not in` off the index. It stands beside `in` too, as the host may negate our condition.
  const unindexed = oneOf(sql`(${subject} + 0)`, constants)
  return { exact: and([test.exact, unindexed.exact]), inverse: unindexed.inverse }
}

export function numberIn(context: Context, subject: Node, values: readonly Numeric[]): SqlTest {
  const groups: Record<NumberType | 'rounded', Numeric[]> = {
    integer: [],
    double: [],
    decimal: [],
    rounded: [],
  }
  for (const value of values) {
    const type = constantType(context, subject, value)
    const fits = type !== 'decimal' || context.dialect.decimal(`${value}`)
    groups[fits ? type : context.dialect.decimalsAreDoubles ? 'double' : 'rounded'].push(value)
  }
  const own = context.value(subject, 'number')
  const tests = Object.entries(groups)
    .filter(([, members]) => members.length)
    .map(([type, members]) =>
      type === 'rounded'
        ? numberList(context, context.dialect.toDouble(own), { type: 'double', values: members.map(Number) })
        : numberList(context, own, { type: type as NumberType, values: members }, subject),
    )
  return {
    exact: or(tests.map(test => test.exact)),
    inverse: and(tests.map(test => test.inverse ?? not(test.exact))),
  }
}
