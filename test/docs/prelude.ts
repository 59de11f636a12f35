// What every example in the docs may use without importing it.
import { expression, predicate, type JsonValue, type Ref } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { model, type Genre, type Track } from '../../examples/chinook/model.js'
import { openChinook } from '../../examples/chinook/open.js'
import { loadRows } from '../../examples/chinook/rows.js'

export * from '../../examples/chinook/model.js'
export type { Tables } from '../../examples/chinook/tables.js'

export const isLong = predicate<Track>(t => t.milliseconds.gt(300_000))
export const isRock = predicate<Genre>(g => g.name.eq('Rock'))
export const longRock = isLong.and(t => isRock.invoke(t.genre))
export const minutes = expression((t: Ref<Track>) => t.milliseconds.div(60_000))

export const sql = kyselyAdapter({ dialect: 'sqlite', model })

export const form: {
  text?: string
  composer?: string
  genres?: string[]
  minPrice?: number
  maxPrice?: number
  longOnly?: boolean
  cursor?: string
} = { text: 'love', maxPrice: 0.99, longOnly: true }

/** Chinook has no list and no JSON, so the examples of their operators use these. */
export interface Gadget {
  roles: string[] | null
  answers: JsonValue
}
export const gadgets: Gadget[] = [
  { roles: ['admin', 'owner'], answers: { name: 'x', score: 5, agreed: true, tags: ['a'], rows: [{}] } },
  { roles: null, answers: null },
]

export const user = { id: 3, isAdmin: false, country: 'Brazil' }

export let { db, sqlite } = openChinook()
export let { track: tracks, album: albums, invoice: invoices } = loadRows(sqlite)

/** Undoes whatever an earlier page wrote, sorted or closed. */
export function resetData() {
  sqlite.close()
  ;({ db, sqlite } = openChinook())
  ;({ track: tracks, album: albums, invoice: invoices } = loadRows(sqlite))
}
