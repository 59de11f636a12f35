import { badCursor, compareValues, excerpt, familyOf, fieldOf } from 'predikit/kit'
import type { CursorValue, Field, Node, Plan, PlanKey, Scalar } from 'predikit/kit'
import { redactRefusal, type Present } from '../../src/internal.js'
import { ofField, type Context } from './conditions.js'
import { checkWholeMilliseconds } from './compare-fields.js'
import { compareEncoded, holdsBytes, isEncoded } from './encodings.js'
import { sortedBy } from './order.js'
import { and, not, oneOf, or, present, fieldTest, type Filter } from './filter.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { compareConstant, equalsAny } from './values.js'

// A cursor becomes a filter on the keys of the order. Prisma's own `cursor` needs its row to exist still.

function checkCursorKey(settings: Settings, node: Node): void {
  const field =
    fieldOf(sortedBy(node)) ??
    unsupported(settings, `a cursor on ${excerpt(node)}`, `Sort by fields. ${USE_SQL}`)
  if (holdsBytes(field))
    unsupported(settings, `a cursor on ${excerpt(node)}`, `It tests bytes only for equality. ${USE_SQL}`)
  if (familyOf(field.type) === 'date' || field.type === 'time')
    checkWholeMilliseconds(settings, field, 'a cursor on')
}

export function checkCursorKeys(settings: Settings, order: readonly PlanKey[]): void {
  for (const { node } of order) redactRefusal(node, () => checkCursorKey(settings, node))
}

export const toCursorValue = (value: Scalar): CursorValue =>
  value instanceof Date ? { micros: BigInt(+value) * 1000n } : value

function fromCursorValue({ dialect }: Settings, value: Exclude<CursorValue, null>, side: string): Present {
  const refuse = (): never => badCursor(side, 'was made for another source')
  if (typeof value === 'string') return dialect === 'postgres' && value.includes('\0') ? refuse() : value
  if (typeof value !== 'object') return Number.isFinite(Number(value)) ? value : refuse()
  const date = new Date('micros' in value && !(value.micros % 1000n) ? Number(value.micros / 1000n) : NaN)
  return Number.isNaN(+date) ? refuse() : date
}

/** Compares as the order does, which for text is by the column's own collation. */
function compareKey(settings: Settings, field: Field, op: 'equals' | 'gt' | 'lt', value: Present): Filter {
  const passes = (other: Present): boolean =>
    Math.sign(compareValues(other, typeof value === 'boolean' ? +value : value)) ===
    { lt: -1, equals: 0, gt: 1 }[op]
  if (field.type === 'text') return fieldTest(field, op, value)
  if (isEncoded(field)) return compareEncoded(settings, field, op, value)
  // The key of an ordered enum is the place of its label.
  if (field.type === 'enum')
    return oneOf(
      field,
      field.values!.filter((label, place) => passes(typeof value === 'number' ? place : label)),
    )
  if (field.type === 'boolean')
    return or([false, true].map(flag => passes(+flag) && equalsAny(settings, field, [flag])))
  return op === 'equals' ? equalsAny(settings, field, [value]) : compareConstant(settings, field, op, value)
}

/** The row lies on this side of the plan's cursor, if it has one. */
export function pastCursor(context: Context, plan: Plan, side: 'after' | 'before'): Filter {
  const { settings } = context
  const values = plan[side]
  if (!values) return true
  const forwards = side === 'after'
  return plan.order.reduceRight<Filter>((onTie, { node, direction, nulls }, i) => {
    const isPresent = ofField(context, sortedBy(node), present)
    const missingIsPast = (nulls === 'last') === forwards
    const stored = values[i] ?? null
    if (stored === null) return or([!missingIsPast && isPresent, and([not(isPresent), onTie])])
    const value = fromCursorValue(settings, stored, side)
    const is = (op: 'equals' | 'gt' | 'lt'): Filter =>
      ofField(context, sortedBy(node), field =>
        redactRefusal(node, () => compareKey(settings, field, op, value)),
      )
    const past = is((direction === 'asc') === forwards ? 'gt' : 'lt')
    return or([past, missingIsPast && not(isPresent), and([is('equals'), onTie])])
  }, false)
}
