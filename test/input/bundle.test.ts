import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { root } from '../support/command.js'

/** The source comes in as one module, as it does from `dist`, where only the statements in use can be kept. */
async function bundle(contents: string, plugins: any[] = []) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: 'esm',
    write: false,
    plugins,
  })
  return outputFiles[0].text
}
const entry = await bundle(`export * from './src/input/index.ts'`)
const asPackage = {
  name: 'input',
  setup(api) {
    api.onResolve({ filter: /^input$/ }, () => ({ path: 'input', namespace: 'entry' }))
    api.onLoad({ filter: /./, namespace: 'entry' }, () => ({ contents: entry }))
  },
}

const operators = { parseWhere: '$elemMatch', parseRequest: 'notContainsi' }

test.each(['parseWhere', 'parseRequest', 'parseFilter', 'parseJSON', 'parseODataQuery', 'defineForm'])(
  'a bundle of %s holds no other table of operators',
  async name => {
    const code = await bundle(`export { ${name} } from 'input'`, [asPackage])
    for (const [reader, operator] of Object.entries(operators))
      expect(code.includes(operator), reader).toBe(reader === name)
  },
)

test('a bundle of parseWhere holds no parser of text', async () => {
  expect(await bundle(`export { parseWhere } from 'input'`, [asPackage])).not.toMatch(
    /function parse(?:Text|Sort)\(/,
  )
})
