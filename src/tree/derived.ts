// Spells `has`, `hasAny`, `hasAll` and `ignoreAccents` with plainer operators.
import { fail } from '../errors/error.js'
import { removeAccents } from '../values/text.js'
import type { Scalar } from '../values/types.js'
import { call, constant, junction, lambda, list, parameter, TRUE, type Node } from './nodes.js'
import { isContainment, type Operator } from './operators.js'

type MakeTest = (op: Operator, args: readonly Node[], ignoreCase: boolean) => Node

/** `roles.has(x)` becomes `roles.any(r => r.eq(x))`. */
export function spellContainment(
  op: Operator,
  [rows, operand]: readonly Node[],
  ignoreCase: boolean,
  makeTest: MakeTest = call,
): Node {
  const some = (test: Operator, value: Node): Node => {
    const element = parameter()
    return call('any', [rows!, lambda([element], makeTest(test, [element, value], ignoreCase))])
  }
  if (op !== 'hasAll') return some(op === 'has' ? 'eq' : 'in', operand!)
  if (operand!.kind !== 'list') fail('misuse', 'hasAll() needs a list of constants.')
  const { values, typing } = operand!
  // With no values the collection is still named, so that a wrong name is reported.
  if (!values.length) return call('all', [rows!, lambda([parameter()], TRUE)])
  return junction(
    'and',
    [...new Set(values)].map(value => some('in', list([value], typing))),
  )
}

const plain = (value: Scalar): Scalar => (typeof value === 'string' ? removeAccents(value) : value)

/** A text or a list of texts without accents. Constants lose them at once. */
export function unaccented(node: Node): Node {
  if (node.kind === 'list') return list(node.values.map(plain), node.typing)
  return node.kind === 'constant' ? constant(plain(node.value), node.typing) : call('unaccent', [node])
}

/** A text test with `{ ignoreAccents: true }`. */
export const testWithoutAccents: MakeTest = (op, args, ignoreCase) =>
  isContainment(op)
    ? spellContainment(op, args, ignoreCase, testWithoutAccents)
    : call(op, args.map(unaccented), ignoreCase)
