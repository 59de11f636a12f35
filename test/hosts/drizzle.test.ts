import { defineRelations, sql } from 'drizzle-orm'
import * as my from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as lite from 'drizzle-orm/sqlite-core'
import { matchAll, query, withComputed } from 'predikit'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { connect } from '../adapters/drizzle/connect.js'
import { dialectOf, engines, openDatabase } from '../support/engines.js'

const derive: any = drizzleModel
const ids = async rows => (await rows).map(row => row.id)
const cores: any = { sqlite: lite, postgres: pg, mysql: { ...my, integer: my.int } }

function blog(dialect) {
  const { snakeCase, integer, text, json } = cores[dialect]
  const users = snakeCase.table('users', { id: integer().primaryKey(), tenantId: integer().notNull() })
  const posts = snakeCase.table('posts', {
    id: integer().primaryKey(),
    authorId: integer()
      .notNull()
      .references(() => users.id),
    viewCount: integer(),
    spec: json?.() ?? text({ mode: 'json' }),
    tags: dialect === 'postgres' ? text().array() : (json?.() ?? text({ mode: 'json' })),
  })
  const likes = snakeCase.table('likes', { userId: integer(), postId: integer() })
  const hits = snakeCase.view('hits', { id: integer(), viewCount: integer() }).existing()
  return { users, posts, likes, hits }
}

const liking = r => ({ from: r.users.id.through(r.likes.userId), to: r.posts.id.through(r.likes.postId) })

describe.each(engines)('a complete model of Drizzle 1.0 on %s', engine => {
  const dialect = dialectOf[engine]
  const schema = blog(dialect)
  const { users, posts, hits } = schema
  const relations = defineRelations(schema, (r: any) => ({
    users: {
      posts: r.many.posts({ alias: 'written' }),
      liked: r.many.posts(liking(r)),
      popular: r.many.posts({
        from: r.users.id,
        to: r.posts.authorId,
        where: { viewCount: { gt: 100 } },
        alias: 'popular',
      }),
    },
    posts: {
      author: r.one.users({ from: r.posts.authorId, to: r.users.id, alias: 'written' }),
      fans: r.many.users(),
    },
  }))
  const stored = derive(
    { ...schema, ...relations },
    {
      complete: true,
      foreignKeysEnforced: true,
      entities: {
        users: { omit: ['popular'] },
        posts: { fields: dialect === 'postgres' ? {} : { tags: { type: 'list', of: 'text' } } },
        likes: false,
        hits: { key: 'id' },
      },
    },
  )
  const model: any = withComputed(stored, {
    users: { popular: (u: any) => u.posts.where(p => p.viewCount.gt(100)) },
  })
  const filters: any = drizzleAdapter({ dialect, model })
  let database, db

  beforeAll(async () => {
    database = await openDatabase(engine)
    const json = dialect === 'sqlite' ? 'text' : 'json'
    for (const statement of [
      'create table users (id integer primary key, tenant_id integer not null)',
      `create table posts (id integer primary key, author_id integer not null, view_count integer, spec ${json}, tags ${dialect === 'postgres' ? 'text[]' : json})`,
      'create table likes (user_id integer, post_id integer)',
      'create view hits as select id, view_count from posts',
      'insert into users values (1, 1), (2, 2)',
      'insert into likes values (2, 1)',
    ])
      await database.run(statement)
    db = connect(database, { relations })
    await db.insert(posts).values([
      { id: 1, authorId: 1, viewCount: 500, spec: { words: 9 }, tags: ['a'] },
      { id: 2, authorId: 1, viewCount: 20, tags: ['ab', 'b'] },
      { id: 3, authorId: 2 },
    ])
  })
  afterAll(() => database?.close())

  test.each<any>([
    ['users', u => u.liked.any(), [2]],
    ['users', u => u.popular.any(), [1]],
    ['posts', p => p.fans.any(u => u.tenantId.eq(2)), [1]],
    ['posts', p => p.author.tenantId.eq(2), [3]],
    ['posts', p => p.tags.has('b'), [2]],
    ['posts', p => p.spec.at('words').asNumber().gt(5), [1]],
    ['hits', h => h.viewCount.lt(100), [2]],
  ])('filters %s by %s', async (name, test, expected) => {
    const source = schema[name]
    expect(await ids(db.select().from(source).where(filters.where(source, test)))).toEqual(expected)
    expect(await ids(db.query[name].findMany(filters.relational(source, test)))).toEqual(expected)
    const where = { RAW: own => filters.where(own, test) }
    expect(await ids(db.query[name].findMany({ where }))).toEqual(expected)
  })

  test('has the facts of the schema', () => {
    expect(model.posts.relations.get('author').required).toBe(true)
    expect(model.hits.fields.get('viewCount').column).toBe(hits.viewCount.name)
  })

  test('relational() holds a scope, an order and a page', async () => {
    const mine = filters.scoped({ posts: p => p.author.tenantId.eq(1) })
    const byViews = query<any>().orderBy(p => p.viewCount)
    const find = given =>
      ids(db.query.posts.findMany({ orderBy: { id: 'asc' }, ...mine.relational(posts, given) }))
    expect(await find(matchAll())).toEqual([1, 2])
    expect(await find(byViews)).toEqual([2, 1])
    expect(await find(byViews.skip(1))).toEqual([1])
    expect(await find(byViews.take(1))).toEqual([2])
    expect(await find(byViews.take(0))).toEqual([])
    expect(await db.query.posts.findMany(filters.relational(posts, query()))).toHaveLength(3)
    const { where } = mine.relational(posts, matchAll())
    expect(await ids(db.query.posts.findMany({ where: { AND: [where, { id: { gt: 1 } }] } }))).toEqual([2])
  })

  // Drizzle 1.0 nests rows by a lateral join, which MariaDB lacks.
  test.skipIf(engine === 'mariadb')('relational() filters nested rows', async () => {
    const found = await db.query.users.findMany({
      ...filters.relational(users, u => u.posts.count().gt(1)),
      with: { posts: { columns: { id: true }, ...filters.relational(posts, p => p.fans.none()) } },
    })
    expect(found).toEqual([{ id: 1, tenantId: 1, posts: [{ id: 2 }] }])
  })

  test('plain SQL as a where fails, and so does a filter for another table', async () => {
    const first = query<any>().where(p => p.id.eq(1))
    for (const [options, message] of [
      [{ where: filters.where(posts, p => p.id.eq(1)) }, /filter/],
      [filters.clauses(posts, first), /filter/],
      [filters.relational(users, u => u.id.eq(1)), /was given users/],
    ])
      await expect(async () => db.query.posts.findMany(options)).rejects.toThrow(message)
  })
})

describe('drizzleModel on Drizzle 1.0', () => {
  const schema = blog('postgres')
  const where = { viewCount: { gt: 1 } }
  const written = r => ({ from: r.users.id, to: r.posts.authorId })
  const modelOf = (relations, entities = {}) =>
    derive(defineRelations(schema, relations), { entities: { likes: false, ...entities } })

  test.each<any>([
    [r => ({ users: { a: r.many.posts({ ...written(r), where }) } }), /users.a has a where/],
    [r => ({ users: { a: r.many.posts({ ...liking(r), where }) } }), /users.a has a where/],
    [
      r => ({ users: { a: r.many.posts({ ...written(r), where }) }, posts: { b: r.one.users() } }),
      /users.a has a where[^]*posts.b has a where/,
    ],
    [r => ({ users: { a: r.one.posts(liking(r)) } }), /users.a is a one\(\) through/],
  ])('refuses %s', (relations, message) => {
    expect(() => modelOf(relations)).toThrow(message)
  })

  test('refuses a where on the way of a manyToMany', () => {
    const relations = r => ({
      users: { likes: r.many.likes({ from: r.users.id, to: r.likes.userId, where: { postId: 1 } }) },
      likes: { post: r.one.posts({ from: r.likes.postId, to: r.posts.id }) },
    })
    expect(() => modelOf(relations, { users: { manyToMany: { liked: ['likes', 'post'] } } })).toThrow(
      /users.likes has a where/,
    )
  })

  test('refuses casing, which would rename columns that Drizzle does not', () => {
    expect(() => derive(schema, { casing: 'snake_case' })).toThrow(/casing is for Drizzle 0.45/)
  })

  test('takes no array for a column of its elements', () => {
    const item = pg.pgTable('item', {
      id: pg.serial().primaryKey(),
      words: pg.text().array(),
      small: pg.smallint().array(),
      grid: pg.integer().array('[][]'),
      specs: pg.jsonb().array(),
      logo: pg.bytea(),
      big: pg.bigint({ mode: 'string' }),
    })
    const { fields } = derive({ item }, { complete: true }).item
    expect([...fields.values()].map(({ type }) => type).join(' ')).toBe(
      'integer list list opaque opaque bytes bigint',
    )
    expect(fields.get('small').encoding).toBe('smallint')
    expect([...derive({ item }).item.fields.keys()]).toEqual(['id', 'big'])
  })

  test('finds indexes, and no required relation into a table that hides rows', () => {
    const id = () => ({ id: pg.integer().primaryKey() })
    const [open, secured, linked] = [
      pg.pgTable('open', id()),
      pg.pgTable.withRLS('secured', id()),
      pg.pgTable('linked', id()),
    ]
    const to = table =>
      pg
        .integer()
        .notNull()
        .references(() => table.id)
    const item = pg.snakeCase.table(
      'item',
      { ...id(), a: to(open), b: to(secured), c: to(linked), nickName: pg.text(), eMail: pg.text() },
      t => [pg.index().on(t.nickName.desc()), pg.index('e').on(sql`lower(${t.eMail})`)],
    )
    const tables = { open, secured, linked, item, policy: pg.pgPolicy('own').link(linked) }
    const relations = defineRelations(tables, r => ({
      item: {
        open: r.one.open({ from: r.item.a, to: r.open.id }),
        secured: r.one.secured({ from: r.item.b, to: r.secured.id, optional: false }),
        linked: r.one.linked({ from: r.item.c, to: r.linked.id }),
      },
    }))
    const entity = derive({ ...tables, ...relations }, { complete: true }).item
    const having = (members, fact) => [...members.values()].filter(each => each[fact]).map(({ name }) => name)
    expect(having(entity.relations, 'required')).toEqual(['open'])
    expect(having(entity.fields, 'indexed')).toEqual(['nickName'])
    expect(having(entity.fields, 'caseless')).toEqual(['eMail'])
  })
})
