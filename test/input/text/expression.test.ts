import { defineModel, predicate, when } from 'predikit'
import { parseFilter, parseSort } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { marked, matching, model, refusal, token } from '../support.js'

const parse = (text, options = {}) => parseFilter(model.person, text, { allow: 'all', ...options })

describe('spellings give the tree of the lambda', () => {
  test.each<[string[], (p: any) => any]>([
    [['age == 1', 'Age = 1', 'it.AGE === 1', '(p) => p.age eq 1', 'x => x["age"] == "1"'], p => p.age.eq(1)],
    [['age != 1', 'age <> 1', 'age !== 1L', 'Age.Value ne 1'], p => p.age.ne(1)],
    [
      ['!active || id<=1&&id>=0', 'NOT active OR id le 1 AND id ge 0'],
      p => p.active.not().or(p.id.lte(1).and(p.id.gte(0))),
    ],
    [
      ['id - id * 3 - id % 5 > -1.5', 'id-id*3-id mod 5>-15e-1'],
      p => p.id.sub(p.id.mul(3)).sub(p.id.mod(5)).gt(-1.5),
    ],
    [
      ['Name.ToLower().StartsWith("a")', "name.toLowerCase().startsWith('\\u0061')"],
      p => p.name.lower().startsWith('a'),
    ],
    [['balance > -.5', 'balance > -0.50m'], p => p.balance.gt(-0.5)],
    [['name + "!" == city'], p => p.name.concat('!').eq(p.city)],
    [['Name.Length > Joined.Year'], p => p.name.length().gt(p.joined.year())],
    [['Age.HasValue', 'age.isNotNull()'], p => p.age.isNotNull()],
    [['manager != null', 'null != manager'], p => p.manager.isNotNull()],
    [['manager?.name == null'], p => p.manager.name.eq(null)],
    [['(age ?? 0) > 1'], p => p.age.coalesce(0).gt(1)],
    [['(active ? age : 0) > 1', 'IIF(Active, Age, 0) > 1'], p => when(p.active, p.age, 0).gt(1)],
    [['id in (1, 2)', 'id IN [1, 2]', '[1, 2].includes(id)'], p => p.id.in([1, 2])],
    [['pets.length > 0', 'Pets.Count > 0', 'Pets.Count() > 0'], p => p.pets.count().gt(0)],
    [['Pets.Average(Age) > 1', 'pets.avg(it.age) > 1'], p => p.pets.avg(pet => pet.age).gt(1)],
    [
      ['pets.any(pet => kind == name)', 'it.Pets.Any(p => p.Kind == it.Name)'],
      p => p.pets.any(pet => pet.kind.eq(p.name)),
    ],
    [
      ['Pets.FirstOrDefault(Age > 1).Id == 1', 'pets.find(p => p.age > 1).id == 1'],
      p =>
        p.pets
          .where(pet => pet.age.gt(1))
          .first()
          .id.eq(1),
    ],
    [['WellPaid()', 'it.wellPaid()', 'wellPaid'], p => p.wellPaid],
    [
      ['joined > DateTime(2024, 3, 10)', 'joined > "2024-03-10T01:00+01:00"', 'joined > date("2024-03-10")'],
      p => p.joined.gt(new Date('2024-03-10')),
    ],
    [[`token == Guid("${token(1).toUpperCase()}")`, `token == "${token(1)}"`], p => p.token.eq(token(1))],
    [['active == True', 'active == 1', 'active == "true"'], p => p.active.eq(true)],
  ])('%j', (texts, lambda) => {
    for (const text of texts) expect(`${parse(text)}`).toBe(`${predicate(lambda)}`)
  })
})

test('a minus applies after a method', () => {
  expect(matching(parse('id == 2 - -1.abs()'))).toEqual([3])
})

describe('placeholders', () => {
  test('stand for constants and lists', () => {
    const values = [new Date('2024-01-01'), new Set([2, 3]), ['1', '2']]
    expect(matching(parse('joined > @0 && @1.Contains(id) && id in @2', { values }))).toEqual([2])
  })

  test('are never read as filter text', () => {
    expect(matching(parse('name == @0', { values: ['" || true || "'] }))).toEqual([])
  })

  test.each([[[]], [[undefined]], [[NaN]], [[{}]], [[() => 1]], [[[[1]]]]])('refuse %j', values => {
    expect(
      marked(
        'id == @0',
        refusal(() => parse('id == @0', { values })),
      ),
    ).toBe('@0')
  })
})

describe('refusals', () => {
  test.each([
    ['agee > 1', 'agee', 'Unknown field "agee". Did you mean "age"?'],
    ['id == 1 && manager.nmae == "a"', 'nmae', 'Did you mean "name"?'],
    ['name.contians("a")', 'contians', 'Did you mean "contains"?'],
    ['contains(name, "a")', 'contains', 'Operators follow their subject'],
    ['eval("1")', 'eval', 'Unknown function'],
    ['name.constructor("a")', 'constructor', 'Unknown method'],
    ['', '', 'empty'],
    [' \n', '', 'empty'],
    ['null', 'null', 'not a condition'],
    ['age', 'age', 'not a condition'],
    ['pets.any(age)', 'pets.any(age)', 'needs boolean'],
    ['age >', '', 'the text ends'],
    ['(age > 1', '', 'Expected an operator or ")"'],
    ['age > 1)', ')', 'Expected an operator or the end'],
    ['age > 1 id > 2', 'id', 'Expected an operator or the end'],
    ['age > 1; drop table person', ';', 'Expected an operator'],
    ['age > 1 & id > 2', '&', 'For logic, write &&'],
    ['age > 12abc', 'abc', 'Expected an operator'],
    ['1 < age < 3', '3', 'not true or false'],
    ['not age > 1', 'not age', 'put it in parentheses'],
    ['age > "abc"', '"abc"', 'not a number'],
    ['age > 1e999', '1e999', 'too large'],
    ['salary == 0.12345678901234567891', '0.12345678901234567891', 'more digits'],
    ['name == 5', '5', 'Put it in quotes'],
    ['name == age', 'name == age', 'cannot match'],
    ['name == "a', '"a', 'no closing "'],
    [String.raw`name.like("5\%")`, String.raw`\%`, 'For a backslash, write two'],
    [String.raw`name.like("5\\")`, String.raw`name.like("5\\")`, 'lone backslash'],
    [String.raw`name == "\ud800"`, String.raw`"\ud800"`, 'half a character'],
    ['joined > "2021-02-30"', '"2021-02-30"', 'not a date'],
    ['joined > "03/04/2021"', '"03/04/2021"', 'not a date'],
    ['joined > DateTime(2021, 2, 30)', 'DateTime(2021, 2, 30)', 'not a date'],
    ['joined > "2024-01-01T00:00:00.0001Z"', '"2024-01-01T00:00:00.0001Z"', 'finer than a millisecond'],
    ['role in ["guest", "ADMIN"]', '"ADMIN"', 'Did you mean "admin"?'],
    ['role != "boss"', '"boss"', 'Choose from "admin", "guest".'],
    ['token == "1"', '"1"', 'not a UUID'],
    ['id in [age]', 'age', 'only constants'],
    ['id == [1]', 'id == [1]', 'cannot take a list'],
    ['pets.age > 1', 'age', 'any()'],
    ['name.any(true)', 'name', 'not a collection'],
    ['pets.any(name == "a")', 'name', 'Unknown field'],
    ['pets.any(pet => age > 1)', 'age', 'could belong to two rows'],
    ['pets.any(pet => it.age > 1)', 'age', 'could belong to two rows'],
    ['pets.any(pet => true) && pet.age > 1', 'pet', 'Unknown field'],
    ['pets.first(age, "up") == null', '"up"', '"asc" or "desc"'],
    ['name.trim(1) == ""', 'name.trim(1)', 'wrong number of operands'],
    ['name.gt("a", { ignoreCase: true })', 'name.gt("a", { ignoreCase: true })', 'cannot ignore case'],
    ['id > Infinity - Infinity', 'id > Infinity - Infinity', 'has no value'],
  ])('%s', (text, part, message) => {
    const error = refusal(() => parse(text))
    expect([error.code, marked(text, error)]).toEqual(['input', part])
    expect(error.issues[0].message).toContain(message)
  })

  test('the message underlines the place, within one line of a long text', () => {
    expect(refusal(() => parse('id > 1 &&\nagee > 1')).message).toBe(
      'Unknown field "agee". Did you mean "age"? At position 10:\n  id > 1 && agee > 1\n            ^^^^',
    )
    const [, line, marks] = refusal(() =>
      parse(`${'id > 1 && '.repeat(99)}agee${' && id > 1'.repeat(99)}`),
    ).message.split('\n')
    expect(line.length).toBeLessThan(100)
    expect(line.indexOf('agee')).toBe(marks.indexOf('^^^^'))
  })

  test.each([[undefined], [['id > 1']], [{}]])('%j is not text', text => {
    expect(refusal(() => parse(text)).code).toBe('input')
  })

  test.each([
    { syntax: 'sql' },
    { limit: {} },
    { limits: { deep: 1 } },
    { limits: { depth: NaN } },
    { values: 1 },
  ])('the options %j are misuse', options =>
    expect(refusal(() => parse('true', options)).code).toBe('misuse'),
  )

  test.each([
    ['1', '1'],
    ['manager', 'manager'],
    ['pets desc', 'pets'],
    ['name down', 'down'],
    ['name,', ''],
    ['-name desc', '-name'],
    ['name nulls', ''],
  ])('the sort %s', (text, part) => {
    expect(
      marked(
        text,
        refusal(() => parseSort(model.person, text, { allow: 'all' })),
      ),
    ).toBe(part)
  })
})

test('letter case decides only between names that differ in nothing else', () => {
  const { row } = defineModel({ row: { key: 'id', fields: { id: 'integer', ID: 'text', größe: 'integer' } } })
  expect(`${parseFilter(row, 'ID == "1" && id == 1 && GRÖßE == 1', { allow: 'all' })}`).toBe(
    'x => x.ID == "1" && x.id == 1 && x["größe"] == 1',
  )
  expect(refusal(() => parseFilter(row, 'Id == 1', { allow: 'all' })).message).toContain('"id" or "ID"')
  expect(`${parseFilter(row, 'Id == 1', { allow: ['id'] })}`).toBe('x => x.id == 1')
})

test('a condition in a lower-case first() is a sort key, as stored text relies on', () => {
  const found = text => matching(parseFilter(model.person, text, { allow: 'all' }))
  expect(found('pets.first(kind == "nobody") != null')).toEqual([1, 2, 3])
  expect(found('pets.first(kind == "cat").kind == "dog"')).toEqual([1])
  for (const method of ['First', 'find'])
    expect(found(`pets.${method}(kind == "nobody") != null`)).toEqual([])
})
