import type { Operator } from '../../tree/operators.js'
import { DAY } from '../../values/time.js'
import { roundDown } from '../grids/clock.js'
import type { Column } from '../grids/column.js'
import type { Filter } from '../grids/reader.js'
import type { Sent } from '../grids/sent.js'
import { isPlainObject } from '../resolve/plain-object.js'
import type { Term } from '../resolve/term.js'

/** The `type` of a column of the grid. */
export type ColumnType = 'string' | 'number' | 'date' | 'dateTime' | 'boolean' | 'singleSelect'

/** The first operator of a table is the one for an item that names none. */
type Operators = Readonly<Record<string, (column: Column, value: Sent) => Filter>>

const MINUTE = 60_000

const not = (column: Column, filter: Filter): Filter => filter && column.not(filter)
const isNull = (column: Column): Term => column.call('isNull')
const isNotNull = (column: Column): Term => column.call('isNotNull')
const trimmed = (value: Sent): Sent => value.as(value.text().trim())

/** The grid skips `isAnyOf` unless it has an array with something in it. */
function anyOf(value: Sent, test: (values: Sent[]) => Term): Filter {
  return Array.isArray(value.value) && value.value.length ? test(value.items()) : undefined
}

function match(column: Column, op: Operator, value: Sent): Filter {
  return value.isEmpty ? undefined : column.test(op, trimmed(value), true)
}

/** The grid compares whole texts with a collator that ignores case and accents. */
function equalsText(column: Column, values: readonly Sent[], ignoreAccents: boolean): Term {
  return column.isIn(values.map(trimmed), true, ignoreAccents)
}

const isEmptyText = (column: Column): Term =>
  column.isText ? column.or(isNull(column), column.fixed('eq', '')) : isNull(column)

function stringOperators(ignoreAccents: boolean): Operators {
  const equals = (column: Column, value: Sent): Filter =>
    value.isEmpty ? undefined : equalsText(column, [value], ignoreAccents)
  return {
    contains: (column, value) => match(column, 'contains', value),
    doesNotContain: (column, value) => not(column, match(column, 'contains', value)),
    equals,
    doesNotEqual: (column, value) => not(column, equals(column, value)),
    startsWith: (column, value) => match(column, 'startsWith', value),
    endsWith: (column, value) => match(column, 'endsWith', value),
    isEmpty: isEmptyText,
    isNotEmpty: column => column.not(isEmptyText(column)),
    isAnyOf: (column, value) => anyOf(value, values => equalsText(column, values, ignoreAccents)),
  }
}

/** A number column reads text with `Number`, and has no use for what is then no number. */
export function numberOf(column: Column, value: Sent): Sent | undefined {
  if (value.isEmpty) return undefined
  // A double would round a 64-bit key to its neighbour.
  if (column.type === 'bigint' && typeof value.value === 'string' && /^-?\d{1,20}$/.test(value.value))
    return value
  const number = value.number()
  return Number.isNaN(number) ? undefined : value.as(number)
}

function compare(column: Column, op: Operator, value: Sent): Filter {
  const number = numberOf(column, value)
  return number && column.test(op, number)
}

const NUMBER: Operators = {
  '=': (column, value) => compare(column, 'eq', value),
  '!=': (column, value) => compare(column, 'ne', value),
  '>': (column, value) => compare(column, 'gt', value),
  '>=': (column, value) => compare(column, 'gte', value),
  '<': (column, value) => compare(column, 'lt', value),
  '<=': (column, value) => compare(column, 'lte', value),
  isEmpty: isNull,
  isNotEmpty: isNotNull,
  isAnyOf: (column, value) =>
    anyOf(value, values => column.isIn(values.flatMap(each => numberOf(column, each) ?? []))),
}

type Period = readonly [start: Date, end: Date]

/** The filter panel stores a day as its midnight in UTC, and means that day on the viewer's clock. */
function dayOf(column: Column, value: Sent): Period {
  const { clock } = column.reader
  const day = roundDown(+clock.constructed(column, value), DAY)
  return [clock.at(column, day), clock.at(column, day + DAY)]
}

function minuteOf(column: Column, value: Sent): Period {
  const start = roundDown(+column.reader.clock.constructed(column, value), MINUTE)
  return [new Date(start), new Date(start + MINUTE)]
}

function dateOperators(hasTime: boolean): Operators {
  const dated =
    (test: (column: Column, ...period: Period) => Term) =>
    (column: Column, value: Sent): Filter =>
      value.value ? test(column, ...(hasTime ? minuteOf : dayOf)(column, value)) : undefined
  return {
    is: dated((column, start, end) => column.isDuring(start, end)),
    not: dated((column, start, end) => column.or(column.fixed('lt', start), column.fixed('gte', end))),
    // A dateTime column rounds its cells to the minute only for `is` and `not`.
    after: dated((column, start, end) => (hasTime ? column.fixed('gt', start) : column.fixed('gte', end))),
    onOrAfter: dated((column, start) => column.fixed('gte', start)),
    before: dated((column, start) => column.fixed('lt', start)),
    onOrBefore: dated((column, start, end) =>
      hasTime ? column.fixed('lte', start) : column.fixed('lt', end),
    ),
    isEmpty: isNull,
    isNotEmpty: isNotNull,
  }
}

const BOOLEAN: Operators = {
  is(column, value) {
    if (value.isMissing) return undefined
    const word = typeof value.value === 'boolean' ? `${value.value}` : value.written().toLowerCase()
    // A missing cell counts as false.
    return word === 'true' || word === 'false' ? column.fixed(word === 'true' ? 'eq' : 'ne', true) : undefined
  },
}

/** An option is a value, or an object with one beside its label. */
const isOption = (column: Column, options: readonly Sent[]): Term =>
  column.isExactly(options.map(option => (isPlainObject(option.value) ? option.get('value') : option)))
const is = (column: Column, value: Sent): Filter => (value.isEmpty ? undefined : isOption(column, [value]))

const SINGLE_SELECT: Operators = {
  is,
  not: (column, value) => not(column, is(column, value)),
  isAnyOf: (column, value) => anyOf(value, values => isOption(column, values)),
}

/** A column's type, as its field and the operator suggest it. */
function likelyType(column: Column, operator: unknown): ColumnType {
  const selects =
    operator === 'is' || operator === 'not' || (operator === 'isAnyOf' && column.type === 'enum')
  return column.byFamily<ColumnType>({
    text: selects ? 'singleSelect' : 'string',
    number: selects ? 'singleSelect' : 'number',
    date: column.type === 'date' ? 'date' : 'dateTime',
    boolean: 'boolean',
  })
}

function operatorsOf(column: Column, type: ColumnType, exactAccents: boolean): Operators {
  switch (type) {
    case 'string':
      return column.byFamily({ text: stringOperators(!exactAccents && column.type !== 'uuid') })
    case 'number':
      return column.byFamily({ number: NUMBER })
    case 'date':
    case 'dateTime':
      return column.byFamily({ date: dateOperators(type === 'dateTime') })
    case 'boolean':
      return column.byFamily({ boolean: BOOLEAN })
    case 'singleSelect':
      return SINGLE_SELECT
  }
}

/** The test that an item of the filter model asks for. */
export function testOf(
  column: Column,
  item: Sent,
  declared: ColumnType | undefined,
  exactAccents: boolean,
): Filter {
  const operator = item.get('operator')
  const type = declared ?? likelyType(column, operator.value)
  const operators = operatorsOf(column, type, exactAccents)
  const test = operator.or(Object.keys(operators)[0]).choose(operators, `an operator of a ${type} column`)
  return test(column, item.get('value'))
}
