/* eslint-disable prefer-rest-params -- A rest parameter would show in the public types. */
import { fail } from '../errors/error.js'
import { expandLambda } from '../tree/expand.js'
import { invoke, type LambdaNode } from '../tree/nodes.js'
import { printNode } from '../tree/print.js'
import type { Scalar } from '../values/types.js'
import { KIND, TREE, type Kind } from './brand.js'
import { argumentNode, recordSelector, referenceTo } from './recorder.js'
import type { Missing, Ref, Reference, ValueOf } from './refs.js'
import { checkSurplus } from './surplus.js'

/** What can stand for a parameter: a reference, or a constant where the parameter is a value or a list. */
export type Argument<V> =
  | Reference<V | Missing>
  | (V extends Scalar ? V : V extends (infer E extends Scalar)[] ? readonly E[] : never)

/**
 * An immutable function from values `A` to a value `R`, which adapters can lower. Make one with `expression`.
 *
 * @example
 * ```ts
 * const seconds: Expression<[Track], number | null> = expression((t: Ref<Track>) => t.milliseconds.div(1000))
 * ```
 */
export class Expression<in A extends readonly unknown[], out R> {
  /** Carries the type. It does not exist at run time. */
  declare readonly '~computes': (...args: A) => R

  /** @internal */
  declare readonly [TREE]: LambdaNode

  /** @internal */
  constructor(tree: LambdaNode) {
    this[TREE] = tree
    Object.freeze(this)
  }

  /**
   * Applies this expression inside another lambda.
   *
   * @example
   * ```ts
   * predicate<Track>(t => minutes.invoke(t).gt(5))
   * ```
   */
  invoke<P extends readonly unknown[], V>(
    this: Expression<P, V>,
    ...args: NoInfer<{ [I in keyof P]: Argument<P[I]> }> & readonly unknown[]
  ): Ref<V> {
    const { length } = this[TREE].parameters
    if (args.length !== length)
      fail('misuse', `invoke() got ${args.length} arguments for ${length} parameters.`)
    return referenceTo(
      invoke(
        this[TREE],
        args.map(arg => argumentNode(arg, 'invoke')),
      ),
      args,
    )
  }

  /**
   * The same expression with every `invoke` inlined. Adapters do this by themselves.
   *
   * @example
   * ```ts
   * const inlined = minutes.expand()
   * ```
   */
  expand(): Expression<A, R> {
    checkSurplus(arguments, 0, 'expand')
    return new Expression(expandLambda(this[TREE]))
  }

  /**
   * The expression as text.
   *
   * @example
   * ```ts
   * minutes.toString() // => 'x => x.milliseconds / 60000'
   * ```
   */
  toString(): string {
    return printNode(expandLambda(this[TREE]))
  }

  /** @internal */
  get [KIND](): Kind {
    return 'expression'
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString()
  }
}

/**
 * Records a value with any number of parameters. Annotate each with `Ref<…>`.
 *
 * @example
 * ```ts
 * const longerThan = expression((t: Ref<Track>, limit: Ref<number>) => minutes.invoke(t).gt(limit))
 * predicate<Track>(t => longerThan.invoke(t, 5))
 * ```
 */
export function expression<P extends Reference<unknown>[], R>(
  compute: (...parameters: P) => Reference<R>,
): Expression<{ [I in keyof P]: ValueOf<P[I]> }, R> {
  checkSurplus(arguments, 1, 'expression', 'Make one expression of each lambda.')
  return new Expression(
    recordSelector(compute, 'expression', typeof compute === 'function' ? compute.length : 0),
  )
}
