// Lowers `and`, `or`, `not` and each test, and gives a missing operand its two-valued meaning.
import { isCall, targetOf, type CallNode, type LambdaNode, type Node, type TestOperator } from 'predikit/kit'
import { type OrderOperator } from '../../../src/internal.js'
import { compareAny, compareReferences, membership } from './comparisons.js'
import { containedElement, equalAtPath } from './containment.js'
import { customTest } from './custom.js'
import { inOwnCollation } from './database-text.js'
import { lowerList, readJson } from './json.js'
import { withTable, type Context } from './context.js'
import {
  ALWAYS,
  and,
  column,
  enclosed,
  NEVER,
  not,
  or,
  sql,
  subquery,
  type Sql,
  type TableName,
} from '../fragments/fragment.js'
import { exists, picksByKey } from './existence.js'
import { decidingRowOf, rowOfSeveralTerms } from './to-one-rows.js'
import { canBeMissing, inLambda, isColumn, joinOf, ONE, stored } from './relations.js'
import { comparators, type SqlTest } from '../fragments/comparison.js'
import { matchConstants, matchReference } from './text.js'

/** A test to lower. If it must be `twoValued`, its SQL is never null. */
interface TestRequest {
  readonly test: CallNode
  readonly negated: boolean
  readonly twoValued: boolean
  /** The null tests that other terms of the surrounding `and` or `or` have written, and this one need not. */
  readonly guards?: Guards | undefined
}

interface Guards {
  readonly op: 'and' | 'or'
  readonly columns: Map<Node, Set<string>>
}

type Rule = (context: Context, request: TestRequest) => Sql

function isRepeated({ guards, negated }: TestRequest, column: Node): boolean {
  if (guards?.op !== (negated ? 'or' : 'and') || column.kind !== 'field') return false
  const names = guards.columns.get(column.of) ?? new Set<string>()
  if (names.has(column.name)) return true
  guards.columns.set(column.of, names.add(column.name))
  return false
}

/**
 * Makes a test false where an operand is missing, and its negation true. A null test beside a
 * column keeps the index, which `is true` would lose.
 */
function withNullsSettled(
  context: Context,
  request: TestRequest,
  { exact, inverse, indexCondition, isSettled }: SqlTest,
): Sql {
  const { test, negated, twoValued } = request
  if (exact === NEVER) return negated ? ALWAYS : NEVER
  if (isSettled) return negated ? not(exact) : exact
  if (!negated && !twoValued) return indexCondition ? and([indexCondition, exact]) : exact
  const terms = negated ? [inverse ?? not(exact)] : [indexCondition, exact]
  for (const operand of test.args) {
    if (operand.kind === 'list' || !canBeMissing(context, operand)) continue
    if (isColumn(context, operand)) continue
    const { truth } = context.dialect
    return negated
      ? sql`${enclosed(exact)} is not ${truth}`
      : sql`${enclosed(and([indexCondition, exact]))} is ${truth}`
  }
  for (const operand of test.args) {
    if (!isColumn(context, operand) || !canBeMissing(context, operand) || isRepeated(request, operand))
      continue
    terms.push(
      negated ? sql`${stored(context, operand)} is null` : sql`${stored(context, operand)} is not null`,
    )
  }
  return negated ? or(terms) : and(terms)
}

const ordering: Rule = (context, request) =>
  withNullsSettled(
    context,
    request,
    inOwnCollation(context, request.test) ??
      compareAny(context, request.test, comparators[request.test.op as OrderOperator]),
  )

const matching: Rule = (context, request) => {
  const { test } = request
  const part = test.args[1]!
  const op = test.op as 'like'
  return withNullsSettled(
    context,
    request,
    part.kind === 'constant'
      ? (inOwnCollation(context, test) ?? matchConstants(context, op, test, [part.value as string]))
      : matchReference(context, test),
  )
}

const negatedIf = (negated: boolean, existence: Sql): Sql => (negated ? sql`not ${existence}` : existence)

/** An equality with constants, where it has a form of its own. */
const specialEquality = (context: Context, test: CallNode): SqlTest | undefined =>
  equalAtPath(context, test) ?? inOwnCollation(context, test)

/** What is null exactly where a value is missing. */
function nullable(context: Context, node: Node): Sql {
  if (node.typing.type === 'json') return readJson(context, 'json', node)
  if (node.typing.type === 'list') return lowerList(context, node)
  return node.kind === 'field' ? stored(context, node) : context.value(node)
}

const rules: Record<TestOperator | 'customTest', Rule> = {
  eq(context, request) {
    const { args } = request.test
    if (!args.every(arg => canBeMissing(context, arg)))
      return withNullsSettled(
        context,
        request,
        specialEquality(context, request.test) ?? compareAny(context, request.test, '='),
      )
    const same = compareReferences(context, args, (left, right) => context.dialect.same(left, right))
    return request.negated ? not(same) : same
  },
  in: (context, request) =>
    withNullsSettled(
      context,
      request,
      specialEquality(context, request.test) ?? membership(context, request.test),
    ),
  isNull(context, { test, negated }) {
    const subject = test.args[0]!
    const table = context.tables.get(subject)
    if (table?.optional) {
      const key = column(table, targetOf(subject)!.key[0]!.column)
      return negated ? sql`${key} is not null` : sql`${key} is null`
    }
    if (table || !canBeMissing(context, subject)) return negated ? ALWAYS : NEVER
    if (subject.typing.type === 'row')
      return negatedIf(!negated, exists(context, isCall(subject, 'first') ? subject.args[0]! : subject))
    const value = nullable(context, subject)
    return negated ? sql`${value} is not null` : sql`${value} is null`
  },
  gt: ordering,
  gte: ordering,
  lt: ordering,
  lte: ordering,
  contains: matching,
  startsWith: matching,
  endsWith: matching,
  like: matching,
  any(context, { test, negated }) {
    const passes = test.args[1] as LambdaNode | undefined
    const { exact, indexCondition } = containedElement(context, test) ?? {}
    if (exact) return negated ? not(exact) : and([indexCondition, exact])
    const found = exists(
      context,
      test.args[0]!,
      passes && (table => inLambda(context, passes, table, body => context.condition(body, false))),
      !negated && picksByKey(test),
    )
    return negated ? sql`not ${found}` : found
  },
  customTest: (context, { test, negated, twoValued }) => customTest(context, test, negated, twoValued),
}

/** Tests of one to-one row, which share a subquery. */
interface RowGroup {
  readonly row: Node
  readonly whenMissing: boolean
  readonly requests: TestRequest[]
}

/** `exists (… and tests)`; or, for tests that hold of a missing row, `not exists (… and not tests)`. */
function lowerGroup(context: Context, op: 'and' | 'or', { row, whenMissing, requests }: RowGroup): Sql {
  const inside = requests.map(({ test, negated }) => ({
    test,
    negated: negated !== whenMissing,
    twoValued: false,
  }))
  const innerOp = (op === 'and') !== whenMissing ? 'and' : 'or'
  const picks = ({ test, negated }: TestRequest): boolean => !negated && picksByKey(test)
  const byKey = !whenMissing && (op === 'and' ? requests.some(picks) : requests.every(picks))
  return negatedIf(
    whenMissing,
    exists(
      context,
      row,
      table => withTable(context, row, table, () => lowerTerms(context, innerOp, inside)),
      byKey,
    ),
  )
}

/** Joins tests and finished conditions. */
function lowerTerms(context: Context, op: 'and' | 'or', terms: readonly (TestRequest | Sql)[]): Sql {
  const lowered: (Sql | undefined)[] = []
  let size = 0
  let groups: Map<Node, [index: number, group: RowGroup][]> | undefined
  for (const term of terms) {
    if ('kind' in term) {
      lowered.push(term)
      continue
    }
    const deciding = decidingRowOf(context, term.test, term.negated)
    if (!deciding) {
      const test = rules[term.test.op as TestOperator](context, term)
      // A run that is already too long is refused before its other terms are lowered.
      context.budget.afford((size += test.size))
      lowered.push(test)
      continue
    }
    const ofRow = (groups ??= new Map<Node, [number, RowGroup][]>()).get(deciding.row) ?? []
    const group = ofRow.find(([, each]) => each.whenMissing === deciding.whenMissing)?.[1]
    if (group) group.requests.push(term)
    else
      groups.set(deciding.row, [...ofRow, [lowered.push(undefined) - 1, { ...deciding, requests: [term] }]])
  }
  for (const ofRow of groups?.values() ?? [])
    for (const [index, group] of ofRow) lowered[index] = lowerGroup(context, op, group)
  return op === 'and' ? and(lowered) : or(lowered)
}

/**
 * `(name ~ a or exists (album ~ a)) and (name ~ b or exists (album ~ b))` becomes one subquery. If a track
 * can lack its album, that is a left join to a single row.
 */
function lowerWithRow(context: Context, row: Node, terms: readonly Node[]): Sql {
  const test = (table: TableName): Sql =>
    withTable(context, row, table, () => lowerJunction(context, 'and', terms, false))
  if (!row.typing.nullable) return exists(context, row, test)
  const join = joinOf(context, row, { ...context.newAlias(), optional: true })
  return sql`exists ${subquery(ONE, [[sql`(select 1)`, context.newAlias()]], test(join.alias), undefined, [join])}`
}

/** A simplified condition as SQL. */
export function lowerCondition(context: Context, node: Node, twoValued: boolean): Sql {
  if (node.kind === 'constant') return node.value ? ALWAYS : NEVER
  const op = isCall(node, 'or') ? 'or' : 'and'
  return lowerJunction(context, op, isCall(node, op) ? node.args : [node], twoValued)
}

function lowerJunction(context: Context, op: 'and' | 'or', nodes: readonly Node[], twoValued: boolean): Sql {
  const shared = op === 'and' && context.dialect.compilesSubqueries && rowOfSeveralTerms(context, nodes)
  if (shared) {
    const others = nodes.filter(node => !shared.terms.has(node))
    return and([
      lowerJunction(context, op, others, twoValued),
      lowerWithRow(context, shared.row, [...shared.terms]),
    ])
  }
  const guards: Guards | undefined = nodes.length > 1 ? { op, columns: new Map() } : undefined
  const terms: (TestRequest | Sql)[] = []
  for (let i = 0; i < nodes.length; i++) {
    const term = nodes[i] as CallNode
    if (term.op === 'and' || term.op === 'or') terms.push(lowerCondition(context, term, twoValued))
    else
      terms.push({
        test: term.op === 'not' ? (term.args[0] as CallNode) : term,
        negated: term.op === 'not',
        twoValued,
        guards,
      })
  }
  return lowerTerms(context, op, terms)
}
