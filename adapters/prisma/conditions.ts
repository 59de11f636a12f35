import { fieldOf, isCall, sourceOf } from 'predikit/kit'
import type { CallNode, Field, LambdaNode, Node, TestOperator } from 'predikit/kit'
import { NODE_COST, redactRefusal } from '../../src/internal.js'
import { compareFields } from './compare-fields.js'
import { and, not, or, present, related, type Filter } from './filter.js'
import { prismaPathOf } from './relations.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { againstConstants, fieldBeneath, refuseValue } from './subjects.js'

/** The row that a filter speaks of. Prisma's filters see no other. */
export interface Context {
  readonly settings: Settings
  readonly row: Node
}

export function lowerLambda(settings: Settings, { parameters, body }: LambdaNode): Filter {
  return lowerCondition({ settings, row: parameters[0]! }, body)
}

/** `rows`, a to-one row or a collection, has a row that passes the filter. */
export function someRelated(context: Context, rows: Node, filter: Filter): Filter {
  const { settings } = context
  settings.budget.spend(NODE_COST)
  if (rows === context.row) return filter
  if (rows.kind === 'parameter')
    unsupported(settings, 'a test inside a collection that uses the row outside it', USE_SQL)
  const { parent, relation, filters } = sourceOf(rows) ?? refuseValue(settings, rows)
  const row = relation.type === 'row' ? rows : undefined
  const scope = and(filters.map(each => lowerLambda(settings, each)))
  return someRelated(context, parent, related({ row, path: prismaPathOf(settings, relation), scope }, filter))
}

/** The field's row exists, and passes what `make` says of the field. */
export function ofField(context: Context, node: Node, make: (field: Field) => Filter): Filter {
  const field = fieldOf(node)
  if (!field || node.kind !== 'field') refuseValue(context.settings, node)
  return someRelated(context, node.of, make(field))
}

function valueTest(context: Context, test: CallNode): Filter {
  const { settings } = context
  const [subject, operand] = test.args as [Node, Node]
  if (operand.kind === 'constant' || operand.kind === 'list') {
    const values = operand.kind === 'list' ? operand.values : [operand.value]
    return ofField(context, fieldBeneath(subject), field => againstConstants(settings, test, field, values))
  }
  if (subject.kind !== 'field' || operand.kind !== 'field' || subject.of !== operand.of)
    unsupported(
      settings,
      test,
      `It compares a field only with a constant or a field of the same row. ${USE_SQL}`,
    )
  const holds = ofField(context, subject, field => compareFields(settings, test, field, fieldOf(operand)!))
  if (test.op !== 'eq') return holds
  // Two missing values are equal.
  return or([holds, and(test.args.map(side => not(ofField(context, side, present))))])
}

const rules: Record<TestOperator, (context: Context, test: CallNode) => Filter> = {
  eq: valueTest,
  in: valueTest,
  gt: valueTest,
  gte: valueTest,
  lt: valueTest,
  lte: valueTest,
  contains: valueTest,
  startsWith: valueTest,
  endsWith: valueTest,
  like: valueTest,
  isNull(context, { args: [subject] }) {
    if (subject!.typing.type === 'row') return not(someRelated(context, subject!, true))
    return not(ofField(context, fieldBeneath(subject!), present))
  },
  any: (context, { args: [rows, passes] }) =>
    someRelated(context, rows!, !passes || lowerLambda(context.settings, passes as LambdaNode)),
}

/** A simplified condition as a filter. */
export function lowerCondition(context: Context, node: Node): Filter {
  if (node.kind === 'constant') return node.value === true
  if (isCall(node, 'not')) return not(lowerCondition(context, node.args[0]!))
  const test = node as CallNode
  if (test.op !== 'and' && test.op !== 'or')
    return redactRefusal(test, () =>
      test.op === 'customTest'
        ? refuseValue(context.settings, test)
        : rules[test.op as TestOperator](context, test),
    )
  const terms = test.args.map(term => lowerCondition(context, term))
  return test.op === 'and' ? and(terms) : or(terms)
}
