import { defineModel, predicate, query, when } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import type { Database } from '../../support/engines.js'
import { idsOf, onEachEngine, refusal } from '../../support/people.js'

// Values at which a double, an escape or a missing guard would show.

const definition = {
  box: {
    key: 'id',
    fields: {
      id: 'integer',
      up: { type: 'integer', nullable: true },
      big: 'bigint',
      other: 'bigint',
      price: 'decimal',
      ratio: 'float',
      word: 'text',
      label: { type: 'text', column: 'a"b`c' },
      open: 'boolean',
    },
    relations: { parent: { one: 'box', on: { up: 'id' } }, boxes: { many: 'box', on: { id: 'up' } } },
  },
} as const
const model = defineModel(definition)

const BIG = 2n ** 53n
const boxes: any[] = [
  {
    id: 1,
    up: null,
    big: BIG + 1n,
    other: BIG,
    price: 5,
    ratio: 2 ** 70,
    word: 'a.B-c',
    label: 'A.B-C',
    open: 2,
  },
  {
    id: 2,
    up: 1,
    big: BIG + 1n,
    other: BIG + 1n,
    price: 0.1,
    ratio: 0.1,
    word: 'c-B.a',
    label: 'c-b.a',
    open: 1,
  },
  {
    id: 3,
    up: 1,
    big: 2n,
    other: 3n,
    price: 0.2,
    ratio: 0.2,
    word: '\u{10ffff}x\u{10ffff}y',
    label: '',
    open: 0,
  },
  { id: 4, up: 3, big: -7n, other: 3n, price: 1, ratio: -1.5, word: '\ud7ffz', label: '\ue000', open: 0 },
]
for (const box of boxes) {
  box.parent = boxes.find(each => each.id === box.up) ?? null
  box.boxes = boxes.filter(each => each.up === box.id)
}

async function fill({ run, dialect }: Database) {
  const label = dialect === 'mysql' ? '`a"b``c`' : '"a""b`c"'
  await run(`create table box (id integer primary key, up integer, big bigint, other bigint, price decimal(9,2),
    ratio double precision, word varchar(20), ${label} varchar(20), open boolean)`)
  const rows = boxes.map(
    box =>
      `(${box.id}, ${box.up}, ${box.big}, ${box.other}, ${box.price}, ${box.ratio.toExponential()}, '${box.word}', '${box.label}', ${dialect === 'postgres' ? !!box.open : box.open})`,
  )
  await run(`insert into box values ${rows}`)
}

const anyCase = { ignoreCase: true }
const fillers = Array.from({ length: 1000 }, (_, i) => i + 0.25)

const conditions: [(b: any) => any, number[]][] = [
  [b => b.big.eq(b.other), [2]],
  [b => b.big.mod(2).eq(1), [1, 2]],
  [b => b.big.mod(10n ** 17n).eq(BIG + 1n), [1, 2]],
  [b => b.big.add(1).sub(b.other).eq(2), [1]],
  [b => b.big.add(0).lt(2n ** 70n), [1, 2, 3, 4]],
  [b => b.big.add(0).gt(-(2n ** 70n)), [1, 2, 3, 4]],
  [b => b.ratio.in([...fillers, 2 ** 70, -1.5]), [1, 4]],
  [b => b.id.div(0).isNull(), [1, 2, 3, 4]],
  [b => b.open.eq(b.parent.open), [2, 4]],
  [b => b.parent.up.eq(b.up), [1]],
  [b => b.word.upper().eq(b.label), [1]],
  [b => b.word.lower().eq(b.label), [2]],
  [b => b.word.like('%A%b%C%', anyCase), [1]],
  [b => b.word.like('%b%a', anyCase), [2]],
  [b => b.word.like('b%c%', anyCase), []],
  [b => b.word.like('%B_%', anyCase), [1, 2]],
  [b => b.word.like('%.%b', anyCase), []],
  [b => b.word.contains('B.A', anyCase), [2]],
  [b => b.word.startsWith('\u{10ffff}'), [3]],
  [b => b.word.startsWith('\u{10ffff}x\u{10ffff}'), [3]],
  [b => b.word.startsWith('\u{10ffff}w\u{10ffff}\u{10ffff}'), []],
  [b => b.word.startsWith('\ud7ff'), [4]],
  [b => b.label.startsWith('\ud7ff'), []],
  [b => b.parent.id.eq(1), [2, 3]],
  [b => b.parent.id.eq(3).or(b.parent.big.eq(7)), [4]],
  [b => b.boxes.any(inner => inner.id.in([1, 4])), [3]],
  [b => b.boxes.any(inner => inner.id.in([2, 4]).and(inner.price.lt(b.price))), [1]],
]

const values: [(b: any) => any, unknown[]][] = [
  [b => b.boxes.sum(inner => inner.big), [BIG + 3n, 0n, -7n, 0n]],
  [b => b.boxes.sum(inner => inner.big.add(1)), [BIG + 5n, 0n, -6n, 0n]],
  [b => b.boxes.sum(inner => inner.price), [0.3, 0, 1, 0]],
  [b => b.boxes.sum(inner => when(inner.open, inner.price, inner.price)), [0.3, 0, 1, 0]],
  [b => b.boxes.sum(inner => inner.ratio), [0.1 + 0.2, 0, -1.5, 0]],
  [b => b.boxes.sum(() => b.id), [2, 0, 3, 0]],
  [b => b.boxes.max(inner => inner.label.concat(b.label)), ['c-b.aA.B-C', null, '\ue000', null]],
  [b => b.price.ceil().div(b.price.add(2).ceil()), [5 / 7, 1 / 3, 1 / 3, 1 / 3]],
  [b => b.up.coalesce(-0.5), [-0.5, 1, 1, 3]],
  [b => b.word.substring(b.id.sub(2), 1), ['a', 'c', 'x', '']],
  [b => b.word.indexOf('y'), [-1, -1, 3, -1]],
  [b => b.big.add(b.id.add(1)), [BIG + 3n, BIG + 4n, 6n, -2n]],
  [b => b.open, [true, true, false, false]],
]

it('gives these rows and values in memory', () => {
  const options = { entity: model.box }
  for (const [test, ids] of conditions)
    expect(idsOf(boxes.filter(toFilter(test, options))), `${test}`).toEqual(ids)
  for (const [value, all] of values)
    expect(runQuery(query<any>().select(value), boxes, options), `${value}`).toEqual(all)
})

onEachEngine(fill, on => {
  const sql = sqlAdapter({ dialect: on.dialect, model })
  const ids = async ({ sql: where, params }, not = '') =>
    idsOf(await on.run(`select id from box where ${not} ${where}`, params))
  const run = async (asked, adapter: any = sql, source = 'box') => {
    const statement = adapter.select(source, asked)
    return statement.read(await on.run(statement.sql, statement.params))
  }
  const byId = query<any>().orderBy((b: any) => b.id)
  const boxesOfFirst = (inner: (all: any) => any) =>
    byId
      .take(1)
      .select(() => ({}))
      .include('boxes' as never, inner)

  it.each(conditions)('selects by %s, and by either negation', async (test, expected) => {
    const others = [1, 2, 3, 4].filter(id => !expected.includes(id))
    expect(await ids(sql.where('box', test))).toEqual(expected)
    expect(await ids(sql.where('box', predicate(test).not()))).toEqual(others)
    expect(await ids(sql.where('box', test), 'not')).toEqual(others)
  })

  it.each(values)('projects %s', async (value, expected) =>
    expect(await run(byId.select(value))).toEqual(expected),
  )

  // A sort by a related field makes MariaDB copy the projection into a temporary table.
  it.each([
    ['floor', [2 ** 70, -2, 0, 0]],
    ['ceil', [2 ** 70, -1, 1, 1]],
    ['round', [2 ** 70, -1, 0, 0]],
  ])('projects the %s of a huge number, sorted by a related field', async (rounding, expected) => {
    const sorted = query<any>()
      .orderBy((b: any) => b.parent.price, 'asc', { nulls: 'first' })
      .select((b: any) => b.ratio[rounding]())
    expect(await run(sorted)).toEqual(expected)
  })

  it('projects the first row by a key that can be missing', async () => {
    const firstBy = (direction: string) =>
      byId.take(1).select((b: any) => b.boxes.first(inner => inner.boxes.max(x => x.id), direction))
    expect([await run(firstBy('asc')), await run(firstBy('desc'))]).toMatchObject([[{ id: 3 }], [{ id: 2 }]])
  })

  it('projects nothing, in a row and in an include', async () => {
    expect(await run(byId.take(1).select(() => ({})))).toEqual([{}])
    const included = boxesOfFirst(all => all.select(() => ({})))
    expect(await run(included)).toEqual([{ boxes: [{}, {}] }])
  })

  // On MariaDB, the text of `exists` and that of null are binary, which must not spread to the include.
  it.each<[(b: any) => any, unknown[]]>([
    [b => b.boxes.any(), [false, true]],
    [b => b.boxes.any().not(), [true, false]],
    [b => b.parent.id.lt(b.id), [true, true]],
    [b => when(b.open, null, null), [null, null]],
    [
      b => ({ id: b.id, isFull: b.boxes.any() }),
      [
        { id: 2, isFull: false },
        { id: 3, isFull: true },
      ],
    ],
  ])('includes %s', async (value, expected) => {
    const included = boxesOfFirst(all => all.select(value))
    expect(await run(included)).toEqual([{ boxes: expected }])
  })

  it('includes a condition beside an include of text', async () => {
    const included = boxesOfFirst(all =>
      all
        .select(b => ({ isFull: b.boxes.any() }))
        .include('boxes', inner => inner.select(b => ({ word: b.word, isFull: b.boxes.any() }))),
    )
    expect((await run(included))[0].boxes).toEqual([
      { isFull: false, boxes: [] },
      { isFull: true, boxes: [{ word: '\ud7ffz', isFull: false }] },
    ])
  })

  it("adds an include to the row's own columns, and nothing else", async () => {
    const [row] = await run(byId.include('boxes' as never, (all: any) => all.select(inner => inner.id)))
    expect(Object.keys(row).slice(9)).toEqual(['boxes'])
  })

  it('sorts and projects without a model', async () => {
    const sorted = query<any>()
      .where((b: any) => b.id.lt(3))
      .orderBy((b: any) => b.word, 'desc', { collation: 'binary' })
    const listed = sorted.select((b: any) => ({ word: b.word, up: b.up }))
    expect(await run(listed, sqlAdapter({ dialect: on.dialect }), 'box as b')).toEqual([
      { word: 'c-B.a', up: 1 },
      { word: 'a.B-c', up: null },
    ])
  })

  it("finds a table in its schema, and a relation's too", async () => {
    const schema = { sqlite: 'main', postgres: 'public', mysql: on.url?.split('/').at(-1) }[on.dialect]
    const qualified = defineModel({ box: { ...definition.box, table: `${schema}.box` } })
    const listed = byId.where((b: any) => b.parent.up.eq(1)).select((b: any) => b.id)
    expect(await run(listed, sqlAdapter({ dialect: on.dialect, model: qualified }))).toEqual([4])
    const builder = on.db.selectFrom(`${schema}.box`)
    expect(
      await kyselyAdapter({ dialect: on.dialect, model: qualified }).apply(builder, 'box', listed).execute(),
    ).toEqual([4])
  })

  it.each<[(b: any) => any, (value: any) => unknown, unknown]>([
    [b => b.id.sub(-2).neg(), same => same, -6],
    [b => b.big.sub(-2), BigInt, -5n],
    [b => b.up.coalesce(-0.5), same => same, 3],
    [b => b.price, same => same, 1],
    [b => b.word, same => same, '\ud7ffz'],
    [b => b.id.gt(3), Boolean, true],
    [b => when(b.open, new Date(0), new Date(1500)), date => +new Date(date), 1500],
  ])('gives the host %s', async (value, read, expected) => {
    const { sql: text, params } = sql.value('box', value)
    const [row] = await on.run(`select ${text} as v from box where id = 4`, params)
    expect(read(row.v)).toBe(expected)
  })

  it('refuses a bigint that has no declared field', () => {
    const bare = sqlAdapter({ dialect: on.dialect })
    for (const test of [b => b.big.add(1n).gt(1), b => b.big.add(1).gt(1n)])
      expect(() => bare.where('box', test)).toThrow(refusal('unsupported', 'bigint'))
  })
})

const idsOfBoxes = () =>
  sqlAdapter({ dialect: 'mysql', model }).select(
    'box',
    query<any>()
      .select((b: any) => ({ id: b.id }))
      .include('boxes' as never, (all: any) => all.select(inner => inner.id)),
  )

it('refuses an include that a driver gives as bytes', () => {
  const bytes = new TextEncoder().encode('[1,["2"]]')
  expect(() => idsOfBoxes().read([{ id: 1, boxes: bytes }])).toThrow(
    refusal('misuse', 'neither text nor an array'),
  )
})

it('refuses an include that MariaDB cut short', () => {
  const { read } = idsOfBoxes()
  expect(read([{ id: 1, boxes: '[2,["2"],["3"]]' }])).toEqual([{ id: 1, boxes: [2, 3] }])
  for (const cut of ['[2,["2"]]', '[2,["2"],["3]'])
    expect(() => read([{ id: 1, boxes: cut }])).toThrow(refusal('limit', 'cut short'))
})
