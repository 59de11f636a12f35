import { defineModel, query } from 'predikit'
import { prismaAdapter } from 'predikit/prisma'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines, openDatabase } from '../../support/engines.js'
import { connect } from './client.js'
import { prismaSchema } from './schema.js'

// A member can lack each of the three rows. Their foreign keys lead to its key or to its unique `code`.

const SCHEMA = `
model member {
  id Int @id
  code Int @unique
  desk desk?
  badge badge?
  locker locker?
}
model desk {
  id Int @id
  size Int
  holder Int @unique
  member member @relation(fields: [holder], references: [id])
}
model badge {
  id Int @id
  size Int
  holder Int @unique
  member member @relation(fields: [holder], references: [code])
}
model locker {
  holder Int @id
  size Int
  member member @relation(fields: [holder], references: [code])
}
`

const TABLES = [
  'create table member (id integer primary key, code integer not null unique)',
  'create table desk (id integer primary key, size integer not null, holder integer not null unique)',
  'create table badge (id integer primary key, size integer not null, holder integer not null unique)',
  'create table locker (holder integer primary key, size integer not null)',
  'insert into member values (1, 10), (2, 20), (3, 30)',
  'insert into desk values (1, 9, 1), (2, 5, 3)',
  'insert into badge values (1, 9, 10), (2, 5, 30)',
  'insert into locker values (10, 9), (30, 5)',
]

const fields = { id: 'integer', size: 'integer', holder: 'integer' } as const
const model = defineModel({
  member: {
    key: 'id',
    fields: { id: 'integer', code: 'integer' },
    relations: {
      desk: { one: 'desk', on: { id: 'holder' } },
      badge: { one: 'badge', on: { code: 'holder' } },
      locker: { one: 'locker', on: { code: 'holder' } },
    },
  },
  desk: { key: 'id', fields },
  badge: { key: 'id', fields },
  locker: {
    key: 'holder',
    fields: { holder: 'integer', size: 'integer' },
    relations: { member: { one: 'member', on: { holder: 'code' } } },
  },
})

test('a row that many share exists, whichever unique field leads to it', () => {
  const shared = defineModel({
    desk: { key: 'id', fields, relations: { users: { many: 'badge', on: { size: 'holder' } } } },
    badge: {
      key: 'id',
      fields,
      relations: {
        desk: { one: 'desk', on: { holder: 'size' } },
        twin: { one: 'badge', on: { size: 'id' } },
      },
    },
  })
  const sorted = query<any>()
    .orderBy(b => b.desk.id)
    .thenBy(b => b.twin.size)
  expect(prismaAdapter({ dialect: 'sqlite', model: shared }).orderBy('badge', sorted)).toEqual([
    { desk: { id: 'asc' } },
    { twin: { size: 'asc' } },
    { id: 'asc' },
  ])
})

describe.each(engines)('one-to-one relations of Prisma on %s', engine => {
  const dialect = dialectOf[engine]
  const adapter: any = prismaAdapter({ dialect, model })
  let client, close
  beforeAll(async () => {
    const database = await openDatabase(engine)
    for (const statement of TABLES) await database.run(statement)
    ;({ client, close } = await connect(database, undefined, prismaSchema([], dialect) + SCHEMA))
  })
  afterAll(() => close?.())

  const ids = async args => (await client.member.findMany(args)).map(row => row.id)

  describe.each(['desk', 'badge', 'locker'])('%s', name => {
    test('a missing row passes only negations', async () => {
      const passing = test => ids({ where: adapter.where('member', test), orderBy: { id: 'asc' } })
      expect(await passing(m => m[name].isNull())).toEqual([2])
      expect(await passing(m => m[name].isNotNull())).toEqual([1, 3])
      expect(await passing(m => m[name].size.ne(9))).toEqual([2, 3])
      expect(await ids({ where: { NOT: adapter.where('member', m => m[name].size.gt(0)) } })).toEqual([2])
    })

    test('a missing row sorts where it is asked to, or the order is refused', async () => {
      const sorted = nulls =>
        adapter.query(
          'member',
          query<any>().orderBy(m => m[name].size, 'asc', { nulls }),
        ).args
      const [own, other] = dialect === 'postgres' ? ['last', 'first'] : ['first', 'last']
      expect(await ids(sorted(own))).toEqual(own === 'last' ? [3, 1, 2] : [2, 3, 1])
      expect(() => sorted(other)).toThrow(`{ nulls: '${own}' }`)
    })
  })
})
