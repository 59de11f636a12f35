import { isCall, targetOf, type CallNode, type LambdaNode, type Node, type TestOperator } from 'predikit/kit'
import { type OrderOperator } from '../../../src/internal.js'
import { compareAny, compareReferences, membership } from './comparisons.js'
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
} from '../fragments/fragment.js'
import { exists, picksByKey } from './existence.js'
import { hopOf, rowOfSeveralTerms } from './to-one-rows.js'
import { canBeMissing, inLambda, isColumn, leftJoin, ONE, stored } from './relations.js'
import { comparators, type SqlTest } from '../fragments/comparison.js'
import { matchConstants, matchReference } from './text.js'

/** A test, and what is asked of its SQL. */
interface Ask {
  readonly test: CallNode
  readonly negated: boolean
  readonly twoValued: boolean
  /** The null tests that the surrounding `and` or `or` has already. */
  readonly guards?: Guards | undefined
}

interface Guards {
  readonly op: 'and' | 'or'
  readonly columns: Map<Node, Set<string>>
}

type Rule = (context: Context, ask: Ask) => Sql

function isRepeated({ guards, negated }: Ask, column: Node): boolean {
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
function settled(context: Context, ask: Ask, { exact, inverse, loose }: SqlTest): Sql {
  const { test, negated, twoValued } = ask
  if (exact === NEVER) return negated ? ALWAYS : NEVER
  if (!negated && !twoValued) return loose ? and([loose, exact]) : exact
  const terms = negated ? [inverse ?? not(exact)] : [loose, exact]
  for (const operand of test.args) {
    if (operand.kind === 'list' || !canBeMissing(context, operand)) continue
    if (isColumn(context, operand)) continue
    const { truth } = context.dialect
    return negated
      ? sql`${enclosed(exact)} is not ${truth}`
      : sql`${enclosed(and([loose, exact]))} is ${truth}`
  }
  for (const operand of test.args) {
    if (!isColumn(context, operand) || !canBeMissing(context, operand) || isRepeated(ask, operand)) continue
    terms.push(
      negated ? sql`${stored(context, operand)} is null` : sql`${stored(context, operand)} is not null`,
    )
  }
  return negated ? or(terms) : and(terms)
}

const ordering: Rule = (context, ask) =>
  settled(context, ask, compareAny(context, ask.test, comparators[ask.test.op as OrderOperator]))

const matching: Rule = (context, ask) => {
  const { test } = ask
  const part = test.args[1]!
  const op = test.op as 'like'
  return settled(
    context,
    ask,
    part.kind === 'constant'
      ? matchConstants(context, op, test, [part.value as string])
      : matchReference(context, test),
  )
}

const negatedIf = (negated: boolean, existence: Sql): Sql => (negated ? sql`not ${existence}` : existence)

const rules: Record<TestOperator, Rule> = {
  eq(context, ask) {
    const { args } = ask.test
    if (!args.every(arg => canBeMissing(context, arg)))
      return settled(context, ask, compareAny(context, ask.test, '='))
    const same = compareReferences(context, args, (left, right) => context.dialect.same(left, right))
    return ask.negated ? not(same) : same
  },
  in: (context, ask) => settled(context, ask, membership(context, ask.test)),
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
    const value = subject.kind === 'field' ? stored(context, subject) : context.value(subject)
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
    return negatedIf(
      negated,
      exists(
        context,
        test.args[0]!,
        passes && (table => inLambda(context, passes, table, body => context.condition(body, false))),
        !negated && picksByKey(test),
      ),
    )
  },
}

/** Tests of one to-one row, which share a subquery. */
interface Group {
  readonly row: Node
  readonly whenMissing: boolean
  readonly asks: Ask[]
}

/** `exists (… and tests)`; or, for tests that hold of a missing row, `not exists (… and not tests)`. */
function lowerGroup(context: Context, op: 'and' | 'or', { row, whenMissing, asks }: Group): Sql {
  const inside = asks.map(({ test, negated }) => ({
    test,
    negated: negated !== whenMissing,
    twoValued: false,
  }))
  const innerOp = (op === 'and') !== whenMissing ? 'and' : 'or'
  const picks = ({ test, negated }: Ask): boolean => !negated && picksByKey(test)
  const byKey = !whenMissing && (op === 'and' ? asks.some(picks) : asks.every(picks))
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
function lowerTerms(context: Context, op: 'and' | 'or', terms: readonly (Ask | Sql)[]): Sql {
  const lowered: (Sql | undefined)[] = []
  let groups: Map<Node, [index: number, group: Group][]> | undefined
  for (const term of terms) {
    if ('kind' in term) {
      lowered.push(term)
      continue
    }
    const hop = hopOf(context, term.test, term.negated)
    if (!hop) {
      lowered.push(rules[term.test.op as TestOperator](context, term))
      continue
    }
    const ofRow = (groups ??= new Map<Node, [number, Group][]>()).get(hop.row) ?? []
    const group = ofRow.find(([, each]) => each.whenMissing === hop.whenMissing)?.[1]
    if (group) group.asks.push(term)
    else groups.set(hop.row, [...ofRow, [lowered.push(undefined) - 1, { ...hop, asks: [term] }]])
  }
  for (const ofRow of groups?.values() ?? [])
    for (const [index, group] of ofRow) lowered[index] = lowerGroup(context, op, group)
  return op === 'and' ? and(lowered) : or(lowered)
}

/**
 * `(name ~ a or exists (album ~ a)) and (name ~ b or exists (album ~ b))` becomes one subquery, with the album
 * joined to a single row. That also serves a track that has no album.
 */
function lowerWithRow(context: Context, row: Node, terms: readonly Node[]): Sql {
  const join = leftJoin(context, row)
  const where = withTable(context, row, join.alias, () => lowerJunction(context, 'and', terms, false))
  return sql`exists ${subquery(ONE, [[undefined, context.newAlias()]], where, undefined, [join])}`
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
  const terms: (Ask | Sql)[] = []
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
