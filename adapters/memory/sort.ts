// Sorts rows by keys that are computed once and kept in columns, and finds the first few without sorting all.
import { compareValues, type PlanKey, type Scalar } from 'predikit/kit'

/** Compares two rows by their places in the columns. */
export type Compare = (a: number, b: number) => number

/** One key's value for each row. A date is its milliseconds. */
export interface Column extends Pick<PlanKey, 'direction' | 'nulls' | 'binary'> {
  readonly values: readonly Exclude<Scalar, Date>[]
}

const SURROGATE = /[\ud800-\udfff]/

/** Whether JavaScript's `<` orders these as `compareValues` does. It goes by UTF-16 unit, and converts between types. */
function ordersNatively(values: Column['values']): boolean {
  const type = typeof values.find(value => value !== null)
  return values.every(
    value =>
      value === null || (typeof value === type && !(typeof value === 'string' && SURROGATE.test(value))),
  )
}

function compareBy(
  { values, direction, nulls, binary }: Column,
  onTie: Compare,
  collator?: Intl.Collator,
): Compare {
  const sign = direction === 'asc' ? 1 : -1
  const missingSign = nulls === 'last' ? 1 : -1
  const collate = binary ? undefined : collator && ((a: string, b: string): number => collator.compare(a, b))
  const isNative = !collate && ordersNatively(values)
  return (a, b) => {
    const x = values[a] as Exclude<Scalar, Date>
    const y = values[b] as Exclude<Scalar, Date>
    if (x === y) return onTie(a, b)
    if (x === null) return missingSign
    if (y === null) return -missingSign
    if (isNative) return x < y ? -sign : sign
    const collated = collate && typeof x === 'string' && typeof y === 'string'
    return sign * (collated ? collate(x, y) : compareValues(x, y)) || onTie(a, b)
  }
}

/** Gives 0 for rows that tie on every key. */
export function compareRows(columns: readonly Column[], collator?: Intl.Collator): Compare {
  return columns.reduceRight<Compare>(
    (onTie, column) => compareBy(column, onTie, collator),
    () => 0,
  )
}

/** The first `count` places in order. Ties keep their order. The array may be changed. */
export function firstInOrder(places: number[], compare: Compare, count: number): number[] {
  const room = 2 * count + 64
  if (places.length <= 2 * room) return places.sort(compare).slice(0, count)
  const kept: number[] = []
  let last: number | undefined
  for (const place of places) {
    if (last !== undefined && compare(place, last) >= 0) continue
    if (kept.push(place) < room) continue
    kept.sort(compare).length = count
    last = kept.at(-1)
  }
  return kept.sort(compare).slice(0, count)
}
