import type { Entity } from '../../model/entity.js'
import { resolverFor } from '../resolve/encoding.js'
import type { Place } from '../resolve/issues.js'
import { checkLimit } from '../resolve/limits.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Term } from '../resolve/term.js'
import type { FilterOptions } from '../text/parse.js'
import { Clock } from './clock.js'
import type { Sent } from './sent.js'

/** What every reader of a front end takes. */
export interface ReaderOptions extends Pick<
  FilterOptions,
  'allow' | 'converters' | 'limits' | 'strictEncoding'
> {
  /** The viewer's time zone, for dates that have none, such as `'Europe/Oslo'`. The default is `'UTC'`. */
  readonly timeZone?: string | undefined
  /** The time from which ranges such as "last 7 days" count. The default is the time of the call. */
  readonly now?: Date | undefined
}

export const READER_OPTIONS = ['allow', 'converters', 'limits', 'strictEncoding', 'timeZone', 'now']

/** A condition, or nothing for one that the library skips. */
export type Filter = Term | undefined

/** Makes the terms of one request. */
export class Reader {
  readonly resolver: Resolver
  readonly clock: Clock
  #skipped = 0

  constructor(entity: Entity, options: ReaderOptions) {
    // Text that is no label of an enum matches no row in a grid, and is no error.
    this.resolver = resolverFor(entity, options, 'unchecked')
    this.clock = new Clock(options.timeZone, options.now)
  }

  constant({ value, place }: Sent): Term {
    // Converters see a number only by its digits.
    if (typeof value === 'number' && Number.isFinite(value)) return this.resolver.number(`${value}`, place)
    return this.resolver.value(value, place)
  }

  join(op: 'and' | 'or', filters: readonly Filter[], place: Place): Filter {
    const terms = filters.filter(filter => filter !== undefined)
    return terms.length > 1 ? this.resolver.call(op, terms, place) : terms[0]
  }

  /** Reads one condition or group. Those that are skipped have a limit too, as they also take time. */
  part({ place }: Sent, read: () => Filter): Filter {
    let filter: Filter
    this.resolver.nested(place, () => (filter = read()) ?? this.resolver.root)
    if (!filter) checkLimit(this.resolver.limits, 'conditions', ++this.#skipped, place)
    return filter
  }

  /** Reads each item of an array, and joins those that are not skipped. */
  each(op: 'and' | 'or', list: Sent, read: (item: Sent) => Filter): Filter {
    const filters = list.items().map(item => this.part(item, () => read(item)))
    return this.join(op, filters, list.place)
  }
}
