import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { Linter } from 'eslint'
import predikit from 'predikit/lint'
import typescript from 'typescript-eslint'
import { beforeAll, describe, expect, test } from 'vitest'
import manifest from '../../../package.json' with { type: 'json' }
import { command, root, scratchFolder, tool, writeFiles } from '../../support/command.js'
import { direct, mends, reported, silent } from './cases.js'

const cases = [
  ...Object.entries(reported).flatMap(([rule, files]) => files.map(marked => ({ rule, marked }))),
  ...silent.map(marked => ({ rule: 'nothing', marked })),
].map(({ rule, marked }, index) => ({
  title: `${rule}: ${marked.split('\n').at(-1)}`,
  file: `cases/${index}.ts`,
  code: unmarked(marked),
  expected: [...marked.matchAll(/«(.*?)»/g)].map(
    ({ 1: text, index }) => `${rule} at ${unmarked(marked.slice(0, index)).length}: ${text}`,
  ),
}))

function unmarked(marked: string) {
  return marked.replace(/[«»]/g, '')
}

describe('under ESLint', () => {
  function lint(code: string, parser: object = { parser: typescript.parser }) {
    const linter = new Linter()
    const messages = linter.verify(code, [predikit.configs.recommended, { languageOptions: parser }])
    expect(messages.filter(message => message.fatal)).toEqual([])
    return messages.map(({ ruleId, line, column, endColumn, suggestions = [] }) => {
      const start = linter.getSourceCode().getIndexFromLoc({ line, column: column - 1 })
      const text = code.slice(start, start + endColumn! - column)
      return { place: `${ruleId!.replace('predikit/', '')} at ${start}: ${text}`, suggestions }
    })
  }

  test.each(cases)('$title', ({ code, expected }) => {
    expect(lint(code).map(each => each.place)).toEqual(expected)
  })

  test.each(mends)('suggests for %s', (before, after) => {
    const code = direct(before)
    const mended = lint(code).map(({ suggestions }) =>
      suggestions.map(({ fix }) => code.slice(0, fix.range[0]) + fix.text + code.slice(fix.range[1])),
    )
    expect(mended).toEqual([after === null ? [] : [direct(after)]])
    if (after) expect(lint(direct(after))).toEqual([])
  })

  test("reads CommonJS with ESLint's own parser", () => {
    const code = `const { predicate } = require('predikit'); predicate(t => !t.a).not()`
    expect(lint(code, { sourceType: 'commonjs' }).map(each => each.place)).toEqual([
      'no-discarded-result at 43: predicate(t => !t.a).not()',
      'no-js-operator at 58: !t.a',
    ])
  })
})

describe('under oxlint', () => {
  const folder = scratchFolder()
  let diagnostics: any[]

  beforeAll(async () => {
    writeFiles(folder, {
      '.oxlintrc.json': {
        categories: { correctness: 'off' },
        jsPlugins: ['./plugin.mjs'],
        rules: predikit.configs.recommended.rules,
      },
      ...Object.fromEntries(cases.map(({ file, code }) => [file, code])),
      ...Object.fromEntries(mends.map(([before], index) => [`mends/${index}.ts`, direct(before)])),
    })
    const entryPoints = [join(root, 'tools/lint/index.ts')]
    await build({ entryPoints, bundle: true, format: 'esm', outfile: join(folder, 'plugin.mjs') })
    const { output } = await command(folder, tool('oxlint'), ['--format', 'json', 'cases'])
    diagnostics = JSON.parse(output).diagnostics
    await command(folder, tool('oxlint'), ['--fix-suggestions', 'mends'])
  })

  test.each(cases)('$title', ({ file, code, expected }) => {
    const found = diagnostics
      .filter(each => each.filename === file)
      .map(({ code: rule, message, labels }) => {
        if (!rule?.startsWith('predikit')) return message
        const { offset, length } = labels[0].span
        return `${rule.slice('predikit('.length, -1)} at ${offset}: ${code.slice(offset, offset + length)}`
      })
    expect(found.sort()).toEqual(expected.toSorted())
  })

  test.each(mends.map(([before, after], index) => ({ before, after, index })))(
    'suggests for $before',
    ({ before, after, index }) => {
      expect(readFileSync(join(folder, `mends/${index}.ts`), 'utf8')).toBe(direct(after ?? before))
    },
  )
})

test('the plugin has the version of the package', () => {
  expect(predikit.meta.version).toBe(manifest.version)
})

test("the manual's settings for oxlint turn on every rule", () => {
  const [, settings] = /```json\n([^]*?)```/.exec(readFileSync(join(root, 'docs/reference/lint.md'), 'utf8'))!
  expect(JSON.parse(settings).rules).toEqual(predikit.configs.recommended.rules)
})
