// Lowers sort keys, and the comparison of a row with a cursor or with another row.
import {
  badCursor,
  familyOf,
  fieldOf,
  type CursorValue,
  type Node,
  type Plan,
  type PlanKey,
} from 'predikit/kit'
import type { Context } from '../expressions/context.js'
import { and, param, commaList, compare, NEVER, or, sql, type Sql } from '../fragments/fragment.js'
import { asDouble, integerConstant, numberFor } from '../expressions/numbers.js'
import { codecOf } from '../expressions/encodings.js'
import { outputOf, type Output } from './output.js'
import { canBeMissing, stored } from '../expressions/relations.js'
import { textSubject } from '../expressions/text.js'
import { microsOf } from '../dialects/cursor-dates.js'

/** A sort key as SQL. */
export interface SqlKey extends Pick<PlanKey, 'direction' | 'nulls'> {
  readonly sort: Sql
  readonly nullable: boolean
  /** What to select for a row's cursor. */
  output(): Output<CursorValue>
  /** What `sort` is compared with; nothing for a value that the key cannot have. */
  constant(value: Exclude<CursorValue, null>): Sql | undefined
}

type KeyForm = Pick<SqlKey, 'sort' | 'output' | 'constant'>

function dateForm(context: Context, { node, wholeMillis }: PlanKey): KeyForm {
  if (node.kind === 'field' && !(wholeMillis && node.typing.type === 'timestamp')) {
    const key = context.dialect.dateKey(stored(context, node), fieldOf(node))
    return {
      sort: key.sort,
      output: () => ({
        select: key.select,
        read: selected => (selected === null ? null : key.read(selected)),
      }),
      constant: value => key.constant(value as Extract<CursorValue, object>),
    }
  }
  const sort = context.value(node, 'date')
  return {
    sort,
    output: () => ({
      select: sort,
      read: selected => (selected === null ? null : { micros: BigInt(Number(selected)) * 1000n }),
    }),
    constant(value) {
      const millis = Number((microsOf(value as Extract<CursorValue, object>) ?? 1n) / 1000n)
      return Number.isSafeInteger(millis) ? integerConstant(context, millis) : undefined
    },
  }
}

/** A decimal can have more digits than a double, and a cursor must name its row exactly. */
function decimalForm(context: Context, node: Node): KeyForm {
  const sort = context.value(node)
  const read = (digits: string): CursorValue =>
    digits.replace(/^[-0.]+|\.|0+$/g, '').length > 15 ? { stored: digits } : Number(digits)
  return {
    sort,
    output: () => ({
      select: context.dialect.numberAsText(sort),
      read: selected => (selected === null ? null : read(selected as string)),
    }),
    constant: value =>
      typeof value === 'object' && 'stored' in value
        ? context.dialect.decimal(value.stored)
        : numberConstant(context, node, value),
  }
}

function numberConstant(context: Context, node: Node, value: CursorValue): Sql | undefined {
  return Number.isFinite(Number(value)) ? numberFor(context, node, value as number) : undefined
}

function keyFormOf(context: Context, key: PlanKey): KeyForm {
  const { dialect } = context
  const { node, binary } = key
  const { type } = node.typing
  const family = familyOf(type)
  if (family === 'date') return dateForm(context, key)
  if (fieldOf(node)?.type === 'decimal' && !dialect.decimalsAreDoubles) return decimalForm(context, node)
  const output = (): Output<CursorValue> =>
    outputOf(context, node, family === 'text' ? family : type, false) as Output<CursorValue>
  const codec = codecOf(context, fieldOf(node))
  if (codec?.toStored && node.kind === 'field')
    return { sort: stored(context, node), output, constant: value => codec.toStored!(value as string) }
  if (family === 'text' || (family === 'unknown' && binary && node.kind === 'field')) {
    const field = fieldOf(node)
    const own =
      node.kind === 'field' && !codec && (!binary || (field && dialect.comparesExactly(field, true)))
    const sort = own ? stored(context, node) : textSubject(context, node).comparable
    return {
      sort,
      output,
      constant: value => (dialect.canStore(value as string, field) ? param(value as string) : undefined),
    }
  }
  const sort = context.value(node)
  if (family === 'boolean') return { sort, output, constant: value => dialect.boolean(value as boolean) }
  return {
    sort,
    // A driver gives a float4 as its shortest digits, which are another double than the one compared.
    output: type === 'float' ? () => ({ ...output(), select: asDouble(context, node) }) : output,
    constant: value => numberConstant(context, node, value),
  }
}

export function sqlKeys(context: Context, order: readonly PlanKey[]): SqlKey[] {
  return order.map(key => ({
    ...keyFormOf(context, key),
    direction: key.direction,
    nulls: key.nulls,
    nullable: canBeMissing(context, key.node),
  }))
}

export function reversed(keys: readonly SqlKey[]): SqlKey[] {
  return keys.map(key => ({
    ...key,
    direction: key.direction === 'asc' ? 'desc' : 'asc',
    nulls: key.nulls === 'first' ? 'last' : 'first',
  }))
}

export function sortTerms({ dialect }: Context, keys: readonly SqlKey[], collected = false): Sql[] {
  return keys.map(({ sort, direction, nulls, nullable }) =>
    dialect.sortTerm(sort, direction, nullable ? nulls : undefined, collected),
  )
}

/** A place in an order, for one key: a constant, `null`, or the key of another row, which `nullable` may be missing. */
interface Position {
  readonly value: Sql | null
  readonly nullable: boolean
}

const isNull = (value: Sql): Sql => sql`${value} is null`
const isNotNull = (value: Sql): Sql => sql`${value} is not null`

function later({ sort, direction, nulls, nullable }: SqlKey, { value, nullable: unsure }: Position): Sql {
  if (!value) return nulls === 'last' ? NEVER : isNotNull(sort)
  const beyond = compare(sort, direction === 'asc' ? '>' : '<', value)
  if (nulls === 'first') return unsure ? or([beyond, and([isNotNull(sort), isNull(value)])]) : beyond
  return nullable ? or([beyond, and([isNull(sort), unsure ? isNotNull(value) : undefined])]) : beyond
}

function tied({ sort }: SqlKey, { value, nullable }: Position): Sql {
  if (!value) return isNull(sort)
  return or([compare(sort, '=', value), nullable ? and([isNull(sort), isNull(value)]) : undefined])
}

function pastPosition(keys: readonly SqlKey[], positions: readonly Position[], onTie: Sql): Sql {
  return keys.reduceRight(
    (rest, key, i) => or([later(key, positions[i]!), and([tied(key, positions[i]!), rest])]),
    onTie,
  )
}

/** The row is at or after another row, whose keys these are. */
export function reaches(keys: readonly SqlKey[], others: readonly SqlKey[]): Sql {
  return pastPosition(
    keys,
    others.map(({ sort, nullable }) => ({ value: sort, nullable })),
    and([]),
  )
}

/** The row comes after a cursor's, in a form that lets an index start there. */
export function afterCursor(
  context: Context,
  plan: Plan,
  keys: readonly SqlKey[],
  side: 'after' | 'before',
): Sql {
  const positions = plan[side]!.map((value, i) => ({
    value:
      value === null
        ? null
        : (keys[i]!.constant(value) ?? badCursor(side, 'was made for another order or another source')),
    nullable: false,
  }))
  const [first] = keys as [SqlKey]
  const comparator = first.direction === 'asc' ? '>' : '<'
  if (
    keys.length > 1 &&
    context.dialect.seeksRowValues &&
    // A comparison of rows seeks only within one table's index, and postgres_fdw does not send it to a shard.
    plan.order.every(({ node }) => node.kind === 'field' && node.of === plan.row) &&
    !plan.entity?.foreign &&
    keys.every(key => !key.nullable && key.direction === first.direction)
  ) {
    return compare(
      sql`(${commaList(keys.map(key => key.sort))})`,
      comparator,
      sql`(${commaList(positions.map(mark => mark.value!))})`,
    )
  }
  const start = positions[0]!.value
  const seeks = start && keys.length > 1 && !(first.nullable && first.nulls === 'last')
  return and([
    seeks ? compare(first.sort, `${comparator}=`, start) : undefined,
    pastPosition(keys, positions, NEVER),
  ])
}
