import type { CatalogueColumn, CatalogueTable, RunSql } from './catalogue.js'

// What `complete` adds on SQLite: indexes, letter case, and whether foreign keys are enforced.

/** The first part of an index. */
interface IndexRow {
  readonly table: string
  /** Null for an expression. */
  readonly column: string | null
  readonly collation: string
  readonly source: string | null
}

type Flag = number | bigint

const INDEXES = `
  select t.name as "table", c.name as "column", upper(c.coll) as "collation",
    (select s.sql from sqlite_schema s where s.type = 'index' and s.name = i.name) as source
  from sqlite_schema t, pragma_index_list(t.name, 'main') i, pragma_index_xinfo(i.name, 'main') c
  where t.type = 'table' and t.rootpage and not i.partial and c.seqno = 0`

// A pragma makes LIKE tell letter cases apart, and the ICU extension makes it fold more than A to Z.
const SETTINGS = `
  select 'a' like 'A' and not 'é' like 'É' as "foldsAscii", foreign_keys as "checksKeys" from pragma_foreign_keys`

// No pragma tells which of a table's foreign keys are deferred.
const DEFERRING = `select name from sqlite_schema where type = 'table' and instr(lower(sql), 'deferred')`

const QUOTED = /(?:"[^"]*")+|(?:`[^`]*`)+|\[[^\]]*\]/.source
const STARTS_WITH_LOWER = new RegExp(
  `^(?:[^("\`[]|"[^"]*"|\`[^\`]*\`|\\[[^\\]]*\\])*\\(\\s*lower\\s*\\(\\s*(${QUOTED}|[\\w$\\x80-\\uffff]+)\\s*\\)\\s*(?:asc|desc)?\\s*[,)]`,
  'i',
)

export const asciiLower = (name: string): string => name.replace(/[A-Z]+/g, letters => letters.toLowerCase())

/** The column of an index that starts with `lower(column)`. Only its source tells. */
function loweredColumn({ source }: IndexRow): string | undefined {
  const name = STARTS_WITH_LOWER.exec(source ?? '')?.[1]
  if (name === undefined) return undefined
  const quote = name[0]!
  return asciiLower('"`['.includes(quote) ? name.slice(1, -1).replaceAll(quote + quote, quote) : name)
}

function withColumnFacts(
  column: CatalogueColumn,
  indexes: readonly IndexRow[],
  foldsAscii: boolean,
): CatalogueColumn {
  const { name, field } = column
  const lowered = indexes.some(index => loweredColumn(index) === asciiLower(name))
  // An index serves `=` only under the column's own collation, which is unknown for text without the fact.
  const anyCollation = field?.type === 'text' && !field.collation
  return {
    ...column,
    caseless: field?.type === 'text' && foldsAscii ? (lowered ? 'lower' : 'native') : undefined,
    indexed: indexes.some(index => index.column === name && (anyCollation || index.collation === 'BINARY')),
  }
}

export async function withFacts(
  runSql: RunSql,
  tables: readonly CatalogueTable[],
): Promise<CatalogueTable[]> {
  const [settings] = await runSql<{ foldsAscii: Flag; checksKeys: Flag }>(SETTINGS)
  const indexes = await runSql<IndexRow>(INDEXES)
  const deferring = (await runSql<{ name: string }>(DEFERRING)).map(({ name }) => name)
  return tables.map(table => {
    const own = indexes.filter(index => index.table === table.name)
    const enforced = settings!.checksKeys && !deferring.includes(table.name) ? 'newRows' : undefined
    return {
      ...table,
      columns: table.columns.map(column => withColumnFacts(column, own, !!settings!.foldsAscii)),
      foreignKeys: table.foreignKeys.map(key => ({ ...key, enforced })),
    }
  })
}
