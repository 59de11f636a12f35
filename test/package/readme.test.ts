import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { fencedBlocks } from '../docs/blocks.js'
import { read } from '../docs/sources.js'
import { command, root, scratchFolder, succeed, tool, writeFiles } from '../support/command.js'
import { install } from './application.js'

const scratch = scratchFolder()
const project = join(scratch, 'project')
const passes = { status: 0, output: expect.any(String) }
const options = '--strict --target es2022 --module nodenext'.split(' ')

beforeAll(async () => {
  await succeed(root, 'npm', ['pack', '--pack-destination', scratch])
  await install(project, [join(scratch, `predikit-${manifest.version}.tgz`), 'typescript@7'])
  const code = fencedBlocks('README.md', read('README.md')).map(block => block.code)
  writeFiles(project, {
    'readme.ts': [...code, 'console.log(albums.filter(toFilter(wanted)).length)'].join('\n'),
  })
}, 600_000)

test('the README runs when it is pasted into an empty project', async () => {
  expect(await command(project, tool('tsc'), [...options, 'readme.ts'])).toEqual(passes)
  expect(await succeed(project, process.execPath, ['readme.js'])).toMatch(
    /^select \* from album where \(exists .*\n1\n$/s,
  )
})

test('the published types pass on TypeScript 7', async () => {
  const tsc = join(project, 'node_modules/.bin/tsc')
  expect(await succeed(project, tsc, ['--version'])).toMatch(/^Version 7\./)
  const peerless = Object.keys(manifest.exports).filter(path => !/kysely|drizzle|json/.test(path))
  writeFiles(project, {
    'everything.ts': peerless.map(path => `import 'predikit${path.slice(1)}'`).join('\n'),
  })
  expect(
    await command(project, tsc, [...options, '--noEmit', 'readme.ts', 'shop.ts', 'everything.ts']),
  ).toEqual(passes)
})
