import { predicate } from 'predikit'
import { parseJSON } from 'predikit/input'
import { expect, test } from 'vitest'
import { matching, model, refusal } from '../support.js'

const parse = json => parseJSON(model.person, json, { allow: 'all' })
const stored = where => ({ predikit: 1, where })
const op = (op, ...args) => ({ op, args })
const id = { path: ['id'] }
const idIs = value => op('eq', id, { value })

test("a browser's text values take the field's type", () => {
  const where = op(
    'and',
    op('gte', { path: ['Joined'] }, { value: '2024-03-10' }),
    op('in', { path: ['account'] }, { list: ['1152921504606846978'] }),
  )
  expect(matching(parse(stored(where)))).toEqual([2])
})

test('a stored search opens after its label is gone', () => {
  expect(matching(parse(JSON.stringify(predicate<any>(p => p.role.in(['retired', 'guest'])))))).toEqual([
    2, 3,
  ])
})

test('the predicate keeps nothing of the object', () => {
  const list = [1]
  const filter = parse(stored(op('in', id, { list })))
  list.push(2)
  expect(matching(filter)).toEqual([1])
})

test.each<[unknown, string, string]>([
  ['{', '', 'not JSON'],
  ['', '', 'not JSON'],
  ['null', '', 'Give an object'],
  [undefined, '', 'Give an object'],
  [[], '', 'Give an object'],
  [{ where: idIs(1) }, '', '"predikit"'],
  [Object.create(stored(idIs(1))), '', '"predikit"'],
  [{ predikit: 2, where: idIs(1) }, 'predikit', 'version 1'],
  [{ predikit: 1 }, 'where', 'Give an object'],
  [{ ...stored(idIs(1)), allow: 'all' }, '', '"allow" has no place'],
  ['{"predikit":1,"where":{"value":true,"__proto__":{}}}', 'where', '"__proto__" has no place'],
  [stored({ ...idIs(1), value: true }), 'where', '"op" has no place'],
  [stored({ ...idIs(1), ignorecase: true }), 'where', 'Did you mean "ignoreCase"?'],
  [stored({ ...idIs(1), ignoreCase: 'no' }), 'where.ignoreCase', 'true or false'],
  [stored({ ...idIs(1), ignoreCase: true }), 'where', 'only on text'],
  [stored({ kind: 'constant', typing: {}, value: true }), 'where', 'has no place'],
  [stored(op('constructor')), 'where.op', 'Unknown operator'],
  [stored({ op: 'and' }), 'where.args', 'Give an array'],
  [stored(op('and')), 'where', 'wrong number'],
  [stored(op('eq', id, id, id)), 'where', 'wrong number'],
  [stored(op('in', id, id)), 'where', 'needs a list'],
  [stored(op('in', id, { list: [[1]] })), 'where.args.1.list.0', 'Give an object'],
  [stored(op('in', id, { list: new Array(1) })), 'where.args.1.list.0', 'undefined'],
  [stored(op('isNull', { path: ['manager', 'nmae'] })), 'where.args.0.path.1', 'Did you mean "name"?'],
  [stored(op('isNull', { path: 'id' })), 'where.args.0.path', 'Give an array'],
  [stored(op('isNull', { path: [] })), 'where.args.0', 'empty'],
  [stored(op('isNull', { path: [['id']] })), 'where.args.0.path.0', 'Give text'],
  [stored(op('isNull', { path: ['id'], of: { row: 1 } })), 'where.args.0.of.row', 'no row 1'],
  [stored(op('isNull', { row: 'length' })), 'where.args.0.row', 'no row'],
  [stored({ each: idIs(1) }), 'where.each', 'must follow a collection'],
  [stored(op('any', { path: ['pets'] }, idIs(1))), 'where.args.1', 'needs a lambda'],
  [stored(op('any', { value: null })), 'where.args.0', 'needs a collection'],
  [stored(op('eq', { path: ['pets'] }, { each: id })), 'where.args.1', 'takes no lambda'],
  [stored(op('first', { path: ['pets'] }, { each: id }, { value: 'desc; --' })), 'where.args.2', '"asc" or'],
  [stored(id), 'where', 'not a condition'],
  [stored({ list: [] }), 'where', 'list'],
  [stored(idIs('one')), 'where.args.1', 'not a number'],
  [stored(idIs(NaN)), 'where.args.1.value', 'NaN'],
  [stored(idIs(undefined)), 'where.args.1.value', 'undefined'],
  [stored(idIs({ $gt: 0 })), 'where.args.1.value', 'Give an object with "date"'],
  [stored(idIs({ number: 'NaN' })), 'where.args.1.value', 'not a number'],
  [stored(idIs({ bigint: '0x10' })), 'where.args.1.value', 'not a whole number'],
  [stored(idIs({ bigint: 1 })), 'where.args.1.value.bigint', 'Give text'],
  [stored(idIs({ date: '2021-02-30T00:00:00.000Z' })), 'where.args.1.value', 'not a date'],
  [
    JSON.stringify(stored(idIs(1))).replace('"value":1', '"value":9007199254740993'),
    'where.args.1.value',
    'rounded',
  ],
])('refuses %j', (json, path, message) => {
  const { code, issues } = refusal(() => parse(json))
  expect([code, issues[0].path!.join('.')]).toEqual(['input', path])
  expect(issues[0].message).toContain(message)
})
