import { variableOf } from '../analysis/bindings.js'
import { infer } from '../analysis/inference.js'
import { callTaking, functionReturning, methodCall, unwrapped, wrapped } from '../analysis/syntax.js'
import type { Call, Node, Source } from '../analysis/syntax.js'
import { isAdapter, resultOfMethod } from '../analysis/vocabulary.js'
import { metaOf, type Rule, type Suggestions } from './rule.js'

type Message = 'discarded' | 'assign'

function isDiscarded(expression: Node): boolean {
  const node = wrapped(expression)
  const { parent } = node
  const returning = functionReturning(node)
  if (returning) {
    const call = callTaking(returning)
    const name = methodCall(call)?.name
    return (
      name === 'forEach' || name === 'each' || ((name === 'map' || name === 'flatMap') && isDiscarded(call!))
    )
  }
  switch (parent?.type) {
    case 'ExpressionStatement':
      return true
    case 'AwaitExpression':
      return isDiscarded(parent)
    case 'LogicalExpression':
      return parent.right === node && isDiscarded(parent)
    case 'ConditionalExpression':
      return parent.test !== node && isDiscarded(parent)
    case 'SequenceExpression':
      return parent.expressions.at(-1) !== node || isDiscarded(parent)
    case 'ForStatement':
      return parent.test !== node
    default:
      return false
  }
}

function startOfChain(node: Node): Node {
  const method = methodCall(node)
  return method ? startOfChain(unwrapped(method.receiver)) : node
}

/** Suggests `p = p.and(q)`, where that is the whole mend. */
function assignment(source: Source, call: Call, start: Node): Suggestions<Message> {
  const variable = variableOf(source, start)
  const definition = variable?.defs[0]
  if (!variable || (definition?.type !== 'Variable' && definition?.type !== 'Parameter')) return []
  // A function that assigned to a module's variable would pass one request's filter on to the next.
  const home = variable.scope.variableScope
  if (home.type !== 'function' && home !== source.getScope(call).variableScope) return []
  // If nothing reads the variable afterwards, the author expects the caller to see the change.
  if (!variable.references.some(each => each.isRead() && each.identifier.range[0] >= call.range[1])) return []

  const declaration = definition.type === 'Variable' ? definition.parent : undefined
  const keyword = declaration?.kind === 'const' ? source.getFirstToken(declaration) : undefined
  if (keyword && (keyword.value !== 'const' || declaration!.parent.type === 'ExportNamedDeclaration'))
    return []
  const whole = wrapped(call)
  const text = `${variable.name} = ${source.getText(whole)}`
  return [
    {
      messageId: 'assign',
      data: { name: variable.name },
      fix: fixer => [
        ...(keyword ? [fixer.replaceText(keyword, 'let')] : []),
        fixer.replaceText(whole, whole.parent?.type === 'ExpressionStatement' ? text : `(${text})`),
      ],
    },
  ]
}

export const noDiscardedResult: Rule<Message> = {
  meta: metaOf('Use the result of a method of a predicate, a query or an adapter', {
    discarded:
      '{{method}}() gives a new {{kind}} and changes nothing, so this call has no effect. Use its result.',
    assign: 'Assign the result to {{name}}.',
  }),
  create(context) {
    const source = context.sourceCode
    const inference = infer(source)
    return {
      CallExpression(call) {
        const method = methodCall(call)
        const receiver = method && isDiscarded(call) ? inference.receiverOf(call) : undefined
        if (!receiver || resultOfMethod(receiver, method!.name) !== receiver) return
        const start = startOfChain(call)
        const keepsKind = receiver !== 'reference' && inference.kindOf(start) === receiver
        context.report({
          node: call,
          messageId: 'discarded',
          data: { method: method!.name, kind: isAdapter(receiver) ? 'adapter' : receiver },
          suggest: keepsKind ? assignment(source, call, start) : [],
        })
      },
    }
  },
}
