import type { TSESTree } from '@typescript-eslint/utils'
import { isText, keyOf, unwrapped, type Node, type Source, type Variable } from './syntax.js'

export interface Import {
  readonly module: string
  /** The name of the export. It is absent for the module as a whole. */
  readonly name?: string | undefined
}

export function variableOf(source: Source, node: Node): Variable | undefined {
  if (node.type !== 'Identifier') return undefined
  for (let scope = source.getScope(node); ; scope = scope.upper) {
    const variable = scope.set.get(node.name)
    if (variable || !scope.upper) return variable
  }
}

/** The expression that a variable is declared with, if nothing else is ever assigned to it. */
export function constantOf(source: Source, node: Node): Node | undefined {
  const variable = variableOf(source, node)
  const definition = variable?.defs[0]
  if (definition?.node.type === 'FunctionDeclaration' && definition.type === 'FunctionName')
    return definition.node
  if (definition?.node.type !== 'VariableDeclarator' || definition.node.id !== definition.name)
    return undefined
  if (variable!.references.some(reference => reference.isWrite() && !reference.init)) return undefined
  return definition.node.init ? unwrapped(definition.node.init) : undefined
}

function loadedBy(node: Node | null): Import | undefined {
  const call = node && unwrapped(node)
  if (call?.type === 'AwaitExpression' && call.argument.type === 'ImportExpression')
    return isText(call.argument.source) ? { module: call.argument.source.value } : undefined
  if (call?.type !== 'CallExpression' || call.callee.type !== 'Identifier') return undefined
  const [module] = call.arguments
  return call.callee.name === 'require' && isText(module) ? { module: module.value } : undefined
}

const memberOf = (whole: Import | undefined, name: string | undefined): Import | undefined =>
  whole && whole.name === undefined && name !== undefined ? { module: whole.module, name } : undefined

/** Where a value or a type comes from, by `import`, `await import` or `require`. */
export function importOf(source: Source, expression: Node): Import | undefined {
  const node = unwrapped(expression)
  if (node.type === 'MemberExpression') return memberOf(importOf(source, node.object), keyOf(node))
  if (node.type === 'TSQualifiedName') return memberOf(importOf(source, node.left), node.right.name)
  const definition = variableOf(source, node)?.defs[0]
  if (!definition) return loadedBy(node)

  const declared: Node = definition.node
  if (declared.parent?.type === 'ImportDeclaration') {
    const module = declared.parent.source.value
    if (declared.type !== 'ImportSpecifier') return { module }
    return { module, name: isText(declared.imported) ? declared.imported.value : declared.imported.name }
  }
  if (declared.type !== 'VariableDeclarator') return undefined
  const { id, init } = declared
  if (id === definition.name)
    return init?.type === 'MemberExpression' ? memberOf(loadedBy(init.object), keyOf(init)) : loadedBy(init)
  const property = definition.name.parent
  return property.parent === id ? memberOf(loadedBy(init), keyOf(property)) : undefined
}

/** The name under which one of predikit's entry points exports this value or type. */
export function exportedName(source: Source, node: Node): string | undefined {
  const found = importOf(source, node)
  return found && /^predikit(\/|$)/.test(found.module) ? found.name : undefined
}

/** The declaration of `this.name` in the class around a node. */
export function classMember(node: Node, name: string | undefined): Node | undefined {
  let body: Node | undefined = node
  while (body && body.type !== 'ClassBody') {
    // Any other function has a `this` of its own.
    const isMethod = body.parent?.type === 'MethodDefinition'
    if (body.type === 'FunctionDeclaration' || (body.type === 'FunctionExpression' && !isMethod))
      return undefined
    body = body.parent
  }
  for (const member of body?.body ?? []) {
    if (name !== undefined && keyOf(member) === name) return member
    if (member.type !== 'MethodDefinition') continue
    for (const each of member.value.params) {
      const parameter: TSESTree.Node | undefined =
        each.type === 'TSParameterProperty' ? each.parameter : undefined
      const id = parameter?.type === 'AssignmentPattern' ? parameter.left : parameter
      if (id?.type === 'Identifier' && id.name === name) return id
    }
  }
  return undefined
}
