import type { Table } from 'drizzle-orm'
import type { ColumnFacts } from 'predikit'
import { fail } from '../../src/internal.js'
import type { FieldOptions } from '../common/field-options.js'

// The options of `drizzleModel`, and their checks.

export type Casing = 'snake_case' | 'camelCase'

/** What `drizzleModel` is told of one table, whose columns and relations have these names. */
export interface EntityOptions<Column extends string = string, Relation extends string = string> {
  /** The fields that identify a row, for a view or a table without a primary key. */
  readonly key?: Column | readonly Column[]
  /** Facts and types by column. */
  readonly fields?: { readonly [Name in Column]?: FieldOptions }
  /** More relations, each as two of Drizzle's: the `many` to a junction table, and its `one` to the far side. */
  readonly manyToMany?: Readonly<Record<string, readonly [toJunction: Relation, fromJunction: string]>>
  /** Columns and relations to leave out. */
  readonly omit?: readonly (Column | Relation)[]
}

/** The options of `drizzleModel`. */
export interface ModelOptions<
  Entities = Readonly<Record<string, EntityOptions | false | undefined>>,
  Complete extends boolean = boolean,
> {
  /** Takes in every column and view, and all facts that the schema proves. Pass it in new code. */
  readonly complete?: Complete | undefined
  /** The `casing` that you give to `drizzle()` on Drizzle 0.45. On 1.0 the tables carry it. */
  readonly casing?: Casing | undefined
  /** What holds for every field that does not say otherwise. */
  readonly facts?: ColumnFacts
  /** Whether the database enforces the schema's foreign keys at once. The default is true, but on SQLite false. */
  readonly foreignKeysEnforced?: boolean | undefined
  /** Under `complete`, gets a sentence for each thing that is left out or opaque. */
  readonly onNote?: ((note: string) => void) | undefined
  /** Options by table, or `false` to leave a table out. */
  readonly entities?: Entities
}

/** A table of the schema, with what the options say of it. */
export interface SchemaTable {
  readonly name: string
  readonly table: Table
  readonly options: EntityOptions
}

export function refuse(place: string, problem: string): never {
  fail('model', `In drizzleModel(), ${place} ${problem}`)
}

/** A misspelt name in `omit` or `entities` would leave that column or table in the model. */
export function checkNames(given: readonly string[], known: readonly string[], place: string): void {
  const unknownName = given.find(name => !known.includes(name))
  if (unknownName !== undefined)
    refuse(place, `names "${unknownName}", which is none of ${known.join(', ')}.`)
}

export function checkObject(given: unknown, known: readonly string[], place: string): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) refuse(place, 'must be an object.')
  checkNames(Object.keys(given), known, place)
}

/** A member of options whose names come from a schema, and so may be `constructor`. */
export function ownMember<V>(members: Readonly<Record<string, V>> | undefined, name: string): V | undefined {
  return members && Object.hasOwn(members, name) ? members[name] : undefined
}
