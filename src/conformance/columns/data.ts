import { tokens } from '../data.js'

// The values from which every expected answer is worked out. A field that is left out is missing.

export type Values = { id: number } & Record<string, unknown>

export const bytes = (...values: number[]): Uint8Array => Uint8Array.from(values)

/** Each means something in a path, in SQL or in JavaScript. */
export const oddKeys = [
  'a.b',
  'q"uote',
  "it's",
  '[0]',
  '*',
  '$',
  'back\\slash',
  '',
  '-1',
  'é😀',
  '0',
  '__proto__',
]

export const devices = (): Values[] => [
  {
    id: 1,
    name: 'Você',
    roles: ['admin', 'subeditor'],
    sizes: [1, 300],
    readings: [0.5, 2],
    spec: { watts: 60, color: 'red', ports: ['usb', 'hdmi'] },
    answers: { q: 5, agreed: true, tags: ['a', 1], rows: [{ label: 'x' }] },
    checksum: bytes(0, 255),
    opens: '09:00:00',
    token: tokens.high,
    priority: 'LOW',
    code: 'ab',
    weight: Math.fround(0.1),
    built: 1999,
    place: 'here',
  },
  {
    id: 2,
    name: 'voce',
    roles: ['Admin', null],
    sizes: [2, null, 2],
    readings: ['2', true, [2]],
    spec: { watts: '60', color: 'Red', ports: 'usb' },
    answers: { q: '5', agreed: 1, tags: 'a', rows: { 0: { label: 'y' } } },
    checksum: bytes(),
    opens: '09:00:00.5',
    token: tokens.low,
    priority: 'HIGH',
    code: 'AB',
    weight: 2.5,
    built: 2024,
  },
  {
    id: 3,
    name: 'VOCÊ ø',
    roles: [],
    sizes: [],
    readings: [],
    spec: { watts: null, color: ['red'], ports: [['usb'], 7] },
    answers: {
      ...Object.fromEntries(oddKeys.map((key, i) => [key, i])),
      a: { b: 99 },
      q: 1.7e308,
      agreed: false,
    },
    checksum: bytes(0),
    opens: '23:59:59',
    token: tokens.middle,
    priority: 'MEDIUM',
    code: 'abcd',
  },
  { id: 4 },
  { id: 5, name: 'o', spec: [1], answers: 7 },
]

export const remarks = (): Values[] => [
  { id: 1, kind: 'device', targetId: 1, level: 'HIGH' },
  { id: 2, kind: 'clip', targetId: 1, level: 'LOW' },
  { id: 3, kind: 'clip', targetId: 2, level: 'LOW' },
  { id: 4, kind: 'device', targetId: 1, level: 'MEDIUM' },
  { id: 5, kind: 'device', targetId: 3, level: 'MEDIUM' },
]

export const paddingDevice = (id: number): Values => ({
  id,
  name: `device ${id}`,
  roles: [`role ${id}`],
  sizes: [400 + (id % 1000)],
  readings: [id],
  spec: { watts: id, color: `color ${id}` },
  checksum: bytes(7, id >> 8, id),
})

export const paddingRemark = (id: number): Values => ({ id, kind: 'device', targetId: id, level: 'MEDIUM' })
