/** A constant. `null` stands for every missing value. */
export type Scalar = string | number | bigint | boolean | Date | null

/** A constant that is not missing. */
export type Present = Exclude<Scalar, null>

export type Numeric = number | bigint

/** A 64-bit integer lies from the negative of this up to, but not including, this. */
export const INT64 = 2n ** 63n

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint'
}

/** The types that a model can give a field. */
export type FieldType = ScalarType | 'list' | 'json' | 'opaque'

/** The types of single values. In a tree, `bytes` are hexadecimal text and a `time` is `HH:MM:SS[.f]`. */
export type ScalarType =
  | 'text'
  | 'integer'
  | 'bigint'
  | 'float'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'timestamp'
  | 'uuid'
  | 'enum'
  | 'bytes'
  | 'time'

/** A node's type. `unknown`, and `number` for "some kind of number", arise only without a model. */
export type TypeName = FieldType | 'number' | 'row' | 'rows' | 'unknown'

/** Types of one family can be compared with each other. */
export type Family =
  'text' | 'number' | 'boolean' | 'date' | 'row' | 'rows' | 'unknown' | 'list' | 'json' | 'opaque'

/** What is known of a node's value. */
export interface Typing {
  /** A field type, or `row` or `rows`. */
  readonly type: TypeName
  /** The value can be missing. */
  readonly nullable: boolean
  /** An enum's labels. */
  readonly values?: readonly string[] | undefined
  /** The enum compares and sorts by the places of its labels. */
  readonly ordered?: boolean | undefined
}

const families: Record<TypeName, Family> = {
  text: 'text',
  uuid: 'text',
  enum: 'text',
  bytes: 'text',
  time: 'text',
  integer: 'number',
  bigint: 'number',
  float: 'number',
  decimal: 'number',
  number: 'number',
  boolean: 'boolean',
  date: 'date',
  timestamp: 'date',
  list: 'list',
  json: 'json',
  opaque: 'opaque',
  row: 'row',
  rows: 'rows',
  unknown: 'unknown',
}

/**
 * The family of a type.
 *
 * @example
 * ```ts
 * familyOf('decimal') // => 'number'
 * ```
 */
export function familyOf(type: TypeName): Family {
  return families[type]
}

export const isWholeType = (type: TypeName): boolean => type === 'integer' || type === 'bigint'

/** Whether values of a type are written as text, but are none: they meet only their own type, and no text operator. */
export const isSpelledType = (type: TypeName): type is 'bytes' | 'time' => type === 'bytes' || type === 'time'

export const SCALAR_TYPES =
  /* @__PURE__ */ 'text integer bigint float decimal boolean date timestamp uuid enum bytes time'.split(' ')

const shared: Partial<Record<TypeName, readonly [Typing, Typing]>> = {}

export function typing(type: TypeName, nullable: boolean): Typing {
  const pair = (shared[type] ??= [
    Object.freeze({ type, nullable: false }),
    Object.freeze({ type, nullable: true }),
  ])
  return pair[nullable ? 1 : 0]
}

export const UNKNOWN: Typing = /* @__PURE__ */ typing('unknown', true)
export const CONDITION: Typing = /* @__PURE__ */ typing('boolean', false)
const TEXT = /* @__PURE__ */ typing('text', false)
const INTEGER = /* @__PURE__ */ typing('integer', false)

export function typingOfValue(value: Scalar): Typing {
  if (typeof value === 'string') return TEXT
  if (typeof value === 'number') return Number.isSafeInteger(value) ? INTEGER : typing('float', false)
  if (typeof value === 'boolean') return CONDITION
  return value === null ? UNKNOWN : typing(typeof value === 'bigint' ? 'bigint' : 'timestamp', false)
}
