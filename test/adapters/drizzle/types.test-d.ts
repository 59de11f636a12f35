import { and, eq, relations } from 'drizzle-orm'
import { drizzle as onSqlite } from 'drizzle-orm/better-sqlite3'
import * as my from 'drizzle-orm/mysql-core'
import { drizzle as onMysql } from 'drizzle-orm/mysql2'
import { drizzle } from 'drizzle-orm/node-postgres'
import * as pg from 'drizzle-orm/pg-core'
import * as lite from 'drizzle-orm/sqlite-core'
import { predicate, query, withComputed, type Row } from 'predikit'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { expectTypeOf, test } from 'vitest'
import { model as chinook } from '../../../examples/chinook/model.js'

type UserId = string & { readonly brand: 'user' }

const role = pg.pgEnum('role', ['admin', 'guest'])
const users = pg.pgSchema('auth').table('user', {
  id: pg.uuid().$type<UserId>().primaryKey(),
  name: pg.text().notNull(),
  role: role().notNull(),
  credit: pg.numeric(),
  visits: pg.bigint({ mode: 'bigint' }).notNull(),
  born: pg.date(),
  settings: pg.jsonb(),
  country: pg.char({ length: 2 }),
  password: pg.text(),
})
const posts = pg.pgTable('post', {
  id: pg.serial().primaryKey(),
  authorId: pg.uuid().notNull(),
  editorId: pg.uuid(),
  views: pg.integer().notNull(),
})
const tags = pg.pgTable('tag', { id: pg.serial().primaryKey(), label: pg.text().notNull() })
const postTags = pg.pgTable('post_tag', { postId: pg.integer().notNull(), tagId: pg.integer().notNull() })
const schema = {
  ...{ role, users, posts, tags, postTags },
  ofUsers: relations(users, ({ many }) => ({ posts: many(posts, { relationName: 'author' }) })),
  ofPosts: relations(posts, ({ one, many }) => ({
    author: one(users, { fields: [posts.authorId], references: [users.id], relationName: 'author' }),
    editor: one(users, { fields: [posts.editorId], references: [users.id] }),
    links: many(postTags),
  })),
  ofPostTags: relations(postTags, ({ one }) => ({
    post: one(posts, { fields: [postTags.postId], references: [posts.id] }),
    tag: one(tags, { fields: [postTags.tagId], references: [tags.id] }),
  })),
}

const derived = drizzleModel(schema, {
  entities: {
    users: { fields: { country: { type: 'text' }, name: { collation: 'default' } }, omit: ['password'] },
    posts: { manyToMany: { tags: ['links', 'tag'] } },
    postTags: false,
  },
})
const model = withComputed(derived, { posts: { popular: p => p.views.gt(100) } })
type User = Row<typeof derived.users>
type Post = Row<typeof derived.posts>

const db = drizzle.mock({ schema })
const filters = drizzleAdapter({ dialect: 'postgres', model })

test('rows have the fields’ types, with labels and brands', () => {
  expectTypeOf<keyof typeof derived>().toEqualTypeOf<'users' | 'posts' | 'tags'>()
  expectTypeOf<Omit<User, 'posts'>>().toEqualTypeOf<{
    id: UserId
    name: string
    role: 'admin' | 'guest'
    credit: number | null
    visits: bigint
    born: Date | null
    country: string | null
  }>()
  expectTypeOf<keyof Post>().toEqualTypeOf<
    'id' | 'authorId' | 'editorId' | 'views' | 'author' | 'editor' | 'tags'
  >()
  expectTypeOf<Post['author']>().toEqualTypeOf<User>()
  expectTypeOf<Post['editor']>().toEqualTypeOf<User | null>()
  expectTypeOf<Post['tags']>().toEqualTypeOf<{ id: number; label: string }[]>()
})

test('SQLite’s and MySQL’s modes', () => {
  const events = lite.sqliteTable('events', {
    id: lite.integer().primaryKey(),
    at: lite.integer({ mode: 'timestamp_ms' }).notNull(),
    done: lite.integer({ mode: 'boolean' }),
    state: lite.text({ enum: ['on', 'off'] }).notNull(),
    day: lite.text().notNull(),
    data: lite.text({ mode: 'json' }),
  })
  const small = drizzleModel({ events }, { entities: { events: { fields: { day: { type: 'date' } } } } })
  expectTypeOf<Row<typeof small.events>>().toEqualTypeOf<{
    id: number
    at: Date
    done: boolean | null
    state: 'on' | 'off'
    day: Date
  }>()
  drizzleAdapter({ dialect: 'sqlite', model: small }).run(onSqlite.mock(), events, query())

  const sales = my.mysqlTable('sales', {
    id: my.serial().primaryKey(),
    at: my.datetime({ mode: 'string' }),
    size: my.mysqlEnum(['s', 'm']),
  })
  const other = drizzleModel({ sales })
  expectTypeOf<Row<typeof other.sales>>().toEqualTypeOf<{
    id: number
    at: Date | null
    size: 's' | 'm' | null
  }>()
  drizzleAdapter({ dialect: 'mysql', model: other }).run(onMysql.mock(), sales, query())
})

test('a lambda knows the rows of a table, an alias, a callback’s columns and a name', () => {
  const editor = pg.alias(users, 'editor')
  db.select()
    .from(posts)
    .innerJoin(
      editor,
      and(
        eq(editor.id, posts.editorId),
        filters.where(editor, u => u.role.eq('admin')),
      ),
    )
    .where(filters.where(posts, p => p.popular.and(p.tags.any(t => t.label.eq(p.author.name)))))
  db.query.users.findMany({
    where: own => filters.where(own, u => u.credit.gt(1.5)),
    with: {
      posts: filters.clauses(
        posts,
        query<Post>()
          .orderBy(p => p.views)
          .take(3),
      ),
    },
  })
  db.delete(posts).where(
    filters.scoped({ users: u => u.visits.gt(0n) }).where('posts', p => p.author.isNull()),
  )
  filters.where(
    users,
    predicate<Pick<typeof users.$inferSelect, 'name'>>(u => u.name.eq('Ann')),
  )

  // @ts-expect-error: no such label
  filters.where(users, u => u.role.eq('root'))
  // @ts-expect-error: omitted
  filters.where(editor, u => u.password.isNull())
  // @ts-expect-error: JSON is left out
  filters.where(users, u => u.settings.isNull())
  const isRead = predicate<Post>(p => p.views.gt(1))
  // @ts-expect-error: a predicate of another entity
  filters.where(users, isRead)
  // @ts-expect-error: a query of another entity
  filters.clauses(users, query<Post>())
  // @ts-expect-error: no such entity
  filters.where('post', isRead)
})

test('a model that is written by hand knows a table by its name', () => {
  const track = lite.sqliteTable('Track', { TrackId: lite.integer().primaryKey() })
  const written = drizzleAdapter({ dialect: 'sqlite', model: chinook })
  written.where(track, t => t.album.title.eq('x'))
  // @ts-expect-error: a member of another entity
  written.where(track, t => t.title.eq('x'))
})

test('results', async () => {
  expectTypeOf(await filters.run(db, users, query<User>().take(1))).toEqualTypeOf<
    (typeof users.$inferSelect)[]
  >()
  const names = query<Post>().select(p => ({ by: p.author.name }))
  expectTypeOf(await db.transaction(tx => filters.run(tx, posts, names))).toEqualTypeOf<{ by: string }[]>()
  const counts = await db.select({ n: filters.value(users, u => u.posts.count()) }).from(users)
  expectTypeOf(counts).toEqualTypeOf<{ n: number }[]>()
})

test('misspelt options', () => {
  // @ts-expect-error: a table
  drizzleModel(schema, { entities: { posts: false, user: false } })
  // @ts-expect-error: a column
  drizzleModel(schema, { entities: { users: { fields: { name: {}, nam: {} } } } })
  // @ts-expect-error: a member to omit
  drizzleModel(schema, { entities: { users: { omit: ['pasword'] } } })
  // @ts-expect-error: an option
  drizzleModel(schema, { entities: { users: { key: 'id', omits: ['password'] } } })
  // @ts-expect-error: a relation of the junction table
  drizzleModel(schema, { entities: { posts: { manyToMany: { tags: ['links', 'tags'] } } } })
})
