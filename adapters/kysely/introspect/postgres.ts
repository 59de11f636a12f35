import { assemble, typeByName } from './catalogue.js'
import type {
  RunSql,
  CatalogueColumn,
  CatalogueTable,
  ColumnType,
  KeyRow,
  ReadOptions,
  TableRow,
} from './catalogue.js'

interface ColumnRow extends TableRow {
  readonly name: string
  readonly declared: string
  readonly nullable: boolean
  readonly typeId: string
  /** JSON. */
  readonly labels: string | null
  readonly collation: string | null
  readonly foreign?: boolean
  readonly indexed?: boolean
  /** An index starts with `lower(column)`. */
  readonly lowered?: boolean
}

/** A built-in type, citext, or a domain over the type `baseId`. */
interface TypeRow {
  readonly id: string
  readonly name: string
  readonly baseId: string | null
  /** Its schema is on the search path. */
  readonly visible: boolean
}

const types = {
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

const tables = (complete: boolean): string => `
  tables as (
    select c.oid, cast(nullif(n.nspname, current_schema()) as text) as "schema", cast(c.relname as text) as "table",
      c.relkind in (${complete ? `'r', 'p', 'f'` : `'r', 'p'`}) and not c.relispartition and case
        when cast($1 as text) = '' then n.nspname = current_schema()
        else n.nspname in (select json_array_elements_text(cast(cast($1 as text) as json)))
      end as wanted
    from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  )`

const TYPES = `
  select cast(oid as text) as id, typname as name, cast(nullif(typbasetype, 0) as text) as "baseId",
    pg_type_is_visible(oid) as visible
  from pg_catalog.pg_type
  where typtype = 'd' or typtype = 'b' and (typnamespace = cast('pg_catalog' as regnamespace) or typname = 'citext')`

const indexStarts = (test: string): string => `exists (
      select from pg_catalog.pg_index i
      join pg_catalog.pg_class x on x.oid = i.indexrelid
      join pg_catalog.pg_am m on m.oid = x.relam
      where i.indrelid = t.oid and i.indisvalid and i.indpred is null and m.amname in ('btree', 'hash')
        and i.indcollation[0] = a.attcollation and ${test}
    )`

const COLUMN_FACTS = `
    ${indexStarts('i.indkey[0] = a.attnum')} as indexed,
    ${indexStarts(`i.indkey[0] = 0 and pg_get_indexdef(i.indexrelid, 1, true)
          in (format('lower(%I)', a.attname), format('lower(%I::text)', a.attname))`)} as lowered,
    t.oid in (
      with recursive remote (id) as (
        select ftrelid from pg_catalog.pg_foreign_table
        union
        select h.inhparent from pg_catalog.pg_inherits h join remote on remote.id = h.inhrelid
      )
      select id from remote
    ) as "foreign",`

// Triggers enforce a foreign key, and can be disabled. It covers no rows of a table that inherits, and row-level
// security can hide the row that it refers to.
const ENFORCED = `
      k.convalidated and not k.condeferrable
      and not exists (
        select from pg_catalog.pg_trigger g join pg_catalog.pg_constraint part on part.oid = g.tgconstraint
        where g.tgenabled not in ('O', 'A') and part.contype = 'f' and (part.oid = k.oid or part.conparentid <> 0 and (
          part.conrelid in (select relid from pg_partition_tree(k.conrelid))
          or part.confrelid in (select relid from pg_partition_tree(k.confrelid))
        ))
      )
      and not exists (
        select from pg_catalog.pg_class c
        where c.oid = k.confrelid and c.relrowsecurity
          or c.oid in (k.conrelid, k.confrelid) and c.relkind = 'r' and c.relhassubclass
      )`

// A domain over an enum has no labels here, as PostgreSQL cannot compare it with a parameter.
const columns = (complete: boolean): string => `
  with ${tables(complete)}
  select t."schema", t."table", a.attname as name, format_type(a.atttypid, a.atttypmod) as declared,${complete ? COLUMN_FACTS : ''}
    not a.attnotnull or exists (
      select from pg_catalog.pg_constraint k
      where k.conrelid = t.oid and k.contype = 'n' and not k.convalidated and a.attnum = any(k.conkey)
    ) as nullable,
    cast(a.atttypid as text) as "typeId",
    (select cast(json_agg(e.enumlabel order by e.enumsortorder) as text) from pg_catalog.pg_enum e
      where e.enumtypid = a.atttypid) as labels,
    (select l.collname from pg_catalog.pg_collation l
      where l.oid = a.attcollation and l.collnamespace = cast('pg_catalog' as regnamespace)) as "collation"
  from tables t
  join pg_catalog.pg_attribute a on a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped
  where t.wanted
  order by t.oid, a.attnum`

// A foreign key to a partitioned table has a copy for each partition, which has a parent.
const keys = (complete: boolean): string => `
  with ${tables(complete)},
  keys as (
    select i.indrelid as owner, cast(i.indexrelid as text) as id,
      case when i.indisprimary then 'primary' else 'unique' end as kind,
      p.position, p.own, cast(null as oid) as target, cast(null as int2) as referenced, false as enforced
    from pg_catalog.pg_index i, unnest(cast(i.indkey as int2[])) with ordinality as p (own, position)
    where i.indisunique and i.indisvalid and i.indpred is null and p.position <= i.indnkeyatts
    union all
    select k.conrelid, cast(k.oid as text), 'foreign', p.position, p.own, k.confrelid, p.referenced, ${complete ? ENFORCED : 'false'}
    from pg_catalog.pg_constraint k, unnest(k.conkey, k.confkey) with ordinality as p (own, referenced, position)
    where k.contype = 'f' and k.conparentid = 0
  )
  select t."schema", t."table", k.id, k.kind, own.attname as "column",
    concat_ws('.', target."schema", target."table") as target, referenced.attname as reference,
    case when k.enforced then 'allRows' end as enforced
  from keys k
  join tables t on t.oid = k.owner and t.wanted
  left join tables target on target.oid = k.target
  left join pg_catalog.pg_attribute own on own.attrelid = k.owner and own.attnum = k.own
  left join pg_catalog.pg_attribute referenced on referenced.attrelid = k.target and referenced.attnum = k.referenced
  order by k.id, k.position`

/** The type under all domains. */
function baseOf(known: ReadonlyMap<string, TypeRow>, id: string): TypeRow | undefined {
  const type = known.get(id)
  return type?.baseId ? baseOf(known, type.baseId) : type
}

function typeOf({ labels, collation }: ColumnRow, base: string): ColumnType | undefined {
  if (labels !== null) return { type: 'enum', values: JSON.parse(labels) as string[] }
  const type = typeByName(types, base)
  if (type !== 'text' || base === 'citext') return type && { type }
  // A database's own collation counts as `default` even where it is "C": the next database's may not be.
  if (collation === 'default') return { type, collation }
  return /^(C|POSIX|ucs_basic)$/.test(collation ?? '') ? { type, collation: 'binary' } : { type }
}

function caselessOf(
  { lowered, collation }: ColumnRow,
  base: TypeRow | undefined,
): CatalogueColumn['caseless'] {
  if (!base || !types.text.test(base.name)) return undefined
  // Under another collation, lower() of the column and of a parameter can differ: "C" leaves É as it is.
  if (lowered && collation === 'default') return 'lower'
  // Off the search path, citext's operators are not found, and those of text compare it.
  return base.name === 'citext' && base.visible ? 'native' : undefined
}

export async function readPostgres(
  runSql: RunSql,
  { schemas, complete }: ReadOptions,
): Promise<CatalogueTable[]> {
  const parameters = [schemas ? JSON.stringify(schemas) : '']
  const known = new Map((await runSql<TypeRow>(TYPES)).map(type => [type.id, type]))
  return assemble(
    await runSql<ColumnRow>(columns(complete), parameters),
    await runSql<KeyRow>(keys(complete), parameters),
    row => ({
      name: row.name,
      declared: row.declared,
      nullable: row.nullable,
      field: typeOf(row, baseOf(known, row.typeId)?.name ?? ''),
      indexed: row.indexed,
      caseless: complete ? caselessOf(row, baseOf(known, row.typeId)) : undefined,
    }),
  )
}
