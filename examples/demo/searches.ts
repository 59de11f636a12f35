import { predicate, starter, type Row } from 'predikit'
import type { model } from '../chinook/introspected.js'

type Album = Row<typeof model.album>
type Genre = Row<typeof model.genre>
type Track = Row<typeof model.track>

const isLong = predicate<Track>(t => t.milliseconds.gt(300_000))
const isRock = predicate<Genre>(g => g.name.eq('Rock'))

const form: { text?: string; composer?: string; maxPrice?: number; longOnly: boolean } = {
  text: 'love',
  composer: '',
  maxPrice: 0.99,
  longOnly: true,
}

/** A search from optional fields. The composer is blank, so it adds no condition. */
export const search = starter<Track>({ whenEmpty: 'all' })
  .andIfPresent(form.text, (t, text) => t.name.contains(text, { ignoreCase: true }))
  .andIfPresent(form.composer, (t, composer) => t.composer.eq(composer))
  .andIfPresent(form.maxPrice, (t, max) => t.unitPrice.lte(max))
  .andIf(form.longOnly, isLong)

/** A predicate of genres, reused in one of tracks. */
export const longRock = isLong.and(t => isRock.invoke(t.genre))

/** That one nested in a collection, beside an inner lambda that uses the outer row. */
export const albums = predicate<Album>(a =>
  a.tracks.any(longRock).and(a.tracks.none(t => t.name.eq(a.title))),
)
