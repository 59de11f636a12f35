import type { TextOptions } from '../../builder/refs.js'
import { call, constant, field, junction, lambda, list, parameter, type Node } from '../../tree/nodes.js'
import { testWithoutAccents } from '../../tree/derived.js'
import { isContainment, isOrderTest, orderTests } from '../../tree/operators.js'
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
  if (member.typing.type !== 'rows' || !member.access) return testAlongPath(next, rest, test)
  return anyElement(next, element => testAlongPath(element, rest, test))
}

export function anyElement(rows: Node, test: (element: Node) => Node): Node {
  const element = parameter()
  return call('any', [rows, lambda([element], test(element))])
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
  { ignoreCase = false, ignoreAccents }: TextOptions,
): Node {
  const value = values[0]!
  const test = ignoreAccents ? testWithoutAccents : call
  if (value instanceof Period) {
    const periods = values as readonly Period[]
    if (!isContainment(op)) return periodTest(subject, op, periods)
    const sought = op === 'hasAll' ? periods.map(period => [period]) : [periods]
    return junction(
      'and',
      sought.map(some => anyElement(subject, element => periodTest(element, 'in', some))),
    )
  }
  switch (op) {
    case 'isNull':
    case 'isNotNull':
      return call(value === (op === 'isNull') ? 'isNull' : 'isNotNull', [subject])
    case 'in':
    case 'notIn':
    case 'hasAny':
    case 'hasAll':
      return test(op, [subject, list([...values] as Scalar[])], ignoreCase)
    case 'search':
      return test('contains', [subject, constant(value)], true)
    default:
      return test(op, [subject, constant(value)], ignoreCase)
  }
}
