import { expect, test } from 'vitest'
import { generateChinook } from '../../../examples/chinook/generate.js'
import { openChinook } from '../../../examples/chinook/open.js'
import { loadRows } from '../../../examples/chinook/rows.js'

const { sqlite } = openChinook()
const rows = loadRows(sqlite)
const ids = (sql: string) => sqlite.prepare(sql).pluck().all()

test('the seed decides the data', () => {
  expect(generateChinook(7)).toEqual(generateChinook(7))
  expect(generateChinook(7).Track).not.toEqual(generateChinook(8).Track)
})

test('the data has missing values, missing rows and empty collections', () => {
  expect(rows.track.some(track => track.composer === null)).toBe(true)
  expect(rows.track.some(track => track.album === null)).toBe(true)
  expect(rows.album.some(album => album.tracks.length === 0)).toBe(true)
})

test('loaded relations are those that SQL joins give', () => {
  expect(rows.playlist[1].tracks.map(track => track.id)).toEqual(
    ids('select TrackId from PlaylistTrack where PlaylistId = 2 order by 1'),
  )
  expect(rows.track.filter(track => track.genre?.name === 'Jazz').map(track => track.id)).toEqual(
    ids(`select TrackId from Track join Genre using (GenreId) where Genre.Name = 'Jazz' order by 1`),
  )
  expect(rows.employee[1].reports.map(employee => employee.id)).toEqual([3, 4, 5, 6])
})

test('dates are read as UTC', () => {
  expect(rows.invoice[0].invoiceDate).toEqual(new Date('2021-01-01T00:00:00Z'))
})
