import { readFileSync, writeFileSync } from 'node:fs'
import { defineConfig } from 'tsup'
import tsconfig from './tsconfig.json' with { type: 'json' }

const entryPoints = Object.entries(tsconfig.compilerOptions.paths).map(([name, [source]]) => ({
  name,
  output: name.split('/')[1] ?? 'index',
  source,
  declaration: source.replace('./', './.declarations/').replace(/ts$/, 'd.ts'),
}))

export default defineConfig({
  entry: {
    ...Object.fromEntries(entryPoints.map(each => [each.output, each.source])),
    'prisma-generator': './tools/prisma-generator/main.ts',
  },
  format: ['esm', 'cjs'],
  target: 'es2022',
  platform: 'neutral',
  // tsc has written the declarations. From the source, tsup would compile anew for each entry and format.
  dts: {
    entry: Object.fromEntries(entryPoints.map(each => [each.output, each.declaration])),
    compilerOptions: { paths: Object.fromEntries(entryPoints.map(each => [each.name, [each.declaration]])) },
  },
  // `require('predikit/lint')` gives the plugin itself, and its declarations must say so.
  cjsInterop: true,
  clean: true,
  // Entry points share chunks, so each class and each table of rules exists once.
  splitting: true,
  // Rollup then writes the CommonJS. Without it, tsup turns `?.` and `??` into slow helper calls there.
  treeshake: true,
  plugins: [
    {
      // Rollup has already set `module.exports` to a lone default export. The line that `cjsInterop` adds would undo that.
      name: 'keep-default-export',
      buildEnd({ writtenFiles }) {
        for (const { name } of writtenFiles.filter(file => file.name.endsWith('lint.cjs')))
          writeFileSync(name, readFileSync(name, 'utf8').replace('module.exports = exports.default;', ''))
      },
    },
  ],
})
