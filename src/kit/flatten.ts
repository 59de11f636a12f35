import type { Query } from '../builder/query.js'
import { planQuery, type PlanKey } from '../passes/plan-query.js'
import type { PrepareOptions } from '../passes/prepare.js'
import { fail } from '../errors/error.js'
import { isCall, type Node } from '../tree/nodes.js'
import { isOrderTest, negatedTests, orderTests, type Operator } from '../tree/operators.js'
import { excerpt } from '../tree/print.js'
import type { Present, Scalar } from '../values/types.js'

interface FieldTest<Op, Value> {
  /** The operator. */
  readonly op: Op
  /** What the field is tested against. */
  readonly value: Value
  /** Letter case plays no role. */
  readonly ignoreCase: boolean
}

/**
 * A test of one field against constants. `ne` and `notIn` keep missing values, and no other test of a value does.
 *
 * @example
 * ```ts
 * const cheap: FlatCondition = { op: 'lt', value: 1, ignoreCase: false }
 * ```
 */
export type FlatCondition =
  | FieldTest<'eq' | 'ne' | 'gt' | 'gte' | 'lt' | 'lte', Present>
  | FieldTest<'contains' | 'startsWith' | 'endsWith' | 'like', string>
  | FieldTest<'in' | 'notIn', readonly Present[]>
  | FieldTest<'isNull' | 'isNotNull', null>

/**
 * A query as a simple API takes it. A field is a name, or a path through to-one relations such as `album.title`.
 *
 * @example
 * ```ts
 * const { where, order, skip, take }: FlatQuery = flatten(query<Track>().where(isLong))
 * ```
 */
export interface FlatQuery {
  /** The conditions by field. A row must pass them all. */
  readonly where: ReadonlyMap<string, readonly FlatCondition[]>
  /** The keys, ending in the entity's own, whenever order matters. */
  readonly order: readonly ({ readonly field: string } & Pick<PlanKey, 'direction' | 'nulls' | 'binary'>)[]
  /** How many rows to pass over. */
  readonly skip: number
  /** How many rows to keep at most. It can be 0. */
  readonly take: number | undefined
}

/** The test that says `not op`. An order test has one only for a value that cannot be missing. */
function negationOf(op: Operator, subject: Node): string | undefined {
  if (isOrderTest(op)) return subject.typing.nullable ? undefined : orderTests[op].opposite
  return op === 'any' ? undefined : Object.entries(negatedTests).find(([, test]) => test === op)?.[0]
}

function refuse(what: string): never {
  fail('unsupported', `A flat query cannot show ${what}. Restate it, or use split() to leave it to memory.`)
}

function dottedPath(node: Node, whole: Node): string {
  if (node.kind !== 'field' || node.name.includes('.')) refuse(excerpt(whole))
  return node.of.kind === 'parameter' ? node.name : `${dottedPath(node.of, whole)}.${node.name}`
}

function flatCondition(term: Node): readonly [field: string, condition: FlatCondition] {
  const negated = isCall(term, 'not')
  const test = negated ? term.args[0]! : term
  if (test.kind !== 'call') refuse('a filter that no row passes')
  const [subject, operand] = test.args as [Node, Node?]
  const op = negated ? negationOf(test.op, subject) : test.op !== 'any' && test.op
  if (!op || (operand && operand.kind !== 'constant' && operand.kind !== 'list')) refuse(excerpt(term))
  const value = operand?.kind === 'list' ? operand.values : (operand?.value ?? null)
  // A constant date is shared with the predicate, which must not change.
  const copy = (each: Scalar): Scalar => (each instanceof Date ? new Date(each) : each)
  const own = Array.isArray(value) ? value.map(copy) : copy(value as Scalar)
  return [dottedPath(subject, term), { op, value: own, ignoreCase: test.ignoreCase } as FlatCondition]
}

/**
 * A query as conditions by field, an order, `skip` and `take`. Anything else is an `unsupported` error.
 *
 * @example
 * ```ts
 * const flat = flatten(query<Track>().where(longRock).take(20), { entity: model.track })
 * flat.where.get('genre.name') // => [{ op: 'eq', value: 'Rock', ignoreCase: false }]
 * ```
 */
export function flatten<T, S, Added>(query: Query<T, S, Added>, options: PrepareOptions = {}): FlatQuery {
  const plan = planQuery(query, options)
  if (plan.cuts.length) refuse(`${plan.cuts[0]!.kind}()`)
  if (plan.cursors || plan.after || plan.before) refuse('cursors')
  if (plan.shape) refuse('select() or include()')
  const filter = plan.where
  const terms = isCall(filter, 'and')
    ? filter.args
    : filter.kind === 'constant' && filter.value
      ? []
      : [filter]
  const where = new Map<string, FlatCondition[]>()
  for (const [field, condition] of terms.map(flatCondition)) {
    if (!where.get(field)?.push(condition)) where.set(field, [condition])
  }
  const order = plan.order.map(({ node, direction, nulls, binary }) => ({
    field: dottedPath(node, node),
    direction,
    nulls,
    binary,
  }))
  return { where, order, skip: plan.skip, take: plan.take }
}
