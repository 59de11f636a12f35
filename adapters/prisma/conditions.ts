import { fieldOf, isCall, sourceOf, walk } from 'predikit/kit'
import type { CallNode, Field, LambdaNode, Node, TestOperator } from 'predikit/kit'
import { NODE_COST, redactRefusal } from '../../src/internal.js'
import { compareFields } from './compare-fields.js'
import { and, not, or, present, related, type Filter } from './filter.js'
import { jsonPlaceOf, JsonTests } from './json.js'
import { someElement } from './lists.js'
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

function usesItsRow({ parameters, body }: LambdaNode): boolean {
  let isUsed = false
  walk(body, node => !(isUsed ||= node === parameters[0]))
  return isUsed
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
  // A polymorphic relation tests the row that has it, which Prisma can do only outside the relation.
  const outside = filters.filter(each => !usesItsRow(each)).map(each => lowerCondition(context, each.body))
  const scope = and(filters.filter(usesItsRow).map(each => lowerLambda(settings, each)))
  const path = prismaPathOf(settings, relation)
  return and([...outside, someRelated(context, parent, related({ row, path, scope }, filter))])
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
    const place = jsonPlaceOf(settings, subject)
    if (place)
      return ofField(context, place.column, field =>
        new JsonTests(settings, test, field, place).against(values),
      )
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
  isNull(context, test) {
    const { settings } = context
    if (test.args[0]!.typing.type === 'row') return not(someRelated(context, test.args[0]!, true))
    const subject = fieldBeneath(test.args[0]!)
    const place = jsonPlaceOf(settings, subject)
    if (!place) return not(ofField(context, subject, present))
    return not(ofField(context, place.column, field => new JsonTests(settings, test, field, place).present()))
  },
  any(context, test) {
    const [rows, passes] = test.args as [Node, LambdaNode?]
    if (isCall(rows, 'elements')) return ofField(context, ...someElement(context.settings, test))
    // A filtered list is no relation, and must be refused before the test of its elements is read.
    if (!sourceOf(rows)) refuseValue(context.settings, rows)
    return someRelated(context, rows, !passes || lowerLambda(context.settings, passes))
  },
}

/** A simplified condition as a filter. */
export function lowerCondition(context: Context, node: Node): Filter {
  if (node.kind === 'constant') return node.value === true
  if (isCall(node, 'not')) return not(lowerCondition(context, node.args[0]!))
  const test = node as CallNode
  if (test.op !== 'and' && test.op !== 'or')
    return redactRefusal(test, () =>
      Object.hasOwn(rules, test.op)
        ? rules[test.op as TestOperator](context, test)
        : refuseValue(context.settings, test),
    )
  const terms = test.args.map(term => lowerCondition(context, term))
  return test.op === 'and' ? and(terms) : or(terms)
}
