import type { FieldType } from 'predikit/kit'
import { misuse } from '../../../src/internal.js'
import { assemble, typeByName, unreadTable } from './catalogue.js'
import type {
  RunSql,
  CatalogueColumn,
  CatalogueTable,
  ForeignKey,
  KeyRow,
  ReadOptions,
  TableRow,
  ValueCheck,
} from './catalogue.js'
import { asciiLower, withFacts } from './sqlite-facts.js'

interface ColumnRow extends TableRow {
  readonly name: string
  readonly declared: string
  readonly required: number | bigint
  readonly collates: number | bigint
}

// SQLite takes any words for a type. These are the usual ones whose affinity suits the field.
const types = {
  text: /^(n?(var)?char|(varying |native )?character( varying)?|(tiny|medium|long)?text|clob)$/,
  integer: /^((tiny|small|medium)?int|integer|int[24])$/,
  bigint: /^(bigint|int8)$/,
  float: /^(real|float[48]?|double( precision)?)$/,
  decimal: /^(numeric|decimal)$/,
  boolean: /^bool(ean)?$/,
  date: /^date$/,
  timestamp: /^(datetime|timestamp(tz)?)$/,
}

/** The types that `complete` adds. */
const furtherTypes = {
  json: /^jsonb?$/,
  bytes: /^((tiny|medium|long)?blob|(var)?binary|bytea)$/,
  time: /^time$/,
}

// Cloudflare keeps tables of its own under `_cf_`, and lets no one read them.
const TABLES = `
  with tables as (
    select s.name, s.sql from sqlite_schema s join pragma_table_list l on l.schema = 'main' and l.name = s.name
    where s.type = 'table' and l.type = 'table' and substr(s.name, 1, 7) <> 'sqlite_' and substr(s.name, 1, 4) <> '_cf_'
  )`

// A primary key without an index is the rowid, which is never null.
const COLUMNS = `${TABLES}
  select null as "schema", t.name as "table", c.name, c.type as declared,
    c."notnull" or (c.pk and not exists (select 1 from pragma_index_list(t.name, 'main') where origin = 'pk')) as required,
    instr(lower(t.sql), 'collate') as collates
  from tables t, pragma_table_xinfo(t.name, 'main') c
  order by t.name, c.cid`

const KEYS = `${TABLES}
  select null as "schema", t.name as "table", '' as id, 'primary' as kind, c.name as "column",
    null as target, null as reference, c.pk as position
  from tables t, pragma_table_xinfo(t.name, 'main') c where c.pk
  union all
  select null, t.name, i.name, 'unique', c.name, null, null, c.seqno
  from tables t, pragma_index_list(t.name, 'main') i, pragma_index_info(i.name, 'main') c
  where i."unique" and not i.partial and i.origin <> 'pk'
  union all
  select null, t.name, cast(k.id as text), 'foreign', k."from", k."table", k."to", k.seq
  from tables t, pragma_foreign_key_list(t.name, 'main') k
  order by position`

const notDates = {
  invalidWhere: (column: string) =>
    `${column} is not null and (${column} not glob '[0-9][0-9][0-9][0-9]-*' or typeof(${column}) <> 'text' or julianday(${column}) is null)`,
  holds: 'values that are not dates as text',
  assumed: 'dates as text',
}
const notNumbers = {
  invalidWhere: (column: string) => `typeof(${column}) in ('text', 'blob')`,
  holds: 'values that are not numbers',
}

const CLOCK = '[0-2][0-9]:[0-5][0-9]'

// SQLite has no such types of its own, so the declaration does not say how the values are stored.
const valueChecks: Partial<Record<FieldType, ValueCheck>> = {
  date: notDates,
  timestamp: notDates,
  boolean: notNumbers,
  bytes: {
    invalidWhere: column => `typeof(${column}) not in ('blob', 'null')`,
    holds: 'values that are not blobs',
  },
  json: {
    // A blob may be binary JSON, which json_valid() does not take.
    invalidWhere: column => `typeof(${column}) = 'text' and not json_valid(${column})`,
    holds: 'text that is not JSON',
  },
  time: {
    invalidWhere: column =>
      `not (${column} glob '${CLOCK}' or ${column} glob '${CLOCK}:[0-5][0-9]' or ${column} glob '${CLOCK}:[0-5][0-9].[0-9]*') ` +
      `or ${column} glob '*[^0-9:.]*' or ${column} >= '24:' or typeof(${column}) = 'blob'`,
    holds: 'values that are not times of day as text',
  },
}

function columnOf({ name, declared, required, collates }: ColumnRow, complete: boolean): CatalogueColumn {
  const type = typeByName(
    { ...types, ...(complete && furtherTypes) },
    declared.toLowerCase().replace(/\s*\(.*\)$/, ''),
  )
  return {
    name,
    declared: declared || 'untyped',
    nullable: !required,
    // No pragma tells a column's collation, but in a table that names none, each is BINARY.
    field: type && { type, ...(type === 'text' && !collates && { collation: 'binary' }) },
    valueCheck: type && valueChecks[type],
  }
}

/** A foreign key is kept as it was typed: in any letter case, and perhaps without the columns that it means. */
function resolveForeignKey(key: ForeignKey, tables: ReadonlyMap<string, CatalogueTable>): ForeignKey {
  const target = tables.get(asciiLower(key.table))
  if (!target) return key
  const spelled = (name: string): string =>
    target.columns.find(column => asciiLower(column.name) === asciiLower(name))?.name ?? name
  const references = key.references[0] ? key.references.map(spelled) : target.primaryKey
  return { ...key, table: target.name, references }
}

// A view's column has the collation of what it selects, which no pragma tells.
const VIEW_COLUMNS = `
  select null as "schema", ? as "table", name, type as declared, 0 as required, 1 as collates
  from pragma_table_xinfo(?, 'main') order by cid`

/** One by one, as a view of a table that is gone, or of a function that this connection lacks, is an error. */
async function readViews(runSql: RunSql): Promise<CatalogueTable[]> {
  const named = await runSql<TableRow & { type: string }>(`
    select null as "schema", name as "table", type from pragma_table_list
    where schema = 'main' and type in ('view', 'virtual')`)
  const views: CatalogueTable[] = []
  for (const view of named) {
    if (view.type === 'virtual') {
      views.push(unreadTable(view, 'a virtual table compares by rules of its own.'))
      continue
    }
    try {
      const rows = await runSql<ColumnRow>(VIEW_COLUMNS, [view.table, view.table])
      views.push(
        ...assemble(
          rows.map(row => ({ ...row, view: true })),
          [],
          row => columnOf(row, true),
        ),
      )
    } catch (error) {
      views.push(unreadTable(view, `the columns of this view cannot be read (${(error as Error).message}).`))
    }
  }
  return views
}

export async function readSqlite(
  runSql: RunSql,
  { schemas, complete }: ReadOptions,
): Promise<CatalogueTable[]> {
  if (schemas) misuse('On SQLite, introspect() reads the main database. Leave out `schemas`.')
  const tables = assemble(await runSql<ColumnRow>(COLUMNS), await runSql<KeyRow>(KEYS), row =>
    columnOf(row, complete),
  )
  const byName = new Map(tables.map(table => [asciiLower(table.name), table]))
  const resolved = tables.map(table => ({
    ...table,
    foreignKeys: table.foreignKeys.map(key => resolveForeignKey(key, byName)),
  }))
  return complete ? withFacts(runSql, [...resolved, ...(await readViews(runSql))]) : resolved
}
