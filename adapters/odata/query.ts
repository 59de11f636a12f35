import { excerpt, fieldOf, isCall } from 'predikit/kit'
import type { Plan, PlanKey, Shape } from 'predikit/kit'
import { redactRefusal } from '../../src/internal.js'
import { checkOrder, lowerCondition } from './conditions.js'
import { IN_MEMORY, serviceName, filterText, unsupported, type Context } from './context.js'
import { labelsOf } from './enums.js'
import { literal } from './literals.js'
import { fromJson, refuseResponse } from './response.js'
import { urlOptions, type UrlOptions } from './url.js'
import { lowerValue } from './values.js'

type Read = (row: Record<string, unknown>) => unknown

function sortTerms(context: Context, { node, direction, nulls, binary }: PlanKey): string[] {
  if (binary) checkOrder(node)
  const refuse = (why: string): never => unsupported(`an order by ${excerpt(node)}`, `${why} ${IN_MEMORY}`)
  if (node.kind !== 'field' && node.typing.type === 'timestamp') refuse('It sorts finer than a millisecond.')
  const byLabel = isCall(node, 'indexIn')
  const value = lowerValue(context, byLabel ? node.args[0]! : node)
  if (value.guards.length) refuse('A scope or a division could make the key missing.')
  // OData sorts null as the least value, and false before true. So a test of each label, from the last, gives their order.
  const keys = byLabel
    ? labelsOf(node)
        .map(label => `${value.text} eq ${literal(label, 'enum')}`)
        .reverse()
    : [value.text]
  const terms = keys.map(key => (direction === 'asc' ? key : `${key} desc`))
  if (!value.nulls.length || (nulls === 'first') === (direction === 'asc')) return terms
  return [`${value.text} eq null${nulls === 'first' ? ' desc' : ''}`, ...terms]
}

/** Adds the properties that a shape needs to `selected`, and gives the function that makes it from a row. */
function readerOf(context: Context, shape: Shape, selected: Set<string>): Read {
  if (shape.kind === 'include') unsupported(`${excerpt(shape.rows)} in a result`, 'Add $expand yourself.')
  if (shape.kind === 'object') {
    const members = shape.members.map(
      ([name, member]) => [name, readerOf(context, member, selected)] as const,
    )
    return row => Object.fromEntries(members.map(([name, read]) => [name, read(row)]))
  }
  const { node } = shape
  if (node.kind === 'constant') return () => node.value
  const field = node.kind === 'field' && node.of === context.root && fieldOf(node)
  if (!field) unsupported(`${excerpt(node)} in a result`, `$select takes the row's own fields. ${IN_MEMORY}`)
  const name = serviceName(context, field)
  selected.add(name)
  return row => fromJson(field, row[name])
}

export function lowerQuery(
  context: Context,
  plan: Plan,
): UrlOptions & { read: (rows: readonly unknown[]) => unknown[] } {
  const { where, order, cuts, skip, take, shape } = plan
  if (cuts.length) unsupported(`${cuts[0]!.kind}()`, IN_MEMORY)
  if (plan.cursors || plan.after || plan.before)
    unsupported('a cursor', "Use skip() and take(), or follow the response's @odata.nextLink.")
  const filter = lowerCondition(context, where, false)
  const selected = new Set<string>()
  const read = shape && readerOf(context, shape, selected)
  return {
    ...urlOptions(context.budget, {
      $filter: filter !== true && filterText(filter),
      $orderby: order.flatMap(key => redactRefusal(key.node, () => sortTerms(context, key))).join(),
      $skip: skip > 0 && `${skip}`,
      $top: take !== undefined && `${take}`,
      $select: [...selected].join(),
    }),
    read(rows) {
      if (!Array.isArray(rows)) refuseResponse("no array. Pass it the response's `value`.")
      return read ? (rows as Record<string, unknown>[]).map(read) : [...(rows as unknown[])]
    },
  }
}
