import { query, type Query } from '../../builder/query.js'
import { describe, fail } from '../../errors/error.js'
import { checkOptionNames } from '../../errors/options.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import type { ODataQueryOptions } from '../odata/query.js'
import { findMember } from '../resolve/access.js'
import { resolverFor } from '../resolve/encoding.js'
import { amending, reject } from '../resolve/issues.js'
import { usualPageSize } from '../resolve/page-size.js'
import { splitPath } from '../resolve/paths.js'
import { isPlainObject } from '../resolve/plain-object.js'
import type { Term } from '../resolve/term.js'
import { parseSort } from '../text/parse.js'
import { operatorNamed, readFilter } from './filter.js'
import { PAGE_NAMES, readPage } from './page.js'
import {
  afterFirstName,
  flatten,
  groupBy,
  placeOf,
  valuesOf,
  type Group,
  type Parameter,
} from './parameters.js'

type Role = 'filter' | 'field' | 'sort' | 'page' | 'other'

interface RequestOptions<T> extends Omit<ODataQueryOptions<T>, 'select' | 'search'> {
  /** Splits the text of a list into its values, as `','` does for `filter[id][in]=1,2`. */
  readonly separator?: string | undefined
}

function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return !value.trim()
  // An object or an array with anything in it has been flattened.
  return value === undefined || value === null || Array.isArray(value) || isPlainObject(value)
}

function roleOf(root: Term, parameter: Parameter): Role {
  const { names, value } = parameter
  const place = placeOf([parameter])
  const [written = '', ...rest] = names
  const [first] = splitPath(root, written, place)
  if (/^filters?$/.test(first)) {
    if (rest.length || first !== written) return 'filter'
    return isBlank(value) ? 'other' : reject('Name a field, as in filter[name]=x.', place)
  }
  if (written === 'sort' || PAGE_NAMES.includes(written))
    return isBlank(value) ? 'other' : written === 'sort' ? written : 'page'
  // `prise[gte]` was meant as a condition, so it must be refused and not ignored.
  const isCondition = findMember(root.access!, first, place) || rest.some(operatorNamed)
  return isCondition || /^\$?(?:and|or|not)[[.]/i.test(parameter.key) ? 'field' : 'other'
}

/** Drops `filter`, also from the `filter.name` that qs writes under `allowDots`. */
function withoutPrefix(parameter: Parameter): Parameter {
  const [written = '', ...rest] = parameter.names
  const dot = written.indexOf('.')
  return dot < 0 ? afterFirstName(parameter) : { ...parameter, names: [written.slice(dot + 1), ...rest] }
}

/** The keys as `parseSort` reads them. Strapi writes `name:desc`. */
function sortText(group: Group): string {
  return valuesOf(group.map(afterFirstName))
    .map(({ value }) =>
      typeof value === 'string' ? value : reject(`This is ${describe(value)}. Give text.`),
    )
    .join(',')
    .replace(/:(?=(?:a|de)sc(?:,|$))/gi, ' ')
}

/**
 * Turns a request's bracket parameters, `sort`, `page` and `pageSize` into a query. The keys may be flat, or
 * nested as `qs` and Express give them.
 *
 * @example
 * ```ts
 * const sent = 'filter[genre][name][eq]=Rock&sort=-bytes&page=2'
 * const page = parseRequest(model.track, sent, { allow: ['genre.name', 'bytes'], maxPageSize: 20 })
 * await sql.apply(db.selectFrom('Track').selectAll(), 'track', page).execute()
 * ```
 */
export function parseRequest<E extends Entity>(
  entity: E,
  parameters: URLSearchParams | string | Readonly<Record<string, unknown>>,
  options: RequestOptions<NoInfer<Row<E>>>,
): Query<Row<E>> {
  const owner = 'parseRequest()'
  checkOptionNames(
    options,
    [
      'allow',
      'maxPageSize',
      'pageSize',
      'where',
      'converters',
      'limits',
      'strictEncoding',
      'now',
      'separator',
    ],
    owner,
  )
  const { allow, converters, limits, strictEncoding, now, separator, maxPageSize } = options
  if (separator !== undefined && (typeof separator !== 'string' || !separator))
    fail('misuse', `${owner} got ${describe(separator)} as its separator. Give it text, such as ','.`)
  const pageSize = usualPageSize(options, owner)
  const resolver = resolverFor(entity, options, 'loose')
  // `where: undefined` makes where() throw. Skipping it would show every row.
  const guarded = 'where' in options ? query<Row<E>>().where(options.where!) : query<Row<E>>()
  const read = (): Query<Row<E>> => {
    const sent = groupBy(flatten(parameters, resolver.limits), each => roleOf(resolver.root, each))
    const filter = [...(sent.get('filter') ?? []).map(withoutPrefix), ...(sent.get('field') ?? [])]
    const rows = filter.length
      ? guarded.where(resolver.predicate<Row<E>>(readFilter({ resolver, separator }, resolver.root, filter)))
      : guarded
    const sort = amending(
      () =>
        parseSort(entity, sortText(sent.get('sort') ?? []), {
          allow,
          converters,
          limits,
          strictEncoding,
          now,
        }),
      (issue, message) => [{ field: 'sort', ...issue }, message],
    )
    const [skip, take] = readPage(sent.get('page') ?? [], pageSize, maxPageSize)
    return rows.orderBy(sort).skip(skip).take(take)
  }
  return amending(read, (issue, message) => [issue, issue.field ? `${issue.field}: ${message}` : message])
}
