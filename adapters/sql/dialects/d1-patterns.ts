// Matches text where a pattern may have only 50 bytes. The depth of this SQL does not grow with the text sought.
import type { ClassPattern } from '../../common/patterns.js'
import { and, enclosed, keyword, param, sql, type Sql } from '../fragments/fragment.js'
import type { LongPatterns } from './dialect.js'
import { byteLength, glob, isInexact } from './glob.js'

export const MAX_PATTERN_BYTES = 50
const MAX_NESTED_REPLACES = 4
/** A place without a choice takes at most four bytes. */
const PLACES_IN_PIECE = Math.floor(MAX_PATTERN_BYTES / 4)

const isAscii = (letter: string): boolean => letter < '\x80'

/** A loop takes one pair of letters in each step, and ends early once only ASCII is left. */
function replaceInTurn(text: Sql, pairs: readonly (readonly [from: string, to: string])[]): Sql {
  const replaced = sql`replace(mapped, substr(pairs, 1, 1), substr(pairs, 2, 1))`
  const rest = sql`iif(length(mapped) < length(cast(mapped as blob)), substr(pairs, 3), '')`
  const first = sql`select ${text}, ${param(pairs.flat().join(''))}`
  const next = sql`select ${replaced}, ${rest} from predikit_steps where ${sql`pairs <> ''`}`
  return sql`(with recursive predikit_steps (mapped, pairs) as (${first} union all ${next}) select mapped from predikit_steps where pairs = '')`
}

function mapLetters(text: Sql, letters: ReadonlyMap<string, string>): Sql {
  const pairs = [...letters]
  // Only a change of case maps A to Z, and then all in one direction. SQLite's own functions touch no other letter.
  const ascii = pairs.find(([from]) => isAscii(from))
  const cased = ascii ? sql`${keyword(/[A-Z]/.test(ascii[0]) ? 'lower' : 'upper')}(${text})` : text
  const others = pairs.filter(([from]) => !isAscii(from))
  if (others.length > MAX_NESTED_REPLACES) return replaceInTurn(cased, others)
  return others.reduce((inner, [from, to]) => sql`replace(${inner}, ${param(from)}, ${param(to)})`, cased)
}

/** As much of the longest run as fits, with `?` for each place whose choices do not. */
function prefilter(text: Sql, pattern: ClassPattern): Sql | undefined {
  const longest = pattern.reduce((most, run) => (run.length > most.length ? run : most))
  const room = MAX_PATTERN_BYTES - '**'.length
  let written = ''
  for (const choices of longest.slice(0, room)) {
    const place = glob([[choices]])
    if (isInexact(place) || byteLength(written) === room) break
    written += byteLength(written + place) <= room ? place : '?'
  }
  // SQLite searches slowly for a leading `?`, and gains little by it.
  const telling = written.replace(/^\?+|\?+$/g, '')
  return telling ? sql`${text} glob ${param(`*${telling}*`)}` : undefined
}

/** Short patterns that must match one after the other. The first of a run after `%` may start at any later place. */
function piecesOf(pattern: ClassPattern): [afterGap: boolean, length: number, glob: string][] {
  return pattern.flatMap((run, i) =>
    Array.from({ length: Math.ceil(run.length / PLACES_IN_PIECE) }, (_, n) => {
      const places = run.slice(n * PLACES_IN_PIECE, (n + 1) * PLACES_IN_PIECE)
      return [i > 0 && n === 0, places.length, glob([places])] as [boolean, number, string]
    }),
  )
}

/** Finds each place in the text that a number of pieces can reach. */
function matches(text: Sql, pattern: ClassPattern): Sql | undefined {
  if (isInexact(glob(pattern))) return undefined
  const pieces = piecesOf(pattern)
  const fields = sql`key, ${sql`value ->> 0`}, ${sql`value ->> 1`}, ${sql`value ->> 2`}`
  const listed = sql`predikit_pieces (done, after_gap, size, piece) as materialized (select ${fields} from json_each(${param(JSON.stringify(pieces))}))`
  const from = sql`from predikit_walk join predikit_pieces using (done)`
  const match = sql`select ${sql`done + 1`}, ${sql`place + size`} ${from} where ${sql`substr(${text}, place, size) glob piece`}`
  const slide = sql`select done, ${sql`place + 1`} ${from} where ${and([sql`after_gap`, sql`place < length(${text})`])}`
  const endsInGap = pattern.length > 1 && !pattern.at(-1)!.length
  const isComplete = and([
    sql`done = ${keyword(`${pieces.length}`)}`,
    endsInGap ? sql`${text} is not null` : sql`place > length(${text})`,
  ])
  const walk = sql`predikit_walk (done, place) as (select 0, 1 union ${match} union ${slide})`
  const found = sql`exists (with recursive ${listed}, ${walk} select 1 from predikit_walk where ${isComplete})`
  return enclosed(and([prefilter(text, pattern), found]))
}

export const longPatterns: LongPatterns = { mapLetters, matches, prefilter }
