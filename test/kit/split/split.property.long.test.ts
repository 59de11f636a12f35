import { query } from 'predikit'
import { planQuery, addScopes, split, type SplitOptions } from 'predikit/kit'
import { runQuery } from 'predikit/memory'
import { expect, test } from 'vitest'
import { driverRows } from '../../differential/data.js'
import { model } from '../../differential/schema.js'
import { checkPaging, checkQueries, checkPredicates, type Target } from '../../differential/target.js'
import { queries, scopeSets } from '../../differential/arbitraries.js'

const entity = model.item
// Backwards, so that an order that is lost shows.
const rows = driverRows().item.reverse()
const scale = Number(process.env.KIT_SCALE ?? 1)

/** A view of a row that throws on any member that the remainder did not ask for. */
function loadedOnly(paths: readonly (readonly string[])[]) {
  const tree = new Map()
  for (const path of paths)
    path.reduce((level, name) => level.get(name) ?? level.set(name, new Map()).get(name), tree)
  const view = (value, level) => {
    if (typeof value !== 'object' || !value || value instanceof Date) return value
    if (Array.isArray(value)) return value.map(each => view(each, level))
    return new Proxy(value, {
      get(row, name) {
        if (!level.has(name)) throw new Error(`${String(name)} was read, but not asked for`)
        return view(row[name], level.get(name))
      },
    })
  }
  return row => view(row, tree)
}

const seen = new Set<string>()

/** A source that knows nothing of scopes, and that fails if it is sent what it did not accept. */
function source(name: string, options: Omit<SplitOptions, 'entity'>): Target {
  const run = (asked, scopes) => {
    let accepted = ''
    const where = test => {
      const answer = options.where?.(test) ?? false
      if (answer) accepted += `${test}\n`
      return answer
    }
    const { pushed, remainder } = split(asked, {
      ...options,
      where,
      entity,
      scopes: addScopes(model, scopes),
      collation: 'binary',
    })
    const plan = planQuery(pushed, { entity })
    expect(plan).toMatchObject({
      cuts: [],
      cursors: false,
      shape: undefined,
      after: undefined,
      before: undefined,
    })
    if (!accepted) expect(plan.where).toMatchObject({ value: true })
    if (!options.skip) expect(plan.skip).toBe(0)
    if (!options.take) expect(plan.take).toBeUndefined()
    expect(plan.order.filter(key => !options.orderBy?.(key))).toEqual([])
    seen.add(
      `${accepted ? 'some' : 'no'} filter pushed, ${remainder.parts.includes('where') ? 'some' : 'none'} left`,
    )
    if (plan.take !== undefined) seen.add('take pushed')
    for (const part of remainder.parts) seen.add(part)
    const fetched = runQuery(pushed, rows, { entity })
    return remainder.run(fetched.map(loadedOnly([...remainder.fields, ...remainder.relations])), runQuery)
  }
  return {
    name,
    query: run,
    filter: (test, scopes) =>
      run(
        query<any>()
          .where(test)
          .select(item => item.id),
        scopes,
      ),
  }
}

const sources = [
  source('a source of everything', { where: () => true, orderBy: () => true, skip: true, take: true }),
  source('a source of nothing', {}),
  source('a whimsical source with take', {
    where: test => `${test}`.length % 3 > 0,
    orderBy: () => true,
    take: true,
  }),
  source('a source of short filters, with skip', {
    where: test => `${test}`.length < 70,
    orderBy: key => key.node.kind === 'field',
    skip: true,
  }),
]

const alwaysScoped = scopeSets.filter(scopes => Object.keys(scopes).length > 0)

test.each([
  ['any scopes', scopeSets],
  ['some scope', alwaysScoped],
])('split changes no answer, under %s', async (_, scopes) => {
  expect((await checkPredicates(sources, { seed: 71, runs: 50 * scale, scopes })).telling).toBeGreaterThan(20)
  expect((await checkQueries(sources, { seed: 72, runs: 30 * scale, scopes })).telling).toBeGreaterThan(12)
  expect([...seen]).toEqual(
    expect.arrayContaining([
      'some filter pushed, some left',
      'some filter pushed, none left',
      'take pushed',
      'order',
      'page',
    ]),
  )
})

test('split changes no answer of skipWhile and takeWhile', async () => {
  const cut = queries.filter(spec => spec.cuts.length > 0)
  expect((await checkQueries(sources, { seed: 74, runs: 20 * scale, queries: cut })).telling).toBeGreaterThan(
    4,
  )
})

test('split changes no walk by cursor', async () => {
  expect((await checkPaging(sources.slice(2), { seed: 73, runs: 3 * scale })).telling).toBeGreaterThan(0)
})
