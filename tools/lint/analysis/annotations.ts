import { classMember, exportedName, variableOf } from './bindings.js'
import { keyOf, unwrapped, type Node, type Source } from './syntax.js'
import { declared, optional, type Value } from './value.js'
import { TYPES } from './vocabulary.js'

export interface Annotation {
  readonly type: Node
  readonly isOptional: boolean
}

/** Aliases are followed this far, as they may form a cycle in code that does not compile. */
const MAX_ALIASES = 8

/** The type with this file's aliases and interfaces looked up. */
function resolved(source: Source, type: Node, aliases = 0): Node {
  if (type.type !== 'TSTypeReference' || aliases > MAX_ALIASES) return type
  const declaration = variableOf(source, type.typeName)?.defs[0]?.node
  if (declaration?.type === 'TSInterfaceDeclaration') return declaration.body
  if (declaration?.type !== 'TSTypeAliasDeclaration') return type
  return resolved(source, declaration.typeAnnotation, aliases + 1)
}

function writtenOn(declaration: Node | undefined): Annotation | undefined {
  const written = declaration && 'typeAnnotation' in declaration ? declaration.typeAnnotation : undefined
  if (written?.type !== 'TSTypeAnnotation' || written.typeAnnotation.type === 'TSAnyKeyword') return undefined
  return {
    type: written.typeAnnotation,
    isOptional: 'optional' in declaration! && declaration.optional === true,
  }
}

function memberOf(
  source: Source,
  owner: Annotation | undefined,
  name: string | undefined,
): Annotation | undefined {
  const type = owner && resolved(source, owner.type)
  const members =
    type?.type === 'TSTypeLiteral' ? type.members : type?.type === 'TSInterfaceBody' ? type.body : []
  const member = writtenOn(members.find(each => name !== undefined && keyOf(each) === name))
  return member && { type: member.type, isOptional: member.isOptional || owner!.isOptional }
}

/** The annotation of a declared name, which may stand on the pattern around it. */
export function annotationOfBinding(source: Source, binding: Node): Annotation | undefined {
  const { parent } = binding
  if (parent?.type !== 'Property' || parent.parent.type !== 'ObjectPattern') return writtenOn(binding)
  return memberOf(source, annotationOfBinding(source, parent.parent), keyOf(parent))
}

/** The type that this file writes for a variable or a member. */
export function annotationOf(source: Source, expression: Node): Annotation | undefined {
  const node = unwrapped(expression)
  if (node.type === 'MemberExpression') {
    return node.object.type === 'ThisExpression'
      ? writtenOn(classMember(node, keyOf(node)))
      : memberOf(source, annotationOf(source, node.object), keyOf(node))
  }
  const binding = variableOf(source, node)?.defs[0]?.name
  return binding && annotationOfBinding(source, binding)
}

const isEmptyType = (type: Node): boolean =>
  type.type === 'TSUndefinedKeyword' || type.type === 'TSNullKeyword' || type.type === 'TSLiteralType'

export function valueOfType(source: Source, written: Node | null | undefined): Value | undefined {
  const type = written ? resolved(source, written) : undefined
  const named = (each: Node): Value | undefined =>
    each.type === 'TSTypeReference' ? declared(TYPES.get(exportedName(source, each.typeName))) : undefined
  if (type?.type !== 'TSUnionType') return type && named(type)
  const [only, ...others] = type.types.filter(each => !isEmptyType(each))
  return only && others.length === 0 ? optional(named(resolved(source, only))?.kind) : undefined
}

export function valueOfAnnotation(source: Source, annotation: Annotation | undefined): Value | undefined {
  const value = valueOfType(source, annotation?.type)
  return annotation?.isOptional ? optional(value?.kind) : value
}
