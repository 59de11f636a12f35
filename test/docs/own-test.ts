// For blocks marked `ts own-test`, which need a generated client or a library that the root does not install.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect } from 'vitest'
import tsconfig from '../../tsconfig.json' with { type: 'json' }
import { root } from '../support/command.js'
import { fencedBlocks } from './blocks.js'
import { read } from './sources.js'

export const ownTestCode = (page: string) => fencedBlocks(page, read(page), 1, true).map(block => block.code)

/** Type-checks a module under `strict`, and imports it. `paths` adds to those of tsconfig.json. */
export async function compileAndImport(file: string, code: string, paths = {}) {
  writeFileSync(file, code)
  const { compilerOptions } = tsconfig
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...compilerOptions, paths: { ...compilerOptions.paths, ...paths }, baseUrl: '.', types: ['node'] },
    root,
  )
  const program = ts.createProgram([file], options)
  const faults = program.getSemanticDiagnostics(program.getSourceFile(file))
  expect(faults.map(fault => ts.flattenDiagnosticMessageText(fault.messageText, '\n'))).toEqual([])
  return import(/* @vite-ignore */ file)
}

/** Lends a new folder inside `parent`, where imports find the same packages as the tests there. */
export async function inFolder<T>(parent: string, use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(parent, 'docs-'))
  try {
    return await use(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
