// Node links ES modules by name, so only this shows an import that Drizzle 1.0 lacks.
import assert from 'node:assert/strict'
import { createRequire } from 'node:module'

for (const load of [name => import(name), createRequire(import.meta.url)]) {
  const { defineRelations } = await load('drizzle-orm')
  const { integer, sqliteTable } = await load('drizzle-orm/sqlite-core')
  const { drizzleModel } = await load('predikit/drizzle')
  const users = sqliteTable('users', { id: integer().primaryKey(), bossId: integer() })
  const relations = defineRelations({ users }, r => ({
    users: { boss: r.one.users({ from: r.users.bossId, to: r.users.id }) },
  }))
  assert.deepEqual([...drizzleModel(relations).users.relations.keys()], ['boss'])
}
