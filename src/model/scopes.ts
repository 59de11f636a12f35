import { recordTest } from '../builder/recorder.js'
import type { PredicateLike, TestLambda } from '../builder/refs.js'
import { joinTrees } from '../builder/starter.js'
import { fail } from '../errors/error.js'
import { expandLambda } from '../tree/expand.js'
import type { LambdaNode } from '../tree/nodes.js'
import { suggestion } from '../errors/suggestion.js'
import { sealed } from '../tree/walk.js'
import type { AnyModel, Entity } from './entity.js'
import type { Row } from './row.js'

/**
 * A condition for each entity, which holds at the root and inside every relation.
 *
 * @example
 * ```ts
 * const scopes: Scopes<typeof model> = { track: t => t.unitPrice.gt(0) }
 * ```
 */
export type Scopes<M extends AnyModel> = {
  readonly [Name in keyof M]?: PredicateLike<never> | TestLambda<Row<M[Name]>>
}

/** Recorded scopes, by the name of their entity. */
export type ScopeSet = ReadonlyMap<string, LambdaNode>

/**
 * The entity of a model with this name, or a `model` error that suggests a near one.
 *
 * @example
 * ```ts
 * entityNamed(model, 'track').table // => 'Track'
 * ```
 */
export function entityNamed(model: AnyModel, name: string): Entity {
  if (Object.hasOwn(model, name)) return model[name]!
  const byTable = Object.values(model).find(entity => entity.table === name)
  fail(
    'model',
    `The model has no entity "${name}".${suggestion(byTable?.name ?? `${name}`, Object.keys(model))}`,
  )
}

/** A relation reads its join table without the entity, so it would pass the scope by. */
function checkNoJoinTable({ name, table, joins }: Entity): void {
  if (!joins.length) return
  fail(
    'misuse',
    `A scope on ${name} cannot hold in ${joins[0]}, which goes through ${table}. Remove that relation, and go by way of ${name}.`,
  )
}

/**
 * Records scopes, joined with `and` to those of `base`.
 *
 * @example
 * ```ts
 * prepare(longRock, { entity: model.track, scopes: addScopes(model, { genre: g => g.id.lt(10) }) })
 * ```
 */
export function addScopes<M extends AnyModel>(
  model: M | undefined,
  scopes: Scopes<M>,
  base?: ScopeSet,
): ScopeSet {
  // A lookup that misses would otherwise show every row.
  if (scopes === undefined) fail('misuse', 'The scopes are undefined. Where none are meant, give {}.')
  if (!model) fail('misuse', 'Scopes need a model. Pass one, or in memory an entity.')
  const prototype: unknown = typeof scopes === 'object' && scopes && Object.getPrototypeOf(scopes)
  if (prototype === false || scopes === null || (prototype && Object.getPrototypeOf(prototype))) {
    fail('misuse', 'Scopes are a plain object of conditions: { track: t => t.tenantId.eq(id) }.')
  }
  const all = new Map(base)
  for (const [name, test] of Object.entries(scopes)) {
    checkNoJoinTable(entityNamed(model, name))
    const earlier = all.get(name)
    const tree = recordTest(test, `The scope of ${name}: scoped`)
    all.set(name, sealed(expandLambda(earlier ? joinTrees('and', [earlier, tree]) : tree)))
  }
  return all
}

/**
 * The scopes without those of the named entities; with no names, none at all. In an array of their own, no names drop nothing.
 *
 * @example
 * ```ts
 * dropScopes(model, addScopes(model, { track: isLong }), ['track']).size // => 0
 * ```
 */
export function dropScopes(
  model: AnyModel | undefined,
  scopes: ScopeSet | undefined,
  names: readonly (string | readonly string[])[],
): ScopeSet {
  const kept = new Map(names.length ? scopes : [])
  for (const name of names.flat()) kept.delete(entityNamed(model ?? {}, name).name)
  return kept
}
