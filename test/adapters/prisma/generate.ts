// Runs Prisma's own command line on a schema with our generator.
import { join } from 'node:path'
import { build } from 'esbuild'
import { root, succeed, writeFiles } from '../../support/command.js'

export const quietly = { CHECKPOINT_DISABLE: '1', PRISMA_HIDE_UPDATE_MESSAGE: '1' }

export const prismaCommand = (folder: string, args: string[], installed = root, env = {}) =>
  succeed(folder, process.execPath, [join(installed, 'node_modules/prisma/build/index.js'), ...args], {
    ...quietly,
    ...env,
  })

/** Puts the generator in the folder, and a schema that has it write `model.ts` there. */
export async function addSchema(folder: string, schema: string, config = '') {
  await build({
    entryPoints: [join(root, 'tools/prisma-generator/main.ts')],
    outfile: join(folder, 'generator.mjs'),
    bundle: true,
    format: 'esm',
    platform: 'node',
  })
  const generator = `generator predikit {\n provider = "node generator.mjs"\n output = "."\n ${config}\n}\n`
  writeFiles(folder, { 'schema.prisma': generator + schema })
}
