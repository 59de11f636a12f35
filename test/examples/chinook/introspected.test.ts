import { fileURLToPath } from 'node:url'
import { introspect, modelSource } from 'predikit/kysely'
import { sqlAdapter } from 'predikit/sql'
import { format, resolveConfig } from 'prettier'
import { expect, test } from 'vitest'
import { model } from '../../../examples/chinook/introspected.js'
import { openChinook } from '../../../examples/chinook/open.js'
import { albums, longRock, search } from '../../../examples/demo/searches.js'

// After a change to introspect(), `npx vitest run FILE --update` writes the model again.
test('the model of the demo and the search page is the one that introspect() finds', async () => {
  const filepath = fileURLToPath(new URL('../../../examples/chinook/introspected.ts', import.meta.url))
  const source = modelSource(await introspect(openChinook().db, { dialect: 'sqlite', complete: true }))
  await expect(await format(source, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(
    filepath,
  )
})

test.each([
  ['track', search, `(Track.Name like ? and Track.UnitPrice <= ? and Track.Milliseconds > ?)`],
  [
    'track',
    longRock,
    `(Track.Milliseconds > ? and exists (select 1 from Genre as r1 where (r1.GenreId = Track.GenreId and r1.Name = ?)))`,
  ],
  [
    'album',
    albums,
    `(exists (select 1 from Track as r1 where (r1.AlbumId = Album.AlbumId and r1.Milliseconds > ?
        and exists (select 1 from Genre as r2 where (r2.GenreId = r1.GenreId and r2.Name = ?))))
      and not exists (select 1 from Track as r3 where (r3.AlbumId = Album.AlbumId and r3.Name = Album.Title)))`,
  ],
])("the demo's SQL has no doubled test and no needless guard (%#)", (entity, rule, expected) => {
  const { sql } = sqlAdapter<any>({ dialect: 'sqlite', model }).where(entity, rule as never)
  expect(sql.replaceAll('"', '')).toBe(expected.replace(/\s+/g, ' '))
})
