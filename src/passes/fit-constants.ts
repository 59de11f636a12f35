// Fits each constant to its column, so that a database compares it exactly and from an index.
import {
  call,
  constant,
  FALSE,
  isCall,
  isCaseChange,
  junction,
  list,
  type CallNode,
  type Node,
} from '../tree/nodes.js'
import { isOrderTest, orderTests, type Operator, type OrderOperator } from '../tree/operators.js'
import type { TestRule } from './simplify.js'
import { parseLike } from '../values/like.js'
import { DAY, END_OF_TIME, FIRST_INSTANT } from '../values/time.js'
import { INT64, isNumeric, type Numeric, type Scalar } from '../values/types.js'

type Comparison = 'eq' | OrderOperator

/** Up to this many dates or years in a list become ranges. */
const MAX_RANGES = 32

const isComparison = (op: Operator): op is Comparison => op === 'eq' || isOrderTest(op)
const compare = (op: Operator, subject: Node, value: Scalar): Node => call(op, [subject, constant(value)])
const present = (subject: Node): Node => call('isNotNull', [subject])

/** A comparison with a constant that lies above (or below) every value that the subject can have. */
function outOfRange(op: Comparison, subject: Node, above: boolean): Node {
  return op !== 'eq' && orderTests[op].above !== above ? present(subject) : FALSE
}

/** A comparison with a constant that lies just above (or below) `nearest`, with no value between. */
function compareWithNearest(op: Comparison, subject: Node, nearest: Scalar, above: boolean): Node {
  if (op === 'eq') return FALSE
  return compare(orderTests[op].above ? (above ? 'gt' : 'gte') : above ? 'lte' : 'lt', subject, nearest)
}

/** `i > 1.5` becomes `i > 1`, and `i = 1.5` false: engines round such constants, or refuse them. */
function fitNumber(op: Comparison, subject: Node, value: Numeric): Node | undefined {
  const { type } = subject.typing
  const exact = type === 'bigint' || (type === 'integer' && subject.kind === 'field')
  const infinite = value === Infinity || value === -Infinity
  if (exact && (infinite || (subject.kind === 'field' && (value >= INT64 || value < -INT64)))) {
    return outOfRange(op, subject, value > 0)
  }
  if (infinite) {
    const largest = Math.sign(value) * Number.MAX_VALUE
    if (op === (value > 0 ? 'gt' : 'lt')) return FALSE
    if (op === (value > 0 ? 'lte' : 'gte')) return present(subject)
    return compareWithNearest(op === 'eq' ? (value > 0 ? 'gt' : 'lt') : op, subject, largest, value > 0)
  }
  if (typeof value === 'bigint') {
    if (exact || type === 'unknown' || type === 'number') return undefined
    const nearest = Math.max(-Number.MAX_VALUE, Math.min(Number(value), Number.MAX_VALUE))
    return BigInt(nearest) === value
      ? compare(op, subject, nearest)
      : compareWithNearest(op, subject, nearest, value > nearest)
  }
  if (!Number.isInteger(value)) {
    return exact || type === 'integer' ? compareWithNearest(op, subject, Math.floor(value), true) : undefined
  }
  return exact && !Number.isSafeInteger(value) ? compare(op, subject, BigInt(value)) : undefined
}

/** `subject >= instant`, or its `<`. Stored dates lie in the years 1 to 9999. */
function dateLimit(op: 'gte' | 'lt', subject: Node, instant: number): Node {
  if (instant > FIRST_INSTANT && instant < END_OF_TIME) return compare(op, subject, new Date(instant))
  return outOfRange(op, subject, instant > 0)
}

/** A comparison with the compareWithSpan from `start` up to `end`, as half-open bounds. */
function compareWithSpan(op: Comparison, subject: Node, start: number, end: number): Node {
  if (op === 'eq')
    return start < end
      ? call('and', [dateLimit('gte', subject, start), dateLimit('lt', subject, end)])
      : FALSE
  const { above, inclusive } = orderTests[op]
  return dateLimit(above ? 'gte' : 'lt', subject, above === inclusive ? start : end)
}

/** `d = t` becomes `d >= t and d < t + 1 ms`, as a column can be finer than a Date. */
function fitDate(op: Comparison, subject: Node, instant: number): Node | undefined {
  if (isCall(subject, 'addDays') && subject.args[1]!.kind === 'constant') {
    const shifted = new Date(instant - Number(subject.args[1]!.value) * DAY)
    return Number.isNaN(+shifted) ? undefined : compare(op, subject.args[0]!, shifted)
  }
  if (subject.kind !== 'field') return undefined
  const unit = subject.typing.type === 'date' ? DAY : 1
  const start = Math.ceil(instant / unit) * unit
  const fitted =
    (op === 'gte' || op === 'lt') && start === instant && start > FIRST_INSTANT && start < END_OF_TIME
  return fitted ? undefined : compareWithSpan(op, subject, start, (Math.floor(instant / unit) + 1) * unit)
}

/** `year(d) = 2024` becomes a range, which an index serves. */
function yearAsRange(op: Comparison, date: Node, year: number): Node {
  const start = (of: number): number => new Date(0).setUTCFullYear(Math.max(0, Math.min(of, 10_001)))
  return compareWithSpan(op, date, start(year), start(year + 1))
}

/** `count > 0` becomes `any`, and `indexOf(part) >= 0` becomes `contains(part)`. */
function asExistence(op: Comparison, subject: CallNode, value: number): Node | undefined {
  const [test, nothing] = subject.op === 'count' ? (['any', 0] as const) : (['contains', -1] as const)
  const some = call(test, subject.args)
  if (value === nothing + 1 ? op === 'gte' : value === nothing && op === 'gt') return some
  if (value === nothing + 1 ? op === 'lt' : value === nothing && (op === 'eq' || op === 'lte')) {
    return junction('and', [...(test === 'any' ? [] : subject.args.map(present)), call('not', [some])])
  }
  return undefined
}

function fitComparison(op: Comparison, subject: Node, value: Scalar): Node | undefined {
  if (value instanceof Date) return fitDate(op, subject, +value)
  if (typeof value === 'string')
    return op === 'eq' && subject.typing.values?.includes(value) === false ? FALSE : undefined
  if (!isNumeric(value) || (subject.kind === 'field' && Number.isSafeInteger(value))) return undefined
  const fitted = fitNumber(op, subject, value)
  if (fitted || subject.kind !== 'call') return fitted
  if (subject.op === 'year' && subject.args[0]!.kind === 'field')
    return yearAsRange(op, subject.args[0]!, Number(value))
  return subject.op === 'count' || subject.op === 'indexOf'
    ? asExistence(op, subject, Number(value))
    : undefined
}

/** Fits each value as `eq` would. What stays an equality stays in the list. */
function fitList(subject: Node, values: readonly Scalar[]): Node | undefined {
  const first = values[0]
  const isDate = first instanceof Date
  const asRanges =
    values.length <= MAX_RANGES && (isDate ? subject.kind === 'field' : isCall(subject, 'year'))
  if (asRanges)
    return junction(
      'or',
      [...new Set(values)].map(value => compare('eq', subject, value)),
    )
  if (isDate) return undefined
  const kept: Scalar[] = []
  const others: Node[] = []
  let changed = false
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!
    const fitted = Number.isSafeInteger(value) ? undefined : fitComparison('eq', subject, value)
    changed ||= fitted !== undefined
    if (!fitted) kept.push(value)
    else if (isCall(fitted, 'eq') && fitted.args[1]!.kind === 'constant') kept.push(fitted.args[1]!.value)
    else if (fitted !== FALSE) others.push(fitted)
  }
  return changed ? junction('or', [call('in', [subject, list(kept)]), ...others]) : undefined
}

/** `like('abc%')` becomes `startsWith('abc')`, and likewise `eq`, `endsWith` and `contains`. */
function plainLike(subject: Node, pattern: string, ignoreCase: boolean): Node | undefined {
  const runs = parseLike(pattern)
  const shape = runs.map(run => (run.includes(null) ? '?' : run.length ? 'a' : '')).join('%')
  const plain: Record<string, Operator> = {
    '': 'eq',
    a: 'eq',
    '%': 'contains',
    'a%': 'startsWith',
    '%a': 'endsWith',
    '%a%': 'contains',
  }
  return plain[shape] && call(plain[shape], [subject, constant(runs.flat().join(''))], ignoreCase)
}

const isCut = (node: Node): boolean => isCall(node, 'trim') || isCall(node, 'substring')

/** `trim(lower(s))` becomes `lower(trim(s))`: only a change of case on the outside can be tested exactly. */
function caseOutside(text: Node): Node {
  if (text.kind !== 'call' || !(isCut(text) || isCaseChange(text))) return text
  const inner = caseOutside(text.args[0]!)
  const rebuild = (subject: Node): Node => call(text.op, [subject, ...text.args.slice(1)], false, text.typing)
  if (isCut(text) && isCaseChange(inner)) {
    return call(inner.op, [caseOutside(rebuild(inner.args[0]!))], false, text.typing)
  }
  return inner === text.args[0] ? text : rebuild(inner)
}

/**
 * Restates a test against a constant in the form that a database answers exactly, and from an index.
 *
 * @example
 * ```ts
 * excerpt(prepare<Track>(t => t.id.gte(1.5), { entity: model.track, rule: narrow })) // => 'x => x.id > 1'
 * ```
 */
export const narrow: TestRule = ({ op, args, ignoreCase }) => {
  const subject = args[0]!
  const operand = args[1]
  if (operand?.kind !== 'constant' && operand?.kind !== 'list') return undefined
  const lifted = caseOutside(subject)
  if (lifted !== subject) return call(op, [lifted, operand], ignoreCase)
  if (operand.kind === 'list') return ignoreCase ? undefined : fitList(subject, operand.values)
  if (op === 'like') return plainLike(subject, operand.value as string, ignoreCase)
  if (isComparison(op)) return ignoreCase ? undefined : fitComparison(op, subject, operand.value)
  return operand.value === '' ? present(subject) : undefined
}
