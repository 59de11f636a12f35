import * as drizzle from 'drizzle-orm'
import { is, One, Table, View, type Column } from 'drizzle-orm'
import { refuse } from './options.js'
import { storedName } from './tables.js'

// Reads a schema's relations into one form: those of `relations()` in Drizzle 0.45, or of `defineRelations` in 1.0.

/** The columns that a relation pairs. With a junction table, each side is paired with columns of that table. */
export interface ColumnPairs {
  readonly ownColumns: readonly Column[]
  readonly targetColumns: readonly Column[]
  readonly through?: { readonly from: readonly Column[]; readonly to: readonly Column[] } | undefined
}

export interface DeclaredRelation {
  readonly one: boolean
  /** The schema's name for the table that it leads to, if the schema has it. */
  readonly target: string | undefined
  /** The own columns of a `one()` that names them. */
  readonly foreignKey: readonly Column[] | undefined
  /** Refuses a relation that is more or less than its columns. */
  pairs(): ColumnPairs
}

export interface DeclaredSchema {
  /** All that the schema exports, with each table and view by itself. */
  readonly members: Readonly<Record<string, unknown>>
  readonly relationsOf: (table: string) => Readonly<Record<string, DeclaredRelation>>
}

/** Drizzle 1.0 lacks some of these exports, so importing them by name would fail there. */
const exported: typeof drizzle = { ...drizzle }

export const hasDefineRelations = 'defineRelations' in exported

function fromRelations(members: Record<string, unknown>): DeclaredSchema {
  const { tables, tableNamesMap } = exported.extractTablesRelationalConfig(
    members,
    exported.createTableRelationsHelpers,
  )
  const pairsOf = (relation: drizzle.Relation, place: string): ColumnPairs => {
    let pairs
    try {
      pairs = exported.normalizeRelation(tables, tableNamesMap, relation)
    } catch (error) {
      refuse(place, `has no columns that Drizzle can find. ${(error as Error).message}. Mend it, or omit it.`)
    }
    const { fields: ownColumns, references: targetColumns } = pairs
    // Drizzle pairs relations by their relationName alone, even where they lead to different tables.
    const fits =
      ownColumns.length === targetColumns.length &&
      areOf(ownColumns, relation.sourceTable) &&
      areOf(targetColumns, relation.referencedTable)
    return fits ? { ownColumns, targetColumns } : refuse(place, MISMATCH)
  }
  const relationsOf: DeclaredSchema['relationsOf'] = table =>
    mapValues(tables[table]?.relations ?? {}, (relation, name) => ({
      one: is(relation, One),
      target: tableNamesMap[exported.getTableUniqueName(relation.referencedTable)],
      foreignKey: is(relation, One) ? relation.config?.fields : undefined,
      pairs: () => pairsOf(relation, `${table}.${name}`),
    }))
  return { members, relationsOf }
}

type Side = readonly { readonly _: { readonly column: Column } }[]

/** A relation of Drizzle 1.0, which has filled in the columns and the `where` of its reverse. */
interface DefinedRelation {
  readonly relationType: 'one' | 'many'
  readonly sourceTable: Table
  readonly targetTable: Table
  readonly targetTableName: string
  readonly sourceColumns: Side
  readonly targetColumns: Side
  readonly through?: { readonly source: Side; readonly target: Side }
  readonly throughTable?: unknown
  readonly where?: unknown
}

/** A member of what `defineRelations` returns. */
interface DefinedTable {
  readonly table: Table | View
  readonly relations: Readonly<Record<string, DefinedRelation>>
}

function isDefinedTable(member: unknown): member is DefinedTable {
  if (is(member, Table) || is(member, View)) return false
  const { table, relations } = (member ?? {}) as Partial<DefinedTable>
  return !!relations && (is(table, Table) || is(table, View))
}

const columnsOf = (side: Side): Column[] => side.map(({ _ }) => _.column)

function definedPairs(relation: DefinedRelation, place: string): ColumnPairs {
  const { where, through, throughTable, relationType } = relation
  if (where !== undefined && where !== Symbol.for('drizzle:EmptyFilter'))
    refuse(
      place,
      'has a where, its own or that of its reverse, which a model cannot read. Omit it, and filter a plain relation in withComputed().',
    )
  if (through && relationType === 'one')
    refuse(place, 'is a one() through a junction table. Make it a many(), or omit it.')
  if (through && !is(throughTable, Table)) refuse(place, 'goes through a view or a subquery. Omit it.')
  const [ownColumns, targetColumns] = [columnsOf(relation.sourceColumns), columnsOf(relation.targetColumns)]
  // Drizzle pairs relations by their alias alone, even where they lead to different tables.
  if (!areOf(ownColumns, relation.sourceTable) || !areOf(targetColumns, relation.targetTable))
    refuse(place, MISMATCH)
  return {
    ownColumns,
    targetColumns,
    through: through && { from: columnsOf(through.source), to: columnsOf(through.target) },
  }
}

function fromDefineRelations(given: Record<string, unknown>): DeclaredSchema {
  const members = mapValues(given, member => (isDefinedTable(member) ? member.table : member))
  const relationsOf: DeclaredSchema['relationsOf'] = table => {
    const member = given[table]
    return mapValues(isDefinedTable(member) ? member.relations : {}, (relation, name) => {
      const one = relation.relationType === 'one'
      return {
        one,
        target: Object.keys(members).find(each => members[each] === relation.targetTable),
        foreignKey: one && !relation.through ? columnsOf(relation.sourceColumns) : undefined,
        pairs: () => definedPairs(relation, `${table}.${name}`),
      }
    })
  }
  return { members, relationsOf }
}

const MISMATCH = 'pairs columns that are not those of its two tables. Mend it, or omit it.'

function areOf(columns: readonly Column[], table: Table): boolean {
  return columns.every(column => storedName(column.table) === storedName(table))
}

function mapValues<V, R>(
  record: Readonly<Record<string, V>>,
  map: (value: V, name: string) => R,
): Record<string, R> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value, name)]))
}

export function readSchema(given: Record<string, unknown>): DeclaredSchema {
  return hasDefineRelations ? fromDefineRelations(given) : fromRelations(given)
}
