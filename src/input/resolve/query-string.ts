import { reject } from './issues.js'
import { isPlainObject } from './plain-object.js'

/** A whole URL would pass for one unknown parameter, and so for a request without a filter. */
function isUrl(text: string): boolean {
  const [first = ''] = text.split('&', 1)
  const [name = ''] = first.split('=', 1)
  // A path can have a `=` of its own: Orders(id=1)/lines?$filter=…
  return /[/?]/.test(name) || (/[(;]|%28/.test(name) && first.includes('?'))
}

/** The parameters of a request, from a query string, `URLSearchParams` or a plain object. */
export function parametersOf(
  given: unknown,
  parse = (search: string): URLSearchParams => new URLSearchParams(search),
): Iterable<readonly [string, unknown]> {
  if (typeof given === 'string' && !isUrl(given.replace(/^\?/, ''))) return parse(given)
  if (isPlainObject(given)) return Object.entries(given)
  if (typeof (given as Partial<URLSearchParams> | undefined)?.getAll === 'function')
    return (given as URLSearchParams).entries()
  reject('Give URLSearchParams, a query string or a plain object. For a URL, give its searchParams.')
}

/** A URL turns the `+` of an offset into a space, unless it was encoded: `2024-03-03T10:00:00 02:00`. */
export function withOffsetSign(text: string): string {
  return text.replace(/(?<=\d(?:T\d\d:\d\d|:\d\d:\d\d)(?:\.\d{1,9})?) (?=\d\d(?::?\d\d)?$)/i, '+')
}
