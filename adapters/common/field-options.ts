import type { ColumnFacts, FieldDefinition } from 'predikit'
import { familyOf, type FieldType } from 'predikit/kit'

// What users may say of a column to `introspect` and `drizzleModel`.

type OptionOf<Definition, Name extends string> = Definition extends unknown
  ? Name extends keyof Definition
    ? Definition[Name]
    : never
  : never

/** What you know of a column beyond its declaration. A `type` also adds a column that would be left out. */
export interface FieldOptions extends Omit<ColumnFacts, 'storage'> {
  readonly type?: FieldType
  /** How the values are stored, where the type has several ways. */
  readonly storage?: OptionOf<FieldDefinition, 'storage'>
  /** The labels of an `enum`. */
  readonly values?: readonly string[]
  /** An `enum` compares and sorts by the place of its labels. */
  readonly ordered?: boolean
  /** The database's label for each of an `enum`'s that differs. */
  readonly stored?: Readonly<Record<string, string>>
  /** The elements of a `list`. */
  readonly of?: OptionOf<FieldDefinition, 'of'>
  /** The members of `json`. */
  readonly fields?: OptionOf<FieldDefinition, 'fields'>
  readonly nullable?: boolean
}

export const FIELD_OPTIONS = [
  'type',
  'values',
  'ordered',
  'stored',
  'of',
  'fields',
  'nullable',
  'collation',
  'charset',
  'storage',
  'caseless',
  'indexed',
]

/** Whether values of this type can be compared whole, as those of a key or a relation must be. */
export const canJoin = (type: FieldType): boolean => type !== 'json' && type !== 'list' && type !== 'opaque'

/** Whether two columns store a value alike, as those of a relation must. */
export function storeAlike(left: FieldOptions, right: FieldOptions): boolean {
  const form = ({ type, storage, stored = {} }: FieldOptions): string =>
    type === 'bytes' || type === 'time'
      ? type
      : JSON.stringify([familyOf(type!), storage === 'binary', Object.entries(stored).sort()])
  return form(left) === form(right)
}

/** What follows for a column of this SQL type from the options that a user gives it. */
export function impliedOptions(given: FieldOptions, sqlType: string, isPostgres: boolean): FieldOptions {
  if (given.type === 'uuid' && /^(var)?binary\(16\)$/.test(sqlType)) return { storage: 'binary' }
  if (given.type === 'list' && isPostgres && /^jsonb?$/.test(sqlType)) return { storage: 'json' }
  return {}
}
