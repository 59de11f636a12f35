import { include, query } from '../../builder/query.js'
import type { Checks } from '../check.js'
import { askDevices, devices, remarks } from './check.js'
import type { Remark } from './model.js'

const byLevel = query<Remark>()
  .orderBy(r => r.level)
  .select(r => r.level)

export const computedChecks: Record<string, Checks> = {
  'computed collections': [
    devices(d => d.remarks.any(), [1, 3]),
    devices(d => d.remarks.count().eq(2), [1]),
    devices(d => d.remarks.count().eq(1), [1], {
      name: 'one remark is in its scope',
      scopes: { remark: r => r.id.lt(4) },
    }),
    askDevices(
      'including remarks',
      (all, run) =>
        run(
          all
            .orderBy(d => d.id)
            .take(3)
            .select(d => ({ levels: include(d.remarks, byLevel) })),
        ),
      [{ levels: ['MEDIUM', 'HIGH'] }, { levels: [] }, { levels: ['MEDIUM'] }],
    ),
  ],
  'computed rows': [
    remarks(r => r.device.isNull(), [2, 3]),
    remarks(r => r.device.roles.has('admin'), [1, 4]),
    remarks(r => r.device.isNotNull(), [5], {
      name: 'the device is in its scope',
      scopes: { device: d => d.spec.watts.isNull() },
    }),
  ],
}
