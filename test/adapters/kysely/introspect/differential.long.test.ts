import { defineModel, withComputed } from 'predikit'
import { introspect, kyselyAdapter } from 'predikit/kysely'
import { expect, test } from 'vitest'
import { buildValue } from '../../../differential/build.js'
import { openFilled } from '../../../differential/load.js'
import { definition as written } from '../../../differential/schema.js'
import { computedSpecs } from '../../../differential/spec.js'
import { checkPredicates } from '../../../differential/target.js'
import { engines } from '../../../support/engines.js'

const scale = Number(process.env.DIFFERENTIAL_SCALE ?? 1)

/** SQLite's declarations of these tables say only `text` or `integer`, whatever the column means. */
function sqliteMeanings() {
  const meanings = Object.entries(written).flatMap(([table, { fields }]) =>
    Object.entries<any>(fields)
      .filter(([, field]) => field.type && !/^(text|integer|float|decimal)$/.test(field.type))
      .map(([name, { type, values, storage }]) => [`${table}.${name}`, { type, values, storage }]),
  )
  return { ...Object.fromEntries(meanings), 'owner.active': { type: 'boolean' } }
}

// A fact that is not true would make the SQL plainer and the rows wrong.
test.each(engines)('types and facts that are read on %s keep the rows right', async engine => {
  const { db, dialect, close } = await openFilled(engine)
  try {
    const found = await introspect(db, { dialect, columns: dialect === 'sqlite' ? sqliteMeanings() : {} })
    // These tables declare no foreign keys.
    const entities = Object.entries(written).map(([name, { relations }]) => [
      name,
      { ...found.definition[name], relations },
    ])
    const computed = Object.entries(computedSpecs).map(([name, spec]) => [
      name,
      row => buildValue(spec, [row]),
    ])
    const model = withComputed(defineModel(Object.fromEntries(entities)), {
      item: Object.fromEntries(computed),
    })
    const sql: any = kyselyAdapter({ dialect, model })
    const filter = async (predicate, scopes) =>
      (
        await db.selectFrom('item').select('id').where(sql.scoped(scopes).where('item', predicate)).execute()
      ).map(row => row.id)
    const { runs, telling } = await checkPredicates([{ name: engine, filter }], {
      seed: 65,
      runs: 40 * scale,
    })
    expect(telling).toBeGreaterThan(runs / 4)
  } finally {
    await close()
  }
})
