import { foldCase, functionOf, type CallNode, type ListNode, type Scalar } from 'predikit/kit'
import { isOrderTest } from '../../src/internal.js'

// Tests against a constant, prepared once, that are faster than the operator's general function.

export const millis = (date: Date | null): number | null => date && date.getTime()

/** Whether JavaScript's own operator gives the call's result against this constant. */
export function meansTheSame({ op, typing, args }: CallNode, value: Scalar): boolean {
  // UTF-16 order differs from code point order only between surrogates and what lies above them.
  if (typing.type === 'boolean')
    return typeof value !== 'string' || !isOrderTest(op) || !/[\ud800-\uffff]/.test(value)
  return typeof value === 'number' && [typing, args[0]!.typing].every(isDouble)
}

const isDouble = ({ type }: CallNode['typing']): boolean =>
  type === 'float' || type === 'integer' || type === 'decimal'

/** A regular expression spares a lower-case copy of each text. Only İ and the kelvin sign fold into ASCII. */
export function matchIgnoringCase(call: CallNode, part: string): (text: string | null) => unknown {
  if (!/^[ -~]{0,100}$/.test(part)) {
    const matches = functionOf(call)!
    return text => text !== null && matches(text, part)
  }
  const { op } = call
  const body = part.replace(/\W/g, '\\$&').replace(/k/gi, '[k\u212a]').replace(/i/gi, '[i\u0130]')
  const [start, end] = [op === 'eq' || op === 'startsWith', op === 'eq' || op === 'endsWith']
  const pattern = new RegExp(`${start ? '^' : ''}${body}${end ? '$' : ''}`, 'i')
  return text => text !== null && pattern.test(text)
}

/** One key for values that are equal: a date's time, and the number that equals a bigint. */
function setKey(value: Scalar): unknown {
  if (typeof value === 'bigint')
    return value >= Number(value) && value <= Number(value) ? Number(value) : value
  return typeof value === 'object' ? millis(value) : value
}

export function inList({ args, ignoreCase }: CallNode): (value: Scalar) => boolean {
  const key = ignoreCase ? (text: Scalar): unknown => text && foldCase(text as string) : setKey
  const { values } = args[1] as ListNode
  const set = new Set<unknown>()
  for (let i = 0; i < values.length; i++) set.add(key(values[i]!))
  if (ignoreCase) return value => set.has(key(value))
  return value => set.has(typeof value === 'string' || typeof value === 'number' ? value : setKey(value))
}
