import type { Kysely } from 'kysely'
import { kyselyAdapter } from 'predikit/kysely'
import type { Tables } from '../chinook/tables.js'
import { model, type search } from './search.js'

const sql = kyselyAdapter({ dialect: 'sqlite', model })

export type Search = Extract<ReturnType<typeof search.safeParse>, { success: true }>
export type Results = Awaited<ReturnType<typeof findTracks>>

/** One page of tracks, and the ids of all matches with the SQL that found them. */
export async function findTracks(db: Kysely<Tables>, { query, predicate }: Search) {
  const tracks = db.selectFrom('Track')
  const page = sql.apply(
    tracks,
    'track',
    query.select(t => ({
      id: t.trackId,
      name: t.name,
      album: t.album.title,
      artist: t.album.artist.name,
      genre: t.genre.name,
      milliseconds: t.milliseconds,
      unitPrice: t.unitPrice,
    })),
  )
  const matches = tracks.select('TrackId').where(sql.where('track', predicate))
  return {
    rows: await page.execute(),
    ids: (await matches.execute()).map(row => row.TrackId),
    statement: matches.compile(),
  }
}
