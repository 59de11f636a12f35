// Compiles and runs the manual's code for the libraries that only this folder installs.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { compileAndImport, inFolder, ownTestCode } from '../docs/own-test.js'
import { root } from '../support/command.js'
import { engines, openDatabase } from '../support/engines.js'

const paths = {
  'drizzle-orm': ['test/hosts/node_modules/drizzle-orm'],
  'drizzle-orm/*': ['test/hosts/node_modules/drizzle-orm/*'],
}

const run = (...parts: string[]) =>
  inFolder(import.meta.dirname, folder => compileAndImport(join(folder, 'page.ts'), parts.join('\n'), paths))

test('the example for Drizzle 1.0 follows a junction table', async () => {
  const setup = `
    import { createRequire } from 'node:module'
    import { drizzle } from 'drizzle-orm/better-sqlite3'
    import { integer, sqliteTable } from 'drizzle-orm/sqlite-core'
    import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'

    const schema = {
      users: sqliteTable('users', { id: integer().primaryKey(), tenantId: integer() }),
      posts: sqliteTable('posts', { id: integer().primaryKey() }),
      likes: sqliteTable('likes', { id: integer().primaryKey(), userId: integer(), postId: integer() }),
    }`
  const connect = `
    const Sqlite = createRequire(${JSON.stringify(join(root, 'package.json'))})('better-sqlite3')
    const db = drizzle({ client: new Sqlite(':memory:'), relations })
    db.$client.exec(\`
      create table users (id, tenantId); insert into users values (1, 1), (2, 1), (3, 2);
      create table posts (id); insert into posts values (7);
      create table likes (id, userId, postId); insert into likes values (1, 2, 7), (2, 3, 7);
    \`)`
  const [code] = ownTestCode('docs/reference/drizzle.md')
  // A connection takes the relations, so it is made after the page has declared them.
  const { fans } = await run(setup, code.replace(/^(?=const fans)/m, `${connect}\n`), 'export { fans }')
  expect(fans).toEqual([{ id: 2, tenantId: 1 }])
})

const [sequelizeRecipe, mikroOrmRecipe] = ownTestCode('docs/reference/plain-sql.md')

/** What the recipes take from the prelude and from earlier blocks of their page. */
const earlier = `
  import { predicate, query } from 'predikit'
  import { sqlAdapter } from 'predikit/sql'
  import { model, type Track as TrackRow } from '../../../examples/chinook/model.js'

  const longRock = predicate<TrackRow>(t => t.milliseconds.gt(300_000).and(t.genre.name.eq('Rock')))
  const byComposer = query<TrackRow>().orderBy(t => t.composer)
  const forPg = sqlAdapter({ dialect: 'postgres', model })`

const withSequelize = (url: string) => `
  import { DataTypes, Sequelize } from 'sequelize'

  const orm = new Sequelize(${url}, { logging: false, define: { timestamps: false, freezeTableName: true } })
  const key = (field: string) => ({ id: { type: DataTypes.INTEGER, primaryKey: true, field } })
  const Track = orm.define('Track', key('TrackId'))
  const InvoiceLine = orm.define('InvoiceLine', key('InvoiceLineId'))
  Track.hasMany(InvoiceLine, { foreignKey: 'TrackId' })
  ${sequelizeRecipe}`

const withMikroOrm = (url: string) => `
  import { EntitySchema, MikroORM } from '@mikro-orm/postgresql'

  const key = (fieldName: string) => ({ type: 'number', primary: true, fieldName })
  const Track = new EntitySchema<{ id: number; invoiceLines: { id: number; track: object }[] }>({
    name: 'Track',
    tableName: 'Track',
    properties: { id: key('TrackId'), invoiceLines: { kind: '1:m', entity: 'InvoiceLine', mappedBy: 'track' } },
  })
  const InvoiceLine = new EntitySchema<{ id: number; track: object }>({
    name: 'InvoiceLine',
    tableName: 'InvoiceLine',
    properties: { id: key('InvoiceLineId'), track: { kind: 'm:1', entity: 'Track', fieldName: 'TrackId' } },
  })
  const orm = await MikroORM.init({ clientUrl: ${url}, entities: [Track, InvoiceLine] })
  const em = orm.em.fork()
  ${mikroOrmRecipe}`

// The recipes are written for PostgreSQL. recipes.test.ts tries their method on the other engines.
test.runIf(engines.includes('postgres')).each([
  ['Sequelize', withSequelize, 'InvoiceLines'],
  ['MikroORM', withMikroOrm, 'invoiceLines'],
])('the recipe for %s gives a sorted page with its collections', async (_, recipe, lines) => {
  const database = await openDatabase('postgres')
  try {
    await database.driver.query(`
      create table "Genre" ("GenreId" integer, "Name" text);
      create table "Track" ("TrackId" integer, "GenreId" integer, "Milliseconds" integer, "Composer" text);
      create table "InvoiceLine" ("InvoiceLineId" integer, "TrackId" integer);
      insert into "Genre" values (1, 'Rock'), (2, 'Jazz');
      insert into "Track" values (1, 1, 400000, 'z'), (2, 1, 400000, 'a'), (3, 2, 400000, 'b'), (4, 1, 9, 'c');
      insert into "InvoiceLine" values (1, 1), (2, 1), (3, 2)`)
    const { page } = await run(
      earlier,
      recipe(JSON.stringify(database.url)),
      'await orm.close()',
      'export { page }',
    )
    expect(page.map(track => [track.id, track[lines].length])).toEqual([
      [2, 1],
      [1, 2],
    ])
  } finally {
    await database.close()
  }
})
