import { annotationOf, valueOfAnnotation, valueOfType } from './annotations.js'
import { classMember, constantOf, exportedName, variableOf } from './bindings.js'
import { guessReceiver, looksLikeFactory } from './guesses.js'
import { isFunction, isWrapper, keyOf, methodCall, returnedBy, unwrapped } from './syntax.js'
import type { Call, Node, Source, Variable } from './syntax.js'
import { certain, declared, oneOf, optional, type Inference, type Value } from './value.js'
import { initialValue, overallValue } from './variables.js'
import { FUNCTION_RESULTS, resultOfMethod, type Kind } from './vocabulary.js'

/** Tells which expressions of one file hold something of predikit's, from the syntax and the scopes alone. */
export function infer(source: Source): Inference {
  const known = new Map<Node | Variable, Value | undefined>()
  const inference: Inference = { source, valueOf, kindOf, receiverOf }

  /** A question that comes up again while it is being answered gets "unknown", which ends every cycle. */
  function once(key: Node | Variable, compute: () => Value | undefined): Value | undefined {
    if (!known.has(key)) known.set(key, undefined).set(key, compute())
    return known.get(key)
  }

  function kindOf(node: Node): Kind | undefined {
    return valueOf(node)?.kind
  }

  function receiverOf(call: Call): Kind | undefined {
    const method = methodCall(call)
    return method && (kindOf(method.receiver) ?? guessReceiver(inference, call))
  }

  function valueOf(node: Node): Value | undefined {
    if (node.type !== 'Identifier') return once(node, () => valueOfExpression(node))
    const variable = variableOf(source, node)
    return variable && once(variable, () => valueOfVariable(variable))
  }

  function valueOfVariable(variable: Variable): Value | undefined {
    const initial = initialValue(inference, variable)
    // In `p = p.and(q)`, the right side needs the value of `p`.
    known.set(variable, initial)
    return overallValue(inference, variable, initial)
  }

  function valueOfExpression(node: Node): Value | undefined {
    if (isWrapper(node)) {
      const value = valueOf(node.expression)
      const asserted = 'typeAnnotation' in node ? valueOfType(source, node.typeAnnotation) : undefined
      // A cast does not make a value present.
      return value ?? optional(asserted?.kind)
    }
    switch (node.type) {
      case 'CallExpression':
        return valueOfCall(node)
      case 'MemberExpression': {
        const owner = valueOf(node.object)
        if (owner?.kind === 'reference') return mayShortCircuit(node) ? owner : certain('reference')
        const held = propertyOf(node)
        const value = valueOfAnnotation(source, annotationOf(source, node)) ?? (held && valueOf(held))
        // A property can be assigned from anywhere.
        return value?.presence === 'certain' ? declared(value.kind) : value
      }
      case 'ConditionalExpression':
        return oneOf([valueOf(node.consequent), valueOf(node.alternate)])
      case 'LogicalExpression': {
        const [left, right] = [valueOf(node.left), valueOf(node.right)]
        if (node.operator === '&&') return left ? right && oneOf([left, right]) : optional(right?.kind)
        return right ?? (left?.presence === 'optional' ? undefined : left)
      }
      default:
        return undefined
    }
  }

  /** The expression that a class or a constant object of this file gives a member. */
  function propertyOf(member: Node & { object: Node }): Node | undefined {
    const name = keyOf(member)
    const owner = constantOf(source, member.object)
    const declaration =
      member.object.type === 'ThisExpression'
        ? classMember(member, name)
        : owner?.type === 'ObjectExpression' && name !== undefined
          ? owner.properties.findLast(each => keyOf(each) === name)
          : undefined
    const holds = ['Property', 'PropertyDefinition', 'MethodDefinition'].includes(declaration?.type ?? '')
    return (holds && (declaration as { value: Node | null }).value) || undefined
  }

  function valueOfCall(call: Call): Value | undefined {
    const name = exportedName(source, call.callee)
    if (name) return certain(FUNCTION_RESULTS.get(name))
    if (looksLikeFactory(source, call)) return certain('predicate')

    const callee = unwrapped(call.callee)
    if (kindOf(callee) === 'operator') return call.optional ? optional('reference') : certain('reference')
    const local = callee.type === 'MemberExpression' ? propertyOf(callee) : constantOf(source, callee)
    if (local && isFunction(local)) {
      if (local.async || local.generator) return undefined
      if (local.returnType) return valueOfType(source, local.returnType.typeAnnotation)
      return oneOf(returnedBy(source, local).map(returned => returned && valueOf(returned)))
    }
    const receiver = receiverOf(call)
    const result = receiver && resultOfMethod(receiver, methodCall(call)!.name)
    return mayShortCircuit(call) ? optional(result) : certain(result)
  }

  return inference
}

/** Whether a chain has a `?.`, and so may give `undefined`. */
function mayShortCircuit(node: Node): boolean {
  if (node.type === 'CallExpression') return node.optional || mayShortCircuit(node.callee)
  return node.type === 'MemberExpression' && (node.optional || mayShortCircuit(node.object))
}
