import type {
  AliasableExpression,
  AliasedExpression,
  AliasNode,
  Expression,
  IdentifierNode,
  OperationNode,
} from 'kysely'
import type { JoinNode, RawNode, SelectQueryNode, TableNode } from 'kysely'
import type { Join, Sql, Subquery, TableName } from '../sql/host.js'

// Kysely's nodes are plain data. Making them directly is faster than its builders, and loads none of its code.

/** Another name for a column, if it has one in the statement. */
export type Rename = (table: TableName, column: string) => string | undefined

export function identifier(name: string): IdentifierNode {
  return { kind: 'IdentifierNode', name }
}

export function table({ schema, name }: TableName): TableNode {
  const qualified =
    schema === undefined
      ? { identifier: identifier(name) }
      : { schema: identifier(schema), identifier: identifier(name) }
  return { kind: 'TableNode', table: { kind: 'SchemableIdentifierNode', ...qualified } }
}

export function aliased(node: OperationNode, alias: OperationNode): AliasNode {
  return { kind: 'AliasNode', node, alias }
}

function joinNode({ table: source, alias, on }: Join, rename?: Rename): JoinNode {
  return {
    kind: 'JoinNode',
    joinType: alias.optional ? 'LeftJoin' : 'InnerJoin',
    table: aliased(table(source), identifier(alias.name)),
    on: { kind: 'OnNode', on: toNode(on, rename) },
  }
}

/** A real select node, as `withSchema` looks for tables only there. */
function subquery({ select, from, joins, where, tail }: Subquery, rename?: Rename): SelectQueryNode {
  return {
    kind: 'SelectQueryNode',
    selections: [{ kind: 'SelectionNode', selection: toNode(select, rename) as never }],
    from: {
      kind: 'FromNode',
      froms: from.map(([source, alias]) =>
        aliased('kind' in source ? toNode(source, rename) : table(source), identifier(alias.name)),
      ),
    },
    ...(joins.length > 0 && { joins: joins.map(join => joinNode(join, rename)) }),
    where: { kind: 'WhereNode', where: toNode(where, rename) },
    ...(tail && { endModifiers: [{ kind: 'SelectModifierNode', rawModifier: toNode(tail, rename) }] }),
  }
}

function append(fragment: Sql, texts: string[], nodes: OperationNode[], rename?: Rename): void {
  if (fragment.kind === 'text') {
    const { strings, parts } = fragment
    for (let i = 0; i < parts.length; i++) {
      texts[nodes.length] += strings[i]!
      append(parts[i]!, texts, nodes, rename)
    }
    texts[nodes.length] += strings[parts.length]!
    return
  }
  const node =
    fragment.kind === 'value'
      ? { kind: 'ValueNode' as const, value: fragment.value }
      : fragment.kind === 'column'
        ? {
            kind: 'ReferenceNode' as const,
            table: table(fragment.table),
            column: {
              kind: 'ColumnNode',
              column: identifier(rename?.(fragment.table, fragment.name) ?? fragment.name),
            },
          }
        : subquery(fragment, rename)
  nodes.push(node)
  texts.push('')
}

function toNode(fragment: Sql, rename?: Rename): RawNode {
  const sqlFragments = ['']
  const parameters: OperationNode[] = []
  append(fragment, sqlFragments, parameters, rename)
  return { kind: 'RawNode', sqlFragments, parameters }
}

/** SQL from the shared rules, as an expression that Kysely takes anywhere. */
export class SqlExpression<T> implements AliasableExpression<T> {
  readonly #node: RawNode

  constructor(fragment: Sql, rename?: Rename) {
    this.#node = toNode(fragment, rename)
  }

  get expressionType(): T | undefined {
    return undefined
  }

  as<A extends string>(alias: A | Expression<unknown>): AliasedExpression<T, A> {
    const node = aliased(this.#node, typeof alias === 'string' ? identifier(alias) : alias.toOperationNode())
    return { expression: this, alias, toOperationNode: () => node }
  }

  toOperationNode(): OperationNode {
    return this.#node
  }
}
