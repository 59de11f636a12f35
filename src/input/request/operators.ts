import type { Operator } from '../../tree/operators.js'
import { familyOf } from '../../values/types.js'
import { readCheckbox } from '../form/text.js'
import { amending, reject, type Place } from '../resolve/issues.js'
import { checkLimit } from '../resolve/limits.js'
import { isCollection, isRow } from '../resolve/paths.js'
import { withOffsetSign } from '../resolve/query-string.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Term } from '../resolve/term.js'
import { onlyValue, placeOf, valuesOf, type Group, type Parameter } from './parameters.js'

/** What the operators of one request share. */
export interface Context {
  readonly resolver: Resolver
  readonly separator: string | undefined
}

type Rule = (context: Context, subject: Term, group: Group) => Term

function readFlag(value: unknown, place: Place): boolean {
  if (typeof value === 'boolean') return value
  if (typeof value !== 'string' && typeof value !== 'number') reject('Give true or false.', place)
  return amending(
    () => readCheckbox(`${value}`),
    (issue, message) => [{ ...issue, ...place }, message],
  )
}

function constant({ resolver }: Context, subject: Term, parameter: Parameter): Term {
  const { value } = parameter
  const place = placeOf([parameter])
  const family = familyOf(subject.node.typing.type)
  // Converters see a number only by its digits.
  if (Number.isSafeInteger(value)) return resolver.value(`${value as number}`, place)
  if (typeof value !== 'string' || family === 'text') return resolver.value(value, place)
  if (!value) reject('This is empty. Leave it out, or ask for a missing value with [null]=true.', place)
  if (family === 'boolean' && /^[01]$/.test(value)) return resolver.value(value === '1', place)
  return resolver.value(family === 'date' ? withOffsetSign(value) : value, place)
}

function constants(context: Context, subject: Term, group: Group): Term[] {
  const { resolver, separator } = context
  const items = valuesOf(group).flatMap(item =>
    separator && typeof item.value === 'string'
      ? item.value.split(separator).map(value => ({ ...item, value }))
      : item,
  )
  checkLimit(resolver.limits, 'list', items.length, placeOf(group))
  return items.map(item => constant(context, subject, item))
}

const compare =
  (op: Operator, ignoreCase = false): Rule =>
  (context, subject, group) =>
    context.resolver.call(
      op,
      [subject, constant(context, subject, onlyValue(group))],
      placeOf(group),
      ignoreCase,
    )

const not =
  (rule: Rule): Rule =>
  (context, subject, group) =>
    context.resolver.call('not', [rule(context, subject, group)], placeOf(group))

const list =
  (op: 'in' | 'notIn'): Rule =>
  (context, subject, group) => {
    const { resolver } = context
    const place = placeOf(group)
    return resolver.call(op, [subject, resolver.list(constants(context, subject, group), place)], place)
  }

const between: Rule = (context, subject, group) => {
  const bounds = constants(context, subject, group)
  if (bounds.length !== 2) reject('A range takes two values: the lowest and the highest.', placeOf(group))
  return context.resolver.call('between', [subject, ...bounds], placeOf(group))
}

/** Of a collection, "null" asks whether it is empty. */
const presence =
  (isMissing: boolean): Rule =>
  ({ resolver }, subject, group) => {
    const place = placeOf(group)
    // The element of a collection is never missing, so under `or` this would quietly miss the empty ones.
    if (subject.node.kind === 'parameter')
      reject('Here [null] must follow the name of a field or a relation.', place)
    const [missing, present] = isCollection(subject)
      ? (['none', 'any'] as const)
      : (['isNull', 'isNotNull'] as const)
    return resolver.call(
      readFlag(onlyValue(group).value, place) === isMissing ? missing : present,
      [subject],
      place,
    )
  }

/** A field without an operator equals its value, or one of its values. */
export const bareValues: Rule = (context, subject, group) => {
  if (isRow(subject))
    reject('This is a relation. Name one of its fields, or test it with [null].', placeOf(group))
  const values = constants(context, subject, group)
  const { resolver } = context
  const place = placeOf(group)
  return values.length === 1
    ? resolver.call('eq', [subject, ...values], place)
    : resolver.call('in', [subject, resolver.list(values, place)], place)
}

/** The operators by their names, which are Strapi's. An `i` at the end ignores case. */
const makeRules = (): Readonly<Record<string, Rule>> => ({
  eq: compare('eq'),
  eqi: compare('eq', true),
  ne: compare('ne'),
  nei: compare('ne', true),
  gt: compare('gt'),
  gte: compare('gte'),
  lt: compare('lt'),
  lte: compare('lte'),
  between,
  in: list('in'),
  notIn: list('notIn'),
  nin: list('notIn'),
  contains: compare('contains'),
  containsi: compare('contains', true),
  notContains: not(compare('contains')),
  notContainsi: not(compare('contains', true)),
  startsWith: compare('startsWith'),
  startsWithi: compare('startsWith', true),
  endsWith: compare('endsWith'),
  endsWithi: compare('endsWith', true),
  null: presence(true),
  notNull: presence(false),
})

/** Marked as pure, so that a bundler drops the table along with its reader. */
export const rules = /* @__PURE__ */ makeRules()
