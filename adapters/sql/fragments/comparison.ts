// Comparisons as SQL, each with its opposite.
import { type OrderOperator } from '../../../src/internal.js'
import { commaList, compare, sql, type Comparator, type Sql } from './fragment.js'

/** A test of operands that are present. What it gives for a missing one is withNullsSettled by its caller. */
export interface SqlTest {
  readonly exact: Sql
  /** The opposite of `exact`, where `not` would hide it from an index. */
  readonly inverse?: Sql | undefined
  /** True for at least the same rows, and served by an index. It is never negated. */
  readonly indexCondition?: Sql | undefined
  /** `exact` is false already where an operand is missing, and never null. */
  readonly isSettled?: true
}

/** The comparator of each order test. */
export const comparators: Record<OrderOperator, Comparator> = { gt: '>', gte: '>=', lt: '<', lte: '<=' }

/** Whether a comparator holds where its left side is above its right, and not where it is below. */
export const isAbove = (comparator: Comparator): boolean => comparator === '>' || comparator === '>='

const inverses: Record<Comparator, Comparator> = {
  '=': '<>',
  '<>': '=',
  '>': '<=',
  '>=': '<',
  '<': '>=',
  '<=': '>',
}

export function comparison(left: Sql, comparator: Comparator, right: Sql): SqlTest {
  return { exact: compare(left, comparator, right), inverse: compare(left, inverses[comparator], right) }
}

/** `subject in set`, where the set has its parentheses. */
export function within(subject: Sql, set: Sql): SqlTest {
  return { exact: sql`${subject} in ${set}`, inverse: sql`${subject} not in ${set}` }
}

export function oneOf(subject: Sql, values: readonly Sql[]): SqlTest {
  return values.length === 1
    ? comparison(subject, '=', values[0]!)
    : within(subject, sql`(${commaList(values)})`)
}
