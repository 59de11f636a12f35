// Calls the `memory` rule of an operator of the program's own.
import { PredikitError } from 'predikit'
import type { CustomOperator, Node } from 'predikit/kit'
import { elementOf, misuse } from '../../src/internal.js'
import { nativeTypes, toProgram } from '../common/driver-values.js'
import { asType } from './read.js'

/** The rule as a function of operands that can be missing. */
export function customFunction(
  { name, operands, result, memory }: CustomOperator,
  nodes: readonly Node[],
): (...values: unknown[]) => unknown {
  if (!memory)
    throw new PredikitError('unsupported', `${name}() has no rule for memory. Add one to its definition.`)
  const missing = result === 'boolean' ? false : null
  const given = (value: unknown, i: number): unknown =>
    value instanceof Date
      ? new Date(value)
      : toProgram(asType(operands[i]!)(value), operands[i]!, elementOf(nodes[i]!.typing))
  return (...values) => {
    if (values.includes(null)) return missing
    const value = memory(...values.map(given))
    if (value == null) return missing
    const suits = result === 'timestamp' ? value instanceof Date : typeof value === nativeTypes[result]
    if (!suits) misuse(`The memory rule of ${name}() gave ${typeof value}, where its result is ${result}.`)
    return typeof value !== 'string' && Number.isNaN(Number(value)) ? null : value
  }
}
