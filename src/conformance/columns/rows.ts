import type { Entity, Field } from '../../model/entity.js'
import { fromHex } from '../../values/bytes.js'
import { paddingIds, type ConformanceDataOptions } from '../rows.js'
import { devices, paddingDevice, paddingRemark, remarks, type Values } from './data.js'
import { columnConformanceModel as model, type ColumnEntityName, type Device, type Remark } from './model.js'

// Turns the values of data.ts into tables for a database, or into linked objects.

type Entry = (field: Field, value: unknown) => [string, unknown]

function makeTables(
  options: ConformanceDataOptions,
  entry: Entry,
): Record<ColumnEntityName, Record<string, unknown>[]> {
  const ids = paddingIds(options)
  // Backwards, so that a target that forgets to sort does not pass by luck.
  const table = ({ fields }: Entity, rows: Values[]): Record<string, unknown>[] =>
    rows
      .reverse()
      .map(row =>
        Object.fromEntries([...fields.values()].map(field => entry(field, row[field.name] ?? null))),
      )
  return {
    device: table(model.device, [...devices(), ...ids.map(paddingDevice)]),
    remark: table(model.remark, [...remarks(), ...ids.map(paddingRemark)]),
  }
}

function storedValue({ encoding, stored }: Field, value: unknown): unknown {
  if (typeof value !== 'string') return value
  return encoding === 'binary' ? fromHex(value.replaceAll('-', '')) : (stored?.get(value) ?? value)
}

/**
 * The data of `columnConformanceCases` for a database: rows by table, and values by column. An enum has its stored
 * label, a binary uuid is a `Uint8Array`, and JSON and lists are plain values.
 *
 * @example
 * ```ts
 * columnConformanceTables().device.find(row => row.id === 1)?.priority // => 'minor'
 * ```
 */
export function columnConformanceTables(
  options: ConformanceDataOptions = {},
): Record<ColumnEntityName, Record<string, unknown>[]> {
  return makeTables(options, (field, value) => [field.column, storedValue(field, value)])
}

/**
 * The same data as objects: rows by entity, values by field, and every relation loaded.
 *
 * @example
 * ```ts
 * columnConformanceRows().device.find(row => row.id === 1)?.priority // => 'LOW'
 * ```
 */
export function columnConformanceRows(options: ConformanceDataOptions = {}): {
  device: Device[]
  remark: Remark[]
} {
  const rows = makeTables(options, (field, value) => [field.name, value]) as unknown as {
    device: Device[]
    remark: Remark[]
  }
  const byId = new Map(
    rows.device.map(device => [device.id, Object.assign(device, { allRemarks: [] as Remark[] })]),
  )
  for (const remark of rows.remark) {
    remark.anyDevice = byId.get(remark.targetId)!
    remark.anyDevice.allRemarks.push(remark)
  }
  return rows
}
