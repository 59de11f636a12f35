// The second schema of the differential test: JSON, lists and the further column types.
import { defineModel, withComputed } from 'predikit'
import { constant, get, op, variable, type Spec } from '../spec.js'

/** Neither the labels nor the database's texts for them are in alphabetical order. */
export const level = {
  type: 'enum',
  values: ['LOW', 'MEDIUM', 'HIGH', 'TOP'],
  ordered: true,
  stored: { LOW: 'low', TOP: "it's top" },
} as const

export const shade = { type: 'enum', values: ['red', 'Blue', 'green'], stored: { red: 'R' } } as const

const optional = definition => ({
  ...(typeof definition === 'string' ? { type: definition } : definition),
  nullable: true,
})
const listOf = (of, more = {}) => optional({ type: 'list', of, ...more })
const binaryUuid = { type: 'uuid', storage: 'binary' }

export const definition: Record<string, any> = {
  device: {
    key: 'id',
    fields: {
      id: { type: 'integer' },
      name: optional('text'),
      spec: optional({
        type: 'json',
        fields: {
          a: 'float',
          b: 'text',
          c: 'boolean',
          d: { type: 'list', of: 'text' },
          e: { type: 'json', fields: { a: 'integer', b: { type: 'list', of: 'float' } } },
        },
      }),
      answers: optional('json'),
      odd: { type: 'json' },
      roles: listOf('text'),
      words: listOf('text', { collation: 'default' }),
      sizes: listOf('integer'),
      smalls: listOf('integer', { storage: 'smallint' }),
      ratios: listOf('float'),
      switches: listOf('boolean'),
      tokens: listOf('uuid'),
      levels: listOf(level),
      shades: listOf(shade),
      serials: listOf('bigint'),
      prices: listOf('decimal'),
      days: listOf('date'),
      instants: listOf('timestamp'),
      digests: listOf('bytes'),
      alarms: listOf('time'),
      mixedTexts: listOf('text', { storage: 'json' }),
      mixedNumbers: listOf('float', { storage: 'json' }),
      mixedFlags: listOf('boolean', { storage: 'json' }),
      vaultId: optional('bytes'),
      accountId: optional(binaryUuid),
      opens: optional('time'),
      closes: { type: 'time' },
      priority: optional(level),
      shade: optional(shade),
      code: optional({ type: 'text', storage: 'padded' }),
      weight: optional({ type: 'float', storage: 'single' }),
      built: optional({ type: 'integer', storage: 'year' }),
      place: optional('opaque'),
    },
    relations: {
      vault: { one: 'vault', on: { vaultId: 'id' } },
      account: { one: 'account', on: { accountId: 'id' } },
      allRemarks: { many: 'remark', on: { id: 'targetId' } },
    },
  },
  vault: {
    key: 'id',
    fields: { id: { type: 'bytes' }, name: optional('text'), roles: listOf('text'), opens: optional('time') },
    relations: { devices: { many: 'device', on: { id: 'vaultId' } } },
  },
  account: {
    key: 'id',
    fields: { id: binaryUuid, priority: level, answers: optional('json'), vaultId: optional('bytes') },
    relations: {
      devices: { many: 'device', on: { id: 'accountId' } },
      vault: { one: 'vault', on: { vaultId: 'id' } },
    },
  },
  remark: {
    key: 'id',
    fields: {
      id: { type: 'integer' },
      targetId: { type: 'integer' },
      shade,
      priority: optional(level),
      answers: optional('json'),
    },
    relations: { anyDevice: { one: 'device', on: { targetId: 'id' } } },
  },
}

export const model: any = withComputed(defineModel(definition) as any, {
  device: {
    remarks: (d: any) => d.allRemarks.where(r => r.shade.eq('red')),
    gravest: (d: any) => d.remarks.first(r => r.priority, 'desc'),
    keeper: (d: any) => d.account.vault,
  },
  remark: { device: (r: any) => r.anyDevice.where(() => r.shade.eq('red')) },
})

const [row, element] = [variable(0), variable(1)]
const isRed = (remark: Spec) => op('eq', get(remark, 'shade'), constant('red'))

/** The same members, for the oracle. */
export const computedSpecs: Record<string, Spec> = {
  remarks: { t: 'each', op: 'where', of: get(row, 'allRemarks'), body: isRed(element) },
  gravest: {
    t: 'each',
    op: 'first',
    of: get(row, 'remarks'),
    body: get(element, 'priority'),
    direction: 'desc',
  },
  keeper: get(get(row, 'account'), 'vault'),
  device: op('when', isRed(row), get(row, 'anyDevice'), constant(null)),
}
