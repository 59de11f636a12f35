// Calls of the operators that `defineOperator` makes. The last operand of such a call names the operator, and holds its rules.
import { call, constant, type CallNode, type Node } from './nodes.js'
import type { FieldType, Typing } from '../values/types.js'

/** What `defineOperator` was given. */
export interface CustomOperator {
  /** As it prints and serialises. */
  readonly name: string
  /** The type of each operand. */
  readonly operands: readonly FieldType[]
  /** A `boolean` makes it a test. */
  readonly result: FieldType
  /** Its SQL raises no error, whatever its operands are. */
  readonly neverFails?: boolean | undefined
  /** What it computes from operands that are all present. */
  readonly memory: ((...values: unknown[]) => unknown) | undefined
  /** Its SQL, by dialect. */
  readonly sql: Readonly<Partial<Record<string, (sql: never, ...operands: never[]) => unknown>>>
}

interface NameTyping extends Typing {
  readonly operator?: CustomOperator
}

export function customCall(operator: CustomOperator, operands: readonly Node[]): CallNode {
  const typing: NameTyping = Object.freeze({ type: 'text', nullable: false, operator })
  return call(operator.result === 'boolean' ? 'customTest' : 'customValue', [
    ...operands,
    constant(operator.name, typing),
  ])
}

/**
 * The operator of your own that a node calls, if it calls one. Its operands are all of the node's but the last.
 *
 * @example
 * ```ts
 * customOperatorOf(prepare(isLong).body) // => undefined
 * ```
 */
export function customOperatorOf(node: Node): CustomOperator | undefined {
  const typing: NameTyping | undefined = node.kind === 'call' ? node.args.at(-1)?.typing : undefined
  return typing?.operator
}

/** What a message calls a call's operator. */
export const nameOf = (node: CallNode): string => customOperatorOf(node)?.name ?? node.op
