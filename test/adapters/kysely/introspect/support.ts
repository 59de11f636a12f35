import { openDatabase, type Database, type EngineName } from '../../../support/engines.js'

/** Runs `use` on a new database with these statements, whose names stand in double quotes on every engine. */
export async function withTables<R>(
  engine: EngineName,
  statements: string[],
  use: (database: Database) => Promise<R>,
) {
  const database = await openDatabase(engine)
  try {
    for (const statement of statements)
      await database.run(database.dialect === 'mysql' ? statement.replaceAll('"', '`') : statement)
    return await use(database)
  } finally {
    await database.close()
  }
}

/** Each relation as `one album`, `many track` or `many track through PlaylistTrack`, by entity. */
export function relationsIn(definition) {
  const brief = ({ one, many, through }) =>
    one ? `one ${one}` : `many ${many}${through ? ` through ${through.table}` : ''}`
  const mapped = (members, change) =>
    Object.fromEntries(Object.entries(members ?? {}).map(([name, each]) => [name, change(each)]))
  return mapped(definition, entity => mapped(entity.relations, brief))
}
