import type { ESLint, Linter } from 'eslint'
import { defineConfig } from 'eslint/config'
import predikit from 'predikit/lint'
import { expectTypeOf, test } from 'vitest'

test('ESLint takes the plugin and its config', () => {
  expectTypeOf(predikit).toExtend<ESLint.Plugin>()
  expectTypeOf(predikit.configs.recommended).toExtend<Linter.Config>()
  defineConfig(predikit.configs.recommended, {
    plugins: { predikit },
    extends: [predikit.configs.recommended],
  })
})
