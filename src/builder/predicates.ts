/* eslint-disable prefer-rest-params -- A rest parameter would show in the public types. */
import { describe, fail } from '../errors/error.js'
import { call, FALSE, junction, lambda, TRUE } from '../tree/nodes.js'
import type { Scalar } from '../values/types.js'
import { conditionNode, isReference, NO_ROW, recordTest, referenceTo, valueNode } from './recorder.js'
import type { Condition, ConditionOperand, Missing, Ref, Reference, Test, ValueOf } from './refs.js'
import { ExpressionStarter, joinTrees, type Predicate } from './starter.js'
import { checkSurplus, JOIN_THEM } from './surplus.js'

/**
 * Records a condition. The lambda runs once, at once, on references.
 *
 * @example
 * ```ts
 * const isLong = predicate<Track>(t => t.milliseconds.gt(300_000))
 * ```
 */
export function predicate<T>(test: Test<T>): Predicate<T> {
  checkSurplus(arguments, 1, 'predicate', JOIN_THEM)
  return new ExpressionStarter(recordTest(test, 'predicate'))
}

/**
 * An empty predicate, which its first `and` or `or` replaces. Until then it means `whenEmpty`.
 *
 * @example
 * ```ts
 * starter<Track>({ whenEmpty: 'all' }).andIfPresent(form.text, (t, text) => t.name.contains(text))
 * ```
 */
export function starter<T>(options: { readonly whenEmpty: 'all' | 'none' }): Predicate<T> {
  checkSurplus(arguments, 1, 'starter', 'Write starter(options).and(a).')
  const whenEmpty: unknown = (options as typeof options | undefined)?.whenEmpty
  if (whenEmpty !== 'all' && whenEmpty !== 'none') {
    fail('misuse', `starter() needs { whenEmpty: 'all' } or { whenEmpty: 'none' }.`)
  }
  return new ExpressionStarter(lambda([NO_ROW], whenEmpty === 'all' ? TRUE : FALSE), false)
}

/**
 * Every row, whatever is joined to it with `or`.
 *
 * @example
 * ```ts
 * const visible = user.isAdmin ? matchAll<Track>() : isLong
 * ```
 */
export function matchAll<T = unknown>(): Predicate<T> {
  checkSurplus(arguments, 0, 'matchAll', 'To join tests, write allOf([a, b]).')
  return allOf<T>([])
}

/**
 * No row, whatever is joined to it with `and`.
 *
 * @example
 * ```ts
 * const visible = user.isAdmin ? isLong : matchNone<Track>()
 * ```
 */
export function matchNone<T = unknown>(): Predicate<T> {
  checkSurplus(arguments, 0, 'matchNone', 'To exclude tests, write anyOf([a, b]).not().')
  return anyOf<T>([])
}

function joinTests(op: 'and' | 'or', name: string, given: Iterable<unknown>): unknown {
  if (typeof given !== 'object' || !(Symbol.iterator in Object(given))) {
    fail('misuse', `${name}() got ${describe(given)}. Give it an array: ${name}([a, b]).`)
  }
  const tests = [...given]
  if (tests.some(isReference)) {
    return referenceTo(
      junction(
        op,
        tests.map(test => conditionNode(test, name)),
      ),
      tests,
    )
  }
  return new ExpressionStarter(
    joinTrees(
      op,
      tests.map(test => recordTest(test, name)),
    ),
  )
}

/**
 * The rows that pass every test; of no tests, `matchAll()`. Inside a lambda it joins conditions.
 *
 * @example
 * ```ts
 * allOf<Track>(['love', 'song'].map(word => t => t.name.contains(word)))
 * ```
 */
export function allOf<T = unknown>(tests: Iterable<Test<T>>): Predicate<T>
/** Joins conditions inside a lambda. */
export function allOf(conditions: Iterable<ConditionOperand>): Junction
export function allOf(tests: Iterable<unknown>): unknown {
  checkSurplus(arguments, 1, 'allOf', 'Give it one array: allOf([a, b]).')
  return joinTests('and', 'allOf', tests)
}

/**
 * The rows that pass some test; of no tests, `matchNone()`, so that no permission means no rows.
 *
 * @example
 * ```ts
 * const permitted = anyOf([isLong, longRock])
 * ```
 */
export function anyOf<T = unknown>(tests: Iterable<Test<T>>): Predicate<T>
/** Joins conditions inside a lambda. */
export function anyOf(conditions: Iterable<ConditionOperand>): Junction
export function anyOf(tests: Iterable<unknown>): unknown {
  checkSurplus(arguments, 1, 'anyOf', 'Give it one array: anyOf([a, b]).')
  return joinTests('or', 'anyOf', tests)
}

/** Joined conditions. Of an empty list this is a constant predicate, so it has only their common members. */
export interface Junction extends Reference<boolean> {
  /** This and the other. @example `anyOf([t.id.eq(1)]).and(t.name.eq('x'))` */
  and(other: ConditionOperand): Junction
  /** This or the other. @example `allOf([t.id.eq(1)]).or(t.name.eq('x'))` */
  or(other: ConditionOperand): Junction
  /** The opposite. @example `anyOf([t.id.eq(1)]).not()` */
  not(): Junction
}

/**
 * One of two values, by a condition.
 *
 * @example
 * ```ts
 * expression((t: Ref<Track>) => when(isLong.invoke(t), 'long', 'short'))
 * ```
 */
export function when<
  const A extends Scalar | Reference<Scalar | undefined>,
  const B extends Alternative<ValueOf<A>>,
>(condition: ConditionOperand | Condition, then: A, otherwise: B): Ref<Widened<ValueOf<A | B>>> {
  if ([...arguments].slice(3).some(value => value !== undefined))
    fail('misuse', 'when() takes a condition and two values. For more, write when(c, a, when(d, b, e)).')
  const args = [conditionNode(condition, 'when'), valueNode(then, 'when'), valueNode(otherwise, 'when')]
  return referenceTo(call('when', args), [condition, then, otherwise])
}

/**
 * Widens `1` to `number` and `true` to `boolean`. Text keeps its literal type, so a misspelt label does not
 * compile.
 */
type Widened<V> = V extends number ? number : V extends bigint ? bigint : V extends boolean ? boolean : V

type FamilyOf<V> = V extends string ? string : V extends number | bigint ? number | bigint : Widened<V>
type SameFamily<V> = [V] extends [Missing] ? Scalar : FamilyOf<NonNullable<V>> | null
type Alternative<V> = SameFamily<V> | Reference<SameFamily<V> | undefined>
