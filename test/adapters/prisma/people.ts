import { fillConformanceTables } from '../../conformance/database.js'
import { openDatabase, type Database, type EngineName } from '../../support/engines.js'
import { connect } from './client.js'
import { peopleModel } from './models.js'

/** Text has the default collation, or on MariaDB a binary one. */
const exactText = (ddl: string) =>
  ddl.replaceAll(' collate nocase', '').replaceAll('varchar(100)', 'varchar(100) collate utf8mb4_bin')

/** The conformance suite's tables behind a Prisma client, and the adapter's options for them. */
export async function openPeople(
  engine: EngineName,
  {
    padding = 2000,
    prepare = async (_: Database): Promise<unknown> => undefined,
    sqliteOptions = {},
    storage = 'iso',
  } = {},
) {
  const database = await openDatabase(engine)
  const { dialect, run } = database
  await fillConformanceTables({ ...database, run: ddl => run(exactText(ddl)) }, padding)
  const [a, b] = dialect === 'mysql' ? ['A', 'B'] : ['"A"', '"B"']
  await run(`create view _membership as select club_id as ${a}, person_id as ${b} from membership`)
  if (dialect === 'postgres') await run('alter type mood rename to person_mood')
  await prepare(database)
  const { client, close } = await connect(database, sqliteOptions)
  return {
    client,
    close,
    options: { dialect, model: peopleModel(dialect, storage), client, wholeMilliseconds: true },
  }
}
