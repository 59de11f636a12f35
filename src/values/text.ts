/** Lower case, one code point at a time: `İ` gives `i`, and `Σ` gives `σ` also at the end of a word. */
export function lowerCase(text: string): string {
  const lower = text.toLowerCase()
  if (lower.length === text.length && !lower.includes('ς')) return lower
  return text.replaceAll('İ', 'i').replaceAll('Σ', 'σ').toLowerCase()
}

/** Upper case, one code point at a time: a letter without a single capital, such as `ß`, stays. */
export function upperCase(text: string): string {
  const upper = text.toUpperCase()
  if (upper.length === text.length) return upper
  return text.replace(/./gsu, char => (char.toUpperCase().length === char.length ? char.toUpperCase() : char))
}

/**
 * The form in which `ignoreCase` compares text.
 *
 * @example
 * ```ts
 * foldCase('Οδός') === foldCase('ΟΔΌΣ') // => true
 * ```
 */
export function foldCase(text: string): string {
  const lower = text.toLowerCase()
  return lower.length === text.length && !lower.includes('ς') ? lower : lowerCase(text).replaceAll('ς', 'σ')
}

/** Orders by code point. `<` orders by UTF-16 unit, which puts emoji before U+E000. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length)
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return a.codePointAt(i)! - b.codePointAt(i)!
  }
  return a.length - b.length
}

const SURROGATE = /[\ud800-\udfff]/

export function codePoints(text: string): string | string[] {
  return SURROGATE.test(text) ? [...text] : text
}

const ACCENTED = /^(\p{L})\p{M}+$/u

/** Each code point whose canonical decomposition is a letter and combining marks becomes that letter. */
export function removeAccents(text: string): string {
  return text.replace(
    /[^\0-\xbf]/gu,
    character => ACCENTED.exec(character.normalize('NFD'))?.[1] ?? character,
  )
}
