import type { Operator } from '../../tree/operators.js'
import type { Column } from '../grids/column.js'
import type { Filter } from '../grids/reader.js'
import type { Sent } from '../grids/sent.js'
import type { Term } from '../resolve/term.js'

/** A rule on a field. With `fieldOf`, its values are the names of other fields. */
export interface Rule {
  readonly column: Column
  readonly value: Sent
  readonly fieldOf: ((name: Sent) => Term) | undefined
}

/** The builder's inputs give text, and its `parseNumbers` turns digits into numbers on any field. */
function typed(column: Column, value: Sent): Sent {
  if (value.value === null) return value
  if (column.family === 'text') return value.as(value.written())
  return column.family === 'date' ? value.as(column.reader.clock.local(column, value)) : value
}

function test({ column, value: own, fieldOf }: Rule, op: Operator, value = own): Term {
  return fieldOf ? column.call(op, fieldOf(value)) : column.test(op, typed(column, value))
}

/** A list is an array, or text with commas between its values, where `\,` is a plain comma. */
function listOf(value: Sent): Sent[] {
  if (value.isMissing) return []
  if (typeof value.value === 'number') return [value]
  const parts =
    typeof value.value === 'string' &&
    value.value.split(/(?<!\\),/).flatMap(part => (part.trim() ? part.replaceAll('\\,', ',') : []))
  // The values of a text have no path of their own.
  return (parts ? value.as(parts) : value).items().map(item => {
    const trimmed = typeof item.value === 'string' ? item.value.trim() : item.value
    return (parts ? value : item).as(trimmed)
  })
}

function isIn(rule: Rule): Filter {
  const { column, fieldOf } = rule
  const values = listOf(rule.value)
  if (!values.length) return undefined
  return fieldOf
    ? column.or(...values.map(value => test(rule, 'eq', value)))
    : column.isIn(values.map(value => typed(column, value)))
}

/** Doubles cannot tell neighbouring 64-bit keys apart. */
function magnitude(end: Sent): number | bigint {
  const { value } = end
  const isWhole = typeof value === 'bigint' || (typeof value === 'string' && /^-?\d{1,20}$/.test(value))
  return isWhole ? BigInt(value) : end.number()
}

/** Joins a test of each end. Numbers may come in either order. */
function range(rule: Rule, op: 'and' | 'or', ofLow: Operator, ofHigh: Operator): Filter {
  const { column, fieldOf } = rule
  const [first, second] = listOf(rule.value)
  if (!first || !second || first.isEmpty || second.isEmpty) return undefined
  const isReversed = !fieldOf && column.family === 'number' && magnitude(first) > magnitude(second)
  const [low, high] = isReversed ? [second, first] : [first, second]
  return column[op](test(rule, ofLow, low), test(rule, ofHigh, high))
}

const not = ({ column }: Rule, filter: Filter): Filter => filter && column.not(filter)

/** The builder reads these names in any letter case. */
export const OPERATORS: Readonly<Record<string, (rule: Rule) => Filter>> = {
  '=': rule => test(rule, 'eq'),
  '!=': rule => test(rule, 'ne'),
  '<': rule => test(rule, 'lt'),
  '<=': rule => test(rule, 'lte'),
  '>': rule => test(rule, 'gt'),
  '>=': rule => test(rule, 'gte'),
  contains: rule => test(rule, 'contains'),
  beginswith: rule => test(rule, 'startsWith'),
  endswith: rule => test(rule, 'endsWith'),
  doesnotcontain: rule => not(rule, test(rule, 'contains')),
  doesnotbeginwith: rule => not(rule, test(rule, 'startsWith')),
  doesnotendwith: rule => not(rule, test(rule, 'endsWith')),
  null: ({ column }) => column.call('isNull'),
  notnull: ({ column }) => column.call('isNotNull'),
  in: isIn,
  notin: rule => not(rule, isIn(rule)),
  between: rule => range(rule, 'and', 'gte', 'lte'),
  notbetween: rule => range(rule, 'or', 'lt', 'gt'),
}
