import type { TSESLint, TSESTree } from '@typescript-eslint/utils'

export type Node = TSESTree.Node
export type Call = TSESTree.CallExpression
export type Source = Readonly<TSESLint.SourceCode>
export type Variable = TSESLint.Scope.Variable
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionExpression | TSESTree.FunctionDeclaration

export interface MethodCall {
  readonly receiver: Node
  readonly name: string
  readonly args: readonly Node[]
}

const WRAPPERS = [
  'ChainExpression',
  'TSAsExpression',
  'TSNonNullExpression',
  'TSSatisfiesExpression',
  'TSTypeAssertion',
]

/** Whether a node only wraps an expression, and has the same value at run time. */
export const isWrapper = (node: Node): node is Node & { expression: Node } => WRAPPERS.includes(node.type)

export const unwrapped = (node: Node): Node => (isWrapper(node) ? unwrapped(node.expression) : node)

/** The node with all the wrappers around it. */
export const wrapped = (node: Node): Node =>
  node.parent && isWrapper(node.parent) ? wrapped(node.parent) : node

export const isFunction = (node: Node): node is FunctionNode =>
  node.type === 'ArrowFunctionExpression' ||
  node.type === 'FunctionExpression' ||
  node.type === 'FunctionDeclaration'

export const isText = (node: Node | undefined): node is TSESTree.StringLiteral =>
  node?.type === 'Literal' && typeof node.value === 'string'

export const isNullish = (node: Node): boolean =>
  node.type === 'Literal' ? node.raw === 'null' : node.type === 'Identifier' && node.name === 'undefined'

/** The name that a member access reads, or that a property declares, unless it is computed at run time. */
export function keyOf(node: Node): string | undefined {
  const key = node.type === 'MemberExpression' ? node.property : 'key' in node ? node.key : undefined
  if (isText(key)) return key.value
  if (!key || ('computed' in node && node.computed)) return undefined
  return key.type === 'Identifier' ? key.name : key.type === 'PrivateIdentifier' ? `#${key.name}` : undefined
}

export function methodCall(node: Node | undefined): MethodCall | undefined {
  if (node?.type !== 'CallExpression') return undefined
  const callee = unwrapped(node.callee)
  if (callee.type !== 'MemberExpression') return undefined
  const name = keyOf(callee)
  return name === undefined ? undefined : { receiver: callee.object, name, args: node.arguments }
}

/** The call that has this node as an argument. */
export function callTaking(node: Node): Call | undefined {
  const argument = wrapped(node)
  const { parent } = argument
  return parent?.type === 'CallExpression' && parent.callee !== argument ? parent : undefined
}

/** The call of a method on this node. */
export function callOn(node: Node): Call | undefined {
  const receiver = wrapped(node)
  const member = receiver.parent
  if (member?.type !== 'MemberExpression' || member.object !== receiver) return undefined
  return member.parent.type === 'CallExpression' && member.parent.callee === member
    ? member.parent
    : undefined
}

/** The function that returns this node. */
export function functionReturning(node: Node): FunctionNode | undefined {
  const { parent } = node
  if (parent?.type === 'ArrowFunctionExpression' && parent.body === node) return parent
  if (parent?.type !== 'ReturnStatement') return undefined
  let outer: Node | undefined = parent
  while (outer && !isFunction(outer)) outer = outer.parent
  return outer
}

/** The node and all that is inside it. Nodes that fail `enters` are listed, but not their insides. */
export function descendants(source: Source, node: Node, enters = (_: Node): boolean => true): Node[] {
  const found = [node]
  for (const parent of found) {
    if (!enters(parent)) continue
    for (const key of source.visitorKeys[parent.type] ?? []) {
      const children = [parent[key as keyof Node]].flat() as unknown as (Node | null | undefined)[]
      for (const child of children) if (child) found.push(child)
    }
  }
  return found
}

/** What a function can return. `undefined` stands for a bare `return`, or for a body that may run out. */
export function returnedBy(source: Source, { body }: FunctionNode): (Node | undefined)[] {
  if (body.type !== 'BlockStatement') return [body]
  const returned = descendants(source, body, node => !isFunction(node)).flatMap(node =>
    node.type === 'ReturnStatement' ? [node.argument ?? undefined] : [],
  )
  return body.body.at(-1)?.type === 'ReturnStatement' ? returned : [...returned, undefined]
}

/** Whether `outer` contains an expression that is spelled like `inner`. */
export function mentions(source: Source, outer: Node, inner: Node): boolean {
  const wanted = unwrapped(inner)
  const text = source.getText(wanted)
  return descendants(source, outer).some(node => node.type === wanted.type && source.getText(node) === text)
}

/** Whether JavaScript only asks if the node is truthy, as in the test of an `if`. */
export function isTested(node: Node): boolean {
  const whole = wrapped(node)
  const { parent } = whole
  if (parent?.type === 'LogicalExpression') return isTested(parent)
  if (parent?.type === 'UnaryExpression') return parent.operator === '!' && isTested(parent)
  return !!parent && parent.type !== 'SwitchCase' && 'test' in parent && parent.test === whole
}
