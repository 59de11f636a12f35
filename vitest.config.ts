import { fileURLToPath } from 'node:url'
import { defineConfig, type Plugin } from 'vitest/config'
import tsconfig from './tsconfig.json' with { type: 'json' }

const entryPoints = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(path!, import.meta.url)),
}))

/** Tests that need more than a clone: the Chinook file, Chromium, the npm registry, a build, other runtimes. */
const beyondClone = {
  chinook: 'test/**/*.chinook.test.ts',
  browser: 'test/browser/**/*.test.ts',
  package: 'test/package/**/*.test.ts',
  compatibility: 'test/compatibility/*.test.ts',
  runtimes: 'test/runtimes/*.test.ts',
}

/** Tests of the libraries that test/hosts installs. */
const hosts = 'test/hosts/*.test.ts'

/** Gives every file, the adapter's too, the Drizzle of test/hosts in place of the root's. */
const drizzleOfHosts: Plugin = {
  name: 'drizzle-of-hosts',
  enforce: 'pre',
  resolveId(name) {
    const importer = fileURLToPath(new URL('test/hosts/package.json', import.meta.url))
    return /^drizzle-orm(\/|$)/.test(name) ? this.resolve(name, importer) : undefined
  },
}

/** Tests that would make `npm test` slow. */
const long = 'test/**/*.long.test.ts'

export default defineConfig({
  resolve: {
    alias: [
      ...entryPoints,
      ...(process.env.KYSELY_PACKAGE ? [{ find: /^kysely$/, replacement: process.env.KYSELY_PACKAGE }] : []),
    ],
  },
  test: {
    // Not UTC, and with daylight saving, so that a slip into local time shows.
    env: { TZ: 'America/New_York' },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: [...Object.values(beyondClone), long, hosts, 'test/docs/**', '**/node_modules/**'],
          // Files share a process, so that libraries load and PGlite is compiled only once in each.
          isolate: false,
          setupFiles: ['test/support/fresh-modules.ts'],
        },
      },
      {
        extends: true,
        test: {
          name: 'long',
          include: [long],
          exclude: [...Object.values(beyondClone), '**/node_modules/**'],
        },
      },
      { extends: true, test: { name: 'docs', include: ['test/docs/*.test.ts'], exclude: [long] } },
      {
        extends: true,
        test: {
          name: 'types',
          include: [],
          typecheck: {
            enabled: true,
            only: true,
            include: ['test/**/*.test-d.ts'],
            tsconfig: 'tsconfig.types.json',
          },
        },
      },
      { extends: true, plugins: [drizzleOfHosts], test: { name: 'hosts', include: [hosts] } },
      ...Object.entries(beyondClone).map(([name, pattern]) => ({
        extends: true as const,
        test: { name, include: [pattern] },
      })),
    ],
  },
})
