import { kyselyAdapter } from 'predikit/kysely'
import { expect, test } from 'vitest'
import { model, search } from '../../examples/search/search.js'
import { openChinookOn } from '../support/chinook.js'
import { engines } from '../support/engines.js'

const plain = (text: string | null) => text?.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase() ?? ''

test.each(engines)('on %s, a search for "voce" also finds "Você"', async engine => {
  const { db, dialect, close } = await openChinookOn(engine)
  try {
    const all = await db
      .selectFrom('Track')
      .leftJoin('Album', 'Album.AlbumId', 'Track.AlbumId')
      .leftJoin('Artist', 'Artist.ArtistId', 'Album.ArtistId')
      .select(['TrackId', 'Track.Name', 'Composer', 'Title', 'Artist.Name as Artist'])
      .orderBy('TrackId')
      .execute()
    const expected = all.filter(row =>
      [row.Name, row.Composer, row.Title, row.Artist].some(text => plain(text).includes('voce')),
    )
    expect(expected.filter(row => row.Name.includes('Você'))).toHaveLength(19)

    for (const q of ['voce', 'VOCÊ']) {
      const found = await kyselyAdapter({ dialect, model })
        .apply(
          db.selectFrom('Track'),
          'track',
          search.parse({ q, pageSize: '100' }).select(t => t.trackId),
        )
        .execute()
      expect(found.toSorted((a, b) => a - b)).toEqual(expected.map(row => row.TrackId))
    }
  } finally {
    await close()
  }
})
