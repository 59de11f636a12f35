import js from '@eslint/js'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import { tsImport } from 'tsx/esm/api'
import typescript from 'typescript-eslint'

// Our own plugin is loaded from its source, so linting needs no build.
const { default: predikit } = await tsImport('./tools/lint/index.ts', import.meta.url)

export default defineConfig(
  globalIgnores([
    'dist',
    '.declarations',
    'coverage',
    'reports',
    '.stryker-tmp',
    'test/adapters/prisma/generated',
  ]),
  js.configs.recommended,
  typescript.configs.recommended,
  predikit.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['{src,adapters,tools}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['./tsconfig.json', './tools/prisma-generator/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    // The types of syntax nodes are an enum of a package that the plugin must not load.
    files: ['tools/lint/**'],
    rules: { '@typescript-eslint/no-unsafe-enum-comparison': 'off' },
  },
  {
    ignores: ['{src,adapters,tools}/**'],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  {
    // Tests and benchmarks pass wrong types on purpose, and type tests are bare expressions.
    files: ['{test,bench}/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/ban-ts-comment': ['error', { 'ts-expect-error': false }],
    },
  },
  {
    // A type test calls a method only to see whether the call compiles.
    files: ['**/*.test-d.ts'],
    rules: { 'predikit/no-discarded-result': 'off' },
  },
)
