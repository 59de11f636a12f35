import { annotationOfBinding, valueOfAnnotation, valueOfType } from './annotations.js'
import { exportedName } from './bindings.js'
import { looksLikeFactory } from './guesses.js'
import {
  callTaking,
  functionReturning,
  isWrapper,
  keyOf,
  methodCall,
  type Call,
  type Node,
} from './syntax.js'
import type { Inference } from './value.js'
import { argumentOfMethod, FUNCTION_ARGUMENTS, isMainArgument, type Kind } from './vocabulary.js'

function expectedOfArgument(inference: Inference, call: Call, argument: Node): Kind | undefined {
  const index = (call.arguments as Node[]).indexOf(argument)
  const name = exportedName(inference.source, call.callee)
  if (name === 'include') return index === 1 ? 'query' : undefined
  if (name) return index === 0 ? FUNCTION_ARGUMENTS.get(name) : undefined
  const method = methodCall(call)
  if (!method) return looksLikeFactory(inference.source, call) ? 'predicate' : undefined
  const receiver = inference.receiverOf(call)
  if (!receiver || !isMainArgument(receiver, method.name, index, method.args.length)) return undefined
  return argumentOfMethod(receiver, method.name)
}

/** What is expected of a property's value: in scopes, computed members, and the options of our functions. */
function expectedOfProperty(inference: Inference, property: Node): Kind | undefined {
  if (expectedAt(inference, property.parent!) === 'scopes') return 'predicate'
  const keys: (string | undefined)[] = []
  let outer = property
  while (outer.type === 'Property' || outer.parent?.type === 'Property') {
    if (outer.type === 'Property') keys.unshift(keyOf(outer))
    outer = outer.parent!
  }
  const call = callTaking(outer)
  if (!call) return undefined
  const name = exportedName(inference.source, call.callee)
  if (name === 'withComputed') return keys.length === 2 ? 'expression' : undefined
  if (name === 'defineModel') return keys.length === 3 && keys[1] === 'computed' ? 'expression' : undefined
  if (name && keys.length === 1 && keys[0] === 'scopes') return 'scopes'
  const takesWhere = name
    ? name === 'defineForm' || name === 'parseODataQuery'
    : inference.kindOf(call) === 'pagedForm'
  return takesWhere && keys.at(-1) === 'where' ? 'predicate' : undefined
}

function isListOfTests(inference: Inference, list: Node): boolean {
  if (list.parent?.type === 'SpreadElement') return isListOfTests(inference, list.parent.parent)
  const call = callTaking(list)
  const name = call && exportedName(inference.source, call.callee)
  return name === 'allOf' || name === 'anyOf'
}

/** What predikit, or an annotation with one of its types, expects in the place where a node stands. */
export function expectedAt(inference: Inference, node: Node): Kind | undefined {
  const { source } = inference
  const { parent } = node
  if (!parent) return undefined
  if (isWrapper(parent)) {
    const asserted = 'typeAnnotation' in parent ? valueOfType(source, parent.typeAnnotation) : undefined
    return asserted?.kind ?? expectedAt(inference, parent)
  }
  const returning = functionReturning(node)
  if (returning) {
    const call = callTaking(returning)
    if (call && methodCall(call)?.name === 'map' && isListOfTests(inference, call)) return 'predicate'
    return valueOfType(source, returning.returnType?.typeAnnotation)?.kind
  }
  switch (parent.type) {
    case 'CallExpression':
      return parent.callee === node ? undefined : expectedOfArgument(inference, parent, node)
    case 'Property':
      return parent.value === node ? expectedOfProperty(inference, parent) : undefined
    case 'ArrayExpression':
      return isListOfTests(inference, parent) ? 'predicate' : undefined
    case 'ConditionalExpression':
      return parent.test === node ? undefined : expectedAt(inference, parent)
    case 'LogicalExpression':
      return parent.right === node ? expectedAt(inference, parent) : undefined
    case 'VariableDeclarator':
      return valueOfAnnotation(source, annotationOfBinding(source, parent.id))?.kind
    default:
      return undefined
  }
}
