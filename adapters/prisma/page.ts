import type { Plan } from 'predikit/kit'
import { lowerCondition } from './conditions.js'
import { pastCursor } from './cursor.js'
import { and, type Filter } from './filter.js'
import { writeOrder } from './order.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { writeWhere, type PrismaWhere } from './write.js'

/**
 * Arguments for `findMany`. They also hold a `select` or an `include` where the query needs one.
 *
 * @example
 * ```ts
 * const args: PrismaArgs = prismaAdapter({ dialect: 'postgres', model }).query('track', query<Track>().take(5)).args
 * ```
 */
export interface PrismaArgs {
  /** The filter, the scope and the cursors. */
  where: PrismaWhere
  /** The order, which ends in the entity's key. */
  orderBy?: object[]
  /** How many rows to pass over. */
  skip?: number
  /** How many rows to keep. It is negative for a page that ends at `before`. */
  take?: number
}

/** Prisma keeps only 32 bits of `skip` and `take`. No array holds more rows than this. */
const MAX_COUNT = 2 ** 31 - 1

/** The filter, order and page of a plan, among the rows that pass `among`. */
export function pageOf(settings: Settings, plan: Plan, among: Filter = true): PrismaArgs {
  const { row, order, cuts, skip, take, fromEnd } = plan
  const context = { settings, row }
  if (cuts.length) unsupported(settings, `${cuts[0]!.kind}()`, `Page by cursor. ${USE_SQL}`)
  if (skip > MAX_COUNT) unsupported(settings, `skip(${skip})`, 'Page by cursor.')
  const orderBy = writeOrder(context, order)
  const cursors = (['after', 'before'] as const).map(side => pastCursor(context, plan, side))
  const count = Math.min(take ?? MAX_COUNT, MAX_COUNT)
  return {
    where: writeWhere(settings, plan.entity!, and([among, lowerCondition(context, plan.where), ...cursors])),
    ...(orderBy.length > 0 && { orderBy }),
    ...(skip > 0 && { skip }),
    // A negative `take` counts back from the end, and so does its `skip`.
    ...((fromEnd || take !== undefined) && { take: fromEnd ? 0 - count : count }),
  }
}
