import type { Database } from './engines.js'

/** The same database, whose `run` prepares each statement on a MySQL dialect. There the server chooses the types of parameters. */
export function withPreparedStatements(database: Database): Database {
  if (database.dialect !== 'mysql') return database
  async function run(sql, params: readonly unknown[] = []) {
    const connection = await database.driver.promise().getConnection()
    try {
      return (await connection.execute(sql, params))[0]
    } finally {
      connection.unprepare(sql)
      connection.release()
    }
  }
  return { ...database, run }
}
