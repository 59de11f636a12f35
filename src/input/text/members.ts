import { describe } from '../../errors/error.js'
import { writtenOperators, type Operator } from '../../tree/operators.js'
import { suggestion } from '../../errors/suggestion.js'
import { familyOf } from '../../values/types.js'
import { findMember } from '../resolve/access.js'
import { reject, spanning } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import type { Parser } from './parser.js'
import type { Token } from './scanner.js'

// Finds the operator or the member that a name after a dot means.

/** An operator, or `find`: the first row by key that passes a test. */
export type Method = Operator | 'find'

/** The spellings of JavaScript and .NET. */
const otherSpellings: Record<string, Method> = {
  equals: 'eq',
  includes: 'contains',
  toLower: 'lower',
  toLowerCase: 'lower',
  toLowerInvariant: 'lower',
  toUpper: 'upper',
  toUpperCase: 'upper',
  toUpperInvariant: 'upper',
  ceiling: 'ceil',
  some: 'any',
  every: 'all',
  filter: 'where',
  average: 'avg',
  longCount: 'count',
  firstOrDefault: 'find',
  find: 'find',
  hasValue: 'isNotNull',
}

const ownNames = writtenOperators().filter(op => op !== 'when')

const methods = new Map<string, Method>([
  ...ownNames.map(op => [op.toLowerCase(), op] as const),
  ...Object.entries(otherSpellings).map(([name, method]) => [name.toLowerCase(), method] as const),
])

/** Methods that may go without their parentheses, as they are properties in JavaScript or .NET. */
const PROPERTY_METHOD = /^(?:length|count|year|month|day|hour|minute|second|hasvalue)$/i

export function findMethod(subject: Term, name: string): Method | undefined {
  const method = methods.get(name.toLowerCase())
  // LINQ's First takes a test, where ours takes a sort key.
  if (method === 'first' && name !== 'first') return 'find'
  return method === 'length' && ['rows', 'list'].includes(subject.node.typing.type) ? 'count' : method
}

/** Whether a name after a value's dot is one of its methods or properties. */
export function isValueWord(name: string): boolean {
  return methods.has(name.toLowerCase()) || /^(?:value|date)$/i.test(name)
}

export function unknownMethod({ text, place }: Token): never {
  if (/^(?:tostring|cast|oftype)$/i.test(text)) reject(`The cast ${describe(text)} is not supported.`, place)
  if (/^hasflag$/i.test(text)) reject(`The bit test ${describe(text)} is not supported.`, place)
  const near = suggestion(text, [...ownNames, ...Object.keys(otherSpellings)])
  reject(`Unknown method ${describe(text)}.${near}`, place)
}

/** A name without parentheses: a member of a row, or a property of a value. */
export function readProperty({ resolver, days }: Parser, subject: Term, { text, place }: Token): Term {
  if (subject.node.typing.type !== 'row' && subject.node.typing.type !== 'json') {
    const whole = spanning(subject.place, place)
    if (PROPERTY_METHOD.test(text))
      return resolver.call(findMethod(subject, text) as Operator, [subject], whole)
    if (text.toLowerCase() === 'date' && familyOf(subject.node.typing.type) === 'date')
      return days.dayOf(subject, whole)
    // .NET reaches into a nullable value with .Value.
    if (!subject.access && text.toLowerCase() === 'value') return { ...subject, place: whole }
  }
  return resolver.member(subject, text, place)
}

/** Whether `name()` on the subject is a computed member, which C# would declare as a method. */
export function isComputed({ node, access }: Term, { text, place }: Token): boolean {
  const member = node.typing.type === 'row' && findMember(access!, text, place)
  return !!member && member.entity.computed.has(member.name)
}
