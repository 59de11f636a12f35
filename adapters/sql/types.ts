// The types by which an adapter's methods check a predicate against its entity.
import type { AnyModel, Entity, Ref, Reference, Row } from 'predikit'
import type { ExpressionLike, Fits, PredicateLike, TestLambda } from 'predikit/kit'

/** An entity's name, alone or as `entity as alias`. Without a model, a table's. */
export type SourceName<M> = M extends AnyModel
  ? (keyof M & string) | `${keyof M & string} as ${string}`
  : string

type NameIn<Source> = Source extends `${infer Name} as ${string}` ? Name : Source

/** The entity that a source names. */
export type EntityIn<M, Source> = M extends AnyModel ? M[NameIn<Source> & keyof M] : undefined

type TableOf<E> =
  E extends Entity<infer D, infer Name>
    ? D[Name & keyof D] extends { table: infer Table }
      ? Table
      : Name
    : never

/** What the host's query calls a source: its alias, or else its table. */
export type HostName<M, Source> = Source extends `${string} as ${infer Alias}`
  ? Alias
  : M extends AnyModel
    ? TableOf<EntityIn<M, Source>>
    : Source

/** The rows that a lambda sees: the entity's, or without a model `T`. */
export type RowIn<M, Source, T> = EntityIn<M, Source> extends infer E extends Entity ? Row<E> : T

/** Nothing if rows `T` suit the source; else a type that says why not. */
export type Suits<M, Source, T> = EntityIn<M, Source> extends infer E extends Entity ? Fits<T, E> : unknown

/** A predicate of `T` that suits the source, or a lambda on its rows. */
export type TestFor<M, Source, T> = (PredicateLike<T> & Suits<M, Source, T>) | TestLambda<RowIn<M, Source, T>>

/** An expression of `T` that suits the source, or a lambda on its rows. */
export type ValueFor<M, Source, T, V> =
  | ((ExpressionLike<T, V> | PredicateLike<T>) & Suits<M, Source, T>)
  | ((row: Ref<RowIn<M, Source, T>>) => Reference<V>)

/** What a driver may return for a value of type `V` that it gets from the engine as it is. */
export type DriverValue<V> = V extends undefined
  ? null
  : V extends boolean
    ? boolean | 0 | 1
    : V extends Date
      ? Date | string | number
      : V extends bigint
        ? bigint | string | number
        : V
