import { defineOperator, type SqlPart, type SqlTag } from '../../builder/operator.js'
import type { OptionalOperator } from '../../tree/operators.js'
import type { Checks } from '../check.js'
import { devices } from './check.js'
import { oddKeys } from './data.js'

/** The operators whose cases need the further columns. */
export type FurtherOperator = OptionalOperator | 'has' | 'hasAny' | 'hasAll'

type Rule = (sql: SqlTag, ...operands: SqlPart[]) => SqlPart
const everywhere = (rule: Rule): Record<'sqlite' | 'postgres' | 'mysql', Rule> => ({
  sqlite: rule,
  postgres: rule,
  mysql: rule,
})

/** Its SQL has an `or` without parentheses, and holds of a missing number. */
const outside = defineOperator('outside', {
  operands: ['float', 'float', 'float'],
  result: 'boolean',
  memory: (value, low, high) => value < low || value > high,
  sql: everywhere((sql, value, low, high) => sql`coalesce(${value}, 0) < ${low} or ${value} > ${high}`),
})

/** MySQL's bare `year` would take 24 for 2024. */
const isAbove = defineOperator('isAbove', {
  operands: ['integer', 'integer'],
  result: 'boolean',
  memory: (value, limit) => value > limit,
  sql: everywhere((sql, value, limit) => sql`${value} > ${limit}`),
})

/** Its SQL gives a number for missing bytes. */
const byteCount = defineOperator('byteCount', {
  operands: ['bytes'],
  result: 'integer',
  memory: bytes => bytes.length,
  sql: everywhere((sql, bytes) => sql`coalesce(length(${bytes}), 0)`),
})

const accents = { ignoreAccents: true }
const accentsAndCase = { ignoreAccents: true, ignoreCase: true }

/** A new operator does not compile until it has cases. */
export const operatorChecks: Record<FurtherOperator, Checks> = {
  has: [
    devices(d => d.roles.has('admin'), [1]),
    devices(d => d.roles.has('admin', { ignoreCase: true }), [1, 2]),
    devices(d => d.roles.has(null), [2]),
    devices(d => d.sizes.has(d.id), [1, 2]),
    devices(d => d.spec.ports.has('usb'), [1]),
  ],
  hasAny: [
    devices(d => d.roles.hasAny(['Admin', 'subeditor', 'a"b\\']), [1, 2]),
    devices(d => d.roles.hasAny(['admin,subeditor', 'NULL']), []),
    devices(d => d.roles.hasAny([]), []),
  ],
  hasAll: [
    devices(d => d.roles.hasAll(['subeditor', 'admin', 'admin']), [1]),
    devices(d => d.roles.hasAll(['admin', 'Admin']), []),
    devices(d => d.roles.hasAll([]), [1, 2, 3, 4, 5]),
  ],
  elements: [
    devices(d => d.roles.any(r => r.startsWith('sub')), [1]),
    devices(d => d.roles.all(r => r.length().eq(5)), [3, 4, 5]),
    devices(d => d.roles.count().eq(2), [1, 2]),
    devices(d => d.roles.first().eq('admin'), [1]),
    devices(d => d.sizes.sum(s => s).eq(4), [2]),
  ],
  at: [
    devices(d => d.answers.at('q').isNotNull(), [1, 2, 3]),
    devices(d => d.spec.at('watts').isNull(), [3, 4, 5]),
    devices(d => d.answers.at('rows', 0, 'label').isNotNull(), [1]),
    devices(d => d.answers.at('rows', '0', 'label').isNotNull(), [2]),
    devices(d => d.answers.at('q', 0).isNotNull(), []),
    devices(d => d.answers.at('constructor').isNotNull(), []),
    ...oddKeys.map((key, i) => devices(d => d.answers.at(key).asNumber().between(i, i), [3])),
  ],
  asText: [
    devices(d => d.answers.at('q').asText().eq('5'), [2]),
    devices(d => d.spec.at('color').asText().contains('red'), [1]),
  ],
  asNumber: [
    devices(d => d.answers.at('q').asNumber().eq(5), [1]),
    devices(d => d.answers.at('q').asNumber().gt(3), [1]),
    devices(d => d.answers.asNumber().eq(7), [5]),
    devices(d => d.answers.at('agreed').asNumber().eq(1), [2]),
  ],
  asBoolean: [
    devices(d => d.answers.at('agreed').asBoolean().eq(true), [1]),
    devices(d => d.answers.at('agreed').asBoolean().isNull(), [2, 4, 5]),
  ],
  asList: [
    devices(
      d =>
        d.answers
          .at('tags')
          .asList()
          .any(tag => tag.asText().eq('a')),
      [1],
    ),
    devices(
      d =>
        d.answers
          .at('tags')
          .asList()
          .any(tag => tag.asText().eq('1')),
      [],
    ),
    devices(d => d.spec.asList().count().eq(1), [5]),
  ],
  unaccent: [
    devices(d => d.name.eq('Voce', accents), [1]),
    devices(d => d.name.startsWith('vócê', accentsAndCase), [1, 2, 3]),
    devices(d => d.name.endsWith('o', accentsAndCase), [5]),
    devices(d => d.name.like('_oce', accents), [1, 2]),
    devices(d => d.roles.has('ádmin', accents), [1]),
  ],
  indexIn: [
    devices(d => d.allRemarks.any(r => r.level.gt(d.priority)), [1]),
    devices(d => d.allRemarks.any(r => r.level.lt(d.priority)), [2]),
  ],
  pick: [
    devices(d => d.allRemarks.max(r => r.level).eq('HIGH'), [1]),
    devices(d => d.allRemarks.min(r => r.level).eq('LOW'), [1, 2]),
  ],
  customTest: [
    devices(d => outside(d.id, 2, 4).and(d.id.gt(1)), [5]),
    devices(d => outside(d.spec.watts, 70, 80), [1]),
    devices(d => isAbove(d.built, 24), [1, 2]),
  ],
  customValue: [
    devices(d => byteCount(d.checksum).lt(2), [2, 3]),
    devices(d => byteCount(d.checksum).isNull(), [4, 5]),
  ],
}
