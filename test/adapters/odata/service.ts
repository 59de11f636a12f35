import assert from 'node:assert/strict'
import { orderItems, parseExpression, parsePage } from './syntax.js'

// A service that answers by the rules of OData 4.01 (URL Conventions, 5.1.1), and shares no code with predikit.
// Its logic has three values, its integers divide without a fraction, and its instants have microseconds.

const points = text => [...text]
const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))
const promote = (a, b) => (typeof a === typeof b ? [a, b] : [Number(a), Number(b)])

function order(left, right) {
  assert.ok(
    typeof left !== 'object' && typeof right !== 'object',
    'binary values are compared only with null',
  )
  assert.equal(typeof left === 'string', typeof right === 'string', 'text meets another type')
  if (typeof left === 'string') return left === right ? 0 : byCodePoint(left, right)
  const [a, b] = promote(left, right)
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN
}

function equal(a, b) {
  assert.ok(!Array.isArray(a) && !Array.isArray(b), 'a collection is compared')
  return a === null || b === null ? a === b : order(a, b) === 0
}

const ordering = holds => (a, b) => a !== null && b !== null && holds(order(a, b))
const strict =
  apply =>
  (...args) =>
    args.includes(null) ? null : apply(...args)
const arithmetic = apply => strict((a, b) => apply(...promote(a, b)))
const dateOf = micros => new Date(Number((micros - (((micros % 1000n) + 1000n) % 1000n)) / 1000n))
/** Unicode's simple mapping: one character for one. */
const cased =
  (change, exceptions = {}) =>
  text =>
    points(text)
      .map(each => exceptions[each] ?? (points(each[change]()).length === 1 ? each[change]() : each))
      .join('')

const operators = {
  and: (...all) => (all.includes(false) ? false : all.includes(null) ? null : true),
  or: (...all) => (all.includes(true) ? true : all.includes(null) ? null : false),
  not: strict(a => !a),
  eq: equal,
  ne: (a, b) => !equal(a, b),
  eqany: (a, list) => list.some(b => equal(a, b)),
  gt: ordering(sign => sign > 0),
  lt: ordering(sign => sign < 0),
  ge: (a, b) => equal(a, b) || operators.gt(a, b),
  le: (a, b) => equal(a, b) || operators.lt(a, b),
  add: arithmetic((a, b) => a + b),
  sub: arithmetic((a, b) => a - b),
  mul: arithmetic((a, b) => a * b),
  div: arithmetic((a, b) => a / b),
  mod: arithmetic((a, b) => (Number(b) ? a % b : assert.fail('mod by zero'))),
}

const functions = {
  contains: (text, part) => text.includes(part),
  startswith: (text, part) => text.startsWith(part),
  endswith: (text, part) => text.endsWith(part),
  length: text => BigInt(points(text).length),
  indexof: (text, part) =>
    BigInt(text.includes(part) ? points(text.slice(0, text.indexOf(part))).length : -1),
  substring: (text, start, length = Infinity) =>
    points(text).slice(Number(start)).slice(0, Number(length)).join(''),
  concat: (a, b) => a + b,
  tolower: cased('toLowerCase', { İ: 'i' }),
  toupper: cased('toUpperCase'),
  floor: Math.floor,
  ceiling: Math.ceil,
  year: at => BigInt(dateOf(at).getUTCFullYear()),
  month: at => BigInt(dateOf(at).getUTCMonth() + 1),
  day: at => BigInt(dateOf(at).getUTCDate()),
  second: at => BigInt(dateOf(at).getUTCSeconds()),
  'Edm.Double': Number,
  'Edm.Int64': BigInt,
}

function compile(encoded: string) {
  const { tree, valueOf } = parseExpression(encoded)

  function follow(segment, owner, scope) {
    const value = owner && owner[segment.name]
    assert.notEqual(value, undefined, `there is no property ${segment.name}`)
    const { property, lambda, method, count, options } = segment
    if (property) return follow(property, value, scope)
    if (value === null || !(lambda || method || count)) return value
    if (count)
      return BigInt(value.filter(row => !options || run(options.$filter, { ...scope, row }) === true).length)
    assert.equal(lambda?.method ?? method[1].method, 'any')
    return value.some(
      row => !lambda || run(lambda.expression, { ...scope, [lambda.identifier]: row }) === true,
    )
  }

  function run(node, scope) {
    if (node === null) return null
    if (Array.isArray(node)) {
      const [name, ...operands] = node
      if (name !== 'call') return operators[name](...operands.map(each => run(each, scope)))
      const { method, args } = operands[0]
      if (method === 'cast') return strict(functions[args[1].name])(run(args[0], scope))
      return strict(functions[method])(...args.map(each => run(each, scope)))
    }
    if ('bind' in node) return valueOf(node.bind)
    if ('negative' in node) return BigInt(node.day ?? 0) * 86_400_000_000n
    return follow(node, node.name in scope ? scope : scope.row, scope)
  }

  return row => run(tree, { row, it_: row })
}

/** The rows that a query string asks for, and its `$select`. */
export function answer(rows: any[], search: string) {
  assert.match(search, /^[\w$&=%'(),/:.!*~-]*$/, 'the query string is not encoded')
  const option = name =>
    search
      .split('&')
      .find(each => each.startsWith(`${name}=`))
      ?.slice(name.length + 1)
  const passes = compile(option('$filter') ?? 'true')
  const items = option('$orderby') ? orderItems(option('$orderby')!) : []
  const keys = items.map(({ key }) => compile(key))
  const sorted = rows
    .filter(row => passes(row) === true)
    .map(row => ({ row, values: keys.map(key => key(row)) }))
    .sort((left, right) => {
      for (const [i, { descending }] of items.entries()) {
        const [a, b] = [left.values[i], right.values[i]]
        const sign = a === null || b === null ? +(b === null) - +(a === null) : order(a, b)
        if (sign) return descending ? -sign : sign
      }
      return 0
    })
  const { skip, top, select } = parsePage(search)
  return { rows: sorted.slice(skip, skip + top).map(({ row }) => row), select }
}

/** Turns the integers and Dates of these rows into what the service holds. */
export function hold(model, rows: Record<string, any[]>) {
  for (const [entity, all] of Object.entries(rows)) {
    for (const { name, type } of model[entity].fields.values()) {
      for (const row of all) {
        if (row[name] instanceof Date) row[name] = BigInt(+row[name]) * 1000n
        else if (type === 'integer' && row[name] !== null) row[name] = BigInt(row[name])
      }
    }
  }
  return rows
}

/** The response's `value`, with 64-bit integers and decimals as text. */
export function respond(entity, rows: any[], search: string): any[] {
  const json = (type, value) => {
    if (value === null) return value
    if (type === 'date' || type === 'timestamp')
      return dateOf(value)
        .toISOString()
        .slice(0, type === 'date' ? 10 : 24)
    return type === 'integer' ? Number(value) : type === 'bigint' || type === 'decimal' ? `${value}` : value
  }
  const { rows: page, select = [...entity.fields.keys()] } = answer(rows, search)
  return page.map(row =>
    Object.fromEntries(select.map(name => [name, json(entity.fields.get(name).type, row[name])])),
  )
}
