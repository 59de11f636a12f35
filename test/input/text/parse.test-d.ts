import { query, type Predicate, type Query } from 'predikit'
import { parseFilter, parseJSON, parseODataQuery, parseSort } from 'predikit/input'
import { expectTypeOf, test } from 'vitest'
import { model, type Album, type Track } from '../../../examples/chinook/model.js'

test("results are typed by the entity's rows", () => {
  expectTypeOf(parseFilter(model.track, '', { allow: 'all' })).toEqualTypeOf<Predicate<Track>>()
  expectTypeOf(parseJSON(model.track, {}, { allow: [] })).toEqualTypeOf<Predicate<Track>>()
  const page = parseODataQuery(model.track, '', { allow: [], maxPageSize: 1, where: t => t.bytes.gt(1) })
  expectTypeOf(page).toEqualTypeOf<Query<Track>>()
  query<Track>().orderBy(parseSort(model.track, '', { allow: 'all' }))
  // @ts-expect-error A sort of tracks does not fit albums.
  query<Album>().orderBy(parseSort(model.track, '', { allow: 'all' }))
})

test('the guards are required', () => {
  // @ts-expect-error There is no allow-list.
  parseFilter(model.track, '', { syntax: 'odata' })
  // @ts-expect-error There is no largest page.
  parseODataQuery(model.track, '', { allow: 'all' })
})
