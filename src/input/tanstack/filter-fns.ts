import type { Operator } from '../../tree/operators.js'
import { isWholeType } from '../../values/types.js'
import type { Column } from '../grids/column.js'
import type { Filter } from '../grids/reader.js'
import type { Sent } from '../grids/sent.js'
import type { Term } from '../resolve/term.js'
import { holdsDigits } from './digits.js'

/** It gets a value that is not empty, and gives nothing for one that the table would remove from its state. */
export type FilterFn = (column: Column, value: Sent) => Filter

function match(column: Column, op: Operator, value: Sent, ignoreCase: boolean): Term {
  if (op === 'contains' && isWholeType(column.type)) return holdsDigits(column, value.written())
  return column.test(op, value.as(value.written()), ignoreCase)
}

function weakEquals(column: Column, value: Sent): Term {
  if (column.family === 'text') return column.test('eq', value.as(value.text()))
  const number = typeof value.value === 'boolean' ? +value.value : value.number()
  const cell = column.family === 'boolean' && (number === 0 || number === 1) ? number === 1 : number
  return column.isExactly(Number.isNaN(cell) ? [] : [value.as(cell)])
}

/** Both ends of a range, or nothing if both are empty. */
function endsOf(range: Sent): readonly [Sent, Sent] | undefined {
  const [min = range.as(null), max = range.as(null), surplus] = range.items()
  if (surplus) range.expected('two ends, as in [1, 5]')
  return min.isEmpty && max.isEmpty ? undefined : [min, max]
}

/** A range that includes its ends, and swaps them if they are reversed. An end that reads as NaN is open. */
function inRange(
  column: Column,
  range: Sent,
  read: (end: Sent) => number | Date,
  isNullZero = false,
): Filter {
  const ends = endsOf(range)?.map(end => ({ end, value: end.isEmpty ? NaN : read(end) }))
  if (!ends) return undefined
  if (+ends[0]!.value > +ends[1]!.value) ends.reverse()
  const tests = ends.flatMap(({ end, value }, i) =>
    Number.isNaN(value) ? [] : column.test(i ? 'lte' : 'gte', end.as(value)),
  )
  const test = tests.length ? column.and(...tests) : column.call('isNotNull')
  const holdsZero = !(+ends[0]!.value > 0 || +ends[1]!.value < 0)
  return isNullZero && holdsZero ? column.or(test, column.call('isNull')) : test
}

function inNumberRange(column: Column, range: Sent, isNullZero = false): Filter {
  const read = column.byFamily({ number: (end: Sent) => end.number(parseFloat) })
  return inRange(column, range, read, isNullZero)
}

function inDateRange(column: Column, range: Sent): Filter {
  const read = column.byFamily({ date: (end: Sent) => column.reader.clock.constructed(column, end) })
  return inRange(column, range, read)
}

/** A missing cell counts as 0. The table tests for equality with `===`, so a number sent as text equals no cell. */
function isAbove(column: Column, value: Sent, orEqual: boolean): Term {
  const number = column.byFamily({ number: value }).number()
  if (Number.isNaN(number)) value.expected('a number')
  const test = column.test(orEqual && typeof value.value === 'number' ? 'gte' : 'gt', value.as(number))
  return number < 0 ? column.or(test, column.call('isNull')) : test
}

/** The table ignores the upper end of a reversed range. */
function between(column: Column, range: Sent, inclusive: boolean): Filter {
  const [min, max] = endsOf(range) ?? []
  if (!min || !max) return undefined
  const tests = min.isEmpty ? [] : [isAbove(column, min, inclusive)]
  if (!max.isEmpty && (min.isEmpty || !(min.number() > max.number())))
    tests.push(column.not(isAbove(column, max, !inclusive)))
  return column.and(...tests)
}

/** The functions for arrays also take a text cell, in which they look for parts. */
function includesPart(column: Column, part: Sent): Term {
  if (column.family === 'list') return column.some(element => element.isExactly([part]))
  return match(column.byFamily({ text: column }), 'contains', part, false)
}

function includesParts(column: Column, op: 'and' | 'or', parts: Sent): Filter {
  return column.reader.each(op, parts, part => includesPart(column, part))
}

/** The table looks at a cell as text, which is blank for an array without elements. */
const isEmpty = (column: Column): Term => (column.family === 'list' ? column.call('none') : column.isBlank())

const COMMON = {
  includesString: (column, value) => match(column, 'contains', value, true),
  includesStringSensitive: (column, value) => match(column, 'contains', value, false),
  equalsString: (column, value) => match(column, 'eq', value, true),
  equals: (column, value) => column.isExactly([value]),
  weakEquals,
} satisfies FilterFns

const VERSION_8 = {
  inNumberRange: (column, range) => inNumberRange(column, range, true),
  // Of a null cell it gives undefined, and the table drops a row only for false.
  arrIncludes: (column, part) => column.or(includesPart(column, part), column.call('isNull')),
  arrIncludesSome: (column, parts) => includesParts(column, 'or', parts),
  arrIncludesAll: (column, parts) => includesParts(column, 'and', parts),
} satisfies FilterFns

const VERSION_9 = {
  equalsStringSensitive: (column, value) => match(column, 'eq', value, false),
  startsWith: (column, value) => match(column, 'startsWith', value, true),
  endsWith: (column, value) => match(column, 'endsWith', value, true),
  empty: (column, { value }) => (value === false ? undefined : isEmpty(column)),
  notEmpty: (column, { value }) => (value === false ? undefined : column.not(isEmpty(column))),
  inNumberRange: (column, range) => inNumberRange(column, range),
  inDateRange,
  greaterThan: (column, value) => isAbove(column, value, false),
  greaterThanOrEqualTo: (column, value) => isAbove(column, value, true),
  lessThan: (column, value) => column.not(isAbove(column, value, true)),
  lessThanOrEqualTo: (column, value) => column.not(isAbove(column, value, false)),
  between: (column, range) => between(column, range, false),
  betweenInclusive: (column, range) => between(column, range, true),
  arrHas: (column, values) => (values.items().length ? column.isExactly(values.items()) : undefined),
  arrIncludes: (column, parts) => includesParts(column, 'or', parts),
  arrIncludesSome: (column, parts) => includesParts(column.byFamily({ list: column }), 'or', parts),
  arrIncludesAll: (column, parts) => includesParts(column.byFamily({ list: column }), 'and', parts),
} satisfies FilterFns

/** The name of one of TanStack Table's built-in filter functions. */
export type FilterFnName =
  | 'includesString'
  | 'includesStringSensitive'
  | 'equalsString'
  | 'equalsStringSensitive'
  | 'equals'
  | 'weakEquals'
  | 'startsWith'
  | 'endsWith'
  | 'empty'
  | 'notEmpty'
  | 'inNumberRange'
  | 'inDateRange'
  | 'greaterThan'
  | 'greaterThanOrEqualTo'
  | 'lessThan'
  | 'lessThanOrEqualTo'
  | 'between'
  | 'betweenInclusive'
  | 'arrHas'
  | 'arrIncludes'
  | 'arrIncludesSome'
  | 'arrIncludesAll'

type FilterFns = Partial<Record<FilterFnName, FilterFn>>

export function filterFnsOf(version: unknown): FilterFns {
  return { ...COMMON, ...(version === 8 ? VERSION_8 : VERSION_9) }
}

/** The function that the table picks for a column that names none. Version 8 has none that works on dates. */
export function autoFilterFn(column: Column, version: unknown): FilterFnName {
  const names = {
    text: 'includesString',
    number: 'inNumberRange',
    boolean: 'equals',
    list: 'arrIncludes',
  } as const
  return column.byFamily<FilterFnName>(version === 8 ? names : { ...names, date: 'inDateRange' })
}
