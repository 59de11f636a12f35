import { copyFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { beforeAll, describe, expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import tsconfig from '../../tsconfig.json' with { type: 'json' }
import { command, root, scratchFolder, succeed, tool, writeFiles } from '../support/command.js'
import { expectToRun, install, locked } from './application.js'

const scratch = scratchFolder()
const tarball = join(scratch, `predikit-${manifest.version}.tgz`)
const alone = join(scratch, 'alone')
const withPeers = join(scratch, 'with-peers')
const entryPoints = Object.keys(tsconfig.compilerOptions.paths)
const passes = { status: 0, output: expect.any(String) }

beforeAll(async () => {
  await succeed(root, 'npm', ['pack', '--pack-destination', scratch])
  await install(alone, [tarball])
  const peers = Object.keys(manifest.peerDependencies).map(locked)
  await install(withPeers, [tarball, `predikit-copy@file:${tarball}`, ...peers])
}, 600_000)

describe('the tarball', () => {
  test('passes publint', async () => {
    expect(await command(root, tool('publint'), ['--strict', tarball])).toEqual(passes)
  })

  test('passes arethetypeswrong, in every kind of resolution', async () => {
    expect(
      await command(root, tool('attw'), ['--profile', 'strict', '--no-definitely-typed', tarball]),
    ).toEqual(passes)
  })

  test('installs the Prisma generator as a program', async () => {
    expect(await command(alone, join(alone, 'node_modules/.bin/predikit-prisma'), [])).toEqual({
      status: 1,
      output: expect.stringContaining('run prisma generate'),
    })
  })

  test('holds the build, the manual and the licence, and brings no dependency', () => {
    expect(readdirSync(join(alone, 'node_modules')).filter(name => name[0] !== '.')).toEqual(['predikit'])
    expect(readdirSync(join(alone, 'node_modules/predikit')).sort()).toEqual([
      'LICENSE',
      'README.md',
      'dist',
      'docs',
      'package.json',
    ])
  })
})

describe.each(entryPoints)('%s', name => {
  test.each(['await import', 'require'])('exports by %s what its source does', async load => {
    // Only Drizzle's adapter needs its host at run time.
    const folder = name === 'predikit/drizzle' ? withPeers : alone
    const script = `(async () => console.log(Object.keys(${load}('${name}')).sort().join()))()`
    const source = await import(/* @vite-ignore */ name)
    // `require` gives a default export itself.
    const exported = load === 'require' ? (source.default ?? source) : source
    expect(await succeed(folder, process.execPath, ['-e', script])).toBe(`${Object.keys(exported).sort()}\n`)
  })
})

describe('the lint plugin reports a mistake', () => {
  beforeAll(() =>
    writeFiles(alone, {
      'mistake.js': `import { matchAll } from 'predikit'\nmatchAll().not()`,
      'import.config.mjs': `import predikit from 'predikit/lint'\nexport default [predikit.configs.recommended]`,
      'require.config.cjs': `module.exports = [require('predikit/lint').configs.recommended]`,
      'oxlint.json': { jsPlugins: ['predikit/lint'], rules: { 'predikit/no-discarded-result': 'error' } },
    }),
  )

  test.each([
    ['eslint', 'import.config.mjs'],
    ['eslint', 'require.config.cjs'],
    ['oxlint', 'oxlint.json'],
  ])('under %s with %s', async (linter, config) => {
    expect(await command(alone, tool(linter), ['--config', config, 'mistake.js'])).toEqual({
      status: 1,
      output: expect.stringContaining('not() gives a new predicate'),
    })
  })
})

test.each([
  ['predikit:import', 'predikit:import'],
  ['predikit:require', 'predikit:require'],
  ['predikit:import', 'predikit:require'],
  ['predikit:require', 'predikit:import'],
  ['predikit:import', 'predikit-copy:import'],
])('what %s makes works in %s', (maker, user) => expectToRun(withPeers, maker, user))

describe('an application type-checks and emits declarations', () => {
  beforeAll(() => {
    const everything = entryPoints
      .map(
        (name, index) =>
          `export ${name === 'predikit/lint' ? '{ default }' : `* as entry${index}`} from '${name}'`,
      )
      .join('\n')
    writeFiles(withPeers, { 'everything.ts': everything, 'everything.cts': everything })
    copyFileSync(join(withPeers, 'shop.ts'), join(withPeers, 'shop.cts'))
  })

  const tsc = (folder: string, args: string) =>
    command(folder, tool('tsc'), `--strict --target es2022 --declaration --outDir out ${args}`.split(' '))

  test.each([
    ['nodenext', '--module nodenext shop.ts everything.ts everything.cts across.mts'],
    ['bundler', '--module esnext --moduleResolution bundler shop.ts everything.ts'],
  ])('under %s', async (_, args) => {
    // Drizzle's own declarations do not pass without skipLibCheck.
    expect(await tsc(withPeers, `--skipLibCheck ${args}`)).toEqual(passes)
  })

  test.each([
    ['the DOM', '--lib es2022,dom'],
    ['Node', `--lib es2022 --types node --typeRoots ${join(root, 'node_modules/@types')}`],
  ])('with no peer, the types of %s alone, and our declarations checked too', async (_, globals) => {
    const peerless = entryPoints.filter(name => !/kysely|drizzle/.test(name))
    writeFiles(alone, { 'everything.ts': peerless.map(name => `import '${name}'`).join('\n') })
    expect(await tsc(alone, `--module nodenext ${globals} shop.ts everything.ts`)).toEqual(passes)
  })
})

describe('a browser bundle', () => {
  async function bundle(contents: string) {
    const { outputFiles, warnings } = await build({
      stdin: { contents, resolveDir: alone },
      bundle: true,
      format: 'esm',
      write: false,
      logLevel: 'silent',
    })
    expect(warnings).toEqual([])
    return outputFiles[0].text
  }

  test('holds nothing of an entry point that it does not use', async () => {
    const unused = entryPoints.filter(name => name !== 'predikit/drizzle')
    expect(await bundle(unused.map((name, i) => `import * as entry${i} from '${name}';`).join(''))).toBe('')
  })

  test.each([
    ['predicate', 'predikit', 'defineModel', 'predikit'],
    ['predicate', 'predikit', 'pages', 'predikit'],
    ['toFilter', 'predikit/memory', 'runQuery', 'predikit/memory'],
    ['toFilter', 'predikit/memory', 'sqlAdapter', 'predikit/sql'],
    ['defineForm', 'predikit/input', 'parseFilter', 'predikit/input'],
    ['parseAgGrid', 'predikit/grids', 'parseMuiGrid', 'predikit/grids'],
    ['parseMuiGrid', 'predikit/grids', 'parseTanStack', 'predikit/grids'],
    ['parseTanStack', 'predikit/grids', 'parseRuleGroup', 'predikit/grids'],
    ['parseRuleGroup', 'predikit/grids', 'parseAgGrid', 'predikit/grids'],
    ['parseAgGrid', 'predikit/grids', 'parseFilter', 'predikit/input'],
  ])('with %s of %s leaves out %s', async (used, from, unused, unusedFrom) => {
    const declaration = new RegExp(`function\\*? ${unused}\\(`)
    expect(await bundle(`export { ${unused} } from '${unusedFrom}'`)).toMatch(declaration)
    expect(await bundle(`export { ${used} } from '${from}'`)).not.toMatch(declaration)
  })
})
