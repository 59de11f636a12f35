import { defineModel, withComputed } from 'predikit'
import { buildPredicate, buildValue } from './build.js'
import { computedSpecs } from './spec.js'
import { moods } from './values.js'

const text = { type: 'text', nullable: true } as const
const integer = { type: 'integer', nullable: true } as const

export const definition = {
  item: {
    key: 'id',
    fields: {
      id: 'integer',
      name: { type: 'text', caseless: 'native', charset: 'utf8mb4', indexed: true },
      note: text,
      code: { ...text, collation: 'default', charset: 'utf8mb4', caseless: 'lower' },
      slug: { ...text, collation: 'binary', charset: 'utf8mb4' },
      legacy: text,
      qty: integer,
      rank: 'integer',
      big: { type: 'bigint', nullable: true },
      roomy: { type: 'bigint', nullable: true },
      ratio: { type: 'float', nullable: true },
      extreme: { type: 'float', nullable: true },
      price: { type: 'decimal', nullable: true },
      flag: { type: 'boolean', nullable: true },
      born: { type: 'date', nullable: true },
      seen: { type: 'timestamp', nullable: true },
      made: { type: 'timestamp', storage: 'iso' },
      uid: { type: 'uuid', nullable: true },
      mood: { type: 'enum', values: moods, nullable: true },
      ownerZone: { ...integer, column: 'owner_zone' },
      ownerNo: { ...integer, column: 'owner_no' },
      parentId: { ...integer, column: 'parent_id' },
    },
    relations: {
      owner: { one: 'owner', on: { ownerZone: 'zone', ownerNo: 'no' } },
      parent: { one: 'item', on: { parentId: 'id' } },
      children: { many: 'item', on: { id: 'parentId' } },
      parts: { many: 'part', on: { id: 'itemId' } },
      tags: { many: 'tag', through: { table: 'item_tag', from: { id: 'item_id' }, to: { tag_id: 'id' } } },
    },
  },
  owner: {
    key: ['zone', 'no'],
    fields: {
      zone: 'integer',
      no: 'integer',
      id: 'integer',
      name: text,
      active: 'boolean',
      joined: { type: 'timestamp', storage: 'sql', nullable: true },
      since: { type: 'date', storage: 'sql', nullable: true },
    },
    relations: { items: { many: 'item', on: { zone: 'ownerZone', no: 'ownerNo' } } },
  },
  part: {
    key: 'id',
    fields: {
      id: 'integer',
      itemId: { type: 'integer', column: 'item_id' },
      name: text,
      qty: integer,
      weight: { type: 'float', nullable: true },
      price: { type: 'decimal', nullable: true },
      roomy: { type: 'bigint', nullable: true },
      paid: { type: 'timestamp', storage: 'unixSeconds', nullable: true },
      sent: { type: 'timestamp', storage: 'unixMillis', nullable: true },
    },
    relations: { item: { one: 'item', on: { itemId: 'id' }, required: true } },
  },
  tag: {
    key: 'id',
    fields: { id: 'integer', name: { type: 'text', indexed: true }, rank: 'integer' },
    relations: {
      items: { many: 'item', through: { table: 'item_tag', from: { id: 'tag_id' }, to: { item_id: 'id' } } },
    },
  },
} as const

export const model = withComputed(defineModel(definition), {
  item: Object.fromEntries(
    Object.entries(computedSpecs).map(([name, spec]) => [
      name,
      name.startsWith('is') ? buildPredicate(spec) : row => buildValue(spec, [row]),
    ]),
  ),
})

/** Column types where the plain type of the field would be too kind: loose collations, above all. */
export const columnTypes = {
  'item.name': {
    sqlite: 'text collate nocase',
    postgres: 'citext',
    mysql: 'varchar(40) collate utf8mb4_general_ci',
  },
  'item.note': {
    sqlite: 'text collate rtrim',
    postgres: 'text collate loose',
    mysql: 'varchar(40) collate utf8mb4_unicode_ci',
  },
  'item.code': { mysql: 'varchar(40) collate utf8mb4_uca1400_ai_ci' },
  'item.slug': { postgres: 'varchar(40) collate "C"', mysql: 'varchar(40) collate utf8mb4_bin' },
  'item.legacy': { mysql: 'varchar(40) character set latin1' },
  'item.made': { postgres: 'timestamp' },
  'part.name': {
    sqlite: 'text collate nocase',
    postgres: 'text collate loose',
    mysql: 'varchar(40) collate utf8mb4_nopad_bin',
  },
  'part.paid': { sqlite: 'integer', mysql: 'datetime' },
  'part.sent': { sqlite: 'integer' },
}

export const plainTypes = {
  text: { sqlite: 'text', postgres: 'text', mysql: 'varchar(40)' },
  integer: { sqlite: 'integer', postgres: 'integer', mysql: 'int' },
  bigint: { sqlite: 'integer', postgres: 'bigint', mysql: 'bigint' },
  float: { sqlite: 'real', postgres: 'float8', mysql: 'double' },
  decimal: { sqlite: 'numeric', postgres: 'numeric(12,3)', mysql: 'decimal(12,3)' },
  boolean: { sqlite: 'integer', postgres: 'boolean', mysql: 'boolean' },
  date: { sqlite: 'text', postgres: 'date', mysql: 'date' },
  timestamp: { sqlite: 'text', postgres: 'timestamptz', mysql: 'datetime(6)' },
  uuid: { sqlite: 'text', postgres: 'uuid', mysql: 'uuid' },
  enum: { sqlite: 'text', postgres: 'mood', mysql: `enum(${moods.map(mood => `'${mood}'`)})` },
}
