import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import tsconfig from '../../../tsconfig.json' with { type: 'json' }
import { generateClient } from './client.js'

test("Prisma's generated types accept the adapter's results without a cast", async () => {
  const paths = {
    ...tsconfig.compilerOptions.paths,
    'prisma-client': [join(await generateClient('postgres'), 'client.ts')],
  }
  const root = join(import.meta.dirname, '../../..')
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...tsconfig.compilerOptions, paths, baseUrl: '.' },
    root,
  )
  const file = join(import.meta.dirname, 'typed-use.ts')
  const program = ts.createProgram([file], options)
  const faults = program.getSemanticDiagnostics(program.getSourceFile(file))
  expect(faults.map(fault => ts.flattenDiagnosticMessageText(fault.messageText, '\n'))).toEqual([])
})
