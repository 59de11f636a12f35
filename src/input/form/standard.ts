import type { Issue } from '../../errors/error.js'

// The types by which a form is a Standard Schema.

/** What validators hand over: any of the fields, as text or as values. */
export type StandardInput<V> = {
  [K in keyof V]?: V[K] | string | string[] | null | (string extends V[K] ? Date : never)
}

/** The members that version 1 of Standard Schema (standardschema.dev) asks for. */
export interface StandardProps<Input, Output> {
  readonly version: 1
  readonly vendor: 'predikit'
  readonly validate: (
    value: unknown,
  ) => { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] }
  /** Carries the types. It does not exist at run time. */
  readonly types?: { readonly input: Input; readonly output: Output } | undefined
}
