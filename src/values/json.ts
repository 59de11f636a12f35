// What is found in a JSON value. Nothing is converted: a value of another type is missing.

/** Any JSON value. */
export type JsonValue =
  string | number | boolean | null | readonly JsonValue[] | { readonly [key: string]: JsonValue | undefined }

/** An object's key, or a place in an array. */
export type JsonKey = string | number

/** From this size a number in JSON is missing, as engines differ on those that overflow a double. */
export const HUGE = 1e308

/** A key with a NUL is never found, as on every engine. */
export function jsonAt(value: unknown, keys: readonly JsonKey[]): unknown {
  for (const key of keys) {
    if (typeof value !== 'object' || !value || Array.isArray(value) !== (typeof key === 'number')) return null
    value =
      Object.hasOwn(value, key) && !`${key}`.includes('\0') ? (value as Record<JsonKey, unknown>)[key] : null
  }
  return value ?? null
}

/** The operators that read a JSON value as one type. */
export const jsonReaders = {
  asText: (value: unknown): unknown => (typeof value === 'string' ? value : null),
  asNumber: (value: unknown): unknown => (typeof value === 'number' && Math.abs(value) < HUGE ? value : null),
  asBoolean: (value: unknown): unknown => (typeof value === 'boolean' ? value : null),
  asList: (value: unknown): unknown => (Array.isArray(value) ? value : null),
}

export type JsonReader = keyof typeof jsonReaders

/** The operator that reads each type that JSON can hold. */
export const readerOfType: Partial<Record<string, JsonReader>> = {
  text: 'asText',
  uuid: 'asText',
  enum: 'asText',
  integer: 'asNumber',
  float: 'asNumber',
  boolean: 'asBoolean',
  list: 'asList',
}
