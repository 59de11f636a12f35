import { allOf, anyOf, expression, predicate, query, starter, type Ref } from 'predikit'
import { describe, expect, it } from 'vitest'
import { everywhere, inMemory, refusal, type People, type Person, type Pet } from '../support/people.js'

// The kinds of fault that users of similar libraries report.

const is = predicate<Person>
const ALL = [1, 2, 3, 4]
const inOslo = is(p => p.city.eq('Oslo'))
const adult = is(p => p.age.gte(18))
const managerOf = expression((p: Ref<Person>) => p.manager)
const hasAdultManager = is(p => adult.invoke(managerOf.invoke(p)))
const olderThan = expression((pet: Ref<Pet>, age: Ref<number>) => pet.age.gt(age))
const empty = starter<Person>({ whenEmpty: 'all' })

let many = starter<Person>({ whenEmpty: 'none' })
for (let n = 3; n <= 5002; n++) many = many.or(p => p.id.eq(n))

const cases: [string, unknown, number[]][] = [
  ['a base with one more condition', inOslo.and(adult), [1]],
  ['that base again', inOslo, [1, 4]],
  ['an empty starter', empty, ALL],
  ['an empty starter after or', empty.or(p => p.id.eq(2)), [2]],
  ['the negation of allOf([])', allOf([]).not(), []],
  ['a condition and anyOf([])', is(p => p.id.eq(1)).and(anyOf([])), []],
  ['a condition or allOf([])', is(p => p.id.eq(99)).or(allOf([])), ALL],
  ['a chain of 5,000 or', many, [3, 4]],
  ['invokes inside invokes', is(p => hasAdultManager.invoke(p)), [2, 4]],
  ['an invoke that gets the outer row', is(p => p.pets.any(pet => olderThan.invoke(pet, p.age))), [2]],
  ['ne on missing values', is(p => p.city.ne('Oslo')), [2, 3]],
  ['not on missing values', inOslo.not(), [2, 3]],
  ['an order on missing values', is(p => p.age.lt(18)), [2, 4]],
  ['a list with null', is(p => p.city.in(['Rome', null])), [2, 3]],
  ['its negation', is(p => p.city.in(['Rome', null])).not(), [1, 4]],
  ['in an empty list', is(p => p.id.in([])), []],
  ['not in an empty list', is(p => p.id.notIn([])), ALL],
  ['a plain underscore', is(p => p.name.contains('_')), [2]],
  ['a plain percent sign', is(p => p.name.contains('%')), [4]],
  ['equality that ignores case', is(p => p.name.eq('A_B', { ignoreCase: true })), [2]],
  ['all, on missing values and on none', is(p => p.pets.all(pet => pet.kind.eq('cat'))), [2, 4]],
  ['not through a missing row', is(p => p.manager.city.eq('Oslo')).not(), [1, 3]],
  ['two tests of one element', is(p => p.pets.any(pet => pet.kind.eq('cat').and(pet.age.gt(5)))), [2]],
  [
    'two tests of any elements',
    is(p => p.pets.any(pet => pet.kind.eq('cat')).and(p.pets.any(pet => pet.age.gt(5)))),
    [1, 2],
  ],
  ['each parent once', is(p => p.pets.any(pet => pet.age.gt(0)).or(p.id.eq(4))), ALL],
  ['a self-relation inside itself', is(p => p.reports.any(report => report.reports.any())), [1]],
  ['a count', is(p => p.pets.count().gte(2)), [1]],
  ['a count of none', is(p => p.pets.count(pet => pet.kind.eq('cat')).eq(0)), [3, 4]],
  ['false', is(p => p.active.eq(false)), [2, 4]],
  ['a predicate invoked inside itself', is(p => hasAdultManager.invoke(p.manager)), [3]],
]

function answers({ ids, run }: People) {
  it.each(cases)('%s', async (_, test, expected) => expect(await ids(test)).toEqual(expected))

  it('refuses undefined', () =>
    expect(ids(p => p.id.eq(undefined))).rejects.toThrow(refusal('misuse', 'got undefined')))

  it('pages through missing values by cursor', async () => {
    const byCity = query<Person>()
      .orderBy(p => p.city)
      .thenBy(p => p.id)
      .take(1)
      .withCursors()
    const seen = []
    let cursor
    for (let page = 0; page < 5; page++) {
      const rows = await run(byCity.after(cursor))
      seen.push(rows.map(row => row.id))
      cursor = rows[0]?.$cursor
    }
    expect(seen).toEqual([[1], [4], [3], [2], []])
  })
}

everywhere(answers)
describe('memory without a model', () => answers(inMemory({})))
