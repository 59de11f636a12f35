import { describe } from '../../errors/error.js'
import type { Operator } from '../../tree/operators.js'
import { suggestion } from '../../errors/suggestion.js'
import { typing, type TypeName } from '../../values/types.js'
import { reject, type Place } from '../resolve/issues.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Term } from '../resolve/term.js'
import { notSupported } from './literals.js'
import type { Token } from '../text/scanner.js'

export type Build = (resolver: Resolver, operands: readonly Term[], place: Place) => Term

const direct =
  (op: Operator): Build =>
  (resolver, operands, place) =>
    resolver.call(op, operands, place)

/** OData rounds a half away from zero, where `round` rounds it up. */
const round: Build = (resolver, operands, place) => {
  const call = (op: Operator, ...args: Term[]): Term => resolver.call(op, args, place)
  const upwards = call('round', ...operands)
  const value = operands[0]!
  const downwards = call('neg', call('round', call('neg', resolver.again(value))))
  return call('when', call('lt', resolver.again(value), resolver.value(0, place)), downwards, upwards)
}

/** OData counts a negative start from the end, where `substring` takes it for 0. */
const substring: Build = (resolver, operands, place) => {
  const call = (op: Operator, ...args: Term[]): Term => resolver.call(op, args, place)
  const [text, start, ...length] = operands
  if (!text || start?.node.typing.type !== 'integer' || (start.literal && Number(start.literal.value) >= 0))
    return call('substring', ...operands)
  const fromEnd = call('add', call('length', resolver.again(text)), start)
  if (start.literal) return call('substring', text, fromEnd, ...length)
  const isNegative = call('lt', resolver.again(start), resolver.value(0, place))
  return call('substring', text, call('when', isNegative, fromEnd, resolver.again(start)), ...length)
}

const functions = new Map<string, Build>([
  ...(['contains', 'startsWith', 'endsWith', 'length', 'indexOf', 'concat', 'trim', 'replace'] as const).map(
    op => [op.toLowerCase(), direct(op)] as const,
  ),
  ...(['year', 'month', 'day', 'hour', 'minute', 'second', 'floor'] as const).map(
    op => [op, direct(op)] as const,
  ),
  ['substringof', (resolver, operands, place) => resolver.call('contains', operands.toReversed(), place)],
  ['tolower', direct('lower')],
  ['toupper', direct('upper')],
  ['ceiling', direct('ceil')],
  ['round', round],
  ['substring', substring],
])

const UNSUPPORTED =
  /^(?:isof|time|(?:min|max)datetime|(?:total|fractional)seconds|totaloffsetminutes|matchespattern|hassub(?:set|sequence)|geo\..*)$/i

export function isFunction({ text }: Token): boolean {
  return functions.has(text.toLowerCase()) || /^(?:cas[et]|date|now)$/i.test(text) || UNSUPPORTED.test(text)
}

export function functionNamed({ text, place }: Token): Build {
  const build = functions.get(text.toLowerCase())
  if (build) return build
  if (UNSUPPORTED.test(text)) notSupported(`function ${describe(text)}`, place)
  reject(`Unknown function ${describe(text)}.${suggestion(text, functions.keys())}`, place)
}

/** `div` of integers, which drops the fraction towards zero. What is left after `mod` divides exactly. */
export function divideWhole(resolver: Resolver, left: Term, right: Term, place: Place): Term {
  const call = (op: Operator, ...args: Term[]): Term => resolver.call(op, args, place)
  if (left.node.typing.type === 'bigint' || right.node.typing.type === 'bigint')
    notSupported('"div" of 64-bit integers', place, 'It would lose digits. Use "divby".')
  const remainder = call('mod', resolver.again(left), resolver.again(right))
  return call('floor', call('div', call('sub', left, remainder), right))
}

/** The types that each cast leaves as they are. */
const casts = new Map<string, readonly TypeName[]>([
  ['Edm.Int64', ['integer', 'bigint']],
  ['Edm.Decimal', ['integer', 'bigint', 'decimal']],
  ['Edm.Double', ['integer', 'decimal', 'float']],
  ['Edm.String', ['text', 'enum', 'uuid']],
])

/**
 * The casts that keep a value's meaning. The node is copied, so marking it as a decimal leaves the original
 * unmarked.
 */
export function cast(resolver: Resolver, value: Term, type: string, place: Place): Term {
  const { node } = value
  if (type === 'Edm.Double' && node.typing.type === 'bigint')
    return resolver.call('div', [value, resolver.value(1, place)], place)
  if (!casts.get(type)?.includes(node.typing.type))
    notSupported(`"cast" of ${node.typing.type} to ${describe(type)}`, place)
  // As text, a label loses its place in the order.
  if (node.typing.ordered) return resolver.call('concat', [value, resolver.value('', place)], place)
  const kept = type === 'Edm.String' ? typing('text', node.typing.nullable) : node.typing
  return { ...value, node: { ...node, typing: kept }, place }
}
