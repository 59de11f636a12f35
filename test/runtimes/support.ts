import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { afterAll } from 'vitest'
import type { Database } from '../support/engines.js'

export const here = (path: string) => fileURLToPath(new URL(path, import.meta.url))

/** The path of Node 24, Deno or a program of PostgreSQL 18. */
export function program(name: string) {
  const folder = process.env.RUNTIMES_BIN
  if (!folder) throw new Error(`Set RUNTIMES_BIN to the folder that holds ${name}, or run .ci/run runtimes.`)
  return join(folder, name)
}

/** A folder that is removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'predikit-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export async function output(command: string, args: string[], options: object = {}) {
  return (await promisify(execFile)(command, args, { maxBuffer: 2 ** 26, ...options })).stdout
}

/** One of programs/ as a single file, with predikit's source in it. */
export async function bundle(name: string, folder: string) {
  const outfile = join(folder, `${name}.mjs`)
  await build({
    entryPoints: [here(`programs/${name}.ts`)],
    outfile,
    bundle: true,
    format: 'esm',
    external: ['node:*', 'bun:*', 'cloudflare:*'],
    alias: { kysely: here('../../node_modules/kysely') },
    tsconfig: here('../../tsconfig.json'),
    logLevel: 'error',
  })
  return outfile
}

/** The statements, with their parameters, that make a copy of a SQLite database. It is closed afterwards. */
export async function dump({ driver, close }: Database): Promise<[string, unknown[]][]> {
  const objects = driver
    .prepare(`select type, name, sql from sqlite_schema where name not like 'sqlite%'`)
    .all()
  const statements = objects.flatMap(({ type, name, sql }) => {
    const rows = type === 'table' ? driver.prepare(`select * from "${name}"`).raw().safeIntegers().all() : []
    const inserts = rows.map(row => [
      `insert into "${name}" values (${row.map(value => (typeof value === 'bigint' ? value : '?'))})`,
      row.filter(value => typeof value !== 'bigint'),
    ])
    return [[sql, []], ...inserts]
  })
  await close()
  return [...statements, ['analyze', []]]
}
