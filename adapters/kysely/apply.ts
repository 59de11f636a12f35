import type {
  AliasNode,
  IdentifierNode,
  KyselyPlugin,
  OperationNode,
  SelectionNode,
  SelectQueryNode,
  UnknownRow,
} from 'kysely'
import { misuse } from '../../src/internal.js'
import { ALWAYS, enclosed, type Clauses, type Sql, type SqlRules, type Target } from '../sql/host.js'
import { joiningOf, Joins, type AnyBuilder } from './joins.js'
import { SqlExpression } from './nodes.js'
import { isOpen, parenthesize } from './parentheses.js'

const unaliased = (node: OperationNode): OperationNode =>
  node.kind === 'AliasNode' ? (node as AliasNode).node : node

const aliasOf = ({ selection }: SelectionNode): string =>
  ((selection as Partial<AliasNode>).alias as Partial<IdentifierNode> | undefined)?.name ?? ''

/** Refuses a builder whose own clauses would quietly change what the query means. */
function checkHost(host: SelectQueryNode, clauses: Clauses): void {
  const { orderBy, skip, take, needsAllRows, columns, keepsHostColumns } = clauses
  if (host.setOperations)
    misuse('apply() got a union, of which it would reach only the first part. Apply the query to each part.')
  const isOrdered = orderBy.length > 0
  const isCut = host.limit ?? host.offset ?? host.fetch
  if ((isCut && (isOrdered || skip || take !== undefined)) || (isOrdered && host.orderBy))
    misuse('apply() got a builder with its own order or limit. Move them into the query.')
  const readsTable = host.from?.froms.length === 1 && unaliased(host.from.froms[0]!).kind === 'TableNode'
  if (needsAllRows && (host.where ?? host.joins ?? host.with ?? !readsTable)) {
    misuse(
      "skipWhile() and takeWhile() cannot see the builder's own where, join or subquery. Move the filter into the query.",
    )
  }
  if (!columns.length) return
  if (host.selections?.some(selection => /^predikit\d+$/.test(aliasOf(selection))))
    misuse(
      'apply() got a builder that has the cursors or includes of another query. Make one query of the two.',
    )
  const isDistinct = host.frontModifiers?.some(({ modifier }) => modifier === 'Distinct')
  if (isDistinct && keepsHostColumns)
    misuse(
      'Cursors and includes add columns, which would undo distinct(). Test a relation with any() in place of a join.',
    )
}

function withFilter(builder: AnyBuilder, host: SelectQueryNode, where: SqlExpression<boolean>): AnyBuilder {
  const filtered = builder.where(where)
  return host.where && isOpen(host.where.where) ? filtered.withPlugin(parenthesize) : filtered
}

function reader(read: NonNullable<Clauses['read']>, columns: Clauses['columns']): KyselyPlugin {
  const explained = new WeakSet<object>()
  return {
    transformQuery({ node, queryId }) {
      if ((node as SelectQueryNode).explain) explained.add(queryId)
      return node
    },
    transformResult({ result, queryId }) {
      if (explained.delete(queryId)) return Promise.resolve(result)
      const [first] = result.rows
      if (first && columns.some(([alias]) => !(alias in first)))
        misuse(
          'The columns that apply() selected are gone. To count rows, apply a query that has only a where.',
        )
      return Promise.resolve({ ...result, rows: read(result.rows) as UnknownRow[] })
    },
  }
}

export function checkBuilder(builder: unknown): AnyBuilder {
  if (typeof (builder as Partial<AnyBuilder> | undefined)?.clearSelect === 'function')
    return builder as AnyBuilder
  misuse("apply() takes a select builder first: apply(db.selectFrom('Track').selectAll(), 'track', query).")
}

export function applyQuery(builder: AnyBuilder, rules: SqlRules, target: Target, query: unknown): AnyBuilder {
  const host = builder.toOperationNode()
  const clauses = rules.clauses(target, query, joiningOf(host, target.table))
  checkHost(host, clauses)
  const { where, orderBy, skip, take, columns, keepsHostColumns, read } = clauses
  const joins = new Joins(clauses.joins)
  const expression = <T>(fragment: Sql): SqlExpression<T> => new SqlExpression(fragment, joins.rename)
  if (where !== ALWAYS) builder = withFilter(builder, host, expression(enclosed(where)))
  for (const term of orderBy) builder = builder.orderBy(expression(term))
  // SQLite and MySQL take no offset without a limit.
  if (skip || take !== undefined) builder = builder.limit(take ?? Number.MAX_SAFE_INTEGER)
  if (skip) builder = builder.offset(skip)
  if (!keepsHostColumns) builder = builder.clearSelect()
  if (columns.length) builder = builder.select(columns.map(([alias, value]) => expression(value).as(alias)))
  builder = joins.addTo(builder, rules.dialect.name, orderBy.length > 0)
  return read ? builder.withPlugin(reader(read, columns)) : builder
}
