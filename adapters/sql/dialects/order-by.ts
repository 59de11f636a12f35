import { keyword, sql, type Sql } from '../fragments/fragment.js'
import type { Collection } from './dialect.js'

/** `order by` with `nulls first` or `nulls last`, where that is not what the engine does anyway. */
export function sortWithNulls(
  nullsAreLow: boolean,
): (key: Sql, direction: 'asc' | 'desc', nulls: 'first' | 'last' | undefined) => Sql {
  return (key, direction, nulls) => {
    const natural = nullsAreLow === (direction === 'asc') ? 'first' : 'last'
    return sql`${key}${keyword(`${direction === 'desc' ? ' desc' : ''}${nulls && nulls !== natural ? ` nulls ${nulls}` : ''}`)}`
  }
}

/** `order by … limit … offset …`. The counts are checked whole numbers. */
export function orderAndLimit({ order, skip, take }: Pick<Collection, 'order' | 'skip' | 'take'>): Sql {
  const limit =
    take === undefined && !skip
      ? ''
      : ` limit ${take ?? Number.MAX_SAFE_INTEGER}${skip ? ` offset ${skip}` : ''}`
  return sql`order by ${order}${keyword(limit)}`
}
