// Checks and copies the constants that a program hands to an operator.
import { describe, fail } from '../errors/error.js'
import { MAX_LIST } from '../errors/limits.js'
import { constant, list, type ConstantNode, type ListNode } from './nodes.js'
import { isBytes, toHex } from '../values/bytes.js'
import { typing, type Scalar } from '../values/types.js'

const LONE_SURROGATE = /\p{Cs}/u

/** Checks a user's value and copies it, so that the tree cannot change under anyone. */
function captureScalar(value: unknown, op: string): Scalar {
  switch (typeof value) {
    case 'string':
      // Drivers turn half a character into U+FFFD, which would match other rows than memory does.
      if (LONE_SURROGATE.test(value))
        fail('misuse', `${op}() got text with half a character (a lone surrogate).`)
      return value
    case 'number':
      if (value === value) return value + 0
      break
    case 'bigint':
    case 'boolean':
      return value
    default:
      if (value === undefined)
        fail(
          'misuse',
          `${op}() got undefined. Write isNull(), or skip an optional filter with andIfPresent(value, …). Never skip a scope or an access rule.`,
        )
      if (value === null) return null
      if (isBytes(value)) return toHex(value)
      if (value instanceof Date && !Number.isNaN(+value)) return Object.freeze(new Date(+value))
  }
  fail('misuse', `${op}() got ${describe(value)}. Give it text, a number, a boolean, a valid date or null.`)
}

/** The type tells bytes from text, so that they never meet a text column as their digits. */
export function captureConstant(value: unknown, op: string): ConstantNode {
  return constant(captureScalar(value, op), isBytes(value) ? typing('bytes', false) : undefined)
}

export function captureList(values: unknown, op: string): ListNode {
  if (!Array.isArray(values) && !(values instanceof Set)) {
    fail('misuse', `${op}() got ${describe(values)}. Give it an array of constants: ${op}([1, 2]).`)
  }
  const copy = [...(values as Iterable<unknown>)]
  if (copy.length > MAX_LIST) fail('limit', `${op}() got over 1,000,000 values. Put them in a table.`)
  const ofBytes = copy.some(isBytes) ? typing('bytes', true) : undefined
  for (let i = 0; i < copy.length; i++) copy[i] = captureScalar(copy[i], op)
  return list(copy as Scalar[], ofBytes)
}
