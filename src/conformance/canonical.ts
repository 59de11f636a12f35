/** Text that is the same just for equal values of the same type, whatever the order of an object's members. */
export function canonicalText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalText).join(', ')}]`
  if (value instanceof Uint8Array) return `Bytes(${value.join(', ')})`
  if (value instanceof Date) return `Date(${value.toJSON()})`
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'object' || !value) return String(value)
  const members = Object.entries(value).map(([name, member]) => `${name}: ${canonicalText(member)}`)
  return `{ ${members.sort().join(', ')} }`
}
