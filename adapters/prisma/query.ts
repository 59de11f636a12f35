import { encodeCursor, type Plan, type Scalar } from 'predikit/kit'
import { misuse } from '../../src/internal.js'
import { checkCursorKeys, toCursorValue } from './cursor.js'
import { pageOf, type PrismaArgs } from './page.js'
import { SelectBuilder, type Fetched } from './selection.js'
import type { Settings } from './settings.js'

/** The arguments of `findMany`, and the function that turns its rows into the query's result. */
export interface PrismaQuery {
  readonly args: PrismaArgs
  readonly read: (rows: readonly unknown[]) => unknown[]
}

export function lowerQuery(settings: Settings, plan: Plan): PrismaQuery {
  const { row, shape, order } = plan
  if (plan.cursors || plan.after || plan.before) checkCursorKeys(settings, order)
  const page = pageOf(settings, plan)
  const selection = new SelectBuilder(settings, plan.entity!)
  const readShape = shape && selection.shape(row, shape)
  const readKeys = plan.cursors ? order.map(({ node }) => selection.value(row, node, true)) : []
  const keepsRow = !shape || (shape.kind === 'object' && shape.extendsRow)
  const chosen = selection.write()
  const extras = Object.entries(chosen).filter(([name]) => !plan.entity!.fields.has(name))

  const readRow = (fetched: Fetched): unknown => {
    const members = readShape?.(fetched)
    if (!keepsRow && !plan.cursors) return members
    const own = keepsRow ? { ...fetched } : {}
    for (const [name] of extras) delete own[name]
    const keys = readKeys.map(read => toCursorValue(read(fetched) as Scalar))
    return {
      ...own,
      ...(members as object),
      ...(plan.cursors && { $cursor: encodeCursor(plan.orderId, keys) }),
    }
  }
  const projection = !keepsRow
    ? { select: chosen }
    : extras.length > 0 && { include: Object.fromEntries(extras) }
  return {
    args: { ...page, ...projection },
    read(rows) {
      if (!Array.isArray(rows)) misuse('read() got no array. Await findMany(args).')
      return (rows as Fetched[]).map(readRow)
    },
  }
}
