import type { Operator } from 'predikit/kit'
import type { NativeType } from '../common/driver-values.js'

/** The operators that JavaScript has too, each as an infix sign or a method of strings. */
export const natives = {
  eq: { infix: '==' },
  gt: { infix: '>' },
  gte: { infix: '>=' },
  lt: { infix: '<' },
  lte: { infix: '<=' },
  add: { infix: '+' },
  sub: { infix: '-' },
  mul: { infix: '*' },
  contains: { method: 'includes' },
  startsWith: { method: 'startsWith' },
  endsWith: { method: 'endsWith' },
} as const satisfies Partial<Record<Operator, object>>

export type Native = keyof typeof natives

/**
 * A predicate, restated in JavaScript's terms. All meaning is settled on the way here, so that
 * generated code and closures cannot disagree. A missing value is always `null`.
 */
export type Step =
  /** The row of the lambda at this depth. */
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'constant'; readonly value: unknown }
  /** `of[name]`, converted unless it has the type; null where `of` is missing. */
  | {
      readonly kind: 'read'
      readonly of: Step
      /** A missing `of` goes to `convert` too, which refuses it. */
      readonly required: boolean
      readonly name: string
      readonly type: NativeType | 'rows' | undefined
      readonly convert: (value: unknown, row: unknown) => unknown
    }
  /** `of op value`, or `missing`. */
  | {
      readonly kind: 'native'
      readonly of: Step
      readonly op: Native
      readonly value: unknown
      readonly missing: false | null
    }
  | { readonly kind: 'apply'; readonly fn: (...args: never[]) => unknown; readonly args: readonly Step[] }
  | { readonly kind: 'and' | 'or'; readonly terms: readonly Step[] }
  | { readonly kind: 'not'; readonly of: Step }
  | { readonly kind: 'when'; readonly test: Step; readonly yes: Step; readonly no: Step }
  /** Whether any, or how many, elements pass; the element is the next variable. */
  | { readonly kind: 'any' | 'count'; readonly of: Step; readonly test: Step }
  /** A function of the next variable. */
  | { readonly kind: 'function'; readonly body: Step }

/** A finished function of the variables. */
export type Compiled = (...rows: unknown[]) => unknown

/** A rough price of a step. */
function cost(step: Step): number {
  if ('of' in step && !('test' in step))
    return cost(step.of) + +('op' in step && 'method' in natives[step.op])
  const parts = 'args' in step ? step.args : 'terms' in step && step.terms
  if (parts) return parts.reduce((most, part) => Math.max(most, cost(part)), 0) + 1
  return step.kind === 'variable' || step.kind === 'constant' ? 0 : 9
}

/** Whether a step costs less than remembering its result would. */
export const isCheap = (step: Step): boolean => step.kind === 'native' && cost(step) === 0

export function cheapestFirst(terms: Step[]): Step[] {
  const byCost: Step[][] = []
  for (const term of terms) (byCost[cost(term)] ??= []).push(term)
  return byCost.length === 1 ? terms : byCost.flat()
}
