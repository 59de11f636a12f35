// An application imports its predicates and adapters from its own modules, which a linter does not open.
// These functions tell them by the way they are called.
import { annotationOf } from './annotations.js'
import { constantOf, importOf } from './bindings.js'
import { callTaking, descendants, isFunction, isText, keyOf, methodCall, returnedBy } from './syntax.js'
import { unwrapped, wrapped, type Call, type Node, type Source } from './syntax.js'
import type { Inference } from './value.js'
import { DISTINCTIVE_METHODS, TELLING_OPERATORS, type Kind } from './vocabulary.js'

/** Paths, aliases and scoped packages may all be the application's own. A bare name is a library. */
const LIBRARY = /^(?!predikit$)[a-z][\w.:-]*$/

/** Whether a chain starts from a library or from a `new` object, and so is nothing of ours. */
export function isForeign(source: Source, expression: Node): boolean {
  if (unwrapped(expression).type === 'ThisExpression') return true
  const seen = new Set<Node>()
  for (let next: Node | undefined = expression; next && !seen.has(next);) {
    seen.add(next)
    const node = unwrapped(next)
    if (node.type === 'NewExpression' || node.type === 'Super') return true
    if (LIBRARY.test(importOf(source, node)?.module ?? '')) return true
    if (node.type === 'MemberExpression') next = node.object
    else next = node.type === 'CallExpression' ? node.callee : constantOf(source, node)
  }
  return false
}

/** Whether a chain starts with a field of the parameter: `row.name.lower()` does, and `eb.ref('x')` does not. */
function startsAtField(node: Node, parameter: string): boolean {
  const method = methodCall(node)
  if (method) return startsAtField(method.receiver, parameter)
  if (node.type !== 'MemberExpression' || keyOf(node) === 'classList') return false
  return node.object.type === 'Identifier'
    ? node.object.name === parameter
    : startsAtField(node.object, parameter)
}

/** Whether a function returns something like `row.name.eq(…)`. */
export function looksRecorded(source: Source, node: Node | undefined): boolean {
  if (!node || !isFunction(node)) return false
  const [row] = node.params
  if (row?.type !== 'Identifier' || !returnedBy(source, node).some(returned => returned)) return false
  return descendants(source, node.body).some(each => {
    const method = methodCall(each)
    if (!method || !startsAtField(method.receiver, row.name)) return false
    if (['any', 'all', 'none'].includes(method.name)) return looksRecorded(source, method.args[0])
    return TELLING_OPERATORS.has(method.name)
  })
}

/** Whether a call is the condition of a host: `.where(sql.where(…))`, or `where: filters.where('user', …)`. */
function isHostCondition(call: Call): boolean {
  const host = methodCall(callTaking(call))
  if (host) return host.name === 'where' && host.args.length === 1
  const { parent } = wrapped(call)
  return parent?.type === 'Property' && keyOf(parent) === 'where' && isText(call.arguments[0])
}

/** The kind of a receiver that is otherwise unknown, going by the method's name and arguments. */
export function guessReceiver(inference: Inference, call: Call): Kind | undefined {
  const { source } = inference
  const method = methodCall(call)
  if (!method) return undefined
  const { receiver, name, args } = method
  const [first, second] = args
  const isTest = (node: Node | undefined): boolean =>
    !!node && (looksRecorded(source, node) || inference.kindOf(node) === 'predicate')
  const isScopes = (node: Node): boolean =>
    node.type === 'ObjectExpression'
      ? node.properties.some(each => each.type === 'Property' && isTest(each.value))
      : inference.kindOf(node) === 'scopes' ||
        /scopes/i.test(source.getText(node.type === 'CallExpression' ? node.callee : node))

  const byArguments = (): Kind | undefined => {
    if (!first) return undefined
    if (name === 'unscoped') return 'adapter'
    if (name === 'scoped') return !second && isScopes(first) ? 'adapter' : undefined
    if (name === 'invoke') return inference.kindOf(first) === 'reference' ? 'expression' : undefined
    if (name === 'where' && args.length === 2)
      return isTest(second) || (!isFunction(second!) && isHostCondition(call)) ? 'adapter' : undefined
    // A type of the application's own may be a builder that takes predicates and does change itself.
    if (second || annotationOf(source, receiver)) return undefined
    if (name === 'and' || name === 'or') return isTest(first) ? 'predicate' : undefined
    return name === 'where' && isTest(first) ? 'query' : undefined
  }
  const kind = DISTINCTIVE_METHODS.get(name) ?? byArguments()
  return kind && !isForeign(source, receiver) ? kind : undefined
}

/** Whether a call is `predicate(…)` or `starter(…)`, though the function came by way of another module. */
export function looksLikeFactory(source: Source, { callee, arguments: [first] }: Call): boolean {
  if (callee.type !== 'Identifier' || !importOf(source, callee) || isForeign(source, callee)) return false
  if (callee.name === 'predicate') return looksRecorded(source, first)
  const options = callee.name === 'starter' && first?.type === 'ObjectExpression' ? first.properties : []
  return options.some(each => keyOf(each) === 'whenEmpty')
}
