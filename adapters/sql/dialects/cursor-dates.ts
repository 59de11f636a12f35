// Dates in cursors, which keep the microseconds that a Date would lose.
import { parseInstant, type CursorValue } from 'predikit/kit'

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
