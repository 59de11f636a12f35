import { isCall, type Node } from '../../tree/nodes.js'
import { isOrderTest, orderTests, type Operator } from '../../tree/operators.js'
import { DAY } from '../../values/time.js'
import { familyOf } from '../../values/types.js'
import { readDate } from '../resolve/convert.js'
import { reject, type Place } from '../resolve/issues.js'
import { join } from '../resolve/paths.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Term } from '../resolve/term.js'

/** The days from 1 March of the year 0 up to 1970, counting that day as 1. */
const DAYS_BEFORE_1970 = 719_469

const startOfDay = (instant: number): number => Math.floor(instant / DAY) * DAY

/** The milliseconds of a date that needs no row, such as `now().addDays(-7)`. */
export function constantInstant(node: Node): number | undefined {
  if (node.kind === 'constant') return node.value instanceof Date ? +node.value : undefined
  if (!isCall(node, 'addDays')) return undefined
  const [date, days] = node.args as [Node, Node]
  const instant = constantInstant(date)
  const isKnown = instant !== undefined && days.kind === 'constant' && typeof days.value === 'number'
  return isKnown ? instant + days.value * DAY : undefined
}

function instantOf({ node, literal, place }: Term): number | undefined {
  return typeof literal?.value === 'string' ? +readDate(literal.value, place) : constantInstant(node)
}

/** The day in UTC of a timestamp, which is `At.Date` to Dynamic LINQ and `date(at)` to OData. */
export class Days {
  readonly #resolver: Resolver
  /** The timestamp that each day was taken from. */
  readonly #timestamps = new Map<Node, Term>()

  constructor(resolver: Resolver) {
    this.#resolver = resolver
  }

  dayOf(date: Term, place: Place): Term {
    const instant = instantOf(date)
    if (instant !== undefined) return this.#resolver.value(new Date(startOfDay(instant)), place)
    const { type } = date.node.typing
    if (familyOf(type) !== 'date') reject('Only a date or a timestamp has a day.', place)
    if (type === 'date' || this.#timestamps.has(date.node)) return { ...date, place }
    const day = this.#midnight(date, place)
    this.#timestamps.set(day.node, date)
    return day
  }

  /**
   * Turns a day's comparison with constants into ranges of its timestamp, which every target can express and an
   * index can serve: `date(at) le 2024-03-10` becomes `at < 2024-03-11`. Any other call gives nothing.
   */
  asRange(op: Operator, operands: readonly Term[], place: Place): Term | undefined {
    const side = operands.findIndex(({ node }) => this.#timestamps.has(node))
    const isList = op === 'in' || op === 'notIn'
    if (side < 0 || !(isList || op === 'eq' || op === 'ne' || isOrderTest(op))) return undefined
    const resolver = this.#resolver
    const timestamp = this.#timestamps.get(operands[side]!.node)!
    const other = operands[1 - side]!
    if (isList !== !!other.items) return undefined
    const values = other.items ?? [other]
    if (!values.every(value => value.literal?.value === null || instantOf(value) !== undefined))
      return undefined
    const test = (op: Operator, instant: number | null): Term =>
      resolver.call(
        op,
        [resolver.again(timestamp), resolver.value(instant === null ? null : new Date(instant), place)],
        place,
      )
    const tests = values.map(value => {
      const instant = instantOf(value)
      if (instant === undefined) return test(isOrderTest(op) ? op : 'eq', null)
      // For an instant within a day the two are the same, and so no day equals it.
      const [start, end] = [-startOfDay(-instant), startOfDay(instant) + DAY]
      if (!isOrderTest(op)) return resolver.call('and', [test('gte', start), test('lt', end)], place)
      const { above, inclusive } = orderTests[side ? orderTests[op].mirror : op]
      return test(above ? 'gte' : 'lt', above === inclusive ? start : end)
    })
    const inside = join(resolver, 'or', tests, place)
    return op === 'ne' || op === 'notIn' ? resolver.call('not', [inside], place) : inside
  }

  /** No operator cuts off a time, so this counts the days since 1970, in years that start in March. */
  #midnight(date: Term, place: Place): Term {
    const resolver = this.#resolver
    const call = (op: Operator, ...args: (Term | number | Date)[]): Term =>
      resolver.call(
        op,
        args.map(arg => (typeof arg === 'number' || arg instanceof Date ? resolver.value(arg, place) : arg)),
        place,
      )
    const part = (op: Operator): Term => call(op, resolver.again(date))
    const quotient = (value: Term, divisor: number): Term => call('floor', call('div', value, divisor))
    const months = (): Term => call('add', call('mul', part('year'), 12), call('sub', part('month'), 3))
    const years = call('mul', quotient(months(), 12), 1461)
    const skippedLeapDays = call('sub', quotient(months(), 1200), quotient(months(), 4800))
    const beforeYear = call('sub', quotient(years, 4), skippedLeapDays)
    const beforeMonth = quotient(call('add', call('mul', call('mod', months(), 12), 153), 2), 5)
    const days = call('add', beforeYear, call('add', beforeMonth, call('sub', part('day'), DAYS_BEFORE_1970)))
    return call('addDays', new Date(0), days)
  }
}
