import type { Scalar, TypeName } from 'predikit/kit'
import { DAY, isCanonicalUuid } from '../../src/internal.js'
import { unsupported } from './context.js'

/** A time that predikit has, and OData lacks. */
export const END_OF_DAY = '24:00:00'

/** A constant, written for a subject of the given type. Nothing if no value of that type equals it. */
export function literal(value: Scalar, type: TypeName): string | undefined {
  if (typeof value === 'string') {
    if (type === 'uuid') return isCanonicalUuid(value) ? value : undefined
    if (type === 'time') return value === END_OF_DAY ? undefined : value
    return `'${value.replaceAll("'", "''")}'`
  }
  if (value instanceof Date) {
    const iso = value.toISOString()
    if (!/^(?!0000)\d{4}-/.test(iso)) return undefined
    return type !== 'date' ? iso.replace('.000', '') : +value % DAY ? undefined : iso.slice(0, 10)
  }
  if (typeof value !== 'number') return `${value}`
  if (!Number.isFinite(value)) unsupported(`arithmetic with ${value}`, 'Use a finite number.')
  // Written in full, 2^60 is 1152921504606847000, which a service would read as that integer and not as the double.
  const text = Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : `${value}`
  return text.replace(/^(-?\d)e/, '$1.0e')
}
