// Older versions of SQLite, D1's among them, find no column of an outer query in a subquery's `order by`.
import { column, commaList, keyword, mapParts, sql, subquery } from '../fragments/fragment.js'
import type { Sql, Subquery, TableName } from '../fragments/fragment.js'

/**
 * A subquery that sorts. Outer columns reach its order through one more source, of a single row:
 * `from b order by b.x - a.x` becomes `from b, (select a.x as c0) as bo order by b.x - bo.c0`.
 */
export function sortedSubquery(select: Sql, from: Subquery['from'], where: Sql, tail: Sql): Sql {
  const alias = { name: `${from[0]![1].name}o` }
  const selected: Sql[] = []
  const visit = (fragment: Sql, inner: readonly TableName[]): Sql => {
    if (fragment.kind === 'column' && !inner.includes(fragment.table)) {
      const name = `c${selected.length}`
      selected.push(sql`${fragment} as ${keyword(name)}`)
      return column(alias, name)
    }
    const own =
      fragment.kind === 'subquery'
        ? [...inner, ...fragment.from.map(([, each]) => each), ...fragment.joins.map(join => join.alias)]
        : inner
    return mapParts(fragment, part => visit(part, own))
  }
  const order = visit(
    tail,
    from.map(([, each]) => each),
  )
  return selected.length
    ? subquery(select, [...from, [sql`(select ${commaList(selected)})`, alias]], where, order)
    : subquery(select, from, where, tail)
}
