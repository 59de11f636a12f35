import { fieldOf, isCall, sourceOf, type Field, type LambdaNode, type Node } from 'predikit/kit'
import { IN_MEMORY, join, serviceName, unsupported, type Context, type Filter } from './context.js'

// Writes the paths to rows and members, and tracks where they can be missing.

/** An OData expression, and the cases in which predikit counts its value as missing. */
export interface ValueExpression {
  readonly text: string
  /** Paths that can be null, and then make the expression null. */
  readonly nulls: readonly string[]
  /**
   * Conditions that must hold too, such as a scope: where one fails, the value is missing though the service
   * has one.
   */
  readonly guards: readonly ((negated: boolean) => Filter)[]
}

/** A member of the row at the top with one of these names would be read as a literal or an operator. */
const RESERVED = /^(null|true|false|inf|nan|not)$/i

export const guardsOf = (operands: readonly ValueExpression[], negated: boolean): Filter[] =>
  operands.flatMap(({ guards }) => guards.map(guard => guard(negated)))

export function anyMissing(operands: readonly ValueExpression[], negated = false): Filter {
  const nulls = operands.flatMap(({ nulls }) =>
    nulls.map(path => ({ text: `${path} ${negated ? 'ne' : 'eq'} null` })),
  )
  return join(negated ? 'and' : 'or', [...nulls, ...guardsOf(operands, !negated)])
}

export function memberPath(context: Context, of: string, member: Parameters<typeof serviceName>[1]): string {
  const name = serviceName(context, member)
  if (of || !RESERVED.test(name)) return of ? `${of}/${name}` : name
  return context.paths.get(context.root) === ''
    ? `$it/${name}`
    : unsupported(`the name "${name}" in a count`, IN_MEMORY)
}

/** The lambdas of one row, all true; or with `negated`, not all. */
export function lowerLambdas(
  context: Context,
  lambdas: readonly LambdaNode[],
  path: string,
  negated = false,
): Filter {
  const terms = lambdas.map(({ parameters, body }) =>
    context.lower({ ...context, paths: new Map(context.paths).set(parameters[0]!, path) }, body, negated),
  )
  return join(negated ? 'or' : 'and', terms)
}

/**
 * Inside a lambda or a count, services differ on whose member a bare name is. So the root's `name` becomes
 * `$it/name`.
 */
export function nestedContext(context: Context, variable?: string): Context {
  const { root, depth, variables } = context
  const paths = new Map([[root, '$it']])
  for (const [row, path] of context.paths) {
    if (['$it', ...variables].includes(path.split('/', 1)[0]!)) paths.set(row, path)
    // Further in, a bare path starts at the element of a count, which has no name.
    else if (path && !depth) paths.set(row, `$it/${path}`)
  }
  return { ...context, paths, depth: depth + 1, variables: variable ? [...variables, variable] : variables }
}

/** Takes the `where` calls off the elements of a list field, as `sourceOf` does for a relation. */
function listSourceOf(rows: Node): { parent: Node; relation: Field; filters: LambdaNode[] } | undefined {
  const filters: LambdaNode[] = []
  for (; isCall(rows, 'where'); rows = rows.args[0]!) filters.unshift(rows.args[1] as LambdaNode)
  const list = isCall(rows, 'elements') ? rows.args[0]! : undefined
  return list?.kind === 'field' ? { parent: list.of, relation: fieldOf(list)!, filters } : undefined
}

/** The path to a relation or a list, the row that has it, and the conditions on its rows or elements. */
export function relationPath(
  context: Context,
  rows: Node,
): { parent: ValueExpression; text: string; filters: readonly LambdaNode[] } {
  const source =
    sourceOf(rows) ??
    listSourceOf(rows) ??
    unsupported(rows, `It cannot pick a row of a collection. ${IN_MEMORY}`)
  const parent = rowPath(context, source.parent)
  return { parent, text: memberPath(context, parent.text, source.relation), filters: source.filters }
}

/** A lambda's row, or a to-one row. The service knows no scope, so a scope guards the row. */
export function rowPath(context: Context, row: Node): ValueExpression {
  if (row.kind === 'parameter') {
    const text =
      context.paths.get(row) ?? unsupported('a lambda that uses the row of a count around it', IN_MEMORY)
    return { text, nulls: [], guards: [] }
  }
  const { parent, text, filters } = relationPath(context, row)
  const scope = (negated: boolean): Filter => lowerLambdas(context, filters, text, negated)
  return { text, nulls: [text], guards: filters.length ? [...parent.guards, scope] : parent.guards }
}
