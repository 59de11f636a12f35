import { keyword, sql, type Sql } from '../fragments/fragment.js'
import type { Collection } from './dialect.js'

/** A term of `order by`, with the place of nulls if one is given. */
export function sortTerm(key: Sql, direction: 'asc' | 'desc', nulls: 'first' | 'last' | undefined): Sql {
  return sql`${key}${keyword(`${direction === 'desc' ? ' desc' : ''}${nulls ? ` nulls ${nulls}` : ''}`)}`
}

/** `order by … limit … offset …`. The counts are checked whole numbers. */
export function orderAndLimit({ order, skip, take }: Pick<Collection, 'order' | 'skip' | 'take'>): Sql {
  const limit =
    take === undefined && !skip
      ? ''
      : ` limit ${take ?? Number.MAX_SAFE_INTEGER}${skip ? ` offset ${skip}` : ''}`
  return sql`order by ${order}${keyword(limit)}`
}
