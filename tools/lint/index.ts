import { noDiscardedResult } from './rules/no-discarded-result.js'
import { noJsOperator } from './rules/no-js-operator.js'
import { noOverwrittenWhere } from './rules/no-overwritten-where.js'
import { noUnscopedSpread } from './rules/no-unscoped-spread.js'

// These types name nothing of ESLint's, so that they compile where it is not installed.
interface LintRule {
  readonly meta: { readonly type: 'problem' }
  readonly create: (context: unknown) => Record<string, (node: unknown) => void>
}

interface LintPlugin {
  readonly meta: { readonly name: string; readonly version: string }
  readonly rules: Readonly<Record<string, LintRule>>
  readonly configs: {
    readonly recommended: {
      readonly name: string
      readonly plugins: { readonly predikit: Omit<LintPlugin, 'configs'> }
      readonly rules: Readonly<Record<string, 'error'>>
    }
  }
}

const rules = {
  'no-discarded-result': noDiscardedResult,
  'no-js-operator': noJsOperator,
  'no-overwritten-where': noOverwrittenWhere,
  'no-unscoped-spread': noUnscopedSpread,
}

/**
 * A plugin for ESLint and oxlint that reports the mistakes that cannot be seen at run time, such as a result of
 * `and` that is thrown away. It needs no type information. `configs.recommended` turns on all of its rules.
 *
 * @example
 * ```ts
 * import { defineConfig } from 'eslint/config'
 * import predikit from 'predikit/lint'
 *
 * const config = defineConfig(predikit.configs.recommended)
 * ```
 */
const plugin: LintPlugin = {
  // ESLint's cache is keyed by the version.
  meta: { name: 'predikit', version: '0.2.0' },
  rules: rules as unknown as LintPlugin['rules'],
  configs: {
    recommended: {
      name: 'predikit/recommended',
      plugins: {
        // ESLint refuses two different objects under one name, so this is the plugin itself.
        get predikit() {
          return plugin
        },
      },
      rules: Object.fromEntries(Object.keys(rules).map(name => [`predikit/${name}`, 'error'])),
    },
  },
}

export default plugin
