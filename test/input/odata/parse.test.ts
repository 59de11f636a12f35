import { defineModel, predicate, when } from 'predikit'
import { parseFilter, parseODataQuery } from 'predikit/input'
import { runQuery } from 'predikit/memory'
import { describe, expect, test } from 'vitest'
import { ids, marked, matching, model, people, refusal } from '../support.js'

const parse = text => parseFilter(model.person, text, { allow: 'all', syntax: 'odata' })

test.each<[string, (p: any) => any]>([
  [`Age GT 1 AND Contains(Manager/Name,'a')`, p => p.age.gt(1).and(p.manager.name.contains('a'))],
  [`endswith(toupper(trim(name)),'\\')`, p => p.name.trim().upper().endsWith('\\')],
  [
    `length(concat(name,replace(city,'a',''))) le +1`,
    p => p.name.concat(p.city.replace('a', '')).length().lte(1),
  ],
  [
    'month(joined) add day(joined) lt hour(joined) mul minute(joined)',
    ({ joined }) => joined.month().add(joined.day()).lt(joined.hour().mul(joined.minute())),
  ],
  ['case(age gt 10:15,true:0) eq 0', p => when(p.age.gt(10), 15, 0).eq(0)],
  ['salary div 2 eq 1.5d', p => p.salary.div(2).eq(1.5)],
  ['account divby 2 gt 1f', p => p.account.div(2).gt(1)],
  ['cast(account,Edm.Double) div 2 gt 1', p => p.account.div(1).div(2).gt(1)],
  [`joined add 'P2D' gt joined sub duration'-P3DT0H'`, p => p.joined.addDays(2).gt(p.joined.addDays(3))],
  ['pets/any(age:age/age eq $it/age)', p => p.pets.any(pet => pet.age.eq(p.age))],
  [
    'pets/any(p:p/owner/reports/any(r:kind eq r/name))',
    p => p.pets.any(pet => pet.owner.reports.any(r => pet.kind.eq(r.name))),
  ],
  ['pets/$count($filter=$this/age eq $it/id) eq 1', p => p.pets.count(pet => pet.age.eq(p.id)).eq(1)],
])('%s', (text, lambda) => {
  expect(`${parse(text)}`).toBe(`${predicate(lambda)}`)
})

// The groups of URL Conventions 5.1.1.17, from the tightest. Each text has another answer, or none, if two swap.
test.each([
  ['not age in (0,30)', [3, 4]],
  ['- age add 47 eq 30', [4]],
  ['not active and id gt 2', [4]],
  ['id add 2 mul 3 eq 7', [1]],
  ['id mul 7 div 2 mod 4 eq 2', [3, 4]],
  ['id divby 2 mul 4 eq 2', [1]],
  ['10 sub id sub 3 add 1 eq 6', [2]],
  ['4 lt id add 1', [4]],
  ['active eq id gt 2', [2, 3]],
  ['id eq 1 or id eq 2 and id eq 3', [1]],
])('operators bind as the standard says: %s', (text, expected) => {
  expect(matching(parse(text))).toEqual(expected)
})

test.each([
  [`substring(name,-2) eq 'nn'`, [1]],
  [`substring(name,-2,1) eq 'x'`, [3]],
  [`substring(name,-9) eq 'Ann'`, [1]],
  [`substring('abc',-9) eq 'abc'`, [1, 2, 3, 4]],
  [`substring(name,indexof(name,'x')) in ('n','b','xb')`, [1, 2, 3]],
  [`substring(name,age sub 31) eq null`, [3]],
  [`joined add duration'+P1D' eq 2024-03-12T00:00Z`, [2]],
  [`cast(role,Edm.String) gt 'admin'`, [2, 3]],
  ['hour(joined) eq hour(2020-01-01T18:00:00.5+00:00) and day(joined) eq day(2020-01-10)', [1]],
  ['second(joined) eq second(2020-01-01T00:00:58+02:00)', [4]],
  ['joined eq 2024-03-10T20:00:00+02:00', [1]],
  ['pets/any(p:p/owner/reports/any(r:$it/pets/any(q:$this/age eq 30)))', [1]],
  ['pets/$count($filter=$this/age eq 9) eq 1 and $this/age eq 0', [2]],
  ['age eq NULL', [3]],
])('reads %s as the standard does', (text, expected) => {
  expect(matching(parse(text))).toEqual(expected)
})

test('a name may be Null, and may hold a joiner', () => {
  const { row } = defineModel({ row: { key: 'Null', fields: { Null: 'integer', 'a\u200cb': 'integer' } } })
  const parsed = parseFilter(row, 'Null eq a\u200cb and Null ne null', { allow: 'all', syntax: 'odata' })
  expect(parsed.equals(predicate<any>(r => r.Null.eq(r['a\u200cb']).and(r.Null.ne(null))))).toBe(true)
})

test.each([
  [`role gt 'admin'`, 'role', 'order of an enum'],
  [`'admin' le manager/role`, 'manager/role', 'order of an enum'],
  ['hour(2024-03-10T18:00+02:00) eq 18', 'hour(2024-03-10T18:00+02:00)', 'with an offset'],
  [`day(2024-03-10T23:00:00-00:30 add 'P1D') eq 11`, `day(2024-03-10T23:00:00-00:30 add 'P1D')`, 'in UTC'],
  [
    `year(datetimeoffset'2024-01-01T00:00+01:00') eq 1`,
    `year(datetimeoffset'2024-01-01T00:00+01:00')`,
    'UTC',
  ],
  [`role has Staff.Role'admin'`, 'has', 'operator "has" is not supported'],
  [`age has '4'`, 'has', 'A model has no enums of flags'],
  ['pets/Model.Best()/age eq 1', 'Model.Best', 'bound function "Model.Best" is not supported'],
  ['manager/Model.Rank(year=2024) eq 1', 'Model.Rank', 'bound function'],
  ['pets/Best()/age eq 1', 'Best', 'bound function'],
  [`contains(name,['a'])`, '[', 'collection literal'],
  ['id eq [1]', '[', 'collection literal'],
  ['manager eq {"id":1}', '{', 'object literal'],
  ['joined eq 11:22', '11:22', 'time of day'],
  ['9:05 lt joined', '9:05', 'time of day'],
  ['joined in (11:22:33.5)', '11:22:33.5', 'time of day'],
  ['case(active: 1) eq 1 and joined eq 11:22', '11:22', 'time of day'],
  ...[
    '1234g678-0000-4000-8000-000000000001',
    'abcdef00-0000-4000-8000-00000000000g',
    '12345678-0000-400-8000-000000000001',
    '12345678-0000-4000-8000-0000000000012',
  ].map(guid => [`token eq ${guid}`, guid, 'is not a UUID']),
  ['joined lt now(1)', 'now(1)', 'takes no operand'],
  ['date(name) eq 2024-01-01', 'date(name)', 'Only a date or a timestamp'],
  ['date(2024-01-01T00:30:00+01:00) eq joined', 'date(2024-01-01T00:30:00+01:00)', 'with an offset'],
  ['time(joined) eq 10:00', 'time', 'function "time" is not supported'],
  [`matchesPattern(name,'^A')`, 'matchesPattern', 'is not supported'],
  ['geo.distance(a,b) lt 1', 'geo.distance', 'function "geo.distance" is not supported'],
  ['isof(Staff.Boss)', 'isof', 'is not supported'],
  ['cast(salary,Edm.Int64) eq 1', 'cast(salary,Edm.Int64)', '"cast" of decimal to "Edm.Int64" is not'],
  [`cast(id,'Edm.String') eq '1'`, `cast(id,'Edm.String')`, 'is not supported'],
  ['$root/People/any()', '$root', '"$root"'],
  ['manager/Staff.Boss/id eq 1', 'Staff.Boss', 'type cast'],
  ['manager.id eq 1', 'manager.id', 'A path is written a/b'],
  ['id eq @p', '@p', 'alias'],
  ['id in @p', '@p', 'alias'],
  ['pets(1)/age eq 1', '(', 'key in parentheses'],
  ['manager/pets(1)/age eq 1', '(', 'key in parentheses'],
  ['pets/$count($search=cat) eq 1', '$', '"$search" is not supported'],
  ['balance eq NaN', 'NaN', 'NaN is not supported'],
  ['joined eq 10:30:00', '10:30:00', 'time of day'],
  [`name eq binary'AA'`, `binary'AA'`, '"binary" literal is not supported'],
  [`joined add duration'PT1H' gt joined`, `duration'PT1H'`, 'whole days'],
  ['account div 2 eq 1', 'account div 2', 'Use "divby"'],
  ['joined gt 2024-03-10T18:00:00', '2024-03-10T18:00:00', 'Add Z'],
  ['joined gt 2024-13-01', '2024-13-01', 'not a date'],
  [`startwith(name,'a')`, 'startwith', 'Did you mean "startswith"?'],
  [`not name eq 'a'`, 'not name', 'put it in parentheses'],
  [`name eq 'O'Neil'`, 'Neil', 'Expected an operator'],
  [`name eq 'a''`, `'a''`, 'no closing'],
  ['id == 1', '=', 'Expected an operator'],
  ['pets/all()', ')', 'Expected a name'],
  ['case() eq 1', 'case()', 'needs a condition'],
  [`role eq 'boss'`, `'boss'`, 'not a known value'],
  ['reports/any(r:r/pets/any(p:age eq 1))', 'age', 'could belong to two rows'],
])('refuses %s', (text, part, message) => {
  const error = refusal(() => parse(text))
  expect([error.code, marked(text, error)]).toEqual(['input', part])
  expect(error.issues[0].message).toContain(message)
})

test('two numbers around the colon of a case are no time of day', () => {
  expect(matching(parse('case(age eq 17:22,age gt 20:10,true:0) eq 22'))).toEqual([4])
})

test('a chain with a parenthesis for each term is one level', () => {
  const text = `${'('.repeat(999)}id eq 3${Array.from({ length: 999 }, (_, i) => ` or id eq ${i + 4})`).join('')}`
  expect(matching(parse(text))).toEqual([3, 4])
})

describe('parseODataQuery', () => {
  const read = (parameters, options = {}) =>
    parseODataQuery(model.person, parameters, { allow: ['id', 'age'], maxPageSize: 3, ...options })
  const run = (parameters, options = {}) =>
    ids(runQuery(read(parameters, options), people, { entity: model.person }))

  test('reads URLSearchParams and plain objects', () => {
    expect(run(new URLSearchParams({ $orderby: 'id desc', $skip: '1' }))).toEqual([3, 2, 1])
    expect(run({ $filter: ['id gt 1'], $top: 2, $skip: undefined, page: {} })).toEqual([2, 3])
  })

  test('a + is a space, unless its option writes spaces otherwise', () => {
    const passing = text => run(`$filter=${text}`, { allow: 'all' })
    expect(passing(`name+eq+'O''Neil+(50%25)'`)).toEqual([4])
    expect(passing(`name%20eq%20'O''Neil+(50%25)'`)).toEqual([])
    expect(passing(encodeURI('joined eq 2024-03-10T19:00:00+01:00'))).toEqual([1])
  })

  test('a space beside the name of an option does not hide it', () => {
    expect(run('$top=3& $filter =id eq 2')).toEqual([2])
  })

  test('has a page size of its own, and a larger one on request', () => {
    expect(run('', { pageSize: 1 })).toEqual([1])
    expect(run('$top=3', { pageSize: 1 })).toEqual([1, 2, 3])
  })

  test("no filter escapes the program's condition, which may use hidden fields", () => {
    expect(run('$filter=id eq 1 or true', { where: p => p.active.not() })).toEqual([2, 4])
  })

  test('passes on converters and limits', () => {
    expect(run(`$filter=id eq 'c'`, { converters: { id: text => 'abc'.indexOf(text) + 1 } })).toEqual([3])
    expect(refusal(() => read('$filter=id in (1,2)', { limits: { list: 1 } })).code).toBe('limit')
  })

  test.each([
    ['$top=4', 'limit', '$top'],
    ['$skip=9007199254740993', 'limit', '$skip'],
    ['$top=-1', 'input', '$top'],
    ['$skip=1e1', 'input', '$skip'],
    ['$filter=id eq 1&filter=id eq 2', 'input', '$filter'],
    [{ $filter: ['id eq 1', 'id eq 2'] }, 'input', '$filter'],
    [{ $filter: ['', undefined, 'id eq 2'] }, 'input', '$filter'],
    [{ $filter: { id: 1 } }, 'input', '$filter'],
    ['$filter=salary gt 1', 'input', '$filter'],
    ['$orderby=salary', 'input', '$orderby'],
    ['$fliter=id eq 1', 'input', '$fliter'],
    ['$search=Ann', 'input', '$search'],
    ['apply=filter(id eq 1)', 'input', 'apply'],
    ['$expand=pets', 'input', '$expand'],
    ['/people?$filter=id eq 1', 'input', undefined],
    ['Clubs(id=1)/members?$filter=id eq 1', 'input', undefined],
    [new URL('https://example.com/?$top=1'), 'input', undefined],
    [undefined, 'input', undefined],
  ])('refuses %j', (parameters, code, field) => {
    const error = refusal(() => read(parameters))
    expect([error.code, error.issues[0].field]).toEqual([code, field])
  })

  test('an issue has the position within its parameter', () => {
    expect(refusal(() => read('$top=1&$orderby=id,agee')).issues).toEqual([
      { field: '$orderby', position: 3, length: 4, message: 'Unknown field "agee". Did you mean "age"?' },
    ])
  })

  test.each([
    { maxPageSize: undefined },
    { maxPageSize: 0 },
    { pageSize: 4 },
    { allow: undefined },
    { where: null },
    { where: undefined },
  ])('the options %j are misuse', options => expect(refusal(() => read('', options)).code).toBe('misuse'))
})
