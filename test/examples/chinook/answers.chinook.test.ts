import { predicate, type Predicate } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { toFilter } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { model } from '../../../examples/chinook/model.js'
import type {
  Album,
  Artist,
  Customer,
  Employee,
  Genre,
  Invoice,
  Track,
} from '../../../examples/chinook/model.js'
import { openChinook } from '../../../examples/chinook/open.js'
import { loadRows } from '../../../examples/chinook/rows.js'
import { chinookPath, openChinookOn } from '../../support/chinook.js'
import { engines, type Database } from '../../support/engines.js'

const isLong = predicate<Track>(t => t.milliseconds.gt(300_000))
const isRock = predicate<Genre>(g => g.name.eq('Rock'))

/** What is asked, of which entity, then the count of rows and the sum of their ids as plain SQL gives them. */
const answers: [string, keyof typeof model, number, number, Predicate<any>][] = [
  ['long rock tracks', 'track', 407, 683613, isLong.and(t => isRock.invoke(t.genre))],
  ['tracks whose composer is not U2', 'track', 3459, 6006179, predicate<Track>(t => t.composer.ne('U2'))],
  ['tracks with a percent sign', 'track', 2, 5408, predicate<Track>(t => t.name.contains('%'))],
  ['tracks with "love", exactly', 'track', 3, 5003, predicate<Track>(t => t.name.contains('love'))],
  [
    'tracks with "ÇÃO" in any case',
    'track',
    27,
    33171,
    predicate<Track>(t => t.name.contains('ÇÃO', { ignoreCase: true })),
  ],
  [
    'tracks in a playlist named Grunge',
    'track',
    15,
    31832,
    predicate<Track>(t => t.playlists.any(p => p.name.eq('Grunge'))),
  ],
  [
    'albums with a title track',
    'album',
    50,
    5595,
    predicate<Album>(a => a.tracks.any(t => t.name.eq(a.title))),
  ],
  [
    'artists all of whose albums have over 15 tracks',
    'artist',
    99,
    11265,
    predicate<Artist>(a => a.albums.all(album => album.tracks.count().gt(15))),
  ],
  [
    'customers who bought jazz',
    'customer',
    32,
    1072,
    predicate<Customer>(c => c.invoices.any(i => i.lines.any(l => l.track.genre.name.eq('Jazz')))),
  ],
  [
    'customers who spent over 45',
    'customer',
    5,
    180,
    predicate<Customer>(c => c.invoices.sum(i => i.total).gt(45)),
  ],
  [
    'employees whose manager is not Adams',
    'employee',
    6,
    28,
    predicate<Employee>(e => e.manager.lastName.ne('Adams')),
  ],
  [
    'invoices between two midnights',
    'invoice',
    8,
    36,
    predicate<Invoice>(i => i.invoiceDate.between(new Date('2021-01-01'), new Date('2021-02-01'))),
  ],
]

const countAndSum = (rows: { id: number }[]) => [rows.length, rows.reduce((sum, row) => sum + row.id, 0)]

describe('memory', () => {
  const rows: Record<string, { id: number }[]> = loadRows(openChinook(chinookPath()).sqlite)

  test.each(answers)('%s', (_, entity, count, sum, wanted) => {
    expect(countAndSum(rows[entity].filter(toFilter(wanted)))).toEqual([count, sum])
    expect(countAndSum(rows[entity].filter(toFilter(wanted, { entity: model[entity] })))).toEqual([
      count,
      sum,
    ])
  })
})

describe.each(engines)('Kysely on %s', engine => {
  let database: Database
  beforeAll(async () => {
    database = await openChinookOn(engine)
  })
  afterAll(() => database?.close())

  test.each(answers)('%s', async (_, entity, count, sum, wanted) => {
    const sql = kyselyAdapter({ dialect: database.dialect, model })
    const { table, key } = model[entity]
    const rows = await database.db
      .selectFrom(table)
      .select(`${key[0].column} as id`)
      .where(sql.where(entity, wanted))
      .execute()
    expect(countAndSum(rows)).toEqual([count, sum])
  })
})
