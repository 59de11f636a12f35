import { not } from 'drizzle-orm'
import { withComputed } from 'predikit'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { buildValue } from '../../differential/build.js'
import { model as written } from '../../differential/schema.js'
import { computedSpecs } from '../../differential/spec.js'
import type { Target } from '../../differential/target.js'
import type { Database } from '../../support/engines.js'
import { connect } from './connect.js'
import { differentialSchema } from './mirror.js'

const ids = rows => rows.map(row => row.id)

/** Targets of the differential test, on a model that is derived from Drizzle's schema. */
export function drizzleTargets(database: Database): [select: Target, relational: Target] {
  const { dialect, engine } = database
  const { schema, entities } = differentialSchema(written, dialect)
  const computed = Object.entries(computedSpecs).map(([name, spec]) => [name, row => buildValue(spec, [row])])
  const model = withComputed(drizzleModel(schema, { entities } as any), {
    item: Object.fromEntries(computed),
  })
  const filters: any = drizzleAdapter({ dialect, model })
  const db = connect(database, { schema })
  const { item } = schema
  const select = () => db.select({ id: item.id }).from(item)
  return [
    {
      name: `Drizzle on ${engine}`,
      filter: async (test, scopes) => ids(await select().where(filters.scoped(scopes).where(item, test))),
      query: (query, scopes) => filters.scoped(scopes).run(db, item, query),
    },
    {
      name: `Drizzle's relational queries, negated, on ${engine}`,
      async filter(test, scopes) {
        const where = columns => not(filters.scoped(scopes).where(columns, test))
        const others = new Set(ids(await db.query.item.findMany({ columns: { id: true }, where })))
        return ids(await select()).filter(id => !others.has(id))
      },
    },
  ]
}
