import { isCall, node } from 'predikit/kit'
import type { CallNode, Node, Scalar } from 'predikit/kit'
import { holdsAtSign, isOrderTest } from '../../src/internal.js'

// A service orders an enum by numbers that the model does not know, so its order is spelled with its labels.

/** The labels of an `indexIn` or a `pick`, in their order. */
export const labelsOf = ({ args: [, labels] }: CallNode): readonly Scalar[] =>
  labels?.kind === 'list' ? labels.values : []

/** `pick(place, ['low', 'high']) == 'high'` becomes `place == 1`. */
function testOfPlace({ op, args: [, operand], ignoreCase }: CallNode, pick: CallNode): Node | undefined {
  const place = pick.args[0]!
  if (op === 'isNull') return node.call(op, [place])
  if (ignoreCase || (op !== 'eq' && op !== 'in')) return undefined
  if (operand?.kind !== 'constant' && operand?.kind !== 'list') return undefined
  const wanted = operand.kind === 'list' ? operand.values : [operand.value]
  return node.call(
    'or',
    labelsOf(pick).flatMap((label, i) =>
      wanted.includes(label) ? [node.call('eq', [place, node.constant(i)])] : [],
    ),
  )
}

/** `indexIn(level, ['low', 'high']) > 0` becomes `level in ['high']`. Two places are compared label by label. */
function testOfLabels({ op, args: [, operand] }: CallNode, place: CallNode): Node | undefined {
  const subject = place.args[0]!
  if (op === 'isNull') return node.call(op, [subject])
  if (!isOrderTest(op) && op !== 'eq') return undefined
  const labels = labelsOf(place)
  const against = (other: number): Node =>
    node.call('in', [
      subject,
      node.list(labels.filter((_, i) => (op === 'eq' ? i === other : holdsAtSign(op, i - other)))),
    ])
  if (operand?.kind === 'constant') return against(Number(operand.value))
  if (!isCall(operand!, 'indexIn')) return undefined
  return node.call(
    'or',
    labelsOf(operand).map((label, i) =>
      node.call('and', [node.call('eq', [operand.args[0]!, node.constant(label)]), against(i)]),
    ),
  )
}

/** Restates a test of an ordered enum's places as tests of its labels. */
export function byLabels(test: CallNode): Node | undefined {
  const subject = test.args[0]!
  if (subject.kind !== 'call') return undefined
  if (subject.op === 'pick') return testOfPlace(test, subject)
  return subject.op === 'indexIn' ? testOfLabels(test, subject) : undefined
}
