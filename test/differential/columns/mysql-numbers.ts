// MySQL refuses a JSON number beyond a double, and changes one of 30 digits. Others with the same meaning stand in.

const FOR_INFINITY = 1.75e308

export const asMysqlStores = (json: string) =>
  json
    .replaceAll('1e400', `${FOR_INFINITY}`)
    .replaceAll('123456789012345678901234567890', '1.2345678901234568e29')

/** Selected rows, as they would be had MySQL stored what it was meant to. */
export function asMeant(value) {
  if (typeof value === 'number') return Math.abs(value) === FOR_INFINITY ? value * Infinity : value
  if (Array.isArray(value)) return value.map(asMeant)
  if (value?.constructor !== Object) return value
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, asMeant(member)]))
}
