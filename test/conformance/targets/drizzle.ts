import { conformanceModel as model } from 'predikit/conformance'
import { drizzleAdapter } from 'predikit/drizzle'
import { connect } from '../../adapters/drizzle/connect.js'
import { mirrorTables } from '../../adapters/drizzle/mirror.js'
import { openConformanceDatabase } from '../database.js'
import { allEngines, type Registered } from '../registry.js'

export default allEngines.map((engine): Registered => ({
  name: 'Drizzle',
  engine,
  async open() {
    const database = await openConformanceDatabase(engine)
    const { dialect, close } = database
    const db = connect(database)
    const tables = mirrorTables(model, dialect)
    const adapter = scopes => drizzleAdapter({ dialect, model, scopes })
    return {
      where(name, test, scopes) {
        const table = tables[name]
        return db.select({ id: table.id }).from(table).where(adapter(scopes).where(table, test))
      },
      query: (name, query, scopes) => adapter(scopes).run(db, tables[name], query),
      close,
    }
  },
}))
