import {
  excerpt,
  fieldOf,
  isCall,
  type CallNode,
  type Node,
  type Operator,
  type ValueOperator,
} from 'predikit/kit'
import { isWholeType } from '../../src/internal.js'
import { IN_MEMORY, filterText, unsupported, type Context, type Filter } from './context.js'
import { literal } from './literals.js'
import {
  nestedContext,
  lowerLambdas,
  memberPath,
  relationPath,
  rowPath,
  type ValueExpression,
} from './paths.js'

// Writes fields, constants and computed values as OData expressions.

type Rule = (context: Context, node: CallNode) => ValueExpression

const PARTS_OF_A_DAY: readonly Operator[] = ['year', 'month', 'day']
const MAX_INT32 = 2 ** 31 - 1

const fromOperands = (text: string, operands: readonly ValueExpression[]): ValueExpression => ({
  text,
  nulls: operands.flatMap(each => each.nulls),
  guards: operands.flatMap(each => each.guards),
})

/** An operand of a function. To OData, a uuid or an enum is no text. */
function argument(context: Context, node: Node): ValueExpression {
  const { type } = node.typing
  if (type === 'uuid' || type === 'enum')
    unsupported(`a text function of the ${type} ${fieldOf(node)?.name ?? excerpt(node)}`, IN_MEMORY)
  return lowerValue(context, node)
}

export function callOf(context: Context, name: string, args: readonly Node[]): ValueExpression {
  const operands = args.map(arg => argument(context, arg))
  return fromOperands(`${name}(${operands.map(each => each.text).join()})`, operands)
}

const named =
  (name: string): Rule =>
  (context, { args }) =>
    callOf(context, name, args)

const refused =
  (why: string): Rule =>
  (_, node) =>
    unsupported(node, `${why} ${IN_MEMORY}`)

/**
 * A number as a double, or as 64 bits for a bigint result. OData would compute in the operands' own types,
 * where 32 bits overflow, `div` drops the fraction, and decimals differ from doubles.
 */
export function widened(context: Context, node: Node, toBigint = false): ValueExpression {
  const value = lowerValue(context, node)
  const { type } = node.typing
  const isWide = node.kind === 'constant' || type === (toBigint ? 'bigint' : 'float')
  return isWide ? value : { ...value, text: `cast(${value.text},${toBigint ? 'Edm.Int64' : 'Edm.Double'})` }
}

function arithmetic(context: Context, node: CallNode): ValueExpression {
  const { op, args, typing } = node
  const [left, right] = args.map(arg => widened(context, arg, typing.type === 'bigint')) as [
    ValueExpression,
    ValueExpression,
  ]
  const value = fromOperands(`(${left.text} ${op} ${right.text})`, [left, right])
  const divisor = args[1]!
  if ((op !== 'div' && op !== 'mod') || (divisor.kind === 'constant' && divisor.value)) return value
  if (op === 'mod' || divisor.kind === 'constant')
    unsupported(node, `A divisor of 0 fails the request. ${IN_MEMORY}`)
  // A double divided by zero is infinite, and to us missing.
  const isNotZero = (negated: boolean): Filter => ({ text: `${right.text} ${negated ? 'eq' : 'ne'} 0` })
  return { ...value, guards: [...value.guards, isNotZero] }
}

const rounding =
  (write: (text: string) => string): Rule =>
  (context, { args: [subject] }) => {
    if (isWholeType(subject!.typing.type)) return lowerValue(context, subject!)
    const value = widened(context, subject!)
    // `round` writes its operand twice, so nesting doubles the text.
    context.budget.spend(value.text.length)
    return { ...value, text: write(value.text) }
  }

function datePart(context: Context, node: CallNode): ValueExpression {
  const isDay = node.args[0]!.typing.type === 'date'
  if (isDay ? PARTS_OF_A_DAY.includes(node.op) : node.op === 'second')
    return callOf(context, node.op, node.args)
  const why = isDay ? 'A date has no time.' : "It reads a timestamp in the value's own zone, not in UTC."
  unsupported(node, `${why} Compare it with a range.`)
}

/** A count, which is null where the row that has the collection is missing. */
export function countOf(context: Context, { args }: CallNode): ValueExpression {
  const { parent, text, filters } = relationPath(context, args[0]!)
  const test = lowerLambdas(nestedContext(context), filters, '')
  return { ...parent, text: `${text}/$count${test === true ? '' : `($filter=${filterText(test)})`}` }
}

const rules: Record<ValueOperator, Rule> = {
  length: named('length'),
  lower: named('tolower'),
  upper: named('toupper'),
  indexOf: named('indexof'),
  trim: refused("Its trim() has other white space than JavaScript's."),
  replace: refused('It has no such function.'),
  concat(context, { args }) {
    const parts = args.map(arg => argument(context, arg))
    return fromOperands(
      parts.map(part => part.text).reduce((left, right) => `concat(${left},${right})`),
      parts,
    )
  },
  substring(context, node) {
    const [subject, ...offsets] = node.args
    const numbers = offsets.map(offset =>
      offset.kind === 'constant'
        ? Math.max(0, Math.min(Number(offset.value), MAX_INT32))
        : unsupported(node, `It counts a negative offset from the end, so give constants. ${IN_MEMORY}`),
    )
    const text = argument(context, subject!)
    return { ...text, text: `substring(${text.text},${numbers.join()})` }
  },

  add: arithmetic,
  sub: arithmetic,
  mul: arithmetic,
  div: arithmetic,
  mod: arithmetic,
  neg(context, { args, typing }) {
    const value = widened(context, args[0]!, typing.type === 'bigint')
    return { ...value, text: `(${value.text} mul -1)` }
  },
  floor: rounding(text => `floor(${text})`),
  ceil: rounding(text => `ceiling(${text})`),
  // OData rounds -2.5 to -3. This is Math.round, for every double.
  round: rounding(text => `(floor(${text} mul 2) sub floor(${text}))`),

  year: datePart,
  month: datePart,
  day: datePart,
  hour: datePart,
  minute: datePart,
  second: datePart,
  addDays(context, node) {
    const [subject, days] = node.args as [Node, Node]
    if (days.kind !== 'constant') unsupported(node, `It adds only a constant duration. ${IN_MEMORY}`)
    const [date, count] = [lowerValue(context, subject), Number(days.value)]
    return { ...date, text: `(${date.text} ${count < 0 ? 'sub' : 'add'} duration'P${Math.abs(count)}D')` }
  },

  count(context, node) {
    const count = countOf(context, node)
    return count.nulls.length
      ? unsupported(node, 'Its row can be missing: compare the count with a constant.')
      : count
  },
  sum: refused('A filter has no sum.'),
  avg: refused('A filter has no average.'),
  // `unfold` has restated these wherever they can be.
  min: refused('A minimum can only be compared with a constant.'),
  max: refused('A maximum can only be compared with a constant.'),
  when: refused('A choice can only stand in a test, a few at a time.'),
  coalesce: refused('A choice can only stand in a test, a few at a time.'),
  abs: refused('It can only stand in a test, a few at a time.'),
}

/** A simplified value as an expression that can stand beside any operator. */
export function lowerValue(context: Context, node: Node): ValueExpression {
  if (node.kind === 'constant')
    return fromOperands(literal(node.value, node.typing.type) ?? unsupported(node, IN_MEMORY), [])
  if (node.kind === 'field') {
    const field = fieldOf(node)!
    const row = rowPath(context, node.of)
    // An element of a list is the lambda's variable itself, and a count has no variable.
    const path = field.entity.isList
      ? row.text || unsupported(`a count of some elements of ${field.entity.name}`, `Use any(). ${IN_MEMORY}`)
      : memberPath(context, row.text, field)
    // Beside an Edm.Single, OData would round an integer or a decimal to four bytes too.
    const text = field.encoding === 'single' ? `cast(${path},Edm.Double)` : path
    return { text, nulls: field.nullable ? [path] : [], guards: row.guards }
  }
  if (isCall(node, 'unaccent')) unsupported(node, `It has no function for ignoreAccents. ${IN_MEMORY}`)
  const rule = node.kind === 'call' && (rules[node.op as ValueOperator] as Rule | undefined)
  return rule ? rule(context, node) : unsupported(node, IN_MEMORY)
}
