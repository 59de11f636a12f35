import { annotationOfBinding, valueOfAnnotation } from './annotations.js'
import { importOf } from './bindings.js'
import { guessReceiver } from './guesses.js'
import { expectedAt } from './positions.js'
import { callOn, isFunction, isNullish, isTested, mentions, wrapped } from './syntax.js'
import type { FunctionNode, Node, Source, Variable } from './syntax.js'
import { certain, declared, oneOf, optional, type Inference, type Value } from './value.js'
import type { Kind } from './vocabulary.js'

const readsOf = (variable: Variable): Node[] =>
  variable.references.filter(reference => reference.isRead()).map(reference => reference.identifier)

function firstKind(nodes: readonly Node[], kindOf: (node: Node) => Kind | undefined): Kind | undefined {
  for (const node of nodes) {
    const kind = kindOf(node)
    if (kind) return kind
  }
  return undefined
}

/** The object pattern that a name is taken from, at any depth, or else the name itself. */
const patternAround = (binding: Node): Node =>
  binding.parent?.type === 'Property' && binding.parent.parent.type === 'ObjectPattern'
    ? patternAround(binding.parent.parent)
    : binding

/** What predikit passes to a function that is handed to it, in place or by its name. */
function valueOfParameter(inference: Inference, lambda: FunctionNode, binding: Node): Value | undefined {
  const pattern = patternAround(binding)
  const index = (lambda.params as Node[]).indexOf(pattern)
  if (index < 0) return undefined
  const declaration = lambda.parent.type === 'VariableDeclarator' ? lambda.parent : lambda
  const names = inference.source
    .getDeclaredVariables(declaration)
    .filter(each => each.defs[0]?.type !== 'Parameter')
  const role = firstKind([lambda, ...names.flatMap(readsOf)], node => expectedAt(inference, node))
  if (role === 'query') return index === 0 && pattern === binding ? certain('query') : undefined
  // A test's second parameter is a plain value, as in `andIfPresent`.
  return role === 'expression' || (role === 'predicate' && index === 0) ? certain('reference') : undefined
}

function isPresenceTest(source: Source, read: Node): boolean {
  const node = wrapped(read)
  const { parent } = node
  if (isTested(node)) return true
  if (parent?.type === 'MemberExpression') return parent.optional
  if (parent?.type === 'BinaryExpression') return isNullish(parent.left) || isNullish(parent.right)
  if (parent?.type !== 'LogicalExpression' || parent.left !== node) return false
  return parent.operator === '??' || mentions(source, parent.right, node)
}

/** What a variable of unknown origin holds, going by where the file passes it and what it calls on it. */
function valueByUse(inference: Inference, variable: Variable, binding: Node): Value | undefined {
  const { source } = inference
  const reads = readsOf(variable)
  const kind =
    firstKind(reads, read => {
      const call = callOn(read)
      return call && guessReceiver(inference, call)
    }) ?? firstKind(reads, read => expectedAt(inference, read))
  const isThere = kind && importOf(source, binding) && !reads.some(read => isPresenceTest(source, read))
  return isThere ? declared(kind) : optional(kind)
}

/** What a variable holds when it is declared. */
export function initialValue(inference: Inference, variable: Variable): Value | undefined {
  const [definition] = variable.defs
  if (!definition) return undefined
  const { name: binding, node }: { name: Node; node: Node } = definition
  const annotated = valueOfAnnotation(inference.source, annotationOfBinding(inference.source, binding))
  if (definition.type === 'Parameter')
    return annotated ?? (isFunction(node) ? valueOfParameter(inference, node, binding) : undefined)
  if (node.type !== 'VariableDeclarator') return undefined
  if (!node.init) return node.parent.declare ? annotated : optional(annotated?.kind)
  const value = inference.valueOf(node.init)
  if (node.id === binding)
    return annotated && (annotated.presence === 'optional' || !value) ? annotated : value
  return annotated ?? (patternAround(binding) === node.id && value?.kind === 'reference' ? value : undefined)
}

/** What a variable holds at any time, given what it holds at first. */
export function overallValue(
  inference: Inference,
  variable: Variable,
  initial: Value | undefined,
): Value | undefined {
  const [definition] = variable.defs
  if (!definition) return undefined
  const assigned = variable.references.flatMap(reference => {
    if (!reference.isWrite() || reference.init) return []
    const { parent } = reference.identifier
    if (parent.type === 'AssignmentPattern' && definition.name === reference.identifier) return []
    if (parent.type !== 'AssignmentExpression') return [undefined]
    // `p &&= q` is a mistake to report, so it must not make `p` look optional.
    return parent.operator !== '=' && initial ? [] : [inference.valueOf(parent.right)]
  })
  return oneOf([initial, ...assigned]) ?? valueByUse(inference, variable, definition.name)
}
