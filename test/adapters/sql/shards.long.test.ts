import { sql as written, type RawBuilder } from 'kysely'
import { defineModel, query } from 'predikit'
import { introspect } from 'predikit/kysely'
import { sqlAdapter } from 'predikit/sql'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { engines, openDatabase, type Database } from '../../support/engines.js'

const ROWS = 20_000
const ignoreCase = { ignoreCase: true }
const uuid = (n: number) => `00000000-0000-4000-8000-${100_000_000_000 + n}`
const some = (count: number) => Array.from({ length: count }, (_, i) => i * 7 + 1)

const orderColumns = `id integer not null, tenant integer not null, tenant_text text not null, tenant_uuid uuid not null,
  name text not null, email text not null, state state not null, total numeric(10, 2) not null,
  created timestamptz not null, created_local timestamp not null`

/** Three orders share each time, which has microseconds. */
const orders = `select n, n % 100, 'tenant ' || n % 100, cast('00000000-0000-4000-8000-' || 100000000000 + n % 100 as uuid),
  'Name' || n, 'User' || n || '@example.com', cast(case when n % 50 = 0 then 'open' else 'paid' end as state), n / 100.0,
  at at time zone 'UTC', at
  from generate_series(1, ${ROWS}) as n, lateral (select timestamp '2024-01-01' + n / 3 * interval '1 minute 1 microsecond' as at) as times`

/** The same orders are spread by an integer, by text and by a uuid. */
const tables = {
  orders: { by: 'tenant', columns: orderColumns, rows: orders },
  by_text: { by: 'tenant_text', columns: orderColumns, rows: orders },
  by_uuid: { by: 'tenant_uuid', columns: orderColumns, rows: orders },
  line: {
    by: 'tenant',
    columns: 'id integer not null, tenant integer not null, order_id integer not null, sku integer not null',
    rows: `select n, n % 100, n, n from generate_series(1, ${ROWS}) as n`,
  },
}

/** Each table has four hash partitions, which are foreign tables in two further databases of the same server. */
async function spread(head: Database, shards: Database[]) {
  for (const { run } of [head, ...shards]) await run(`create type state as enum ('open', 'paid')`)
  await head.run('create extension postgres_fdw')
  const [{ port }] = await head.run(`select current_setting('port') as port`)
  for (const [i, shard] of shards.entries()) {
    const { pathname, username, password } = new URL(shard.url!)
    const quoted = (text: string) => `'${decodeURIComponent(text).replaceAll("'", "''")}'`
    await head.run(`create server shard${i} foreign data wrapper postgres_fdw
      options (host '127.0.0.1', port '${port}', dbname '${pathname.slice(1)}', batch_size '1000')`)
    await head.run(`create user mapping for current_user server shard${i}
      options (user ${quoted(username)}, password ${quoted(password)})`)
  }
  for (const [table, { by, columns, rows }] of Object.entries(tables)) {
    await head.run(`create table ${table} (${columns}) partition by hash (${by})`)
    for (const part of [0, 1, 2, 3]) {
      await shards[part % 2].run(`create table ${table}_${part} (${columns})`)
      await head.run(`create foreign table ${table}_${part} partition of ${table}
        for values with (modulus 4, remainder ${part}) server shard${part % 2}`)
    }
    await head.run(`insert into ${table} ${rows}`)
    await head.run(`analyze ${table}`)
  }
}

/** The foreign scans of a plan, and of the plans beneath it. */
const scansOf = (plan: any): any[] =>
  plan['Node Type'] === 'Foreign Scan' ? [plan] : (plan.Plans ?? []).flatMap(scansOf)

// postgres_fdw needs a server. Where PREDIKIT_ENGINES names one, nothing here is skipped.
describe.runIf(engines.includes('postgres'))('on postgres_fdw shards', () => {
  const databases: Database[] = []
  let head: Database
  let model: any

  beforeAll(async () => {
    for (let i = 0; i < 3; i++) databases.push(await openDatabase('postgres'))
    head = databases[0]
    await spread(head, databases.slice(1))
    const keys = Object.fromEntries(Object.keys(tables).map(table => [table, ['id']]))
    const { definition } = await introspect(head.db, { dialect: 'postgres', complete: true, keys })
    // A foreign table can have no foreign key, so no catalogue knows this relation.
    const relations = { lines: { many: 'line', on: { tenant: 'tenant', id: 'orderId' } } }
    model = defineModel({ ...definition, orders: { ...definition.orders, relations } } as never)
  })

  afterAll(async () => {
    for (const database of databases) await database.close()
  })

  /** The ids that a statement gives, how many partitions it asks, and how many rows they send. */
  async function measure(sql: string, params: readonly unknown[]) {
    const [explained] = await head.run(`explain (analyze, format json) ${sql}`, params)
    const scans = scansOf(explained['QUERY PLAN'][0].Plan).filter(scan => scan['Actual Loops'])
    const sent = scans.map(
      scan => (scan['Actual Rows'] + (scan['Rows Removed by Filter'] ?? 0)) * scan['Actual Loops'],
    )
    const ids = (await head.run(sql, params)).map(row => row.id)
    return { ids, partitions: scans.length, fetched: sent.reduce((a, b) => a + b, 0) }
  }

  async function expectAsByHand(
    entity: string,
    asked: any,
    scopes: object,
    byHand: RawBuilder<unknown>,
    most: number,
  ) {
    const ours = sqlAdapter<any>({ dialect: 'postgres', model, scopes } as never).select(entity, asked)
    const { sql, parameters } = byHand.compile(head.db)
    const [found, expected] = [await measure(ours.sql, ours.params), await measure(sql, parameters)]
    if (!sql.includes('order by')) for (const { ids } of [found, expected]) ids.sort((a, b) => a - b)
    expect(expected.ids.length).toBeGreaterThan(0)
    expect(found.ids).toEqual(expected.ids)
    // This keeps the statement by hand a good one.
    expect(expected.fetched).toBeLessThanOrEqual(most)
    expect(found.fetched).toBeGreaterThanOrEqual(found.ids.length)
    expect(found.fetched).toBeLessThanOrEqual(expected.fetched)
    expect(found.partitions).toBeLessThanOrEqual(expected.partitions)
  }

  const names = some(150).map(n => `Name${n}`)
  const wide = [...some(149), 2 ** 40]
  const [from, to] = [new Date('2024-01-02T00:00:00Z'), new Date('2024-01-02T00:08:00Z')]

  it.each<[string, (o: any) => unknown, RawBuilder<unknown>, number]>([
    ['text equality', o => o.name.eq('Name199'), written`name = ${'Name199'}`, 1],
    ['two integer tenants', o => o.tenant.in([7, 8]), written`tenant in (${7}, ${8})`, 400],
    ['150 ids', o => o.id.in(some(150)), written`id = any(${some(150)})`, 150],
    ['150 texts', o => o.name.in(names), written`name = any(${names})`, 150],
    ['150 ids, one beyond 32 bits', o => o.id.in(wide), written`id = any(cast(${wide} as bigint[]))`, 149],
    ['an integer range', o => o.id.between(10, 20), written`id between ${10} and ${20}`, 11],
    ['a decimal range', o => o.total.between(1.01, 1.1), written`total between ${1.01} and ${1.1}`, 10],
    [
      'a date range',
      o => o.created.gte(from).and(o.created.lt(to)),
      written`created >= ${from} and created < ${to}`,
      24,
    ],
    [
      'a text range',
      o => o.name.between('Name19990', 'Name19999'),
      written`name between ${'Name19990'} and ${'Name19999'}`,
      10,
    ],
    ['startsWith', o => o.name.startsWith('Name199'), written`name like ${'Name199%'}`, 111],
    ['contains', o => o.name.contains('me199'), written`name like ${'%me199%'}`, 111],
    ['like', o => o.name.like('N_me199%'), written`name like ${'N_me199%'}`, 111],
    [
      'contains, ignoring case',
      o => o.name.contains('ME199', ignoreCase),
      written`name ilike ${'%ME199%'}`,
      111,
    ],
    [
      'eq, ignoring case',
      o => o.email.eq('user7@example.com', ignoreCase),
      written`lower(email) = ${'user7@example.com'}`,
      1,
    ],
    [
      'text or an id',
      o => o.email.eq('User7@example.com').or(o.id.eq(9)),
      written`email = ${'User7@example.com'} or id = ${9}`,
      2,
    ],
    // postgres_fdw sends a shard no test of a type that is not built in.
    ['enum equality', o => o.state.eq('open'), written`state = ${'open'}`, ROWS],
    [
      'any()',
      o => o.lines.any(line => line.sku.eq(107)),
      written`exists (select from line where line.tenant = orders.tenant and order_id = orders.id and sku = ${107})`,
      ROWS + 1,
    ],
  ])('fetches no more rows than SQL by hand for %s', (_, test, condition, most) =>
    expectAsByHand(
      'orders',
      query<any>().where(test as never),
      {},
      written`select id from orders where ${condition}`,
      most,
    ),
  )

  it.each([
    ['orders', 'orders', 'tenant', 'tenant', [7]],
    ['byText', 'by_text', 'tenantText', 'tenant_text', ['tenant 7']],
    ['byText', 'by_text', 'tenantText', 'tenant_text', ['tenant 7', 'tenant 8']],
    ['byUuid', 'by_uuid', 'tenantUuid', 'tenant_uuid', [uuid(7)]],
  ])('asks only the partitions in a scope of %s (%#)', (entity, table, field, column, tenants) =>
    expectAsByHand(
      entity,
      query(),
      { [entity]: o => o[field].in(tenants) },
      written`select id from ${written.raw(table)} where ${written.raw(column)} in (${written.join<unknown>(tenants)})`,
      200 * tenants.length,
    ),
  )

  it('fetches one tenant for any() under its scope', () =>
    expectAsByHand(
      'orders',
      query<any>().where(o => o.lines.any(line => line.sku.eq(107))),
      { orders: o => o.tenant.eq(7), line: line => line.tenant.eq(7) },
      written`select id from orders where tenant = ${7}
        and exists (select from line where line.tenant = ${7} and order_id = orders.id and sku = ${107})`,
      201,
    ))

  describe.each([
    ['created', 'created'],
    ['createdLocal', 'created_local'],
  ])('by a cursor on %s, which has microseconds', (field, name) => {
    it.each([
      ['a second page in a text tenant', 'tenant 7', 19, 20],
      ['a deep page of all tenants', undefined, 17_500, 24],
    ])('fetches no more rows than SQL by hand for %s', async (_, tenant, skip, most) => {
      const scopes = tenant ? { byText: o => o.tenantText.eq(tenant) } : {}
      const sorted = query<any>().orderBy(o => o[field])
      const adapter = sqlAdapter<any>({ dialect: 'postgres', model, scopes } as never)
      const last = adapter.select('byText', sorted.skip(skip).take(1).withCursors())
      const [{ id, $cursor }] = last.read(await head.run(last.sql, last.params)) as any[]
      const [{ at }] = await head.run(`select cast(${name} as text) as at from by_text where id = ${id}`)
      expect(at).toMatch(/\.\d{4,6}/)
      const column = written.raw(name)
      const byHand = written`select id from by_text where ${tenant ? written`tenant_text = ${tenant}` : written`true`}
        and ${column} >= ${at} and (${column} > ${at} or id > ${id}) order by ${column}, id limit 20`
      await expectAsByHand('byText', sorted.after($cursor).take(20), scopes, byHand, most)
    })
  })
})
