import type { Entity } from 'predikit'
import { runQuery } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { openDatabase, type EngineName } from '../../support/engines.js'
import { createTable } from './tables.js'

/** Memory or a database, holding these rows. Entities of one table share the rows of the first. */
export async function openTarget(engine: EngineName | 'memory', tables: [Entity, object[]][]) {
  if (engine === 'memory') {
    const rowsOf = ({ table }: Entity) => tables.find(([entity]) => entity.table === table)![1]
    return {
      kind: engine,
      run: async (entity: Entity, query): Promise<any[]> => runQuery(query, rowsOf(entity), { entity }),
      close: async () => {},
    }
  }
  const database = await openDatabase(engine)
  for (const [entity, rows] of tables) await createTable(database, entity, rows)
  const adapter = sqlAdapter({ dialect: database.dialect, model: tables[0][0].model })
  return {
    kind: database.dialect,
    async run(entity: Entity, query): Promise<any[]> {
      const { sql, params, read } = adapter.select(entity.name, query)
      return read(await database.run(sql, params))
    },
    close: database.close,
  }
}

export type Target = Awaited<ReturnType<typeof openTarget>>
