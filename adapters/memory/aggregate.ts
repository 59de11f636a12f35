// Reduces and compares the values of a collection.
import { compareValues, type PlanKey, type Scalar } from 'predikit/kit'
import { type Numeric, type Present } from '../../src/internal.js'

type Rows = readonly unknown[] | null
type Select<V> = (row: unknown) => V | null

export function presentValues<V>(rows: Rows, select: Select<V>): V[] {
  const values: V[] = []
  for (const row of rows ?? []) {
    const value = select(row)
    if (value !== null) values.push(value)
  }
  return values
}

/** Adds decimals as a database does: 0.1 and 0.2 give 0.3. Nothing where the digits exceed a double's. */
function sumDecimals(values: readonly number[]): number | undefined {
  let scale = 1
  let units = 0
  for (const value of values) {
    for (; Math.round(value * scale) / scale !== value; scale *= 10, units *= 10)
      if (scale > 1e21) return undefined
    units += Math.round(value * scale)
    if (!Number.isSafeInteger(units) || Math.abs(value * scale) > 1e15) return undefined
  }
  return units / scale
}

export function sum(values: readonly Numeric[], asDecimals: boolean): Numeric {
  const whole = (value: Numeric): boolean => typeof value === 'bigint' || Number.isInteger(value)
  if (values.some(value => typeof value === 'bigint') && values.every(whole)) {
    return values.reduce<bigint>((total, value) => total + BigInt(value), 0n)
  }
  const numbers = values.map(Number)
  return (asDecimals ? sumDecimals(numbers) : undefined) ?? numbers.reduce((total, value) => total + value, 0)
}

/** The least item by `compare`; of equals, the earliest. */
export function least<V>(items: readonly V[], compare: (a: V, b: V) => number): V | null {
  return items.length ? items.reduce((best, item) => (compare(item, best) < 0 ? item : best)) : null
}

/** Compares the values of an order's keys. */
export function comparer(order: readonly PlanKey[]): (a: readonly Scalar[], b: readonly Scalar[]) => number {
  return (a, b) => {
    for (let i = 0; i < order.length; i++) {
      const { direction, nulls } = order[i]!
      const x = a[i] as Present | null
      const y = b[i] as Present | null
      if (x === y) continue
      if (x === null || y === null) return (x === null) === (nulls === 'last') ? 1 : -1
      const sign = compareValues(x, y)
      if (sign) return direction === 'asc' ? sign : -sign
    }
    return 0
  }
}
