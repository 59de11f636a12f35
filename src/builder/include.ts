import { fail } from '../errors/error.js'
import type { QueryTree, Selection } from '../tree/query.js'
import { sealed } from '../tree/walk.js'
import { KIND } from './brand.js'
import { valueNode } from './recorder.js'
import type { Included } from './selection.js'

/** The names of a row's to-many relations. */
export type CollectionName<T> = {
  [K in keyof T & string]: NonNullable<T[K]> extends readonly object[] ? K : never
}[keyof T & string]

export type ElementOf<C> = NonNullable<C> extends readonly (infer E)[] ? E : never

/** What `include()` gives: a collection with the query for its elements, which `select` knows by its kind. */
export function recordInclude<R>(collection: unknown, tree: QueryTree): Included<R> {
  if (tree.cursors || tree.after !== undefined || tree.before !== undefined) {
    fail(
      'misuse',
      'include() cannot page by cursor. Use skip() and take(), or query the collection by itself.',
    )
  }
  const selection: Selection = Object.freeze({
    kind: 'include',
    rows: sealed(valueNode(collection, 'include')),
    query: tree,
  })
  return { [KIND]: 'include', selection } as never
}
