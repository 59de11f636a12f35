import { defineModel, predicate, query } from 'predikit'
import { defineForm, parseExample, parseFilter, parseSort } from 'predikit/input'
import { fold, planQuery, prepare } from 'predikit/kit'
import { runQuery, toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { describe, expect, test } from 'vitest'
import { bytes, gadgets, model, remarks } from './gadgets.js'

const entity = model.gadget
const ids = filter => gadgets.filter(toFilter(filter, { entity })).map(g => g.id)

test.each<[(g: any) => any, string]>([
  [g => g.spec.eq(g.answers), 'cannot take JSON whole'],
  [g => g.spec.wats.gt(1), 'Did you mean "watts"'],
  [g => g.answers.q1.gt(1), 'Write at("q1")'],
  [g => g.answers.at(g.name).isNull(), 'needs constant keys'],
  [g => g.answers.at(-1).isNull(), 'needs constant keys'],
  [g => g.roles.eq('admin'), 'not list'],
  [g => g.roles.has(1), 'cannot match text with integer'],
  [g => g.name.has('a'), 'needs rows'],
  [g => g.checksum.gt(bytes(1)), 'cannot take bytes'],
  [g => g.name.eq(bytes(1)), 'cannot match bytes with text'],
  [g => g.name.in([bytes(1)]), 'cannot match bytes with text'],
  [g => g.opens.eq('9 am'), 'a time of day'],
  [g => g.opens.startsWith('09'), 'cannot take time'],
  [g => g.opens.eq(g.name), 'cannot match time with text'],
  [g => g.priority.gt('MIDDLE'), 'has no place in the order'],
  [g => g.priority.gt(g.name), 'has no place in the order'],
  [g => g.place.eq('here'), 'not opaque'],
  [g => g.where(same => same.id.eq(1)).isNull(), 'needs a relation'],
  [g => g.id.eq(1, { ignoreAccents: true }), 'needs text'],
  [g => g.priority.indexIn(['LOW']).eq(0), 'is not an operator'],
])('%s is refused', (lambda, message) => {
  expect(() => ids(lambda)).toThrow(message)
})

test('bytes need a model, as their digits would be compared with a column as text', () => {
  expect(() =>
    sqlAdapter({ dialect: 'sqlite' }).where('gadget', (g: any) => g.checksum.eq(bytes(1))),
  ).toThrow('needs a model for bytes')
})

test.each(['roles', 'spec', 'place'])('nothing sorts by %s', name => {
  expect(() =>
    runQuery(
      query<any>().orderBy(g => g[name]),
      gadgets,
      { entity },
    ),
  ).toThrow('Cannot sort by')
  expect(() => parseSort(entity, name, { allow: 'all' })).toThrow('cannot be sorted by')
})

test.each<[object, string]>([
  [{ type: 'list' }, 'a.x.of'],
  [{ type: 'list', of: 'json' }, 'a.x.of'],
  [{ type: 'text', of: 'text' }, '"of"'],
  [{ type: 'text', storage: 'binary' }, 'a.x.storage'],
  [{ type: 'json', fields: { born: 'date' } }, 'lies in JSON'],
  [{ type: 'enum', values: ['A', 'B'], stored: { A: 'B' } }, 'a text of its own'],
  [{ type: 'enum', values: ['A'], stored: { C: 'c' } }, '"C"'],
])('the field %j is refused', (x, message) => {
  expect(() => defineModel({ a: { key: 'id', fields: { id: 'integer', x } } } as never)).toThrow(message)
})

test('a relation joins only fields that are stored alike', () => {
  const fields = { id: 'uuid', parent: { type: 'uuid', storage: 'binary' } } as const
  expect(() =>
    defineModel({ a: { key: 'id', fields, relations: { up: { one: 'a', on: { parent: 'id' } } } } }),
  ).toThrow('different types')
})

describe('a provider that does not know the further types', () => {
  test.each(['roles', 'spec', 'checksum', 'opens', 'token', 'priority', 'code', 'place'])(
    'never gets %s',
    name => {
      const refusal = expect.objectContaining({
        code: 'unsupported',
        message: expect.stringContaining(`gadget.${name}`),
      })
      expect(() => prepare<any>(g => g[name].isNull(), { entity })).toThrow(refusal)
      if (name !== 'place')
        expect(() =>
          planQuery(
            query<any>().select(g => g[name]),
            { entity },
          ),
        ).toThrow(refusal)
    },
  )

  test('refuses accents for want of a callback', () => {
    const tree = prepare<any>(g => g.name.eq('é', { ignoreAccents: true }), { entity })
    expect(() => fold(tree, { parameter: () => 0, field: () => 0, constant: () => 0, eq: () => 0 })).toThrow(
      'cannot express unaccent()',
    )
  })
})

describe('an allow-list', () => {
  const reads = (text, allow) => ids(parseFilter(entity, text, { allow }))

  test.each(['all', [['*']], [['spec.*']], [['spec.watts']]].flat())('%j does not open at()', allow => {
    for (const text of ['spec.at("color").isNull()', 'spec.asList().any()'])
      expect(() => reads(text, allow)).toThrow(expect.objectContaining({ code: 'input' }))
  })

  test('opens the declared members one by one', () => {
    expect(reads('spec.watts > 1', ['spec.watts'])).toEqual([1])
    expect(reads('spec.size.depth < 1', 'all')).toEqual([1])
    expect(() => reads('spec.color == "red"', ['spec.watts'])).toThrow('Unknown field')
    expect(() => reads('spec.color == "red"', ['*'])).toThrow('Unknown field')
  })

  test('opens all beneath a listed JSON field, and nothing above it', () => {
    expect(reads('spec.size.at("depth").asNumber() < 1 && spec.color != null', ['spec'])).toEqual([1])
    expect(reads('spec.size.at("depth").asNumber() < 1', ['spec.size'])).toEqual([1])
    expect(() => reads('spec.at("color").isNull()', ['spec.size'])).toThrow('not allowed')
  })

  test('treats a computed collection as a relation', () => {
    expect(reads('remarks.any(id == 4)', ['remarks.id'])).toEqual([1])
    expect(() => reads('remarks.any()', ['*'])).toThrow('Unknown field')
    expect(() => reads('remarks.any(kind == "clip")', ['remarks.id'])).toThrow('Unknown field')
  })
})

test('a scope holds inside a computed row', () => {
  const scopes = { gadget: g => g.id.ne(1) }
  expect(
    remarks.filter(
      toFilter(
        predicate<any>(r => r.gadget.isNotNull()),
        { entity: model.remark, scopes },
      ),
    ),
  ).toEqual([])
})

test.each([
  ['roles.any(it == "admin")', 'expression', [1]],
  ['roles.includes("admin") and roles.length == 2', 'expression', [1]],
  ['roles == null', 'expression', [4, 5]],
  ['sizes.has("2")', 'expression', [2]],
  ['name.eq("voce", { ignoreCase: true, ignoreAccents: true })', 'expression', [1, 2]],
  ['checksum == "00FF"', 'expression', [1]],
  ["roles/any(r: r eq 'Admin') or spec/watts gt 1", 'odata', [1, 2]],
  ["priority ge 'medium'", 'odata', [2, 3]],
  ["cast(priority, Edm.String) ge 'I'", 'odata', [1, 3]],
] as const)('filter text reads %s', (text, syntax, expected) => {
  expect(ids(parseFilter(entity, text, { allow: 'all', syntax }))).toEqual(expected)
})

test('an example reads lists, JSON and bytes', () => {
  const example = { roles: ['admin'], spec: { color: 'red' }, checksum: bytes(0, 255) }
  expect(ids(parseExample(entity, example, { allow: 'all' }))).toEqual([1])
})

test.each([
  ['role=Admin', [2]],
  ['roles=admin&roles=subeditor', [1]],
  ['roles=admin&roles=Admin', []],
  ['q=VOCE', [1, 2, 3]],
  ['q=hdm', [1]],
  ['watts=59.5', [1]],
  ['from=09:00:00.1', [2, 3]],
  ['atLeast=medium', [2, 3]],
  ['kind=gadget', [1]],
])('a form reads %s', (submitted, expected) => {
  const form = defineForm(entity, {
    role: { field: 'roles', op: 'has' },
    roles: { field: 'roles', op: 'hasAll' },
    q: { field: ['name', 'spec.ports'], op: 'search', ignoreAccents: true },
    watts: { field: 'spec.watts', op: 'gte' },
    from: { field: 'opens', op: 'gte' },
    atLeast: { field: 'priority', op: 'gte' },
    kind: { field: 'remarks.kind' },
  })
  expect(ids(form.parse(new URLSearchParams(submitted)))).toEqual(expected)
})
