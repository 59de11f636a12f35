import { toFilter } from 'predikit/memory'
import { describe, expect, it } from 'vitest'

describe.each([true, false])('with generateCode: %s', generateCode => {
  it('runs a loop once if it does not use the element of the loop around it', () => {
    let reads = 0
    const tracks = Array.from({ length: 20 }, (_, id) => ({
      get id() {
        reads++
        return id
      },
    }))
    const test = a =>
      a.tracks.any(() => a.tracks.any(() => a.tracks.any(() => a.tracks.any(t => t.id.lt(0)))))
    expect([toFilter<any>(test, { generateCode })({ tracks }), reads]).toEqual([false, 20])
  })

  it('sees a row that has changed since the last call', () => {
    const filter = toFilter<any>(a => a.tracks.any(t => t.name.eq(a.title.lower())), { generateCode })
    const album = { title: 'A', tracks: [{ name: 'b' }] }
    expect(filter(album)).toBe(false)
    album.title = 'B'
    expect(filter(album)).toBe(true)
  })

  it('keeps rows apart when a getter calls the filter again', () => {
    const filter = toFilter<any>(a => a.tracks.any(t => t.name.eq(a.title.lower())), { generateCode })
    const other = { title: 'B', tracks: [{ name: 'b' }] }
    const nosy = {
      get name() {
        return filter(other) ? 'b' : ''
      },
    }
    expect(filter({ title: 'A', tracks: [{ name: 'x' }, nosy] })).toBe(false)
  })
})
