import { defineModel, query } from 'predikit'
import { split } from 'predikit/kit'
import { runQuery, toFilter } from 'predikit/memory'
import { describe, expect, it } from 'vitest'
import { model, people, refusal } from '../../support/people.js'

// These behave as the classes of Prisma, dayjs and MongoDB's driver do.
class Decimal {
  constructor(readonly digits: string) {}
  toString = () => this.digits
}
class Dayjs {
  constructor(readonly millis: number) {}
  valueOf = () => this.millis
  toString = () => new Date(this.millis).toUTCString()
}
class ObjectId {
  toString = () => '507f1f77bcf86cd799439011'
}

const { sale } = defineModel({
  sale: {
    key: 'id',
    fields: {
      id: 'integer',
      code: 'text',
      price: 'decimal',
      at: { type: 'timestamp', storage: 'unixSeconds' },
    },
  },
})
const sales = ['10.5', '9.5'].map((digits, id) => ({
  id,
  price: new Decimal(digits),
  at: new Dayjs(1.7e12 - id),
  code: new ObjectId(),
}))

it('sorts by an object only where the entity says how to read it', () => {
  const byPrice = query<any>().orderBy(s => s.price)
  expect(() => runQuery(byPrice, sales)).toThrow(refusal('misuse', 'pass { entity }'))
  expect(runQuery(byPrice, sales, { entity: sale }).map(row => row.id)).toEqual([1, 0])
  expect(() =>
    runQuery(
      query<any>().orderBy(s => s.at),
      sales,
    ),
  ).toThrow(refusal('misuse', 'Convert it'))
})

describe.each([true, false])('with generateCode: %s', generateCode => {
  const passes =
    (test, row, entity: any = model.person) =>
    () =>
      toFilter(test, { entity, generateCode })(row)

  it('refuses a relation that is a promise', () => {
    const row = { ...people[1], manager: Promise.resolve(people[0]), pets: Promise.resolve([]) }
    for (const test of [p => p.manager.city.isNull(), p => p.manager.isNull(), p => p.pets.none()])
      expect(passes(test, row)).toThrow(refusal('misuse', 'Await it'))
    expect(() => toFilter<any>(p => p.manager.city.isNull(), { generateCode })(row)).toThrow(
      refusal('misuse', 'Await it'),
    )
  })

  it.each([null, undefined, 5, 'text', [], Promise.resolve({})].map(row => [row]))(
    'refuses %o as a row',
    row => {
      expect(passes(p => p.age.ne(1), row)).toThrow(refusal('misuse', 'A row of person'))
      expect(passes(p => p.manager.isNull(), row)).toThrow(refusal('misuse', 'A row of person'))
      expect(passes(p => p.pets.any(pet => pet.kind.ne('cat')), { pets: [row] })).toThrow(
        refusal('misuse', 'A row of pet'),
      )
    },
  )

  it("refuses a date library's object for a count of seconds", () => {
    expect(passes(s => s.at.year().gt(2000), sales[0], sale)).toThrow(
      refusal('misuse', 'Convert it to a Date'),
    )
  })

  it('gives advice on an ObjectId that works', () => {
    const test = s => s.code.eq('507f1f77bcf86cd799439011')
    expect(() => toFilter<any>(test, { generateCode })(sales[0])).toThrow(
      refusal('misuse', /object\. Convert it to text/),
    )
    expect(passes(test, sales[0], sale)).toThrow(refusal('misuse', 'Convert it to text'))
    expect(passes(test, { code: String(sales[0].code) }, sale)()).toBe(true)
  })
})

describe('a copy of a row with #private fields', () => {
  class Person {
    #name: string
    pets = []
    constructor(
      readonly id: number,
      name: string,
    ) {
      this.#name = name
    }
    get name() {
      return this.#name
    }
    async greet() {
      return `Hello, ${this.#name}`
    }
    toJSON() {
      return { ...this }
    }
  }
  const rows = [new Person(2, 'b'), new Person(1, 'a')]

  it('is usable with its cursor', async () => {
    const [first] = runQuery(
      query<Person>()
        .orderBy(p => p.name)
        .withCursors(),
      rows,
    )
    expect([first instanceof Person, first.name, await first.greet()]).toEqual([true, 'a', 'Hello, a'])
    expect(JSON.parse(JSON.stringify(first))).toEqual({ id: 1, pets: [], $cursor: first.$cursor })
    expect(rows[1]).not.toHaveProperty('$cursor')
  })

  it('is usable after split()', () => {
    const { remainder } = split(
      query<any>().where(p => p.pets.none()),
      { entity: model.person },
    )
    expect(remainder.run(rows, runQuery).map((row: any) => [row.name, row.pets])).toEqual([
      ['b', undefined],
      ['a', undefined],
    ])
  })
})
