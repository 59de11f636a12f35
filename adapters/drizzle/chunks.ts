import { Column, Name, Param, SQL, StringChunk, Table, type SQLChunk } from 'drizzle-orm'
import { write, writeJoined, type Join, type Sql, type TableName, type Writer } from '../sql/host.js'

/**
 * A column of the host's table under the model's name for it. A relational query moves every `Column`
 * in a condition to its own alias, so these are the only ones: those of subqueries stay plain names.
 */
class RootColumn extends Column {
  constructor(table: Table, name: string) {
    super(table, { name, keyAsName: false } as ConstructorParameters<typeof Column>[1])
  }

  getSQLType(): string {
    return 'unknown'
  }
}

/** SQL from the shared rules, as Drizzle takes it anywhere. */
export function toDrizzle<T>(fragment: Sql | Join, { schema, name }: TableName): SQL<T> {
  const root = new Table(name, schema, name)
  const chunks: SQLChunk[] = []
  let text = ''
  const add = (chunk: SQLChunk): true => {
    if (text) chunks.push(new StringChunk(text))
    chunks.push(chunk)
    text = ''
    return true
  }
  const writer: Writer = {
    text: piece => (text += piece),
    name: piece => add(new Name(piece)),
    value: value => add(new Param(value)),
    rootColumn: column => add(new RootColumn(root, column)),
    // A relational query picks the root's alias later, and no subquery may hide it.
    alias: alias => `predikit_${alias}`,
  }
  if ('kind' in fragment) write(fragment, writer)
  else writeJoined(fragment, writer)
  // In a selection, Drizzle drops the table from each outermost column, and a subquery would take it for its own.
  return new SQL<T>([new SQL(chunks), new StringChunk(text)])
}
