import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { sql as raw } from 'kysely'
import * as predikit from 'predikit'
import { introspect, kyselyAdapter, modelSource } from 'predikit/kysely'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { openChinook } from '../../../../examples/chinook/open.js'
import { engines } from '../../../support/engines.js'
import { withTables } from './support.js'

/** Runs a module, and gives its `model` and what it passed to `defineModel`. */
function load(source: string) {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  })
  const loaded: any = {}
  const defineModel = definition => predikit.defineModel((loaded.definition = definition))
  new Function('require', 'exports', outputText)(() => ({ defineModel }), loaded)
  return loaded
}

function typeErrors(sources: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'predikit-'))
  try {
    const files = sources.map((source, i) => join(folder, `model${i}.ts`))
    files.forEach((file, i) => writeFileSync(file, sources[i]))
    const config = fileURLToPath(new URL('../../../../tsconfig.json', import.meta.url))
    const { options } = ts.getParsedCommandLineOfConfigFile(config, {}, ts.sys as never)!
    const program = ts.createProgram(files, options)
    return files
      .flatMap(file => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))
  } finally {
    rmSync(folder, { recursive: true })
  }
}

const oddTable = `it's as "a" \`b\``
const oddColumns = [
  '__proto__',
  'constructor',
  "q'\\",
  '${x} */',
  'line\nbreak\u2028',
  '1st',
  'größe',
  '?',
  'user_id',
  'userId',
]

/** Gives `use` what is found with each casing. */
function readOddNames(engine, use) {
  return withTables(engine, [], async database => {
    const { db, dialect } = database
    const columns = raw.join(oddColumns.map(name => raw`${raw.id(name)} integer`))
    await raw`create table ${raw.id(oddTable)} (id integer primary key, ${columns})`.execute(db)
    await raw`insert into ${raw.id(oddTable)} values (1, ${raw.join(oddColumns.map((_, i) => raw.lit(i)))})`.execute(
      db,
    )
    await raw`create table ${raw.id('no key\nthrow 1')} (a integer)`.execute(db)
    await raw`create table ${raw.id('a.b')} (id integer primary key)`.execute(db)
    for (const casing of ['camelCase', 'preserve'] as const)
      await use(await introspect(db, { dialect, casing }), database)
  })
}

test.each(engines)('on %s, any name survives the source', engine =>
  readOddNames(engine, async (found, { db, dialect }) => {
    const { model, definition } = load(modelSource(found))
    expect(JSON.stringify(definition)).toBe(JSON.stringify(found.definition))
    expect(found.notes).toEqual([
      expect.stringMatching(/^a.b is left out/),
      expect.stringMatching(/^no key\n/),
    ])
    const fields = [...model.itSAsAB.fields.values()].slice(1)
    expect(fields.map(field => field.column)).toEqual(oddColumns)
    const everyColumn = predikit.allOf(
      fields.map(
        ({ name }, i) =>
          (row: any) =>
            row[name].eq(i),
      ),
    )
    const where = (kyselyAdapter({ dialect, model }) as any).where('itSAsAB', everyColumn)
    expect((await raw`select id from ${raw.id(oddTable)} where ${where}`.execute(db)).rows).toEqual([
      { id: 1 },
    ])
  }),
)

test('the source compiles, and types its rows', async () => {
  const { db } = openChinook()
  const chinook = modelSource(await introspect(db, { dialect: 'sqlite' }))
  await db.destroy()
  const usage = `
    import { predicate, type Row } from 'predikit'
    predicate<Row<typeof model.track>>(t => t.album.artist.name.eq('x').and(t.playlists.any(p => p.playlistId.gt(1))))
    predicate<Row<typeof model.track>>(t => t.title.eq('x'))`
  const odd: string[] = []
  await readOddNames('sqlite', found => odd.push(modelSource(found)))
  expect(typeErrors([chinook + usage, ...odd])).toEqual([expect.stringContaining("'title' does not exist")])
})

test('with a typeName, the source is the same model, and its compile errors are short', async () => {
  const { db } = openChinook()
  const found = await introspect(db, { dialect: 'sqlite', complete: true })
  await db.destroy()
  const source = modelSource(found, { typeName: 'Chinook' })
  expect(load(source).definition).toEqual(found.definition)
  const usage = `
    import { predicate, type Row } from 'predikit'
    predicate<Row<typeof model.track>>(t => t.album.artist.nmae.eq('x'))`
  const errors = typeErrors([source + usage])
  expect(errors).toEqual([expect.stringMatching(/'nmae'.*Chinook, "artist"/)])
  expect(errors[0].length).toBeLessThan(200)
  for (const typeName of ['Model', 'shop', 'A {} //', '', 1] as any[])
    expect(() => modelSource(found, { typeName })).toThrow(/typeName/)
})

test('the source is laid out for reading', () => {
  const fields = { id: 'integer', mood: { type: 'enum', values: ['a', 'b'], nullable: true } } as const
  expect(
    modelSource({
      definition: { 'my-log': { table: 'x'.repeat(20), key: ['id'], fields } },
      notes: ['A note.'],
    }),
  ).toBe(
    `// Written by predikit's modelSource() from a live database.
// - A note.

import { defineModel } from 'predikit'

export const model = defineModel({
  'my-log': {
    table: 'xxxxxxxxxxxxxxxxxxxx',
    key: ['id'],
    fields: { id: 'integer', mood: { type: 'enum', values: ['a', 'b'], nullable: true } },
  },
})
`,
  )
})

test('modelSource refuses what it cannot write', () => {
  const entity = { key: 'id', fields: { id: 'integer' } }
  const write = (found: any) => () => modelSource(found)
  expect(write(Promise.resolve())).toThrow(/await/)
  expect(write({ definition: { a: { ...entity, key: 'no' } }, notes: [] })).toThrow(/a.key/)
  expect(
    write({ definition: { a: { ...entity, computed: { next: a => a.id.add(1) } } }, notes: [] }),
  ).toThrow(/computed/)
})
