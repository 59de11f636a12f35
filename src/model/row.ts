// The types of an entity's rows.
import type { ExpressionLike, JsonObject, PredicateLike, Reference } from '../builder/refs.js'
import type { JsonValue } from '../values/json.js'
import type { TargetOf } from './definition.js'
import type { Entity } from './entity.js'

export interface ValueTypes {
  text: string
  uuid: string
  integer: number
  float: number
  decimal: number
  bigint: bigint
  boolean: boolean
  date: Date
  timestamp: Date
}

interface FieldTypes extends ValueTypes {
  bytes: Uint8Array
  time: string
  json: JsonValue
  opaque: unknown
}

type PresentValue<F> = F extends keyof FieldTypes
  ? FieldTypes[F]
  : F extends { values: readonly (infer Label)[] }
    ? Label
    : F extends { of: infer Element }
      ? PresentValue<Element>[]
      : F extends { fields: infer Members }
        ? JsonObject & { -readonly [K in keyof Members]?: PresentValue<Members[K]> | null }
        : F extends { type: infer T extends keyof FieldTypes }
          ? FieldTypes[T]
          : never

type FieldValue<F> = F extends { nullable: infer N }
  ? PresentValue<F> | (true extends N ? null : never)
  : PresentValue<F>

type Part<D, Name, Key extends string> = Name extends keyof D
  ? D[Name] extends Record<Key, infer P>
    ? P
    : unknown
  : unknown

/** A to-one row is sure to exist if it is `required`, or where this side is a foreign key that cannot be missing. */
type Absent<D, Name, R> = R extends { required: true }
  ? never
  : R extends { on: infer On }
    ? null extends FieldValue<Part<D, Name, 'fields'>[keyof On & keyof Part<D, Name, 'fields'>]>
      ? null
      : Part<D, Name, 'key'> extends keyof On
        ? null
        : never
    : never

type RelationValue<D, Name, R> = R extends { one: unknown }
  ? EntityRow<D, TargetOf<R>> | Absent<D, Name, R>
  : EntityRow<D, TargetOf<R>>[]

type ComputedValue<C> =
  C extends PredicateLike<never>
    ? boolean
    : C extends ExpressionLike<never, infer V> | ((row: never) => Reference<infer V>)
      ? V
      : never

/** The fields and relations of a model's entity. Prefer `Row`. */
export type StoredRow<D, Name> = {
  -readonly [K in keyof Part<D, Name, 'fields'> | keyof Part<D, Name, 'relations'>]: K extends keyof Part<
    D,
    Name,
    'fields'
  >
    ? FieldValue<Part<D, Name, 'fields'>[K]>
    : RelationValue<D, Name, Part<D, Name, 'relations'>[K & keyof Part<D, Name, 'relations'>]>
}

declare const COMPUTED: unique symbol

/** Marks the rows of a model that has computed members. */
export interface OfComputingModel {
  /** Carries the type. It does not exist at run time. */
  readonly [COMPUTED]?: true
}

type Computing<D> = { [Name in keyof D]: unknown extends Part<D, Name, 'computed'> ? never : Name }[keyof D]

/** The row of a model's entity. Computed members are optional, as no stored row has them. */
export type EntityRow<D, Name> = [Computing<D>] extends [never]
  ? StoredRow<D, Name>
  : StoredRow<D, Name> &
      OfComputingModel & {
        readonly [K in keyof Part<D, Name, 'computed'>]?: ComputedValue<Part<D, Name, 'computed'>[K]>
      }

/** `unknown` if rows `T` can lead to a computed member, which without the model would pass for missing; else `never`. */
export type IfComputing<T> = 0 extends 1 & T
  ? never
  : [T] extends [never]
    ? never
    : typeof COMPUTED extends keyof T
      ? unknown
      : never

/**
 * The type of an entity's rows, relations included.
 *
 * @example
 * ```ts
 * type Track = Row<typeof model.track>
 * ```
 */
export type Row<E extends Entity> = EntityRow<E['~entity'][0], E['~entity'][1]>

type Strangers<T, R> = {
  [K in keyof T]-?: K extends keyof R | symbol
    ? never
    : T[K] extends (...args: never[]) => unknown
      ? never
      : K
}[keyof T]

type FieldNames<D, Name> = keyof Part<D, Name, 'fields'>

/** The other entities that `T` has all fields of, with some among them that this entity lacks. */
type Rivals<T, D, Name> = {
  [Other in keyof D]: FieldNames<D, Other> extends keyof T
    ? FieldNames<D, Other> extends FieldNames<D, Name>
      ? never
      : Other
    : never
}[keyof D]

/** An ORM's row type has every field of its entity, and perhaps columns that the model leaves out. */
type IsWiderRow<T, D, Name> =
  FieldNames<D, Name> extends keyof T ? ([Rivals<T, D, Name>] extends [never] ? true : false) : false

/**
 * Nothing, if the entity has every member of `T` or `T` is its row with more columns; else a text that names the
 * entity. Only names are compared, so that your own interfaces fit, with their brands and drivers' types.
 */
export type Fits<T, E extends Entity> = [keyof Row<E>] extends [never]
  ? unknown
  : string extends keyof Row<E> | keyof T
    ? unknown
    : [Strangers<T, Row<E>>] extends [never]
      ? unknown
      : IsWiderRow<T, E['~entity'][0], E['~entity'][1]> extends true
        ? unknown
        : `rows of ${E['~entity'][1] & string}`
