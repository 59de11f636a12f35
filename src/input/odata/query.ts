import { Query, query } from '../../builder/query.js'
import type { Test } from '../../builder/refs.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { describe, fail } from '../../errors/error.js'
import { checkOptionNames } from '../../errors/options.js'
import { amending, reject } from '../resolve/issues.js'
import { checkLimit, readLimits, type Limits } from '../resolve/limits.js'
import { readNow } from '../resolve/now.js'
import { usualPageSize } from '../resolve/page-size.js'
import { parametersOf } from '../resolve/query-string.js'
import { notSupported } from './literals.js'
import { searchReader } from './search.js'
import { readSelect } from './select.js'
import { parseText, type FilterOptions } from '../text/parse.js'
import type { Aliases, Parser } from '../text/parser.js'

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
  'allow' | 'converters' | 'limits' | 'strictEncoding' | 'now'
> {
  /** The largest `$top`. Asking for more is a `limit` error. */
  readonly maxPageSize: number
  /** The size of a page without `$top`. The default is `maxPageSize`. */
  readonly pageSize?: number | undefined
  /** A condition of your own, which every row must pass too. */
  readonly where?: Test<T>
  /** Turns on `$search`, which looks in these paths as a form's `search` does. */
  readonly search?: readonly string[] | undefined
  /** Turns on `$select`. The rows then hold the allowed fields that it names, or else all the allowed ones. */
  readonly select?: boolean | undefined
}

const OPTIONS = [
  'allow',
  'maxPageSize',
  'pageSize',
  'where',
  'converters',
  'limits',
  'strictEncoding',
  'now',
  'search',
  'select',
]

/** Version 4.01 lets a system query option go without its `$`. */
const SUPPORTED = /^\$?(filter|orderby|top|skip|search|select)$/i
/** These change the response, and not which rows it holds. */
const LEFT_TO_HOST = /^\$(?:count|inlinecount|format)$/i
const REFUSED = /^(?:\$|(?:apply|compute|expand|skiptoken|deltatoken)$)/i

/** A `+` is a space in `a+eq+1`, but a plus sign in an option that also has a space or `%20`. */
function parseQueryString(search: string): URLSearchParams {
  const options = search.split('&').map(each => (/ |%20/.test(each) ? each.replaceAll('+', '%2B') : each))
  return new URLSearchParams(options.join('&'))
}

/** The options that were sent and are not blank, by their names in lower case with a `$`, and the aliases. */
function readOptions(parameters: unknown, turnedOff: readonly string[]): Map<string, string> {
  const sent = new Map<string, string>()
  for (const [padded, given] of parametersOf(parameters, parseQueryString)) {
    // With a stray space, an option would pass for a parameter that is not OData's.
    const key = padded.trim()
    const values: readonly unknown[] = Array.isArray(given) ? given : [given]
    const [value] = values
    const text = typeof value === 'number' ? `${value}` : (value ?? '')
    if (values.length < 2 && typeof text === 'string' && !text.trim()) continue
    const name = SUPPORTED.exec(key)?.[1]?.toLowerCase()
    if (name ? turnedOff.includes(name) : REFUSED.test(key) && !LEFT_TO_HOST.test(key))
      notSupported(`option ${describe(key)}`, { field: key }, 'Use $filter, $orderby, $top and $skip.')
    if (!name && !key.startsWith('@')) continue
    const field = name ? `$${name}` : key
    // An alias is at fault only once a filter uses it.
    if (!name && (sent.has(field) || values.length > 1 || typeof text !== 'string')) {
      sent.set(field, '')
      continue
    }
    if (sent.has(field) || values.length > 1) reject(`${field} came twice. Send it once.`, { field })
    if (typeof text !== 'string') reject(`${field} is ${describe(text)}. Give text.`, { field })
    sent.set(field, text)
  }
  return sent
}

/** Each use of an alias reads its text again, so each counts against the limit. */
function aliasesOf(sent: ReadonlyMap<string, string>, limits: Limits): Aliases {
  let characters = 0
  return name => {
    const text = sent.get(name)
    if (text === '') reject(`The parameter alias ${describe(name)} must come once, as text.`)
    checkLimit(limits, 'text', (characters += text?.length ?? 0))
    return text
  }
}

function readCountOption(text: string | undefined, field: string, most: number): number | undefined {
  if (text === undefined) return undefined
  if (!/^\d+$/.test(text.trim()))
    reject(`${field} is ${describe(text)}. Give a whole number, 0 or more.`, { field })
  if (Number(text) > most) reject(`${field} is too large. Ask for at most ${most}.`, { field }, 'limit')
  return Number(text)
}

/**
 * Turns a request's `$filter`, `$orderby`, `$top` and `$skip` into a query, and `$search` and `$select` where
 * the options turn them on. It ignores `$count`, `$format` and parameters that are not OData's, and refuses
 * OData's other options.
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
  options: ODataQueryOptions<NoInfer<Row<E>>> & { readonly select: true },
): Query<Row<E>, Record<string, unknown>>
/**
 * Without `select`, the query gives whole rows.
 *
 * @example
 * ```ts
 * parseODataQuery(model.track, '$search=love', { allow: [], search: ['name'], maxPageSize: 100 })
 * ```
 */
export function parseODataQuery<E extends Entity>(
  entity: E,
  parameters: URLSearchParams | string | Readonly<Record<string, unknown>>,
  options: ODataQueryOptions<NoInfer<Row<E>>>,
): Query<Row<E>>
export function parseODataQuery(entity: Entity, parameters: unknown, given: object): object {
  const options = given as ODataQueryOptions<unknown>
  const owner = 'parseODataQuery()'
  checkOptionNames(options, OPTIONS, owner)
  const { allow, converters, strictEncoding, maxPageSize, search, select = false } = options
  if (typeof select !== 'boolean') fail('misuse', `select is ${describe(select)}. Give it true or false.`)
  const pageSize = usualPageSize(options, owner)
  const limits = readLimits(options.limits)
  const readSearch = search === undefined ? undefined : searchReader(entity, search, limits, strictEncoding)
  const sent = readOptions(parameters, [readSearch ? '' : 'search', select ? '' : 'select'])
  const now = readNow(options.now)
  const textOptions = { allow, converters, limits, strictEncoding, now, syntax: 'odata' } as const
  const option = <R>(field: string, read: (text: string) => R): R =>
    amending(
      () => read(sent.get(field) ?? ''),
      (issue, message) => [{ ...issue, field }, `${field}: ${message}`],
    )
  const parsed = <R>(field: string, read: (parser: Parser) => R): R =>
    option(field, text => parseText(entity, text, textOptions, owner, read, aliasesOf(sent, limits)))
  let rows = query<unknown>()
  // `where: undefined` makes where() throw. Skipping it would show every row.
  if ('where' in options) rows = rows.where(options.where!)
  if (sent.has('$filter'))
    rows = rows.where(parsed('$filter', each => each.resolver.predicate(each.filter())))
  if (sent.has('$search')) rows = rows.where(option('$search', readSearch!))
  rows = rows
    .orderBy(parsed('$orderby', parser => Object.freeze(parser.sort())))
    .skip(readCountOption(sent.get('$skip'), '$skip', Number.MAX_SAFE_INTEGER) ?? 0)
    .take(readCountOption(sent.get('$top'), '$top', maxPageSize) ?? pageSize)
  return select ? new Query({ ...rows.tree, select: parsed('$select', readSelect) }) : rows
}
