import { compareValues, familyOf, functionOf, isCall } from 'predikit/kit'
import type { CallNode, Field, Node, Scalar, ValueOperator } from 'predikit/kit'
import {
  holdsAtSign,
  isOrderTest,
  NODE_COST,
  orderTests,
  valueAt,
  type OrderOperator,
} from '../../src/internal.js'
import { checkNativeType, isEncoded, testEncoded } from './encodings.js'
import { and, not, oneOf, or, present, fieldTest, type Filter } from './filter.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { matchText, minLength, orderText } from './text.js'
import { compareConstant, equalsAny, integerRange } from './values.js'

// Prisma tests only bare fields. A test of a computed value is traced back to the field that it is computed from.

const STORE_IT = `Keep the value in a column of its own. ${USE_SQL}`
const USE_RANGE = `Compare the date itself with a range. ${USE_SQL}`
const USE_ANY = `Test the collection with any(), all() or none(). ${USE_SQL}`

/** Whether an operator with constants keeps or reverses the order of its subject, and what to do where it is refused. */
const valueOperators: Record<ValueOperator, { readonly monotone?: true; readonly wayOut: string }> = {
  add: { monotone: true, wayOut: STORE_IT },
  sub: { monotone: true, wayOut: STORE_IT },
  mul: { monotone: true, wayOut: STORE_IT },
  div: { monotone: true, wayOut: STORE_IT },
  neg: { monotone: true, wayOut: STORE_IT },
  floor: { monotone: true, wayOut: STORE_IT },
  ceil: { monotone: true, wayOut: STORE_IT },
  round: { monotone: true, wayOut: STORE_IT },
  mod: { wayOut: STORE_IT },
  abs: { wayOut: STORE_IT },
  when: { wayOut: STORE_IT },
  coalesce: { wayOut: STORE_IT },
  length: { wayOut: STORE_IT },
  lower: { wayOut: STORE_IT },
  upper: { wayOut: STORE_IT },
  trim: { wayOut: STORE_IT },
  substring: { wayOut: STORE_IT },
  indexOf: { wayOut: STORE_IT },
  concat: { wayOut: STORE_IT },
  replace: { wayOut: STORE_IT },
  year: { wayOut: USE_RANGE },
  month: { wayOut: USE_RANGE },
  day: { wayOut: USE_RANGE },
  hour: { wayOut: USE_RANGE },
  minute: { wayOut: USE_RANGE },
  second: { wayOut: USE_RANGE },
  addDays: { wayOut: USE_RANGE },
  count: { wayOut: USE_ANY },
  sum: { wayOut: USE_ANY },
  avg: { wayOut: USE_ANY },
  min: { wayOut: USE_ANY },
  max: { wayOut: USE_ANY },
}

const factsOf = (node: Node): (typeof valueOperators)[ValueOperator] | undefined =>
  node.kind === 'call' ? valueOperators[node.op as ValueOperator] : undefined

export function refuseValue(settings: Settings, node: Node): never {
  unsupported(settings, node, factsOf(node)?.wayOut ?? USE_SQL)
}

/** `price.add(1).round()` gives `price`, which is missing exactly where the whole value is. */
export function fieldBeneath(node: Node): Node {
  if (node.kind !== 'call' || !functionOf(node) || node.typing.type === 'boolean') return node
  const divides = node.op === 'div' || node.op === 'mod'
  const isFixed = (arg: Node): boolean => arg.kind === 'constant' && !(divides && !arg.value)
  return node.args.slice(1).every(isFixed) ? fieldBeneath(node.args[0]!) : node
}

const depthOf = (node: Node): number => (node.kind === 'call' ? 1 + depthOf(node.args[0]!) : 0)

function isMonotone(node: Node): boolean {
  if (node.kind !== 'call') return true
  const operand = node.args[1]
  // `Infinity * 0` and `Infinity - Infinity` are NaN, which has no order to bisect.
  const isSafe =
    operand?.kind !== 'constant' ||
    (typeof operand.value === 'number' &&
      Number.isFinite(operand.value) &&
      (node.op !== 'mul' || !!operand.value))
  return isSafe && !!factsOf(node)?.monotone && isMonotone(node.args[0]!)
}

/** `ms / 60000 > 5` becomes `ms >= 300001`: bisection finds the integer at which the answer flips. */
function solve(settings: Settings, subject: Node, field: Field, op: OrderOperator, constant: number): Filter {
  const holds = (at: number): boolean => {
    settings.budget.spend(NODE_COST * depthOf(subject))
    return holdsAtSign(op, compareValues(valueAt(subject, at)!, constant))
  }
  let [low, high] = integerRange(settings)
  const atHigh = holds(high)
  if (holds(low) === atHigh) return atHigh && present(field)
  while (high - low > 1) {
    const middle = low + Math.floor((high - low) / 2)
    if (holds(middle) === atHigh) high = middle
    else low = middle
  }
  return fieldTest(field, atHigh ? 'gte' : 'lt', high + 0)
}

function compareLength(
  settings: Settings,
  test: CallNode,
  field: Field,
  op: OrderOperator,
  length: number,
): Filter {
  const { above, inclusive } = orderTests[op]
  const least = above === inclusive ? Math.ceil(length) : Math.floor(length) + 1
  const reaches = least <= 0 ? present(field) : minLength(settings, test, field, least)
  return above ? reaches : and([present(field), not(reaches)])
}

/** Each value as a range. For a subject of whole numbers, `1, 2, 3, 7` become the ranges 1 to 3 and 7 to 7. */
function rangesOf(subject: Node, values: readonly number[]): [low: number, high: number][] {
  const isWhole = subject.typing.type === 'integer' && values.every(Number.isSafeInteger)
  if (!isWhole) return values.map(value => [value, value])
  const ranges: [number, number][] = []
  for (const value of values.toSorted((a, b) => a - b)) {
    const last = ranges.at(-1)
    if (last && value <= last[1] + 1) last[1] = value
    else ranges.push([value, value])
  }
  return ranges
}

/** A test whose subject is computed from `field` alone, against one constant or a list. */
export function againstConstants(
  settings: Settings,
  test: CallNode,
  field: Field,
  values: readonly Scalar[],
): Filter {
  const subject = test.args[0]!
  const isEquality = test.op === 'eq' || test.op === 'in'
  const isOrder = isOrderTest(test.op)
  const byOrder = (compare: (op: OrderOperator, value: number) => Filter): Filter =>
    isEquality
      ? or(
          rangesOf(subject, values as number[]).map(([low, high]) =>
            and([compare('gte', low), compare('lte', high)]),
          ),
        )
      : compare(test.op as OrderOperator, values[0] as number)

  checkNativeType(settings, field)
  if (isEncoded(field)) return testEncoded(settings, test, field, values)
  // `unfold` has made every test of an enum a choice of its labels.
  if (field.type === 'enum') return oneOf(field, values)
  if (subject.kind === 'field' && isOrder && field.type === 'text')
    return orderText(settings, test, field, test.op, values[0] as string)
  if (subject.kind === 'field' && (isOrder || (isEquality && field.type !== 'text' && !test.ignoreCase)))
    return isOrder
      ? compareConstant(settings, field, test.op, values[0]!)
      : equalsAny(settings, field, values)
  if (familyOf(subject.typing.type) === 'text' && !isOrder)
    return matchText(settings, test, field, values as string[]) ?? refuseValue(settings, subject)
  if (isCall(subject, 'length') && subject.args[0]!.kind === 'field')
    return byOrder((op, length) => compareLength(settings, test, field, op, Number(length)))
  if (field.type === 'integer' && isMonotone(subject))
    return byOrder((op, constant) => solve(settings, subject, field, op, constant))
  refuseValue(settings, subject)
}
