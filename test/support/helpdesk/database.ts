// A help desk's tables, with the indexes that such an application has. The benchmark and the tests of plans share them.
import { defineModel } from 'predikit'
import { introspect } from 'predikit/kysely'
import { columnTypeOn, type Database } from '../engines.js'

type Dialect = Database['dialect']

const list = (text: string) => text.split(' ')
const firstNames = list('Maria James Chen Fatima Olga Noah Priya Lucas Amara Tom Elena Yusuf Hana')
const brands = list('Amber Birch Cedar Delta Ember Fjord Grove Haven Ivory Juniper Kelp Lunar Maple')
const trades = list('Foods Labs Freight Media Works Health Travel')
const openings = list('Cannot Please Urgent Question Problem Request Error Slow Missing Wrong Broken')
const topics = list(
  'invoice login export report password refund upload printer account payment order search email sync ' +
    'calendar backup licence discount delivery address dashboard import receipt',
)

/** SQL for a number below `limit` that looks random, and is the same for each `n` on every engine. */
const random = (salt: number, limit: number) =>
  `((n * ${7919 + salt * 104} % 1000003) * ((n + ${salt}) * 48271 % 999983) % 1000033 % ${limit})`

const oneOf = (salt: number, words: string[]) =>
  `case ${random(salt, words.length)} ${words.map((word, i) => `when ${i} then '${word}'`).join(' ')} end`

export const deviceId = (n: number) =>
  `${10_000_000 + ((n * 7919) % 89_999_999)}-0000-4000-8000-${100_000_000_000 + n}`

function uuid(dialect: Dialect, n: string) {
  const text = `concat(10000000 + ${n} * 7919 % 89999999, '-0000-4000-8000-', 100000000000 + ${n})`
  return dialect === 'postgres' ? `cast(${text} as uuid)` : text
}

/** A table of one column, `n`, which counts from 1. */
const numbers = (dialect: Dialect, count: number) =>
  ({
    sqlite: `(with recursive up (n) as (select 1 union all select n + 1 from up where n < ${count}) select n from up)`,
    postgres: `generate_series(cast(1 as bigint), ${count}) as n`,
    mysql: `json_table(concat('[', repeat('0,', ${count - 1}), '0]'), '$[*]' columns (n for ordinality)) as numbers`,
  })[dialect]

const secondsInto2020 = (dialect: Dialect, seconds: string) =>
  ({
    sqlite: `datetime(1577836800 + ${seconds}, 'unixepoch')`,
    postgres: `to_timestamp(1577836800 + ${seconds})`,
    mysql: `timestampadd(second, ${seconds}, '2020-01-01')`,
  })[dialect]

const foreignKeys = {
  ticket: { account_id: 'account (id)', product_code: 'product (code)', device_id: 'device (id)' },
  comment: { ticket_id: 'ticket (id)' },
  ticket_tag: { ticket_id: 'ticket (id)', tag_id: 'tag (id)' },
}

const constraintsOf = (table: string) =>
  Object.entries(foreignKeys[table] ?? {}).map(([own, target]) => `foreign key (${own}) references ${target}`)

function tables({ engine, dialect }: Database) {
  const timestamp = { sqlite: 'datetime', postgres: 'timestamptz', mysql: 'datetime(6)' }[dialect]
  const uuid = dialect === 'sqlite' ? 'text' : columnTypeOn(engine, 'uuid')
  const id = 'id integer not null primary key'
  return {
    account: `${id}, tenant_id integer not null, name varchar(80) not null, email varchar(120) not null,
      plan varchar(20) not null, country varchar(2) not null`,
    product: 'code varchar(20) not null primary key, name varchar(80) not null',
    device: `id ${uuid} not null primary key, serial varchar(20) not null`,
    tag: `${id}, name varchar(40) not null`,
    ticket: `${id}, tenant_id integer not null, account_id integer not null, product_code varchar(20) not null,
      device_id ${uuid}, assignee_id integer, subject varchar(120) not null, status varchar(10) not null,
      priority integer not null, created_at ${timestamp} not null`,
    comment: `${id}, ticket_id integer not null, author_id integer not null, body varchar(200) not null`,
    ticket_tag: 'ticket_id integer not null, tag_id integer not null, primary key (ticket_id, tag_id)',
  }
}

function rows(dialect: Dialect, tickets: number) {
  const accounts = tickets / 15
  const from = (count: number) => `from ${numbers(dialect, count)}`
  const account = `(1 + ${random(1, accounts)})`
  const topic = `case when n % 997 = 0 then 'Chargeback' else ${oneOf(2, topics)} end`
  return {
    account: `select n, n % 100, concat(${oneOf(1, brands)}, ' ', ${oneOf(2, trades)}, ' ', n),
      concat(${oneOf(3, firstNames)}, '.', n, '@', ${oneOf(1, brands)}, '.example'),
      ${oneOf(4, list('free free free team team business'))}, ${oneOf(5, list('US US US DE FR GB BR IN JP NO'))}
      ${from(accounts)}`,
    product: `select concat('SKU-', n), concat('Product ', n) ${from(2000)}`,
    device: `select ${uuid(dialect, 'n')}, concat('SN', n) ${from(accounts)}`,
    tag: `select n, concat('tag ', n) ${from(100)}`,
    ticket: `select n, ${account} % 100, ${account}, concat('SKU-', 1 + ${random(3, 2000)}),
      case when n % 3 = 0 then ${uuid(dialect, account)} end, nullif(${random(4, 1000)}, 0),
      concat(${oneOf(5, openings)}, ' ', ${topic}, ' ', ${oneOf(6, topics)}, ' ', n % 1000),
      ${oneOf(7, list('open pending solved closed closed'))}, ${random(8, 4)},
      ${secondsInto2020(dialect, '(n - n % 2) * 300')} ${from(tickets)}`,
    comment: `select n, 1 + ${random(9, tickets)}, ${random(10, 1000)}, concat('About the ', ${oneOf(11, topics)})
      ${from(tickets * 1.5)} order by 1`,
    ticket_tag: `select n, 1 + ${random(12, 20)} ${from(tickets)}
      union all select n, 21 + ${random(13, 80)} ${from(tickets)} where n % 2 = 0 order by 1, 2`,
  }
}

function indexes(dialect: Dialect) {
  // InnoDB and SQLite end every index with the row's key.
  const id = dialect === 'postgres' ? ', id' : ''
  return {
    account_name: 'account (name)',
    account_tenant: 'account (tenant_id)',
    account_email: {
      sqlite: 'account (email collate nocase)',
      postgres: 'account (lower(email))',
      mysql: 'account (email)',
    }[dialect],
    product_name: 'product (name)',
    device_serial: 'device (serial)',
    tag_name: 'tag (name)',
    ticket_account: 'ticket (account_id)',
    ticket_product: 'ticket (product_code)',
    ticket_device: 'ticket (device_id)',
    ticket_assignee: 'ticket (assignee_id)',
    ticket_created: `ticket (created_at${id})`,
    ticket_inbox: `ticket (tenant_id, status, created_at${id})`,
    ticket_subject: `ticket (subject${dialect === 'postgres' ? ' text_pattern_ops' : ''})`,
    ...(dialect === 'postgres' && { ticket_trigrams: 'ticket using gin (subject gin_trgm_ops)' }),
    comment_ticket: 'comment (ticket_id)',
    comment_author: 'comment (author_id)',
    ticket_tag_tag: 'ticket_tag (tag_id, ticket_id)',
  }
}

/** Fills an empty database, and gives its introspected model. There are 15 tickets to an account, in 100 tenants. */
export async function createHelpdesk(database: Database, tickets: number) {
  const { db, run, dialect } = database
  const names = Object.keys(tables(database))
  if (dialect === 'postgres') await run('create extension pg_trgm')
  // The servers fill a table faster before it has foreign keys, and SQLite cannot add them afterwards.
  for (const [table, columns] of Object.entries(tables(database))) {
    await run(`create table ${table} (${[columns, ...(dialect === 'sqlite' ? constraintsOf(table) : [])]})`)
    await run(`insert into ${table} ${rows(dialect, tickets)[table]}`)
  }
  for (const [name, on] of Object.entries(indexes(dialect))) await run(`create index ${name} on ${on}`)
  // With the checks on, MariaDB would copy each table.
  if (dialect === 'mysql') await run('set foreign_key_checks = 0')
  for (const table of dialect === 'sqlite' ? [] : Object.keys(foreignKeys))
    await run(`alter table ${table} ${constraintsOf(table).map(each => `add ${each}`)}`)
  if (dialect === 'mysql') await run('set foreign_key_checks = 1')
  await run({ sqlite: 'analyze', postgres: 'vacuum analyze', mysql: `analyze table ${names}` }[dialect])

  const columns = dialect === 'sqlite' ? ({ 'ticket.created_at': { storage: 'sql' } } as const) : {}
  const { definition } = await introspect(db, { dialect, complete: true, columns })
  return defineModel(definition)
}
