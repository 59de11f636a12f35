import type { Predicate } from '../../builder/starter.js'
import { checkOptionNames } from '../../errors/options.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { ColumnReader } from '../grids/column-reader.js'
import { READER_OPTIONS, type ReaderOptions } from '../grids/reader.js'
import { readSent } from '../grids/sent.js'
import { GroupReader } from './groups.js'

/**
 * Turns a rule group of react-querybuilder, or its JSON text, into a predicate. Muted and unfinished rules are
 * left out, so a group with no other rule selects every row.
 *
 * @example
 * ```ts
 * const rules = {
 *   combinator: 'and',
 *   rules: [
 *     { field: 'milliseconds', operator: '>', value: '300000' },
 *     { field: 'genre.name', operator: '=', value: 'Rock' },
 *   ],
 * }
 * const filter = parseRuleGroup(model.track, rules, { allow: ['milliseconds', 'genre.name'] })
 * await db.selectFrom('Track').selectAll().where(sql.where('track', filter)).execute()
 * ```
 */
export function parseRuleGroup<E extends Entity>(
  entity: E,
  rules: unknown,
  options: ReaderOptions,
): Predicate<Row<E>> {
  checkOptionNames(options, READER_OPTIONS, 'parseRuleGroup()')
  const reader = new ColumnReader(entity, options)
  const { resolver } = reader
  return readSent(rules, resolver.limits, group =>
    resolver.predicate(
      new GroupReader(reader, resolver.root).group(group) ?? resolver.value(true, group.place),
    ),
  )
}
