import fc from 'fast-check'
import { call, choose, directions, pick } from './combinators.js'
import { operands } from './constants.js'
import { condition, sortKey, test, type Stack } from './expressions.js'
import { entities, toMany } from './members.js'
import {
  computedSpecs,
  constant,
  get,
  op,
  variable,
  type QuerySpec,
  type ScopeSpecs,
  type Spec,
} from './spec.js'

/** Conditions on an item, over every operator. */
export const conditions = condition(['item'], 3)!

const followsRelation = (spec: Spec): boolean =>
  spec.t === 'each' ||
  (spec.t === 'get' && spec.of.t !== 'var') ||
  (spec.t === 'op' && spec.args.some(followsRelation)) ||
  (spec.t === 'invoke' && [spec.arg, spec.body].some(followsRelation))

/**
 * For long runs. Relations cost a subquery for each row, so nine in ten conditions that follow one are
 * asked of every `stride`th item. No index serves the remainder, so planners still choose by the condition.
 */
export const thinned = (stride: number): fc.Arbitrary<Spec> =>
  fc.tuple(conditions, fc.nat(9), fc.nat(stride - 1)).map(([spec, tenth, remainder]) => {
    const chosen = op('eq', op('mod', get(variable(0), 'id'), constant(stride)), constant(remainder))
    return stride > 1 && tenth && followsRelation(spec) ? op('and', chosen, spec) : spec
  })

/** Mostly none; else a scope for some entities. */
export const scopeSets: fc.Arbitrary<ScopeSpecs> = fc.oneof(
  { weight: 5, arbitrary: fc.constant({}) },
  {
    weight: 1,
    arbitrary: fc.record(
      Object.fromEntries(entities.map(entity => [entity, call('or', test([entity], 0), test([entity], 1))!])),
      { requiredKeys: [], noNullPrototype: true },
    ),
  },
)

/** A rule that is also a computed member, used by that name, as itself, or with another value. */
function usesOfRules(): fc.Arbitrary<Spec> {
  const uses = (name: string, values: fc.Arbitrary<unknown>) => {
    const rule = computedSpecs[name] as Extract<Spec, { t: 'op' }>
    const others = values.map(value => op(rule.op, rule.args[0], constant(value)))
    return [pick([rule, get(variable(0), name), get(get(variable(0), 'parent'), name)]), others]
  }
  return fc.oneof(...uses('isHeavy', operands.small), ...uses('isLate', operands.text))
}

/** Filters and scopes that share their predicates with each other and with the model. */
export const sharing = {
  conditions: choose([3, usesOfRules()], [1, call(['and', 'or'], usesOfRules(), usesOfRules())])!,
  scopes: fc.oneof(
    fc.constant<ScopeSpecs>({}),
    usesOfRules().map(item => ({ item })),
    pick(['isHeavy', 'isLate']).map(name => ({ item: get(variable(0), name) })),
  ),
}

function queriesOf(stack: Stack): fc.Arbitrary<QuerySpec> {
  const key = fc.record({
    key: choose([3, sortKey(stack, 0)], [1, sortKey(stack, 1)])!,
    direction: directions,
    nulls: pick([undefined, 'first', 'last'] as const),
  })
  const includes = toMany.filter(([from]) => from === stack.at(-1) && stack.length < 3)
  const include = includes.map(([, name, to]) =>
    fc.record({ of: fc.constant(get(variable(stack.length - 1), name)), query: queriesOf([...stack, to]) }),
  )
  const sometimes = <V>(arbitrary: fc.Arbitrary<V>, one: number) =>
    fc.oneof({ weight: one - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary })
  return fc
    .record({
      where: sometimes(condition(stack, stack.length > 1 ? 0 : 1)!, 2),
      order: fc.array(key, { maxLength: 3 }),
      cuts: sometimes(
        fc.array(fc.record({ kind: pick(['skipWhile', 'takeWhile'] as const), test: test(stack, 0)! }), {
          maxLength: 2,
        }),
        5,
      ),
      skip: pick([0, 0, 0, 1, stack.length > 1 ? 2 : 150]),
      take: stack.length > 1 ? pick([undefined, 0, 1, 2]) : pick([1, 7, 60]),
      values: fc.array(sortKey(stack, 1)!, { maxLength: 3 }),
      include: include.length ? sometimes(fc.oneof(...include), 3) : fc.constant(undefined),
    })
    .map(({ cuts = [], ...spec }) => ({ ...spec, cuts: spec.order.length ? cuts : [] }))
}

/** Queries of items: filter, order, cuts, page, projection and includes. */
export const queries = queriesOf(['item'])

/** Queries that all have an include, of few values, so that each kind of value also stands alone in one. */
export const includingQueries: fc.Arbitrary<QuerySpec> = fc.oneof(
  ...toMany
    .filter(([from]) => from === 'item')
    .map(([, name, to]) => {
      const stack: Stack = ['item', to]
      const values = fc.array(fc.oneof(sortKey(stack, 1)!, test(stack, 1)!), { minLength: 1, maxLength: 2 })
      return fc.tuple(queriesOf(stack), values).map(([inner, values]) => ({
        order: [],
        cuts: [],
        skip: 0,
        take: 20,
        values: [],
        include: { of: get(variable(0), name), query: { ...inner, values } },
      }))
    }),
)
