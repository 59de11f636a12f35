import { ExpressionStarter, joinTrees, type Predicate } from '../../builder/starter.js'
import { checkEntity, type Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { fail } from '../../errors/error.js'
import type { LambdaNode } from '../../tree/nodes.js'
import { checkOptionNames } from '../../errors/options.js'
import { readLimits, type InputLimits } from '../resolve/limits.js'
import { readNow } from '../resolve/now.js'
import { isPlainObject } from '../resolve/plain-object.js'
import type { CheckedFields, FormField, ValuesOf } from './definition.js'
import { checkChoice, defineFilter, FLAG } from './fields.js'
import { conventionsOf } from './locale.js'
import { pagedForm, type PagedForm, type PagingOptions } from './paged.js'
import { formReader, type FormReader } from './reader.js'
import { Zone } from './zone.js'

/**
 * How a form reads its input.
 *
 * @example
 * ```ts
 * const options: FormOptions = { locale: 'de-DE', timeZone: 'Europe/Berlin', strict: true }
 * ```
 */
export interface FormOptions {
  /** The zone of dates and of times without an offset. The default is UTC. */
  readonly timeZone?: string | undefined
  /** Whose decimal mark, date order and month names are read. Without one, what is ambiguous is refused. */
  readonly locale?: string | undefined
  /** Whether a row must pass `all` of the filled fields, which is the default, or `any`. */
  readonly match?: 'all' | 'any' | undefined
  /** Refuses parameters that are none of the form's fields. */
  readonly strict?: boolean | undefined
  /** How much input may ask for. */
  readonly limits?: InputLimits | undefined
  /** The time from which `today` and `last 7 days` count. The default is the time at which input is read. */
  readonly now?: Date | undefined
}

/**
 * A search form on rows `T`, whose fields have the values `V`. It is a Standard Schema.
 *
 * @example
 * ```ts
 * const byId: Form<Track, { id?: number }> = defineForm(model.track, { id: { field: 'id' } })
 * ```
 */
export interface Form<T, V> extends FormReader<Predicate<T>, { readonly predicate: Predicate<T> }, V> {
  /**
   * The same form with the fields `sort`, `page` and `pageSize`. It parses to a query.
   *
   * @example
   * ```ts
   * const list = defineForm(model.track, {}).paged({ allow: ['id', 'name'], maxPageSize: 50 })
   * const page = list.parse({ sort: 'id', page: '2', pageSize: '2' })
   * await sql.apply(db.selectFrom('Track').select('TrackId'), 'track', page).execute()
   * // => [{ TrackId: 3 }, { TrackId: 4 }]
   * ```
   */
  readonly paged: (options: PagingOptions<T>) => PagedForm<T, V>
}

/**
 * Defines a search form. Its fields are all that input can test, so it is its own allow-list.
 *
 * @example
 * ```ts
 * const search = defineForm(model.track, {
 *   q: { field: ['name', 'album.title'], op: 'search' },
 *   minPrice: { field: 'unitPrice', op: 'gte' },
 * })
 * search.parse(new URLSearchParams('q=&minPrice=1.5')).toString() // => 'x => x.unitPrice >= 1.5'
 * ```
 */
export function defineForm<E extends Entity, const F extends Readonly<Record<string, FormField<Row<E>>>>>(
  entity: E,
  fields: F & CheckedFields<Row<E>, F>,
  options: FormOptions = {},
): Form<Row<E>, ValuesOf<Row<E>, F>> {
  checkEntity(entity)
  if (!isPlainObject(fields))
    fail('misuse', `defineForm() needs its fields by name: { q: { field: 'name' } }.`)
  checkOptionNames(options, ['timeZone', 'locale', 'match', 'strict', 'limits', 'now'], 'defineForm()')
  const { timeZone = 'UTC', locale, match = 'all', strict = false } = options
  checkChoice(match, ['all', 'any'], 'defineForm(): match')
  checkChoice(strict, FLAG, 'defineForm(): strict')
  const region = { conventions: conventionsOf(locale), zone: new Zone(timeZone) }
  const controls = new Map(
    Object.entries(fields).map(([name, definition]) => [
      name,
      defineFilter(entity, name, definition, region),
    ]),
  )
  const now = options.now === undefined ? undefined : readNow(options.now)
  const settings = { controls, strict, limits: readLimits(options.limits), now }

  const predicateOf = (meanings: ReadonlyMap<string, unknown>): Predicate<Row<E>> => {
    const trees = [...controls.keys()].flatMap(name => (meanings.get(name) as LambdaNode | undefined) ?? [])
    // A blank form asks for nothing, so it matches all under `any` too.
    return new ExpressionStarter(joinTrees(match === 'any' && trees.length ? 'or' : 'and', trees))
  }
  return Object.freeze({
    ...formReader<Predicate<Row<E>>, { predicate: Predicate<Row<E>> }, ValuesOf<Row<E>, F>>(
      settings,
      meanings => ({ predicate: predicateOf(meanings) }),
      ({ predicate }) => predicate,
    ),
    paged: (paging: PagingOptions<Row<E>>) =>
      pagedForm<Row<E>, ValuesOf<Row<E>, F>>({ entity, settings, region, predicateOf }, paging),
  })
}
