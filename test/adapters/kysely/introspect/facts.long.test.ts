import { defineModel, predicate } from 'predikit'
import { introspect, kyselyAdapter, modelSource } from 'predikit/kysely'
import { describe, expect, test } from 'vitest'
import { dialectOf, engines } from '../../../support/engines.js'
import { withTables } from './support.js'

const factOf = (entity, fact) =>
  Object.fromEntries(
    Object.entries<any>(entity.fields).flatMap(([name, field]) => (field[fact] ? [[name, field[fact]]] : [])),
  )
const requiredIn = definition =>
  Object.entries<any>(definition).flatMap(([entity, { relations = {} }]) =>
    Object.keys(relations)
      .filter(name => relations[name].required)
      .map(name => `${entity}.${name}`),
  )
const child = (name, rest = '', column = 'int not null') =>
  `create table ${name} (id int primary key, parent_id ${column}, foreign key (parent_id) references parent (id) ${rest})`

describe.each(engines)('the facts of a complete model on %s', engine => {
  const dialect = dialectOf[engine]
  const found = (statements, options = {}) =>
    withTables(engine, statements, ({ db }) => introspect(db, { dialect, complete: true, ...options }))

  test('a relation is required only if its row must be there', async () => {
    const doubtful = {
      sqlite: [
        child('late', 'deferrable initially deferred'),
        child('loaded'),
        'create table word (id text collate nocase not null primary key)',
        'create table spelled (id int primary key, word_id text not null references word)',
        'pragma foreign_keys = off',
        'insert into loaded values (1, 9)',
        'pragma foreign_keys = on',
      ],
      mysql: [
        child('loaded'),
        'set foreign_key_checks = 0',
        'insert into loaded values (1, 9)',
        'set foreign_key_checks = 1',
      ],
      postgres: [
        child('late', 'deferrable'),
        'create table loaded (id int primary key, parent_id int not null)',
        'alter table loaded add foreign key (parent_id) references parent not valid',
        child('unwatched'),
        'alter table unwatched disable trigger all',
        child('inherited'),
        'create table heir () inherits (inherited)',
        `${child('split')} partition by hash (id)`,
        'create table split_0 partition of split for values with (modulus 1, remainder 0)',
        'alter table split_0 disable trigger all',
        'create table secret (id int primary key)',
        'alter table secret enable row level security',
        'create table curious (id int primary key, secret_id int not null references secret)',
      ],
    }[dialect]
    const statements = [
      'create table parent (id int primary key)',
      child('sure'),
      child('loose', '', 'int'),
      ...doubtful,
    ]
    await withTables(engine, statements, async ({ db, run }) => {
      const required = async options => requiredIn((await introspect(db, { dialect, ...options })).definition)
      expect(await required({ complete: true })).toEqual(['sure.parent'])
      expect(await required({})).toEqual([])
      expect(await required({ complete: true, columns: { 'sure.parent_id': { nullable: true } } })).toEqual(
        [],
      )
      if (dialect === 'postgres') return
      await run(dialect === 'sqlite' ? 'pragma foreign_keys = off' : 'set foreign_key_checks = 0')
      expect(await required({ complete: true })).toEqual([])
    })
  })

  test('a field is indexed if a whole index for equality starts with it', async () => {
    const useless = {
      sqlite: ['create index c on item (c) where c > 0', 'create index d on item (d collate nocase)'],
      postgres: [
        'create index c on item (c) where c > 0',
        'create index e on item using brin (c)',
        'create index d on item (d collate "C")',
      ],
      mysql: [
        `create index c on item (c) ${engine === 'mysql' ? 'invisible' : 'ignored'}`,
        'create index d on item (d(2))',
        'create fulltext index e on item (d)',
      ],
    }[dialect]
    const { definition } = await found([
      'create table item (id int primary key, up int, a int, b int, c int, d varchar(9), u int unique, foreign key (up) references item (id))',
      'create index a on item (a, b)',
      'create index up on item (up)',
      ...useless,
    ])
    expect(factOf(definition.item, 'indexed')).toEqual({ a: true, u: true })
  })

  test('keys names the key of a table without one', async () => {
    const statements = ['create table log (at int, line int, body int)']
    const { definition } = await found(statements, { keys: { log: ['at', 'line'] } })
    expect(definition.log).toEqual({
      table: 'log',
      key: ['at', 'line'],
      fields: { at: 'integer', line: 'integer', body: { type: 'integer', nullable: true } },
    })
    await withTables(engine, statements, async ({ db }) => {
      const given = options => introspect(db, { dialect, complete: true, ...options })
      expect((await given({})).notes).toEqual([expect.stringContaining('keys: { "log": […] }')])
      await expect(given({ keys: { lag: ['at'] } })).rejects.toThrow('knows no table "lag"')
      await expect(given({ keys: { log: ['it'] } })).rejects.toThrow('knows no column "log.it"')
      for (const key of ['at', [], ['at', 'at']])
        await expect(given({ keys: { log: key } })).rejects.toThrow('an array of different columns')
      await expect(given({ keys: { log: ['at'] }, columns: { 'log.at': false } })).rejects.toThrow(
        'log.at for a key: it is no field',
      )
      await expect(given({ complete: 'yes' })).rejects.toThrow('true or false')
    })
  })

  if (dialect === 'sqlite')
    test('text is caseless while LIKE folds A to Z alone', async () => {
      const statements = [
        'create table item (id int primary key, a text, "b ""(" text, c text, d text, e text)',
        'create index "x (lower(c))" on item ( LOWER( A ) desc, c)',
        'create index b on item (lower("b ""("))',
        'create index d on item (lower(d)) where id > 0',
        `create index e on item (lower(e) || 'x')`,
      ]
      await withTables(engine, statements, async ({ db, run }) => {
        const caseless = async () =>
          factOf((await introspect(db, { dialect, complete: true })).definition.item, 'caseless')
        expect(await caseless()).toEqual({ a: 'lower', b: 'lower', c: 'native', d: 'native', e: 'native' })
        await run('pragma case_sensitive_like = on')
        expect(await caseless()).toEqual({})
      })
    })

  if (dialect === 'postgres')
    test('text is caseless with an index on lower(), or as citext', async () => {
      const statements = [
        'create extension citext',
        'create table item (id int primary key, a text, "B" varchar(9), c citext, d text collate "C", e text, f text)',
        ...['(lower(a))', '(lower("B"), id)', '(lower(d))', '(lower(e)) where id > 0', '(id, lower(f))'].map(
          parts => `create index on item ${parts}`,
        ),
      ]
      await withTables(engine, statements, async ({ db, run }) => {
        const caseless = async () =>
          factOf((await introspect(db, { dialect, complete: true })).definition.item, 'caseless')
        expect(await caseless()).toEqual({ a: 'lower', b: 'lower', c: 'native' })
        await run('create schema hidden')
        await run('alter extension citext set schema hidden')
        expect(await caseless()).toEqual({ a: 'lower', b: 'lower' })
      })
    })

  if (dialect === 'postgres')
    test('a foreign table is foreign, and so is a table with such a partition', async () => {
      const result = await found(
        [
          'create foreign data wrapper nowhere',
          'create server far foreign data wrapper nowhere',
          'create foreign table remote (id int) server far',
          'create table near (id int primary key)',
          'create table sharded (id int) partition by hash (id)',
          'create table half partition of sharded for values with (modulus 2, remainder 0) partition by hash (id)',
          'create foreign table shard partition of half for values with (modulus 1, remainder 0) server far',
        ],
        { keys: { remote: ['id'], sharded: ['id'] } },
      )
      expect(Object.entries(result.definition).map(([name, { foreign }]) => [name, foreign])).toEqual([
        ['near', undefined],
        ['remote', true],
        ['sharded', true],
      ])
      expect(modelSource(result)).toContain('foreign: true')
    })

  if (dialect === 'mysql')
    test('text is caseless under collations without rules of a language, and its index finds every row', async () => {
      const own = {
        mariadb: {
          plain: [
            ...['general_nopad', 'unicode_nopad', 'uca1400_ai', 'uca1400_nopad_as'].map(
              name => `utf8mb4_${name}_ci`,
            ),
            'latin1_swedish_nopad_ci',
          ],
          danish: 'utf8mb4_uca1400_danish_ai_ci',
        },
        mysql: { plain: ['utf8mb4_0900_ai_ci', 'utf8mb4_0900_as_ci'], danish: 'utf8mb4_da_0900_ai_ci' },
      }[engine]
      const plain = [
        ...['general', 'unicode', 'unicode_520'].map(name => `utf8mb4_${name}_ci`),
        ...['utf8mb3_general_ci', 'latin1_swedish_ci', 'ascii_general_ci', ...own.plain],
      ]
      const others = [
        'utf8mb4_turkish_ci',
        'utf8mb4_czech_ci',
        own.danish,
        'utf8mb4_bin',
        'latin1_general_cs',
      ]
      const columns = [...plain, ...others].map(name => `${name} varchar(9) collate ${name}, index (${name})`)
      await withTables(
        engine,
        [`create table item (id int primary key, ${columns})`],
        async ({ db, run }) => {
          const { definition } = await introspect(db, { dialect, complete: true, casing: 'preserve' })
          expect(Object.keys(factOf(definition.item, 'caseless'))).toEqual(plain)

          const model: any = defineModel(definition)
          const adapter = kyselyAdapter({ dialect, model })
          const starts = [...'0189aAbhHiIyYzZ_[ ', 'ch', 'aa', 'Az', 'z9']
          for (const name of plain) {
            const ends = [
              '',
              '\t',
              ' ',
              '~',
              'zzzz',
              'H',
              ...(name.startsWith('ascii') ? [] : ['ÿ', 'Å', 'ü', '·']),
            ]
            const texts = starts.flatMap(start => ends.map(end => start + end))
            await run('delete from item')
            await db
              .insertInto('item')
              .values(texts.map((text, id) => ({ id, [name]: text })))
              .execute()
            const check = async (filter, passes) => {
              const rows = await db
                .selectFrom('item')
                .select('id')
                .where(adapter.where('item', predicate<any>(filter)))
                .orderBy('id')
                .execute()
              expect(
                rows.map(({ id }) => texts[id]),
                name,
              ).toEqual(texts.filter(passes))
            }
            for (const start of starts) {
              await check(
                row => row[name].startsWith(start),
                text => text.startsWith(start),
              )
              await check(
                row => row[name].eq(start, { ignoreCase: true }),
                text => text.toLowerCase() === start.toLowerCase(),
              )
            }
          }
        },
      )
    })
})
