/** How the names of tables and columns become those of entities and fields. */
export type Casing = 'camelCase' | 'preserve'

/** `InvoiceLine`, `invoice_line` and `INVOICE LINE` all give `invoiceLine`. Several parts are joined. */
export function camelCase(...parts: string[]): string {
  const words = parts.join(' ').match(/\p{Lu}+(?!\p{Ll})\p{N}*|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+/gu)
  const cased = words?.map((word, i) =>
    word.toLowerCase().replace(/^./u, first => (i ? first.toUpperCase() : first)),
  )
  return cased?.join('') ?? parts.join('')
}

/** By the regular rules of English. A name that looks plural already stays. */
export function plural(name: string): string {
  if (/(ss|us|x|z|ch|sh)$/i.test(name)) return `${name}es`
  if (/[^aeiou]y$/i.test(name)) return `${name.slice(0, -1)}ies`
  return /s$/i.test(name) ? name : `${name}s`
}

/** Something to be named: by its `short` name if nothing else wants that, and else by its `long` one. */
export interface NameCandidates {
  readonly short: string
  readonly long: string
}

/**
 * A name for each candidate. Where two want one name, neither gets it: a name must not pass to another
 * column or relation when the schema grows.
 */
export function assignNames(candidates: readonly NameCandidates[], taken: Iterable<string> = []): string[] {
  const used = new Set(taken)
  const wanted = new Map<string, number>()
  for (const { short } of candidates) wanted.set(short, (wanted.get(short) ?? 0) + 1)
  const free = candidates.map(({ short }) => wanted.get(short) === 1 && !used.has(short))
  candidates.forEach(({ short }, i) => free[i] && used.add(short))
  return candidates.map(({ short, long }, i) => {
    if (free[i]) return short
    let name = long
    for (let number = 2; used.has(name); number++) name = `${long}${number}`
    used.add(name)
    return name
  })
}
