// Tells what a filter's author wrote from what was added to it: scopes, computed members and the keys that break ties.
import { lambda, parameter, type Node, type ParameterNode } from './nodes.js'
import { rewriteNode, walk } from './walk.js'

export const SCOPE = '(a scope)'
export const TIE_BREAKER = '(the key that breaks ties)'

/** What a message shows in place of an added node: a fixed phrase, or the expression as its author wrote it. */
export type Origin = typeof SCOPE | typeof TIE_BREAKER | Node

const origins = new WeakMap<Node, Origin>()

/** Nothing for a node that holds only what its author wrote. */
export function originOf(node: Node): Origin | undefined {
  return origins.get(node)
}

export function isOfScope(node: Node): boolean {
  return origins.get(node) === SCOPE
}

/**
 * Gives an origin to each call and field of a bound tree that has none yet. Constants get none, as other
 * predicates share them.
 */
export function withOrigin<N extends Node>(root: N, origin: Origin): N {
  walk(root, node => {
    if (origins.has(node)) return false
    if (node.kind === 'call' || node.kind === 'field') origins.set(node, origin)
    return true
  })
  return root
}

/** Marks the variable of a scope's lambda, since the lambda's body may fold to a constant. */
export function asScopeVariable<N extends Node>(variable: N): N {
  origins.set(variable, SCOPE)
  return variable
}

/** Whether a node is the lambda of a scope, which stands in a `where` around a relation. */
export function isScopeLambda(node: Node): boolean {
  return node.kind === 'lambda' && isOfScope(node.parameters[0]!)
}

const wholeTrees = new WeakSet<Node>()

/** Marks a tree that `prepare` or one of its steps gives to a program, which may print it with all that it holds. */
export function asWholeTree<N extends Node>(tree: N): N {
  wholeTrees.add(tree)
  return tree
}

/** Of a whole tree, a copy in which no node has an origin. Any other node stays as it is. */
export function revealedIfWhole(tree: Node): Node {
  if (!wholeTrees.has(tree)) return tree
  const variables = new Map<Node, ParameterNode>()
  const copyOf = (variable: Node): ParameterNode =>
    variables.get(variable) ?? variables.set(variable, parameter()).get(variable)!
  return rewriteNode(tree, node =>
    node.kind === 'parameter'
      ? copyOf(node)
      : node.kind === 'lambda'
        ? lambda(node.parameters.map(copyOf), node.body)
        : { ...node },
  )
}
