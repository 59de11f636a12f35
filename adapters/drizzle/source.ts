import { Column, getTableName, is, Table, View } from 'drizzle-orm'
import type { AnyModel, Entity } from 'predikit'
import { fail, misuse } from '../../src/internal.js'
import type { SourceName, SqlRules, Target } from '../sql/host.js'
import { dialectOf, nameInQuery, storedName } from './tables.js'

// Finds the entity that the first argument of an adapter's method stands for.

type Columns = Readonly<Record<string, Column>>

/** A Drizzle table, view or alias, the columns that a relational query's callback gets, or an entity's name. */
export type Source<M> = Table | View | Columns | SourceName<M>

type Same<A, B> = [A, B] extends [B, A] ? true : false
type Either<First, Second> = [First] extends [never] ? Second : First

type Entities<M, Wanted extends 'table' | 'columns', Value> = {
  [N in keyof M & string]: M[N] extends Entity<infer D, infer Name>
    ? Same<Described<D[Name & keyof D], Name>[Wanted], Value> extends true
      ? N
      : never
    : never
}[keyof M & string]

interface Described<Definition, Name> {
  table: Definition extends { table: infer T } ? (T extends `${string}.${infer Bare}` ? Bare : T) : Name
  columns: Definition extends { '~columns': infer All }
    ? All
    : Definition extends { fields: infer Fields }
      ? keyof Fields
      : never
}

type Best<ByTable, ByColumns> = Either<Extract<ByTable, ByColumns>, Either<ByColumns, ByTable>>

/** An alias hides its table's name from the types, so the names of the columns count first. */
type Matching<M, C extends Columns> = Best<
  Entities<M, 'table', C[keyof C]['_']['tableName']>,
  Entities<M, 'columns', keyof C>
>

/** A source as the name of its entity. If the types cannot tell which it is, every entity that it may be. */
export type NameOf<M, S> = S extends string
  ? S
  : Either<
      S extends Table
        ? Matching<M, S['_']['columns']>
        : S extends View
          ? Best<Entities<M, 'table', S['_']['name']>, Entities<M, 'columns', keyof S['_']['selectedFields']>>
          : S extends Columns
            ? Matching<M, S>
            : never,
      keyof M
    >

export function tableOf(source: unknown): Table | View {
  if (is(source, Table) || is(source, View)) return source
  const columns: unknown[] = typeof source === 'object' && source !== null ? Object.values(source) : []
  const [first] = columns
  const sameTable = (table: Table) => (column: unknown) =>
    is(column, Column) &&
    getTableName(column.table) === getTableName(table) &&
    storedName(column.table) === storedName(table)
  if (is(first, Column) && columns.every(sameTable(first.table))) return first.table
  misuse(`A source comes first: a Drizzle table, an alias, the columns of one table, or an entity's name.`)
}

const entitiesByTable = new WeakMap<AnyModel, Map<string, Entity[]>>()

function entityOf(model: AnyModel, table: string): Entity {
  let index = entitiesByTable.get(model)
  if (!index) {
    entitiesByTable.set(model, (index = new Map<string, Entity[]>()))
    for (const entity of Object.values(model))
      index.set(entity.table, [...(index.get(entity.table) ?? []), entity])
  }
  const found = index.get(table) ?? []
  if (found.length === 1) return found[0]!
  fail(
    'model',
    found.length
      ? `The table "${table}" has the entities ${found.map(({ name }) => name).join(' and ')}. Give one's name in its place.`
      : `The model has no entity for the table "${table}". Is it in the schema that the model was made from?`,
  )
}

export function targetOfSource(rules: SqlRules, model: AnyModel, source: unknown): Target {
  if (typeof source === 'string') return rules.target(source)
  const table = tableOf(source)
  // Another dialect's SQL may well run, and mean something else.
  if (dialectOf(table) !== rules.dialect.name) {
    misuse(
      `The adapter's dialect is ${rules.dialect.variant ?? rules.dialect.name}, but "${nameInQuery(table).name}" is a table of ${dialectOf(table) ?? 'another'}.`,
    )
  }
  return { entity: entityOf(model, storedName(table)), table: nameInQuery(table) }
}
