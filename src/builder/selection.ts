import { fail } from '../errors/error.js'
import { checkSize } from '../errors/limits.js'
import type { Projection, Selection } from '../tree/query.js'
import type { Scalar } from '../values/types.js'
import { sealed } from '../tree/walk.js'
import { kindOf } from './brand.js'
import { conditionNode, record, valueNode } from './recorder.js'
import type { IsJson, Missing, Reference } from './refs.js'

// Records what a `select` lambda returns, and gives the type of the result.

/** What `include` gives inside `select`: a list of `R`. */
export interface Included<out R> {
  /** Carries the type. It does not exist at run time. */
  readonly '~included': R
}

/** What a `select` lambda may return. */
export type Selectable =
  Reference<unknown> | Included<unknown> | Exclude<Scalar, boolean> | { readonly [name: string]: Selectable }

type Single = Scalar | Uint8Array | undefined

/** Whether a member's type is that of a field that can be selected. */
type IsStored<V> = [V] extends [Single | readonly Single[]] ? true : unknown extends V ? false : IsJson<V>

/** A row's plain fields, without its relations. */
export type Fields<T> = {
  -readonly [K in keyof T as IsStored<T[K]> extends true ? Exclude<K, symbol> : never]: T[K]
}

type Whole<V> = V extends undefined ? null : V

type Output<V> = IsJson<V> extends true ? Whole<V> : OutputOf<V>

type OutputOf<V> = V extends Missing
  ? null
  : V extends Single
    ? V
    : V extends readonly (infer E)[]
      ? (IsStored<E> extends true ? E : E extends Scalar ? E : Fields<E>)[]
      : Fields<V>

/** The value that a `select` lambda's result stands for. */
export type Selected<S> =
  S extends Included<infer R>
    ? R[]
    : S extends Reference<infer V>
      ? Output<V>
      : S extends Scalar
        ? S
        : { -readonly [K in keyof S]: Selected<S[K]> }

/** Stands for "no `select`" in a query's type. */
export interface WholeRow {
  /** Carries the type. It does not exist at run time. */
  readonly '~whole': true
}

/** A row of a query's result: the selection, or else the target's own row `Base`, with what was added. */
export type QueryResult<Base, S, Added> = [unknown] extends [Added]
  ? [S] extends [WholeRow]
    ? Base
    : S
  : Omit<[S] extends [WholeRow] ? Base : S, keyof Added> & Added

function readSelection(result: unknown, op: string, depth: number): Selection {
  checkSize(0, depth)
  if (kindOf(result) === 'include') return (result as { selection: Selection }).selection
  if (typeof result === 'boolean') conditionNode(result, op)
  if (Array.isArray(result)) fail('misuse', `${op}() got an array. Return an object: t => ({ id: t.id }).`)
  if (typeof result !== 'object' || result === null || result instanceof Date || kindOf(result)) {
    return Object.freeze({ kind: 'value', node: sealed(valueNode(result, op)) })
  }
  const members = Object.entries(result).map(
    ([name, value]) => [name, readSelection(value, op, depth + 1)] as const,
  )
  return Object.freeze({ kind: 'object', members: Object.freeze(members) })
}

export function recordProjection(project: unknown, op: string): Projection {
  return record(project, 1, op, (result, [row]) =>
    Object.freeze({ row: sealed(row!), selection: readSelection(result, op, 0) }),
  )
}
