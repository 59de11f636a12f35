import { resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { SelectQueryBuilder } from 'kysely'
import type { Predicate } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { toFilter } from 'predikit/memory'
import { model } from '../chinook/introspected.js'
import { openChinook } from '../chinook/open.js'
import { loadRows } from '../chinook/rows.js'
import type { Tables } from '../chinook/tables.js'
import { albums, longRock, search } from './searches.js'

const ROWS_SHOWN = 5

function open(path: string | undefined) {
  try {
    // npm runs scripts in the package's folder; INIT_CWD is where the command was typed.
    const { db, sqlite } = openChinook(path && resolve(process.env.INIT_CWD ?? '.', path))
    return { db, rows: loadRows(sqlite, model) }
  } catch (error) {
    if (path === undefined) throw error
    console.error(`Cannot read ${path} as a Chinook SQLite file: ${(error as Error).message}.`)
    console.error('Usage: npm run demo [-- path/to/chinook.sqlite]')
    process.exit(2)
  }
}

async function show<T extends object, Table extends keyof Tables>(
  title: string,
  test: Predicate<T>,
  select: SelectQueryBuilder<Tables, Table, { id: number; name: string }>,
  inMemory: T[],
  idOf: (row: T) => number,
): Promise<void> {
  const { sql, parameters } = select.compile()
  const found = (await select.execute()).sort((a, b) => a.id - b.id)
  const kept = inMemory.filter(toFilter(test))
  const agrees = isDeepStrictEqual(
    found.map(row => row.id),
    kept.map(idOf),
  )

  console.log(`\n${title}\n`)
  console.log(`  Predicate   ${test}`)
  console.log(`  SQL         ${sql}`)
  console.log(
    `  Parameters  ${parameters.map(value => (typeof value === 'string' ? `'${value}'` : value)).join(', ')}`,
  )
  console.log(`  Rows        ${found.length} of ${inMemory.length}`)
  for (const { id, name } of found.slice(0, ROWS_SHOWN)) console.log(`${String(id).padStart(18)}  ${name}`)
  if (found.length > ROWS_SHOWN) console.log(`${'…'.padStart(18)}  and ${found.length - ROWS_SHOWN} more`)
  console.log(`  Memory      ${agrees ? 'agrees' : `DISAGREES: it keeps ${kept.length} rows`}`)
  if (!agrees) process.exitCode = 1
}

const [path] = process.argv.slice(2)
const { db, rows } = open(path)
const sql = kyselyAdapter({ dialect: 'sqlite', model })
const selectTracks = db.selectFrom('Track').select(['TrackId as id', 'Name as name'])
const selectAlbums = db.selectFrom('Album').select(['AlbumId as id', 'Title as name'])

console.log(`predikit on ${path ?? 'a generated music store, in embedded SQLite'}`)
await show(
  '1. A search from optional fields',
  search,
  selectTracks.where(sql.where('track', search)),
  rows.track,
  t => t.trackId,
)
await show(
  '2. Reuse across entities',
  longRock,
  selectTracks.where(sql.where('track', longRock)),
  rows.track,
  t => t.trackId,
)
await show(
  '3. Nested in collections',
  albums,
  selectAlbums.where(sql.where('album', albums)),
  rows.album,
  a => a.albumId,
)
await db.destroy()
