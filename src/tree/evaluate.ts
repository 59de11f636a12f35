// What each plain operator computes. Memory runs these functions, and the simplifier folds constants with them.
import { describe, fail } from '../errors/error.js'
import { parseLike, patternMatcher } from '../values/like.js'
import type { CallNode, Node } from './nodes.js'
import type { TestOperator, ValueOperator } from './operators.js'
import { codePoints, compareText, foldCase, lowerCase, removeAccents, upperCase } from '../values/text.js'
import { DAY } from '../values/time.js'
import { isNumeric, type Numeric, type Present, type Scalar } from '../values/types.js'

/** The operators that are plain functions of values, and give nothing when an operand is missing. */
export type ScalarOperator = Exclude<
  TestOperator | ValueOperator | 'unaccent',
  'in' | 'isNull' | 'coalesce' | 'when' | 'any' | 'count' | 'sum' | 'avg' | 'min' | 'max'
>

/**
 * Orders two values of one family as every target does: negative, zero or positive.
 *
 * @example
 * ```ts
 * compareValues('Z', 'a') < 0 // => true
 * ```
 */
export function compareValues(a: Present, b: Present): number {
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b)
  if (
    typeof a !== typeof b ? !isNumeric(a) || !isNumeric(b) : typeof a === 'object' && !(a instanceof Date)
  ) {
    fail('misuse', `Cannot compare ${describe(a)} with ${describe(b)}. For a driver's rows, pass { entity }.`)
  }
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN
}

const isWhole = (value: Numeric): boolean => typeof value === 'bigint' || Number.isSafeInteger(value)

/** JavaScript's operators serve both kinds of number, once the operands are of one kind. */
const arithmetic =
  (apply: (a: number, b: number) => number | null) =>
  (a: Numeric, b: Numeric): Numeric | null =>
    typeof a === typeof b
      ? apply(a as number, b as number)
      : isWhole(a) && isWhole(b)
        ? apply(BigInt(a) as never, BigInt(b) as never)
        : apply(Number(a), Number(b))

const rounding =
  (round: (value: number) => number) =>
  (value: Numeric): Numeric =>
    typeof value === 'bigint' ? value : round(value)

const functions: Record<ScalarOperator, (...values: never[]) => Scalar> = {
  eq: (a: Present, b: Present) => a === b || compareValues(a, b) === 0,
  gt: (a: Present, b: Present) => compareValues(a, b) > 0,
  gte: (a: Present, b: Present) => compareValues(a, b) >= 0,
  lt: (a: Present, b: Present) => compareValues(a, b) < 0,
  lte: (a: Present, b: Present) => compareValues(a, b) <= 0,

  contains: (text: string, part: string) => text.includes(part),
  startsWith: (text: string, part: string) => text.startsWith(part),
  endsWith: (text: string, part: string) => text.endsWith(part),
  like: (text: string, pattern: string) => patternMatcher(parseLike(pattern))(text),
  length: (text: string) => codePoints(text).length,
  lower: lowerCase,
  upper: upperCase,
  unaccent: removeAccents,
  trim: (text: string) => text.trim(),
  substring: (text: string, start: Numeric, length: Numeric = Infinity) => {
    const from = Math.max(Number(start), 0)
    const part = codePoints(text).slice(from, from + Math.max(Number(length), 0))
    return typeof part === 'string' ? part : part.join('')
  },
  indexOf: (text: string, part: string) => {
    const index = text.indexOf(part)
    return index < 0 ? index : codePoints(text.slice(0, index)).length
  },
  concat: (...parts: string[]) => parts.join(''),
  replace: (text: string, from: string, to: string) => (from ? text.split(from).join(to) : text),

  add: /* @__PURE__ */ arithmetic((a, b) => a + b),
  sub: /* @__PURE__ */ arithmetic((a, b) => a - b),
  mul: /* @__PURE__ */ arithmetic((a, b) => a * b),
  mod: /* @__PURE__ */ arithmetic((a, b) => (b ? a % b : null)),
  div: (a: Numeric, b: Numeric) => (b ? Number(a) / Number(b) : null),
  neg: (value: Numeric) => -value,
  abs: (value: Numeric) => (value < 0 ? -value : value),
  floor: /* @__PURE__ */ rounding(Math.floor),
  ceil: /* @__PURE__ */ rounding(Math.ceil),
  round: /* @__PURE__ */ rounding(Math.round),

  year: (date: Date) => date.getUTCFullYear(),
  month: (date: Date) => date.getUTCMonth() + 1,
  day: (date: Date) => date.getUTCDate(),
  hour: (date: Date) => date.getUTCHours(),
  minute: (date: Date) => date.getUTCMinutes(),
  second: (date: Date) => date.getUTCSeconds(),
  addDays: (date: Date, days: Numeric) => new Date(date.getTime() + Number(days) * DAY),
}

/**
 * What a bound call computes from operands that are all present. Nothing for `in`, `isNull`, `coalesce`,
 * `when`, logic and collections, which are not plain functions.
 *
 * @example
 * ```ts
 * functionOf(node.call('add', [node.constant(1), node.constant(2)]))?.(1, 2) // => 3
 * ```
 */
export function functionOf(call: CallNode): ((...values: Scalar[]) => Scalar) | undefined {
  const apply = functions[call.op as ScalarOperator] as ((...values: Scalar[]) => Scalar) | undefined
  if (!apply) return undefined
  const [left, right] = call.args
  if (call.op === 'like' && right?.kind === 'constant' && typeof right.value === 'string') {
    const matches = patternMatcher(parseLike(call.ignoreCase ? foldCase(right.value) : right.value))
    return text => matches(call.ignoreCase ? foldCase(text as string) : (text as string))
  }
  if (call.ignoreCase && right?.kind === 'constant') {
    const part = foldCase(right.value as string)
    return text => apply(foldCase(text as string), part)
  }
  if (!right) return apply
  const { type } = call.typing
  // A whole double that has overflowed is no integer, and keeps the arithmetic in doubles.
  const exactly = (value: Scalar): Scalar => (Number.isInteger(value) ? BigInt(value as number) : value)
  if (type === 'bigint') return (a, b) => apply(exactly(a), exactly(b))
  // Databases bring a bigint to a double before it meets one. Only a constant is compared exactly.
  const types = [left!.typing.type, right.typing.type]
  const rounds =
    type === 'float' || (type === 'boolean' && right.kind !== 'constant' && types[0] !== types[1])
  return rounds && types.includes('bigint') ? (a, b) => apply(Number(a), Number(b)) : apply
}

/** What a chain of plain functions with constants gives, where the one field in it has this value. */
export function valueAt(node: Node, fieldValue: Scalar): Scalar {
  if (node.kind !== 'call') return node.kind === 'constant' ? node.value : fieldValue
  const values = node.args.map(arg => valueAt(arg, fieldValue))
  return values.includes(null) ? null : functionOf(node)!(...values)
}
