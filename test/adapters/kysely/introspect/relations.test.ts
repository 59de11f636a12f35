import { CamelCasePlugin, ParseJSONResultsPlugin } from 'kysely'
import { defineModel } from 'predikit'
import { introspect, kyselyAdapter } from 'predikit/kysely'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { engines, openDatabase } from '../../../support/engines.js'
import { relationsIn } from './support.js'

const fk = (columns, target) => `foreign key (${columns}) references ${target}`
const statements = [
  `create table person (id integer primary key, boss_id integer, ${fk('boss_id', 'person (id)')})`,
  `create table passport (person_id integer not null unique, ${fk('person_id', 'person (id)')})`,
  `create table letter (id integer primary key, sender_id integer not null, reader integer, ${fk('sender_id', 'person (id)')}, ${fk('reader', 'person (id)')})`,
  `create table box (y integer not null, x integer not null, primary key (x, y))`,
  `create table toy_part (id integer primary key, b integer, a integer, ${fk('a, b', 'box (x, y)')})`,
  `create table follow (fan_id integer not null, idol_id integer not null, primary key (fan_id, idol_id), ${fk('fan_id', 'person (id)')}, ${fk('idol_id', 'person (id)')})`,
  `create table loan (person_id integer, x integer, y integer, unique (person_id, x, y), ${fk('person_id', 'person (id)')}, ${fk('x, y', 'box (x, y)')})`,
  `create table rating (letter_id integer not null, toy_part_id integer not null, stars integer, primary key (letter_id, toy_part_id), ${fk('letter_id', 'letter (id)')}, ${fk('toy_part_id', 'toy_part (id)')})`,
  `create view people as select * from person`,
  `insert into person values (1, null), (2, 1), (3, 1)`,
  `insert into box values (1, 2), (2, 1)`,
  `insert into toy_part values (7, 1, 2)`,
  `insert into follow values (2, 3)`,
  `insert into loan values (1, 2, 1), (3, 1, 2)`,
]

describe.each(engines)('introspect on %s', engine => {
  let database, db, dialect, found
  beforeAll(async () => {
    ;({ db, dialect } = database = await openDatabase(engine))
    for (const statement of statements) await database.run(statement)
    found = await introspect(db, { dialect })
  })
  afterAll(() => database?.close())

  test('finds keys, and says which table has none', () => {
    const keys = Object.entries<any>(found.definition).map(([name, { table, key }]) => [name, table, key])
    expect(keys).toEqual([
      ['box', 'box', ['x', 'y']],
      ['follow', 'follow', ['fanId', 'idolId']],
      ['letter', 'letter', 'id'],
      ['passport', 'passport', 'personId'],
      ['person', 'person', 'id'],
      ['rating', 'rating', ['letterId', 'toyPartId']],
      ['toyPart', 'toy_part', 'id'],
    ])
    expect(found.notes).toEqual(['loan is left out: it has no primary or unique key of required fields.'])
  })

  test('finds each foreign key from both sides, and join tables', () => {
    expect(relationsIn(found.definition)).toEqual({
      box: { toyParts: 'many toyPart', persons: 'many person through loan' },
      follow: { fan: 'one person', idol: 'one person' },
      letter: { sender: 'one person', readerPerson: 'one person', ratings: 'many rating' },
      passport: { person: 'one person' },
      person: {
        boss: 'one person',
        personsByBoss: 'many person',
        passport: 'one passport',
        lettersBySender: 'many letter',
        lettersByReader: 'many letter',
        followsByFan: 'many follow',
        followsByIdol: 'many follow',
        idolsViaFollow: 'many person through follow',
        fansViaFollow: 'many person through follow',
        boxes: 'many box through loan',
      },
      rating: { letter: 'one letter', toyPart: 'one toyPart' },
      toyPart: { box: 'one box', ratings: 'many rating' },
    })
  })

  test('its relations lead the right way', async () => {
    const sql: any = kyselyAdapter({ dialect, model: defineModel(found.definition) })
    const ids = async test =>
      (
        await db.selectFrom('person').select('id').where(sql.where('person', test)).orderBy('id').execute()
      ).map(row => row.id)
    expect(await ids(p => p.personsByBoss.any())).toEqual([1])
    expect(await ids(p => p.idolsViaFollow.any())).toEqual([2])
    expect(await ids(p => p.fansViaFollow.any(fan => fan.boss.id.eq(1)))).toEqual([3])
    expect(await ids(p => p.boxes.any(box => box.toyParts.any(part => part.id.eq(7))))).toEqual([1])
  })

  test('plugins and transactions change nothing', async () => {
    const plugged = db.withPlugin(new CamelCasePlugin()).withPlugin(new ParseJSONResultsPlugin())
    expect(await plugged.transaction().execute(trx => introspect(trx, { dialect }))).toEqual(found)
  })

  test('leaves out what it is told to, and keeps names if asked', async () => {
    const options = {
      omit: ['box', 'loan'],
      columns: { 'letter.reader': false },
      casing: 'preserve',
    } as const
    const { definition, notes } = await introspect(db, { dialect, ...options })
    expect(Object.keys(definition)).toEqual(['follow', 'letter', 'passport', 'person', 'rating', 'toy_part'])
    expect(definition.letter.fields).toEqual({ id: 'integer', sender_id: 'integer' })
    expect(notes).toEqual([
      'The foreign key of letter (reader) is left out: one of its columns is no field.',
      'The foreign key of toy_part (a, b) is left out: box is no entity.',
    ])
  })

  test.each([
    [{ dialect: 'mariadb' }, /no dialect "mariadb"/],
    [{ schema: 'x' }, /no option "schema"/],
    [{ casing: 'snake_case' }, /no casing/],
    [{ omit: 'box' }, /arrays/],
    [{ omit: ['boxes'] }, /no table "boxes"/],
    [{ columns: { 'box.z': false } }, /no column "box.z"/],
    [{ columns: { 'box.x': 'text' } }, /an object or false/],
    [{ columns: { 'box.x': { name: 'z' } } }, /no option of a column "name"/],
    [{ columns: { 'rating.stars': { type: 'int' } } }, /rating.stars.type/],
    [{ schemas: ['absent'] }, /found no tables|main database/],
  ])('refuses %j', async (options: any, message) => {
    const refusal = { name: 'PredikitError', message: expect.stringMatching(message) }
    await expect(introspect(db, { dialect, ...options })).rejects.toMatchObject(refusal)
  })
})
