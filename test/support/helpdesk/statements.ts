// The statements of the help desk's list pages: predikit's, and the ways to write each by hand.
import { sql, type RawBuilder } from 'kysely'
import { include, query } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import type { Database } from '../engines.js'
import { deviceId } from './database.js'

export interface Statement {
  readonly sql: string
  readonly params: readonly unknown[]
  read?(rows: any[]): unknown[]
}

/** Where `ours` has no order, the rows may come in any. */
export interface Comparison {
  readonly ours: Statement
  readonly byHand: readonly Statement[]
}

interface Setting extends Pick<Database, 'engine' | 'dialect' | 'run'> {
  /** predikit's statement for a query, within one tenant if that is given. */
  select(entity: string, query: any, tenant?: number): Statement
  /** predikit's statement that counts the rows which pass a test. */
  count(entity: string, test: (row: any) => unknown): Statement
}

type Written = RawBuilder<unknown> | false | [RawBuilder<unknown>, read: (rows: any[]) => unknown[]]
type Case = (setting: Setting) => [Statement, ...Written[]] | Promise<[Statement, ...Written[]]>

const ignoreCase = { ignoreCase: true }
const TENANT = 7

const where = (test: (row: any) => unknown) => query<any>().where(test as never)
const ids = (test: (row: any) => unknown) => where(test).select(row => ({ id: row.id }))
const listed = (rows: any) => rows.take(20).select(t => ({ id: t.id, subject: t.subject }))
const newest = (rows: any) => rows.orderBy(t => t.createdAt, 'desc').thenBy(t => t.id, 'desc')
const byAccount = query<any>().orderBy(t => t.account.name)

const ticketIds = sql`select t.id from ticket t`
const ticketList = sql`select t.id, t.subject from ticket t`
const withAccount = sql`join account a on a.id = t.account_id`
const newestPage = sql`order by t.created_at desc, t.id desc limit 20`

/** The engine's usual test for a word in any case. Beyond ASCII it is not exact, which these rows do not show. */
const has = (dialect: string, column: string, word: string) =>
  sql`${sql.raw(`${column} ${dialect === 'postgres' ? 'ilike' : 'like'}`)} ${`%${word}%`}`

/** MariaDB sorts the whole join for an order over two tables, unless the page's last name bounds it. */
function pageByAccount(start: RawBuilder<unknown>) {
  const lastName = sql`select a.name from ticket t ${withAccount} where ${start} order by a.name limit 1 offset 19`
  return [start, sql`${start} and a.name <= (${lastName})`].map(
    condition => sql`${ticketList} ${withAccount} where ${condition} order by a.name, t.id limit 20`,
  )
}

/** The row nine tenths into an order, with its cursor. */
async function deepRow({ select, run }: Setting, sorted: any) {
  const [{ total }] = await run('select count(*) as total from ticket')
  const deep = sorted.skip(Number(total) * 0.9).take(1)
  const statement = select('ticket', deep.select(t => ({ id: t.id, name: t.account.name })).withCursors())
  return statement.read!(await run(statement.sql, statement.params))[0] as any
}

const text: Record<string, Case> = {
  '`contains`, ignoring case': ({ select, dialect }) => [
    select(
      'ticket',
      ids(t => t.subject.contains('chargeback', ignoreCase)),
    ),
    sql`${ticketIds} where ${has(dialect, 'subject', 'chargeback')}`,
  ],
  'Text search for two words': ({ select, dialect }) => [
    select(
      'ticket',
      ids(t => t.subject.contains('invoice', ignoreCase).and(t.subject.contains('refund', ignoreCase))),
    ),
    sql`${ticketIds} where ${has(dialect, 'subject', 'invoice')} and ${has(dialect, 'subject', 'refund')}`,
  ],
  async '`email.eq`, ignoring case'({ select, run, dialect }) {
    const [account] = await run(`select email from account where email like 'Maria.%@Birch%' order by id`)
    const email = account.email.toLowerCase()
    const test = {
      sqlite: sql`email = ${email} collate nocase`,
      postgres: sql`lower(email) = lower(${email})`,
      mysql: sql`email = ${email}`,
    }[dialect]
    return [
      select(
        'account',
        ids(a => a.email.eq(email, ignoreCase)),
      ),
      sql`select id from account where ${test}`,
    ]
  },
  Prefix: ({ select, dialect }) => [
    select(
      'ticket',
      ids(t => t.subject.startsWith('Wrong invoice r')),
    ),
    dialect === 'sqlite' &&
      sql`${ticketIds} where subject >= ${'Wrong invoice r'} and subject < ${'Wrong invoice s'}`,
    dialect !== 'sqlite' && sql`${ticketIds} where subject like ${'Wrong invoice r%'}`,
  ],
  'One search box over a ticket and its account': ({ select, dialect }) => {
    const matches = (t, word) =>
      t.subject.contains(word, ignoreCase).or(t.account.name.contains(word, ignoreCase))
    const either = word => sql`(${has(dialect, 't.subject', word)} or ${has(dialect, 'a.name', word)})`
    const both = sql`${either('fjord')} and ${either('refund')}`
    return [
      select('ticket', listed(newest(where(t => matches(t, 'fjord').and(matches(t, 'refund')))))),
      sql`${ticketList} ${withAccount} where ${both} ${newestPage}`,
      sql`${ticketList} left ${withAccount} where ${both} ${newestPage}`,
    ]
  },
}

const parents: Record<string, Case> = {
  '20 rows ordered by `account.name`': ({ select }) => [
    select('ticket', listed(byAccount)),
    ...pageByAccount(sql`true`),
  ],
  'Four fields of the account, for 5,000 rows': ({ select }) => [
    select(
      'ticket',
      where(t => t.id.lte(5000)).select(({ id, account: { name, email, plan, country } }) => ({
        id,
        name,
        email,
        plan,
        country,
      })),
    ),
    sql`select t.id, a.name, a.email, a.plan, a.country from ticket t ${withAccount} where t.id <= ${5000}`,
  ],
  async '`account.name.eq(…)`'({ select, run }) {
    const [{ name }] = await run('select name from account where id = 77')
    return [
      select(
        'ticket',
        ids(t => t.account.name.eq(name)),
      ),
      sql`${ticketIds} ${withAccount} where a.name = ${name}`,
    ]
  },
  'A parent by a text key': ({ select }) => [
    select(
      'ticket',
      ids(t => t.productCodeProduct.name.eq('Product 77')),
    ),
    sql`${ticketIds} join product p on p.code = t.product_code where p.name = ${'Product 77'}`,
  ],
  'An optional parent by a uuid key': ({ select }) => [
    select(
      'ticket',
      ids(t => t.device.serial.eq('SN3')),
    ),
    sql`${ticketIds} join device d on d.id = t.device_id where d.serial = ${'SN3'}`,
  ],
}

const collections: Record<string, Case> = {
  'Has all of these tags': ({ select }) => {
    const tagged = name =>
      sql`select ticket_id from ticket_tag join tag on tag.id = tag_id where name = ${name}`
    const [common, rare] = ['tag 3', 'tag 42']
    return [
      select(
        'ticket',
        ids(t => t.tags.any(tag => tag.name.eq(common)).and(t.tags.any(tag => tag.name.eq(rare)))),
      ),
      sql`${ticketIds} where id in (${tagged(common)}) and id in (${tagged(rare)})`,
      sql`${ticketIds} where id in (${tagged(rare)}) and exists (${tagged(common)} and ticket_id = t.id)`,
      sql`${ticketIds} where id in (select ticket_id from ticket_tag join tag on tag.id = tag_id
        where name in (${common}, ${rare}) group by ticket_id having count(*) = 2)`,
    ]
  },
  'A count filter, in a tenant': ({ select }) => [
    select(
      'ticket',
      ids(t => t.comments.count().gte(4)),
      TENANT,
    ),
    sql`${ticketIds} where tenant_id = ${TENANT} and (select count(*) from comment where ticket_id = t.id) >= ${4}`,
    sql`${ticketIds} join comment on ticket_id = t.id where tenant_id = ${TENANT} group by t.id having count(*) >= ${4}`,
  ],
  'A count filter, on all accounts': ({ select }) => [
    select(
      'account',
      ids(a => a.tickets.count().gte(25)),
    ),
    sql`select id from account a where (select count(*) from ticket where account_id = a.id) >= ${25}`,
    sql`select id from account where id in (select account_id from ticket group by account_id having count(*) >= ${25})`,
  ],
  '`any` under `or`, in a tenant': ({ select }) => {
    const mine = sql`${ticketIds} where tenant_id = ${TENANT}`
    const commented = sql`select ticket_id from comment where author_id = ${77}`
    return [
      select(
        'ticket',
        ids(t => t.priority.eq(3).or(t.comments.any(c => c.authorId.eq(77)))),
        TENANT,
      ),
      sql`${mine} and (priority = ${3} or id in (${commented}))`,
      sql`${mine} and (priority = ${3} or exists (${commented} and ticket_id = t.id))`,
      sql`${mine} and priority = ${3} union ${mine} and id in (${commented})`,
    ]
  },
  '`any` under `or`, on all tickets': ({ select }) => {
    const commented = sql`select ticket_id from comment where author_id = ${77}`
    return [
      select(
        'ticket',
        ids(t => t.assigneeId.eq(77).or(t.comments.any(c => c.authorId.eq(77)))),
      ),
      sql`${ticketIds} where assignee_id = ${77} or id in (${commented})`,
      sql`${ticketIds} where assignee_id = ${77} union ${ticketIds} where id in (${commented})`,
    ]
  },
  'A page that includes its last three comments': ({ select, engine, dialect }) => {
    const lastThree = query<any>()
      .orderBy(c => c.id, 'desc')
      .take(3)
      .select(c => ({ id: c.id, body: c.body }))
    const own = sql`from comment c where ticket_id = t.id`
    const last = sql`(select c.id, c.body ${own} order by c.id desc limit 3) as c`
    const comments = {
      sqlite: sql`select json_group_array(json_object('id', id, 'body', body)) from ${last}`,
      postgres: sql`select json_agg(c) from ${last}`,
      mysql:
        engine === 'mysql'
          ? sql`select json_arrayagg(json_object('id', id, 'body', body)) from ${last}`
          : sql`select json_arrayagg(json_object('id', c.id, 'body', c.body) order by c.id desc limit 3) ${own}`,
    }[dialect]
    const parsed = json => (typeof json === 'string' ? JSON.parse(json) : (json ?? []))
    return [
      select(
        'ticket',
        newest(query())
          .take(20)
          .select(t => ({ id: t.id, comments: include(t.comments, lastThree) })),
      ),
      [
        sql`select t.id, (${comments}) as comments from ticket t ${newestPage}`,
        rows => rows.map(row => ({ id: row.id, comments: parsed(row.comments) })),
      ],
    ]
  },
}

const pages: Record<string, Case> = {
  'A tenant’s open tickets, newest first': ({ select }) => [
    select('ticket', listed(newest(where(t => t.status.eq('open')))), TENANT),
    sql`${ticketList} where tenant_id = ${TENANT} and status = ${'open'} ${newestPage}`,
  ],
  'The total beside that page': ({ count }) => [
    count('ticket', t => t.tenantId.eq(TENANT).and(t.status.eq('open'))),
    sql`select count(*) as total from ticket where tenant_id = ${TENANT} and status = ${'open'}`,
  ],
  'A total, filtered by the account': ({ count }) => [
    count('ticket', t => t.account.country.eq('NO').and(t.account.plan.eq('business'))),
    sql`select count(*) as total from ticket t ${withAccount} where country = ${'NO'} and plan = ${'business'}`,
    sql`select count(*) as total from ticket
      where account_id in (select id from account where country = ${'NO'} and plan = ${'business'})`,
  ],
  'A list of 1,000 integers': ({ select }) => {
    const chosen = Array.from({ length: 1000 }, (_, i) => i * 29 + 1)
    return [
      select(
        'ticket',
        ids(t => t.id.in(chosen)),
      ),
      sql`${ticketIds} where id in (${sql.join(chosen)})`,
    ]
  },
  'A list of 50 uuids': ({ select }) => {
    const chosen = Array.from({ length: 50 }, (_, i) => deviceId(i * 7 + 1))
    return [
      select(
        'ticket',
        ids(t => t.deviceId.in(chosen)),
      ),
      sql`${ticketIds} where device_id in (${sql.join(chosen)})`,
    ]
  },
  async 'A deep page by cursor'(setting) {
    const { select, run, dialect } = setting
    const { id, $cursor } = await deepRow(setting, newest(query()))
    const [{ created_at: at }] = await run(`select created_at from ticket where id = ${id}`)
    return [
      select('ticket', listed(newest(query()).after($cursor))),
      dialect !== 'mysql' && sql`${ticketList} where (created_at, id) < (${at}, ${id}) ${newestPage}`,
      sql`${ticketList} where created_at <= ${at} and (created_at < ${at} or id < ${id}) ${newestPage}`,
    ]
  },
  async 'A deep page by cursor, ordered by `account.name`'(setting) {
    const { id, name, $cursor } = await deepRow(setting, byAccount)
    return [
      setting.select('ticket', listed(byAccount.after($cursor))),
      ...pageByAccount(sql`a.name >= ${name} and (a.name > ${name} or t.id > ${id})`),
    ]
  },
}

const cases = { ...text, ...parents, ...collections, ...pages }

export const statementNames = Object.keys(cases)

export async function statementsFor(
  { db, engine, dialect, run }: Database,
  model: any,
  name: string,
): Promise<Comparison> {
  const adapter = sqlAdapter<any>({ dialect, model })
  const [ours, ...written] = await cases[name]({
    engine,
    dialect,
    run,
    select: (entity, query, tenant) =>
      adapter.scoped(tenant ? { ticket: t => t.tenantId.eq(tenant) } : {}).select(entity, query),
    count(entity, test) {
      const { sql, params } = adapter.where(entity, test as never)
      return { sql: `select count(*) as total from ${entity} where ${sql}`, params }
    },
  })
  const byHand = written
    .filter(each => each !== false)
    .map(each => {
      const [statement, read] = Array.isArray(each) ? each : [each]
      const { sql, parameters } = statement.compile(db)
      return { sql, params: parameters, read }
    })
  return { ours, byHand }
}

export async function rowsOf({ run }: Database, { sql, params, read }: Statement) {
  const rows = await run(sql, params)
  return read ? read(rows) : rows
}

/** The rows of a statement as JSON, sorted unless predikit's statement has an order. */
export async function comparableRows(database: Database, { ours }: Comparison, statement: Statement) {
  const rows = (await rowsOf(database, statement)).map(row => JSON.stringify(row))
  return ours.sql.includes(' order by ') ? rows : rows.sort()
}
