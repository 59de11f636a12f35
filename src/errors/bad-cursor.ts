import { PredikitError } from './error.js'

/**
 * Throws the `input` error for a cursor that a target cannot use. `field` is `after` or `before`.
 *
 * @example
 * ```ts
 * badCursor('after', 'was made for another source') // => throws input
 * ```
 */
export function badCursor(field: string, cause: string): never {
  const message = `The cursor in ${field}() ${cause}. Start again from the first page.`
  throw new PredikitError('input', message, [{ message, field }])
}
