import { defineModel, withComputed } from '../../model/define.js'
import type { Row } from '../../model/row.js'

// The labels are not in alphabetical order, and one has another text in the database.
const level = {
  type: 'enum',
  values: ['LOW', 'MEDIUM', 'HIGH'],
  ordered: true,
  stored: { LOW: 'minor' },
} as const

const stored = defineModel({
  device: {
    key: 'id',
    fields: {
      id: 'integer',
      name: { type: 'text', nullable: true },
      roles: { type: 'list', of: 'text', nullable: true },
      sizes: { type: 'list', of: 'integer', storage: 'smallint', nullable: true },
      readings: { type: 'list', of: 'float', storage: 'json', nullable: true },
      spec: {
        type: 'json',
        nullable: true,
        fields: { watts: 'float', color: 'text', ports: { type: 'list', of: 'text' } },
      },
      answers: { type: 'json', nullable: true },
      checksum: { type: 'bytes', nullable: true },
      opens: { type: 'time', nullable: true },
      token: { type: 'uuid', storage: 'binary', nullable: true },
      priority: { ...level, nullable: true },
      code: { type: 'text', storage: 'padded', nullable: true },
      weight: { type: 'float', storage: 'single', nullable: true },
      built: { type: 'integer', storage: 'year', nullable: true },
      place: { type: 'opaque', nullable: true },
    },
    relations: { allRemarks: { many: 'remark', on: { id: 'targetId' } } },
  },
  remark: {
    key: 'id',
    fields: {
      id: 'integer',
      kind: 'text',
      targetId: { type: 'integer', column: 'target_id' },
      level,
    },
    relations: { anyDevice: { one: 'device', on: { targetId: 'id' } } },
  },
})

/**
 * The model of the cases for JSON, lists and the further column types: `device` and `remark`, each with the key `id`.
 *
 * @example
 * ```ts
 * columnConformanceModel.device.fields.get('roles')?.type // => 'list'
 * ```
 */
export const columnConformanceModel = withComputed(stored, {
  device: { remarks: d => d.allRemarks.where(r => r.kind.eq('device')) },
  remark: { device: r => r.anyDevice.where(() => r.kind.eq('device')) },
})

export type ColumnModel = typeof columnConformanceModel
export type ColumnEntityName = keyof ColumnModel
export type Device = Row<ColumnModel['device']>
export type Remark = Row<ColumnModel['remark']>
