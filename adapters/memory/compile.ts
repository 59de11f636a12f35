import type { AnyModel, Entity, Model, ModelDefinition, Scopes } from 'predikit'
import { addScopes, type Family, type Node, type PrepareOptions } from 'predikit/kit'
import { checkOptionNames, elementOf, FIELD_KINDS, misuse } from '../../src/internal.js'
import { toProgram } from '../common/driver-values.js'
import { toClosure } from './closures.js'
import { generate } from './generate.js'
import { Invariants } from './invariants.js'
import { lower, type Context } from './lower.js'
import { asType } from './read.js'
import type { Compiled, Step } from './steps.js'

/** How to run in memory. */
export interface MemoryOptions<E extends Entity = Entity> {
  /** The rows' entity. Values are then read as drivers return them, and an unloaded relation is an error. */
  readonly entity?: E | undefined
  /** Conditions by entity, for the root and every relation. They need `entity`. */
  readonly scopes?: Scopes<E['~entity'][0] extends ModelDefinition ? Model<E['~entity'][0]> : AnyModel>
  /** `false` never tries to generate code, so a Content-Security-Policy has nothing to report. */
  readonly generateCode?: boolean | undefined
}

/**
 * The result where `entity` was left out though the model has computed members, so that using it does not compile.
 * Refusing the argument instead would refuse generic callers too.
 */
export type NeedsEntity = { readonly 'needs { entity }, as its model has computed members': never }

export function prepareOptions(options: MemoryOptions<never>): PrepareOptions {
  const { entity, scopes } = options as MemoryOptions
  if (typeof options === 'function' || 'isStarted' in options)
    misuse('Memory takes one test, so join two: a.and(b). An entity goes last, as an option.')
  if ('relations' in options)
    misuse('The entity goes last, as an option: toFilter(test, { entity: model.track }).')
  checkOptionNames(options, ['entity', 'scopes', 'generateCode', 'collator'], 'The memory adapter')
  return {
    entity,
    scopes: 'scopes' in options ? addScopes(entity?.model, scopes!) : undefined,
    understands: FIELD_KINDS,
  }
}

/** A function that computes a prepared node from the rows that `variables` stand for. */
export function compile(
  node: Node,
  variables: readonly Node[],
  { generateCode }: MemoryOptions<never>,
  family?: Family,
): Compiled {
  const finish = (step: Step, arity: number): Compiled =>
    (generateCode !== false && generate(step, arity)) || toClosure(step, arity)
  const invariants = new Invariants()
  const once: Context['once'] = (step, inReach, read) => ({
    kind: 'apply',
    fn: invariants.remember(finish(step, inReach.length), read),
    args: inReach.map((_, index) => ({ kind: 'variable', index })),
  })
  const step = lower(node, { variables, inLoop: false, once }, family)
  return invariants.forgetting(finish(step, Math.max(variables.length, 1)))
}

/** Like `compile`, for a value that leaves the library: it has its declared type, and 0 has no sign. */
export function compileOutput(
  node: Node,
  type: Node['typing']['type'],
  variables: readonly Node[],
  options: MemoryOptions<never>,
): Compiled {
  const compute = compile(node, variables, options)
  const fit = asType(type)
  const element = elementOf(node.typing)
  return (...rows) => {
    const value = toProgram(fit(compute(...rows)), type, element)
    // A constant date is shared with the tree, which must not change.
    return value === 0 ? 0 : value instanceof Date ? new Date(value) : value
  }
}
