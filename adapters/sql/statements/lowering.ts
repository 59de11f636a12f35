import type { Family, FieldNode, Node, PlanKey } from 'predikit/kit'
import { NODE_COST, type Budget } from '../../../src/internal.js'
import { lowerCondition } from '../expressions/conditions.js'
import type { Context } from '../expressions/context.js'
import type { Dialect } from '../dialects/dialect.js'
import { commaList, type Sql, type TableName } from '../fragments/fragment.js'
import { sortTerms, sqlKeys } from './order.js'
import { atRow, stored } from '../expressions/relations.js'
import { lowerValue } from '../expressions/values.js'

/** Leaves most of the smallest engine's parameters to the rest of the statement. */
const INLINE_VALUES = 10_000

/** Ties the rules together for one lowering of the row `root`, which the host calls `table`. */
export class Lowering implements Context {
  readonly dialect: Dialect
  readonly tables = new Map<Node, TableName>()
  readonly budget: Budget
  readonly visibility: Context['visibility']
  writesNumbers = false
  usesOwnCollation = false
  readonly jsonTables = new Set<TableName>()
  readonly textReads: Context['textReads'] = []
  inlineValues: number
  existsTables = 0
  readonly #root: TableName
  #aliases = 0

  constructor(dialect: Dialect, budget: Budget, root: Node, table: TableName, hasScopes: boolean) {
    this.dialect = dialect
    this.budget = budget
    this.inlineValues = dialect.limits.inlineValues ?? INLINE_VALUES
    this.visibility = hasScopes ? new Map() : undefined
    this.#root = table
    this.tables.set(root, table)
  }

  /**
   * Of the host's names, a subquery uses only the root's, so that is the only one that it must not hide.
   * Engines and plugins may disregard case and underscores.
   */
  newAlias(): TableName {
    return { name: `${/^_*r_*\d/i.test(this.#root.name) ? 's' : 'r'}${++this.#aliases}` }
  }

  condition(node: Node, twoValued: boolean): Sql {
    return this.#paid(lowerCondition(this, node, twoValued))
  }

  value(node: Node, family: Family = 'unknown'): Sql {
    return this.#paid(lowerValue(this, node, family))
  }

  stored(node: FieldNode): Sql {
    return stored(this, node)
  }

  atRow(row: Node, lower: () => Sql): Sql {
    return atRow(this, row, lower)
  }

  orderBy(order: readonly PlanKey[], collected?: boolean): Sql {
    return commaList(sortTerms(this, sqlKeys(this, order), collected))
  }

  /** A fragment that is used twice is made once, so its length can grow faster than the work of making it. */
  #paid(fragment: Sql): Sql {
    this.budget.spend(NODE_COST)
    this.budget.afford(fragment.size)
    return fragment
  }
}
