// The import rules. docs/contributing.md has them as a table.
const layers = {
  tree: [],
  builder: ['tree'],
  model: ['tree', 'builder'],
  input: ['tree', 'builder', 'model'],
  kit: ['tree', 'builder', 'model'],
  conformance: ['tree', 'builder', 'model'],
}

const hosts = { kysely: 'kysely', drizzle: 'drizzle-orm' }
const withHost = `^adapters/(${Object.keys(hosts).join('|')})/`
const product = '^(src|adapters)/'
const syntaxTypes = '(^|/)node_modules/@typescript-eslint/utils/'

const forbid = (name, from, to) => ({ name, severity: 'error', from, to })

export default {
  forbidden: [
    forbid('no-cycle', {}, { circular: true }),
    ...Object.entries(layers).map(([layer, below]) =>
      forbid(
        `layer-${layer}`,
        { path: `^src/${layer}/` },
        { path: '^src/', pathNot: `^src/(${[layer, ...below].join('|')})/` },
      ),
    ),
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
    ...Object.entries(hosts).map(([adapter, host]) =>
      forbid(
        `only-${host}`,
        { path: `^adapters/${adapter}/` },
        { pathNot: ['^src/', `^adapters/(${adapter}|sql|common)/`, `(^|/)node_modules/${host}/`] },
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
