import { defineModel, expression, predicate, query, withComputed } from 'predikit'
import { describe, expect, it } from 'vitest'
import { everywhere, model, refusal } from '../support/people.js'

const define = defineModel as (definition: unknown, facts?: unknown) => any
const entity = (more: object) => ({ a: { key: 'id', fields: { id: 'integer', name: 'text' }, ...more } })
const withField = (field: unknown) => entity({ fields: { id: 'integer', x: field } })
const withRelation = (relation: unknown) => entity({ relations: { r: relation } })

describe('a mistake in a model', () => {
  it.each<[unknown, string]>([
    [withField('string'), 'a.x.type is "string"'],
    [withField({ type: 'text', nulable: true }), 'nullable'],
    [withField({ type: 'text', nullable: 'yes' }), 'a.x.nullable'],
    [withField({ type: 'text', column: '' }), 'name for its column'],
    [withField({ type: 'enum' }), 'labels'],
    [withField({ type: 'text', values: ['x'] }), 'labels'],
    [withField({ type: 'timestamp', storage: 'unix' }), 'unixSeconds'],
    [entity({ key: 'idd' }), 'a.key names "idd"'],
    [entity({ key: [] }), 'needs a key'],
    [entity({ fields: { id: { type: 'integer', nullable: true } } }), 'not nullable'],
    [entity({ relation: {} }), 'relations'],
    [entity({ relations: { name: { one: 'a', on: { id: 'id' } } } }), 'two members'],
    [withRelation({ one: 'b', on: { id: 'id' } }), 'no entity'],
    [withRelation({ one: 'a', on: { x: 'id' } }), 'no field of a'],
    [withRelation({ many: 'a', on: {} }), 'fields to join'],
    [withRelation({ many: 'a', on: { id: 'name' } }), 'different types'],
    [withRelation({ many: 'a', through: { from: { id: 'x' }, to: { y: 'id' } } }), 'join table'],
    [entity({ computed: { c: t => t.nmae } }), 'a.c cannot be computed'],
    [entity({ computed: { c: t => t.d.add(1), d: t => t.c.add(1) } }), 'depends on itself'],
    [entity({ computed: { c: t => t } }), 'is the row itself'],
  ])('is named: %j', (definition, part) => expect(() => define(definition)).toThrow(refusal('model', part)))

  it('is named in the facts, and in withComputed', () => {
    expect(() => define(entity({}), { colation: 'binary' })).toThrow(refusal('model', 'collation'))
    expect(() => withComputed(model, { people: {} } as any)).toThrow(refusal('model', 'no entity'))
    expect(() => withComputed(model, { person: { age: p => p.id } })).toThrow(refusal('model', 'two members'))
  })
})

describe('computed members', () => {
  const first = withComputed(model, {
    person: {
      petCount: p => p.pets.count(),
      place: expression((p: any) => p.city.coalesce('nowhere')),
      isAdult: predicate<{ age: number }>(p => p.age.gte(18)),
    },
  })
  const computed = withComputed(first, { person: { household: p => p.petCount.add(1) } })

  everywhere(({ ids, run }) => {
    it('serve as fields, and use each other', async () => {
      expect(await ids(p => p.household.eq(2))).toEqual([2, 3])
      expect(await ids(p => p.reports.any(r => r.place.eq('nowhere')))).toEqual([1])
    })
    it('are missing on a missing row', async () => {
      expect(await ids(p => p.manager.place.isNull())).toEqual([1])
      expect(await ids(p => p.manager.isAdult.eq(false))).toEqual([3])
    })
    it('sort and project', async () => {
      const listed = query<any>()
        .orderBy((p: any) => p.household)
        .select((p: any) => ({ id: p.id, household: p.household, adult: p.isAdult }))
      expect(await run(listed.take(2))).toEqual([
        { id: 4, household: 1, adult: false },
        { id: 2, household: 2, adult: false },
      ])
    })
    it('may stand in a scope that they themselves meet', async () =>
      expect(await ids(p => p.petCount.gt(0), { pet: x => x.owner.petCount.gt(1) })).toEqual([1]))
  }, computed as any)
})
