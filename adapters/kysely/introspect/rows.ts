import type { CatalogueTable, ForeignKey, RunSql } from './catalogue.js'

// Looks at a table's rows, where the catalogue does not say enough.

export interface Connection {
  readonly runSql: RunSql
  /** The character around a name. */
  readonly quote: string
}

function quoted({ quote }: Connection, ...path: (string | undefined)[]): string {
  return path
    .filter(name => name !== undefined)
    .map(name => quote + name.replaceAll(quote, quote + quote) + quote)
    .join('.')
}

export async function anyRow(
  connection: Connection,
  { schema, table }: CatalogueTable,
  column: string,
  test: (column: string) => string,
): Promise<boolean> {
  const [from, where] = [quoted(connection, schema, table), test(quoted(connection, column))]
  return (await connection.runSql(`select 1 from ${from} where ${where} limit 1`)).length > 0
}

/** Whether some row refers to a row that is not there. */
export async function anyOrphan(
  connection: Connection,
  owner: CatalogueTable,
  { columns, references }: ForeignKey,
  target: CatalogueTable,
): Promise<boolean> {
  const pairs = columns.map(
    (column, i) => `${quoted(connection, 'parent', references[i])} = ${quoted(connection, 'child', column)}`,
  )
  const orphans = await connection.runSql(`
    select 1 from ${quoted(connection, owner.schema, owner.table)} as child where not exists (
      select 1 from ${quoted(connection, target.schema, target.table)} as parent where ${pairs.join(' and ')}
    ) limit 1`)
  return orphans.length > 0
}
