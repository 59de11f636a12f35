import { defineModel } from 'predikit'
import { introspect, kyselyAdapter } from 'predikit/kysely'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { openChinookOn } from '../../../support/chinook.js'
import { engines } from '../../../support/engines.js'
import { relationsIn } from './support.js'

/** The count of rows and the sum of their ids are those of plain SQL. */
const answers: [string, number, number, (row: any) => unknown][] = [
  ['track', 407, 683613, t => t.milliseconds.gt(300_000).and(t.genre.name.eq('Rock'))],
  ['track', 3459, 6006179, t => t.composer.ne('U2')],
  ['track', 3, 5003, t => t.name.contains('love')],
  ['track', 27, 33171, t => t.name.contains('ÇÃO', { ignoreCase: true })],
  ['track', 15, 31832, t => t.playlists.any(p => p.name.eq('Grunge'))],
  ['album', 50, 5595, a => a.tracks.any(t => t.name.eq(a.title))],
  ['artist', 99, 11265, a => a.albums.all(album => album.tracks.count().gt(15))],
  ['customer', 32, 1072, c => c.invoices.any(i => i.invoiceLines.any(l => l.track.genre.name.eq('Jazz')))],
  ['customer', 5, 180, c => c.invoices.sum(i => i.total).gt(45)],
  ['employee', 6, 28, e => e.reportsToEmployee.lastName.ne('Adams')],
  ['invoice', 8, 36, i => i.invoiceDate.between(new Date('2021-01-01'), new Date('2021-02-01'))],
]

describe.each(engines)('introspecting Chinook on %s', engine => {
  let database, found
  beforeAll(async () => {
    database = await openChinookOn(engine)
    found = await introspect(database.db, { dialect: database.dialect })
  })
  afterAll(() => database?.close())

  test('finds all 64 columns and every relation', () => {
    expect(found.notes).toEqual([])
    expect(Object.values<any>(found.definition).flatMap(({ fields }) => Object.keys(fields))).toHaveLength(64)
    expect(relationsIn(found.definition)).toEqual({
      album: { artist: 'one artist', tracks: 'many track' },
      artist: { albums: 'many album' },
      customer: { supportRep: 'one employee', invoices: 'many invoice' },
      employee: {
        reportsToEmployee: 'one employee',
        employeesByReportsTo: 'many employee',
        customers: 'many customer',
      },
      genre: { tracks: 'many track' },
      invoice: { customer: 'one customer', invoiceLines: 'many invoiceLine' },
      invoiceLine: { invoice: 'one invoice', track: 'one track' },
      mediaType: { tracks: 'many track' },
      playlist: { playlistTracks: 'many playlistTrack', tracks: 'many track through PlaylistTrack' },
      playlistTrack: { playlist: 'one playlist', track: 'one track' },
      track: {
        album: 'one album',
        genre: 'one genre',
        mediaType: 'one mediaType',
        invoiceLines: 'many invoiceLine',
        playlistTracks: 'many playlistTrack',
        playlists: 'many playlist through PlaylistTrack',
      },
    })
  })

  test.each(answers)('its model finds %s: %i rows', async (name, count, sum, condition) => {
    const model = defineModel(found.definition) as any
    const sql: any = kyselyAdapter({ dialect: database.dialect, model })
    const { table, key } = model[name]
    const rows = await database.db
      .selectFrom(table)
      .select(`${key[0].column} as id`)
      .where(sql.where(name, condition))
      .execute()
    expect([rows.length, rows.reduce((total, row) => total + row.id, 0)]).toEqual([count, sum])
  })
})
