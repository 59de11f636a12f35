import type { Column, One, Relation, SQL, Table, View } from 'drizzle-orm'
import type { ColumnTypeOf, ElementDataOf, ElementTypeOf } from './column-types.js'
import type { FieldTypes, FurtherTypes } from './columns.js'
import type { EntityOptions } from './options.js'

// The types of what model.ts derives. They have the form that `Row` reads, and no more.

type Get<T, K, Otherwise = never> = K extends keyof T ? T[K] : Otherwise
type Flat<T> = T extends readonly (infer Item)[] ? Item : T
type KeysOfAny<T> = T extends unknown ? keyof T & string : never
type MemberOfAny<T, K> = T extends unknown ? Get<T, K> : never

/** A member of a schema. In what `defineRelations` returns, a table stands beside its relations. */
type Member<S, N, M = Get<S, N>> = M extends Table | View
  ? M
  : M extends { table: infer T; relations: object }
    ? T
    : M

type TableNames<S> = { [N in keyof S]: Member<S, N> extends Table ? N : never }[keyof S] & string
type ViewNames<S> = { [N in keyof S]: Member<S, N> extends View ? N : never }[keyof S] & string
type ColumnsOf<S, N, M = Member<S, N>> = M extends Table
  ? M['_']['columns']
  : M extends View
    ? M['_']['selectedFields']
    : never
type StoredName<S, N, M = Member<S, N>> = M extends Table | View ? M['_']['name'] : never

/** The result of `relations()`, whose class Drizzle 1.0 lacks. */
interface Relations<Name, Config> {
  readonly $brand: 'Relations'
  readonly table: { readonly _: { readonly name: Name } }
  readonly config: (helpers: never) => Config
}

/** A union, as a table may have several `relations()`. */
type RelationsOf<S, N> =
  Get<S, N> extends Table | View
    ? { [K in keyof S]: S[K] extends Relations<StoredName<S, N>, infer Config> ? Config : never }[keyof S]
    : Get<Get<S, N>, 'relations'>

/** The schema's name for the table that a relation leads to. */
type TargetOf<S, R> = R extends { targetTableName: infer Name }
  ? Name & TableNames<S>
  : R extends Relation<infer Name>
    ? { [N in TableNames<S>]: StoredName<S, N> extends Name ? N : never }[TableNames<S>]
    : never

type Follow<S, N, Name> = TargetOf<S, MemberOfAny<RelationsOf<S, N>, Name>>

/** The options that a schema's tables can have. */
export type EntitiesOf<S> = {
  readonly [N in TableNames<S> | ViewNames<S>]?:
    EntityOptions<KeysOfAny<ColumnsOf<S, N>>, KeysOfAny<RelationsOf<S, N>>> | false
}

type Only<Given, Known> = { readonly [K in Exclude<keyof Given, Known>]: never }

/** Makes a misspelt table, option, column or junction relation a compile error. */
export type KnownNames<S, E> = Only<E, TableNames<S> | ViewNames<S>> & {
  readonly [N in keyof E]: E[N] extends false
    ? unknown
    : Only<E[N], keyof EntityOptions> & {
        readonly fields?: Only<Get<E[N], 'fields', unknown>, keyof ColumnsOf<S, N>>
        readonly manyToMany?: {
          readonly [K in keyof Get<E[N], 'manyToMany', unknown>]: readonly [
            unknown,
            KeysOfAny<RelationsOf<S, Follow<S, N, Get<Get<Get<E[N], 'manyToMany'>, K>, 0>>>>,
          ]
        }
      }
}

type Kept<S, E> = { [N in TableNames<S>]: Get<E, N, unknown> extends false ? never : N }[TableNames<S>]
type Omitted<O> = O extends { omit: readonly (infer Name)[] } ? Name : never

type KeyedViews<S, E> = {
  [N in ViewNames<S>]: Get<E, N, unknown> extends { key: unknown } ? N : never
}[ViewNames<S>]

/** What a column's type is made of: `data` and `notNull`. A view's SQL has neither. */
type Config<C, Name, Otherwise = never> = C extends Column ? Get<C['_'], Name, Otherwise> : Otherwise

/** The field type of an array's elements, if a list can have them. */
type ElementType<C, Name = ElementTypeOf<C>> = Name extends 'PgBigInt53'
  ? 'bigint'
  : Name extends 'PgTime'
    ? 'time'
    : Name extends 'PgBytea'
      ? 'bytes'
      : Get<FieldTypes, Name>

type CompleteType<C> = C extends Column
  ? ColumnTypeOf<C> extends 'PgArray'
    ? [ElementType<C>] extends [never]
      ? 'opaque'
      : 'list'
    : Get<FieldTypes & FurtherTypes, ColumnTypeOf<C>, 'opaque'>
  : C extends SQL.Aliased
    ? 'opaque'
    : never

type TypeOf<C, Given, Complete> = Get<
  Given,
  'type',
  [Complete] extends [true] ? CompleteType<C> : Get<FieldTypes, ColumnTypeOf<C>>
>

interface Natural {
  text: string
  uuid: string
  enum: string
  integer: number
  float: number
  decimal: number
  bigint: bigint
}

type Elements<C> =
  ElementType<C> extends 'enum' ? { type: 'enum'; values: readonly ElementDataOf<C>[] } : ElementType<C>

/** A column's own type, with its labels or its `$type`, where that is a kind of the field's. */
type Refined<C, Given, Type> = Given extends { values: unknown } | { of: unknown } | { fields: unknown }
  ? Pick<Given, keyof Given & ('values' | 'of' | 'fields')>
  : Type extends 'list'
    ? { of: Elements<C> }
    : Config<C, 'data', unknown> extends Get<Natural, Type>
      ? { values: readonly Config<C, 'data'>[] }
      : unknown

type FieldOf<C, Given, Type, Required> = Refined<C, Given, Type> & {
  type: Type
  nullable: Get<Given, 'nullable', Required extends true ? false : true>
}

/** Of a view's columns only those of its key are required. */
type FieldsOf<Columns, O, Complete, IsView = false, Given = Get<O, 'fields', unknown>> = {
  [
    K in keyof Columns as K extends Omitted<O>
      ? never
      : [TypeOf<Columns[K], Get<Given, K, unknown>, Complete>] extends [never]
        ? never
        : K
  ]: FieldOf<
    Columns[K],
    Get<Given, K, unknown>,
    TypeOf<Columns[K], Get<Given, K, unknown>, Complete>,
    IsView extends true ? (K extends Flat<Get<O, 'key'>> ? true : false) : Config<Columns[K], 'notNull'>
  >
}

/** `Row` takes a to-one row for optional if `on` may name the key. Drizzle's flag says `required` in 0.45, and `optional` in 1.0. */
type DirectRelation<S, R> =
  R extends One<string, infer Flag>
    ? {
        one: TargetOf<S, R>
        on: Record<Flag extends (R extends { optional: unknown } ? false : true) ? never : string, string>
      }
    : { many: TargetOf<S, R> }

type RelationsIn<S, E, N, O, Paths = Get<O, 'manyToMany', unknown>> = {
  [
    K in Exclude<KeysOfAny<RelationsOf<S, N>>, Omitted<O>> as [Follow<S, N, K> & Kept<S, E>] extends [never]
      ? never
      : K
  ]: DirectRelation<S, MemberOfAny<RelationsOf<S, N>, K>>
} & {
  [K in keyof Paths]: { many: Follow<S, Follow<S, N, Get<Paths[K], 0>>, Get<Paths[K], 1>> }
}

/** The definition that `drizzleModel` derives from a schema `S` with the options `E` for its entities. */
export type DerivedDefinition<S, E, Complete = false> = {
  [N in Kept<S, E> | KeyedViews<S, E>]: {
    table: StoredName<S, N>
    key: string
    fields: FieldsOf<ColumnsOf<S, N>, Get<E, N, unknown>, Complete, N extends ViewNames<S> ? true : false>
    relations: RelationsIn<S, E, N, Get<E, N, unknown>>
    /** All of the table's columns, by which an alias of it is known. It does not exist at run time. */
    '~columns': keyof ColumnsOf<S, N>
  }
}
