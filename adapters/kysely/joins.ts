// Adds joins to the host's own select, so that the host cannot tell.
//
// Each is `join (select name as predikitj1c0 from account) as predikitj1`. Engines plan that as a plain join, and its
// columns have names that the host's own cannot clash with.
import type {
  AliasNode,
  IdentifierNode,
  JoinBuilder,
  KyselyPlugin,
  OperationNode,
  RawNode,
  ReferenceNode,
} from 'kysely'
import type { SelectionNode, SelectQueryBuilder, SelectQueryNode, TableNode, UnknownRow } from 'kysely'
import type { DialectName, Join, Joining, TableName } from '../sql/host.js'
import { aliased, identifier, SqlExpression, table, type Rename } from './nodes.js'

export type AnyBuilder = SelectQueryBuilder<Record<string, UnknownRow>, string, unknown>

/** A host's plugin may have changed the letter case and added underscores. */
const isOurs = (name: string | undefined): boolean => /^predikit_?j/i.test(name ?? '')

/** What a statement calls one of its tables. */
function nameOf(source: OperationNode): string | undefined {
  if (source.kind === 'TableNode') return (source as TableNode).table.identifier.name
  return source.kind === 'AliasNode'
    ? ((source as AliasNode).alias as Partial<IdentifierNode>).name
    : undefined
}

const sourcesOf = ({ from, joins = [] }: SelectQueryNode): OperationNode[] => [
  ...(from?.froms ?? []),
  ...joins.map(join => join.table),
]

const isRawStar = ({ selection }: SelectionNode): boolean => {
  const node: OperationNode = selection.kind === 'AliasNode' ? selection.node : selection
  return node.kind === 'RawNode' && /(^|,)\s*\*/.test((node as RawNode).sqlFragments.join('_'))
}

/** How the host's statement can take joins. Nothing where subqueries are safer. */
export function joiningOf(host: SelectQueryNode, root: TableName): Joining | undefined {
  const names = sourcesOf(host).map(nameOf)
  // After a comma, a join could not see the tables before it.
  if (host.from?.froms.length !== 1 || names.includes(undefined)) return undefined
  if (host.groupBy || host.endModifiers?.length || host.selections?.some(isRawStar)) return undefined
  const keepsRoot = (host.joins ?? []).every(
    ({ joinType }) => joinType !== 'RightJoin' && joinType !== 'FullJoin',
  )
  const earlier = names.filter(isOurs).length
  return {
    aliasOf: number => `predikitj${earlier + number}`,
    rootIsOptional: names[0] !== root.name || !keepsRoot,
  }
}

const reference = (owner: string | undefined, column: ReferenceNode['column']): ReferenceNode => ({
  kind: 'ReferenceNode',
  column,
  ...(owner !== undefined && { table: table({ name: owner }) }),
})

const columnNode = (name: string): ReferenceNode['column'] => ({
  kind: 'ColumnNode',
  column: identifier(name),
})

const isStar = ({ selection }: SelectionNode): boolean =>
  selection.kind === 'SelectAllNode' ||
  (selection.kind === 'ReferenceNode' && !selection.table && selection.column.kind === 'SelectAllNode')

/** The columns that our joins bring into a statement. */
function joinedColumns({ joins = [] }: SelectQueryNode): ReferenceNode[] {
  return joins
    .filter(join => isOurs(nameOf(join.table)))
    .flatMap(({ table: source }) =>
      ((source as AliasNode).node as SelectQueryNode).selections!.map(({ selection }) =>
        reference(nameOf(source), columnNode(nameOf(selection)!)),
      ),
    )
}

/** Keeps `*`, `for update` and `group by` meaning what they did, also where the host adds them later. */
function hidingJoins(dialect: DialectName, isOrdered: boolean): KyselyPlugin {
  return {
    transformQuery({ node }) {
      const query = node as SelectQueryNode
      const hosts = sourcesOf(query).flatMap(source => (isOurs(nameOf(source)) ? [] : (nameOf(source) ?? [])))
      const stars = hosts.map(
        name => ({ kind: 'SelectionNode', selection: reference(name, { kind: 'SelectAllNode' }) }) as const,
      )
      const selections = query.selections?.flatMap(each => (isStar(each) ? stars : [each]))
      if (dialect !== 'postgres') return { ...query, selections }
      const endModifiers = query.endModifiers?.map(each =>
        each.modifier?.startsWith('For') && !each.of
          ? { ...each, of: hosts.map(name => table({ name })) }
          : each,
      )
      // An order ends in the root's key, so each group has one root row, and with it one value of each joined column.
      const joined = isOrdered && query.groupBy ? joinedColumns(query) : []
      const groupBy = query.groupBy && {
        ...query.groupBy,
        items: [
          ...query.groupBy.items,
          ...joined.map(column => ({ kind: 'GroupByItemNode', groupBy: column }) as const),
        ],
      }
      return { ...query, selections, endModifiers, groupBy }
    },
    transformResult: ({ result }) => Promise.resolve(result),
  }
}

/** The joins of one query. Pass `rename` to each of its expressions, and then call `addTo`. */
export class Joins {
  readonly #joins: readonly Join[]
  /** For each alias, the new name of each column that is read. */
  readonly #columns: Map<TableName, Map<string, string>>

  constructor(joins: readonly Join[]) {
    this.#joins = joins
    this.#columns = new Map(joins.map(({ alias }) => [alias, new Map<string, string>()]))
  }

  readonly rename: Rename = (alias, column) => {
    const names = this.#columns.get(alias)
    if (names && !names.has(column)) names.set(column, `${alias.name}c${names.size}`)
    return names?.get(column)
  }

  addTo(builder: AnyBuilder, dialect: DialectName, isOrdered: boolean): AnyBuilder {
    if (!this.#joins.length) return builder
    // A later join's condition reads columns of an earlier one.
    const conditions = this.#joins.map(({ on }) => new SqlExpression<boolean>(on, this.rename))
    this.#joins.forEach(({ table: source, alias }, i) => {
      const derived: SelectQueryNode = {
        kind: 'SelectQueryNode',
        from: { kind: 'FromNode', froms: [table(source)] },
        selections: [...this.#columns.get(alias)!].map(([column, name]) => ({
          kind: 'SelectionNode',
          selection: aliased(reference(source.name, columnNode(column)), identifier(name)),
        })),
      }
      const node = aliased(derived, identifier(alias.name))
      const joined = { expression: conditions[i]!, alias: alias.name, toOperationNode: () => node }
      const on = (join: JoinBuilder<never, never>): JoinBuilder<never, never> => join.on(conditions[i]!)
      builder = alias.optional
        ? builder.leftJoin(joined, on as never)
        : builder.innerJoin(joined, on as never)
    })
    return builder.withPlugin(hidingJoins(dialect, isOrdered))
  }
}
