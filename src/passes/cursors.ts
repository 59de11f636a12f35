import { badCursor } from '../errors/bad-cursor.js'

/**
 * One key's value in a cursor. A Date is too coarse for a place in an order, so an instant is
 * microseconds since 1970, or the very text that the database sorts by. So is a long decimal.
 */
export type CursorValue =
  string | number | bigint | boolean | null | { readonly micros: bigint } | { readonly stored: string }

const VERSION = '1'

/** FNV-1a. It tells damage and mix-ups, and is no signature. */
export function fingerprint(text: string): string {
  let hash = 0x811c9dc5
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193)
  return (hash >>> 0).toString(36).padStart(7, '0')
}

function pack(value: CursorValue): unknown {
  if (typeof value === 'bigint') return ['b', `${value}`]
  if (value === Infinity || value === -Infinity) return ['n', `${value}`]
  if (typeof value !== 'object' || !value) return value
  return 'micros' in value ? ['t', `${value.micros}`] : ['s', value.stored]
}

function unpack(value: unknown): CursorValue {
  if (typeof value !== 'object' || !value) return value as CursorValue
  const [tag, text] = value as unknown[]
  if (typeof text === 'string') {
    if (tag === 's') return { stored: text }
    if (tag === 'n' && /^-?Infinity$/.test(text)) return Number(text)
    if (/^-?\d{1,65}$/.test(text) && (tag === 'b' || tag === 't'))
      return tag === 'b' ? BigInt(text) : { micros: BigInt(text) }
  }
  throw new RangeError()
}

/**
 * Makes the cursor of a row from the values of a plan's keys.
 *
 * @example
 * ```ts
 * const plan = planQuery(query<Track>().orderBy(t => t.name).withCursors(), { entity: model.track })
 * encodeCursor(plan.orderId, ['Jailbreak', 17])
 * ```
 */
export function encodeCursor(orderId: string, values: readonly CursorValue[]): string {
  const bytes = new TextEncoder().encode(JSON.stringify(values.map(pack)))
  const base64 = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(''))
  const body = orderId + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
  return VERSION + fingerprint(body) + body
}

export function decodeCursor(cursor: string, orderId: string, field: string): CursorValue[] {
  const body = cursor.slice(8)
  if (cursor.slice(0, 8) !== VERSION + fingerprint(body)) badCursor(field, 'is damaged')
  if (!body.startsWith(orderId)) badCursor(field, 'was made for another order')
  try {
    const binary = atob(body.slice(orderId.length).replaceAll('-', '+').replaceAll('_', '/'))
    const bytes = Uint8Array.from(binary, char => char.charCodeAt(0))
    return (JSON.parse(new TextDecoder().decode(bytes)) as unknown[]).map(unpack)
  } catch {
    badCursor(field, 'is damaged')
  }
}
