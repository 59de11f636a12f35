import { defineModel, query, withComputed } from 'predikit'

// Stored cursors name these orders and point at these rows. Add to them, and never change one.

const days = ['1969-12-31', '2024-03-10', '2024-03-11'].map(day => new Date(day))
const seconds = ['1969-12-31T23:59:59Z', '2024-03-10T07:00:00Z', '2024-03-10T07:00:01Z'].map(
  text => new Date(text),
)
const millis = seconds.map((date, i) => new Date(+date + 125 * (i + 1)))
const micros = ['100', '400', '900'].map(digits => `2024-03-10T07:00:00.123${digits}Z`)
const uuids = ['0a', '9f', 'a0', 'b1', 'f2'].map(start => `${start}000000-0000-4000-8000-000000000000`)

/** Each column's definition, and three values that ascend under every collation. */
const columns: Record<string, [definition: object, values: unknown[]]> = {
  text: [{ type: 'text' }, ['', 'a "é" ?>', 'b😀']],
  enum: [{ type: 'enum', values: ['low', 'medium', 'high'] }, ['high', 'low', 'medium']],
  uuid: [{ type: 'uuid' }, uuids.slice(0, 3)],
  integer: [{ type: 'integer' }, [-7, 0, 2 ** 31 - 1]],
  bigint: [{ type: 'bigint' }, [-5n, 2n ** 60n + 1n, 2n ** 60n + 2n]],
  float: [{ type: 'float' }, [-1e-7, 0.1 + 0.2, 1e300]],
  decimal: [{ type: 'decimal' }, [-0.5, 19.99, 1234567.1234567892]],
  boolean: [{ type: 'boolean' }, [false, true, true]],
  date: [{ type: 'date' }, days],
  timestamp: [{ type: 'timestamp' }, millis],
  micros: [{ type: 'timestamp' }, micros],
}
for (const storage of ['iso', 'sql', 'unixSeconds', 'unixMillis']) {
  columns[`date_${storage}`] = [{ type: 'date', storage }, days]
  columns[`timestamp_${storage}`] = [
    { type: 'timestamp', storage },
    storage === 'unixSeconds' ? seconds : millis,
  ]
}

/** Which of its column's values each row has. Two rows tie, and one has none. */
const choices = [2, 0, null, 1, 0]
const parents = [4, 1, 1, null, 2]

export const items: any[] = choices.map((choice, i) => ({
  id: i + 1,
  code: uuids[4 - i],
  shelf: i % 2 ? 'a' : 'b',
  parentId: parents[i],
  ...Object.fromEntries(
    Object.entries(columns).map(([name, [, values]]) => [name, choice === null ? null : values[choice]]),
  ),
}))
for (const item of items) {
  item.parent = items.find(({ id }) => id === item.parentId) ?? null
  item.children = items.filter(({ parentId }) => parentId === item.id)
}

const fields = {
  id: 'integer',
  code: 'uuid',
  shelf: 'text',
  parentId: { type: 'integer', nullable: true },
  ...Object.fromEntries(
    Object.entries(columns).map(([name, [definition]]) => [name, { ...definition, nullable: true }]),
  ),
}
const relations = {
  parent: { one: 'item', on: { parentId: 'id' } },
  children: { many: 'item', on: { id: 'parentId' } },
}

export const model: any = withComputed(
  defineModel({
    item: { key: 'id', fields, relations },
    byCode: { table: 'item', key: 'code', fields },
    byShelf: { table: 'item', key: ['shelf', 'id'], fields },
  } as any),
  { item: { negated: (i: any) => i.id.neg() } },
)

type Key = [value: (item: any) => any, direction?: 'asc' | 'desc', nulls?: 'first' | 'last']

/** The ids in the order of the keys and then of the id, by plain JavaScript. */
function sortedIds(keys: Key[]): number[] {
  const compare = (a, b, [value, direction = 'asc', nulls = direction === 'asc' ? 'last' : 'first']: Key) => {
    const [x, y] = [value(a) ?? null, value(b) ?? null]
    if (x === null || y === null) return (+(x === null) - +(y === null)) * (nulls === 'last' ? 1 : -1)
    return (+(x > y) - +(x < y)) * (direction === 'asc' ? 1 : -1)
  }
  const sorted = items.toSorted((a, b) => keys.map(key => compare(a, b, key)).find(Boolean) ?? a.id - b.id)
  return sorted.map(({ id }) => id)
}

const order = (sorted, keys: Key[], entity = model.item) => ({
  entity,
  query: sorted.select(i => ({ id: i.id })).withCursors(),
  ids: sortedIds(keys),
})
const by = (key: (item: any) => any, direction?, options?) => query<any>().orderBy(key, direction, options)

export const orders = {
  ...Object.fromEntries(
    Object.keys(columns).flatMap(name =>
      (['asc', 'desc'] as const).map(direction => {
        const key = i => i[name]
        return [`${name} ${direction}`, order(by(key, direction), [[key, direction]])]
      }),
    ),
  ),
  'an integer key': order(query(), []),
  'a uuid key': order(query(), [[i => i.code]], model.byCode),
  'a composite key': order(query(), [[i => i.shelf]], model.byShelf),
  'binary text': order(
    by(i => i.text, 'asc', { collation: 'binary' }),
    [[i => i.text]],
  ),
  'nulls first': order(
    by(i => i.integer, 'asc', { nulls: 'first' }),
    [[i => i.integer, 'asc', 'first']],
  ),
  'two keys': order(
    by(i => i.shelf).thenBy((i: any) => i.float, 'desc'),
    [[i => i.shelf], [i => i.float, 'desc']],
  ),
  'a related field': order(
    by(i => i.parent.text),
    [[i => i.parent?.text]],
  ),
  'a count': order(
    by(i => i.children.count(), 'desc'),
    [[i => i.children.length, 'desc']],
  ),
  'a condition': order(
    by(i => i.integer.gte(0)),
    [[i => i.integer !== null && i.integer >= 0]],
  ),
  'a computed member': order(
    by(i => i.negated),
    [[i => -i.id]],
  ),
  'computed text': order(
    by(i => i.shelf.upper().concat('!')),
    [[i => i.shelf]],
  ),
  'a computed date': order(
    by(i => i.timestamp.addDays(1)),
    [[i => i.timestamp]],
  ),
}
