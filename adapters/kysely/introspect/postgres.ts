import { assemble } from './catalogue.js'
import type { RunSql, CatalogueTable, KeyRow, ReadOptions, TableRow } from './catalogue.js'
import { basicType, caselessOf, completeType, readTypes, type TypedColumn } from './postgres-types.js'

interface ColumnRow extends TableRow, TypedColumn {
  readonly name: string
  readonly declared: string
  readonly nullable: boolean
  readonly view: boolean
  readonly foreign?: boolean
  readonly indexed?: boolean
}

const tables = (complete: boolean): string => `
  tables as (
    select c.oid, cast(nullif(n.nspname, current_schema()) as text) as "schema", cast(c.relname as text) as "table",
      c.relkind in ('v', 'm') as view,
      c.relkind in (${complete ? `'r', 'p', 'f', 'v', 'm'` : `'r', 'p'`}) and not c.relispartition and case
        when cast($1 as text) = '' then n.nspname = current_schema()
        else n.nspname in (select json_array_elements_text(cast(cast($1 as text) as json)))
      end as wanted
    from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  )`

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

const columns = (complete: boolean): string => `
  with ${tables(complete)}
  select t."schema", t."table", t.view, a.attname as name, format_type(a.atttypid, a.atttypmod) as declared,${complete ? COLUMN_FACTS : ''}
    not a.attnotnull or exists (
      select from pg_catalog.pg_constraint k
      where k.conrelid = t.oid and k.contype = 'n' and not k.convalidated and a.attnum = any(k.conkey)
    ) as nullable,
    cast(a.atttypid as text) as "typeId", a.attndims > 1 as nested,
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

// Before PostgreSQL 11 only partitions could have foreign keys, and many schemas still keep them there. Columns go
// by name, as their numbers differ between partitions.
const KEYS_OF_PARTITIONS = `
  with ${tables(true)},
  leaves as (
    select t.oid as root, p.relid as leaf, count(*) over (partition by t.oid) as partitions
    from tables t, pg_partition_tree(t.oid) p where t.wanted and p.isleaf and p.level > 0
  ),
  declared as (
    select l.root, l.leaf, l.partitions, k.confrelid as target, k.confkey, array(
      select cast(a.attname as text) from unnest(k.conkey) with ordinality as p (own, position)
      join pg_catalog.pg_attribute a on a.attrelid = k.conrelid and a.attnum = p.own order by p.position
    ) as columns
    from leaves l join pg_catalog.pg_constraint k on k.conrelid = l.leaf and k.contype = 'f'
    join pg_catalog.pg_class target on target.oid = k.confrelid and not target.relispartition
  ),
  keys as (
    select root, target, confkey, columns, partitions, count(distinct leaf) as having_it, row_number() over () as id
    from declared group by root, target, confkey, columns, partitions
  )
  select t."schema", t."table", 'partitions ' || k.id as id, 'foreign' as kind, p.own as "column",
    concat_ws('.', target."schema", target."table") as target, referenced.attname as reference,
    case when k.having_it < k.partitions
      then format('only %s of its %s partitions %s it', k.having_it, k.partitions, case k.having_it when 1 then 'has' else 'have' end)
    end as doubt
  from keys k
  cross join unnest(k.columns, k.confkey) with ordinality as p (own, referenced, position)
  join tables t on t.oid = k.root
  join tables target on target.oid = k.target
  join pg_catalog.pg_attribute referenced on referenced.attrelid = k.target and referenced.attnum = p.referenced
  order by k.id, p.position`

export async function readPostgres(
  runSql: RunSql,
  { schemas, complete }: ReadOptions,
): Promise<CatalogueTable[]> {
  const parameters = [schemas ? JSON.stringify(schemas) : '']
  const known = await readTypes(runSql)
  // Of two equal keys the later counts, and a table's own says more than its copies in the partitions.
  const keyRows = [
    ...(complete ? await runSql<KeyRow>(KEYS_OF_PARTITIONS, parameters) : []),
    ...(await runSql<KeyRow>(keys(complete), parameters)),
  ]
  return assemble(await runSql<ColumnRow>(columns(complete), parameters), keyRows, row => {
    const column = { name: row.name, declared: row.declared, nullable: row.nullable }
    if (!complete) return { ...column, field: basicType(known, row) }
    return {
      ...column,
      field: completeType(known, row),
      indexed: row.indexed,
      caseless: caselessOf(known, row),
    }
  })
}
