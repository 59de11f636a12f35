/**
 * What an operand must be. `value` and `ordered` operands of one call share a family; `test` and
 * `selector` are lambdas over the elements of the first operand. `declared` is what `defineOperator` was told.
 */
export type OperandKind =
  | 'condition'
  | 'value'
  | 'ordered'
  | 'valueOrRow'
  | 'list'
  | 'text'
  | 'number'
  | 'integer'
  | 'date'
  | 'rows'
  | 'test'
  | 'selector'
  | 'direction'
  | 'json'
  | 'key'
  | 'declared'

/**
 * A result type, or the rule that gives it: `arithmetic` widens its operands, `whole` drops the
 * fraction, `common` covers its `value` operands, `subject` is the first operand's type and
 * `selected` the selector's. A `boolean` is never missing, and a `flag` can be.
 */
export type ResultKind =
  | 'boolean'
  | 'text'
  | 'integer'
  | 'float'
  | 'arithmetic'
  | 'whole'
  | 'common'
  | 'subject'
  | 'selected'
  | 'row'
  | 'json'
  | 'list'
  | 'flag'
  | 'declared'

/** One row of the operator table. */
export interface Signature {
  /** The subject comes first: `a.gt(b)` has the operands `a` and `b`. */
  readonly operands: readonly OperandKind[]
  /** Its type, or the rule that gives it. */
  readonly result: ResultKind
  /** How many operands at the end may be left out. */
  readonly optional?: number
  /** The last operand may repeat. */
  readonly repeats?: true
  /** Takes `{ ignoreCase: true }`. */
  readonly foldsCase?: true
}

const junction = { operands: ['condition', 'condition'], result: 'boolean', repeats: true } as const
const equality = { operands: ['value', 'value'], result: 'boolean', foldsCase: true } as const
const membership = { operands: ['value', 'list'], result: 'boolean', foldsCase: true } as const
const presence = { operands: ['valueOrRow'], result: 'boolean' } as const
const order = { operands: ['ordered', 'ordered'], result: 'boolean' } as const
const match = { operands: ['text', 'text'], result: 'boolean', foldsCase: true } as const
const textChange = { operands: ['text'], result: 'text' } as const
const arithmetic = { operands: ['number', 'number'], result: 'arithmetic' } as const
const sign = { operands: ['number'], result: 'subject' } as const
const rounding = { operands: ['number'], result: 'whole' } as const
const datePart = { operands: ['date'], result: 'integer' } as const
const quantifier = { operands: ['rows', 'test'], result: 'boolean', optional: 1 } as const
const aggregate = { operands: ['rows', 'selector'], result: 'selected' } as const

const containment = { operands: ['rows', 'list'], result: 'boolean', foldsCase: true } as const

export const operators = {
  and: junction,
  or: junction,
  not: { operands: ['condition'], result: 'boolean' },
  when: { operands: ['condition', 'value', 'value'], result: 'common' },

  eq: equality,
  ne: equality,
  in: membership,
  notIn: membership,
  isNull: presence,
  isNotNull: presence,
  coalesce: { operands: ['value', 'value'], result: 'common' },

  gt: order,
  gte: order,
  lt: order,
  lte: order,
  between: { operands: ['ordered', 'ordered', 'ordered'], result: 'boolean' },

  contains: match,
  startsWith: match,
  endsWith: match,
  like: match,
  length: { operands: ['text'], result: 'integer' },
  lower: textChange,
  upper: textChange,
  trim: textChange,
  substring: { operands: ['text', 'integer', 'integer'], result: 'text', optional: 1 },
  indexOf: { operands: ['text', 'text'], result: 'integer' },
  concat: { operands: ['text', 'text'], result: 'text', repeats: true },
  replace: { operands: ['text', 'text', 'text'], result: 'text' },

  add: arithmetic,
  sub: arithmetic,
  mul: arithmetic,
  div: { operands: ['number', 'number'], result: 'float' },
  mod: { operands: ['integer', 'integer'], result: 'arithmetic' },
  neg: sign,
  abs: sign,
  floor: rounding,
  ceil: rounding,
  round: rounding,

  year: datePart,
  month: datePart,
  day: datePart,
  hour: datePart,
  minute: datePart,
  second: datePart,
  addDays: { operands: ['date', 'integer'], result: 'subject' },

  any: quantifier,
  all: { operands: ['rows', 'test'], result: 'boolean' },
  none: quantifier,
  count: { operands: ['rows', 'test'], result: 'integer', optional: 1 },
  sum: aggregate,
  avg: { operands: ['rows', 'selector'], result: 'float' },
  min: aggregate,
  max: aggregate,
  where: { operands: ['rows', 'test'], result: 'subject' },
  first: { operands: ['rows', 'selector', 'direction'], result: 'row', optional: 2 },

  has: { operands: ['rows', 'value'], result: 'boolean', foldsCase: true },
  hasAny: containment,
  hasAll: containment,

  at: { operands: ['json', 'key'], result: 'json', repeats: true },
  asText: { operands: ['json'], result: 'text' },
  asNumber: { operands: ['json'], result: 'float' },
  asBoolean: { operands: ['json'], result: 'flag' },
  asList: { operands: ['json'], result: 'list' },

  unaccent: textChange,

  elements: { operands: ['rows'], result: 'subject' },
  indexIn: { operands: ['text', 'list'], result: 'integer' },
  pick: { operands: ['integer', 'list'], result: 'text' },
  customTest: { operands: ['declared'], result: 'boolean', repeats: true },
  customValue: { operands: ['declared'], result: 'declared', repeats: true },
} as const satisfies Record<string, Signature>

/** The name of an operator. */
export type Operator = keyof typeof operators

/** The operators that nobody writes by name: binding makes the first three, and `defineOperator` the others. */
const unwritten = ['elements', 'indexIn', 'pick', 'customTest', 'customValue'] as const

/** The operators of JSON, lists, accents, ordered enums and `defineOperator`. A provider may leave them out. */
export type OptionalOperator =
  (typeof unwritten)[number] | 'at' | 'asText' | 'asNumber' | 'asBoolean' | 'asList' | 'unaccent'

/** The operators that `prepare` spells with others. */
export type DerivedOperator =
  'ne' | 'notIn' | 'isNotNull' | 'between' | 'all' | 'none' | 'has' | 'hasAny' | 'hasAll'

/** The operators that are left after `simplify`, apart from the optional ones. */
export type CoreOperator = Exclude<Operator, DerivedOperator | OptionalOperator>

/** The core operators that test something, apart from `and`, `or` and `not`. */
export type TestOperator = Exclude<
  { [Op in CoreOperator]: (typeof operators)[Op]['result'] extends 'boolean' ? Op : never }[CoreOperator],
  'and' | 'or' | 'not'
>

/** The core operators that compute a value. */
export type ValueOperator = Exclude<CoreOperator, TestOperator | 'and' | 'or' | 'not' | 'where' | 'first'>

export function isOperator(name: string): name is Operator {
  return Object.hasOwn(operators, name)
}

/** Whether a lambda, filter text or JSON can name this operator. */
export function isWritten(name: string): name is Operator {
  return isOperator(name) && !(unwritten as readonly string[]).includes(name)
}

export const writtenOperators = (): Operator[] => Object.keys(operators).filter(isWritten)

export function isContainment(op: string): op is 'has' | 'hasAny' | 'hasAll' {
  return op === 'has' || op === 'hasAny' || op === 'hasAll'
}

/**
 * An operator's row in the operator table.
 *
 * @example
 * ```ts
 * signatureOf('contains').operands // => ['text', 'text']
 * ```
 */
export function signatureOf(op: Operator): Signature {
  return operators[op]
}

export function operandKind({ operands }: Signature, index: number): OperandKind {
  return operands[Math.min(index, operands.length - 1)]!
}

export function takesCount({ operands, optional = 0, repeats }: Signature, count: number): boolean {
  return count >= operands.length - optional && (repeats === true || count <= operands.length)
}

/** The operators that compare two values by their order. */
export type OrderOperator = {
  [Op in Operator]: (typeof operators)[Op]['operands'] extends readonly ['ordered', 'ordered'] ? Op : never
}[Operator]

/** What an order test `a op b` says. */
export interface OrderTest {
  /** It holds where `a` is above `b`, and not where it is below. */
  readonly above: boolean
  /** It holds where the two are equal. */
  readonly inclusive: boolean
  /** It holds of two present values exactly where this test does not. */
  readonly opposite: OrderOperator
  /** `b mirror a` is the same test. */
  readonly mirror: OrderOperator
}

export const orderTests: Record<OrderOperator, OrderTest> = {
  gt: { above: true, inclusive: false, opposite: 'lte', mirror: 'lt' },
  gte: { above: true, inclusive: true, opposite: 'lt', mirror: 'lte' },
  lt: { above: false, inclusive: false, opposite: 'gte', mirror: 'gt' },
  lte: { above: false, inclusive: true, opposite: 'gt', mirror: 'gte' },
}

export function isOrderTest(op: string): op is OrderOperator {
  return Object.hasOwn(orderTests, op)
}

/** Whether an order test holds of two values that compare with this sign. */
export function holdsAtSign(op: OrderOperator, sign: number): boolean {
  return sign ? sign > 0 === orderTests[op].above : orderTests[op].inclusive
}

/** The core test that each of these negates. */
export const negatedTests: Record<'ne' | 'notIn' | 'isNotNull' | 'none', TestOperator> = {
  ne: 'eq',
  notIn: 'in',
  isNotNull: 'isNull',
  none: 'any',
}

export function isLogic(op: Operator): op is 'and' | 'or' | 'not' {
  return op === 'and' || op === 'or' || op === 'not'
}
