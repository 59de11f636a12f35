/** Edits between two words; swapping neighbours counts as one. */
function distance(a: string, b: string): number {
  const rows: number[][] = []
  const at = (i: number, j: number): number => (i < 0 || j < 0 ? i + j + 2 : rows[i]![j]!)
  for (let i = 0; i < a.length; i++) {
    rows[i] = []
    for (let j = 0; j < b.length; j++) {
      const swap = i && j && a[i] === b[j - 1] && a[i - 1] === b[j] ? at(i - 2, j - 2) + 1 : Infinity
      rows[i]![j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + +(a[i] !== b[j]), swap)
    }
  }
  return at(a.length - 1, b.length - 1)
}

/** ` Did you mean "name"?` for the nearest candidate, or nothing when none is near. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  let best = ''
  let limit = word.length > 4 ? 3 : 2
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= limit) continue
    const edits = distance(word.toLowerCase(), candidate.toLowerCase())
    if (edits < limit) [best, limit] = [candidate, edits]
  }
  return best && ` Did you mean "${best}"?`
}
