import type { Ref, TestLambda } from '../../builder/refs.js'
import type { Scalar } from '../../values/types.js'
import type { ValueTypes } from '../../model/row.js'

// The types of a form's fields, and their checks at compile time.

type Equality = 'eq' | 'ne' | 'in' | 'notIn'
type Order = 'gt' | 'gte' | 'lt' | 'lte'
type Match = 'contains' | 'startsWith' | 'endsWith' | 'search'
type Presence = 'isNull' | 'isNotNull'

type Containment = 'has' | 'hasAny' | 'hasAll'

export type FormOperator = Equality | Order | Match | Presence | Containment

/** A form field that tests members of the row. */
export interface MemberField {
  /** A path such as `album.title`, or several of which any may pass. Through a collection or a list, any element may. */
  readonly field: string | readonly string[]
  /** The test. The default is `eq`. `isNull` and `isNotNull` read a checkbox. */
  readonly op?: FormOperator
  /** Compares text without regard to letter case, as `search` always does. */
  readonly ignoreCase?: boolean
  /** Takes `ê` for `e`, in what is typed and in what is stored. */
  readonly ignoreAccents?: boolean
  /** Takes text as it comes, with its padding and its accents as they are encoded. */
  readonly verbatim?: boolean
  /** For `in` and `notIn`: splits text into values, as `','` does for `status=a,b`. */
  readonly separator?: string
  /** Only with `where`. */
  readonly type?: undefined
  /** Only with `where`. Naming it here lets the compiler tell which `where` a field without it has. */
  readonly list?: undefined
}

type Values = ValueTypes & { enum: string; time: string }

type Outcome<T> = ReturnType<TestLambda<T>>

type CustomOf<T, Type extends keyof Values> = {
  readonly type: Type
  readonly verbatim?: boolean
} & (Type extends 'enum' ? { readonly values: readonly string[] } : unknown) &
  (Type extends 'date' | 'timestamp'
    ? { readonly list?: false; readonly where: (row: Ref<T>, first: Date, last: Date) => Outcome<T> }
    : | { readonly list?: false; readonly where: (row: Ref<T>, value: Values[Type]) => Outcome<T> }
      | {
          readonly list: true
          readonly separator?: string
          readonly where: (row: Ref<T>, values: Values[Type][]) => Outcome<T>
        })

/** A form field with a test of your own. A date comes as its first and its last millisecond. */
export type CustomField<T> = { [Type in keyof Values]: CustomOf<T, Type> }[keyof Values]

/**
 * One field of a form on rows `T`.
 *
 * @example
 * ```ts
 * const minPrice = { field: 'unitPrice', op: 'gte' } as const satisfies FormField<Track>
 * ```
 */
export type FormField<T> = MemberField | CustomField<T>

type Element<V> = NonNullable<V> extends readonly (infer E)[] ? E : NonNullable<V>

/** What a path leads to; `never` where it leads nowhere. */
type At<T, Path> = Path extends keyof T
  ? NonNullable<T[Path]>
  : Path extends `${infer Head extends keyof T & string}.${infer Rest}`
    ? Element<T[Head]> extends string | number | bigint | boolean | Date
      ? never
      : At<Element<T[Head]>, Rest>
    : never

type PathsOf<F> = F extends { field: infer P } ? (P extends readonly (infer Each)[] ? Each : P) : never
type OperatorOf<F> = F extends { op: infer Op } ? Op : 'eq'

type OperatorsOn<V> = [V] extends [string]
  ? Exclude<FormOperator, Containment>
  : [V] extends [number | bigint | Date]
    ? Equality | Order | Presence | ([V] extends [Date] ? never : 'search')
    : [V] extends [boolean]
      ? Equality | Presence
      : [V] extends [Uint8Array]
        ? Equality | Presence
        : [V] extends [readonly (infer E)[]]
          ? [E] extends [Scalar | Uint8Array]
            ? OperatorsOn<NonNullable<E>> | Containment
            : never
          : Presence

/** A sentence for each faulty path. A path that is just `string` is checked at run time. */
type Fault<T, Path, Op> = Path extends string
  ? string extends Path | keyof T
    ? never
    : [At<T, Path>] extends [never]
      ? `there is no member '${Path}'`
      : Op extends OperatorsOn<At<T, Path>>
        ? never
        : `'${Path}' cannot take '${Op & string}'`
  : never

type FaultsOf<T, F> =
  | Fault<T, PathsOf<F>, OperatorOf<F>>
  | `there is no option '${Exclude<keyof F & string, keyof MemberField | 'where' | 'list' | 'values'>}'`

/** Nothing for sound fields. A faulty one gets a sentence of its own, so that the error does not spell out the whole form. */
export type CheckedFields<T, F> = [{ [K in keyof F]: FaultsOf<T, F[K]> }[keyof F]] extends [never]
  ? unknown
  : { [K in keyof F]: [FaultsOf<T, F[K]>] extends [never] ? unknown : FaultsOf<T, F[K]> }

/** A date stays text, as a `Date` cannot say "that whole day". */
type Kept<V> = V extends Date | Uint8Array ? string : V

type ValueOf<T, F> = F extends { type: infer Type extends keyof Values }
  ? F extends { values: readonly (infer Label)[] }
    ? Label
    : Kept<Values[Type]>
  : OperatorOf<F> extends Presence
    ? boolean
    : OperatorOf<F> extends Match
      ? string
      : string extends PathsOf<F> | keyof T
        ? string | number | bigint | boolean
        : Kept<Element<At<T, PathsOf<F>>>>

export type ValuesOf<T, F> = {
  -readonly [K in keyof F]?: F[K] extends { op: 'in' | 'notIn' | 'hasAny' | 'hasAll' } | { list: true }
    ? ValueOf<T, F[K]>[]
    : ValueOf<T, F[K]>
}
