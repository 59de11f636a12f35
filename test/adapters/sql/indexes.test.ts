import { defineModel, query } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import { columnTypeOn, type Database } from '../../support/engines.js'
import { onEachEngine } from '../../support/people.js'

const model = defineModel({
  item: {
    key: 'id',
    fields: {
      id: 'integer',
      name: { type: 'text', nullable: true },
      qty: { type: 'integer', nullable: true },
      price: 'decimal',
      ratio: 'float',
      rare: 'boolean',
      made: { type: 'timestamp', storage: 'sql' },
      uid: 'uuid',
      parent: 'integer',
    },
    relations: {
      namesakes: { many: 'item', on: { name: 'name' } },
      up: { one: 'item', on: { parent: 'id' } },
      down: { many: 'item', on: { id: 'parent' } },
    },
  },
})

const indexed = ['name', 'qty', 'price', 'ratio', 'rare', 'made', 'uid', 'parent']
const uuid = (n: number) => `00000000-0000-4000-8000-${`${n}`.padStart(12, '0')}`

async function fill({ run, engine, dialect }: Database) {
  const [made, uid] = {
    sqlite: ['text', 'text'],
    postgres: ['timestamptz', 'uuid'],
    mysql: ['datetime(6)', columnTypeOn(engine, 'uuid')],
  }[dialect]
  await run(`create table item (id integer primary key, name varchar(40), qty integer, price decimal(10,2) not null,
    ratio double precision not null, rare boolean not null, made ${made} not null, uid ${uid} not null,
    parent integer not null, filler varchar(200))`)
  const rows = Array.from({ length: 20_000 }, (_, n) => {
    const day = new Date(Date.UTC(1700, 0, n * 10)).toISOString().slice(0, 10)
    return `(${n}, 'n${n}', ${n % 500 ? n : null}, ${n / 100}, ${n / 8}, ${n < 20}, '${day} 00:00:00', '${uuid(n)}', ${n >> 1}, '${'x'.repeat(200)}')`
  })
  for (let i = 0; i < rows.length; i += 2000) await run(`insert into item values ${rows.slice(i, i + 2000)}`)
  for (const column of indexed) {
    const patterns = column === 'name' && dialect === 'postgres' ? ' text_pattern_ops' : ''
    await run(`create index by_${column} on item (${column}${patterns})`)
  }
  await run(dialect === 'mysql' ? 'analyze table item' : 'analyze')
}

/** The indexes that the plan searches in, and whether it reads a whole table or index, or sorts. */
async function planOf({ run, dialect }: Database, sql: string, params: unknown[]) {
  if (dialect === 'mysql') {
    const steps = (await run(`explain ${sql}`, params)).filter(step => /^(item|r\d+)$/.test(step.table))
    return {
      seeks: steps.map(step => step.key).join(),
      scans: steps.some(step => ['ALL', 'index'].includes(step.type)),
      sorts: steps.some(step => /filesort/.test(step.Extra)),
    }
  }
  const steps = await run(`explain ${dialect === 'sqlite' ? 'query plan ' : ''}${sql}`, params)
  const text = steps.map(step => step.detail ?? step['QUERY PLAN']).join('\n')
  const scans =
    /SCAN (item|r\d+)|Seq Scan/.test(text) || (dialect === 'postgres' && !text.includes('Index Cond'))
  return { seeks: text, scans, sorts: /TEMP B-TREE FOR ORDER BY|(?<!Incremental) Sort {2}|^Sort/.test(text) }
}

onEachEngine(fill, on => {
  const sql = sqlAdapter({ dialect: on.dialect, model })
  const explain = (test: any) => {
    const { sql: where, params } = sql.where('item', test)
    return planOf(on, `select * from item where ${where}`, params)
  }
  const some = (count: number) => Array.from({ length: count }, (_, i) => i * 3)

  it.each<[string, (t: any) => unknown]>([
    ['name', t => t.name.eq('n77')],
    ['name', t => t.name.in(['n1', 'n2'])],
    ['name', t => t.name.in(some(150).map(n => `n${n}`))],
    ['name', t => t.name.startsWith('n1234')],
    ['name', t => t.name.startsWith('1234')],
    ['name', t => t.name.like('n1234%')],
    ['qty', t => t.qty.eq(77)],
    ['qty', t => t.qty.eq(77).or(t.qty.eq(78))],
    ['qty', t => t.qty.in(some(150))],
    ['qty', t => t.qty.in([...some(150), 2 ** 20])],
    ['qty', t => t.qty.in([...some(150), 2 ** 40])],
    ['qty', t => t.qty.in([1, 2, null])],
    ['qty', t => t.qty.isNull()],
    ['qty', t => t.qty.between(1.5, 20.5)],
    ['qty', t => t.qty.gt(20).not()],
    ['price', t => t.price.eq(0.07)],
    ['price', t => t.price.in([0.07, 0.5])],
    ['ratio', t => t.ratio.between(1.5, 2)],
    ['rare', t => t.rare],
    ['uid', t => t.uid.eq(uuid(5))],
    ['uid', t => t.uid.in(some(20).map(uuid))],
    ['made', t => t.made.eq(new Date('1800-01-01'))],
    ['made', t => t.made.lte(new Date('1701-01-01'))],
    ['made', t => t.made.year().eq(1900)],
    ['made', t => t.made.addDays(5).lt(new Date('1701-01-01'))],
    ['parent', t => t.id.lt(9).and(t.down.all(d => d.ratio.gt(t.ratio)))],
    ['parent', t => t.id.lt(9).and(t.down.count().gt(1))],
    ['parent', t => t.up.id.eq(7)],
    ['parent', t => t.down.any(d => d.parent.in([7, 8]))],
  ])('seeks in the index of %s for %s', async (column, test) =>
    expect(await explain(test)).toMatchObject({
      seeks: expect.stringContaining(`by_${column}`),
      scans: false,
    }),
  )

  it('starts from the inner rows of a text key, where the engine can', async () => {
    const plan = await explain(t => t.namesakes.any(other => other.qty.eq(7)))
    expect(plan).toMatchObject({ scans: on.dialect === 'sqlite' })
  })

  it('scans to ignore case, as the manual says', async () =>
    expect((await explain(t => t.name.eq('N77', { ignoreCase: true }))).scans).toBe(true))

  it.each(['parent', 'made', 'price'])('starts a deep page in the index of %s', async column => {
    const sorted = query<any>()
      .orderBy(t => t[column])
      .withCursors()
    const deep = sql.select('item', sorted.skip(19_000).take(1))
    const [{ $cursor }] = deep.read(await on.run(deep.sql, deep.params))
    const { sql: text, params } = sql.select('item', sorted.after($cursor).take(20))
    expect(await planOf(on, text, params)).toEqual({
      seeks: expect.stringContaining(`by_${column}`),
      scans: false,
      sorts: false,
    })
  })
})
