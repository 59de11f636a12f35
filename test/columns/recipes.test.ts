// Runs the recipes of docs/reference/own-operators.md, as the page has them, on each engine.
import { transformSync } from 'esbuild'
import { defineModel, defineOperator, predicate, query } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { fencedBlocks } from '../docs/blocks.js'
import { read } from '../docs/sources.js'
import { dialectOf, engines, openDatabase, type Database, type EngineName } from '../support/engines.js'

const page = read('docs/reference/own-operators.md')
const postgresSetup = [...page.matchAll(/```sql\n([^]*?)```/g)].flatMap(([, text]) => text.trim().split('\n'))

/** What the page's definitions declare. They register their functions with this connection to SQLite. */
function loadRecipes(sqlite = { function() {} }) {
  const source = fencedBlocks('', page)
    .map(block => block.code)
    .filter(code => /define(Operator|Model)\(/.test(code))
    .join('\n')
  const names = [...source.matchAll(/^const (\w+)/gm)].map(([, name]) => name)
  const scope = { defineModel, defineOperator, predicate, query, sqlite }
  const body = `${transformSync(source, { loader: 'ts' }).code}; return { ${names} }`
  return new Function(...Object.keys(scope), body)(...Object.values(scope))
}

const recipes = loadRecipes()
const { drive, matches, mentions, hasBits, hourIn, isBelow } = recipes

// Folder 2 holds 3, which holds 4. Folders 6 and 7 hold each other.
const parents = { 1: null, 2: 1, 3: 2, 4: 3, 5: 1, 6: 7, 7: 6 }

// New York's clocks went from 02:00 to 03:00 at 07:00 UTC on 10 March 2024.
const files = (
  [
    [1, 1, 'Annual report', 0b101, '2024-03-10T06:59:59.999Z'],
    [2, 2, 'a draft of the report', 0b111, '2024-03-10T07:00:00.000Z'],
    [3, 4, 'Budget reports, reporting on a report', 0b100, '2024-01-15T13:30:00.000Z'],
    [4, 5, 'Søndre Straße', 2 ** 40 + 1, '2024-07-15T13:30:00.000Z'],
    [5, 7, null, 0, '2024-07-15T04:00:00.000Z'],
  ] as const
).map(([id, folderId, name, flags, at]) => ({ id, folderId, name, flags, savedAt: new Date(at) }))

async function openDrive(engine: EngineName) {
  const database = await openDatabase(engine)
  const { db, dialect, run } = database
  await run('create table folder (id integer primary key, parent_id integer)')
  await run(`create table file (id integer primary key, folder_id integer not null, name varchar(80),
    flags bigint not null, saved_at ${dialect === 'postgres' ? 'timestamptz' : 'text'} not null)`)
  await run('create index folder_parent on folder (parent_id)')
  await run('create index file_folder on file (folder_id)')
  const folders = Object.entries(parents).map(([id, parent_id]) => ({ id: +id, parent_id }))
  await db.insertInto('folder').values(folders).execute()
  const rows = files.map(({ folderId, savedAt, ...file }) => ({
    ...file,
    folder_id: folderId,
    saved_at: savedAt.toISOString(),
  }))
  await db.insertInto('file').values(rows).execute()
  if (dialect === 'sqlite') loadRecipes(database.driver)
  if (dialect === 'postgres') for (const each of postgresSetup) await run(each)
  return database
}

const inSql = ['sqlite', 'postgres', 'mysql']
const cases: [name: string, filter: any, ids: number[], targets: string[], postgresIndex?: string][] = [
  ['a regular expression', f => matches(f.name, '^[AB]'), [1, 3], ['memory', ...inSql]],
  [
    'a pattern with a question mark',
    f => matches(f.name, 'ports?$|^S.n'),
    [1, 2, 3, 4],
    ['memory', ...inSql],
  ],
  ['full text', f => mentions(f.words, 'reports -draft'), [1, 3], ['postgres'], 'file_words'],
  ['full text with stray marks', f => mentions(f.words, `budget' & (`), [3], ['postgres'], 'file_words'],
  ['similar spelling', recipes.misspelt, [1], ['postgres'], 'file_trigrams'],
  ['unaccent', recipes.street, [4], ['postgres'], 'file_plain_name'],
  ['bit flags', recipes.sharedAndStarred, [1, 2], ['memory', ...inSql]],
  ['a bit beyond 32', f => hasBits(f.flags, 2 ** 40), [4], ['memory', ...inSql]],
  ['the hour in a zone', recipes.beforeWork, [1, 2, 3, 5], ['memory', 'sqlite', 'postgres']],
  ['a subtree', recipes.inProjects, [2, 3], inSql, 'file_folder'],
  ['a subtree with a cycle', f => isBelow(f.folderId, 6), [5], inSql],
  ['the subtree of no folder', f => isBelow(f.folderId, 99), [], inSql],
]

describe.each(['memory', ...engines] as const)('%s', engine => {
  const target = engine === 'memory' ? engine : dialectOf[engine]
  let database: Database
  beforeAll(async () => void (engine !== 'memory' && (database = await openDrive(engine))))
  afterAll(() => database?.close())

  const select = (asked, scopes = {}) =>
    kyselyAdapter({ dialect: database.dialect, model: drive, scopes } as any).apply(
      database.db.selectFrom('file'),
      'file',
      asked,
    )
  const run = async (asked, scopes = {}) =>
    engine === 'memory'
      ? runQuery(asked, files, { entity: drive.file, scopes })
      : select(asked, scopes).execute()
  async function planOf(asked, scopes = {}) {
    const { sql, parameters } = select(asked, scopes).compile()
    const explain = target === 'sqlite' ? 'explain query plan' : 'explain'
    return JSON.stringify(await database.run(`${explain} ${sql}`, parameters))
  }
  const unsorted = query<any>().select(f => f.id)
  const ids = unsorted.orderBy(f => f.id)
  const scopes = { file: f => f.flags.ne(0b111) }

  for (const [name, lambda, expected, targets] of cases) {
    const filter = predicate<any>(lambda)
    if (!targets.includes(target)) {
      test(`${name} is refused`, () =>
        expect(run(ids.where(filter))).rejects.toMatchObject({ code: 'unsupported' }))
      continue
    }
    test(name, async () => {
      const others = files.map(f => f.id).filter(id => !expected.includes(id))
      expect(await run(ids.where(filter))).toEqual(expected)
      expect(await run(ids.where(filter.not()))).toEqual(others)
      expect(await run(ids.where(filter), scopes)).toEqual(expected.filter(id => id !== 2))
    })
  }

  if (target === 'sqlite')
    test('a subtree searches both indexes', async () => {
      const plan = await planOf(unsorted.where(recipes.inProjects))
      expect(plan).toMatch(/SEARCH file USING [A-Z ]*file_folder/)
      expect(plan).toMatch(/SEARCH child USING [A-Z ]*folder_parent/)
    })

  if (target !== 'mysql')
    test('the hour follows summer time, of a column and of a computed instant', async () => {
      expect(await run(ids.select(f => hourIn(f.savedAt, 'America/New_York')))).toEqual([1, 3, 8, 9, 0])
      const dayBefore = ids.select(f => hourIn(f.savedAt.addDays(-1), 'America/New_York'))
      expect(await run(dayBefore)).toEqual([1, 2, 8, 9, 0])
    })

  if (target === 'postgres')
    test('the file that says the word most often ranks first', async () => {
      expect(await run(recipes.bestFirst.select(f => f.id))).toEqual([3, 1])
    })

  if (target === 'postgres')
    describe('among 5,000 more files and folders', () => {
      beforeAll(async () => {
        await database.run('insert into folder select n, null from generate_series(100, 5099) n')
        await database.run(`insert into file (id, folder_id, name, flags, saved_at)
          select id, id, 'scan ' || id, 0, now() from folder where id >= 100`)
        await database.run('vacuum analyze')
        // A table of this size is still cheap to read whole, and the question is whether the index can serve.
        for (const way of ['seqscan', 'hashjoin', 'mergejoin']) await database.run(`set enable_${way} = off`)
      })
      test.each(cases.filter(each => each[4]))('%s has its index, also under a scope', async (...each) => {
        const [, filter, , , index] = each
        for (const within of [{}, scopes])
          expect(await planOf(unsorted.where(filter), within)).toMatch(
            new RegExp(`${index} [^}]*},{[^}]*Index Cond`),
          )
      })
    })

  if (target === 'mysql')
    test('among 5,000 more files and folders, a subtree searches both indexes', async () => {
      const folders = Array.from({ length: 5000 }, (_, i) => `(${i + 100}, ${i + 99})`)
      await database.run(`insert into folder values ${folders}`)
      await database.run(`insert into file select id, id, 'scan', 0, '' from folder where id >= 100`)
      await database.run('analyze table file, folder')
      const plan = await planOf(unsorted.where(recipes.inProjects))
      for (const index of ['file_folder', 'folder_parent'])
        expect(plan).toMatch(new RegExp(`"type":"ref"[^}]*"key":"${index}"`))
    })
})
