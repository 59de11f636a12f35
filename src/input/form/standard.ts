import type { Issue } from '../../errors/error.js'

// The types by which a form is a Standard Schema.

/** What validators hand over: any of the fields, as text or as values. */
export type StandardInput<V> = {
  [K in keyof V]?: V[K] | string | string[] | null | (string extends V[K] ? Date : never)
}

/** Which version of JSON Schema a tool asks for. */
export interface SchemaOptions {
  readonly target: string
  readonly libraryOptions?: Record<string, unknown> | undefined
}

/** The members that version 1 of Standard Schema and of Standard JSON Schema (standardschema.dev) ask for. */
export interface StandardProps<Input, Output> {
  readonly version: 1
  readonly vendor: 'predikit'
  readonly validate: (
    value: unknown,
  ) => { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] }
  readonly jsonSchema: {
    readonly input: (options: SchemaOptions) => Record<string, unknown>
    readonly output: (options: SchemaOptions) => Record<string, unknown>
  }
  /** Carries the types. It does not exist at run time. */
  readonly types?: { readonly input: Input; readonly output: Output } | undefined
}
