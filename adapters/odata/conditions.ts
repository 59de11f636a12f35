import { compareValues, excerpt, familyOf, fieldOf, isCall, targetOf } from 'predikit/kit'
import type { CallNode, LambdaNode, Node, Operator, Scalar, TestOperator } from 'predikit/kit'
import {
  holdsAtSign,
  isOrderTest,
  NODE_COST,
  orderTests,
  redactRefusal,
  type OrderOperator,
} from '../../src/internal.js'
import { filterText, IN_MEMORY, join, unsupported, type Context, type Filter } from './context.js'
import { literal } from './literals.js'
import {
  guardsOf,
  nestedContext,
  anyMissing,
  lowerLambdas,
  relationPath,
  rowPath,
  type ValueExpression,
} from './paths.js'
import { callOf, countOf, lowerValue, widened } from './values.js'

// OData's `not` of null is null, and a function of null is null. So negation stands only on single tests,
// beside a test for each null.

type Rule = (context: Context, test: CallNode, negated: boolean) => Filter

const orderWords: Record<OrderOperator, string> = { gt: 'gt', gte: 'ge', lt: 'lt', lte: 'le' }

/** OData's word for an order test or an equality, or for its opposite. */
function comparatorOf(op: Operator, negated: boolean): string {
  if (isOrderTest(op)) return orderWords[negated ? orderTests[op].opposite : op]
  return negated ? 'ne' : 'eq'
}

/**
 * Makes a test false where an operand is missing, and its negation true: `not (a gt 1)` is
 * `a le 1 or a eq null`.
 */
function withNullChecks(text: string, operands: readonly ValueExpression[], negated: boolean): Filter {
  return negated
    ? join('or', [{ text }, anyMissing(operands)])
    : join('and', [...guardsOf(operands, false), { text }])
}

/** A service sorts text by its language, an enum by its numbers, and a guid as it likes. */
export function checkOrder(node: Node): void {
  const field = fieldOf(node)
  const { type } = node.typing
  if (type === 'bytes') unsupported(`an order by the bytes ${excerpt(node)}`, IN_MEMORY)
  if (
    familyOf(type) !== 'text' ||
    type === 'time' ||
    (field?.collation === 'binary' && field.type !== 'enum')
  )
    return
  const declare =
    field && field.type !== 'enum'
      ? `If the service sorts it so, declare collation: 'binary' in the model. `
      : ''
  unsupported(
    `the order of ${field ? `${field.entity.name}.${field.name}` : 'computed text'} by code point`,
    declare + IN_MEMORY,
  )
}

function withConstants(
  context: Context,
  test: CallNode,
  values: readonly Scalar[],
  negated: boolean,
): Filter {
  const subject = test.args[0]!
  const { type } = subject.typing
  const { op } = test
  // `narrow` and `restate` have turned each test of a stored timestamp into bounds.
  if (type === 'timestamp' && subject.kind !== 'field') unsupported(test, IN_MEMORY)
  const literals = [...new Set(values.map(value => literal(value, type)))].filter(text => text !== undefined)
  if (!literals.length) return isOrderTest(op) ? unsupported(test, `The constant is no ${type}.`) : negated
  const operand = isCall(subject, 'count') ? countOf(context, subject) : lowerValue(context, subject)
  const membership = `${operand.text} in (${literals.join()})`
  const text =
    literals.length > 1
      ? negated
        ? `not (${membership})`
        : membership
      : `${operand.text} ${comparatorOf(op, negated)} ${literals[0]}`
  if (!isCall(subject, 'count')) return withNullChecks(text, [operand], negated)
  // The collection of a missing row is empty.
  const holds = (sign: number): boolean => (isOrderTest(op) ? holdsAtSign(op, sign) : sign === 0)
  const passesNone = values.some(value => holds(compareValues(0, value!))) !== negated
  return join(passesNone ? 'or' : 'and', [{ text }, anyMissing([operand], !passesNone)])
}

function comparable(context: Context, test: CallNode): ValueExpression[] {
  const types = test.args.map(arg => arg.typing.type)
  if (types.includes('timestamp'))
    unsupported(
      test,
      `It compares finer than a millisecond: compare each timestamp with a constant. ${IN_MEMORY}`,
    )
  const [left, right] = test.args.map(({ typing }) => `${typing.type} ${typing.values?.join()}`)
  if (left !== right && familyOf(types[0]!) === 'text')
    unsupported(test, `Text, uuids and each enum are different types. ${IN_MEMORY}`)
  // Memory compares a bigint with a decimal or a float as doubles, so both sides are cast.
  const rounds = types.includes('bigint') && types.some(type => type === 'decimal' || type === 'float')
  return test.args.map(arg => (rounds ? widened(context, arg) : lowerValue(context, arg)))
}

function comparison(context: Context, test: CallNode, negated: boolean): Filter {
  const { op, args } = test
  const operand = args[1]!
  if (args[0]!.typing.type === 'bytes') unsupported(test, `It compares bytes only with null. ${IN_MEMORY}`)
  if (isOrderTest(op)) for (const arg of args) if (arg.kind !== 'constant') checkOrder(arg)
  if (operand.kind === 'list') return withConstants(context, test, operand.values, negated)
  if (operand.kind === 'constant') return withConstants(context, test, [operand.value], negated)

  const sides = comparable(context, test)
  const text = sides.map(side => side.text).join(` ${comparatorOf(op, negated)} `)
  const [outer, inner] = negated ? (['and', 'or'] as const) : (['or', 'and'] as const)
  if (op === 'eq' && !sides.some(side => side.guards.length)) return { text }
  if (isOrderTest(op) && !orderTests[op].inclusive) return withNullChecks(text, sides, negated)
  // Even `ge` and `le` hold of two nulls.
  const ofPresent = join(inner, [anyMissing(sides, !negated), { text }])
  if (op !== 'eq') return ofPresent
  return join(outer, [
    ofPresent,
    join(
      inner,
      sides.map(side => anyMissing([side], negated)),
    ),
  ])
}

const matching =
  (name: string): Rule =>
  (context, { args }, negated) => {
    const call = callOf(context, name, args)
    return withNullChecks(`${negated ? 'not ' : ''}${call.text}`, [call], negated)
  }

function any(context: Context, { args }: CallNode, negated: boolean): Filter {
  const { parent, text, filters } = relationPath(context, args[0]!)
  const entities = Object.values(targetOf(context.root)!.model)
  let variable = `x${context.depth || ''}`
  // Inside `$count($filter=…)`, a field called `x` would be read as the variable `x`, so the variable gets
  // another name.
  const hides = ({ name, fields, relations }: (typeof entities)[number]): boolean =>
    [...fields.keys(), ...relations.keys()].some(member => context.rename(member, name) === variable)
  while (entities.some(hides)) variable += '_'
  const test = lowerLambdas(
    nestedContext(context, variable),
    [...filters, ...(args.slice(1) as LambdaNode[])],
    variable,
  )
  if (test === false) return negated
  const lambda = test === true ? '' : `${variable}:${test.text}`
  return withNullChecks(`${negated ? 'not ' : ''}${text}/any(${lambda})`, [parent], negated)
}

function isNull(context: Context, test: CallNode, negated: boolean): Filter {
  const subject = test.args[0]!
  const { type } = subject.typing
  if (type === 'list') unsupported(test, 'Its collections are empty, never null. Use none().')
  return anyMissing([type === 'row' ? rowPath(context, subject) : lowerValue(context, subject)], negated)
}

const rules: Record<TestOperator, Rule> = {
  eq: comparison,
  in: comparison,
  gt: comparison,
  gte: comparison,
  lt: comparison,
  lte: comparison,
  contains: matching('contains'),
  startsWith: matching('startswith'),
  endsWith: matching('endswith'),
  like: (_, test) => unsupported(test, `It takes one % in a pattern, and _ only before it. ${IN_MEMORY}`),
  isNull,
  any,
}

export function lowerCondition(context: Context, node: Node, negated: boolean): Filter {
  if (node.kind === 'constant') return (node.value === true) !== negated
  const test = node as CallNode
  if (test.op === 'not') return lowerCondition(context, test.args[0]!, !negated)
  if (test.op !== 'and' && test.op !== 'or') {
    const filter = redactRefusal(test, () =>
      test.op === 'customTest'
        ? unsupported(test, 'Test it in memory.')
        : rules[test.op as TestOperator](context, test, negated),
    )
    context.budget.spend(NODE_COST + filterText(filter).length)
    return filter
  }
  const terms = test.args.map(term => lowerCondition(context, term, negated))
  return join((test.op === 'and') === negated ? 'or' : 'and', terms)
}
