import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { addSchema, prismaCommand } from '../adapters/prisma/generate.js'
import { shopSchema } from '../adapters/prisma/shop.js'
import { root, scratchFolder, succeed, writeFiles } from '../support/command.js'

const scratch = scratchFolder()
const [six, seven] = [join(scratch, 'six'), join(scratch, 'seven')]

// Generating runs no engine, but Prisma downloads any that it is not given.
const engines = join(root, 'node_modules/@prisma/engines')
const engine = join(
  engines,
  readdirSync(engines).find(name => name.startsWith('schema-engine'))!,
)
const withoutDownloads = { PRISMA_SCHEMA_ENGINE_BINARY: engine, PRISMA_QUERY_ENGINE_LIBRARY: engine }

beforeAll(async () => {
  writeFiles(six, { 'package.json': { private: true } })
  await succeed(six, 'npm', [
    'install',
    '--prefer-offline',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    'prisma@6.19',
  ])
}, 600_000)

async function bySix(dialect: string, config?: string) {
  await addSchema(six, shopSchema(dialect).replace('db {', 'db {\n  url = env("DATABASE_URL")'), config)
  await prismaCommand(six, ['generate'], six, withoutDownloads)
  return readFileSync(join(six, 'model.ts'), 'utf8')
}

test.each(['postgres', 'mysql'])('Prisma 6 gives the model that Prisma 7 does, for %s', async dialect => {
  await addSchema(seven, shopSchema(dialect))
  await prismaCommand(seven, ['generate'])
  expect(await bySix(dialect)).toBe(readFileSync(join(seven, 'model.ts'), 'utf8'))
})

test('on SQLite, Prisma 6 must be told how dates are stored', async () => {
  await expect(bySix('sqlite')).rejects.toThrow(/Say how dates are stored/)
  expect(await bySix('sqlite', 'timestampFormat = "unixepoch-ms"')).toContain('storage: "unixMillis"')
})
