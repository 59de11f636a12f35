/* eslint-disable prefer-rest-params -- A rest parameter would show in the public types. */
import { fail } from '../errors/error.js'
import { asQuery, Query } from './query.js'
import { CALL_WHERE, checkSurplus } from './surplus.js'

/**
 * Walks a query's pages by cursor. `take` is the page size, and `fetch` runs one page. A query that
 * has only `before` is walked backwards.
 *
 * @example
 * ```ts
 * import { runQuery } from 'predikit/memory'
 *
 * const byName = query<Track>().orderBy(t => t.name).take(100)
 * for await (const page of pages(byName, next => runQuery(next, tracks, { entity: model.track }))) {
 *   console.log(page.length)
 * }
 * ```
 */
export async function* pages<T, S, Added, R extends { readonly $cursor: string }>(
  query: Query<T, S, Added>,
  fetch: (page: Query<T, S, Added & { $cursor: string }>) => readonly R[] | PromiseLike<readonly R[]>,
): AsyncGenerator<R[], void, undefined> {
  checkSurplus(arguments, 2, 'pages', CALL_WHERE)
  let { tree } = asQuery(query).withCursors()
  const size = tree.take
  if (!size) fail('misuse', 'pages() needs a page size. Call take() on the query.')
  const side = tree.before !== undefined && tree.after === undefined ? 'before' : 'after'
  for (;;) {
    const rows = [...(await fetch(new Query(tree)))]
    if (!rows.length) return
    const cursor: unknown = rows.at(side === 'after' ? -1 : 0)!.$cursor
    if (typeof cursor !== 'string' || cursor === tree[side]) {
      fail(
        'misuse',
        'pages() got no new $cursor. Run the query that it hands you, and return the rows as they are.',
      )
    }
    yield rows
    if (rows.length < size) return
    tree = { ...tree, skip: 0, [side]: cursor }
  }
}
