import type { FieldKind } from '../../model/bind/understood.js'
import type { Encoding } from '../../model/entity.js'
import type { FieldType } from '../../values/types.js'
import type { fieldTypeChecks as coreChecks } from '../cases/field-types.js'
import { ids, type Check, type Checks } from '../check.js'
import { tokens } from '../data.js'
import { askDevices, devices, devicesInOrder } from './check.js'
import { bytes } from './data.js'

type Name =
  | 'roles'
  | 'sizes'
  | 'readings'
  | 'spec'
  | 'checksum'
  | 'opens'
  | 'token'
  | 'priority'
  | 'code'
  | 'weight'
  | 'built'

/** The field's values in the devices 1 to 4. */
const selects = (name: Name, expected: readonly unknown[]): Check =>
  askDevices(
    `selecting ${name}`,
    (all, run) =>
      run(
        all
          .orderBy(d => d.id)
          .take(4)
          .select(d => d[name] as never),
      ),
    expected,
  )

/** The order of the field, at once and page by page. */
function sorts(
  name: Exclude<Name, 'roles' | 'sizes' | 'readings' | 'spec'>,
  expected: readonly number[],
): Check[] {
  return [
    devicesInOrder(
      `by ${name}`,
      all => all.orderBy(d => d[name] as never, 'asc', { collation: 'binary' }),
      expected,
    ),
    askDevices(
      `by ${name}, after a cursor`,
      async (all, run) => {
        const sorted = all.orderBy(d => d[name] as never, 'asc', { collation: 'binary' }).withCursors()
        const first = await run(sorted.take(1))
        return ids([...first, ...(await run(sorted.after(first[0]?.$cursor)))])
      },
      expected,
    ),
  ]
}

/** A new type or storage does not compile until it has cases. */
export const fieldTypeChecks: Record<
  Exclude<FieldType, keyof typeof coreChecks> | FieldKind | Encoding,
  Checks
> = {
  list: [
    devices(d => d.roles.isNull(), [4, 5]),
    devices(d => d.roles.none(), [3, 4, 5]),
    devices(d => d.readings.has(2), [1]),
    devices(d => d.readings.count(r => r.isNull()).eq(3), [2]),
    selects('roles', [['admin', 'subeditor'], ['Admin', null], [], null]),
    selects('readings', [[0.5, 2], [null, null, null], [], null]),
  ],
  smallint: [
    devices(d => d.sizes.hasAny([2, 40_000, 1.5]), [2]),
    selects('sizes', [[1, 300], [2, null, 2], [], null]),
  ],
  json: [
    devices(d => d.spec.watts.eq(60), [1]),
    devices(d => d.spec.watts.isNull(), [2, 3, 4, 5]),
    devices(d => d.spec.color.in(['red', 'RED']), [1]),
    devices(d => d.spec.color.lt('a'), [2]),
    devicesInOrder(
      'by spec.color',
      all => all.orderBy(d => d.spec.color, 'asc', { collation: 'binary' }),
      [2, 1, 3, 4, 5],
    ),
    selects('spec', [
      { watts: 60, color: 'red', ports: ['usb', 'hdmi'] },
      { watts: '60', color: 'Red', ports: 'usb' },
      { watts: null, color: ['red'], ports: [['usb'], 7] },
      null,
    ]),
  ],
  opaque: [devices(d => d.place.isNotNull(), [1])],
  bytes: [
    devices(d => d.checksum.eq(bytes(0)), [3]),
    devices(d => d.checksum.in([bytes(), bytes(0, 255)]), [1, 2]),
    sorts('checksum', [2, 3, 1, 4, 5]),
    selects('checksum', [bytes(0, 255), bytes(), bytes(0), null]),
  ],
  time: [
    devices(d => d.opens.eq('09:00'), [1]),
    devices(d => d.opens.gt('09:00:00.000'), [2, 3]),
    devices(d => d.opens.in(['09:00:00.50', '23:59']), [2]),
    sorts('opens', [1, 2, 3, 4, 5]),
    selects('opens', ['09:00:00', '09:00:00.5', '23:59:59', null]),
  ],
  binary: [
    devices(d => d.token.eq(tokens.middle.toUpperCase()), [3]),
    devices(d => d.token.in([tokens.low, 'nonsense']), [2]),
    devices(d => d.token.startsWith('ffffffff-f'), [1]),
    sorts('token', [2, 3, 1, 4, 5]),
    selects('token', [tokens.high, tokens.low, tokens.middle, null]),
  ],
  stored: [
    devices(d => d.priority.eq('LOW'), [1]),
    devices(d => d.priority.eq('minor' as 'LOW'), []),
    devices(d => d.priority.startsWith('L'), [1]),
    devices(d => d.priority.gte('MEDIUM'), [2, 3]),
    sorts('priority', [1, 3, 2, 4, 5]),
    selects('priority', ['LOW', 'HIGH', 'MEDIUM', null]),
  ],
  padded: [
    devices(d => d.code.eq('ab'), [1]),
    devices(d => d.code.eq('ab  '), []),
    devices(d => d.code.endsWith('b'), [1]),
    sorts('code', [2, 1, 3, 4, 5]),
    selects('code', ['ab', 'AB', 'abcd', null]),
  ],
  single: [
    devices(d => d.weight.eq(0.1), [1]),
    devices(d => d.weight.gt(0.1), [2]),
    sorts('weight', [1, 2, 3, 4, 5]),
    selects('weight', [0.10000000149011612, 2.5, null, null]),
  ],
  year: [
    devices(d => d.built.eq(1999), [1]),
    devices(d => d.built.eq(24), []),
    devices(d => d.built.gt(99), [1, 2]),
    sorts('built', [1, 2, 3, 4, 5]),
    selects('built', [1999, 2024, null, null]),
  ],
}
