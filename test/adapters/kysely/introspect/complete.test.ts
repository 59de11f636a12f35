import { defineModel, predicate } from 'predikit'
import { introspect, kyselyAdapter, modelSource } from 'predikit/kysely'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { dialectOf, engines, openDatabase, type Database } from '../../../support/engines.js'
import { bytes, sakila } from './sakila.js'
import { relationsIn, withTables } from './support.js'

const ordered = { type: 'enum', values: ['low', 'high'], ordered: true }
const list = (of, facts = {}) => ({ type: 'list', of, ...facts })

/** A column's declaration, and its field. */
const declarations = {
  sqlite: [
    ['JSON', 'json'],
    ['jsonb', 'json'],
    ['blob', 'bytes'],
    ['time', 'time'],
    ['', 'opaque'],
    ['point', 'opaque'],
  ],
  postgres: [
    ['json', 'json'],
    ['jsonb', 'json'],
    ['bytea', 'bytes'],
    ['time(3)', 'time'],
    ['level', ordered],
    ['char(2)', { type: 'text', storage: 'padded' }],
    ['real', { type: 'float', storage: 'single' }],
    ['text[]', list('text', { collation: 'default' })],
    ['varchar(9)[] collate "C"', list('text', { collation: 'binary' })],
    ['smallint[]', list('integer', { storage: 'smallint' })],
    ['int[3]', list('integer')],
    ['numbers', list('integer')],
    ['bigint[]', list('bigint')],
    ['float8[]', list('float')],
    ['numeric[]', list('decimal')],
    ['bool[]', list('boolean')],
    ['date[]', list('date')],
    ['timestamptz[]', list('timestamp')],
    ['uuid[]', list('uuid')],
    ['time[]', list('time')],
    ['bytea[]', list('bytes')],
    ['level[]', list(ordered)],
    ...[
      'timetz',
      'int[][]',
      'matrix',
      'numbers[]',
      'real[]',
      'char(2)[]',
      'jsonb[]',
      'inet[]',
      'int2vector',
      'tsvector',
      'grade',
      '"char"',
    ].map(type => [type, 'opaque']),
  ],
  mysql: [
    ['json', 'json'],
    ['binary(16)', 'bytes'],
    ['varbinary(9)', 'bytes'],
    ['mediumblob', 'bytes'],
    ['time(3)', 'time'],
    ['float', { type: 'float', storage: 'single' }],
    ['year', { type: 'integer', storage: 'year' }],
    [`enum('low', 'high')`, { ...ordered, charset: 'utf8mb4' }],
    ...['bit(3)', `set('a')`, 'point', `enum('?')`].map(type => [type, 'opaque']),
  ],
}

describe.each(engines)('a complete model on %s', engine => {
  const dialect = dialectOf[engine]
  const options = {
    dialect,
    complete: true,
    keys: { film_list: ['fid'], payment: ['payment_id'] },
    columns: dialect === 'postgres' ? {} : { 'film.special_features': { type: 'list', of: 'text' } },
  } as const
  let database: Database
  let found

  beforeAll(async () => {
    database = await openDatabase(engine)
    for (const statement of sakila(dialect)) await database.run(statement)
    found = await introspect(database.db, options)
  })
  afterAll(() => database.close())

  test('has every column, and notes the rest', () => {
    expect(Object.keys(found.definition.film.fields)).toHaveLength(11)
    expect(relationsIn(found.definition).film).toEqual({
      language: 'one language',
      actors: 'many actor through film_actor',
      filmActors: 'many filmActor',
      dubbings: 'many dubbing',
      payments: 'many payment',
    })
    expect(found.notes).toEqual([
      'sales is left out: a view has no key. Name the columns that identify a row: keys: { "sales": […] }.',
      'The many-to-many relation of film and language is left out: dubbing also has withdrawn. Filter through its rows.',
      ...(dialect === 'postgres'
        ? ['The foreign key of payment (actor_id) is left out: only 1 of its 2 partitions has it.']
        : []),
    ])
  })

  test('notes the foreign keys of a table without a key', async () => {
    const { notes } = await introspect(database.db, { dialect, complete: true })
    expect(notes).toContain('The foreign key of payment (film_id) is left out: payment is no entity.')
  })

  test('takes in none of this by default', async () => {
    const { definition } = await introspect(database.db, { dialect })
    expect(Object.keys(definition)).toEqual(['actor', 'dubbing', 'film', 'filmActor', 'language'])
    expect(relationsIn(definition).actor).toEqual({ filmActors: 'many filmActor' })
    expect(JSON.stringify(definition)).not.toMatch(
      /poster|details|starts|words|ordered|required|caseless|storage/,
    )
    await expect(introspect(database.db, { dialect, keys: options.keys })).rejects.toThrow(
      'only with complete: true',
    )
  })

  test('is written whole as source', () => {
    const written = /defineModel\((.*)\)\n$/s.exec(modelSource(found))![1]
    expect(JSON.stringify((0, eval)(`(${written})`))).toBe(JSON.stringify(found.definition))
  })

  const films = 'select film_id as id from film where'
  test.each([
    ['language', l => l.name.eq('English'), 'select 1 as id'],
    [
      'language',
      l => l.name.endsWith('ish'),
      `select language_id as id from language where rtrim(name) like '%ish'`,
    ],
    ['film', f => f.language.name.eq('ENGLISH', { ignoreCase: true }), `${films} language_id in (1, 3)`],
    ['film', f => f.releaseYear.gt(6), `${films} release_year is not null`],
    ['film', f => f.releaseYear.lt(2002), `${films} release_year < 2002`],
    ['film', f => f.score.gte(7.25), `${films} score >= 7.25`],
    ['film', f => f.starts.gt('12:00'), `${films} starts > '12:00:00'`],
    ['film', f => f.poster.eq(new Uint8Array([0, 255])), `${films} poster = ${bytes(dialect, '00ff')}`],
    ['film', f => f.words.isNull(), `${films} words is null`],
    ['film', f => f.details.at('reels').asNumber().gt(5), `${films} title = 'Beta'`],
    ['film', f => f.specialFeatures.has('Commentaries'), `${films} title in ('Alpha', 'Beta')`],
    ...(dialect === 'sqlite'
      ? []
      : [['film', f => f.rating.gt('PG'), `${films} rating in ('PG-13', 'R', 'NC-17')`]]),
    [
      'film',
      f => f.actors.any(a => a.name.eq('Penelope')),
      'select film_id as id from film_actor where actor_id = 1',
    ],
    ['film', f => f.payments.any(p => p.amount.gt(1)), 'select film_id as id from payment where amount > 1'],
    ['payment', p => p.film.title.startsWith('D'), 'select payment_id as id from payment where film_id = 4'],
    ['filmList', v => v.spoken.eq('English'), `${films} language_id = 1`],
  ] as [string, any, string][])('filters %s by %s', async (name, filter, plain) => {
    const model: any = defineModel(found.definition)
    const { table, key } = model[name]
    const rows = await database.db
      .selectFrom(table)
      .select(`${key[0].column} as id`)
      .where((kyselyAdapter({ dialect, model }) as any).where(name, predicate<any>(filter)))
      .orderBy('id')
      .execute()
    expect(rows).not.toEqual([])
    expect(rows).toEqual(await database.run(`${plain} order by 1`))
  })
})

describe.each(engines)('the columns of a complete model on %s', engine => {
  const dialect = dialectOf[engine]
  const found = (statements, options = {}) =>
    withTables(engine, statements, ({ db }) => introspect(db, { dialect, complete: true, ...options }))

  test('have the type of their declaration', async () => {
    const types = [
      `create type level as enum ('low', 'high')`,
      'create domain grade as level',
      'create domain numbers as int[]',
      'create domain matrix as int[][]',
    ]
    const columns = declarations[dialect].map(([type], i) => `c${i} ${type} not null`)
    const { definition, notes } = await found([
      ...(dialect === 'postgres' ? types : []),
      `create table item (id int not null primary key, ${columns})`,
    ])
    expect(declarations[dialect].map(([type], i) => [type, definition.item!.fields[`c${i}`]])).toEqual(
      declarations[dialect],
    )
    expect(notes).toEqual([])
  })

  if (dialect !== 'postgres')
    test('are opaque where the rows do not fit the type', async () => {
      const misfits = {
        sqlite: [
          ['time', `'9:30'`],
          ['time', '34200'],
          ['time', `'24:00'`],
          ['json', `'{'`],
          ['blob', `'text'`],
          ['date', '5'],
        ],
        mysql: [
          ['time', `'24:00:00'`],
          ['time', `'-00:00:01'`],
          ['bigint unsigned', '9223372036854775808'],
        ],
      }[dialect]
      const { definition, notes } = await found([
        `create table item (id int not null primary key, ${misfits.map(([type], i) => `c${i} ${type} not null`)})`,
        `insert into item values (1, ${misfits.map(([, value]) => value)})`,
      ])
      expect(Object.values(definition.item!.fields)).toEqual(['integer', ...misfits.map(() => 'opaque')])
      expect(notes).toEqual(misfits.map((_, i) => expect.stringContaining(`item.c${i} is opaque: it holds`)))
    })

  if (dialect !== 'postgres')
    test('of a broken view cannot be read', async () => {
      const { notes } = await found([
        'create table kept (id int not null primary key)',
        'create table gone (id int)',
        'create view stale as select id from gone',
        'drop table gone',
      ])
      expect(notes).toEqual([
        expect.stringContaining('stale is left out: the columns of this view cannot be read'),
      ])
    })

  if (dialect === 'sqlite')
    test('of a virtual table and of an opaque key are noted', async () => {
      const { notes } = await found([
        'create virtual table search using fts5 (body)',
        'create table item (id uuid not null primary key)',
      ])
      expect(notes).toEqual([
        'item is left out: its key is opaque. Give it a type: columns: { "item.id": { type: … } }.',
        'search is left out: a virtual table compares by rules of its own.',
      ])
    })

  if (dialect === 'postgres')
    test('that are arrays can be searched', async () => {
      const uuid = '0189abcd-0000-4000-8000-00000000000f'
      const arrays = [
        ['varchar(9)[]', 'a', 'a'],
        ['citext[]', 'a', 'a'],
        ['smallint[]', '7', 7],
        ['numbers', '7', 7],
        ['bigint[]', '7', 7n],
        ['float8[]', '0.1', 0.1],
        ['numeric(5, 2)[]', '0.10', 0.1],
        ['bool[]', 't', true],
        ['uuid[]', uuid, uuid],
        ['date[]', '2020-01-02', new Date('2020-01-02')],
        ['time[]', '09:30', '09:30'],
        ['level[]', 'high', 'high'],
        ['timestamp[]', '2020-01-02 03:04', new Date('2020-01-02T03:04Z')],
        ['timestamptz[]', '2020-01-02 03:04Z', new Date('2020-01-02T03:04Z')],
        ['bytea[]', 'a', new Uint8Array([97])],
      ]
      const statements = [
        'create extension citext',
        `create type level as enum ('low', 'high')`,
        'create domain numbers as int[]',
        `create table item (id int primary key, ${arrays.map(([type], i) => `c${i} ${type}`)})`,
        `insert into item values (1, ${arrays.map(([, text]) => `'{"${text}"}'`)}), (2, ${arrays.map(() => `'{}'`)})`,
        `insert into item (id, c0, c1) values (3, '{A}', '{A}')`,
      ]
      await withTables(engine, statements, async ({ db }) => {
        const { definition } = await introspect(db, { dialect, complete: true })
        const adapter: any = kyselyAdapter({ dialect, model: defineModel(definition) })
        for (const [i, [type, , value]] of arrays.entries()) {
          const rows = await db
            .selectFrom('item')
            .select('id')
            .where(adapter.where('item', row => row[`c${i}`].has(value)))
            .execute()
            .catch(String)
          expect.soft(rows, `${type}`).toEqual([{ id: 1 }])
        }
      })
    })

  if (dialect === 'postgres')
    test('keep a list in JSON if that is their type', async () => {
      const { definition } = await found(['create table item (id int primary key, tags jsonb not null)'], {
        columns: { 'item.tags': list('text') },
      })
      expect(definition.item!.fields.tags).toEqual(list('text', { storage: 'json' }))
    })

  if (dialect === 'mysql')
    test('take binary uuids and stored labels from the options', async () => {
      const id = '0189abcd-0000-4000-8000-00000000000f'
      const statements = [
        `create table item (id binary(16) primary key, a enum('low', 'high') not null)`,
        `insert into item values (x'${id.replaceAll('-', '')}', 'high'), (x'${'00'.repeat(16)}', 'low')`,
      ]
      const stored = { LOW: 'low', HIGH: 'high' }
      await withTables(engine, statements, async ({ db }) => {
        const { definition } = await introspect(db, {
          dialect,
          complete: true,
          columns: {
            'item.id': { type: 'uuid', storage: 'binary' },
            'item.a': { values: ['LOW', 'HIGH'], stored },
          },
        })
        const adapter: any = kyselyAdapter({ dialect, model: defineModel(definition) })
        for (const filter of [i => i.id.eq(id), i => i.a.gt('LOW')])
          expect(
            await db.selectFrom('item').select('a').where(adapter.where('item', filter)).execute(),
          ).toEqual([{ a: 'high' }])
      })
    })
})
