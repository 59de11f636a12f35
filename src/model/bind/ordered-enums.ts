// Restates the order of an `ordered` enum by its labels or their places, so that no target compares it as text.
import { describe, fail } from '../../errors/error.js'
import { suggestion } from '../../errors/suggestion.js'
import { call, isMissing, lambda, list, type CallNode, type Node } from '../../tree/nodes.js'
import { holdsAtSign, isOrderTest, type OrderOperator } from '../../tree/operators.js'
import { excerpt } from '../../tree/print.js'
import { typing, type Typing } from '../../values/types.js'

/** Whether a node holds only labels of this ordered enum, in the same order. */
function sharesOrder(node: Node, { values }: Typing): boolean {
  if (node.kind === 'constant') return node.value === null || values!.includes(node.value as string)
  return !!node.typing.ordered && JSON.stringify(node.typing.values) === JSON.stringify(values)
}

/** The typing of a choice between values of one ordered enum. */
export function orderedChoice(choices: readonly Node[], nullable: boolean): Typing | undefined {
  const first = choices.find(choice => choice.typing.ordered)?.typing
  return first && choices.every(choice => sharesOrder(choice, first))
    ? { type: 'enum', nullable, values: first.values, ordered: true }
    : undefined
}

/** What to sort a value by. */
export function sortable(node: Node): Node {
  const { ordered, values, nullable } = node.typing
  return ordered ? call('indexIn', [node, list(values!)], false, typing('integer', nullable)) : node
}

function compareByPlace(op: OrderOperator, left: Node, right: Node): Node {
  const [subject, other] = left.typing.ordered ? [left, right] : [right, left]
  const labels = subject.typing.values!
  if (!subject.typing.ordered || isMissing(other)) return call(op, [left, right])
  if (!sharesOrder(other, subject.typing)) {
    const [shown, hint] =
      other.kind === 'constant'
        ? [describe(other.value), suggestion(String(other.value), labels)]
        : [excerpt(other), '']
    fail('misuse', `${shown} has no place in the order of ${excerpt(subject)}.${hint}`)
  }
  if (other.kind !== 'constant') return call(op, [sortable(left), sortable(right)])
  const place = labels.indexOf(other.value as string)
  return call('in', [
    subject,
    list(labels.filter((_, i) => holdsAtSign(op, subject === left ? i - place : place - i))),
  ])
}

/** A bound call, restated if it orders such an enum. */
export function inEnumOrder(node: CallNode): Node {
  const { op, args } = node
  if (!args.some(arg => arg.typing.ordered)) return node
  const [first, second, ...rest] = args as [Node, Node, ...Node[]]
  if (isOrderTest(op)) return compareByPlace(op, first, second)
  if (op === 'between')
    return call('and', [compareByPlace('gte', first, second), compareByPlace('lte', first, rest[0]!)])
  if (second?.kind !== 'lambda') return node
  const byPlace = [first, lambda(second.parameters, sortable(second.body)), ...rest]
  if (op === 'first') return call(op, byPlace, false, node.typing)
  const place = call(op, byPlace, false, typing('integer', true))
  return call('pick', [place, list(second.typing.values!)], false, orderedChoice([second.body], true))
}
