import { defineModel, matchAll, matchNone, query } from 'predikit'
import { conformanceModel as model, conformanceRows } from 'predikit/conformance'
import { odataAdapter } from 'predikit/odata'
import { expect, test } from 'vitest'
import { request } from './people.js'
import { answer } from './service.js'

const odata: any = odataAdapter({ model })
const all = query<any>()
const ids = (entity, search) =>
  request(entity, search)
    .map(row => row.id)
    .sort((a, b) => a - b)
const refusal = (code: string, text: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(text) })

test.each([
  [p => p.name.eq("O'Neil (50%)"), "name eq 'O''Neil (50%)'", [4]],
  [p => p.city.contains('sl').not(), "(not contains(city,'sl') or city eq null)", [2, 3, 6]],
  [p => p.age.gte(p.managerId), 'age ne null and managerId ne null and age ge managerId', [4]],
  [p => p.age.div(4).eq(7.5), '(cast(age,Edm.Double) div 4) eq 7.5', [1]],
  [p => p.pets.any(pet => pet.age.gt(p.age)), 'pets/any(x:x/age gt $it/age)', [2, 5]],
  [p => p.manager.pets.none(), '(not manager/pets/any() or manager eq null)', [1, 5, 6]],
  [p => p.manager.pets.count().ne(0), 'manager/pets/any()', [2, 3, 4]],
  [p => p.manager.pets.count().lt(2), '(manager/pets/$count lt 2 or manager eq null)', [1, 3, 5, 6]],
  [p => p.born.lt(new Date('1994-02-28T12:00Z')), 'born lt 1994-03-01', [1, 5]],
  [p => p.serial.eq(9007199254740993n), 'serial eq 9007199254740993', [1]],
  [p => p.mood.startsWith('h'), "mood eq 'happy'", [1, 5]],
  [matchAll(), 'true', [1, 2, 3, 4, 5, 6]],
  [matchNone(), 'false', []],
])('filter %# has the text and the rows that are due', (predicate, text, expected) => {
  const { options, search } = odata.where('person', predicate)
  expect(options).toEqual({ $filter: text })
  expect(ids('person', search)).toEqual(expected)
})

test("the test's service has three-valued logic, so a bare `not` would lose rows", () => {
  expect(ids('person', "$filter=not%20contains(city,'sl')")).toEqual([3, 6])
})

test.each(["' or true or name eq '", '&$top=0#', 'a+b c%20', '%27', '/?:,$=;', 'é😀\n\0', "''"])(
  'the text %j stays one string in the URL',
  text => {
    const { search } = odata.where('person', p => p.name.eq(text))
    const url = new URL(`https://example.com/people?${search}`)
    expect([...url.searchParams]).toEqual([['$filter', `name eq '${text.split("'").join("''")}'`]])
    const rows = [{ name: text }, { name: 'other' }]
    expect(answer(rows, search).rows).toEqual([rows[0]])
  },
)

test('a filter is safe beside another', () => {
  const { search } = odata.where('person', p => p.id.eq(1).or(p.age.eq(0)))
  expect(ids('person', `${search}%20and%20id%20gt%201`)).toEqual([2])
})

test('a scope holds at the root, on a to-one row and in a collection, until it is dropped', () => {
  const mine = odata.scoped({ person: p => p.active }).scoped({ pet: pet => pet.kind.eq('cat') })
  expect(ids('person', mine.where('person', p => p.pets.count().eq(1)).search)).toEqual([1])
  expect(ids('pet', mine.where('pet', pet => pet.owner.name.isNull()).search)).toEqual([3])
  expect(ids('pet', mine.unscoped('person').where('pet', pet => pet.owner.name.isNotNull()).search)).toEqual([
    1, 3,
  ])
})

test('a query has its options, and read() gives typed values', () => {
  const source = all
    .where(p => p.id.lt(4))
    .orderBy(p => p.age, 'desc')
    .skip(1)
    .take(1)
  const { options, search, read } = odata.query(
    'person',
    source.select(p => ({ s: p.serial, b: p.balance, d: p.born })),
  )
  expect(options).toEqual({
    $filter: 'id lt 4',
    $orderby: 'age eq null desc,age desc,id',
    $skip: '1',
    $top: '1',
    $select: 'serial,balance,born',
  })
  expect(read(request('person', search))).toEqual([
    { s: 9007199254740993n, b: 10.1, d: new Date('1994-02-28') },
  ])
  expect(() => read([{ serial: 2 ** 53 }])).toThrow(refusal('misuse', /IEEE754Compatible/))
  expect(() => read([{ serial: 'many' }])).toThrow(refusal('misuse', /no integer in "serial"/))
  expect(() => read({ value: [] })).toThrow(refusal('misuse', /no array/))
  expect(() => read([{}])).toThrow(refusal('misuse', /without "serial"/))
})

test('read() gives a uuid in lower case', () => {
  const keyed: any = odataAdapter({ model: defineModel({ row: { key: 'id', fields: { id: 'uuid' } } }) })
  const { read } = keyed.query(
    'row',
    all.select(row => row.id),
  )
  expect(read([{ id: 'ABCDEF00-0000-4000-8000-00000000000A' }])).toEqual([
    'abcdef00-0000-4000-8000-00000000000a',
  ])
})

test("rename gives the service's names, also to read()", () => {
  const renamed: any = odataAdapter({ model, rename: name => name[0].toUpperCase() + name.slice(1) })
  const { search, read } = renamed.query(
    'pet',
    all.where(pet => pet.owner.active).select(pet => pet.age),
  )
  expect(search).toBe('$filter=Owner/Active%20eq%20true&$select=Age')
  expect(read([{ Age: 2 }])).toEqual([2])
})

test('no name is read as a literal, a variable or more than a name', () => {
  const odd: any = odataAdapter({
    model: defineModel({
      row: {
        key: 'x',
        fields: { x: 'integer', null: 'integer', 'a or true': 'integer' },
        relations: { rows: { many: 'row', on: { x: 'null' } } },
      },
    }),
  })
  expect(odd.where('row', r => r.null.eq(1)).options.$filter).toBe('$it/null eq 1')
  expect(odd.where('row', r => r.rows.any(each => each.x.eq(1))).options.$filter).toBe(
    'rows/any(x_:x_/x eq 1)',
  )
  expect(() => odd.where('row', r => r['a or true'].eq(1))).toThrow(refusal('unsupported', /rename/))
})

test.each([
  [all.where(p => p.name.gt('a')), /person\.name by code point.*collation: 'binary'/],
  [all.where(p => p.seen.hour().eq(2)), /own zone/],
  [all.where(p => p.pets.sum(pet => pet.age).gt(1)), /no sum.*split\(\)/],
  [all.where(p => p.age.mod(p.id).eq(1)), /divisor of 0/],
  [all.where(p => p.name.like('a%b%c')), /one %/],
  [all.withCursors(), /nextLink/],
  [all.include('pets'), /\$expand/],
])('query %# is refused with the way out', (source, message) => {
  expect(() => odata.query('person', source)).toThrow(refusal('unsupported', message))
})

test('choices unfold, until the test would grow too large', () => {
  const sum = (p, count) => (count ? sum(p, count - 1).add(p.age.coalesce(count)) : p.id)
  expect(ids('person', odata.where('person', p => sum(p, 3).eq(9)).search)).toEqual([3])
  expect(() => odata.where('person', p => sum(p, 40).eq(9))).toThrow(
    refusal('unsupported', /a few at a time/),
  )
})

test.each([
  [{ model, scope: {} }, /has no option "scope". Did you mean "scopes"/],
  [{}, /takes model, scopes and rename/],
  [{ model, rename: {} }, /takes model, scopes and rename/],
])('bad options %# are a misuse', (options, message) => {
  expect(() => odataAdapter(options as any)).toThrow(refusal('misuse', message))
})

test("a to-one row's scope names that row inside a lambda and a count", () => {
  const members = p => p.clubs.any(club => club.members.count(member => member.id.gte(p.id)).eq(1))
  const { options, search } = odata.scoped({ person: members }).where('person', p => p.manager.isNotNull())
  expect(options.$filter).toContain('$count($filter=id ge $it/manager/id)')
  const isVisible = p => p.clubs.some(club => club.members.filter(member => member.id >= p.id).length === 1)
  const expected = conformanceRows().person.filter(p => isVisible(p) && p.manager && isVisible(p.manager))
  expect(ids('person', search)).toEqual(expected.map(p => p.id))
})

test("a scope that would need a count's element inside a lambda is refused", () => {
  const scoped = odata.scoped({ person: p => p.pets.any(pet => pet.age.gt(p.id)) })
  expect(() => scoped.where('person', p => p.pets.count(pet => pet.owner.age.gt(1)).gt(1))).toThrow(
    expect.objectContaining({ code: 'unsupported', cause: refusal('unsupported', /row of a count/) }),
  )
})
