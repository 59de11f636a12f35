import type { LambdaNode } from '../tree/nodes.js'

// The symbols that mark predicates, expressions and queries.

/** Registered, so that every copy of the package knows the others' values. */
export const KIND = Symbol.for('predikit.kind')

export const TREE = Symbol.for('predikit.tree')

export type Kind = 'predicate' | 'expression' | 'query' | 'include'

export function kindOf(value: unknown): Kind | undefined {
  return (value as { [KIND]?: Kind } | null | undefined)?.[KIND]
}

/** The tree of a predicate or an expression. It may not be frozen yet. */
export function treeOf(value: unknown): LambdaNode {
  return (value as { [TREE]: LambdaNode })[TREE]
}
