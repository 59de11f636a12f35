import { furtherFunctions, furtherTests, Label, withoutAccent } from './columns/meanings.js'
import { isDateField, linkedRows, toDate } from './data.js'
import { computedSpecs, type KeySpec, type QuerySpec, type ScopeSpecs, type Spec } from './spec.js'

// The meaning of every operator, as plainly as it can be written. It imports nothing of predikit.

/** A Date that remembers the microseconds by which queries sort. */
const dateOf = (stored: string) => Object.assign(toDate(stored), { micros: +stored.slice(23) })

/** The rows of a schema, with their relations loaded, and its computed members. */
export interface Dataset {
  /** The rows that filters and queries start from. */
  readonly roots: any[]
  readonly entityOf: Map<object, string>
  readonly computed: Record<string, Spec>
}

export function dataset(rows: Record<string, any[]>, root: string, computed: Dataset['computed']): Dataset {
  const pairs = Object.entries(rows).flatMap(([entity, all]) => all.map(row => [row, entity] as const))
  return { roots: rows[root], entityOf: new Map(pairs), computed }
}

export const items = dataset(
  linkedRows((value, _, field) => (isDateField(field) ? dateOf(value) : value)),
  'item',
  computedSpecs,
)

function remembered<V>(compute: (text: string) => V) {
  const known = new Map<string, V>()
  return (text: string): V => {
    if (known.size > 50_000) known.clear()
    if (!known.has(text)) known.set(text, compute(text))
    return known.get(text)!
  }
}

const points = remembered(text => [...text])
const eachPoint = (change: (point: string) => string) => remembered(text => points(text).map(change).join(''))
const lowerPoint = (point: string) => (point === 'İ' ? 'i' : point.toLowerCase())
const lower = eachPoint(lowerPoint)
const upper = eachPoint(point => ([...point.toUpperCase()].length > 1 ? point : point.toUpperCase()))
const fold = eachPoint(point => (point === 'ς' ? 'σ' : lowerPoint(point)))
const unaccent = eachPoint(withoutAccent)
const utf8 = remembered(text => Buffer.from(text))

const likeRegex = remembered(pattern => {
  const literal = (point: string) => `\\u{${point.codePointAt(0)!.toString(16)}}`
  const body = pattern.replace(/\\(.)|./gsu, (all, escaped) =>
    escaped ? literal(escaped) : all === '%' ? '.*' : all === '_' ? '.' : literal(all),
  )
  return new RegExp(`^${body}$`, 'su')
})

/** UTF-8 bytes order as code points do. */
function order(a, b): number {
  if (typeof a === 'string') return Buffer.compare(utf8(a), utf8(b))
  return a instanceof Uint8Array ? Buffer.compare(a, b) : a < b ? -1 : a > b ? 1 : 0
}
const equal = (a, b) => (a === null || b === null || typeof a === 'string' ? a === b : order(a, b) === 0)
const exactly = (apply: (a, b) => unknown) => (a, b) =>
  typeof a === 'bigint' || typeof b === 'bigint' ? apply(BigInt(a), BigInt(b)) : apply(a, b)
const whole = (round: (value: number) => number) => value =>
  typeof value === 'bigint' ? value : round(value)

/** False when an operand is missing. */
const tests = {
  gt: (a, b) => order(a, b) > 0,
  gte: (a, b) => order(a, b) >= 0,
  lt: (a, b) => order(a, b) < 0,
  lte: (a, b) => order(a, b) <= 0,
  between: (a, low, high) => order(a, low) >= 0 && order(a, high) <= 0,
  contains: (a, b) => a.includes(b),
  startsWith: (a, b) => a.startsWith(b),
  endsWith: (a, b) => a.endsWith(b),
  like: (a, b) => likeRegex(b).test(a),
  ...furtherTests,
}

/** Missing when an operand is missing. */
const functions = {
  length: a => points(a).length,
  lower,
  upper,
  trim: a => a.trim(),
  substring: (a, start, length = Infinity) =>
    points(a).slice(Math.max(start, 0)).slice(0, Math.max(length, 0)).join(''),
  indexOf: (a, b) => (a.includes(b) ? points(a.slice(0, a.indexOf(b))).length : -1),
  concat: (...parts) => parts.join(''),
  replace: (a, from, to) => (from === '' ? a : a.replaceAll(from, () => to)),
  add: exactly((a, b) => a + b),
  sub: exactly((a, b) => a - b),
  mul: exactly((a, b) => a * b),
  mod: exactly((a, b) => (Number(b) === 0 ? null : a % b)),
  div: (a, b) => (Number(b) === 0 ? null : Number(a) / Number(b)),
  neg: a => -a,
  abs: a => (a < 0 ? -a : a),
  floor: whole(Math.floor),
  ceil: whole(Math.ceil),
  round: whole(Math.round),
  year: a => a.getUTCFullYear(),
  month: a => a.getUTCMonth() + 1,
  day: a => a.getUTCDate(),
  hour: a => a.getUTCHours(),
  minute: a => a.getUTCMinutes(),
  second: a => a.getUTCSeconds(),
  addDays: (a, days) => new Date(+a + days * 86_400_000),
  unaccent,
  ...furtherFunctions,
}

/** These see missing operands. */
const total = {
  not: a => a !== true,
  when: (test, a, b) => (test === true ? a : b),
  eq: equal,
  ne: (a, b) => !equal(a, b),
  in: (a, list) => list.some(b => equal(a, b)),
  notIn: (a, list) => !list.some(b => equal(a, b)),
  isNull: a => a === null,
  isNotNull: a => a !== null,
  coalesce: (a, b) => a ?? b,
  has: (list, a) => total.in(a, list ?? []),
  hasAny: (list, sought) => sought.some(a => total.has(list, a)),
  hasAll: (list, sought) => sought.every(a => total.has(list, a)),
}

const COMPARISONS = ['eq', 'ne', 'in', 'notIn', 'gt', 'gte', 'lt', 'lte', 'between']

/** The uuid field, or a choice between it and nothing else. */
function holdsUuid(spec: Spec): boolean {
  if (spec.t !== 'op') return spec.t === 'get' && spec.name === 'uid'
  const choices = { coalesce: spec.args, when: spec.args.slice(1) }[spec.op] ?? []
  return choices.some(holdsUuid) && choices.every(each => holdsUuid(each) || (each as any).value === null)
}

const asUuid = value =>
  Array.isArray(value) ? value.map(asUuid) : /^[\dA-F-]{36}$/.test(value) ? value.toLowerCase() : value

/** Every summed fraction has at most three decimals, so thousandths add exactly. */
function sum(numbers: any[]) {
  if (typeof numbers[0] === 'bigint') return numbers.reduce((a, b) => a + b)
  return numbers.reduce((a, b) => a + Math.round(b * 1000), 0) / 1000
}

/** The elements of a list have no key, and keep their places. */
function byKey(a, b): number {
  if (a?.id === undefined) return 0
  return 'zone' in a ? a.zone - b.zone || a.no - b.no : order(a.id, b.id)
}

const changeTexts = (value, change: (text: string) => string) =>
  Array.isArray(value) ? value.map(each => each && change(each)) : value && change(value)

function output(value) {
  if (Array.isArray(value)) return value.map(output)
  if (value instanceof Label) return value.text
  return value instanceof Date ? new Date(+value) : value === 0 ? 0 : value
}

function sorted(
  elements: any[],
  keys: Omit<KeySpec, 'key'>[],
  valuesOf: (element) => any[],
  precisely: boolean[],
) {
  const compare = (a, b) => {
    for (const [i, { direction, nulls = direction === 'asc' ? 'last' : 'first' }] of keys.entries()) {
      const [x, y] = [a.values[i], b.values[i]]
      if (x === null && y === null) continue
      if (x === null || y === null) return (x === null ? 1 : -1) * (nulls === 'last' ? 1 : -1)
      const sign = order(x, y) || (precisely[i] && x instanceof Date ? (x as any).micros - y.micros : 0)
      if (sign) return direction === 'asc' ? sign : -sign
    }
    return byKey(a.element, b.element)
  }
  return elements
    .map(element => ({ element, values: valuesOf(element) }))
    .sort(compare)
    .map(({ element }) => element)
}

export class Oracle {
  readonly #scopes: ScopeSpecs
  readonly #data: Dataset

  constructor(scopes: ScopeSpecs = {}, data = items) {
    this.#data = data
    this.#scopes = scopes
  }

  /** The ids of the root rows that pass. */
  filter(test: Spec): number[] {
    return this.#data.roots
      .filter(row => this.#value(test, [row]) === true && this.#visible(row))
      .map(row => row.id)
  }

  query(
    spec: QuerySpec,
    elements = this.#data.roots.filter(row => this.#visible(row)),
    outer: unknown[] = [],
  ): any[] {
    const on = (body: Spec, row) => this.#value(body, [...outer, row])
    const passing = elements.filter(row => !spec.where || on(spec.where, row) === true)
    let result = sorted(
      passing,
      spec.order,
      row => spec.order.map(({ key }) => on(key, row)),
      spec.order.map(({ key }) => key.t === 'get'),
    )
    for (const { kind, test } of spec.cuts) {
      let run = 0
      while (run < result.length && on(test, result[run]) === true) run++
      result = kind === 'takeWhile' ? result.slice(0, run) : result.slice(run)
    }
    return result
      .slice(spec.skip)
      .slice(0, spec.take)
      .map(row => ({
        id: row.id,
        ...Object.fromEntries(spec.values.map((value, i) => [`v${i}`, output(on(value, row))])),
        ...(spec.include && {
          list: this.query(spec.include.query, on(spec.include.of, row) ?? [], [...outer, row]),
        }),
      }))
  }

  /** Within its own condition, a scope is lifted. */
  #visible(row): boolean {
    const entity = this.#data.entityOf.get(row)!
    const scope = this.#scopes[entity]
    return (
      !scope || new Oracle({ ...this.#scopes, [entity]: undefined }, this.#data).#value(scope, [row]) === true
    )
  }

  #value(spec: Spec, variables: unknown[]): any {
    if (spec.means) return this.#value(spec.means, variables)
    switch (spec.t) {
      case 'const':
        return spec.value
      case 'var':
        return variables[spec.index]
      case 'invoke':
        return this.#value(spec.body, [...variables, this.#value(spec.arg, variables)])
      case 'get': {
        const row = this.#value(spec.of, variables)
        if (row === null) return null
        const value = row[spec.name]
        if (value === undefined) return this.#value(this.#data.computed[spec.name], [row])
        if (typeof value !== 'object' || value === null || value instanceof Date) return value
        return Array.isArray(value)
          ? value.filter(each => this.#visible(each))
          : this.#visible(value)
            ? value
            : null
      }
      case 'op': {
        if (spec.op === 'and') return spec.args.every(arg => this.#value(arg, variables) === true)
        if (spec.op === 'or') return spec.args.some(arg => this.#value(arg, variables) === true)
        let args = spec.args.map(arg => this.#value(arg, variables))
        if (COMPARISONS.includes(spec.op) && spec.args.some(holdsUuid))
          args = args.map((arg, i) => (spec.args[i].t === 'const' ? asUuid(arg) : arg))
        if (spec.ignoreAccents) args = args.map(arg => changeTexts(arg, unaccent))
        if (spec.ignoreCase) args = args.map(arg => changeTexts(arg, fold))
        if (spec.op in total) return total[spec.op](...args)
        if (spec.op in tests) return !args.includes(null) && tests[spec.op](...args)
        return args.includes(null) ? null : functions[spec.op](...args)
      }
      case 'each':
        return this.#collection(spec, this.#value(spec.of, variables) ?? [], element =>
          spec.body ? this.#value(spec.body, [...variables, element]) : true,
        )
    }
  }

  #collection(
    { op, direction = 'asc' }: Extract<Spec, { t: 'each' }>,
    elements: any[],
    of: (element) => any,
  ) {
    if (op === 'first') return sorted(elements, [{ direction }], element => [of(element)], [])[0] ?? null
    if (['any', 'all', 'none', 'count', 'where'].includes(op)) {
      const passing = elements.filter(element => of(element) === true)
      const { length } = passing
      return {
        any: length > 0,
        all: length === elements.length,
        none: length === 0,
        count: length,
        where: passing,
      }[op]
    }
    const values = elements.map(of).filter(value => value !== null)
    if (op === 'sum') return sum(values)
    if (!values.length) return null
    return op === 'avg' ? Number(sum(values)) / values.length : values.sort(order).at(op === 'min' ? 0 : -1)
  }
}
