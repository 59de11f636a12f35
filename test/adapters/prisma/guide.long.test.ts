// Compiles and runs the code of docs/guide/prisma.md beside a generated client and model.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { compileAndImport, inFolder, ownTestCode } from '../../docs/own-test.js'
import { addSchema, prismaCommand } from './generate.js'

const schema = `
generator client {
  provider = "prisma-client"
  output   = "../prisma"
}

datasource db {
  provider = "sqlite"
}

model User {
  id    Int    @id
  name  String
  posts Post[]
}

model Post {
  id       Int    @id
  title    String
  authorId Int
  author   User   @relation(fields: [authorId], references: [id])
}
`

const setup = (url: string) => `
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3'
import { PrismaClient } from './generated/prisma/client.js'

const prisma = new PrismaClient({ adapter: new PrismaBetterSqlite3({ url: ${JSON.stringify(url)} }) })
await prisma.$executeRaw\`insert into User values (1, 'zed'), (2, 'amy')\`
await prisma.$executeRaw\`insert into Post values (1, 'On SQL', 1), (2, 'More sql', 2), (3, 'On trees', 2)\`
`

test('the guide finds and sorts its posts', async () => {
  const parent = join(import.meta.dirname, 'generated')
  mkdirSync(parent, { recursive: true })
  const { posts, rows } = await inFolder(parent, async folder => {
    const output = join(folder, 'generated/predikit')
    const url = `file:${join(folder, 'blog.db')}`
    await addSchema(output, schema)
    await prismaCommand(output, ['generate'])
    await prismaCommand(output, ['db', 'push', '--url', url])
    const code = [
      setup(url),
      ...ownTestCode('docs/guide/prisma.md'),
      'await prisma.$disconnect()',
      'export { posts, rows }',
    ]
    return compileAndImport(join(folder, 'guide.ts'), code.join('\n'))
  })
  expect(posts.map(post => post.title).sort()).toEqual(['More sql', 'On SQL'])
  expect(rows.map(post => post.title)).toEqual(['More sql', 'On SQL'])
})
