import type { Operator } from '../../tree/operators.js'
import { DAY } from '../../values/time.js'
import { dateOf } from '../grids/clock.js'
import type { Column } from '../grids/column.js'
import type { Sent } from '../grids/sent.js'
import type { Term } from '../resolve/term.js'
import { PRESETS } from './presets.js'

/** The `filterParams` of an AG Grid column that change which rows pass. Each is off by default. */
export interface FilterParams {
  readonly caseSensitive?: boolean | undefined
  readonly inRangeInclusive?: boolean | undefined
  readonly includeBlanksInEquals?: boolean | undefined
  readonly includeBlanksInNotEqual?: boolean | undefined
  readonly includeBlanksInLessThan?: boolean | undefined
  readonly includeBlanksInGreaterThan?: boolean | undefined
  readonly includeBlanksInRange?: boolean | undefined
}

/** One condition on a column. */
export interface Condition {
  readonly column: Column
  readonly params: FilterParams
  readonly firstDayOfWeek: number
  readonly from: Sent
  readonly to: Sent
}

type Operators = Readonly<Record<string, (condition: Condition) => Term>>

const blank = ({ column }: Condition): Term => column.isBlank()
const notBlank = ({ column }: Condition): Term => column.not(column.isBlank())

function match({ column, params, from }: Condition, op: Operator): Term {
  return from.isEmpty ? column.never() : column.test(op, from.as(from.written()), !params.caseSensitive)
}

function mismatch(condition: Condition, op: Operator): Term {
  const { column, from } = condition
  return from.isEmpty ? column.call('isNull') : column.not(match(condition, op))
}

const TEXT: Operators = {
  equals: c => match(c, 'eq'),
  notEqual: c => mismatch(c, 'eq'),
  contains: c => match(c, 'contains'),
  notContains: c => mismatch(c, 'contains'),
  startsWith: c => match(c, 'startsWith'),
  endsWith: c => match(c, 'endsWith'),
  blank,
  notBlank,
}

/** No blank cell passes. Where the value is missing, the grid takes every other cell to equal it. */
function compare(column: Column, op: Operator, value: Sent): Term {
  if (value.isEmpty) return ['eq', 'gte', 'lte'].includes(op) ? column.call('isNotNull') : column.never()
  const operand = column.family === 'date' ? value.as(column.reader.clock.local(column, value)) : value
  const test = column.test(op, operand)
  return op === 'ne' ? column.and(column.call('isNotNull'), test) : test
}

function scalar({ column, params, from }: Condition, op: Operator, blanks: keyof FilterParams): Term {
  const test = compare(column, op, from)
  return params[blanks] ? column.or(test, column.call('isNull')) : test
}

function inRange({ column, params, from, to }: Condition): Term {
  const [above, below] = params.inRangeInclusive ? (['gte', 'lte'] as const) : (['gt', 'lt'] as const)
  // The grid compares cells with a missing end as JavaScript does with null, which counts as 0.
  const upper = !to.isEmpty
    ? compare(column, below, to)
    : column.family === 'date'
      ? column.fixed(below, new Date(0))
      : column.fixed('lte', 0)
  const test = column.and(compare(column, above, from), upper)
  return params.includeBlanksInRange ? column.or(test, column.call('isNull')) : test
}

const SCALAR: Operators = {
  equals: c => scalar(c, 'eq', 'includeBlanksInEquals'),
  notEqual: c => scalar(c, 'ne', 'includeBlanksInNotEqual'),
  lessThan: c => scalar(c, 'lt', 'includeBlanksInLessThan'),
  lessThanOrEqual: c => scalar(c, 'lte', 'includeBlanksInLessThan'),
  greaterThan: c => scalar(c, 'gt', 'includeBlanksInGreaterThan'),
  greaterThanOrEqual: c => scalar(c, 'gte', 'includeBlanksInGreaterThan'),
  inRange,
  blank,
  notBlank,
}

const BOOLEAN: Operators = {
  true: ({ column }) => column.fixed('eq', true),
  false: ({ column }) => column.fixed('eq', false),
  blank,
  notBlank,
}

function duringReadings(column: Column, start: number, end: number): Term {
  const { clock } = column.reader
  return column.isDuring(clock.at(column, start), clock.at(column, end))
}

/** The test that a condition's `type` names. */
export function testOf(type: Sent, condition: Condition): Term {
  const { column, firstDayOfWeek } = condition
  if (column.family === 'date' && Object.hasOwn(PRESETS, type.text()))
    return duringReadings(column, ...PRESETS[type.text()]!(column.reader.clock.today(), firstDayOfWeek))
  const operators = column.byFamily({ text: TEXT, number: SCALAR, date: SCALAR, boolean: BOOLEAN })
  return type.choose(operators, `a filter of a ${column.family} column`)(condition)
}

/** The key of a date in a set filter is its day, or its second. */
function hasDateKey(column: Column, key: Sent): Term {
  const { millis, hasTime } = dateOf(key)
  if (!hasTime) return duringReadings(column, millis, millis + DAY)
  const start = column.reader.clock.local(column, key)
  return column.isDuring(start, new Date(+start + 1000))
}

/** A set filter lists the keys of the values that pass. That of every blank cell is null. */
export function inSet(column: Column, params: FilterParams, values: Sent): Term {
  const all = values.items()
  const keys = all.filter(({ value }) => (typeof value === 'string' ? value.trim() : value != null))
  const tests =
    column.type === 'timestamp'
      ? keys.map(key => hasDateKey(column, key))
      : column.family === 'text'
        ? [
            column.isIn(
              keys.map(key => key.as(key.written())),
              !params.caseSensitive,
            ),
          ]
        : [column.isIn(keys)]
  return column.or(...tests, ...(keys.length < all.length ? [column.isBlank()] : []))
}
