import { foldCase, narrow, node, parseLike, unfold } from 'predikit/kit'
import type { CallNode, Node, Operator, Scalar, TestRule, TypeName } from 'predikit/kit'
import { isOrderTest, orderTests } from '../../src/internal.js'
import { IN_MEMORY, unsupported } from './context.js'
import { byLabels } from './enums.js'
import { END_OF_DAY } from './literals.js'

// Rewrites tests that OData lacks, such as `like` and `ignoreCase`, with those that it has.

/** Each σ doubles the spellings of a constant. */
const MAX_SIGMAS = 6

const computed = (op: Operator, type: TypeName, subject: Node, ...numbers: number[]): Node => ({
  ...(node.call(op, [subject, ...numbers.map(node.constant)]) as CallNode),
  typing: { type, nullable: subject.typing.nullable },
})

/** The texts in lower case that fold to this one. Only σ has two forms. */
function spellingsOf(test: CallNode, folded: string): string[] {
  const [first, ...rest] = folded.split('σ')
  if (rest.length > MAX_SIGMAS) unsupported(test, `It has too many spellings of σ. ${IN_MEMORY}`)
  return rest.reduce((texts, part) => texts.flatMap(text => [`${text}σ${part}`, `${text}ς${part}`]), [first!])
}

/** `ignoreCase` becomes a test of the subject in lower case. */
function inLowerCase(test: CallNode, values: readonly Scalar[]): Node {
  const lower = computed('lower', 'text', test.args[0]!)
  const spellings = values.flatMap(value => spellingsOf(test, foldCase(value as string)))
  if (test.op === 'eq' || test.op === 'in') return node.call('in', [lower, node.list(spellings)])
  return node.call(
    'or',
    spellings.map(text => node.call(test.op, [lower, node.constant(text)])),
  )
}

/** `like('a_c%d')` becomes a length, a test for each known part of the start, and a test of the end. */
function likeByParts(subject: Node, pattern: string): Node | undefined {
  const [start = [], end, more] = parseLike(pattern)
  if (more || end?.includes(null)) return undefined
  const length = node.constant(start.length + (end?.length ?? 0))
  const tests = [node.call(end ? 'gte' : 'eq', [computed('length', 'integer', subject), length])]
  for (let at = 0, until = 0; at < start.length; at = ++until) {
    while (start[until]) until++
    const part = node.constant(start.slice(at, until).join(''))
    if (until > at)
      tests.push(node.call('eq', [computed('substring', 'text', subject, at, until - at), part]))
  }
  if (end?.length) tests.push(node.call('endsWith', [subject, node.constant(end.join(''))]))
  return node.call('and', tests)
}

function withoutExtras(test: CallNode): Node | undefined {
  const [subject, operand] = test.args as [Node, Node?]
  if (operand?.kind !== 'constant' && operand?.kind !== 'list') return undefined
  const values = operand.kind === 'list' ? operand.values : [operand.value]
  if (test.ignoreCase) return inLowerCase(test, values)
  if (test.op === 'like') return likeByParts(subject, values[0] as string)
  if (subject.typing.type === 'time' && values[0] === END_OF_DAY && isOrderTest(test.op))
    return orderTests[test.op].above ? node.constant(false) : node.call('isNotNull', [subject])
  // A service's timestamps can be finer than a Date, so each is a range, however long the list.
  if (test.op !== 'in' || subject.typing.type !== 'timestamp') return undefined
  return node.call(
    'or',
    values.map(value => node.call('eq', [subject, node.constant(value)])),
  )
}

/** Restates a test with what OData has. */
export const restate: TestRule = test => narrow(test) ?? unfold(test) ?? byLabels(test) ?? withoutExtras(test)
