import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { command, root, scratchFolder, tool, writeFiles } from '../support/command.js'

/** A file, what it imports, and the rule that this breaks. */
const imports: [string, string, string?][] = [
  ['src/errors/a.ts', '../model/leaf.js', 'layer-errors'],
  ['src/values/a.ts', '../builder/leaf.js', 'layer-values'],
  ['src/tree/a.ts', '../builder/leaf.js', 'layer-tree'],
  ['src/builder/a.ts', '../model/leaf.js', 'layer-builder'],
  ['src/model/a.ts', 'predikit/kit', 'layer-model'],
  ['src/passes/a.ts', 'predikit/input', 'layer-passes'],
  ['src/input/a.ts', 'predikit/kit', 'layer-input'],
  ['src/input/resolve/a.ts', 'predikit/input', 'resolver-without-readers'],
  ['src/input/ag-grid/a.ts', '../tanstack/leaf.js', 'front-ends-apart'],
  ['src/input/grids/a.ts', '../tanstack/leaf.js', 'front-ends-through-entry-point'],
  ['src/input/tanstack/fine.ts', './leaf.js'],
  ['src/kit/a.ts', 'predikit', 'layer-kit'],
  ['adapters/sql/fragments/a.ts', '../statements/leaf.js', 'layer-fragments'],
  ['adapters/sql/dialects/a.ts', '../statements/leaf.js', 'layer-dialects'],
  ['adapters/sql/expressions/a.ts', '../statements/leaf.js', 'layer-expressions'],
  ['adapters/sql/statements/a.ts', '../host.js', 'layer-statements'],
  ['adapters/common/a.ts', 'predikit/memory', 'common-without-adapters'],
  ['adapters/kysely/b.ts', '../sql/statements/leaf.js', 'only-kysely'],
  ['src/conformance/a.ts', 'predikit/memory', 'src-without-adapters'],
  ['src/tree/hen.ts', './egg.js', 'no-cycle'],
  ['src/tree/b.ts', 'node:fs', 'nothing-from-outside'],
  ['src/tree/c.ts', '../../test/leaf.js', 'nothing-from-outside'],
  ['adapters/memory/a.ts', '../../src/model/leaf.js', 'adapters-through-entry-points'],
  ['adapters/sql/a.ts', 'kysely', 'nothing-from-outside'],
  ['adapters/odata/a.ts', '../sql/leaf.js', 'adapters-apart'],
  ['adapters/kysely/a.ts', 'node:fs', 'only-kysely'],
  ['adapters/drizzle/a.ts', 'kysely', 'only-drizzle-orm'],
  ['src/tree/d.ts', '../../tools/lint/leaf.js', 'nothing-from-outside'],
  ['tools/lint/a.ts', 'predikit', 'lint-alone'],
  ['tools/lint/b.ts', 'node:fs', 'lint-alone'],
  ['tools/lint/fine.ts', '@typescript-eslint/utils'],
  ['src/model/fine.ts', '../builder/leaf.js'],
  ['adapters/memory/fine.ts', 'predikit/kit'],
  ['adapters/kysely/fine.ts', 'kysely'],
  ['adapters/drizzle/fine.ts', '../sql/host.js'],
  ['adapters/odata/fine.ts', '../../src/internal.js'],
]

const leaves = [
  ...['src/index.ts', 'src/kit/index.ts', 'src/input/index.ts', 'adapters/memory/index.ts'],
  ...['src/builder/leaf.ts', 'src/model/leaf.ts', 'adapters/sql/leaf.ts', 'test/leaf.ts'],
  ...['src/internal.ts', 'adapters/sql/host.ts', 'adapters/sql/statements/leaf.ts'],
  'src/input/tanstack/leaf.ts',
  ...['tools/lint/leaf.ts', 'node_modules/kysely/index.js', 'node_modules/@typescript-eslint/utils/index.js'],
]

const folder = scratchFolder()
let result: { status: number | null; output: string }

beforeAll(async () => {
  writeFiles(folder, {
    'package.json': { type: 'module' },
    'src/tree/egg.ts': `import './hen.js'`,
    'tools/lint/loads.ts': `import '@typescript-eslint/utils'`,
    ...Object.fromEntries(leaves.map(file => [file, 'export {}'])),
    // An import of types alone counts too.
    ...Object.fromEntries(imports.map(([file, from]) => [file, `import type { X } from '${from}'`])),
  })
  for (const file of ['tsconfig.json', '.dependency-cruiser.js'])
    copyFileSync(join(root, file), join(folder, file))
  result = await command(folder, tool('depcruise'), ['src', 'adapters', 'tools'], { NO_COLOR: '1' })
})

test('a broken import rule fails the check', () => {
  expect(result.status).toBeGreaterThan(0)
})

test('the lint plugin may not load the package that it takes types from', () => {
  expect(result.output).toContain('error lint-types-only: tools/lint/loads.ts')
})

test.each(imports)('%s importing %s', (file, _, rule) => {
  const broken = [...result.output.matchAll(/error (\S+): (\S+)/g)]
    .filter(([, , from]) => from.replace('egg', 'hen') === file)
    .map(([, name]) => name)
  expect(broken, result.output).toEqual(rule ? [rule] : [])
})
