// Prisma makes the tables and writes the rows, and the generator writes the model. Memory says which rows are right.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3'
import { PrismaMariaDb } from '@prisma/adapter-mariadb'
import { PrismaPg } from '@prisma/adapter-pg'
import { defineModel, pages, predicate, query, withComputed } from 'predikit'
import { runQuery, toFilter } from 'predikit/memory'
import { prismaAdapter } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines, openDatabase } from '../../support/engines.js'
import { addSchema, prismaCommand } from './generate.js'
import { everyday, filtersOf, queriesOf } from './shop-cases.js'
import { fillShop, linkedRows } from './shop-rows.js'
import { shopSchema } from './shop.js'

const clientGenerator = 'generator client {\n provider = "prisma-client"\n output = "./client"\n}\n'
const refused = expect.objectContaining({
  code: 'unsupported',
  message: expect.stringContaining('cannot express'),
})
const anyCase = { ignoreCase: true }

// Prisma's command line cannot reach PGlite.
describe.each(engines.filter(engine => engine !== 'pglite'))('the generated model on %s', engine => {
  const dialect = dialectOf[engine]
  const rows = linkedRows(dialect)
  let database, folder, client, model, filters, dbNull

  beforeAll(async () => {
    database = await openDatabase(engine)
    mkdirSync(join(import.meta.dirname, 'generated'), { recursive: true })
    folder = mkdtempSync(join(import.meta.dirname, 'generated', 'shop-'))
    const url = database.url ?? `file:${join(folder, 'shop.db')}`
    await addSchema(folder, clientGenerator + shopSchema(dialect))
    await Promise.all([
      prismaCommand(folder, ['generate']),
      prismaCommand(folder, ['db', 'push', '--url', url]),
    ])
    const { PrismaClient, Prisma } = await import(join(folder, 'client/client.ts'))
    const adapters = {
      sqlite: () => new PrismaBetterSqlite3({ url }),
      postgres: () => new PrismaPg({ connectionString: url, max: 1 }),
      mysql: () => new PrismaMariaDb(`${url.replace('mysql:', 'mariadb:')}?connectionLimit=1`),
    }
    client = new PrismaClient({ adapter: adapters[dialect]() })
    dbNull = Prisma.DbNull
    await fillShop(client, Prisma, dialect)
    const { options } = await import(join(folder, 'model.ts'))
    model = withComputed(options.model, {
      user: { popular: (u: any) => u.posts.where(p => p.views.gt(100)) },
      post: { activeAuthor: (p: any) => p.author.where(u => u.active) },
    })
    filters = prismaAdapter({ ...options, model, text: 'database', dbNull })
  })

  afterAll(async () => {
    await client?.$disconnect()
    await database.close()
    rmSync(folder, { recursive: true })
  })

  const idsOf = found => found.map(row => row.id).sort()
  const inMemory = (entity, filter) => idsOf(rows[entity].filter(toFilter(filter, { entity: model[entity] })))
  const byWhere = async (entity, where) =>
    idsOf(await client[entity].findMany({ where, select: { id: true } }))
  const byPrisma = (entity, filter) => byWhere(entity, filters.where(entity, filter))
  const byArgs = async (entity, source) => {
    const { args, read } = filters.query(entity, source)
    return read(await client[entity].findMany(args))
  }
  const byRawSql = async (entity, source) => {
    const { sql, params, read } = sqlAdapter({ dialect, model }).select(entity, source)
    return read(await client.$queryRawUnsafe(sql, ...params))
  }
  const idsByRawSql = async (entity, filter) =>
    idsOf(
      await byRawSql(
        entity,
        query<any>()
          .where(filter)
          .select(row => ({ id: row.id })),
      ),
    )

  test("at least 24 of 25 everyday filters run through Prisma's where", async () => {
    let ran = 0
    for (const [entity, filter] of everyday) {
      const expected = inMemory(entity, filter)
      expect(expected.length, `${filter}`).toBeGreaterThan(0)
      expect(expected.length, `${filter}`).toBeLessThan(rows[entity].length)
      try {
        filters.where(entity, filter)
      } catch (error) {
        expect(error).toEqual(refused)
        continue
      }
      expect.soft(await byPrisma(entity, filter), `${filter}`).toEqual(expected)
      ran++
    }
    expect(everyday).toHaveLength(25)
    expect(ran).toBeGreaterThanOrEqual(24)
  })

  test.each(everyday)('through $queryRawUnsafe, %s runs %s', async (entity, filter) => {
    expect(await idsByRawSql(entity, filter)).toEqual(inMemory(entity, filter))
  })

  test.each([
    'linux',
    'TYPESCRIPT',
    'international',
    'você',
    '0% l',
    'snake_case',
    ':\\t',
    '\\',
    '',
    '😀',
    'a\0',
    'ik'.repeat(500),
  ])('a search runs for any word: %#', async word => {
    for (const op of ['contains', 'startsWith', 'endsWith']) {
      const search = p => p.title[op](word, anyCase)
      expect(await byPrisma('post', search), op).toEqual(inMemory('post', search))
    }
  })

  test('a wildcard in a search is literal, and on SQLite any one character', async () => {
    expect(await byPrisma('post', p => p.title.contains('100%', anyCase))).toEqual(
      dialect === 'sqlite' ? [2, 5] : [2],
    )
    expect(await byPrisma('post', p => p.title.contains('e_c', anyCase))).toEqual(
      dialect === 'sqlite' ? [1, 3, 4] : [3],
    )
    expect(await byPrisma('post', p => p.title.contains('L%d', anyCase))).toEqual([])
  })

  test('a wildcard never widens an equality or a scope', async () => {
    expect(await byPrisma('user', u => u.tenantId.startsWith('t_'))).toEqual(['u1', 'u2'])
    for (const lower of [
      () => filters.where('user', u => u.tenantId.eq('T_1', anyCase)),
      () => filters.scoped({ user: u => u.tenantId.endsWith('_1') }).where('user', u => u.id.ne('')),
      () => filters.scoped({ user: u => u.tenantId.like('%\\_1') }).where('user', u => u.id.ne('')),
    ]) {
      if (dialect === 'sqlite') expect(lower).toThrow(expect.objectContaining({ code: 'unsupported' }))
      else expect(await byWhere('user', lower())).toEqual(['u1', 'u2'])
    }
  })

  test.each(filtersOf(dialect))('%s is exact or refused: %s', async (entity, lambda, runs, negatedRuns) => {
    const filter = predicate<any>(lambda)
    const isExactOrRefused = async (each, where: string) => {
      if (where.includes(dialect)) expect(await byPrisma(entity, each)).toEqual(inMemory(entity, each))
      else expect(() => filters.where(entity, each)).toThrow(refused)
    }
    await isExactOrRefused(filter, runs)
    await isExactOrRefused(filter.not(), negatedRuns ?? runs)
    // Inside NOT, Prisma turns the type check of its JSON filters around, as the manual warns.
    if ((negatedRuns ?? runs).includes(dialect) && !/asNumber\(\)\.gt/.test(`${lambda}`))
      expect(await byWhere(entity, { NOT: filters.where(entity, filter) })).toEqual(
        inMemory(entity, filter.not()),
      )
    if (!/isEven|twice/.test(`${lambda}`))
      expect(await idsByRawSql(entity, filter), 'by raw SQL').toEqual(inMemory(entity, filter))
  })

  test.each(queriesOf(dialect))('a query of %s is exact or refused: %#', async (entity, given, runs) => {
    const source = given.take(100)
    const expected = runQuery(source, rows[entity], { entity: model[entity] })
    if (runs.includes(dialect)) expect(await byArgs(entity, source)).toEqual(expected)
    else expect(() => filters.query(entity, source)).toThrow(refused)
  })

  test('a model by hand can read bytes as a uuid, and JSON as a list', async () => {
    const fields = {
      id: 'integer',
      checksum: { type: 'uuid', storage: 'binary', nullable: true },
      spec: { type: 'list', of: 'text', storage: 'json', nullable: true },
    } as const
    const byHand = prismaAdapter({ dialect, model: defineModel({ gadget: { key: 'id', fields } }), dbNull })
    const uuid = 'abababab-abab-abab-abab-abababababab'
    const { args, read } = byHand.query(
      'gadget',
      query<any>()
        .where(g => g.checksum.in([uuid.toUpperCase(), 'ff01']))
        .select(g => ({ id: g.id, uuid: g.checksum }))
        .take(2),
    )
    expect(read(await client.gadget.findMany(args))).toEqual([6, 12].map(id => ({ id, uuid })))
    const hasX = () => byHand.where('gadget', g => g.spec.has('x'))
    if (dialect === 'postgres') expect(await byWhere('gadget', hasX())).toEqual([5])
    else expect(hasX).toThrow(refused)
  })

  const cursorKeys = {
    sqlite: [],
    postgres: ['priority', 'opens', 'ratio'],
    mysql: ['priority', 'opens', 'ratio', 'made'],
  }
  test.each([
    ...cursorKeys[dialect].map(key => [key, byArgs] as const),
    ...['priority', 'checksum'].map(key => [key, byRawSql] as const),
  ])('pages by a cursor on %s: %#', async (key, fetch) => {
    const sorted = query<any>()
      .orderBy(g => g[key])
      .select(g => ({ id: g.id }))
    const ids: number[] = []
    for await (const page of pages(sorted.take(5), each => fetch('gadget', each))) {
      ids.push(...page.map((row: any) => row.id))
      expect(ids.length).toBeLessThanOrEqual(rows.gadget.length)
    }
    expect(ids).toEqual(runQuery(sorted, rows.gadget, { entity: model.gadget }).map((row: any) => row.id))
  })
})
