import { call, constant, field, junction, lambda, list, parameter, type Node } from '../../tree/nodes.js'
import { isOrderTest, orderTests } from '../../tree/operators.js'
import type { Scalar } from '../../values/types.js'
import type { Member } from '../resolve/access.js'
import type { FormOperator } from './definition.js'
import { Period } from './period.js'
import type { FormValue } from './values.js'

// Builds the condition that a filled form field stands for.

/** Applies a test at the end of a path. A collection on the way passes if any element does. */
export function testAlongPath(
  row: Node,
  [member, ...rest]: readonly Member[],
  test: (subject: Node) => Node,
): Node {
  if (!member) return test(row)
  const next = field(row, member.name)
  if (member.typing.type !== 'rows') return testAlongPath(next, rest, test)
  const element = parameter()
  return call('any', [next, lambda([element], testAlongPath(element, rest, test))])
}

const instant = (millis: number): Node => constant(Object.freeze(new Date(millis)))

function inPeriod(subject: Node, { start, end }: Period): Node {
  if (end - start === 1) return call('eq', [subject, instant(start)])
  return call('and', [call('gte', [subject, instant(start)]), call('lt', [subject, instant(end)])])
}

/** A day counts as a whole: "up to" takes all of it in, and "after" leaves all of it out. */
function periodTest(subject: Node, op: FormOperator, periods: readonly Period[]): Node {
  const { start, end } = periods[0]!
  if (isOrderTest(op)) {
    const { above, inclusive } = orderTests[op]
    // `gte` and `lt` turn at the period's start. `gt` and `lte` turn at its end, unless it is one instant.
    if (above === inclusive || end - start === 1) return call(op, [subject, instant(start)])
    return call(above ? 'gte' : 'lt', [subject, instant(end)])
  }
  const inside = junction(
    'or',
    periods.map(period => inPeriod(subject, period)),
  )
  return op === 'ne' || op === 'notIn' ? call('not', [inside]) : inside
}

/** The test of one member against a field's values; for `search`, against one term. */
export function memberTest(
  subject: Node,
  op: FormOperator,
  values: readonly FormValue[],
  ignoreCase: boolean,
): Node {
  const value = values[0]!
  if (value instanceof Period) return periodTest(subject, op, values as readonly Period[])
  switch (op) {
    case 'isNull':
    case 'isNotNull':
      return call(value === (op === 'isNull') ? 'isNull' : 'isNotNull', [subject])
    case 'in':
    case 'notIn':
      return call(op, [subject, list([...values] as Scalar[])], ignoreCase)
    case 'search':
      return call('contains', [subject, constant(value)], true)
    default:
      return call(op, [subject, constant(value)], ignoreCase)
  }
}
