import { query, type Query } from '../../builder/query.js'
import type { Test } from '../../builder/refs.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { describe } from '../../errors/error.js'
import { checkOptionNames } from '../../errors/options.js'
import { amending, reject } from '../resolve/issues.js'
import { usualPageSize } from '../resolve/page-size.js'
import { isPlainObject } from '../resolve/plain-object.js'
import { notSupported } from './literals.js'
import { parseFilter, parseSort, type FilterOptions } from '../text/parse.js'

/**
 * What `parseODataQuery` takes.
 *
 * @example
 * ```ts
 * const options: ODataQueryOptions<Track> = { allow: ['name'], maxPageSize: 100, pageSize: 20, where: isLong }
 * parseODataQuery(model.track, '$orderby=name', options)
 * ```
 */
export interface ODataQueryOptions<T> extends Pick<
  FilterOptions,
  'allow' | 'converters' | 'limits' | 'strictEncoding'
> {
  /** The largest `$top`. Asking for more is a `limit` error. */
  readonly maxPageSize: number
  /** The size of a page without `$top`. The default is `maxPageSize`. */
  readonly pageSize?: number | undefined
  /** A condition of your own, which every row must pass too. */
  readonly where?: Test<T>
}

/** Version 4.01 lets a system query option go without its `$`. */
const SUPPORTED = /^\$?(filter|orderby|top|skip)$/i
/** These change the response, and not which rows it holds. */
const LEFT_TO_HOST = /^\$(?:count|inlinecount|format)$/i
const REFUSED = /^(?:\$|(?:apply|compute|expand|search|select|skiptoken|deltatoken)$)/i

/** A `+` is a space in `a+eq+1`, but a plus sign in an option that also has a space or `%20`. */
function parseQueryString(search: string): URLSearchParams {
  const options = search.split('&').map(each => (/ |%20/.test(each) ? each.replaceAll('+', '%2B') : each))
  return new URLSearchParams(options.join('&'))
}

/** A whole URL would pass for one unknown parameter, and so for a request without a filter. */
function isUrl(text: string): boolean {
  const [first = ''] = text.split('&', 1)
  const [name = ''] = first.split('=', 1)
  // A path can have a `=` of its own: Orders(id=1)/lines?$filter=…
  return /[/?]/.test(name) || (/[(;]|%28/.test(name) && first.includes('?'))
}

function entriesOf(given: unknown): Iterable<readonly [string, unknown]> {
  if (typeof given === 'string' && !isUrl(given.replace(/^\?/, ''))) return parseQueryString(given)
  if (isPlainObject(given)) return Object.entries(given)
  if (typeof (given as Partial<URLSearchParams> | undefined)?.getAll === 'function')
    return (given as URLSearchParams).entries()
  reject('Give URLSearchParams, a query string or a plain object. For a URL, give its searchParams.')
}

/** The options that were sent and are not blank, by their names in lower case with a `$`. */
function readOptions(parameters: unknown): Map<string, string> {
  const sent = new Map<string, string>()
  for (const [padded, given] of entriesOf(parameters)) {
    // With a stray space, an option would pass for a parameter that is not OData's.
    const key = padded.trim()
    const values: readonly unknown[] = Array.isArray(given) ? given : [given]
    const [value] = values
    const text = typeof value === 'number' ? `${value}` : (value ?? '')
    if (values.length < 2 && typeof text === 'string' && !text.trim()) continue
    const name = SUPPORTED.exec(key)?.[1]
    if (!name) {
      if (REFUSED.test(key) && !LEFT_TO_HOST.test(key))
        notSupported(`option ${describe(key)}`, { field: key }, 'Use $filter, $orderby, $top and $skip.')
      continue
    }
    const field = `$${name.toLowerCase()}`
    if (sent.has(field) || values.length > 1) reject(`${field} came twice. Send it once.`, { field })
    if (typeof text !== 'string') reject(`${field} is ${describe(text)}. Give text.`, { field })
    sent.set(field, text)
  }
  return sent
}

function readCountOption(text: string | undefined, field: string, most: number): number | undefined {
  if (text === undefined) return undefined
  if (!/^\d+$/.test(text.trim()))
    reject(`${field} is ${describe(text)}. Give a whole number, 0 or more.`, { field })
  if (Number(text) > most) reject(`${field} is too large. Ask for at most ${most}.`, { field }, 'limit')
  return Number(text)
}

/**
 * Turns a request's `$filter`, `$orderby`, `$top` and `$skip` into a query. It ignores `$count`, `$format`
 * and parameters that are not OData's, and refuses OData's other options.
 *
 * @example
 * ```ts
 * const { searchParams } = new URL('https://example.com/tracks?$filter=unitPrice gt 1&$orderby=name&$top=10')
 * const page = parseODataQuery(model.track, searchParams, { allow: ['name', 'unitPrice'], maxPageSize: 100 })
 * await sql.apply(db.selectFrom('Track').selectAll(), 'track', page).execute()
 * ```
 */
export function parseODataQuery<E extends Entity>(
  entity: E,
  parameters: URLSearchParams | string | Readonly<Record<string, unknown>>,
  options: ODataQueryOptions<NoInfer<Row<E>>>,
): Query<Row<E>> {
  const owner = 'parseODataQuery()'
  checkOptionNames(
    options,
    ['allow', 'maxPageSize', 'pageSize', 'where', 'converters', 'limits', 'strictEncoding'],
    owner,
  )
  const { allow, converters, limits, strictEncoding, maxPageSize } = options
  const pageSize = usualPageSize(options, owner)
  const sent = readOptions(parameters)
  const parsed = <R>(field: string, parse: (entity: E, text: string, options: FilterOptions) => R): R =>
    amending(
      () =>
        parse(entity, sent.get(field) ?? '', { allow, converters, limits, strictEncoding, syntax: 'odata' }),
      (issue, message) => [{ ...issue, field }, `${field}: ${message}`],
    )
  let rows = query<Row<E>>()
  // `where: undefined` makes where() throw. Skipping it would show every row.
  if ('where' in options) rows = rows.where(options.where!)
  if (sent.has('$filter')) rows = rows.where(parsed('$filter', parseFilter))
  return rows
    .orderBy(parsed('$orderby', parseSort))
    .skip(readCountOption(sent.get('$skip'), '$skip', Number.MAX_SAFE_INTEGER) ?? 0)
    .take(readCountOption(sent.get('$top'), '$top', maxPageSize) ?? pageSize)
}
