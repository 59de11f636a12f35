import { PredikitError } from 'predikit'
import { encodeCursor, isCall, orderOfFirst, type Plan, type Shape } from 'predikit/kit'
import { misuse } from '../../../src/internal.js'
import { needsModel, withTable, type Context } from '../expressions/context.js'
import type { Collection } from '../dialects/dialect.js'
import {
  and,
  column,
  commaList,
  compare,
  not,
  sql,
  subquery,
  tableName,
  type Join,
  type Sql,
  type TableName,
} from '../fragments/fragment.js'
import { joinRows, type Joining } from './joins.js'
import { afterCursor, reaches, reversed, sortTerms, sqlKeys } from './order.js'
import { outputOf } from './output.js'
import { ONE, relatedRows, type RelatedRows } from '../expressions/relations.js'
import { restrictToScope } from '../expressions/visibility.js'

type Row = Record<string, unknown>
type OpenRows = () => Pick<RelatedRows, 'table' | 'from' | 'filtered'>

/** A query as the clauses of one statement. */
export interface Clauses {
  readonly joins: readonly Join[]
  readonly where: Sql
  readonly orderBy: readonly Sql[]
  readonly skip: number
  readonly take: number | undefined
  /** What to select, by alias. */
  readonly columns: readonly (readonly [alias: string, value: Sql])[]
  /** The columns go beside the host's own, and not in their place. */
  readonly keepsHostColumns: boolean
  /** The clauses take for granted that the host adds no filter or join. */
  readonly needsAllRows: boolean
  /** Turns the driver's rows into the query's result. Nothing where they are that already. */
  readonly read: ((rows: readonly Row[]) => unknown[]) | undefined
}

/** Adds a value to the selected columns, and gives a function that finds it in a result row. */
type Select = (value: Sql, name?: string) => (row: never) => unknown

/** The filter, with `skipWhile` and `takeWhile` as a test against the first row that fails. */
function filterOf(context: Context, plan: Plan, open: OpenRows, cuts = plan.cuts.length): Sql {
  if (!cuts) return context.condition(plan.where, false)
  const { kind, test } = plan.cuts[cuts - 1]!
  const entity = plan.entity ?? needsModel(`${kind}()`)
  const keyOf = (table: TableName): Sql => commaList(entity.key.map(part => column(table, part.column)))
  const rows = open()
  const firstFailing = withTable(context, plan.row, rows.table, () => {
    const order = context.orderBy(plan.order)
    const where = rows.filtered(filterOf(context, plan, open, cuts - 1), not(context.condition(test, true)))
    const { sortedSubquery = subquery } = context.dialect
    return sortedSubquery(keyOf(rows.table), rows.from, where, sql`order by ${order} limit 1`)
  })
  const edge = context.newAlias()
  const isEdge = compare(sql`(${keyOf(edge)})`, '=', firstFailing)
  context.visibility?.set(edge, () => isEdge)
  const passed = reaches(
    sqlKeys(context, plan.order),
    withTable(context, plan.row, edge, () => sqlKeys(context, plan.order)),
  )
  const where = and([isEdge, passed])
  const reached = sql`exists ${subquery(ONE, [[tableName(entity.table), edge]], where)}`
  return and([filterOf(context, plan, open, cuts - 1), kind === 'skipWhile' ? reached : sql`not ${reached}`])
}

function readJSON(selected: unknown): unknown[] {
  // A host's plugin may have parsed it already.
  if (Array.isArray(selected)) return selected
  if (typeof selected !== 'string')
    misuse(
      'The driver gave an included collection as neither text nor an array. Have it return text columns as strings.',
    )
  try {
    return JSON.parse(selected) as unknown[]
  } catch {
    throw new PredikitError(
      'limit',
      'An included collection was cut short. Raise group_concat_max_len, or take() fewer.',
    )
  }
}

function includeReader(
  context: Context,
  shape: Extract<Shape, { kind: 'include' }>,
  select: Select,
  name?: string,
): (row: never) => unknown {
  const { plan, single } = shape
  const first = isCall(shape.rows, 'first') ? orderOfFirst(shape.rows) : undefined
  const open = (): RelatedRows =>
    relatedRows(context, isCall(shape.rows, 'first') ? shape.rows.args[0]! : shape.rows)
  const rows = open()
  const cells: Sql[] = []
  const cell: Select = value => {
    const index = cells.push(value) - 1
    return (row: unknown[]) => row[index]
  }
  const [readElement, collection] = withTable(context, plan.row, rows.table, () => {
    const read = shapeReader(context, plan.shape!, cell, true)
    if (!cells.length) cells.push(context.dialect.numberAsText(ONE))
    const order = first
      ? withTable(context, first.row, rows.table, () => context.orderBy(first.order, true))
      : context.orderBy(plan.order, true)
    const where = rows.filtered(filterOf(context, plan, open))
    return [
      read,
      {
        cells,
        from: rows.from,
        where,
        order,
        skip: plan.skip,
        take: first ? 1 : plan.take,
      } satisfies Collection,
    ] as const
  })
  const find = select(context.dialect.collect(collection), name)
  return row => {
    const elements = context.dialect
      .readCollected(readJSON(find(row)), collection)
      .map(each => readElement(each as never))
    return single ? (elements[0] ?? null) : elements
  }
}

function shapeReader(
  context: Context,
  shape: Shape,
  select: Select,
  asText: boolean,
  name?: string,
): (row: never) => unknown {
  if (shape.kind === 'include') return includeReader(context, shape, select, name)
  if (shape.kind === 'value') {
    const output = outputOf(context, shape.node, shape.type, asText)
    const find = select(output.select, name)
    return row => output.read(find(row))
  }
  const members = shape.members.map(
    ([key, member]) => [key, shapeReader(context, member, select, asText, key)] as const,
  )
  // Copying an object is much faster than making one from entries. It also keeps `__proto__` an ordinary member.
  const blank = Object.fromEntries<unknown>(members.map(([key]) => [key, null]))
  return row => {
    const result = { ...blank }
    for (const [key, read] of members) result[key] = read(row)
    return result
  }
}

/** Names that come back unchanged through every engine, and through Kysely's CamelCasePlugin. */
const PLAIN_NAME = /^(?=.{1,30}$)[a-z]+([A-Z][a-z]+)*$/

export function lowerQuery(context: Context, plan: Plan, joining?: Joining): Clauses {
  const { entity, shape, cursors, fromEnd } = plan
  if (!entity && (cursors || plan.after || plan.before))
    needsModel('Paging by cursor, which breaks ties by the key,')
  const joins = joining ? joinRows(context, plan, joining) : []
  const keepsHostColumns = !shape || (shape.kind === 'object' && shape.extendsRow)
  const columns = new Map<string, Sql>()
  const select: Select = (value, name) => {
    const alias =
      name && !keepsHostColumns && PLAIN_NAME.test(name) && !columns.has(name)
        ? name
        : `predikit${columns.size}`
    columns.set(alias, value)
    return (row: Row) => row[alias]
  }
  const readShape = shape && shapeReader(context, shape, select, false)
  const keys = sqlKeys(context, plan.order)
  const cursorParts = (cursors ? keys : []).map(key => {
    const output = key.output()
    const find = select(output.select)
    return (row: never) => output.read(find(row))
  })
  if (!keepsHostColumns && !columns.size) select(ONE)

  const readRow = (row: Row): unknown => {
    const own =
      keepsHostColumns && Object.fromEntries(Object.entries(row).filter(([name]) => !columns.has(name)))
    const shaped = readShape?.(row as never)
    if (!own && !cursors) return shaped
    const cursor = cursors && {
      $cursor: encodeCursor(
        plan.orderId,
        cursorParts.map(part => part(row as never)),
      ),
    }
    return { ...own, ...(shaped as object), ...cursor }
  }
  const open: OpenRows = () => {
    const table = context.newAlias()
    restrictToScope(context, plan.row, table, plan.where)
    return { table, from: [[tableName(entity!.table), table]], filtered: (...conditions) => and(conditions) }
  }
  return {
    joins,
    where: and([
      filterOf(context, plan, open),
      plan.after && afterCursor(context, plan, keys, 'after'),
      plan.before && afterCursor(context, plan, reversed(keys), 'before'),
    ]),
    orderBy: sortTerms(context, fromEnd ? reversed(keys) : keys),
    skip: plan.skip,
    take: plan.take,
    columns: [...columns],
    keepsHostColumns,
    needsAllRows: plan.cuts.length > 0,
    read: columns.size || fromEnd ? rows => (fromEnd ? [...rows].reverse() : rows).map(readRow) : undefined,
  }
}
