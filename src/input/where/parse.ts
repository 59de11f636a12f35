import type { Predicate } from '../../builder/starter.js'
import { checkOptionNames } from '../../errors/options.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { resolverFor } from '../resolve/encoding.js'
import { amending } from '../resolve/issues.js'
import type { FilterOptions } from '../text/parse.js'
import { readFilter } from './operators.js'

/**
 * Reads a filter object in MongoDB's style, as mingo, sift and CASL take it. It trusts nothing in it.
 *
 * @example
 * ```ts
 * const sent = { milliseconds: { $gt: 300_000 }, 'genre.name': 'Rock' }
 * parseWhere(model.track, sent, { allow: ['milliseconds', 'genre.name'] }).equals(longRock) // => true
 * ```
 */
export function parseWhere<E extends Entity>(
  entity: E,
  where: unknown,
  options: Pick<FilterOptions, 'allow' | 'limits' | 'strictEncoding'>,
): Predicate<Row<E>> {
  checkOptionNames(options, ['allow', 'limits', 'strictEncoding'], 'parseWhere()')
  const resolver = resolverFor(entity, options, 'exact')
  return amending(
    () => resolver.predicate(readFilter(resolver, resolver.root, { value: where, place: { path: [] } })),
    ({ path = [], message }) => {
      const location = path.join('.').slice(-200)
      return [{ message, path }, location ? `At ${location}: ${message}` : message]
    },
  )
}
