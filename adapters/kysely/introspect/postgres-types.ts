import { typeByName, type CatalogueColumn, type ColumnType, type RunSql } from './catalogue.js'

// Maps PostgreSQL's column types to field types.

/** What the catalogue says of a column's type. */
export interface TypedColumn {
  readonly typeId: string
  /** It is declared with several dimensions. */
  readonly nested: boolean
  readonly collation: string | null
  /** An index starts with `lower(column)`. */
  readonly lowered?: boolean
}

/** A built-in type, citext, an enum, an array of `elementId`, or a domain over `baseId`. */
interface TypeRow {
  readonly id: string
  readonly name: string
  readonly baseId: string | null
  readonly elementId: string | null
  readonly nested: boolean
  /** JSON. */
  readonly labels: string | null
  /** Its schema is on the search path. */
  readonly visible: boolean
}

type Types = ReadonlyMap<string, TypeRow>

const basicTypes = {
  text: /^(text|varchar|citext)$/,
  integer: /^int[24]$/,
  bigint: /^int8$/,
  float: /^float8$/,
  decimal: /^numeric$/,
  boolean: /^bool$/,
  date: /^date$/,
  timestamp: /^timestamp(tz)?$/,
  uuid: /^uuid$/,
}
const furtherTypes = { json: /^jsonb?$/, bytes: /^bytea$/, time: /^time$/ }

const TYPES = `
  select cast(t.oid as text) as id, t.typname as name, cast(nullif(t.typbasetype, 0) as text) as "baseId",
    cast(element.oid as text) as "elementId", t.typndims > 1 as nested, pg_type_is_visible(t.oid) as visible,
    (select cast(json_agg(e.enumlabel order by e.enumsortorder) as text) from pg_catalog.pg_enum e
      where e.enumtypid = t.oid) as labels
  from pg_catalog.pg_type t
  left join pg_catalog.pg_type element on element.typarray = t.oid and element.typtype <> 'c'
  where t.typtype = 'd' or element.oid is not null
    or t.typtype = 'e' and exists (select from pg_catalog.pg_enum e where e.enumtypid = t.oid)
    or t.typtype = 'b' and (t.typnamespace = cast('pg_catalog' as regnamespace) or t.typname = 'citext')`

export async function readTypes(runSql: RunSql): Promise<Types> {
  return new Map((await runSql<TypeRow>(TYPES)).map(type => [type.id, type]))
}

/** The type under all domains. A domain over an enum has none, as PostgreSQL cannot compare it with a parameter. */
function baseOf(known: Types, id: string): TypeRow | undefined {
  const type = known.get(id)
  if (!type?.baseId) return type
  const base = type.nested ? undefined : baseOf(known, type.baseId)
  return base?.labels ? undefined : base
}

/** The types that are fields without `complete`. */
export function basicType(known: Types, { typeId, collation }: TypedColumn): ColumnType | undefined {
  const base = baseOf(known, typeId)
  if (base?.labels) return { type: 'enum', values: JSON.parse(base.labels) as string[] }
  const type = base && typeByName(basicTypes, base.name)
  if (type !== 'text' || base?.name === 'citext') return type && { type }
  // A database's own collation counts as `default` even where it is "C": the next database's may not be.
  if (collation === 'default') return { type, collation }
  return /^(C|POSIX|ucs_basic)$/.test(collation ?? '') ? { type, collation: 'binary' } : { type }
}

function listType(known: Types, column: TypedColumn, elementId: string): ColumnType | undefined {
  // No operator compares an array of a domain with one of its base type.
  if (column.nested || known.get(elementId)?.baseId) return undefined
  const element = completeType(known, { ...column, typeId: elementId })
  if (!element || element.storage || element.type === 'json') return undefined
  const { type, collation } = element
  return {
    type: 'list',
    of: (type === 'enum' ? element : type) as ColumnType['of'] & {},
    ...(collation && { collation }),
    ...(known.get(elementId)?.name === 'int2' && { storage: 'smallint' }),
  }
}

export function completeType(known: Types, column: TypedColumn): ColumnType | undefined {
  const basic = basicType(known, column)
  if (basic) return basic.type === 'enum' ? { ...basic, ordered: true } : basic
  const base = baseOf(known, column.typeId)
  if (base?.elementId) return listType(known, column, base.elementId)
  if (base?.name === 'bpchar') return { type: 'text', storage: 'padded' }
  if (base?.name === 'float4') return { type: 'float', storage: 'single' }
  const type = base && typeByName(furtherTypes, base.name)
  return type && { type }
}

export function caselessOf(known: Types, column: TypedColumn): CatalogueColumn['caseless'] {
  if (basicType(known, column)?.type !== 'text') return undefined
  // Under another collation, lower() of the column and of a parameter can differ: "C" leaves É as it is.
  if (column.lowered && column.collation === 'default') return 'lower'
  // Off the search path, citext's operators are not found, and those of text compare it.
  const base = baseOf(known, column.typeId)
  return base?.name === 'citext' && base.visible ? 'native' : undefined
}
