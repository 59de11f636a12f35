// What the oracle knows of JSON, accents, ordered enums and the operators of `operators.ts`. It imports nothing of predikit.

/** A label of an ordered enum. It compares by its place. */
export class Label {
  constructor(
    readonly text: string,
    readonly place: number,
  ) {}

  valueOf() {
    return this.place
  }
}

export function withoutAccent(point: string): string {
  const [letter, ...marks] = point.normalize('NFD')
  return marks.length && /\p{L}/u.test(letter) && marks.every(mark => /\p{M}/u.test(mark)) ? letter : point
}

function step(json, key: string | number) {
  if (typeof key === 'number') return Array.isArray(json) ? (json[key] ?? null) : null
  if (json === null || typeof json !== 'object' || Array.isArray(json)) return null
  return Object.entries(json).find(([name]) => name === key)?.[1] ?? null
}

/** Missing when an operand is missing. */
export const furtherFunctions = {
  at: (json, ...keys) => keys.reduce(step, json),
  asText: json => (typeof json === 'string' ? json : null),
  asNumber: json => (typeof json === 'number' && json > -1e308 && json < 1e308 ? json : null),
  asBoolean: json => (json === true || json === false ? json : null),
  asList: json => (Array.isArray(json) ? json : null),
  listOf: (json, reader: string) =>
    Array.isArray(json) ? json.map(each => furtherFunctions[reader](each)) : null,
  textOfLabel: (label: Label) => label.text,

  byteCount: bytes => bytes.length,
  opaqueSize: value => value.length,
  bracketed: text => `[${text}]`,
  halfUnlessOne: number => (number === 1 ? null : number / 2),
}

/** False when an operand is missing. */
export const furtherTests = {
  hasBits: (flags, bits) => (BigInt(flags) & BigInt(bits)) === BigInt(bits),
  outside: (value, low, high) => !(low <= value && value <= high),
  isAbove: (value, limit) => value > limit,
  isSameTime: (a, b) => a === b,
  isSameUuid: (a, b) => a === b,
  hasTwoCharacters: text => [...text].length === 2,
  isMorning: time => time.slice(0, 2) < '12',
}
