import { expect, test } from 'vitest'
import { examplesIn, fencedBlocks } from './blocks.js'
import { undocumented } from './comments.js'
import { brokenLinks } from './links.js'
import { compile, exportsOf, scopeOf } from './program.js'
import { runBlocks } from './run.js'
import { linkBlocks } from './scope.js'

const file = 'docs/sample.md'
const fenced = (code: string, flag = '') => `\`\`\`ts ${flag}\n${code}\n\`\`\`\n`
const page = (...blocks: string[]) =>
  linkBlocks(fencedBlocks(file, `# Title\n${blocks.join('')}`), scopeOf(file))

test('a type error names its page and line, also in a block that does not run', () => {
  const blocks = page(fenced('const n = 1\nisLong.and(t => t.nmae.eq(n))'), fenced('n.trim()', 'no-run'))
  expect(blocks.flatMap(compile(blocks))).toEqual([
    expect.stringMatching(/^docs\/sample.md:4: Property 'nmae'/),
    expect.stringMatching(/^docs\/sample.md:7: Property 'trim'/),
  ])
})

test.each([
  ['a wrong value', '1 + 1 // => 2\n1 + 2 // => 4', /sample.md:4: expected 3/],
  ['a wrong value over several lines', 'Array.of(1, 2)\n// => [1,\n//  3]', /sample.md:4: expected/],
  ['a wrong value in a loop', 'for (const n of [1, 2]) {\n  n // => 1\n}', /sample.md:4: expected 2/],
  ['an error', 'const a = 1\nJSON.parse("{")', /sample.md:4: .*JSON/],
  ['an error that does not come', 'isLong.not() // => throws misuse', /sample.md:3: It does not throw/],
  ['another error', 'JSON.parse("{") // => throws misuse', /sample.md:3: expected/],
  [
    'a claim that is never reached',
    'if (user.isAdmin) {\n  1 // => 1\n}',
    /sample.md:4: .*nothing checks it/,
  ],
])('%s fails', (_, code, message) => expect(runBlocks(page(fenced(code)))).rejects.toThrow(message))

test('blocks share a scope in order, and may shadow it', async () => {
  const blocks = page(
    fenced(`import { toFilter } from 'predikit/memory'\nconst user = 1\ninterface Row { id: number }`),
    fenced('const user = process.exit(1)', 'no-run'),
    fenced('const rows: Row[] = [{ id: user }]\nrows.filter(toFilter(matchAll())) // => [{ id: 1 }]'),
    fenced(`import { sql } from 'kysely'\ntypeof sql // => 'function'`),
    fenced('predicate<Track>(t => t.id.gt(NaN)) // => throws misuse'),
  )
  expect(blocks.flatMap(compile(blocks))).toEqual([])
  await runBlocks(blocks)
})

test('what one page deletes is there for the next', async () => {
  const count = `(await db.selectFrom('InvoiceLine').selectAll().execute()).length > 0`
  await runBlocks(page(fenced(`await db.deleteFrom('InvoiceLine').execute()\n;${count} // => false`)))
  await expect(runBlocks(page(fenced(`${count} // => true`)))).resolves.toBeUndefined()
})

test('examples are found in both forms, with their lines', () => {
  const source = [
    '/** Short. @example `one()` */',
    '/**',
    ' * @example',
    ' * ```ts',
    ' * two()',
    ' * ```',
    ' */',
  ]
  expect(examplesIn('a.ts', source.join('\n')).flatMap(example => example.blocks)).toMatchObject([
    { line: 1, code: 'one()' },
    { line: 5, code: 'two()\n' },
  ])
})

test('a link to a missing file or heading is broken', () => {
  const markdown =
    '# A `title`\n[a](../README.md) [b](#a-title) [c](https://example.com)\n[d](no.md) [e](#no) [f](../package.json)'
  expect(brokenLinks(file, markdown)).toEqual([
    'docs/sample.md:3: no.md leads nowhere.',
    'docs/sample.md:3: #no leads nowhere.',
    'docs/sample.md:3: ../package.json leads nowhere.',
  ])
})

test('a missing comment or example is found', () => {
  const prelude = exportsOf(`${import.meta.dirname}/prelude.ts`)
  expect(undocumented(prelude.get('isLong')!)).toEqual([expect.stringMatching(/isLong lacks a doc comment/)])
  expect(undocumented(prelude.get('resetData')!)).toEqual([expect.stringMatching(/lacks an @example/)])
})
