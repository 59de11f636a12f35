/** Why predikit refused. See docs/reference/errors.md. */
export type ErrorCode = 'misuse' | 'model' | 'input' | 'limit' | 'unsupported'

/** One fault in outside input. */
export interface Issue {
  /** What is wrong, and how to mend it. */
  readonly message: string
  /** The form field or request parameter at fault. */
  readonly field?: string
  /** Where the fault starts in a filter text, counted from 0. */
  readonly position?: number
  /** How many characters of the text are at fault. */
  readonly length?: number
  /** The way to the fault in a JSON document or a form. */
  readonly path?: readonly (string | number)[]
}

/**
 * The only error that predikit throws.
 *
 * @example
 * ```ts
 * import { parseFilter } from 'predikit/input'
 *
 * try {
 *   parseFilter(model.track, 'nmae == "x"', { allow: 'all' })
 * } catch (error) {
 *   if (error instanceof PredikitError && error.code === 'input') console.log(error.issues)
 * }
 * ```
 */
export class PredikitError extends Error {
  /** The same in every copy of the package. */
  override readonly name = 'PredikitError'
  /** The kind of refusal. */
  readonly code: ErrorCode
  /** Each fault of an `input` error; empty for most others. */
  readonly issues: readonly Issue[]

  constructor(
    code: ErrorCode,
    message: string,
    issues: readonly Issue[] = [],
    options?: { readonly cause: unknown },
  ) {
    super(message, options)
    this.code = code
    this.issues = issues
  }

  /** Makes `instanceof` hold for errors thrown by another copy of the package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === PredikitError
      ? value instanceof Error && value.name === 'PredikitError'
      : Object.prototype.isPrototypeOf.call(this.prototype, value as object)
  }
}

export function fail(code: ErrorCode, message: string): never {
  throw new PredikitError(code, message)
}

export function misuse(message: string): never {
  fail('misuse', message)
}

/** Names a value in a message, without running any of its code. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)
  if (typeof value === 'function') return 'a function'
  if (Array.isArray(value)) return 'an array'
  if (value instanceof Date) return Number.isNaN(+value) ? 'an invalid date' : 'a date'
  return typeof value === 'object' && value !== null ? 'an object' : String(value)
}
