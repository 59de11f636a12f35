import { describe } from '../../errors/error.js'
import { reject } from '../resolve/issues.js'
import { groupBy, isIndex, onlyValue, placeOf, type Group, type Parameter } from './parameters.js'

type Part = 'page' | 'size' | 'offset'

/** The keys of a paged form, of JSON:API and of Strapi. */
const PARTS: Readonly<Record<string, Part>> = {
  page: 'page',
  pageSize: 'size',
  'page[number]': 'page',
  'page[size]': 'size',
  'page[offset]': 'offset',
  'page[limit]': 'size',
  'pagination[page]': 'page',
  'pagination[pageSize]': 'size',
  'pagination[start]': 'offset',
  'pagination[limit]': 'size',
}

export const PAGE_NAMES = ['page', 'pageSize', 'pagination']

function partOf(parameter: Parameter): Part {
  const [first, ...rest] = parameter.names.filter(name => !isIndex(name))
  const key = first! + rest.map(name => `[${name}]`).join('')
  if (Object.hasOwn(PARTS, key)) return PARTS[key]!
  reject(`This is not understood. Use ${Object.keys(PARTS).join(', ')}.`, placeOf([parameter]))
}

function readCount(group: Group | undefined, least: number, most: number): number | undefined {
  if (!group) return undefined
  const { value } = onlyValue(group.map(parameter => ({ ...parameter, names: [] })))
  const text = typeof value === 'number' ? `${value}` : value
  if (typeof text !== 'string' || !/^\d+$/.test(text.trim()) || Number(text) < least)
    reject(`This is ${describe(value)}. Give a whole number, ${least} or more.`, placeOf(group))
  if (Number(text) > most) reject(`This is too large. Ask for at most ${most}.`, placeOf(group), 'limit')
  return Number(text)
}

export function readPage(
  parameters: Group,
  usualSize: number,
  maxPageSize: number,
): [skip: number, take: number] {
  // Like OData's $count, this shapes the response and not the rows.
  const parts = groupBy(
    parameters.filter(({ key }) => key !== 'pagination[withCount]'),
    partOf,
  )
  const size = readCount(parts.get('size'), 1, maxPageSize) ?? usualSize
  const page = readCount(parts.get('page'), 1, Math.floor(Number.MAX_SAFE_INTEGER / maxPageSize))
  const offset = readCount(parts.get('offset'), 0, Number.MAX_SAFE_INTEGER)
  if (page !== undefined && offset !== undefined)
    reject('The request has both a page and an offset. Send one of them.', placeOf(parts.get('offset')!))
  return [offset ?? ((page ?? 1) - 1) * size, size]
}
