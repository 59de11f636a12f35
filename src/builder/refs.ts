import type { Direction } from '../tree/query.js'
import type { JsonValue } from '../values/json.js'
import type { Scalar } from '../values/types.js'

// The types of references: which operators a lambda can call on each type of value.

export type Missing = null | undefined

/** `null` where `T` can be missing, else nothing. */
type NullOf<T> = [Extract<T, Missing>] extends [never] ? never : null

/** Anything that stands for a value of type `T` inside a lambda. */
export interface Reference<out T> {
  /** Carries the type. It does not exist at run time. */
  readonly '~value': T
}

/** A constant, or a reference to a value of the same kind. */
export type Operand<V> = V | Reference<V | Missing>

export type ValueOf<O> = O extends Reference<infer V> ? V : O

/** What a predicate of rows `T` looks like from outside. Any copy of the package makes these. */
export interface PredicateLike<in T> {
  /** Carries the type. It does not exist at run time. */
  readonly '~accepts': (row: T) => void
}

/** What an expression of one row looks like from outside. */
export interface ExpressionLike<in T, out V> {
  /** Carries the type. It does not exist at run time. */
  readonly '~computes': (row: T) => V
}

/** A condition inside a lambda, or a predicate that looks at no row, such as `matchAll()`. */
export type ConditionOperand = Reference<boolean | Missing> | PredicateLike<unknown>

/** A lambda that states a condition on a row. */
export type TestLambda<T> = (row: Ref<T>) => Reference<boolean | Missing> | PredicateLike<T>

/** A condition on rows `T`: a predicate or a lambda. */
export type Test<T> = PredicateLike<T> | TestLambda<T>

/** A value of a row: an expression or a lambda. */
export type Selector<T, V> = ExpressionLike<T, V> | ((row: Ref<T>) => Reference<V>)

/** Options of the text tests. */
export interface TextOptions {
  /** Compares without regard to letter case. The operand must be a constant. */
  readonly ignoreCase?: boolean | undefined
  /** Takes `ê` for `e`, on both sides. The operand must be a constant. */
  readonly ignoreAccents?: boolean | undefined
}

/** The operators on every value. `C` is what a constant must be, and `F` what a reference must hold. */
export interface ValueRef<T, C = NonNullable<T>, F = C> extends Reference<T> {
  /** Equal. `eq(null)` tests for a missing value. @example `t.genreId.eq(1)` */
  eq(value: C | null | Reference<F | Missing>): Condition
  /** Not equal, which a missing value is too. @example `t.composer.ne('U2')` */
  ne(value: C | null | Reference<F | Missing>): Condition
  /** Equal to one of a list, which may hold `null`. @example `t.id.in([1, 2])` */
  in(values: List<C>): Condition
  /** Equal to none of a list. @example `t.id.notIn([1, 2])` */
  notIn(values: List<C>): Condition
  /** Missing: `null` or `undefined`. @example `t.composer.isNull()` */
  isNull(): Condition
  /** Not missing. @example `t.composer.isNotNull()` */
  isNotNull(): Condition
  /** This value, or the fallback where it is missing. @example `t.composer.coalesce('')` */
  coalesce<O extends Operand<F>>(fallback: O): Ref<NonNullable<T> | ValueOf<O>>
}

/** The values of `in` and `notIn`: constants, or an expression's parameter that will hold them. */
export type List<C> = readonly (C | null)[] | ReadonlySet<C | null> | Reference<readonly (C | null)[]>

/** The operators on text, numbers and dates. Each is false where a value is missing. */
export interface OrderedRef<T, C, F> extends ValueRef<T, C, F> {
  /** Greater than. @example `t.milliseconds.gt(300_000)` */
  gt(value: Operand<F>): Condition
  /** Greater than or equal. @example `t.unitPrice.gte(1)` */
  gte(value: Operand<F>): Condition
  /** Less than. @example `t.name.lt('M')` */
  lt(value: Operand<F>): Condition
  /** Less than or equal. @example `t.unitPrice.lte(1)` */
  lte(value: Operand<F>): Condition
  /** Between two bounds, both included. @example `t.id.between(1, 10)` */
  between(low: Operand<F>, high: Operand<F>): Condition
}

/**
 * A reference to text, a number or a date `V`, for a function that is generic in `V`. `Ref<V>` has no operators until `V` is known.
 *
 * @example
 * ```ts
 * const from = <V extends string | number | Date>(ref: ComparableRef<V>, least: NoInfer<V>) => ref.isNull().or(ref.gte(least))
 * predicate<Track>(t => from(t.composer, 'M').and(from(t.bytes, 1000)))
 * ```
 */
export interface ComparableRef<V>
  extends
    Reference<V | Missing>,
    Presence,
    Record<'eq' | 'ne' | 'gt' | 'gte' | 'lt' | 'lte', (value: NoInfer<V>) => Condition>,
    Record<'in' | 'notIn', (values: readonly NoInfer<V>[]) => Condition> {}

/** A reference to text. Text is compared exactly, and counted by code point. */
export interface TextRef<T> extends OrderedRef<T, NonNullable<T>, string> {
  /** Equal. @example `t.name.eq('jailbreak', { ignoreCase: true })` */
  eq(value: NonNullable<T> | null | Reference<string | Missing>, options?: TextOptions): Condition
  /** Not equal, which a missing value is too. @example `t.composer.ne('U2')` */
  ne(value: NonNullable<T> | null | Reference<string | Missing>, options?: TextOptions): Condition
  /** Equal to one of a list. @example `t.composer.in(['U2', null])` */
  in(values: List<NonNullable<T>>, options?: TextOptions): Condition
  /** Equal to none of a list. @example `t.composer.notIn(['U2'])` */
  notIn(values: List<NonNullable<T>>, options?: TextOptions): Condition
  /** Holds the part. `%` and `_` are plain characters. @example `t.name.contains('100%')` */
  contains(part: Operand<string>, options?: TextOptions): Condition
  /** Begins with the part. @example `t.name.startsWith('The ')` */
  startsWith(part: Operand<string>, options?: TextOptions): Condition
  /** Ends with the part. @example `t.name.endsWith('(Live)')` */
  endsWith(part: Operand<string>, options?: TextOptions): Condition
  /** Matches a constant pattern: `%` is any text, `_` one character, `\` escapes. @example `t.name.like('L_ve%')` */
  like(pattern: Operand<string>, options?: TextOptions): Condition
  /** The number of code points. @example `t.name.length().gt(20)` */
  length(): NumberRef<number | NullOf<T>>
  /** In lower case. @example `t.name.lower().eq('jailbreak')` */
  lower(): TextRef<string | NullOf<T>>
  /** In upper case. @example `t.name.upper().startsWith('THE')` */
  upper(): TextRef<string | NullOf<T>>
  /** Without the white space that JavaScript's `trim` removes. @example `t.name.trim().eq('')` */
  trim(): TextRef<string | NullOf<T>>
  /** The part from `start`, counted from 0. @example `t.name.substring(0, 3).eq('The')` */
  substring<A extends Operand<number>, B extends Operand<number> = number>(
    start: A,
    length?: B,
  ): TextRef<Text<T | ValueOf<A | B>>>
  /** Where the part first stands, or -1. @example `t.name.indexOf(' ').eq(3)` */
  indexOf<O extends Operand<string>>(part: O): NumberRef<number | NullOf<T | ValueOf<O>>>
  /** Joined with more text; missing if any part is. @example `t.name.concat(' by ', t.composer)` */
  concat<O extends readonly [Operand<string>, ...Operand<string>[]]>(
    ...parts: O
  ): TextRef<Text<T | ValueOf<O[number]>>>
  /** With every occurrence replaced. @example `t.name.replace('&', 'and')` */
  replace<A extends Operand<string>, B extends Operand<string>>(
    from: A,
    to: B,
  ): TextRef<Text<T | ValueOf<A | B>>>
}

type Text<T> = string | NullOf<T>
type Numeric = number | bigint

/** Two bigints give a bigint. A bigint and a number give either, by whether the number is an integer. */
type Arithmetic<T> = (T extends bigint ? bigint : T extends number ? number : never) | NullOf<T>

/** A reference to a number or a bigint. */
export interface NumberRef<T> extends OrderedRef<
  T,
  NonNullable<T> | (bigint extends T ? number : never),
  Numeric
> {
  /** The sum. @example `t.unitPrice.add(1)` */
  add<O extends Operand<Numeric>>(value: O): NumberRef<Arithmetic<T | ValueOf<O>>>
  /** The difference. @example `t.milliseconds.sub(1000)` */
  sub<O extends Operand<Numeric>>(value: O): NumberRef<Arithmetic<T | ValueOf<O>>>
  /** The product. @example `t.unitPrice.mul(100)` */
  mul<O extends Operand<Numeric>>(value: O): NumberRef<Arithmetic<T | ValueOf<O>>>
  /** True division; missing when the divisor is 0. @example `t.milliseconds.div(60_000)` */
  div(value: Operand<Numeric>): NumberRef<number | null>
  /** The remainder of integers, with the sign of this one; missing for 0. @example `t.id.mod(2).eq(0)` */
  mod<O extends Operand<Numeric>>(value: O): NumberRef<Arithmetic<T | ValueOf<O>> | null>
  /** With the sign turned. @example `t.unitPrice.neg()` */
  neg(): NumberRef<Arithmetic<T>>
  /** Without its sign. @example `t.unitPrice.sub(1).abs()` */
  abs(): NumberRef<Arithmetic<T>>
  /** Rounded down. @example `t.unitPrice.floor()` */
  floor(): NumberRef<Arithmetic<T>>
  /** Rounded up. @example `t.unitPrice.ceil()` */
  ceil(): NumberRef<Arithmetic<T>>
  /** Rounded as `Math.round` does. @example `t.unitPrice.round()` */
  round(): NumberRef<Arithmetic<T>>
}

/** A reference to a date or timestamp. Its parts are those in UTC. */
export interface DateRef<T> extends OrderedRef<T, Date, Date> {
  /** The year. @example `i.invoiceDate.year().eq(2021)` */
  year(): NumberRef<number | NullOf<T>>
  /** The month, from 1 to 12. @example `i.invoiceDate.month().eq(1)` */
  month(): NumberRef<number | NullOf<T>>
  /** The day of the month. @example `i.invoiceDate.day().eq(31)` */
  day(): NumberRef<number | NullOf<T>>
  /** The hour. @example `i.invoiceDate.hour().lt(12)` */
  hour(): NumberRef<number | NullOf<T>>
  /** The minute. @example `i.invoiceDate.minute().eq(0)` */
  minute(): NumberRef<number | NullOf<T>>
  /** The whole second. @example `i.invoiceDate.second().eq(0)` */
  second(): NumberRef<number | NullOf<T>>
  /** Moved by whole days of 24 hours. @example `i.invoiceDate.addDays(30).lt(new Date())` */
  addDays<O extends Operand<number>>(days: O): DateRef<Date | NullOf<T | ValueOf<O>>>
}

/** A reference to a boolean field or a condition. As a condition, a missing value is false. */
export interface BooleanRef<T> extends ValueRef<T, boolean, boolean> {
  /** This and all the others. @example `t.id.gt(1).and(t.id.lt(9))` */
  and(other: ConditionOperand, ...more: ConditionOperand[]): Condition
  /** This or any of the others. @example `t.id.eq(1).or(t.id.eq(9))` */
  or(other: ConditionOperand, ...more: ConditionOperand[]): Condition
  /** True exactly where this is not. @example `t.name.contains('Live').not()` */
  not(): Condition
}

/** A condition inside a lambda. */
export type Condition = BooleanRef<boolean>

/** A reference to a to-many relation, or any array. Aggregates skip missing values. */
export interface CollectionRef<E> extends Reference<E[]> {
  /** Some element passes; without a test, there is an element. @example `a.tracks.any(isLong)` */
  any(test?: Test<E>): Condition
  /** Every element passes, which is true of none at all. @example `a.tracks.all(isLong)` */
  all(test: Test<E>): Condition
  /** No element passes. @example `a.tracks.none(t => t.name.eq(a.title))` */
  none(test?: Test<E>): Condition
  /** How many pass. @example `a.tracks.count(isLong).gte(3)` */
  count(test?: Test<E>): NumberRef<number>
  /** The total, or 0. @example `a.tracks.sum(t => t.milliseconds)` */
  sum<V extends Numeric | Missing>(selector: Selector<E, V>): NumberRef<Arithmetic<NonNullable<V>>>
  /** The mean, or missing. @example `a.tracks.avg(t => t.unitPrice)` */
  avg(selector: Selector<E, Numeric | Missing>): NumberRef<number | null>
  /** The least value, or missing. @example `a.tracks.min(t => t.name)` */
  min<V extends string | Numeric | Date | Missing>(selector: Selector<E, V>): Ref<NonNullable<V> | null>
  /** The greatest value, or missing. @example `a.tracks.max(t => t.milliseconds)` */
  max<V extends string | Numeric | Date | Missing>(selector: Selector<E, V>): Ref<NonNullable<V> | null>
  /** The elements that pass. @example `a.tracks.where(isLong).sum(t => t.unitPrice)` */
  where(test: Test<E>): CollectionRef<E>
  /** The first element by a key, then by the model's key. @example `a.tracks.first(t => t.milliseconds, 'desc').name` */
  first(sortKey?: Selector<E, Scalar | undefined>, direction?: Direction): Ref<E | null>
  /** A list of values holds this one. @example `g.roles.has('admin')` */
  has(value: Operand<Single<E>> | null, options?: TextOptions): Condition
  /** It holds one of these, which none at all is not. @example `g.roles.hasAny(['admin', 'owner'])` */
  hasAny(values: List<Single<E>>, options?: TextOptions): Condition
  /** It holds each of these, which is true of none at all. @example `g.roles.hasAll(['admin', 'owner'])` */
  hasAll(values: List<Single<E>>, options?: TextOptions): Condition
}

type Single<E> = Extract<E, Exclude<Scalar, null> | Uint8Array>

/** The operators on JSON. An absent key, JSON's null and a value of another type are all missing. */
export interface JsonOperators {
  /** What lies under these keys. Text names a key, and a number a place from 0. @example `g.answers.at('rows', 0)` */
  at(key: Operand<string | number>, ...more: Operand<string | number>[]): JsonRef
  /** The value, if it is text. @example `g.answers.at('name').asText().eq('x')` */
  asText(): TextRef<string | null>
  /** The value, if it is a number. @example `g.answers.at('score').asNumber().gt(3)` */
  asNumber(): NumberRef<number | null>
  /** The value, if it is true or false. @example `g.answers.at('agreed').asBoolean()` */
  asBoolean(): BooleanRef<boolean | null>
  /** The value, if it is an array. @example `g.answers.at('tags').asList().any(v => v.asText().eq('a'))` */
  asList(): CollectionRef<JsonValue> & Presence
}

/** A reference to JSON whose keys are known only at run time. */
export type JsonRef<T = JsonValue> = Reference<T> & Presence & JsonOperators

/** The null tests. */
export interface Presence {
  /** Missing, which an empty list is not. @example `g.roles.isNull()` */
  isNull(): Condition
  /** Not missing. @example `g.roles.isNotNull()` */
  isNotNull(): Condition
}

declare const JSON_OBJECT: unique symbol

/** Marks the value of a JSON field that has declared members. */
export interface JsonObject {
  /** Carries the type. It does not exist at run time. */
  readonly [JSON_OBJECT]?: true
}

/** Unlike `keyof NonNullable<T>`, this is settled for a `NoInfer` type too. */
type KeysOf<T> = T extends object ? keyof T : never

/** `true` if `T` is JSON with declared members, or can hold any JSON. */
export type IsJson<T> = string | number extends T ? true : typeof JSON_OBJECT extends KeysOf<T> ? true : false

/** The operators on a row or a to-one relation. */
export interface RowOperators<T> extends Reference<T> {
  /** There is no such row. @example `t.album.isNull()` */
  isNull(): Condition
  /** There is such a row. @example `t.album.isNotNull()` */
  isNotNull(): Condition
  /**
   * The row if it passes, and else a missing one. It needs a model, in memory too.
   *
   * @example
   * ```ts
   * withComputed(model, { track: { namesake: t => t.album.where(a => a.title.eq(t.name)) } })
   * ```
   */
  where(test: Test<NonNullable<T>>): Ref<T | null>
}

/** A field keeps its name beside an operator's, also where only an index signature declares it. */
type Shadowed<T> = Members<
  Pick<NonNullable<T>, (keyof JsonOperators | 'where') & keyof NonNullable<T>>,
  NullOf<T>
>

/** A reference to a row. Its name keeps compile errors short. */
export type RowRef<T> = Members<NonNullable<T>, NullOf<T>> & RowOperators<T>

type ObjectRef<T> = string | number extends T
  ? JsonRef<T>
  : string extends KeysOf<T>
    ? Members<NonNullable<T>, NullOf<T>> & RowOperators<T> & JsonOperators & Shadowed<T>
    : IsJson<T> extends true
      ? Members<NonNullable<T>, null> & JsonRef<T>
      : RowRef<T>

/** The members of a row. Those of a row that can be missing can be missing themselves. */
export type Members<T, Absent> = { readonly [K in keyof T & string]: Ref<T[K] | Absent> }

/**
 * What a lambda gets in place of a value of type `T`. Reading a field and calling an operator are
 * recorded, not run.
 *
 * @example
 * ```ts
 * const minutes = expression((t: Ref<Track>) => t.milliseconds.div(60_000))
 * ```
 */
export type Ref<T> = [T] extends [boolean | Missing]
  ? BooleanRef<T>
  : [T] extends [string | Missing]
    ? TextRef<T>
    : [T] extends [Numeric | Missing]
      ? NumberRef<T>
      : [T] extends [Date | Missing]
        ? DateRef<T>
        : [T] extends [readonly (infer E)[] | Missing]
          ? [E] extends [Scalar | Uint8Array | undefined]
            ? CollectionRef<E> & Presence
            : CollectionRef<E>
          : [T] extends [Uint8Array | Missing]
            ? ValueRef<T, Uint8Array, Uint8Array>
            : ObjectRef<T>
