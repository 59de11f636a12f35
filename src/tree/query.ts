// A query as it is recorded, before it is planned.
import type { LambdaNode, Node, ParameterNode } from './nodes.js'

/** Which way a key sorts. */
export type Direction = 'asc' | 'desc'

/** How a key treats missing values and text. */
export interface SortOptions {
  /** Where missing values go. The default is last when ascending and first when descending. */
  readonly nulls?: 'first' | 'last' | undefined
  /** `binary` sorts text by code point on every target, instead of by the column's collation. */
  readonly collation?: 'binary' | undefined
}

/** One key of an order. */
export interface SortKey extends SortOptions {
  readonly key: LambdaNode
  readonly direction: Direction
}

/** What `select` or `include` asks for. */
export type Selection =
  | { readonly kind: 'value'; readonly node: Node }
  | { readonly kind: 'object'; readonly members: readonly (readonly [string, Selection])[] }
  | { readonly kind: 'include'; readonly rows: Node; readonly query: QueryTree }

/** A selection, and the parameter that stands for the row in it. */
export interface Projection {
  readonly row: ParameterNode
  readonly selection: Selection
}

/** A query as recorded. Its parts apply in the order in which they stand here. */
export interface QueryTree {
  readonly where: LambdaNode | undefined
  readonly order: readonly SortKey[]
  readonly cuts: readonly { readonly kind: 'skipWhile' | 'takeWhile'; readonly test: LambdaNode }[]
  readonly after: string | undefined
  readonly before: string | undefined
  readonly skip: number
  readonly take: number | undefined
  readonly select: Projection | undefined
  readonly includes: readonly (readonly [string, Projection])[]
  readonly cursors: boolean
}
