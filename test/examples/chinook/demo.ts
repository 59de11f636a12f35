import type Sqlite from 'better-sqlite3'
import { expect } from 'vitest'
import { command, root, tool } from '../../support/command.js'

export const runDemo = (...args: string[]) =>
  command(root, tool('tsx'), ['examples/demo/main.ts', ...args], { INIT_CWD: root })

const longRock = `select * from Track join Genre using (GenreId) where Milliseconds > 300000 and Genre.Name = 'Rock'`

const byHand = [
  `select * from Track where Name like '%love%' and UnitPrice <= 0.99 and Milliseconds > 300000`,
  longRock,
  `select * from Album where AlbumId in (select AlbumId from (${longRock}))
     and AlbumId not in (select AlbumId from Track join Album using (AlbumId) where Name = Title)`,
]

/** The demo shows each of the three uses in full, and finds as many rows as SQL written by hand. */
export function expectThreeSearches(output: string, sqlite: Sqlite.Database) {
  const shown =
    /Predicate +\w+ => .+\n +SQL +select .+\n.+\n +Rows +(\d+) of \d+\n(?: +\S+ {2}.+\n)+? +Memory +agrees/g
  expect([...output.matchAll(shown)].map(([, count]) => +count)).toEqual(
    byHand.map(sql => sqlite.prepare(sql).all().length),
  )
}
