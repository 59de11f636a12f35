import fc from 'fast-check'
import { call, choose, directions, pick } from '../combinators.js'
import type { QuerySpec, ScopeSpecs } from '../spec.js'
import { fields } from './constants.js'
import { condition, related, selectable, sortKey, test, type Stack } from './expressions.js'

export const conditions = condition(['device'], 2)!

/** Mostly none; else a scope for some entities. */
export const scopes: fc.Arbitrary<ScopeSpecs> = fc.oneof(
  { weight: 3, arbitrary: fc.constant({}) },
  fc.record(
    Object.fromEntries(
      Object.keys(fields).map(entity => [entity, call('or', test([entity], 0), test([entity], 0))!]),
    ),
    { requiredKeys: [], noNullPrototype: true },
  ),
)

const sometimes = <V>(arbitrary: fc.Arbitrary<V>) => fc.oneof(fc.constant(undefined), arbitrary)

function queriesOf(stack: Stack): fc.Arbitrary<QuerySpec> {
  const isRoot = stack.length === 1
  const key = fc.record({
    key: choose([3, sortKey(stack, 0)], [1, sortKey(stack, 1)])!,
    direction: directions,
    nulls: pick([undefined, 'first', 'last'] as const),
  })
  const include = (entity: string) =>
    fc.record({ of: related(entity, stack)!, query: queriesOf([...stack, entity]) })
  return fc.record({
    where: sometimes(condition(stack, isRoot ? 1 : 0)!),
    order: fc.array(key, { maxLength: 2 }),
    cuts: fc.constant([]),
    skip: pick([0, 0, 1]),
    take: pick(isRoot ? [7, 30] : [undefined, 1, 2]),
    values: fc.array(selectable(stack), { maxLength: 3 }),
    include: isRoot ? sometimes(fc.oneof(include('remark'), include('device'))) : fc.constant(undefined),
  })
}

/** Queries of devices: filter, order, page, projection and includes. */
export const queries = queriesOf(['device'])
