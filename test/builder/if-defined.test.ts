import { starter } from 'predikit'
import { toFilter } from 'predikit/memory'
import { expect, test } from 'vitest'

const rows = [{ owner: 1 }, { owner: 2 }, { owner: null }]
const all = starter<(typeof rows)[number]>({ whenEmpty: 'all' })
const owners = filter => rows.filter(toFilter(filter)).map(row => row.owner)

test.each([
  [undefined, [1, 2, null]],
  [[], []],
  [[2], [2]],
])('andIfDefined with the list %j', (ids, expected) => {
  expect(owners(all.andIfDefined(ids, (r, given) => r.owner.in(given)))).toEqual(expected)
})

test('andIfDefined takes null for a missing value', () => {
  expect(owners(all.andIfDefined(null, (r, owner) => r.owner.eq(owner)))).toEqual([null])
})
