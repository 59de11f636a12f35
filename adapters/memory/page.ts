// Picks the rows of one page: the order, the cuts, the cursors, and `skip` and `take`.
import type { Plan } from 'predikit/kit'
import { misuse } from '../../src/internal.js'
import { within, type KeyReader } from './keys.js'
import { compareRows, firstInOrder, type Compare } from './sort.js'
import type { Compiled } from './steps.js'

/** The compiled parts of a plan that decide its page. */
export interface Paging {
  readonly keys: readonly KeyReader[]
  readonly cuts: readonly (readonly [kind: 'skipWhile' | 'takeWhile', test: Compiled])[]
  readonly collator: Intl.Collator | undefined
}

export function pageOf(
  plan: Plan,
  paging: Paging,
  rows: readonly unknown[],
  outerRows: readonly unknown[],
): unknown[] {
  const { after, before, fromEnd, skip, take = Infinity } = plan
  const cursors = [after, before].filter(cursor => cursor !== undefined)
  const columns = paging.keys.flatMap((key, i) =>
    key.columns(
      rows,
      outerRows,
      cursors.map(cursor => cursor[i]!),
    ),
  )
  const compare = compareRows(columns, paging.collator)
  let places = rows.map((_, place) => place)
  if (paging.cuts.length) places.sort(compare)
  for (const [kind, test] of paging.cuts) {
    const passes = within(outerRows, test)
    const failing = places.findIndex(place => !passes(rows[place]))
    const end = failing < 0 ? places.length : failing
    places = kind === 'takeWhile' ? places.slice(0, end) : places.slice(end)
  }
  // The cursors stand in the columns after the rows.
  if (after) places = places.filter(place => compare(place, rows.length) > 0)
  if (before) places = places.filter(place => compare(place, rows.length + cursors.length - 1) < 0)
  const inOrder: Compare = fromEnd ? (a, b) => compare(b, a) : compare
  // One row more shows a tie at the page's end.
  const first = columns.length ? firstInOrder(places, inOrder, skip + take + 1) : places
  if ((plan.cursors || cursors.length) && first.some((place, i) => i && !compare(place, first[i - 1]!)))
    misuse(
      'Two rows tie on every key, so a cursor would lose one. Pass { entity }, or add thenBy(a unique field).',
    )
  const page = first.slice(skip, skip + take).map(place => rows[place])
  return fromEnd ? page.reverse() : page
}
