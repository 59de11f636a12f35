/* eslint-disable prefer-rest-params -- A rest parameter would show in the public types. */
import { equalNodes } from '../tree/equal.js'
import { describe, fail } from '../errors/error.js'
import { expandLambda } from '../tree/expand.js'
import { lambdaToJSON, type PredicateJSON } from '../tree/json.js'
import { call, FALSE, invoke, junction, lambda, parameter, TRUE, type LambdaNode } from '../tree/nodes.js'
import { printNode } from '../tree/print.js'
import { KIND, kindOf, TREE, treeOf, type Kind } from './brand.js'
import {
  conditionNode,
  ignoresRow,
  isReference,
  NO_ROW,
  recordTest,
  referenceTo,
  valueNode,
} from './recorder.js'
import type { Condition, Missing, PredicateLike, Ref, Reference, TestLambda } from './refs.js'
import { checkSurplus, JOIN_THEM } from './surplus.js'

// The predicate class, which has LINQKit's name `ExpressionStarter`.

/** A test that may widen the row type: a predicate of `U`, or a lambda on `S`. */
export type Addition<S, U> = PredicateLike<U> | TestLambda<NoInfer<S>> | Reference<boolean | Missing>

/** A lambda that also gets a value, once that is known to be present. */
export type ValueTest<T, V> = (row: Ref<T>, value: NonNullable<V>) => ReturnType<TestLambda<T>>

/**
 * An immutable condition on rows of type `T`. It fits every type that has the members of `T`.
 * Make one with `predicate`, `starter`, `allOf` or `anyOf`.
 *
 * @example
 * ```ts
 * const cheapAndLong = isLong.and(t => t.unitPrice.lt(1))
 * ```
 */
export class ExpressionStarter<in T> {
  // The methods take T from `this`, as naming it in a lambda's type would end its contravariance.
  /** Carries the type. It does not exist at run time. */
  declare readonly '~accepts': (row: T) => void

  /** @internal */
  declare readonly [TREE]: LambdaNode

  /**
   * False until a condition is added.
   *
   * @example
   * ```ts
   * starter<Track>({ whenEmpty: 'all' }).isStarted // => false
   * ```
   */
  readonly isStarted: boolean

  /** @internal */
  constructor(tree: LambdaNode, isStarted = true) {
    this[TREE] = tree
    this.isStarted = isStarted
    Object.freeze(this)
  }

  /**
   * The rows that pass both. On an empty starter, the test alone.
   *
   * @example
   * ```ts
   * isLong.and(t => isRock.invoke(t.genre))
   * ```
   */
  and<S, U = S>(this: Predicate<S>, test: Addition<S, U>): Predicate<S & U> {
    return extend(this, 'and', test, arguments.length)
  }

  /**
   * The rows that pass either. On an empty starter, the test alone.
   *
   * @example
   * ```ts
   * isLong.or(t => t.name.contains('Suite'))
   * ```
   */
  or<S, U = S>(this: Predicate<S>, test: Addition<S, U>): Predicate<S & U> {
    return extend(this, 'or', test, arguments.length)
  }

  /**
   * Exactly the rows that this does not select. An empty starter stays empty, with `whenEmpty` flipped.
   *
   * @example
   * ```ts
   * const isShort = isLong.not()
   * ```
   */
  not<S>(this: Predicate<S>): Predicate<S> {
    checkSurplus(arguments, 0, 'not', 'Write a.and(b.not()).')
    const { parameters, body } = this[TREE]
    const opposite = body.kind === 'constant' ? (body.value ? FALSE : TRUE) : call('not', [body])
    return new ExpressionStarter(lambda(parameters, opposite), this.isStarted)
  }

  /**
   * `and`, when the flag is true.
   *
   * @example
   * ```ts
   * starter<Track>({ whenEmpty: 'all' }).andIf(form.longOnly, isLong)
   * ```
   */
  andIf<S, U = S>(this: Predicate<S>, flag: boolean | Missing, test: Addition<S, U>): Predicate<S & U> {
    checkSurplus(arguments, 2, 'andIf', JOIN_THEM)
    return isSet(flag, 'andIf') ? this.and(test) : this
  }

  /**
   * `or`, when the flag is true.
   *
   * @example
   * ```ts
   * isLong.orIf(user.isAdmin, matchAll())
   * ```
   */
  orIf<S, U = S>(this: Predicate<S>, flag: boolean | Missing, test: Addition<S, U>): Predicate<S & U> {
    checkSurplus(arguments, 2, 'orIf', JOIN_THEM)
    return isSet(flag, 'orIf') ? this.or(test) : this
  }

  /**
   * `and`, unless the value is `undefined`, `null`, blank text or an empty list. `0` and `false` are present.
   *
   * @example
   * ```ts
   * isLong.andIfPresent(form.maxPrice, (t, max) => t.unitPrice.lte(max))
   * ```
   */
  andIfPresent<S, V>(this: Predicate<S>, value: V, test: ValueTest<NoInfer<S>, V>): Predicate<S> {
    checkSurplus(arguments, 2, 'andIfPresent', 'Call it once for each lambda.')
    return isPresent(value) ? append(this, 'and', recordTest(test, 'andIfPresent', [value])) : this
  }

  /**
   * `or`, unless the value is `undefined`, `null`, blank text or an empty list.
   *
   * @example
   * ```ts
   * isLong.orIfPresent(form.text, (t, text) => t.name.contains(text))
   * ```
   */
  orIfPresent<S, V>(this: Predicate<S>, value: V, test: ValueTest<NoInfer<S>, V>): Predicate<S> {
    checkSurplus(arguments, 2, 'orIfPresent', 'Call it once for each lambda.')
    return isPresent(value) ? append(this, 'or', recordTest(test, 'orIfPresent', [value])) : this
  }

  /**
   * `and`, unless the value is `undefined`. So an empty list can mean no rows, and `null` a missing value.
   *
   * @example
   * ```ts
   * isLong.andIfDefined([] as number[] | undefined, (t, ids) => t.id.in(ids))
   * ```
   */
  andIfDefined<S, V>(
    this: Predicate<S>,
    value: V | undefined,
    test: (row: Ref<NoInfer<S>>, value: V) => ReturnType<TestLambda<NoInfer<S>>>,
  ): Predicate<S> {
    checkSurplus(arguments, 2, 'andIfDefined', 'Call it once for each lambda.')
    return value === undefined ? this : append(this, 'and', recordTest(test, 'andIfDefined', [value]))
  }

  /**
   * Applies this predicate to a reference inside another lambda.
   *
   * @example
   * ```ts
   * predicate<Track>(t => isRock.invoke(t.genre))
   * ```
   */
  invoke(row: Reference<T | Missing>): Condition {
    checkSurplus(arguments, 1, 'invoke', 'A predicate takes one row. For more, write an expression().')
    if (Object.getPrototypeOf(row ?? 0) === Object.prototype)
      fail('misuse', 'invoke() works inside a lambda. To test a real row, write toFilter(rule)(row).')
    return referenceTo(invoke(this[TREE], [valueNode(row, 'invoke')]), [row])
  }

  /**
   * The same predicate with every `invoke` inlined. Adapters do this by themselves.
   *
   * @example
   * ```ts
   * const inlined = longRock.expand()
   * ```
   */
  expand<S>(this: Predicate<S>): Predicate<S> {
    checkSurplus(arguments, 0, 'expand')
    return this[TREE].body.kind === 'constant' ? this : new ExpressionStarter(expandLambda(this[TREE]))
  }

  /**
   * Whether two predicates have the same structure and values after expansion.
   *
   * @example
   * ```ts
   * isLong.equals(predicate<Track>(row => row.milliseconds.gt(300_000))) // => true
   * ```
   */
  equals(other: PredicateLike<never>): boolean {
    checkSurplus(arguments, 1, 'equals')
    return kindOf(other) === 'predicate' && equalNodes(expandLambda(this[TREE]), expandLambda(treeOf(other)))
  }

  /**
   * The predicate in the `expression` syntax, which `parseFilter` reads back.
   *
   * @example
   * ```ts
   * isLong.toString() // => 'x => x.milliseconds > 300000'
   * ```
   */
  toString(): string {
    return printNode(expandLambda(this[TREE]))
  }

  /**
   * The versioned JSON form, which `parseJSON` reads back.
   *
   * @example
   * ```ts
   * const stored = JSON.stringify(longRock)
   * ```
   */
  toJSON(): PredicateJSON {
    return lambdaToJSON(expandLambda(this[TREE]))
  }

  /** @internal */
  get [KIND](): Kind {
    return 'predicate'
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString()
  }
}

/**
 * The short name of `ExpressionStarter`.
 *
 * @example
 * ```ts
 * const ofAlbum = (id: number): Predicate<Track> => predicate(t => t.albumId.eq(id))
 * ```
 */
export type Predicate<T> = ExpressionStarter<T>

/** The tree of a predicate, a lambda, or a condition of the lambda that is running. */
function recordAddition(test: unknown, op: string): LambdaNode {
  return isReference(test) ? lambda([NO_ROW], conditionNode(test, op)) : recordTest(test, op)
}

/** Joins trees under a new parameter. Reusing one tree's parameter could capture a variable in another tree. */
export function joinTrees(op: 'and' | 'or', trees: readonly LambdaNode[]): LambdaNode {
  const row = [trees.every(ignoresRow) ? NO_ROW : parameter()]
  return lambda(
    row,
    junction(
      op,
      trees.map(tree => invoke(tree, row)),
    ),
  )
}

function extend<T>(base: Predicate<never>, op: 'and' | 'or', test: unknown, given: number): Predicate<T> {
  if (given > 1) fail('misuse', `A predicate's ${op}() takes one test. Write ${op}(a).${op}(b).`)
  return append(base, op, recordAddition(test, op))
}

function append<T>(base: Predicate<never>, op: 'and' | 'or', tree: LambdaNode): Predicate<T> {
  return new ExpressionStarter(base.isStarted ? joinTrees(op, [treeOf(base), tree]) : tree)
}

function isSet(flag: unknown, op: string): boolean {
  if (typeof (flag ?? false) !== 'boolean') {
    fail('misuse', `${op}() got ${describe(flag)} as its flag. Give it a boolean, or use ${op}Present().`)
  }
  return flag === true
}

function isPresent<V>(value: V): value is NonNullable<V> {
  if (typeof value === 'string') return value.trim() !== ''
  if (typeof value !== 'object') return value !== undefined
  return Array.isArray(value) ? value.length > 0 : value instanceof Set ? value.size > 0 : value !== null
}
