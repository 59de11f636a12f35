import { PredikitError, type Issue } from '../../errors/error.js'

// Refuses input with an error that says where the fault is.

/** Where something stands in the input: a span of text, a way into JSON, or a form's field. */
export type Place = Omit<Issue, 'message'>

export function reject(message: string, place: Place = {}, code: 'input' | 'limit' = 'input'): never {
  throw new PredikitError(code, message, [{ message, ...place }])
}

/** Runs `read`, and lets `amend` rewrite the one issue of its refusal, and the error's message. */
export function amending<R>(
  read: () => R,
  amend: (issue: Issue, message: string) => readonly [Issue, string],
): R {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof PredikitError) || (error.code !== 'input' && error.code !== 'limit')) throw error
    const [issue, message] = amend(error.issues[0] ?? { message: error.message }, error.message)
    throw new PredikitError(error.code, message, [issue])
  }
}

/** The span from the start of one place to the end of another. Places that are not spans give the first. */
export function spanning(first: Place, last: Place): Place {
  if (first.position === undefined || last.position === undefined) return first
  return { position: first.position, length: last.position + (last.length ?? 0) - first.position }
}
