import { defineModel, pages, predicate, query } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { expect, it } from 'vitest'
import { columnTypeOn, type Database } from '../../support/engines.js'
import { idsOf, onEachEngine } from '../../support/people.js'

// Column types that convert what they are compared with, or take different text for equal.

const model = defineModel({
  odd: {
    key: 'id',
    fields: { id: 'integer', uid: 'uuid', street: 'text', zip: 'text', long: 'decimal', single: 'float' },
    relations: {
      code: { one: 'code', on: { street: 'name' } },
      alike: { many: 'odd', on: { single: 'single' } },
    },
  },
  code: { key: 'name', fields: { name: 'text', n: 'integer' } },
})

const first = '12345678-1234-4234-8234-123456789012'
const third = '92345678-1234-8234-8134-123456789012'
/** Well formed, but MariaDB's uuid type has no such value. */
const invalid = ['aaaaaaaa-aaaa-aaaa-1aaa-aaaaaaaaaaaa', 'aaaaaaaa-aaaa-80aa-80aa-aaaaaaaaaaaa']

async function fill({ run, engine, dialect }: Database) {
  const street = dialect === 'sqlite' ? 'string' : 'varchar(20)'
  await run(`create table odd (id integer primary key, uid ${columnTypeOn(engine, 'uuid')} not null, street ${street} not null,
    zip varchar(9) not null, ${dialect === 'mysql' ? '`long`' : 'long'} decimal(30,20) not null, single float4 not null)`)
  await run(`insert into odd values (1, '${first}', '10 Downing St', '5', 0.1, 0.1),
    (2, '${first}', '9a', '10', 0.77777777777777777777, 0.7), (3, '${third}', '9A', '95', 0.77777777777777777777, 0.7),
    (4, '${third}', '11 Elm St', '11', 0.83333333333333333333, 0.9)`)
  await run(
    `create table code (name varchar(20) ${dialect === 'mysql' ? 'collate utf8mb4_bin' : ''} primary key, n integer)`,
  )
  await run(`insert into code values ('9a', 1), ('9A', 2)`)
}

onEachEngine(fill, on => {
  const sql = kyselyAdapter({ dialect: on.dialect, model })
  const from = () => on.db.selectFrom('odd').select('id')
  const ids = async test => idsOf(await from().where(sql.where('odd', test)).execute())

  it.each<[(t: any) => any, number[]]>([
    [t => t.uid.startsWith('1234'), [1, 2]],
    [t => t.uid.gt('5'), [3, 4]],
    [t => t.street.startsWith('10'), [1]],
    [t => t.street.startsWith('1/'), []],
    [t => t.street.lt('m'), [1, 2, 3, 4]],
    [t => t.street.lt('11'), [1]],
    [t => t.street.lte('1e1'), [1, 4]],
    [t => t.street.gte('9'), [2, 3]],
    [t => t.zip.gte('5'), [1, 3]],
    [t => t.zip.lte('11'), [2, 4]],
    [t => t.street.lt(t.zip), [1]],
    [t => t.zip.trim().gt(t.street), [1]],
    [t => t.uid.eq(third), [3, 4]],
    [t => t.uid.eq(invalid[0]), []],
    [t => t.uid.eq(invalid[1]), []],
    [t => t.uid.in([first, ...invalid]), [1, 2]],
    [t => t.code.n.add(t.id).eq(5).or(t.id.eq(9)), [3]],
    [t => t.code.n.eq(2).or(t.id.eq(9)), [3]],
    [t => t.alike.any(other => other.id.eq(3).and(other.street.eq(t.street))).or(t.id.eq(9)), [3]],
    [t => t.alike.count(other => other.street.lt(t.street)).eq(1), [2]],
  ])('selects by %s, and by its negation', async (test, expected) => {
    expect(await ids(test)).toEqual(expected)
    expect(await ids(predicate(test).not())).toEqual([1, 2, 3, 4].filter(id => !expected.includes(id)))
  })

  it.each(['long', 'single'])('walks by a number that is no double: %s', async field => {
    const walked = []
    const sorted = query<any>()
      .orderBy(t => t[field])
      .take(1)
    for await (const page of pages(sorted, next => sql.apply(from(), 'odd', next).execute()))
      walked.push(...page.map((row: any) => row.id))
    expect(walked).toEqual([1, 2, 3, 4])
  })
})
