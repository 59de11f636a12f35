import { basename, dirname, join } from 'node:path'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { root } from '../../support/command.js'

const folders = {
  parseAgGrid: 'ag-grid',
  parseMuiGrid: 'mui-grid',
  parseTanStack: 'tanstack',
  parseRuleGroup: 'rule-group',
}

test.each(Object.entries(folders))('a bundle with %s holds no other reader', async (name, folder) => {
  const { metafile } = await build({
    stdin: { contents: `export { ${name} } from 'predikit/grids'`, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
    // The build joins the readers in one file, where only what has no side effects can be left out.
    plugins: [
      {
        name: 'keep-side-effects',
        setup: ({ onResolve }) =>
          onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
            const file = join(resolveDir, path.replace(/js$/, 'ts'))
            const isReader = Object.values(folders).includes(basename(dirname(file)))
            return isReader ? { path: file, sideEffects: true } : undefined
          }),
      },
    ],
  })
  const readers = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(
      ([file, { bytesInOutput }]) => bytesInOutput && !/\/(resolve|grids)\/|form\/(zone|calendar)/.test(file),
    )
    .flatMap(([file]) => /src\/input\/([^/]+)\//.exec(file)?.[1] ?? [])
  expect([...new Set(readers)]).toEqual([folder])
})
