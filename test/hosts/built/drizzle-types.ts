// Compiled against the built declarations and Drizzle 1.0, and never run.
import { defineRelations } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/node-postgres'
import * as pg from 'drizzle-orm/pg-core'
import { query, type Row } from 'predikit'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { expectTypeOf } from 'vitest'

const level = pg.pgEnum('level', ['low', 'high'])
const users = pg.pgTable('app_users', {
  id: pg.serial().primaryKey(),
  name: pg.text().notNull(),
  level: level(),
  born: pg.date(),
  balance: pg.numeric().notNull(),
  serial: pg.bigint({ mode: 'bigint' }).notNull(),
  tags: pg.text().array().notNull(),
  levels: level().array().notNull(),
  spec: pg.jsonb().$type<string[]>(),
  address: pg.inet(),
})
const posts = pg.pgTable('posts', { id: pg.serial().primaryKey(), authorId: pg.integer().notNull() })
const likes = pg.pgTable('likes', { userId: pg.integer(), postId: pg.integer() })
const names = pg.pgView('names').as(qb => qb.select({ id: users.id, name: users.name }).from(users))
const schema = { users, posts, likes, names, level }
const relations = defineRelations(schema, r => ({
  users: {
    liked: r.many.posts({ from: r.users.id.through(r.likes.userId), to: r.posts.id.through(r.likes.postId) }),
  },
  posts: {
    author: r.one.users({ from: r.posts.authorId, to: r.users.id, optional: false }),
    editor: r.one.users({ from: r.posts.authorId, to: r.users.id }),
  },
}))

const model = drizzleModel(
  { ...schema, ...relations },
  { complete: true, entities: { likes: false, names: { key: 'id' } } },
)
type User = Row<typeof model.users>
type Post = Row<typeof model.posts>
expectTypeOf<keyof typeof model>().toEqualTypeOf<'users' | 'posts' | 'names'>()
expectTypeOf<keyof User>().toEqualTypeOf<keyof typeof users.$inferSelect | 'liked'>()
expectTypeOf<Pick<User, 'id' | 'name' | 'level' | 'born' | 'balance' | 'serial'>>().toEqualTypeOf<{
  id: number
  name: string
  level: 'low' | 'high' | null
  born: Date | null
  balance: number
  serial: bigint
}>()
expectTypeOf<User['tags'][number]>().toEqualTypeOf<string>()
expectTypeOf<User['levels'][number]>().toEqualTypeOf<'low' | 'high'>()
expectTypeOf<Extract<Post['author'], null>>().toEqualTypeOf<never>()
expectTypeOf<Extract<Post['editor'], null>>().toEqualTypeOf<null>()
expectTypeOf<Row<typeof model.names>>().toEqualTypeOf<{ id: number; name: string | null }>()

const _basic = drizzleModel(relations, { entities: { likes: false } })
expectTypeOf<Extract<keyof Row<typeof _basic.users>, 'name' | 'tags' | 'spec'>>().toEqualTypeOf<'name'>()

const filters = drizzleAdapter({ dialect: 'postgres', model })
const db = drizzle.mock({ relations })
db.select()
  .from(users)
  .where(filters.where(users, u => u.tags.has('a').and(u.liked.any(p => p.author.name.eq('Ann')))))
db.query.users.findMany({
  ...filters.relational(users, u => u.name.eq('Ann')),
  with: { liked: { columns: { id: true }, ...filters.relational(posts, query<Post>().take(1)) } },
})
db.query.users.findMany({ where: { id: 1, RAW: own => filters.where(own, u => u.level.gt('low')) } })
expectTypeOf(await filters.run(db, posts, query<Post>())).toEqualTypeOf<(typeof posts.$inferSelect)[]>()
// @ts-expect-error
filters.relational(posts, p => p.name.eq('Ann'))
// @ts-expect-error
drizzleModel(relations, { entities: { users: { omit: ['likde'] } } })
