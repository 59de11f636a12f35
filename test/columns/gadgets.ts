// A table with a column of every further type, in each engine's own types, and the same rows in memory.
import { defineModel, withComputed } from 'predikit'
import { openDatabase, type EngineName } from '../support/engines.js'

const priority = {
  type: 'enum',
  values: ['LOW', 'MEDIUM', 'HIGH'],
  ordered: true,
  stored: { LOW: 'low' },
} as const

const stored = defineModel({
  gadget: {
    key: 'id',
    fields: {
      id: 'integer',
      name: 'text',
      roles: { type: 'list', of: 'text', nullable: true },
      sizes: { type: 'list', of: 'integer', nullable: true },
      flags: { type: 'list', of: 'boolean', storage: 'json', nullable: true },
      spec: {
        type: 'json',
        nullable: true,
        fields: {
          watts: 'float',
          color: 'text',
          ports: { type: 'list', of: 'text' },
          size: { type: 'json', fields: { depth: 'float' } },
        },
      },
      answers: { type: 'json', nullable: true },
      checksum: { type: 'bytes', nullable: true },
      opens: { type: 'time', nullable: true },
      token: { type: 'uuid', storage: 'binary', nullable: true },
      priority: { ...priority, nullable: true },
      ceiling: priority,
      code: { type: 'text', storage: 'padded', nullable: true },
      place: { type: 'opaque', nullable: true },
    },
    relations: { allRemarks: { many: 'remark', on: { id: 'targetId' } } },
  },
  remark: {
    key: 'id',
    fields: { id: 'integer', kind: 'text', targetId: { type: 'integer', column: 'target' }, level: priority },
    relations: { anyGadget: { one: 'gadget', on: { targetId: 'id' } } },
  },
})

export const model = withComputed(stored, {
  gadget: { remarks: g => g.allRemarks.where(r => r.kind.eq('gadget')) },
  remark: { gadget: r => r.anyGadget.where(() => r.kind.eq('gadget')) },
})

export const bytes = (...values) => Uint8Array.from(values)
export const tokens = ['00000000-0000-4000-8000-0000000000ff', 'ffffffff-0000-4000-8000-000000000001']
export const oddKeys = [
  'a.b',
  'q"uote',
  "it's",
  '[0]',
  '*',
  '$',
  'back\\slash',
  '',
  ' ',
  'é😀',
  '0',
  'new\nline',
  '__proto__',
  '?',
  '-first',
  'x"-y',
  'a/b',
]

const blank = Object.fromEntries([...model.gadget.fields.keys()].map(name => [name, null]))

export const gadgets = [
  {
    ...blank,
    id: 1,
    name: 'Você',
    roles: ['admin', 'subeditor'],
    sizes: [1, 100_000],
    flags: [true],
    spec: { watts: 60, color: 'red', ports: ['usb', 'hdmi'], size: { depth: 0.1 } },
    answers: { q1: 5, rows: [{ label: 'x😀' }], tags: ['a', 1], agreed: true },
    checksum: bytes(0, 255),
    opens: '09:00',
    token: tokens[0],
    priority: 'LOW',
    ceiling: 'HIGH',
    code: 'ab  ',
    place: 'here',
  },
  {
    ...blank,
    id: 2,
    name: 'voce',
    roles: ['Admin', null],
    sizes: [2, null, 2],
    flags: [1, false],
    spec: { watts: '60', color: 'Red', ports: 'usb', size: [] },
    answers: { q1: '5', rows: { label: 'x😀', 0: { label: 'x' } }, tags: 'a', agreed: 1 },
    checksum: bytes(),
    opens: '09:00:00.5',
    token: tokens[1],
    priority: 'HIGH',
    ceiling: 'HIGH',
    code: 'ab',
  },
  {
    ...blank,
    id: 3,
    name: 'VOCÊ ø',
    roles: [],
    sizes: [],
    flags: [],
    spec: { watts: null, color: ['red'], ports: [['usb'], 7] },
    answers: Object.fromEntries([...oddKeys.map((key, i) => [key, i]), ['q1', 1.7e308], ['a', { b: 99 }]]),
    checksum: bytes(1),
    opens: '23:59:59',
    priority: 'MEDIUM',
    ceiling: 'LOW',
    code: 'AB',
  },
  { ...blank, id: 4, name: 'other', ceiling: 'MEDIUM' },
  { ...blank, id: 5, name: 'scalars', spec: [1], answers: 7, ceiling: 'MEDIUM' },
] as any[]

export const remarks = [
  { id: 1, kind: 'gadget', targetId: 1, level: 'HIGH' },
  { id: 2, kind: 'clip', targetId: 1, level: 'LOW' },
  { id: 3, kind: 'clip', targetId: 2, level: 'LOW' },
  { id: 4, kind: 'gadget', targetId: 1, level: 'MEDIUM' },
] as any[]

for (const gadget of gadgets)
  Object.defineProperty(gadget, 'allRemarks', { value: remarks.filter(r => r.targetId === gadget.id) })
for (const remark of remarks)
  Object.defineProperty(remark, 'anyGadget', { value: gadgets[remark.targetId - 1] })

const columns = {
  sqlite: {
    roles: 'text',
    sizes: 'text',
    flags: 'text',
    spec: 'jsonb',
    answers: 'text',
    bytes: 'blob',
    token: 'blob',
    time: 'text',
    priority: 'text',
  },
  postgres: {
    roles: 'varchar(20)[]',
    sizes: 'integer[]',
    flags: 'jsonb',
    spec: 'jsonb',
    answers: 'json',
    bytes: 'bytea',
    token: 'bytea',
    time: 'time',
    priority: 'priority',
  },
  mysql: {
    roles: 'json',
    sizes: 'json',
    flags: 'json',
    spec: 'json',
    answers: 'json',
    bytes: 'varbinary(16)',
    token: 'binary(16)',
    time: 'time(3)',
    priority: `enum('HIGH', 'low', 'MEDIUM')`,
  },
}

export async function openGadgets(engine: EngineName) {
  const database = await openDatabase(engine)
  const { dialect, db, run } = database
  const type = columns[dialect]
  // The labels are declared in another order than the model's, which must not matter.
  if (dialect === 'postgres') await run(`create type priority as enum ('HIGH', 'low', 'MEDIUM')`)
  await run(`create table gadget (id integer primary key, name varchar(900) not null, roles ${type.roles}, sizes ${type.sizes},
    flags ${type.flags}, spec ${type.spec}, answers ${type.answers}, checksum ${type.bytes}, opens ${type.time}, token ${type.token},
    priority ${type.priority}, ceiling ${type.priority} not null, code char(4), place text)`)
  await run(
    `create table remark (id integer primary key, kind varchar(10) not null, target integer not null, level ${type.priority} not null)`,
  )
  const json = value => value && JSON.stringify(value)
  // PHP escapes slashes and all that is not ASCII.
  const php = value =>
    json(value)
      ?.replace(/[^\0-~]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .replaceAll('/', '\\/') ?? null
  const list = value => (dialect === 'postgres' ? value : json(value))
  const label = value => (value === 'LOW' ? 'low' : value)
  const rows = gadgets.map(g => ({
    ...g,
    roles: list(g.roles),
    sizes: list(g.sizes),
    flags: json(g.flags),
    spec: json(g.spec),
    answers: php(g.answers),
    checksum: g.checksum && Buffer.from(g.checksum),
    token: g.token && Buffer.from(g.token.replaceAll('-', ''), 'hex'),
    priority: label(g.priority),
    ceiling: label(g.ceiling),
  }))
  await db.insertInto('gadget').values(rows).execute()
  await db
    .insertInto('remark')
    .values(remarks.map(({ targetId, ...r }) => ({ ...r, target: targetId, level: label(r.level) })))
    .execute()
  return database
}
