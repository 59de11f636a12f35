import { relations } from 'drizzle-orm'
import * as mysql from 'drizzle-orm/mysql-core'
import * as postgres from 'drizzle-orm/pg-core'
import * as sqlite from 'drizzle-orm/sqlite-core'
import type { AnyModel } from 'predikit'

const unixModes = { unixSeconds: 'timestamp', unixMillis: 'timestamp_ms' }

const builders = {
  sqlite: {
    table: sqlite.sqliteTable,
    primaryKey: sqlite.primaryKey,
    custom: (name, { type }) => sqlite.customType({ dataType: () => type })(name),
    text: name => sqlite.text(name),
    integer: name => sqlite.integer(name),
    bigint: name => sqlite.numeric(name, { mode: 'bigint' }),
    float: name => sqlite.real(name),
    decimal: name => sqlite.numeric(name),
    boolean: name => sqlite.integer(name, { mode: 'boolean' }),
    date: name => sqlite.text(name),
    timestamp: (name, { storage }) =>
      storage in unixModes ? sqlite.integer(name, { mode: unixModes[storage] }) : sqlite.text(name),
    uuid: name => sqlite.text(name),
    enum: (name, { values }) => sqlite.text(name, { enum: values }),
  },
  postgres: {
    table: postgres.pgTable,
    primaryKey: postgres.primaryKey,
    custom: (name, { type }) => postgres.customType({ dataType: () => type })(name),
    text: name => postgres.text(name),
    integer: name => postgres.integer(name),
    bigint: name => postgres.bigint(name, { mode: 'bigint' }),
    float: name => postgres.doublePrecision(name),
    decimal: name => postgres.numeric(name),
    boolean: name => postgres.boolean(name),
    date: name => postgres.date(name),
    timestamp: name => postgres.timestamp(name, { mode: 'string' }),
    uuid: name => postgres.uuid(name),
    enum: (name, { values }) => postgres.pgEnum('mood', values)(name),
  },
  mysql: {
    table: mysql.mysqlTable,
    primaryKey: mysql.primaryKey,
    custom: (name, { type }) => mysql.customType({ dataType: () => type })(name),
    text: name => mysql.varchar(name, { length: 100 }),
    integer: name => mysql.int(name),
    bigint: name => mysql.bigint(name, { mode: 'bigint' }),
    float: name => mysql.double(name),
    decimal: name => mysql.decimal(name),
    boolean: name => mysql.boolean(name),
    date: name => mysql.date(name),
    timestamp: name => mysql.datetime(name),
    uuid: name => mysql.customType({ dataType: () => 'uuid' })(name),
    enum: (name, { values }) => mysql.mysqlEnum(name, values),
  },
}

/** A Drizzle table for each entity of a model, as its user would declare it. */
export function mirrorTables(model: AnyModel, dialect: string): Record<string, any> {
  const build = builders[dialect]
  const tableOf = ({ table, fields, key }) => {
    const columns = [...fields.values()].map(field => {
      const column = (build[field.type] ?? build.custom)(field.column, field)
      return [field.name, field.nullable ? column : column.notNull()]
    })
    return build.table(table, Object.fromEntries(columns), own => [
      build.primaryKey({ columns: key.map(({ name }) => own[name]) }),
    ])
  }
  return Object.fromEntries(Object.values(model).map(entity => [entity.name, tableOf(entity)]))
}

/** The differential test's tables, and what `drizzleModel` must be told of their fields. */
export function differentialTables(model: AnyModel, dialect: string) {
  const build = builders[dialect]
  const { item, owner, part, tag } = mirrorTables(model, dialect)
  const itemTag = build.table('item_tag', {
    itemId: build.integer('item_id'),
    tagId: build.integer('tag_id'),
  })
  const asText = fields => (dialect === 'sqlite' ? fields : {})
  const entities = {
    item: {
      fields: {
        code: { collation: 'default', charset: 'utf8mb4' },
        slug: { collation: 'binary', charset: 'utf8mb4' },
        ...(dialect !== 'postgres' && { uid: { type: 'uuid' } }),
        ...asText({
          born: { type: 'date' },
          seen: { type: 'timestamp' },
          made: { type: 'timestamp', storage: 'iso' },
        }),
      },
    },
    owner: {
      fields: asText({
        joined: { type: 'timestamp', storage: 'sql' },
        since: { type: 'date', storage: 'sql' },
      }),
    },
    itemTag: false,
  }
  return { tables: { item, owner, part, tag, itemTag }, entities }
}

/** Those tables with their `relations()`. */
export function differentialSchema(model: AnyModel, dialect: string) {
  const { tables, entities } = differentialTables(model, dialect)
  const { item, owner, part, tag, itemTag } = tables
  const schema = {
    ...tables,
    ofItem: relations(item, ({ one, many }) => ({
      owner: one(owner, { fields: [item.ownerZone, item.ownerNo], references: [owner.zone, owner.no] }),
      parent: one(item, { fields: [item.parentId], references: [item.id], relationName: 'tree' }),
      children: many(item, { relationName: 'tree' }),
      parts: many(part),
      links: many(itemTag),
    })),
    ofOwner: relations(owner, ({ many }) => ({ items: many(item) })),
    ofPart: relations(part, ({ one }) => ({
      item: one(item, { fields: [part.itemId], references: [item.id] }),
    })),
    ofTag: relations(tag, ({ many }) => ({ links: many(itemTag) })),
    ofItemTag: relations(itemTag, ({ one }) => ({
      item: one(item, { fields: [itemTag.itemId], references: [item.id] }),
      tag: one(tag, { fields: [itemTag.tagId], references: [tag.id] }),
    })),
  }
  const tags = {
    item: { ...entities.item, manyToMany: { tags: ['links', 'tag'] } },
    tag: { manyToMany: { items: ['links', 'item'] } },
  }
  return { schema, entities: { ...entities, ...tags } }
}
