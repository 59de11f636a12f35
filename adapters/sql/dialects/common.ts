import { parseInstant, type CursorValue } from 'predikit/kit'
import type { Collection } from './dialect.js'
import { keyword, sql, type Sql } from '../fragments/fragment.js'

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

export function readMicros(selected: unknown): CursorValue {
  return { micros: BigInt(selected as string) }
}

export function microsOf(value: Extract<CursorValue, object>): bigint | undefined {
  if ('micros' in value) return value.micros
  const instant = parseInstant(value.stored)
  return instant && BigInt(instant[0]) * 1000n + BigInt(instant[1])
}

/** `YYYY-MM-DDTHH:MM:SS.ffffff` in UTC; nothing outside the years 1 to 9999. */
export function preciseText(value: Extract<CursorValue, object>): string | undefined {
  const micros = microsOf(value)
  if (micros === undefined) return undefined
  const extra = ((micros % 1000n) + 1000n) % 1000n
  const date = new Date(Number((micros - extra) / 1000n))
  const year = date.getUTCFullYear()
  return year >= 1 && year <= 9999 ? date.toISOString().slice(0, -1) + `${extra}`.padStart(3, '0') : undefined
}
