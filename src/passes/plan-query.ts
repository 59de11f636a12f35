import { asQuery, query, type Query } from '../builder/query.js'
import { badCursor } from '../errors/bad-cursor.js'
import { Budget } from '../tree/budget.js'
import { decodeCursor, fingerprint, type CursorValue } from './cursors.js'
import { fail } from '../errors/error.js'
import { expandLambda } from '../tree/expand.js'
import { lambdaToJSON } from '../tree/json.js'
import { field, lambda, TRUE, type LambdaNode, type Node, type ParameterNode } from '../tree/nodes.js'
import { TIE_BREAKER, withOrigin } from '../tree/origin.js'
import { excerpt } from '../tree/print.js'
import type { Direction, Projection, QueryTree, Selection } from '../tree/query.js'
import { Simplifier } from './simplify.js'
import { spellings } from '../values/spelled.js'
import { familyOf, isSpelledType, type TypeName } from '../values/types.js'
import { sealed } from '../tree/walk.js'
import { Binder, rowParameter } from '../model/bind/binder.js'
import { valueOfRow } from '../model/bind/nested.js'
import { sortable } from '../model/bind/ordered-enums.js'
import { elementOf, targetOf, type Entity } from '../model/entity.js'
import {
  checkCondition,
  checkPrepareOptions,
  handedOver,
  withinScope,
  type PrepareOptions,
} from './prepare.js'

/** A prepared sort key, with its defaults filled in. */
export interface PlanKey {
  /** The value to sort by. */
  readonly node: Node
  /** Ascending or descending. */
  readonly direction: Direction
  /** Where missing values go. */
  readonly nulls: 'first' | 'last'
  /** Text sorts by code point: the key asks for it, or is no text column with a collation of its own. */
  readonly binary: boolean
  /** Timestamps within one millisecond tie, as they do in every test. */
  readonly wholeMillis?: true
}

/** What each row of a result holds. An `object` that `extendsRow` adds its members to the target's own row. */
export type Shape =
  | { readonly kind: 'value'; readonly node: Node; readonly type: TypeName }
  | {
      readonly kind: 'object'
      readonly members: readonly (readonly [string, Shape])[]
      readonly extendsRow: boolean
    }
  | { readonly kind: 'include'; readonly rows: Node; readonly single: boolean; readonly plan: Plan }

/** A prepared query. Every node speaks of the parameter `row`, and the parts apply in this order. */
export interface Plan {
  /** Nothing without a model. */
  readonly entity: Entity | undefined
  /** The parameter that stands for each row. */
  readonly row: ParameterNode
  /** The filter, within the entity's scope. */
  readonly where: Node
  /** The keys, ending in the entity's own, whenever order matters. */
  readonly order: readonly PlanKey[]
  /** Each applies to what the one before has left. */
  readonly cuts: readonly { readonly kind: 'skipWhile' | 'takeWhile'; readonly test: Node }[]
  /** A value for each key of the order. */
  readonly after: readonly CursorValue[] | undefined
  /** Like `after`. */
  readonly before: readonly CursorValue[] | undefined
  /** `skip` and `take` count back from `before`. */
  readonly fromEnd: boolean
  /** How many rows to pass over. */
  readonly skip: number
  /** Nothing for all. */
  readonly take: number | undefined
  /** Nothing where the result is the target's own rows. */
  readonly shape: Shape | undefined
  /** Each row gets a `$cursor`. */
  readonly cursors: boolean
  /** What `encodeCursor` needs to tie a cursor to this order. */
  readonly orderId: string
}

class Planner {
  readonly #binder: Binder
  readonly #simplifier: Simplifier
  /** The rows of the projections around the query that is being planned. */
  readonly #outer: ParameterNode[] = []

  readonly #options: PrepareOptions

  constructor(options: PrepareOptions, budget: Budget) {
    const { scopes, rule } = options
    this.#options = options
    this.#binder = new Binder(scopes, budget)
    this.#simplifier = new Simplifier(rule, budget)
  }

  plan(tree: QueryTree, entity: Entity | undefined): Plan {
    const row = sealed(rowParameter(entity))
    const included = this.#outer.length > 0
    const filter = tree.where ? this.#bind(tree.where, row) : TRUE
    const byCursor = tree.cursors || tree.after !== undefined || tree.before !== undefined
    const ordered = included || byCursor || tree.order.length > 0 || tree.skip > 0 || tree.take !== undefined
    const order = ordered ? this.#order(tree, row, entity) : []
    if (byCursor && !order.length) fail('misuse', 'Cursors need an order. Call orderBy(), or give a model.')
    const orderId = byCursor ? identifyOrder(tree, entity) : ''
    const position = (side: 'after' | 'before'): CursorValue[] | undefined => {
      const values = tree[side] === undefined ? undefined : decodeCursor(tree[side], orderId, side)
      if (
        values &&
        (values.length !== order.length || !values.every((value, i) => suits(value, order[i]!)))
      ) {
        badCursor(side, 'was made for another order')
      }
      return values
    }
    const shape = this.#shape(tree, row, included ? entity : undefined)
    if (tree.cursors && shape && shape.kind !== 'object') {
      fail('misuse', 'A $cursor needs an object to stand in. Select one: t => ({ name: t.name }).')
    }
    return {
      entity,
      row,
      // An include's collection brings its scope along.
      where: this.#condition(included ? checkCondition(filter) : withinScope(this.#binder, row, filter)),
      order,
      cuts: tree.cuts.map(({ kind, test }) => ({
        kind,
        test: this.#condition(checkCondition(this.#bind(test, row))),
      })),
      after: position('after'),
      before: position('before'),
      fromEnd:
        tree.before !== undefined && tree.after === undefined && (tree.skip > 0 || tree.take !== undefined),
      skip: tree.skip,
      take: tree.take,
      shape,
      cursors: tree.cursors,
      orderId,
    }
  }

  #condition(node: Node): Node {
    return handedOver(this.#simplifier.condition(node), this.#options)
  }

  #value(node: Node): Node {
    return handedOver(this.#simplifier.value(node), this.#options)
  }

  #bind(tree: LambdaNode, row: Node): Node {
    return this.#binder.apply(expandLambda(tree, this.#outer), row)
  }

  #order(tree: QueryTree, row: ParameterNode, entity: Entity | undefined): PlanKey[] {
    const keys: PlanKey[] = []
    const add = (bound: Node, direction: Direction, nulls?: 'first' | 'last', collation?: 'binary'): void => {
      const { type } = bound.typing
      if (['row', 'rows', 'list', 'json', 'opaque'].includes(type))
        fail('misuse', `Cannot sort by ${excerpt(bound)}. Name a field of it, or count().`)
      const node = this.#value(bound)
      if (node.kind === 'constant') return
      // `name ?? null` folds to `name`, and must still sort by code point as every computed key does.
      const computed = bound.kind !== 'field'
      keys.push({
        node,
        direction,
        nulls: nulls ?? (direction === 'asc' ? 'last' : 'first'),
        binary: !!collation || computed || type === 'enum' || type === 'uuid' || isSpelledType(type),
        ...(computed && node.typing.type === 'timestamp' && { wholeMillis: true }),
      })
    }
    for (const { key, direction, nulls, collation } of tree.order)
      add(sortable(this.#bind(key, row)), direction, nulls, collation)
    for (const part of entity?.key ?? []) {
      const sorted = keys.some(
        ({ node, wholeMillis }) =>
          node.kind === 'field' && node.of === row && node.name === part.name && !wholeMillis,
      )
      if (!sorted) add(withOrigin(field(row, part.name, part), TIE_BREAKER), 'asc')
    }
    return keys
  }

  /** `whole` is the entity whose fields stand in for a missing `select`, where the host selects nothing. */
  #shape({ select, includes }: QueryTree, row: ParameterNode, whole: Entity | undefined): Shape | undefined {
    const valueShape = (node: Node): Shape => ({
      kind: 'value',
      node: this.#value(node),
      type: node.typing.type,
    })
    if (whole?.isList) return valueShape(valueOfRow(row))
    const fields = (select ? [] : [...(whole?.fields.values() ?? [])])
      .filter(each => each.type !== 'opaque')
      .map(each => [each.name, valueShape(field(row, each.name, each))] as const)
    const base: Shape = select
      ? this.#project(select, row)
      : { kind: 'object', members: fields, extendsRow: !whole }
    if (!includes.length) return select || whole ? base : undefined
    if (base.kind !== 'object')
      fail('misuse', 'include() needs an object to add to. Select one: a => ({ id: a.id }).')
    const added = includes.map(([name, projection]) => [name, this.#project(projection, row)] as const)
    return { ...base, members: [...new Map<string, Shape>([...base.members, ...added])] }
  }

  #project(projection: Projection, row: ParameterNode): Shape {
    const bind = (node: Node): Node => this.#bind(lambda([projection.row], node), row)
    const include = (rows: Node, inner: QueryTree): Shape => {
      const { type } = rows.typing
      this.#binder.declare(projection.row, row)
      this.#outer.push(projection.row)
      const plan = this.plan(inner, targetOf(rows))
      this.#outer.pop()
      return { kind: 'include', rows: this.#value(rows), single: type === 'row', plan }
    }
    const shapeOf = (selection: Selection): Shape => {
      if (selection.kind === 'include') return include(checkCollection(bind(selection.rows)), selection.query)
      if (selection.kind === 'object') {
        return {
          kind: 'object',
          members: selection.members.map(([name, each]) => [name, shapeOf(each)]),
          extendsRow: false,
        }
      }
      const node = bind(selection.node)
      if (node.kind === 'parameter' && targetOf(node)) return this.#shape(query().tree, node, targetOf(node))!
      if (targetOf(node)) return include(node, query().tree)
      if (node.typing.type === 'opaque')
        fail('misuse', `Cannot select ${excerpt(node)}, which is opaque. Select it in the host's own query.`)
      return { kind: 'value', node: this.#value(node), type: node.typing.type }
    }
    return shapeOf(projection.selection)
  }
}

function checkCollection(rows: Node): Node {
  const { type } = rows.typing
  if (elementOf(rows.typing))
    fail('misuse', `include() needs rows, and ${excerpt(rows)} is a list of values. Select it as it is.`)
  if (type === 'rows' || type === 'unknown') return rows
  const hint = type === 'row' ? ' Select a to-one row as it is, or its fields.' : ''
  fail('misuse', `include() needs a collection, and ${excerpt(rows)} is ${type}.${hint}`)
}

/** Stored cursors hold this, so it rests only on what the user wrote, in the versioned JSON form. */
function identifyOrder({ order }: QueryTree, entity: Entity | undefined): string {
  const keys = order.map(
    ({ key, direction, nulls = direction === 'asc' ? 'last' : 'first', collation = null }) => [
      lambdaToJSON(expandLambda(key)).where,
      direction,
      nulls,
      collation,
    ],
  )
  return fingerprint(JSON.stringify([entity?.name ?? null, entity?.key.map(part => part.name) ?? [], keys]))
}

/** Whether a key can have this value. A cursor comes from outside, so its checksum proves nothing. */
function suits(value: CursorValue, { node }: PlanKey): boolean {
  const { type, nullable, values } = node.typing
  if (value === null) return nullable
  if (typeof value === 'object') {
    if (type === 'decimal') return 'stored' in value && /^-?\d{1,1000}(\.\d{1,1000})?$/.test(value.stored)
    return type === 'unknown' || familyOf(type) === 'date'
  }
  if (typeof value === 'string' && (/\p{Cs}/u.test(value) || values?.includes(value) === false)) return false
  if (type === 'unknown') return true
  if (isSpelledType(type)) return typeof value === 'string' && spellings[type].parse(value) === value
  if (type === 'bigint') return typeof value === 'bigint'
  if (type === 'integer') return Number.isInteger(value)
  return (
    familyOf(type) ===
    (typeof value === 'string' ? 'text' : typeof value === 'boolean' ? 'boolean' : 'number')
  )
}

/**
 * `prepare` for a whole query: binds and simplifies every part, completes the order and reads the cursors.
 *
 * @example
 * ```ts
 * const { where, order, take } = planQuery(query<Track>().where(isLong).take(5), { entity: model.track })
 * ```
 */
export function planQuery<T, S, Added>(source: Query<T, S, Added>, options: PrepareOptions = {}): Plan {
  return planWithin(new Budget(), source, checkPrepareOptions(options, 'planQuery()'))
}

/** `planQuery`, for an adapter that goes on to lower the plan from the same budget. */
export function planWithin(budget: Budget, source: unknown, options: PrepareOptions): Plan {
  return new Planner(options, budget).plan(asQuery(source).tree, options.entity)
}
