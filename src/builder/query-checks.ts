import { badCursor } from '../errors/bad-cursor.js'
import { describe, fail } from '../errors/error.js'
import type { QueryTree, SortKey, SortOptions } from '../tree/query.js'
import { sealed } from '../tree/walk.js'
import { kindOf } from './brand.js'
import { readDirection, recordSelector, recordTest } from './recorder.js'
import type { Missing } from './refs.js'

// Checks and records the arguments of a query's methods.

/** Refuses `take(5).where(…)` and its like: LINQ would filter the five rows, and one SQL statement all rows. */
export function checkUnpaged(tree: QueryTree, op: string, cuts = tree.cuts.length): QueryTree {
  if (tree.skip || tree.take !== undefined || cuts) {
    fail(
      'misuse',
      `${op}() came after the rows were cut. Call it before skip, take, skipWhile and takeWhile.`,
    )
  }
  return tree
}

export function withCut(tree: QueryTree, kind: 'skipWhile' | 'takeWhile', test: unknown): QueryTree {
  if (!checkUnpaged(tree, kind, 0).order.length)
    fail('misuse', `${kind}() needs an order. Call orderBy() first.`)
  return { ...tree, cuts: [...tree.cuts, { kind, test: sealed(recordTest(test, kind)) }] }
}

export function sortKeys(
  op: string,
  key: unknown,
  direction: unknown,
  options: SortOptions = {},
): readonly SortKey[] {
  if (typeof options === 'function' || kindOf(options))
    fail('misuse', `${op}() got a key in place of its options. Add each further key with thenBy().`)
  const { nulls, collation, ...others } = options
  if (
    ![undefined, 'first', 'last'].includes(nulls) ||
    ![undefined, 'binary'].includes(collation) ||
    Object.keys(others).length
  ) {
    fail('misuse', `${op}() takes the options { nulls: 'first' | 'last', collation: 'binary' }.`)
  }
  if (!Array.isArray(key)) {
    return [
      Object.freeze({
        key: sealed(recordSelector(key, op)),
        direction: readDirection(direction, op),
        nulls,
        collation,
      }),
    ]
  }
  if (
    direction !== undefined ||
    key.some((each: Partial<SortKey> | undefined) => each?.key?.kind !== 'lambda')
  ) {
    fail('misuse', `${op}() takes one lambda, or what parseSort() read, which has its own directions.`)
  }
  return (key as SortKey[]).map(each =>
    Object.freeze({ ...each, nulls: each.nulls ?? nulls, collation: each.collation ?? collation }),
  )
}

export function readCount(count: number, op: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count
  fail('misuse', `${op}() got ${describe(count)}. Give it a whole number, 0 or more.`)
}

export function readCursor(cursor: unknown, op: string): string | undefined {
  // A request's parser makes an array of `after=a&after=b`, and an object of `after[a]=b`.
  if (typeof cursor === 'object' && cursor && !(cursor instanceof Date) && !kindOf(cursor))
    badCursor(op, `is ${describe(cursor)}, not the text of one $cursor`)
  if (typeof (cursor ?? '') !== 'string')
    fail('misuse', `${op}() got ${describe(cursor)}. Give it a row's $cursor.`)
  return (cursor as string | Missing) || undefined
}
