import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3'
import { PrismaMariaDb } from '@prisma/adapter-mariadb'
import { PrismaPg } from '@prisma/adapter-pg'
import { PrismaPGlite } from 'pglite-prisma-adapter'
import type { Database } from '../../support/engines.js'
import { itemModel, peopleModel } from './models.js'
import { prismaSchema } from './schema.js'

const require = createRequire(import.meta.url)
const generated = join(import.meta.dirname, 'generated')

/** The folder of a client, by default for the test models. It is generated once for each schema and version of Prisma. */
export async function generateClient(
  dialect: string,
  schema = prismaSchema([itemModel(dialect), peopleModel(dialect)], dialect),
): Promise<string> {
  const hash = createHash('sha256').update(schema + require('prisma/package.json').version)
  const folder = join(generated, `${dialect}-${hash.digest('hex').slice(0, 8)}`)
  if (!existsSync(folder)) {
    mkdirSync(generated, { recursive: true })
    const draft = mkdtempSync(`${folder}-`)
    writeFileSync(join(draft, 'schema.prisma'), schema)
    await promisify(execFile)(process.execPath, [require.resolve('prisma/build/index.js'), 'generate'], {
      cwd: draft,
      env: { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_HIDE_UPDATE_MESSAGE: '1' },
    })
    try {
      renameSync(draft, folder)
    } catch (error) {
      // Another test file may have finished first.
      if (!existsSync(folder)) throw error
      rmSync(draft, { recursive: true })
    }
  }
  return join(folder, 'client')
}

/** A Prisma client on a filled database; on SQLite, on a copy. `close` closes both. */
export async function connect(database: Database, sqliteOptions?, schema?: string) {
  const { engine, dialect, driver, url } = database
  const { PrismaClient } = await import(join(await generateClient(dialect, schema), 'client.ts'))
  const scratch = mkdtempSync(join(tmpdir(), 'predikit-'))
  const onMysql = () => new PrismaMariaDb(`${url!.replace('mysql:', 'mariadb:')}?connectionLimit=1`)
  // Prisma sends timestamps without a zone, so its sessions must be in UTC.
  const adapters = {
    async sqlite() {
      writeFileSync(join(scratch, 'copy.db'), driver.serialize())
      return new PrismaBetterSqlite3({ url: join(scratch, 'copy.db') }, sqliteOptions)
    },
    async pglite() {
      await driver.exec(`set time zone 'UTC'`)
      return new PrismaPGlite(driver)
    },
    postgres: () => new PrismaPg({ connectionString: url, options: '-c timezone=UTC', max: 1 }),
    mariadb: onMysql,
    mysql: onMysql,
  }
  const client = new PrismaClient({ adapter: await adapters[engine]() })
  return {
    client,
    async close() {
      await client.$disconnect()
      await database.close()
      rmSync(scratch, { recursive: true })
    },
  }
}
