// The import rules. docs/contributing.md has them as a table.
// A folder may import only those before it.
const sourceLayers = ['errors', 'values', 'tree', 'builder', 'model', 'passes', 'input', 'kit', 'conformance']
const sqlLayers = ['fragments', 'dialects', 'expressions', 'statements']

const frontEnds = '^src/input/(ag-grid|mui-grid|tanstack|rule-group)/'

const hosts = { kysely: 'kysely', drizzle: 'drizzle-orm' }
const withHost = `^adapters/(${Object.keys(hosts).join('|')})/`
const product = '^(src|adapters)/'
const syntaxTypes = '(^|/)node_modules/@typescript-eslint/utils/'

const forbid = (name, from, to) => ({ name, severity: 'error', from, to })

const inLayers = (root, layers) =>
  layers.map((layer, i) =>
    forbid(
      `layer-${layer}`,
      { path: `^${root}/${layer}/` },
      { path: `^${root}/`, pathNot: `^${root}/(${layers.slice(0, i + 1).join('|')})/` },
    ),
  )

export default {
  forbidden: [
    forbid('no-cycle', {}, { circular: true }),
    ...inLayers('src', sourceLayers),
    ...inLayers('adapters/sql', sqlLayers),
    forbid(
      'resolver-without-readers',
      { path: '^src/input/resolve/' },
      { path: '^src/input/', pathNot: '^src/input/resolve/' },
    ),
    // Only their entry point imports these readers, so an application bundles just the one that it uses.
    forbid('front-ends-apart', { path: frontEnds }, { path: frontEnds, pathNot: '^src/input/$1/' }),
    forbid(
      'front-ends-through-entry-point',
      { path: '^src/', pathNot: [frontEnds, '^src/input/grids/index\\.ts$'] },
      { path: frontEnds },
    ),
    forbid('common-without-adapters', { path: '^adapters/common/' }, { path: '^adapters/(?!common/)' }),
    forbid('src-without-adapters', { path: '^src/' }, { path: '^adapters/' }),
    forbid(
      'adapters-through-entry-points',
      { path: '^adapters/' },
      { path: '^src/', pathNot: ['^src/((kit|input)/)?index\\.ts$', '^src/internal\\.ts$'] },
    ),
    forbid(
      'adapters-apart',
      { path: '^adapters/([^/]+)/', pathNot: withHost },
      { path: '^adapters/', pathNot: ['^adapters/($1|common)/', '^adapters/(memory|sql)/index\\.ts$'] },
    ),
    // Node's own modules, packages, tests and examples are all outside.
    forbid('nothing-from-outside', { path: product, pathNot: withHost }, { pathNot: product }),
    // The plugin loads no package. It takes only the types of the syntax tree from one.
    forbid('lint-alone', { path: '^tools/lint/' }, { pathNot: ['^tools/lint/', syntaxTypes] }),
    forbid(
      'lint-types-only',
      { path: '^tools/lint/' },
      { path: syntaxTypes, dependencyTypesNot: ['type-only'] },
    ),
    // The generator loads only Node's own modules, and takes only types from the core.
    forbid(
      'generator-alone',
      { path: '^tools/prisma-generator/' },
      { pathNot: '^tools/prisma-generator/', dependencyTypesNot: ['core', 'type-only'] },
    ),
    ...Object.entries(hosts).map(([adapter, host]) =>
      forbid(
        `only-${host}`,
        { path: `^adapters/${adapter}/` },
        {
          pathNot: [
            '^src/',
            `^adapters/(${adapter}|common)/`,
            '^adapters/sql/host\\.ts$',
            `(^|/)node_modules/${host}/`,
          ],
        },
      ),
    ),
  ],
  options: {
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'types', 'default'] },
  },
}
