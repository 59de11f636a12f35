import { defineRelations, not } from 'drizzle-orm'
import { withComputed } from 'predikit'
import { conformanceCases } from 'predikit/conformance'
import { drizzleAdapter, drizzleModel } from 'predikit/drizzle'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { connect } from '../adapters/drizzle/connect.js'
import { differentialTables } from '../adapters/drizzle/mirror.js'
import conformanceTargets from '../conformance/targets/drizzle.js'
import { buildValue } from '../differential/build.js'
import { openFilled } from '../differential/load.js'
import { model as written } from '../differential/schema.js'
import { computedSpecs } from '../differential/spec.js'
import { checkPredicates, checkQueries, type Target } from '../differential/target.js'
import { engines } from '../support/engines.js'

const scale = Number(process.env.DIFFERENTIAL_SCALE ?? 1)
const ids = rows => rows.map(row => row.id)

function targetsOn(database): Target[] {
  const { tables, entities } = differentialTables(written, database.dialect)
  const relations = defineRelations(tables, (r: any) => ({
    item: {
      owner: r.one.owner({ from: [r.item.ownerZone, r.item.ownerNo], to: [r.owner.zone, r.owner.no] }),
      parent: r.one.item({ from: r.item.parentId, to: r.item.id, alias: 'tree' }),
      children: r.many.item({ alias: 'tree' }),
      parts: r.many.part(),
      tags: r.many.tag({ from: r.item.id.through(r.itemTag.itemId), to: r.tag.id.through(r.itemTag.tagId) }),
    },
    owner: { items: r.many.item() },
    part: { item: r.one.item({ from: r.part.itemId, to: r.item.id }) },
    tag: { items: r.many.item() },
  }))
  const computed = Object.entries(computedSpecs).map(([name, spec]) => [name, row => buildValue(spec, [row])])
  const model = withComputed(drizzleModel(relations, { entities } as any), {
    item: Object.fromEntries(computed),
  })
  const filters: any = drizzleAdapter({ dialect: database.dialect, model })
  const db = connect(database, { relations })
  const { item } = tables
  const find = async options => ids(await db.query.item.findMany({ columns: { id: true }, ...options }))
  return [
    {
      name: 'select',
      filter: async (test, scopes) =>
        ids(await db.select({ id: item.id }).from(item).where(filters.scoped(scopes).where(item, test))),
      query: (query, scopes) => filters.scoped(scopes).run(db, item, query),
    },
    { name: 'relational()', filter: (test, scopes) => find(filters.scoped(scopes).relational(item, test)) },
    {
      name: 'RAW, negated twice',
      filter: (test, scopes) =>
        find({ where: { NOT: { RAW: own => not(filters.scoped(scopes).where(own, test)) } } }),
    },
  ]
}

describe.each(engines)('Drizzle 1.0 on %s', engine => {
  let database, targets
  beforeAll(async () => void (targets = targetsOn((database = await openFilled(engine)))))
  afterAll(() => database?.close())

  test('agrees with the oracle on predicates', async () => {
    const { runs, telling } = await checkPredicates(targets, { seed: 61, runs: 30 * scale })
    expect(telling).toBeGreaterThan(runs / 4)
  })

  test('agrees with the oracle on orders, pages and projections', async () => {
    const { runs, telling } = await checkQueries([targets[0]], { seed: 62, runs: 20 * scale })
    expect(telling).toBeGreaterThan(runs / 4)
  })

  test('gives the right rows in every conformance case', async () => {
    const target: any = await conformanceTargets.find(each => each.engine === engine)!.open()
    onTestFinished(() => target.close())
    const faults: string[] = []
    for (const each of conformanceCases) {
      const outcome = await each.run(target).catch(error => faults.push(`${each.name}\n${error}`))
      if (outcome === 'unsupported') faults.push(`${each.name} is refused`)
    }
    expect(faults).toEqual([])
  })
})
