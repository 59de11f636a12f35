import { describe, fail } from '../../errors/error.js'
import type { TypeName } from '../../values/types.js'
import type { SchemaOptions } from './standard.js'
import type { FormSettings } from './submission.js'
import type { ValueOptions } from './values.js'

// Describes a form's input in JSON Schema: the plain spelling of each value, which is what a client should send.

type Schema = Record<string, unknown>

/** The schemas below use only what all of these versions share. */
const HEADERS: Readonly<Record<string, Schema>> = {
  'draft-2020-12': { $schema: 'https://json-schema.org/draft/2020-12/schema' },
  'draft-07': { $schema: 'http://json-schema.org/draft-07/schema#' },
  'openapi-3.0': {},
}

const BY_TYPE: Partial<Record<TypeName, () => Schema>> = {
  integer: () => ({ type: 'integer' }),
  // A number in JSON would lose the last digits.
  bigint: () => ({ type: 'string', pattern: '^-?[0-9]+$' }),
  float: () => ({ type: 'number' }),
  decimal: () => ({ type: 'number' }),
  boolean: () => ({ type: 'boolean' }),
  uuid: () => ({ type: 'string', format: 'uuid' }),
  date: () => ({ type: 'string', format: 'date' }),
  timestamp: () => ({ anyOf: ['date', 'date-time'].map(format => ({ type: 'string', format })) }),
}

function headerOf(options: SchemaOptions | undefined): Schema {
  const target = options?.target
  if (target !== undefined && Object.hasOwn(HEADERS, target)) return HEADERS[target]!
  fail(
    'unsupported',
    `A form has no JSON Schema for ${describe(target)}. Choose from ${Object.keys(HEADERS).join(', ')}.`,
  )
}

function valueSchema({ typing, isBound, most }: ValueOptions): Schema {
  if (typing.values) return { type: 'string', enum: [...typing.values] }
  if (most !== undefined) return { type: 'integer', minimum: 1, maximum: most }
  if (isBound && typing.type === 'integer') return { type: 'number' }
  return BY_TYPE[typing.type]?.() ?? { type: 'string' }
}

export function inputSchema({ controls, strict, limits }: FormSettings, options: SchemaOptions): Schema {
  const properties = [...controls].map(([name, { valueOptions }]) => {
    const value = valueSchema(valueOptions)
    return [
      name,
      valueOptions.isList ? { type: 'array', items: value, maxItems: limits.list } : value,
    ] as const
  })
  return {
    ...headerOf(options),
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(strict && { additionalProperties: false }),
  }
}

/** A form gives a predicate or a query, of which JSON Schema can say no more than this. */
export function outputSchema(options: SchemaOptions): Schema {
  return { ...headerOf(options), type: 'object' }
}
