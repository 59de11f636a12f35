import { familyOf, parseInstant, type Field } from 'predikit/kit'
import { elementOf, misuse, parseTimeOfDay } from '../../src/internal.js'

// Reads the JSON values of a response.

export function refuseResponse(problem: string): never {
  misuse(`read() got ${problem}`)
}

/** The standard asks for base64url, and some services write plain base64. */
function fromBase64(text: unknown): Uint8Array | undefined {
  if (typeof text !== 'string') return undefined
  try {
    return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), byte => byte.charCodeAt(0))
  } catch {
    return undefined
  }
}

/** A property's JSON value in the field's own type. */
export function fromJson(field: Field, value: unknown, name = field.name): unknown {
  const { type, encoding } = field
  if (value === undefined) refuseResponse(`a row without "${name}". Pass it the response's \`value\`.`)
  if (value === null) return value
  if (type === 'list') {
    if (!Array.isArray(value)) refuseResponse(`no list in "${name}".`)
    return value.map(element => fromJson(elementOf(field)!, element, name))
  }
  if (type === 'bytes') return fromBase64(value) ?? refuseResponse(`no base64 in "${name}".`)
  // .NET writes seven digits of a fraction.
  if (type === 'time')
    return (
      parseTimeOfDay(`${value as string}`.replace(/(\.\d{6})0+$/, '$1')) ??
      refuseResponse(`no time of day in whole microseconds in "${name}".`)
    )
  if (familyOf(type) === 'date')
    return new Date(parseInstant(value as string)?.[0] ?? refuseResponse(`no date in "${name}".`))
  // A service may write its digits in either case.
  if (type === 'uuid') return (value as string).toLowerCase()
  if (familyOf(type) !== 'number') return value
  if (type !== 'bigint') {
    const number = Number(typeof value === 'string' ? value.replace('INF', 'Infinity') : value)
    return encoding === 'single' ? Math.fround(number) : number
  }
  if (typeof value === 'number' && !Number.isSafeInteger(value))
    refuseResponse(`a rounded "${name}". Send Accept: application/json;IEEE754Compatible=true.`)
  return /^-?\d+$/.test(value as string)
    ? BigInt(value as string)
    : refuseResponse(`no integer in "${name}".`)
}
