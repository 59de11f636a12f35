import { defineModel } from 'predikit'
import { parseWhere } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { matching, model, refusal, token } from '../support.js'

const parse = (where, options?) => parseWhere(model.person, where, { allow: 'all', ...options })

test.each([
  [{}, [1, 2, 3, 4]],
  [{ city: 'Oslo', age: { $gt: 17 } }, [1]],
  [{ age: { $ne: 30 } }, [2, 3, 4]],
  [{ age: { $lt: 18 } }, [2, 4]],
  [{ age: { $gte: null } }, [3]],
  [{ age: { $exists: true } }, [1, 2, 3, 4]],
  [{ 'manager.age': { $exists: false } }, [1]],
  [{ 'pets.kind': 'dog' }, [1]],
  [{ 'pets.kind': { $ne: 'cat' } }, [3, 4]],
  [{ 'pets.kind': 'cat', 'pets.age': 9 }, [1, 2]],
  [{ pets: { $elemMatch: { kind: 'cat', age: 9 } } }, [2]],
  [{ 'pets.kind': { $all: ['cat', 'dog'] } }, [1]],
  [{ age: { $all: [] } }, []],
  [{ pets: [] }, [4]],
  [{ 'manager.pets.kind': null }, [1]],
  [{ $nor: [{ active: true }, { city: null }] }, [4]],
  [{ name: /^A/i }, [1, 2, 3]],
  [{ name: { $regex: '\\(50\\x25\\u0029$' } }, [4]],
  [{ name: { $nin: [/_/, 'Ann'] } }, [3, 4]],
  [{ joined: { $gte: '2024-03-11' } }, [2]],
  [{ account: '1152921504606846979' }, [3]],
  [{ token: token(2).toUpperCase() }, [2]],
  [{ wellPaid: true }, [1]],
])('%o selects %j', (where, ids) => expect(matching(parse(where))).toEqual(ids))

test.each([
  [undefined, [], 'plain object'],
  ['{"id":1}', [], 'plain object'],
  [new Map([['id', 1]]), [], 'plain object'],
  [{ id: undefined }, ['id'], 'undefined'],
  [{ id: { $ne: undefined } }, ['id', '$ne'], 'undefined'],
  [{ id: { $in: [1, undefined] } }, ['id', '$in', 1], 'undefined'],
  [{ $or: new Array(1) }, ['$or', 0], 'undefined'],
  [{ [Symbol('or')]: [{ id: 1 }] }, [], 'symbol'],
  [{ $and: [] }, ['$and'], 'at least one'],
  [{ $where: 'true' }, ['$where'], '"$where" is not supported'],
  [{ $not: { id: 1 } }, ['$not'], 'Did you mean "$nor"?'],
  [{ id: { $gtee: 1 } }, ['id', '$gtee'], 'Did you mean "$gte"?'],
  [{ id: { $gt: 1, lt: 3 } }, ['id', 'lt'], 'Did you mean "$lt"?'],
  [{ id: { $not: 1 } }, ['id', '$not'], 'use $ne'],
  [{ id: {} }, ['id'], 'dotted path'],
  [{ manager: { name: 'Ann' } }, ['manager'], 'dotted path'],
  [{ id: [1, 2] }, ['id'], 'an array'],
  [{ id: '1' }, ['id'], 'a number'],
  [{ active: 1 }, ['active'], 'true or false'],
  [{ name: 1 }, ['name'], 'not text'],
  [{ account: 2 ** 60 }, ['account'], 'rounded'],
  [{ role: 'Admin' }, ['role'], 'not a known value'],
  [{ id: /1/ }, ['id'], 'only test text'],
  [{ name: { $options: 'i' } }, ['name', '$options'], 'needs $regex'],
  [{ name: { $size: 1 } }, ['name', '$size'], 'needs a collection'],
  [{ pets: 1 }, ['pets'], '$elemMatch'],
  [{ 'pets.0.kind': 'cat' }, ['pets.0.kind'], 'Unknown field "0"'],
  [JSON.parse('{"__proto__":1}'), ['__proto__'], 'Unknown field'],
])('refuses %o', (where, path, message) => {
  const { code, issues } = refusal(() => parse(where))
  expect([code, issues]).toEqual(['input', [{ path, message: expect.stringContaining(message) }]])
})

test.each([
  ...'a.b a* a+ a? a|b (a) [a] a{2} a^ $a \\d \\b \\1 \\x2 \\ \\p{L}'.split(' '),
  /^a/m,
  /a/y,
  /a/g,
])('refuses the pattern %s', pattern =>
  expect(refusal(() => parse({ name: { $regex: pattern } })).message).toMatch(/more than literal|flag/),
)

test('a hidden field is as unknown as a missing one, under every operator', () => {
  const conditions = [
    1,
    null,
    [],
    /a/,
    { $in: [] },
    { $all: [] },
    { $exists: true },
    { $size: 0 },
    { $elemMatch: {} },
  ]
  for (const path of ['salary', 'manager.name', 'pets.age', 'reports'])
    for (const condition of conditions)
      expect(
        refusal(() => parse({ [path]: condition }, { allow: ['name', 'manager', 'pets.kind'] })).message,
      ).toContain('Unknown field')
})

test('a field may have a dot or a dollar sign in its name', () => {
  const { odd } = defineModel({ odd: { key: 'a.b', fields: { 'a.b': 'integer', $c: 'integer' } } })
  expect(`${parseWhere(odd, { 'a.b': 1, $c: 2 }, { allow: 'all' })}`).toMatch(/"a\.b"\] == 1 && .*\$c.* == 2/)
})

describe('limits', () => {
  test.each([
    [{ $or: [{ id: 1 }, { id: 2 }, { id: 3 }] }, { conditions: 2 }],
    [{ id: { $in: [1, 2, 3] } }, { list: 2 }],
    [{ name: 'abcdef' }, { text: 5 }],
    [{ 'manager.manager.id': 1 }, { hops: 1 }],
    [{ 'reports.pets.age': 1 }, { collections: 1 }],
    [{ $nor: [{ $nor: [{ id: 1 }] }] }, { depth: 2 }],
  ])('%j is past %j', (where, limits) => {
    parse(where)
    expect(refusal(() => parse(where, { limits })).code).toBe('limit')
  })

  test('strictEncoding refuses damaged text', () => {
    expect(refusal(() => parse({ name: /Caf\ufffd/ }, { strictEncoding: true })).message).toContain('UTF-8')
  })
})
