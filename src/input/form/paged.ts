import { allOf, predicate } from '../../builder/predicates.js'
import { query, type Query, type Sort } from '../../builder/query.js'
import type { Test } from '../../builder/refs.js'
import type { Predicate } from '../../builder/starter.js'
import type { Entity } from '../../model/entity.js'
import { fail, PredikitError } from '../../errors/error.js'
import { checkOptionNames } from '../../errors/options.js'
import { typing } from '../../values/types.js'
import { accessTo, type Allow } from '../resolve/access.js'
import { reject } from '../resolve/issues.js'
import { usualPageSize } from '../resolve/page-size.js'
import { parseSort } from '../text/parse.js'
import { formReader, type FormReader } from './reader.js'
import type { Control, FormSettings } from './submission.js'
import type { Region } from './values.js'

/**
 * How a form sorts and pages.
 *
 * @example
 * ```ts
 * const paging: PagingOptions<Track> = { allow: ['name'], defaultSort: 'name', pageSize: 20, maxPageSize: 100 }
 * ```
 */
export interface PagingOptions<T> {
  /** What input may sort by. An order reveals a hidden field as a filter does. */
  readonly allow: Allow
  /** The largest page. Asking for more is a `limit` error. */
  readonly maxPageSize: number
  /** The size of a page when input names none. The default is `maxPageSize`. */
  readonly pageSize?: number | undefined
  /** The order when input names none, such as `name desc, id`. The default is the entity's key. */
  readonly defaultSort?: string | undefined
  /** A condition of your own, which every row must pass too. */
  readonly where?: Test<T>
}

interface PageValues {
  sort?: string
  page?: number
  pageSize?: number
}

interface Page<T> {
  /** The filter, order and page. */
  readonly query: Query<T>
  /** The filter alone, to count the rows of all pages. */
  readonly predicate: Predicate<T>
  /** Counted from 1. */
  readonly page: number
  readonly pageSize: number
}

/**
 * A form that also reads `sort`, `page` and `pageSize`, and parses to a query.
 *
 * @example
 * ```ts
 * const list: PagedForm<Track, object> = defineForm(model.track, {}).paged({ allow: [], maxPageSize: 50 })
 * ```
 */
export type PagedForm<T, V> = FormReader<Query<T>, Page<T>, V & PageValues>

interface Base<T> {
  readonly entity: Entity
  readonly settings: FormSettings
  readonly region: Region
  readonly predicateOf: (meanings: ReadonlyMap<string, unknown>) => Predicate<T>
}

function countControl(region: Region, most: number): Control<number> {
  return {
    valueOptions: { ...region, typing: typing('integer', false), most },
    use(values) {
      const count = values[0] as number
      if (count < 1) reject(`${count} is too small. Ask for 1 or more.`)
      if (count > most) reject(`${count} is too large. Ask for at most ${most}.`, {}, 'limit')
      return count
    },
  }
}

function readDefaultSort(entity: Entity, text: string): Sort<never> {
  try {
    return parseSort(entity, text, { allow: 'all' })
  } catch (error) {
    if (error instanceof PredikitError)
      fail('misuse', `paged() cannot read its defaultSort. ${error.message}`)
    throw error
  }
}

export function pagedForm<T, V>(base: Base<T>, options: PagingOptions<T>): PagedForm<T, V> {
  const { entity, settings, region, predicateOf } = base
  checkOptionNames(options, ['allow', 'maxPageSize', 'pageSize', 'defaultSort', 'where'], 'paged()')
  const { allow, maxPageSize, defaultSort = '', where } = options
  accessTo(entity, allow)
  const usualSize = usualPageSize(options, 'paged()')
  const usualSort = readDefaultSort(entity, defaultSort)
  if ('where' in options && where === undefined)
    fail('misuse', 'paged() got undefined as where. Leave it out, or give matchAll().')
  const guard = where === undefined ? undefined : predicate(where)

  const added: Record<string, Control> = {
    sort: {
      valueOptions: { ...region, typing: typing('text', false) },
      use: ([text]) =>
        parseSort(entity, text as string, { allow, limits: settings.limits, now: settings.now }),
    },
    page: countControl(region, Math.floor(Number.MAX_SAFE_INTEGER / maxPageSize)),
    pageSize: countControl(region, maxPageSize),
  }
  const taken = Object.keys(added).find(name => settings.controls.has(name))
  if (taken) fail('misuse', `paged() adds the field "${taken}", which the form has already. Rename yours.`)

  return Object.freeze(
    formReader<Query<T>, Page<T>, V & PageValues>(
      { ...settings, controls: new Map([...settings.controls, ...Object.entries(added)]) },
      (meanings): Page<T> => {
        const filter = guard ? allOf([guard, predicateOf(meanings)]) : predicateOf(meanings)
        const page = (meanings.get('page') ?? 1) as number
        const pageSize = (meanings.get('pageSize') ?? usualSize) as number
        const ordered = query<T>()
          .where(filter)
          .orderBy((meanings.get('sort') ?? usualSort) as Sort<T>)
        return {
          query: ordered.skip((page - 1) * pageSize).take(pageSize),
          predicate: filter,
          page,
          pageSize,
        }
      },
      page => page.query,
    ),
  )
}
