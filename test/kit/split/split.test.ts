import { allOf, matchNone, query } from 'predikit'
import { addScopes, excerpt, flatten, planQuery, split } from 'predikit/kit'
import { runQuery } from 'predikit/memory'
import { describe, expect, test } from 'vitest'
import { entity, everyone, model, people, person, refusal } from '../people.js'

const collator = new Intl.Collator('en')
const isFlat = test => !!flatten(query().where(test), { entity })
const flatSource = {
  entity,
  where: isFlat,
  orderBy: key => key.node.kind === 'field',
  skip: true,
  take: true,
}

/** Splits a query for a source that sorts text as a dictionary does, and runs both parts. */
function parted(source, options = {}) {
  const { pushed, remainder } = split(source, { ...flatSource, ...options })
  const { where, order, skip, take } = planQuery(pushed, { entity })
  const rows: any[] = remainder.run(runQuery(pushed, people, { entity, collator }), runQuery)
  return {
    pushed: { where: excerpt(where), order: order.map(key => excerpt(key.node)), skip, take },
    parts: remainder.parts,
    fields: remainder.fields.map(path => path.join('.')).sort(),
    relations: remainder.relations.map(path => path.join('.')),
    rows,
    ids: rows.map(row => row.id),
  }
}

const noPage = { skip: 0, take: undefined }
const hasPets = person(p => p.pets.any())

describe('the page', () => {
  const page = everyone
    .where(p => p.id.gt(1))
    .skip(1)
    .take(2)

  test('is pushed when all before it is', () => {
    expect(parted(page)).toMatchObject({
      pushed: { where: 'row.id > 1', order: ['row.id'], skip: 1, take: 2 },
      parts: [],
      ids: [3, 4],
    })
  })

  test('is shared with a source that has only take, or only skip', () => {
    expect(parted(page, { skip: false })).toMatchObject({
      pushed: { skip: 0, take: 3 },
      parts: ['page'],
      ids: [3, 4],
    })
    expect(parted(page, { take: false })).toMatchObject({ pushed: { skip: 1, take: undefined }, ids: [3, 4] })
  })

  test.each([
    ['where', everyone.where(hasPets), [3, 5]],
    ['order', everyone.orderBy(p => p.age.abs()), [4, 1]],
    ['cuts', everyone.orderBy(p => p.id).skipWhile(p => p.age.gte(0)), [5, 6]],
  ])('stays above a remaining %s', (part, source, ids) => {
    expect(parted(source.skip(2).take(2))).toMatchObject({ pushed: noPage, parts: [part, 'page'], ids })
  })

  test('stays above a cursor', () => {
    const byAge = everyone
      .orderBy(p => p.age)
      .take(2)
      .withCursors()
    const cursor = runQuery(byAge, people, { entity })[1].$cursor
    expect(parted(byAge.after(cursor))).toMatchObject({
      pushed: noPage,
      parts: ['order', 'cursors', 'page'],
      ids: [4, 1],
    })
  })
})

describe('the filter', () => {
  test('is parted through not and computed members', () => {
    expect(
      parted(everyone.where(person(p => p.city.eq('Rome').or(p.pets.none(), p.isAdult.not())).not())),
    ).toMatchObject({
      pushed: { where: '!(row.city == "Rome") && row.age >= 18' },
      ids: [1],
    })
  })

  test('is never parted inside an or', () => {
    expect(parted(everyone.where(hasPets.or(p => p.id.eq(4)))).pushed.where).toBe('true')
  })

  test('keeps terms back that the source takes alone, but not together', () => {
    const where = test => flatten(query().where(test), { entity }).where.get('id')![0].op === 'ne'
    const { pushed, ids } = parted(everyone.where(p => p.id.ne(1).and(p.id.ne(2))).take(2), { where })
    expect([pushed.where, ids]).toEqual(['!(row.id == 1)', [3, 4]])
  })

  test('is offered a number of times that is linear in its size', () => {
    let offered = 0
    const where = test => (offered += `${test}`.length) > 0 && `${test}`.length < 5000
    const many = allOf(Array.from({ length: 2000 }, (_, i) => person(p => p.id.ne(i + 2))))
    expect(parted(everyone.where(many), { where }).ids).toEqual([1])
    expect(offered).toBeLessThan(10 * `${many}`.length)
  })
})

describe('scopes', () => {
  const scoped = scopes => ({ scopes: addScopes(model, scopes) })

  test('go to the source, and their fields are then not needed', () => {
    const names = everyone.take(1).select(p => p.name)
    expect(parted(names, scoped({ person: p => p.age.lt(18) }))).toMatchObject({
      pushed: { where: 'row.age < 18', take: 1 },
      fields: ['name'],
      rows: ['a_b'],
    })
  })

  test('that the source lacks hold in memory, before the page', () => {
    expect(parted(everyone.take(1), scoped({ person: hasPets.not() }))).toMatchObject({
      pushed: noPage,
      parts: ['where', 'page'],
      relations: ['pets'],
      ids: [4],
    })
    expect(parted(everyone, scoped({ person: matchNone() })).ids).toEqual([])
  })

  test('are written into a collection', () => {
    const options = { ...scoped({ pet: pet => pet.kind.eq('dog') }), where: () => true }
    expect(parted(everyone.where(hasPets).take(9), options)).toMatchObject({
      pushed: { where: 'row.pets.where(x => x.kind == "dog").any()' },
      ids: [1, 5],
    })
  })

  test('keep a hidden to-one row from the source', () => {
    const options = { ...scoped({ person: p => p.age.lt(18) }), where: () => true, orderBy: () => true }
    expect(
      parted(
        everyone.where(p => p.manager.city.eq('Oslo')),
        options,
      ),
    ).toMatchObject({ pushed: { where: 'row.age < 18' }, ids: [5] })
    expect(
      parted(
        everyone.orderBy(p => p.manager.id),
        options,
      ),
    ).toMatchObject({ pushed: { order: [] }, ids: [5, 2, 4] })
  })
})

describe("the source's collation", () => {
  // In a dictionary: a_b, ann, Ann, axb. By code point: Ann, a_b, ann, axb.
  const byName = everyone.where(hasPets).orderBy(p => p.name)

  test('survives a filter, a cut and a page in memory', () => {
    expect(parted(byName.take(3)).ids).toEqual([2, 5, 1])
    expect(parted(byName.takeWhile(p => p.id.gt(1))).ids).toEqual([2, 5])
  })

  test.each([
    ['a cursor', byName.withCursors()],
    ['a key that the source lacks', byName.thenBy(p => p.petCount)],
  ])('must be known for memory to sort for %s', (_, source) => {
    expect(() => parted(source)).toThrow(refusal('unsupported', 'Memory must sort by row.name'))
    expect(parted(source, { collation: collator }).ids).toEqual([2, 5, 1, 3])
  })

  test('plays no role for a binary key, or a source that cannot sort', () => {
    expect(parted(byName.orderBy(p => p.name, 'asc', { collation: 'binary' }).withCursors()).ids).toEqual([
      1, 2, 5, 3,
    ])
    expect(parted(byName, { orderBy: undefined }).ids).toEqual([1, 2, 5, 3])
  })
})

describe('the rows need', () => {
  test("the remainder's fields as well as the selected ones", () => {
    const names = everyone
      .where(p => p.city.eq('Oslo').and(p.manager.pets.first(pet => pet.age).kind.eq('cat')))
      .select(p => p.name)
    expect(parted(names)).toMatchObject({
      fields: ['manager.pets.age', 'manager.pets.id', 'manager.pets.kind', 'name'],
      relations: ['manager', 'manager.pets'],
      rows: ["O'Neil (50%)"],
    })
  })

  test('every field, without a select', () => {
    const { fields, rows } = parted(everyone.take(1).include('clubs'))
    expect(fields).toEqual([...entity.fields.keys(), 'clubs.id', 'clubs.name'].sort())
    expect(rows).toMatchObject([{ name: 'Ann', clubs: [{ name: 'chess' }, { name: 'choir' }] }])
  })
})

test.each([
  ['An entity was expected', { entity: undefined }],
  ['scopes from addScopes()', { scopes: { person: hasPets } }],
  ['functions as where and orderBy', { where: true }],
  ['booleans as skip and take', { take: 100 }],
  ['a collator as collation', { collation: 'nocase' }],
  ['Return true or false', { where: async () => false }],
])('refuses bad options with: %s', (text, options) => {
  expect(() => parted(everyone.where(hasPets), options)).toThrow(refusal('misuse', text))
})

test("passes on a callback's other errors, and refuses a run without runQuery", () => {
  const where = () => JSON.parse('{')
  expect(() => parted(everyone.where(hasPets), { where })).toThrow(SyntaxError)
  expect(() => split(everyone, { entity }).remainder.run([], undefined as never)).toThrow(
    refusal('misuse', 'runQuery'),
  )
})
