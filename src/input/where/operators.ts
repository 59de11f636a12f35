import { describe } from '../../errors/error.js'
import { suggestion } from '../../errors/suggestion.js'
import { orderTests, type OrderOperator } from '../../tree/operators.js'
import { familyOf } from '../../values/types.js'
import { findMember } from '../resolve/access.js'
import { reject } from '../resolve/issues.js'
import { checkLimit } from '../resolve/limits.js'
import { isCollection, isRow, join, someElement } from '../resolve/paths.js'
import { isPlainObject } from '../resolve/plain-object.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Term } from '../resolve/term.js'
import { Path } from './path.js'
import { readRegex } from './regex.js'
import { entriesOf, expected, itemsOf, type Sent } from './sent.js'

// MongoDB's operators, and the filter objects that hold them.

type Rule = (path: Path, operand: Sent) => Term

function constant(resolver: Resolver, member: Term, sent: Sent): Term {
  const { value, place } = sent
  if (isCollection(member)) reject('This is a collection. Use $elemMatch, $size or a dotted path.', place)
  if (isPlainObject(value) || (isRow(member) && value !== null))
    reject('Rows are not compared whole. Name a field by a dotted path, such as "album.title".', place)
  // MongoDB converts nothing. Text is read only for the types that JSON has no exact way to write.
  const { type } = member.node.typing
  if (type === 'boolean' && typeof value !== 'boolean' && value !== null) expected(sent, 'true or false')
  if ((type === 'integer' || type === 'float') && typeof value === 'string') expected(sent, 'a number')
  if (type === 'bigint' && isRounded(value))
    reject('JSON may have rounded this number, as it does 64-bit keys. Write it as text.', place)
  return resolver.value(value, place)
}

const isRounded = (value: unknown): boolean =>
  typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) <= 2 ** 64

const not =
  (rule: Rule): Rule =>
  (path, operand) =>
    path.resolver.call('not', [rule(path, operand)], operand.place)

const equals: Rule = (path, operand) => {
  const { resolver } = path
  const { value, place } = operand
  if (Array.isArray(value) && !value.length) return size(path, { value: 0, place })
  return path.someValue(
    (member, owner) =>
      value === null && isCollection(member)
        ? resolver.call('not', [path.exists(owner)], place)
        : resolver.call('eq', [member, constant(resolver, member, operand)], place),
    value === null,
  )
}

const order =
  (op: OrderOperator): Rule =>
  (path, operand) => {
    const { resolver } = path
    // Null is equal to itself, and neither above nor below anything.
    if (operand.value === null && orderTests[op].inclusive) return equals(path, operand)
    return path.someValue(member =>
      resolver.call(op, [member, constant(resolver, member, operand)], operand.place),
    )
  }

function matches(path: Path, pattern: Sent, options?: Sent): Term {
  const { resolver } = path
  const { value, place } = pattern
  if (typeof value !== 'string' && !(value instanceof RegExp)) expected(pattern, 'text or a RegExp')
  const { source, flags } = typeof value === 'string' ? { source: value, flags: '' } : value
  if (options && typeof options.value !== 'string') expected(options, 'text, such as "i"')
  if (options && flags) reject('The RegExp has flags of its own. Leave out $options.', options.place)
  checkLimit(resolver.limits, 'text', source.length, place)
  const { op, text, ignoreCase } = readRegex(source, (options?.value as string | undefined) ?? flags, place)
  return path.someValue(member => {
    if (familyOf(member.node.typing.type) !== 'text') reject('A pattern can only test text.', place)
    return resolver.call(op, [member, resolver.value(text, place)], place, ignoreCase)
  })
}

const isIn: Rule = (path, operand) => {
  const { resolver } = path
  const { place } = operand
  const items = itemsOf(operand, resolver.limits, 'list')
  const values = items.filter(({ value }) => !(value instanceof RegExp))
  const patterns = items.filter(({ value }) => value instanceof RegExp).map(item => matches(path, item))
  const listed = path.someValue(
    member => {
      const list = values.map(item => constant(resolver, member, item))
      return resolver.call('in', [member, resolver.list(list, place)], place)
    },
    values.some(({ value }) => value === null),
  )
  return join(resolver, 'or', [listed, ...patterns], place)
}

/** A row has all of its fields, also those that hold null. */
const exists: Rule = (path, operand) => {
  if (typeof operand.value !== 'boolean') expected(operand, 'true or false')
  const found = path.some((_, owner) =>
    isRow(owner)
      ? path.exists(owner)
      : reject('Here an absent key cannot be told from null. Compare with null.', operand.place),
  )
  return operand.value ? found : path.resolver.call('not', [found], operand.place)
}

function checkCollection(member: Term, { place }: Sent): Term {
  return isCollection(member) ? member : reject('This operator needs a collection.', place)
}

const size: Rule = (path, operand) => {
  const { resolver } = path
  const { value, place } = operand
  if (!Number.isSafeInteger(value) || (value as number) < 0) expected(operand, 'a whole number, 0 or more')
  return path.some((member, owner) => {
    checkCollection(member, operand)
    if (value !== 0)
      return resolver.call(
        'eq',
        [resolver.call('count', [member], place), resolver.value(value, place)],
        place,
      )
    // A missing collection is empty to us, and has no size to MongoDB.
    const isEmpty = resolver.call('none', [member], place)
    const isThere = path.holds(owner, member)
    return isThere.literal ? isEmpty : resolver.call('and', [isThere, isEmpty], place)
  })
}

const elementMatches: Rule = (path, operand) => {
  const { resolver } = path
  const test = (element: Term): Term => {
    if (isRow(element)) return readFilter(resolver, element, operand)
    if (!hasOperators(operand)) expected(operand, 'operators, such as { $gt: 1 }')
    return readCondition(new Path(resolver, element, undefined, operand.place), operand)
  }
  return path.some(member => someElement(resolver, checkCollection(member, operand), test, operand.place))
}

const hasAll: Rule = (path, operand) => {
  const { resolver } = path
  const items = itemsOf(operand, resolver.limits, 'conditions')
  // An empty $all matches nothing, but its path is checked like any other.
  if (!items.length) return path.some(() => resolver.value(false, operand.place))
  const tests = items.map(item => {
    if (hasOperators(item) && Object.keys(item.value as object).join() !== '$elemMatch')
      expected(item, 'a value, or { $elemMatch: … }')
    return readCondition(path, item)
  })
  return join(resolver, 'and', tests, operand.place)
}

const negated: Rule = (path, operand) => {
  if (!hasOperators(operand) && !(operand.value instanceof RegExp))
    expected(operand, 'operators or a RegExp. For a value, use $ne')
  return path.resolver.call('not', [readCondition(path, operand)], operand.place)
}

const rules: Readonly<Record<string, Rule>> = {
  $eq: equals,
  $ne: /* @__PURE__ */ not(equals),
  $gt: /* @__PURE__ */ order('gt'),
  $gte: /* @__PURE__ */ order('gte'),
  $lt: /* @__PURE__ */ order('lt'),
  $lte: /* @__PURE__ */ order('lte'),
  $in: isIn,
  $nin: /* @__PURE__ */ not(isIn),
  $exists: exists,
  $regex: matches,
  $not: negated,
  $elemMatch: elementMatches,
  $size: size,
  $all: hasAll,
}

const LOGIC = ['$and', '$or', '$nor']

function unknownOperator(name: string, known: readonly string[], { place }: Sent): never {
  const advice = suggestion(name, known) || ` Use ${known.join(', ')}.`
  reject(`The operator ${describe(name)} is not supported here.${advice}`, place)
}

function hasOperators({ value }: Sent): boolean {
  return isPlainObject(value) && Object.keys(value).some(key => key.startsWith('$'))
}

/** Bounds how deep objects nest, also where they add no operator, as `{ $and: [{ $and: […] }] }` does. */
function nested(resolver: Resolver, { place }: Sent, read: () => Term): Term {
  checkLimit(resolver.limits, 'depth', place.path.filter(step => typeof step === 'string').length, place)
  return resolver.nested(place, read)
}

/** Reads what follows a path: a value, a pattern, or an object of operators. */
function readCondition(path: Path, sent: Sent): Term {
  const { resolver } = path
  if (!hasOperators(sent)) return sent.value instanceof RegExp ? matches(path, sent) : equals(path, sent)
  return nested(resolver, sent, () => {
    const operands = new Map(entriesOf(sent, resolver.limits))
    const options = operands.get('$options')
    if (options && !operands.has('$regex')) reject('$options needs $regex beside it.', options.place)
    operands.delete('$options')
    const tests = [...operands].map(([name, operand]) => {
      if (!Object.hasOwn(rules, name)) unknownOperator(name, Object.keys(rules), operand)
      return name === '$regex' ? matches(path, operand, options) : rules[name]!(path, operand)
    })
    return join(resolver, 'and', tests, sent.place)
  })
}

function readLogic(resolver: Resolver, row: Term, name: string, sent: Sent): Term {
  const items = itemsOf(sent, resolver.limits, 'conditions')
  if (!items.length) reject(`${name} needs at least one filter.`, sent.place)
  const filters = items.map(item => readFilter(resolver, row, item))
  const joined = join(resolver, name === '$and' ? 'and' : 'or', filters, sent.place)
  return name === '$nor' ? resolver.call('not', [joined], sent.place) : joined
}

/** Reads a filter object about a row. */
export function readFilter(resolver: Resolver, row: Term, sent: Sent): Term {
  return nested(resolver, sent, () => {
    const tests = entriesOf(sent, resolver.limits).map(([key, part]) => {
      if (LOGIC.includes(key)) return readLogic(resolver, row, key, part)
      if (key.startsWith('$') && !(row.access && findMember(row.access, key)))
        unknownOperator(key, LOGIC, part)
      return readCondition(new Path(resolver, row, key, part.place), part)
    })
    return join(resolver, 'and', tests, sent.place)
  })
}
