import type { Field, Relation } from '../model/entity.js'
import { describe, fail } from '../errors/error.js'
import type { Scalar } from '../values/types.js'
import { FIRST_PADDING_ID, fixedRows, memberships, paddingRow } from './data.js'
import { conformanceModel, type EntityName, type RowOf } from './model.js'

// Turns the values of data.ts into tables for a database, or into linked objects.

/** How much data to make. */
export interface ConformanceDataOptions {
  /** Rows to add to each table, which change no answer. With a few thousand, a database uses its indexes. */
  readonly padding?: number | undefined
}

type Stored = Record<string, Scalar>
type Tables = Record<EntityName | 'membership', Stored[]>

const entityNames = Object.keys(conformanceModel) as EntityName[]

export function paddingIds({ padding = 0 }: ConformanceDataOptions): number[] {
  if (!Number.isSafeInteger(padding) || padding < 0)
    fail('misuse', `The padding is ${describe(padding)}. Give a whole number, 0 or more.`)
  return Array.from({ length: padding }, (_, i) => FIRST_PADDING_ID + i)
}

function makeTables(options: ConformanceDataOptions, keyOf: (field: Field) => string): Tables {
  const ids = paddingIds(options)
  const tables = entityNames.map(name => {
    const keys = [...conformanceModel[name].fields.values()].map(keyOf)
    const rows = [...fixedRows[name], ...ids.map(id => paddingRow[name](id, id - (id % 4)))]
    // Backwards, so that a target that forgets to sort does not pass by luck.
    return [
      name,
      rows.reverse().map(values => Object.fromEntries(keys.map((key, i) => [key, copy(values[i]!)]))),
    ]
  })
  const pairs = [...memberships, ...ids.map(id => [id, id] as const)]
  const membership = pairs.map(([person, club]) => ({ person_id: person, club_id: club }))
  return { ...Object.fromEntries(tables), membership } as Tables
}

const copy = (value: Scalar): Scalar => (value instanceof Date ? new Date(value) : value)

/**
 * The suite's data for a database: rows by table, and values by column. `membership` is the join table.
 *
 * @example
 * ```ts
 * conformanceTables({ padding: 3000 }).club.length // => 3003
 * ```
 */
export function conformanceTables(
  options: ConformanceDataOptions = {},
): Record<EntityName | 'membership', Record<string, Scalar>[]> {
  return makeTables(options, field => field.column)
}

function groupBy(rows: readonly Stored[], key: string): (value: Scalar | undefined) => Stored[] {
  const groups = new Map<Scalar | undefined, Stored[]>()
  for (const row of rows) groups.set(row[key], [...(groups.get(row[key]) ?? []), row])
  return value => (value === null ? [] : [...(groups.get(value) ?? [])])
}

function loadRelation(
  tables: Tables,
  { entity, name, type, target, mine: ownFields, theirs: targetFields, through }: Relation,
): void {
  const targets = groupBy(tables[target.name as EntityName], targetFields[0]!.name)
  const pairs = through && groupBy(tables.membership, through.from[0]!)
  for (const row of tables[entity.name as EntityName]) {
    const value = row[ownFields[0]!.name]
    const found = pairs ? pairs(value).flatMap(pair => targets(pair[through.to[0]!])) : targets(value)
    Object.assign(row, { [name]: type === 'rows' ? found : (found[0] ?? null) })
  }
}

/**
 * The same data as objects: rows by entity, values by field, and every relation loaded.
 *
 * @example
 * ```ts
 * conformanceRows().pet.find(pet => pet.id === 1)?.owner?.name // => 'Ann'
 * ```
 */
export function conformanceRows(options: ConformanceDataOptions = {}): {
  [Name in EntityName]: RowOf<Name>[]
} {
  const tables = makeTables(options, field => field.name)
  for (const name of entityNames)
    for (const relation of conformanceModel[name].relations.values()) loadRelation(tables, relation)
  return Object.fromEntries(entityNames.map(name => [name, tables[name]])) as never
}
