import fc from 'fast-check'
import { query } from 'predikit'
import { kyselyAdapter } from 'predikit/kysely'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { conditions } from '../../differential/arbitraries.js'
import { buildPredicate } from '../../differential/build.js'
import { openFilled } from '../../differential/load.js'
import { Oracle } from '../../differential/oracle.js'
import { constant, get, op, variable, type Spec } from '../../differential/spec.js'
import { checkPredicates } from '../../differential/target.js'
import { engines, type Database } from '../../support/engines.js'
import { idsOf, refusal } from '../../support/people.js'

const numbers = 'id qty rank ratio extreme price big'.split(' ')
const columns = [...numbers, ...'name note code slug legacy uid mood flag seen made born'.split(' ')]

const isField = (spec: Spec, names: string[]) =>
  spec.t === 'get' && spec.of.t === 'var' && names.includes(spec.name)

/** Comparing two columns whose type nothing tells is outside the promise, unless they hold numbers. */
function isWithinThePromise(spec: Spec): boolean {
  if (spec.t !== 'op') return spec.t === 'const' || isField(spec, columns)
  const untyped = spec.args.filter(arg => arg.t !== 'const' && !isField(arg, numbers))
  return (
    spec.args.every(isWithinThePromise) && !(/^(eq|ne|[gl]te?|between)$/.test(spec.op) && untyped.length > 1)
  )
}

describe.each(engines)('without a model, on %s', engine => {
  let on: Database
  beforeAll(async () => void (on = await openFilled(engine)))
  afterAll(() => on.close())
  const items = () => on.db.selectFrom('item as i').select('id')
  const sql = () => kyselyAdapter({ dialect: on.dialect })

  it('agrees with the oracle on a single table, or refuses', async () => {
    const filter = async test => idsOf(await items().where(sql().where('item as i', test)).execute())
    const tally = await checkPredicates([{ name: engine, filter, mayRefuse: true }], {
      seed: 41,
      runs: 200,
      conditions: conditions.filter(isWithinThePromise),
      scopes: fc.constant({}),
    })
    expect(tally.refused[engine]).toBeLessThan(20)
  })

  it('compares two text columns exactly, and types a choice of columns by its use', async () => {
    const field = (name: string) => get(variable(0), name)
    for (const spec of [
      op('eq', field('code'), field('slug')),
      op('lt', field('code'), field('slug')),
      op('gt', op('coalesce', field('seen'), field('made')), constant(new Date('2024-01-01'))),
      op('endsWith', op('coalesce', field('note'), field('name')), constant('a')),
    ]) {
      const rows = await items()
        .where(sql().where('item as i', buildPredicate(spec)))
        .execute()
      expect(idsOf(rows)).toEqual(new Oracle().filter(spec))
    }
  })

  it('sorts and pages', async () => {
    const page = query<{ id: number; qty: number }>()
      .orderBy(i => i.qty, 'desc')
      .thenBy(i => i.id)
      .skip(390)
      .take(30)
    const expected = await on.run(
      'select id from item order by qty is null desc, qty desc, id limit 30 offset 390',
    )
    expect(await sql().apply(items(), 'item as i', page).execute()).toEqual(expected)
  })

  it('says what needs a model', () => {
    const sorted = query<any>().orderBy(i => i.id)
    for (const test of [
      i => i.owner.name.eq('x'),
      i => i.parts.any(),
      i => i.parts.count().gt(2),
      i => i.parts.first().isNull(),
    ])
      expect(() => sql().where('item', test)).toThrow(refusal('model', 'needs a model'))
    for (const asked of [sorted.withCursors(), sorted.takeWhile(i => i.flag as any)])
      expect(() => sql().apply(items(), 'item as i', asked as any)).toThrow(refusal('model', 'needs a model'))
  })
})
