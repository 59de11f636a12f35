import type { Budget } from '../../src/internal.js'

/** The name of a system query option. */
type OptionName = '$filter' | '$orderby' | '$skip' | '$top' | '$select'

/**
 * System query options, in two forms.
 *
 * @example
 * ```ts
 * const { options, search }: UrlOptions = odataAdapter({ model }).where('track', isLong)
 * ```
 */
export interface UrlOptions {
  /** The text of each option, not encoded, for a client that encodes it. */
  readonly options: Readonly<Partial<Record<OptionName, string>>>
  /** The options as a query string, to stand after `?` or `&`. */
  readonly search: string
}

/** A space is `%20`, as services differ on `+`. The grammar's own marks stay, but not inside a string. */
function encode(text: string): string {
  return text.replace(/'[^']*'|[^']+/g, part => {
    const encoded = encodeURIComponent(part)
    return part.startsWith("'") ? encoded : encoded.replace(/%(24|2C|2F|3A|3D)/g, decodeURIComponent)
  })
}

export function urlOptions(budget: Budget, given: Partial<Record<OptionName, string | false>>): UrlOptions {
  const entries = Object.entries(given).filter((entry): entry is [string, string] => !!entry[1])
  const search = entries.map(([name, text]) => `${name}=${encode(text)}`).join('&')
  budget.spend(search.length)
  return { options: Object.fromEntries(entries), search }
}
