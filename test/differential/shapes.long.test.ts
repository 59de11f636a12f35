import fc from 'fast-check'
import { anyOf, defineModel, withComputed } from 'predikit'
import { toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'
import { buildPredicate, buildScopes } from './build.js'
import { pick } from './combinators.js'
import { comparands, patterns, type Kind } from './constants.js'
import { applicationRows } from './data.js'
import { fields } from './members.js'
import { Oracle } from './oracle.js'
import { model } from './schema.js'
import { constant, get, op, variable, type EntityName, type Spec } from './spec.js'

// Memory keeps its generated code by shape, and no adapter may keep a value. Here each shape comes several times with other values, awkward ones too.

const VARIANTS = 6
type Variants = fc.Arbitrary<Spec[]>

const several = <V>(arbitrary: fc.Arbitrary<V>) =>
  fc.array(arbitrary, { minLength: VARIANTS, maxLength: VARIANTS })

function tests(entity: EntityName, row: Spec): Variants {
  const options = (Object.entries(fields[entity]) as [Kind, string[]][]).flatMap(([kind, names]) => {
    const test = (ops: string[], values: fc.Arbitrary<unknown>): Variants =>
      fc.tuple(pick(ops), pick(names), several(values), fc.boolean()).map(([name, field, all, folds]) =>
        all.map(value => ({
          ...op(name, get(row, field), constant(value)),
          ignoreCase: folds && kind === 'text' && !/^[gl]te?$/.test(name),
        })),
      )
    const value = comparands(kind)
    const plain = test(kind === 'flag' ? ['eq'] : ['eq', 'eq', 'ne', 'gt', 'gte', 'lt', 'lte'], value)
    const common = [plain, plain, test(['in', 'notIn'], fc.tuple(value, value, value))]
    if (kind !== 'text') return common
    return [...common, plain, test(['contains', 'startsWith', 'endsWith'], value), test(['like'], patterns)]
  })
  return fc.oneof(...options)
}

const own = tests('item', variable(0))
const term: Variants = fc.oneof(
  own,
  own,
  own.map(all => all.map(spec => op('not', spec))),
  tests('owner', get(variable(0), 'owner')),
  tests('part', variable(1)).map(all =>
    all.map((body): Spec => ({ t: 'each', op: 'any', of: get(variable(0), 'parts'), body })),
  ),
)
const searches = fc
  .tuple(pick(['and', 'or']), fc.array(term, { minLength: 1, maxLength: 3 }))
  .map(([name, terms]) => terms.reduce((all, next) => all.map((spec, i) => op(name, spec, next[i]))))
const scopes = fc.oneof(
  several(fc.constant({})),
  fc
    .tuple(own, tests('part', variable(0)))
    .map(([item, part]) => item.map((_, i) => ({ item: item[i], part: part[i] }))),
)

it.each(['sqlite', 'postgres', 'mysql'] as const)('gives on %s the SQL that a new adapter gives', dialect => {
  const veteran = sqlAdapter({ dialect, model })
  fc.assert(
    fc.property(searches, scopes, (specs, scopeSpecs) => {
      specs.forEach((spec, i) => {
        const [test, scoped] = [buildPredicate(spec), buildScopes(scopeSpecs[i])]
        const fresh = sqlAdapter({ dialect, model }).scoped(scoped).where('item', test)
        expect(veteran.scoped(scoped).where('item', test)).toEqual(fresh)
      })
    }),
    { seed: 31, numRuns: 600, unbiased: true },
  )
})

it('never gives generated code an earlier value', () => {
  const { item: items } = applicationRows()
  fc.assert(
    fc.property(searches, specs => {
      for (const spec of specs) {
        const rows = items.filter(toFilter(buildPredicate(spec), { entity: model.item }))
        expect(rows.map(row => row.id)).toEqual(new Oracle().filter(spec))
      }
    }),
    { seed: 32, numRuns: 40, unbiased: true },
  )
})

const posts = withComputed(
  defineModel({
    post: {
      key: 'id',
      fields: { id: 'integer', author: 'integer', parent: 'integer' },
      relations: { replies: { many: 'post', on: { id: 'parent' } } },
    },
  }),
  { post: { byHuman: p => p.author.ne(0) } },
)

it("keeps no scope's value that was merged into a list", () => {
  const sql = sqlAdapter({ dialect: 'sqlite', model: posts })
  const hiding = (author: number) =>
    sql.scoped({ post: p => p.author.ne(author) }).where('post', p => p.byHuman.and(p.replies.any())).params
  expect([hiding(1), hiding(2)]).toEqual([
    [1, 0, 1],
    [2, 0, 2],
  ])
})

it('keeps parameters in their places where late lists are packed', () => {
  const last = (sql, from: number) =>
    sql
      .scoped({ post: p => p.author.in(Array.from({ length: 190 }, (_, i) => from + i)) })
      .where('post', p => p.many.and(p.id.eq(from - 1)))
      .params.slice(-2)
  const wide = withComputed(posts, {
    post: { many: p => anyOf(Array.from({ length: 60 }, () => p.replies.any())) },
  })
  const sql = sqlAdapter({ dialect: 'mysql', model: wide })
  last(sql, 1000)
  expect(last(sql, 2000)).toEqual([expect.stringMatching(/^\[2000,.*,2189]$/), 1999])
})
