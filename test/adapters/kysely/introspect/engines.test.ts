import { defineModel } from 'predikit'
import { introspect, kyselyAdapter } from 'predikit/kysely'
import { describe, expect, test } from 'vitest'
import { columnTypeOn, dialectOf, engines } from '../../../support/engines.js'
import { relationsIn, withTables } from './support.js'

const binary = { type: 'text', collation: 'binary' }
const usual = { type: 'text', collation: 'default' }
const wide = { type: 'text', charset: 'utf8mb4' }

/** A column's declaration, and its field; `undefined` where it must be left out. */
const declarations = {
  sqlite: [
    ['NVARCHAR(40)', binary],
    ['text', binary],
    ['int', 'integer'],
    ['BIGINT', 'bigint'],
    ['double precision', 'float'],
    ['NUMERIC(10, 2)', 'decimal'],
    ['boolean', 'boolean'],
    ['date', 'date'],
    ['DATETIME', 'timestamp'],
    ['int as (id + 1)', 'integer'],
    ...['blob', '', 'point', 'uuid', 'string', 'json'].map(type => [type, undefined]),
  ],
  postgres: [
    ['text', usual],
    ['varchar(9) collate "C"', binary],
    ['text collate loose', 'text'],
    ['citext', 'text'],
    ['code', binary],
    ['smallint', 'integer'],
    ['bigserial', 'bigint'],
    ['float8', 'float'],
    ['numeric(10, 2)', 'decimal'],
    ['bool', 'boolean'],
    ['date', 'date'],
    ['timestamp(3)', 'timestamp'],
    ['timestamptz', 'timestamp'],
    ['uuid', 'uuid'],
    ['mood', { type: 'enum', values: ["it's", 'a,"b"', 'sad'] }],
    ...['real', 'char(2)', 'jsonb', 'int[]', 'mood[]', 'time', 'money', 'feeling', 'public.date'].map(
      type => [type, undefined],
    ),
  ],
  mysql: [
    ['varchar(9)', wide],
    ['char(2) collate utf8mb4_bin', wide],
    ['text collate utf8mb4_nopad_bin', { ...wide, ...binary }],
    ['varchar(9) character set latin1', 'text'],
    ['longtext character set utf8mb3', 'text'],
    ['longtext collate utf8mb4_bin', wide],
    ['tinyint', 'integer'],
    ['int unsigned', 'integer'],
    ['bigint unsigned', 'bigint'],
    ['double', 'float'],
    ['decimal(10, 2)', 'decimal'],
    ['boolean', 'boolean'],
    ['date', 'date'],
    ['datetime(6)', 'timestamp'],
    ['timestamp', 'timestamp'],
    ['uuid', 'uuid'],
    [
      `enum('it''s', 'a\\\\n,)', 'b\\nc', 'é')`,
      { ...wide, type: 'enum', values: ["it's", 'a\\n,)', 'b\nc', 'é'] },
    ],
    ...['float', 'year', 'time', 'bit(1)', 'varbinary(9)', 'blob', 'json', "set('a')", "enum('😀')"].map(
      type => [type, undefined],
    ),
  ],
}

const postgresTypes = [
  'create extension citext',
  `create collation loose (provider = icu, locale = '@colStrength=primary', deterministic = false)`,
  `create type mood as enum ('a,"b"', 'sad')`,
  `alter type mood add value 'it''s' before 'a,"b"'`,
  'create domain feeling as mood',
  'create domain word as text collate "C"',
  'create domain code as word',
  'create type public.date as (day int)',
]

test.each(engines)('types and facts on %s', engine => {
  const dialect = dialectOf[engine]
  // MySQL has no type for uuids.
  const cases = declarations[dialect].filter(([type]) => engine !== 'mysql' || type !== 'uuid')
  const table = `create table t (id integer primary key, ${cases.map(([type], i) => `c${i} ${columnTypeOn(engine, type)} not null`)})`
  return withTables(engine, [...(dialect === 'postgres' ? postgresTypes : []), table], async ({ db }) => {
    const { definition, notes } = await introspect(db, { dialect })
    expect(cases.map(([type], i) => [type, definition.t.fields[`c${i}`]])).toEqual(cases)
    const leftOut = notes.map(note => /^t\.(\w+) is left out/.exec(note)?.[1]).filter(Boolean)
    expect(leftOut).toEqual(cases.flatMap(([, field], i) => (field ? [] : [`c${i}`])))
  })
})

describe.each(engines.filter(engine => engine === 'sqlite'))('on %s', engine => {
  const read = (statements, options = {}) =>
    withTables(engine, statements, ({ db }) => introspect(db, { dialect: 'sqlite', ...options }))

  test('no column counts as binary in a table that names a collation', async () => {
    const { definition } = await read([
      'create table t (id integer primary key, a text not null CoLLate nocase)',
    ])
    expect(definition.t.fields.a).toBe('text')
  })

  test('dates and booleans are checked against what is stored', async () => {
    const statements = [
      'create table t (id integer primary key, good datetime, unix datetime, odd date, yes boolean, empty date)',
      `insert into t values (1, '2024-03-10 07:00:00', '2024-03-10', '10/03/2024', 'true', null), (2, null, 1710054, null, 1, null)`,
    ]
    const { definition, notes } = await read(statements)
    expect(Object.keys(definition.t.fields)).toEqual(['id', 'good', 'empty'])
    expect(notes).toEqual([
      't.unix is left out: it holds values that are not dates as text.',
      't.odd is left out: it holds values that are not dates as text.',
      't.yes is left out: it holds values that are not numbers.',
      't.empty is taken to hold dates as text: it has no value to check.',
    ])
    const told = await read(statements, {
      columns: { 't.unix': { storage: 'unixSeconds' }, 't.yes': { type: 'text' } },
    })
    expect(told.definition.t.fields).toMatchObject({
      unix: { type: 'timestamp', storage: 'unixSeconds' },
      yes: { type: 'text' },
    })
  })

  test('a primary key that may be null is checked', async () => {
    const { definition, notes } = await read([
      'create table a (id text primary key)',
      'create table b (id text primary key)',
      'create table c (id text primary key) without rowid',
      'create table d (id integer primary key autoincrement)',
      'create virtual table e using fts5(body)',
      'insert into b values (null)',
    ])
    expect(Object.keys(definition)).toEqual(['a', 'c', 'd'])
    expect(notes).toEqual([
      expect.stringMatching(/^a.id counts as required/),
      expect.stringMatching(/^b is left out/),
    ])
  })

  test('foreign keys in any spelling, and those that are no relation', async () => {
    const { definition, notes } = await read([
      'create table Parent (Id integer primary key, Loose int, Some int)',
      'create unique index partial on Parent (Some) where Some > 0',
      'create unique index computed on Parent (Loose, abs(Some))',
      `create table child (id integer primary key, a_id int references PARENT, b_id int references parent (ID),
        c int references Parent (Loose), d text references Parent, e int references gone, f int references Parent (Some))`,
    ])
    const parent = name => ({ one: 'parent', on: { [name]: 'id' } })
    expect(definition.child.relations).toEqual({ a: parent('aId'), b: parent('bId') })
    expect(notes.map(note => note.replace('The foreign key of child ', ''))).toEqual([
      '(c) is left out: it does not refer to a unique key of Parent.',
      '(d) is left out: it joins columns of different types.',
      '(e) is left out: gone is no entity.',
      '(f) is left out: it does not refer to a unique key of Parent.',
    ])
  })
})

test.each(engines.filter(engine => dialectOf[engine] === 'postgres'))(
  'schemas, partitions and indexes on %s',
  engine =>
    withTables(
      engine,
      [
        'create schema old',
        'create table old.item (id int primary key, gone int) partition by range (id)',
        'create table old.low partition of old.item for values from (0) to (10)',
        'alter table old.item drop column gone',
        'create table item (id int not null, extra int, old_id int references old.item)',
        'create unique index on item (id) include (extra)',
        'create unique index on item (old_id) where old_id > 0',
        'create unique index on item (old_id, abs(extra))',
        'insert into old.item values (1), (2)',
        'insert into item values (5, null, 2)',
      ],
      async ({ db }) => {
        const dialect = 'postgres'
        expect((await introspect(db, { dialect })).notes).toEqual([
          expect.stringContaining('old.item is no entity'),
        ])
        const { definition, notes } = await introspect(db, { dialect, schemas: ['public', 'old'] })
        expect(notes).toEqual([])
        expect(relationsIn(definition)).toEqual({
          item: { old: 'one oldItem' },
          oldItem: { items: 'many item' },
        })
        const sql: any = kyselyAdapter({ dialect, model: defineModel(definition) })
        expect(
          await db
            .selectFrom('old.item')
            .selectAll()
            .where(sql.where('oldItem', o => o.items.any()))
            .execute(),
        ).toEqual([{ id: 2 }])
      },
    ),
)

test.each(engines.filter(engine => dialectOf[engine] === 'mysql'))(
  'unsigned numbers, loose keys and databases on %s',
  engine =>
    withTables(
      engine,
      [
        ...(engine === 'mysql' ? ['set restrict_fk_on_non_standard_key = off'] : []),
        'create table a (id int primary key, huge bigint unsigned, loose int, key (loose))',
        'create table b (id int primary key, loose int, foreign key (loose) references a (loose))',
        'insert into a values (1, 9223372036854775808, 1)',
      ],
      async first => {
        const dialect = 'mysql'
        expect((await introspect(first.db, { dialect })).notes).toEqual([
          'a.huge is left out: it holds numbers of 2^63 or more.',
          'The foreign key of b (loose) is left out: it does not refer to a unique key of a.',
        ])
        const nameOf = ({ url }: any) => url.split('/').pop()
        const other = nameOf(first)
        const table = `create table a (id int primary key, far_id int, foreign key (far_id) references ${other}.a (id))`
        await withTables(engine, [table], async second => {
          const { definition } = await introspect(second.db, { dialect, schemas: [nameOf(second), other] })
          expect(definition[definition.a.relations!.far['one']].table).toBe(`${other}.a`)
        })
      },
    ),
)
