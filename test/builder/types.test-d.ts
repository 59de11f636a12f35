import type { Generated, Kysely, Selectable } from 'kysely'
import {
  allOf,
  defineModel,
  expression,
  include,
  matchAll,
  predicate,
  query,
  starter,
  when,
  withComputed,
} from 'predikit'
import type { Predicate, Ref, Row } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter, toFunction } from 'predikit/memory'
import { expectTypeOf, test } from 'vitest'

type UserId = number & { readonly brand: 'user' }
interface User {
  id: UserId
  name: string
  nick?: string
  role: 'admin' | 'guest'
  deletedAt: Date | null
  boss: User | null
  posts: Post[]
}
interface Post {
  title: string
  likes: number
  author: User
}
declare const id: UserId
declare const maybe: string | undefined
declare const users: User[]

const named = predicate<User>(u => u.name.eq('x'))
const liked = predicate<Post>(p => p.likes.gt(1))
const alive = predicate<{ deletedAt: Date | null }>(r => r.deletedAt.isNull())

test('mistakes in a lambda', () => {
  // @ts-expect-error a misspelt field
  predicate<User>(u => u.nmae.eq('x'))
  // @ts-expect-error a wrong operand
  predicate<User>(u => u.name.eq(1))
  // @ts-expect-error a reference of another type
  predicate<User>(u => u.name.eq(u.id))
  // @ts-expect-error an operator of another type
  predicate<User>(u => u.id.contains('1'))
  // @ts-expect-error a label outside the union
  predicate<User>(u => u.role.eq('root'))
  // @ts-expect-error in a list too
  predicate<User>(u => u.role.in(['admin', 'root']))
  // @ts-expect-error possibly undefined
  predicate<User>(u => u.nick.eq(maybe))
  // @ts-expect-error a plain number for a branded id
  predicate<User>(u => u.id.eq(1))
  // @ts-expect-error no condition
  predicate<User>(u => u.name)
  // @ts-expect-error a boolean
  predicate<User>(u => !u.name.eq('x')) // eslint-disable-line predikit/no-js-operator -- it must not compile
  // @ts-expect-error an async lambda
  predicate<User>(async u => u.name.eq('x'))
  // @ts-expect-error whenEmpty is required
  starter<User>({})
})

test('a predicate of the wrong entity', () => {
  // @ts-expect-error in any
  predicate<User>(u => u.posts.any(named))
  // @ts-expect-error in invoke
  predicate<User>(u => liked.invoke(u.boss))
  // @ts-expect-error on an array
  users.filter(toFilter(liked))
  // @ts-expect-error in a query
  query<User>().where(liked)
  // @ts-expect-error joined to one of the right entity
  users.filter(toFilter(named.and(liked)))
})

test('cycles, optional fields, brands and contravariance', () => {
  predicate<User>(u =>
    u.id.eq(id).and(
      u.nick.contains('a'),
      u.boss.boss.posts.any(p => p.author.name.eq(u.name)),
    ),
  )
  expectTypeOf(alive).toExtend<Predicate<User>>()
  expectTypeOf(named).not.toExtend<typeof alive>()
  expectTypeOf(alive.and(named)).toExtend<Predicate<User>>()
  expectTypeOf(alive.and(named)).not.toExtend<typeof alive>()
  expectTypeOf(allOf<User>([alive, named, u => u.role.eq('admin')])).toEqualTypeOf<Predicate<User>>()
  expectTypeOf(named.or(matchAll())).toExtend<Predicate<User>>()
  named.andIfPresent(maybe, (u, text) => (expectTypeOf(text).toEqualTypeOf<string>(), u.name.contains(text)))
})

test('expressions and projections', () => {
  const above = expression((p: Ref<Post>, limit: Ref<number>) => p.likes.gt(limit))
  expectTypeOf(toFunction(above)).toEqualTypeOf<(post: Post, limit: number) => boolean>()
  // @ts-expect-error a wrong argument
  predicate<Post>(p => above.invoke(p, '5'))
  const listed = query<User>().select(u => ({
    nick: u.nick,
    boss: u.boss.name,
    size: when(u.posts.any(), 'some', 'none'),
    top: include(u.posts, posts => posts.take(1).select(p => p.title)),
  }))
  expectTypeOf(runQuery(listed, users)).toEqualTypeOf<
    { nick: string | null; boss: string | null; size: 'some' | 'none'; top: string[] }[]
  >()
})

const model = defineModel({
  user: {
    table: 'users',
    key: 'id',
    fields: {
      id: 'integer',
      role: { type: 'enum', values: ['admin', 'guest'] },
      seen: { type: 'timestamp', nullable: true },
    },
    relations: { posts: { many: 'post', on: { id: 'userId' } } },
  },
  post: {
    key: 'id',
    fields: { id: 'bigint', userId: 'integer' },
    relations: { user: { one: 'user', on: { userId: 'id' } } },
  },
})

test('models', () => {
  type Account = Row<typeof model.user>
  expectTypeOf<Account['role']>().toEqualTypeOf<'admin' | 'guest'>()
  expectTypeOf<Account['seen']>().toEqualTypeOf<Date | null>()
  expectTypeOf<Account['posts'][0]['user']['posts'][0]['id']>().toEqualTypeOf<bigint>()
  const counted = withComputed(model, { user: { postCount: u => u.posts.count() } })
  predicate<Row<typeof counted.post>>(p => p.user.postCount.gt(1))
  // @ts-expect-error a computed member has its type
  predicate<Row<typeof counted.user>>(u => u.postCount.eq('1'))
  const prolific = predicate<Row<typeof counted.post>>(p => p.user.postCount.gt(1))
  const posts: Row<typeof counted.post>[] = []
  posts.filter(toFilter(prolific, { entity: counted.post }))
  posts.map(toFunction(prolific, { entity: counted.post }))
  // @ts-expect-error only the model knows a computed member
  posts.filter(toFilter(prolific))
  // @ts-expect-error for a function too
  posts.map(toFunction(prolific))
  // @ts-expect-error for an expression too
  posts.map(toFunction(expression((p: Ref<Row<typeof counted.post>>) => p.user.postCount)))
  // @ts-expect-error for a query too
  runQuery(query<Row<typeof counted.post>>(), posts).at(0)
  expectTypeOf(toFilter(predicate<Account>(u => u.posts.any()))).toBeFunction()
  expectTypeOf(toFilter<Account>(u => u.posts.any())).toBeFunction()
  expectTypeOf(toFilter<any>(matchAll())).toBeFunction()
  expectTypeOf(toFilter(matchAll())).toBeFunction()
  const generic = <T>(rows: T[], rule: Predicate<T>): T[][] => [
    rows.filter(toFilter(rule)),
    rows.filter(toFunction(rule)),
    runQuery(query<T>().where(rule), rows),
  ]
  expectTypeOf(generic(users, named)).toEqualTypeOf<User[][]>()
  // @ts-expect-error a misspelt option of a field
  defineModel({ a: { key: 'id', fields: { id: { type: 'integer', nulable: true } } } })
  // @ts-expect-error a key that is no field
  defineModel({ a: { key: 'idd', fields: { id: 'integer' } } })
  // @ts-expect-error a relation to no entity
  defineModel({
    a: { key: 'id', fields: { id: 'integer' }, relations: { b: { one: 'b', on: { id: 'id' } } } },
  })
  // @ts-expect-error an unknown type
  defineModel({ a: { key: 'id', fields: { id: 'int' } } })
})

interface Tables {
  users: { id: Generated<number>; role: 'admin' | 'guest'; seen: Date | null }
  post: { id: bigint; userId: number }
}
declare const db: Kysely<Tables>

test('Kysely', () => {
  const sql = kyselyAdapter({ dialect: 'postgres', model })
  const admin = predicate<Selectable<Tables['users']>>(u => u.role.eq('admin').and(u.id.gt(1)))
  db.selectFrom('users').where(sql.where('user', admin))
  db.selectFrom('users').where(kyselyAdapter({ dialect: 'sqlite' }).where('users', admin))
  db.selectFrom('users as u').where(eb => sql.where(eb, 'user as u', u => u.posts.any()))
  // @ts-expect-error no such entity
  sql.where('users', admin)
  // @ts-expect-error a predicate of another entity
  sql.where('post', admin)
  // @ts-expect-error a table that is not in the query
  db.selectFrom('post').where(eb => sql.where(eb, 'user', admin))
  // @ts-expect-error an alias that is not in the query
  db.selectFrom('users as u').where(eb => sql.where(eb, 'user as x', admin))
  const joined = db.selectFrom('users as u').leftJoin('post as p', 'p.userId', 'u.id')
  joined.where(eb => sql.where(eb, 'post as p', p => p.userId.eq(1)))
  // @ts-expect-error the alias of another table
  joined.where(eb => sql.where(eb, 'user as p', admin))
  // @ts-expect-error for apply too
  sql.apply(joined, 'user as p', query<Row<typeof model.user>>())
  db.selectFrom(db.selectFrom('users').select(['id', 'role']).as('some')).where(eb =>
    sql.where(eb, 'user as some', admin),
  )
  const snake = defineModel({ line: { table: 'order_lines', key: 'id', fields: { id: 'integer' } } })
  const camel = db.withTables<{ orderLines: { id: number } }>().selectFrom('orderLines')
  camel.where(eb => kyselyAdapter({ dialect: 'sqlite', model: snake }).where(eb, 'line', l => l.id.eq(1)))
  // @ts-expect-error in apply too
  sql.apply(db.selectFrom('post'), 'user', query<Row<typeof model.user>>())
  // @ts-expect-error a scope of no entity
  sql.scoped({ users: admin })
  const page = query<Row<typeof model.user>>().select(u => ({ posts: u.posts.count() }))
  expectTypeOf(sql.apply(db.selectFrom('users'), 'user', page).execute()).resolves.toEqualTypeOf<
    { posts: number }[]
  >()
})
