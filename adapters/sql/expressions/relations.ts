// Reaches the columns of related rows, through subqueries and joins.
import { excerpt, fieldOf, familyOf, isCall, sourceOf, orderOfFirst, targetOf } from 'predikit/kit'
import type { Field, FieldNode, LambdaNode, Node, Relation } from 'predikit/kit'
import { isScopeLambda } from '../../../src/internal.js'
import { needsModel, withTable, type Context } from './context.js'
import { elementColumn, openElements, rowHolding } from './json.js'
import {
  ALWAYS,
  and,
  column,
  compare,
  keyword,
  or,
  sql,
  subquery,
  tableName,
  type Join,
  type Sql,
  type Subquery,
  type TableName,
} from '../fragments/fragment.js'

/** The two sides of a join, each with a null test if it needs one, and the subquery's other conditions. */
interface JoinColumns {
  readonly inner: Sql
  readonly innerGuard: Sql | undefined
  readonly outer: Sql
  readonly outerGuard: Sql | undefined
  readonly where: Sql
}

/** The rows of a subquery. `table` is the alias of the rows themselves. */
export interface RelatedRows {
  readonly from: Subquery['from']
  readonly table: TableName
  /** A column that no row lacks. */
  readonly anchor: Sql
  /** Given where the join is one column, so that it can also be written as `in (select …)`. */
  readonly joinColumns?: JoinColumns | undefined
  /** The join and the filters, for the `on` of a join. */
  readonly on: Sql
  /** The join, the filters and more conditions. Call it last, once everything else in the subquery is lowered. */
  readonly filtered: (...conditions: (Sql | undefined)[]) => Sql
}

export const ONE: Sql = keyword('1')

/** A stored field of any row: a column, or a subquery where the row has no table in the query. */
function storedField(context: Context, row: Node, name: string, field: Field | undefined): Sql {
  const read = (table: TableName): Sql => {
    if (field && ['text', 'json', 'list'].includes(familyOf(field.type)) && context.dialect.dependOn)
      context.textReads.push([table, field.entity])
    return field?.entity.isList ? elementColumn(context, table, field) : column(table, name)
  }
  const table = context.tables.get(row)
  return table ? read(table) : fromOneRow(context, row, read)
}

export function stored(context: Context, node: FieldNode): Sql {
  const field = fieldOf(node)
  return storedField(context, node.of, field?.column ?? node.name, field)
}

/** Whether a node is a field that stands in the query as a plain column. */
export function isColumn(context: Context, node: Node): node is FieldNode {
  return node.kind === 'field' && node.typing.type !== 'row' && context.tables.has(node.of)
}

export function canBeMissing(context: Context, node: Node): boolean {
  if (!node.typing.nullable) return false
  // A field of an optional row counts as nullable, but inside that row's subquery the row exists.
  const field = isColumn(context, node) && !context.tables.get(node.of)!.optional && fieldOf(node)
  // JSON that cannot be null can be JSON's null.
  return !field || !!field.members || !!field.elements || field.entity.fields.get(field.name)!.nullable
}

export function inLambda<R>(
  context: Context,
  { parameters, body }: LambdaNode,
  table: TableName,
  lower: (body: Node) => R,
): R {
  return withTable(context, parameters[0]!, table, () => lower(body))
}

/**
 * MariaDB reuses a subquery's answer for an outer row whose text differs only in case. Mentioning the key of each
 * `outer` table whose text the subquery reads tells such rows apart. Its reads start at `firstRead`.
 */
function outerKeys({ dialect, textReads }: Context, firstRead: number, outer: ReadonlySet<TableName>): Sql[] {
  return [...new Map(textReads.slice(firstRead))].flatMap(([table, { key }]) =>
    outer.has(table) ? key.map(part => dialect.dependOn!(column(table, part.column), table.optional)) : [],
  )
}

/** Whether the two sides of a relation are known to have one idea of equality. Text can have two collations. */
export function sidesCompareAlike({ mine, theirs, through }: Relation): boolean {
  return mine.every((field, i) => {
    if (field.type === 'uuid' || field.type === 'bytes' || familyOf(field.type) === 'number') return true
    const other = through ? undefined : theirs[i]
    if (field.type !== 'text' || !other) return false
    return field.collation
      ? field.collation === other.collation
      : field.caseless === 'native' && other.caseless === 'native' && !other.collation
  })
}

type Source = Pick<RelatedRows, 'from' | 'table' | 'on'>

/** A to-one row or a `first` as a table, of whose rows at most one passes `on`. */
function singleRow(context: Context, row: Node): Source {
  if (!isCall(row, 'first')) return relatedRows(context, row)
  const { from, table, on } = relatedRows(context, row.args[0]!)
  const isFirst = targetOf(row)!.key.map(part => {
    const read = (): Sql => storedField(context, row, part.column, part)
    return compare(withTable(context, row, table, read), '=', read())
  })
  return { from, table, on: and([on, ...isFirst]) }
}

/** Where no subquery can fetch a list, the row that holds it becomes a source before those that `open` gives. */
function withHolder(context: Context, elements: Node, open: () => Source[]): Source[] {
  const row = context.dialect.json.losesOuterRows && rowHolding(elements)
  if (!row || context.tables.has(row)) return open()
  return withHolder(context, row, () => {
    const holder = singleRow(context, row)
    return [holder, ...withTable(context, row, holder.table, open)]
  })
}

/** Opens the elements of a list, within their `where` calls. Nothing for a relation. */
function listRows(context: Context, node: Node): RelatedRows | undefined {
  const filters: LambdaNode[] = []
  for (; isCall(node, 'where'); node = node.args[0]!) filters.unshift(node.args[1] as LambdaNode)
  if (!isCall(node, 'elements')) return undefined
  const firstRead = context.textReads.length
  const outer = new Set(context.dialect.dependOn && context.tables.values())
  const table = context.newAlias()
  const list = node.args[0]!
  const sources = withHolder(context, node, () => [
    { from: [[openElements(context, list, table), table]], table, on: ALWAYS },
  ])
  const from = sources.flatMap(source => source.from)
  // The elements of a hidden row are hidden.
  const guards = sources.flatMap(source => context.visibility?.get(source.table) ?? [])
  if (guards.length) context.visibility!.set(table, () => and(guards.map(guard => guard())))
  const on = and([
    ...sources.map(source => source.on),
    ...filters.map(filter => inLambda(context, filter, table, body => context.condition(body, false))),
  ])
  const filtered = (...conditions: (Sql | undefined)[]): Sql =>
    and([on, ...conditions, ...outerKeys(context, firstRead, outer)])
  return { from, table, anchor: elementColumn(context, table, targetOf(node)!.key[0]!), on, filtered }
}

/** Opens the rows of a relation, joined to their parent and within their `where` calls. */
export function relatedRows(context: Context, node: Node, alias?: TableName): RelatedRows {
  const elements = listRows(context, node)
  if (elements) return elements
  const { parent, relation, filters } = sourceOf(node) ?? needsModel(`The relation in ${excerpt(node)}`)
  const { mine, theirs, through, target } = relation
  const before = context.textReads.length
  const parentColumns = mine.map(field => storedField(context, parent, field.column, field))
  // Two parents' keys may be equal under their own collation, and still join different rows under the child's.
  const firstRead =
    mine.some(({ type }) => type === 'text') && !sidesCompareAlike(relation)
      ? before
      : context.textReads.length
  const outer = new Set(context.dialect.dependOn && context.tables.values())
  if (relation.entity.key.every(part => mine.includes(part))) outer.delete(context.tables.get(parent)!)
  const between = through && context.newAlias()
  const table = alias ?? context.newAlias()
  const own = theirs.map(field => column(table, field.column))
  const inner = between ? through.from.map(name => column(between, name)) : own
  const lower = (filter: LambdaNode): Sql =>
    inLambda(context, filter, table, body => context.condition(body, false))
  const toParent = inner.map((each, i) => compare(each, '=', parentColumns[i]!))
  const reachable = and([
    ...(between ? through.to.map((name, i) => compare(own[i]!, '=', column(between, name))) : []),
    ...filters.filter(isScopeLambda).map(lower),
  ])
  // Even without a scope of its own, a row is hidden if its parent is.
  context.visibility?.set(table, () =>
    or([
      table.optional && sql`${column(table, target.key[0]!.column)} is null`,
      and([...toParent, reachable]),
    ]),
  )
  const rest = and([reachable, ...filters.filter(filter => !isScopeLambda(filter)).map(lower)])
  const where = and([...toParent, rest])
  const from = [
    ...(between ? [[tableName(through.table), between] as const] : []),
    [tableName(target.table), table] as const,
  ]
  const guard = (side: Sql, nullable: boolean): Sql | undefined =>
    nullable ? sql`${side} is not null` : undefined
  const plain = mine.length === 1 && sidesCompareAlike(relation) && context.tables.has(parent)
  const joinColumns = plain
    ? {
        inner: inner[0]!,
        innerGuard: guard(inner[0]!, !!through || theirs[0]!.nullable),
        outer: parentColumns[0]!,
        outerGuard: guard(parentColumns[0]!, mine[0]!.nullable || !!context.tables.get(parent)!.optional),
        where: rest,
      }
    : undefined
  const filtered = (...conditions: (Sql | undefined)[]): Sql =>
    and([where, ...conditions, ...outerKeys(context, firstRead, outer)])
  return { from, table, anchor: own[0]!, on: where, joinColumns, filtered }
}

/** A to-one row as a join. It is a left join if the alias is `optional`. */
export function joinOf(context: Context, row: Node, alias: TableName): Join {
  const { from, on } = relatedRows(context, row, alias)
  return { table: from[0]![0] as TableName, alias, on }
}

export function atRow(context: Context, row: Node, lower: () => Sql): Sql {
  return context.tables.has(row)
    ? lower()
    : fromOneRow(context, row, table => withTable(context, row, table, lower))
}

/** A subquery that selects from a to-one row or a `first`, and is null where there is none. */
function fromOneRow(context: Context, row: Node, select: (table: TableName) => Sql): Sql {
  if (!isCall(row, 'first')) {
    const rows = relatedRows(context, row)
    return subquery(select(rows.table), rows.from, rows.filtered())
  }
  const rows = relatedRows(context, row.args[0]!)
  const { row: element, order } = orderOfFirst(row)
  const sorted = withTable(context, element, rows.table, () => context.orderBy(order))
  const { sortedSubquery = subquery } = context.dialect
  return sortedSubquery(select(rows.table), rows.from, rows.filtered(), sql`order by ${sorted} limit 1`)
}
