import type { Issue } from '../../errors/error.js'
import { inputSchema, outputSchema } from './json-schema.js'
import type { StandardInput, StandardProps } from './standard.js'
import { Submission, type FormSettings } from './submission.js'

// The methods that plain and paged forms share.

/** What `safeParse` gives: what was read, or every fault. */
export type Outcome<Read> =
  | (Read & { readonly success: true; readonly issues?: undefined })
  | { readonly success: false; readonly issues: readonly Issue[] }

/** What every form can do. `Result` is what it parses to, and `V` holds the values of its fields. */
export interface FormReader<Result, Details, V> {
  /**
   * Reads `URLSearchParams`, `FormData` or a plain object. One error lists every bad field.
   *
   * @example
   * ```ts
   * defineForm(model.track, { min: { field: 'unitPrice', op: 'gte' } }).parse({ min: '1.5' })
   * ```
   */
  readonly parse: (input: object) => Result
  /**
   * Like `parse`, but returns the issues instead of throwing. On success it also gives the typed values.
   *
   * @example
   * ```ts
   * const read = defineForm(model.track, { id: { field: 'id' } }).safeParse({ id: '12abc' })
   * read.issues?.map(issue => issue.field) // => ['id']
   * ```
   */
  readonly safeParse: (input: unknown) => Outcome<Details & { readonly values: V }>
  /**
   * Writes values, or anything else that `parse` reads, as a query string without the `?`.
   *
   * @example
   * ```ts
   * defineForm(model.track, { id: { field: 'id', op: 'in' } }).toQueryString({ id: [1, 2] }) // => 'id=1&id=2'
   * ```
   */
  readonly toQueryString: (input: object) => string
  /**
   * Makes the form a Standard Schema, whose output is that of `parse`, and a Standard JSON Schema.
   *
   * @example
   * ```ts
   * defineForm(model.track, { id: { field: 'id' } })['~standard'].validate({ id: '1' })
   * ```
   */
  readonly '~standard': StandardProps<StandardInput<V>, Result>
}

export function formReader<Result, Details extends object, V>(
  settings: FormSettings,
  detailsOf: (meanings: ReadonlyMap<string, unknown>) => Details,
  resultOf: (details: Details) => Result,
): FormReader<Result, Details, V> {
  const safeParse: FormReader<Result, Details, V>['safeParse'] = input => {
    const submission = new Submission(settings, input)
    if (submission.issues.length) return { success: false, issues: submission.issues }
    return { success: true, ...detailsOf(submission.meanings), values: submission.values() as V }
  }
  return {
    parse: input => resultOf(detailsOf(new Submission(settings, input).check().meanings)),
    safeParse,
    toQueryString: input => new Submission(settings, input).check().queryString(),
    '~standard': {
      version: 1,
      vendor: 'predikit',
      jsonSchema: { input: options => inputSchema(settings, options), output: outputSchema },
      validate(input) {
        const outcome = safeParse(input)
        return outcome.success ? { value: resultOf(outcome) } : { issues: outcome.issues }
      },
    },
  }
}
