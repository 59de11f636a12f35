import assert from 'node:assert/strict'
import fc from 'fast-check'
import { pages, PredikitError } from 'predikit'
import { conditions, queries, scopeSets, thinned } from './arbitraries.js'
import { buildPredicate, buildQuery, buildScopes } from './build.js'
import { items, Oracle, type Dataset } from './oracle.js'
import type { QuerySpec, ScopeSpecs, Spec } from './spec.js'

/*
 * The differential test, for any adapter. Random predicates and queries on the entity `item` of
 * `schema.ts` run on a target, and must give what `oracle.ts` gives.
 *
 * A database target gets its tables from `openFilled` in `load.ts`; others take rows from `data.ts`.
 * See `targets.ts` for examples. A target that supports only a part passes its own `conditions` or
 * `queries`, or sets `mayRefuse` and asserts on the tally.
 */
export interface Target {
  readonly name: string
  /** The ids of the items that pass, in any order. `scopes` is what `scoped()` takes, and often empty. */
  filter(predicate: any, scopes: any): Promise<number[]> | number[]
  /** The result of a query, which always has a `select`. */
  query?(query: any, scopes: any): Promise<any[]> | any[]
  /** An `unsupported` error counts as a refusal, and not as a failure. With a pattern, just the errors that it matches do. */
  readonly mayRefuse?: boolean | RegExp
}

export interface Tally {
  runs: number
  /** Cases that select some rows and not all. Agreeing on the others proves little. */
  telling: number
  /** By target. */
  refused: Record<string, number>
}

interface Batch {
  readonly seed: number
  readonly runs: number
  /** The default is the items. */
  readonly data?: Dataset
  readonly scopes?: fc.Arbitrary<ScopeSpecs>
  /** Gets each failure, in place of shrinking the first and throwing it. */
  readonly onFailure?: (error: Error) => void
}

function isRefusal({ mayRefuse }: Target, error: unknown): boolean {
  if (!(error instanceof PredikitError)) return false
  return mayRefuse instanceof RegExp
    ? mayRefuse.test(error.message)
    : !!mayRefuse && error.code === 'unsupported'
}

async function check<C>(
  targets: Target[],
  batch: Batch,
  cases: fc.Arbitrary<C>,
  prepare: (
    spec: C,
    scopes: ScopeSpecs,
  ) => { telling: boolean; show: string; run(target: Target): Promise<void> },
) {
  const tally: Tally = {
    runs: 0,
    telling: 0,
    refused: Object.fromEntries(targets.map(({ name }) => [name, 0])),
  }
  const property = fc.asyncProperty(cases, batch.scopes ?? scopeSets, async (spec, scopes) => {
    const { telling, show, run } = prepare(spec, scopes)
    tally.runs++
    tally.telling += +telling
    for (const target of targets) {
      try {
        await run(target)
      } catch (cause: any) {
        if (isRefusal(target, cause)) {
          tally.refused[target.name]++
          continue
        }
        const scoped = Object.entries(buildScopes(scopes)).map(
          ([entity, scope]) => `\n  scope of ${entity}: ${scope}`,
        )
        const error = new Error(`${target.name}: ${cause.message}\n  ${show}${scoped.join('')}`, { cause })
        if (!batch.onFailure) throw error
        batch.onFailure(error)
      }
    }
  })
  await fc.assert(property, { seed: batch.seed, numRuns: batch.runs, unbiased: true })
  return tally
}

export function assertSameIds(actual: number[], expected: number[]) {
  const [got, wanted] = [new Set(actual), new Set(expected)]
  const [extra, missing] = [actual.filter(id => !wanted.has(id)), expected.filter(id => !got.has(id))]
  const same = !extra.length && !missing.length && actual.length === expected.length
  assert.ok(
    same,
    `${actual.length} rows for ${expected.length}; extra ids ${extra.slice(0, 5)}; missing ids ${missing.slice(0, 5)}`,
  )
}

export function checkPredicates(
  targets: Target[],
  batch: Batch & { conditions?: fc.Arbitrary<Spec>; stride?: number },
): Promise<Tally> {
  return check(
    targets,
    batch,
    batch.conditions ?? (batch.stride ? thinned(batch.stride) : conditions),
    (spec, scopes) => {
      const expected = new Oracle(scopes, batch.data).filter(spec)
      const [predicate, scoped] = [buildPredicate(spec), buildScopes(scopes)]
      const { length } = (batch.data ?? items).roots
      return {
        telling: expected.length > 0 && ![length, length / (batch.stride ?? 1)].includes(expected.length),
        show: `${predicate}`,
        run: async target => assertSameIds(await target.filter(predicate, scoped), expected),
      }
    },
  )
}

const showQuery = (spec: QuerySpec) =>
  JSON.stringify(spec, (_, value) =>
    typeof value === 'bigint' ? `${value}n` : value?.t ? showSpec(value) : value,
  )

function showSpec(spec: Spec): string {
  if (spec.t === 'const') return fc.stringify(spec.value)
  if (spec.t === 'var') return `$${spec.index}`
  if (spec.t === 'get') return `${showSpec(spec.of)}.${spec.name}`
  if (spec.t === 'op')
    return `${spec.op}${spec.ignoreCase ? '/i' : ''}${spec.ignoreAccents ? '/a' : ''}(${spec.args.map(showSpec).join(', ')})`
  if (spec.t === 'invoke') return `invoke(${showSpec(spec.arg)} => ${showSpec(spec.body)})`
  return `${showSpec(spec.of)}.${spec.op}(${spec.body ? showSpec(spec.body) : ''}${spec.direction ? `, ${spec.direction}` : ''})`
}

/** A bigint expression may fold to a constant, or sum nothing, so the oracle can hold 0 where 0n is due. */
function assertSameRows(actual: any, expected: any, path = 'rows') {
  if (
    typeof expected !== 'object' ||
    expected === null ||
    expected instanceof Date ||
    expected instanceof Uint8Array
  ) {
    return assert.deepEqual(
      typeof actual === 'bigint' && Number.isSafeInteger(expected) ? Number(actual) : actual,
      expected,
      `${path} is ${fc.stringify(actual)}, not ${fc.stringify(expected)}`,
    )
  }
  assert.ok(
    actual && Array.isArray(actual) === Array.isArray(expected),
    `${path} is ${fc.stringify(actual)}, not ${fc.stringify(expected)}`,
  )
  assert.deepEqual(
    Object.keys(actual).sort(),
    Object.keys(expected).sort(),
    `${path} has ${Object.keys(actual).length} members, not ${Object.keys(expected).length}`,
  )
  for (const key of Object.keys(expected)) assertSameRows(actual[key], expected[key], `${path}.${key}`)
}

export function checkQueries(
  targets: Target[],
  batch: Batch & { queries?: fc.Arbitrary<QuerySpec> },
): Promise<Tally> {
  return check(targets, batch, batch.queries ?? queries, (spec, scopes) => {
    const expected = new Oracle(scopes, batch.data).query(spec)
    const [query, scoped] = [buildQuery(spec), buildScopes(scopes)]
    return {
      telling: expected.length > 0,
      show: showQuery(spec),
      run: async target => assertSameRows(await target.query!(query, scoped), expected),
    }
  })
}

/** Walking all pages by cursor, forwards and then backwards, gives each row once and in order. */
export function checkPaging(
  targets: Target[],
  batch: Batch & { queries?: fc.Arbitrary<QuerySpec> },
): Promise<Tally> {
  const paged = (batch.queries ?? queries).map(spec => ({
    ...spec,
    skip: 0,
    take: undefined,
    values: [],
    include: undefined,
  }))
  return check(targets, batch, paged, (spec, scopes) => {
    const expected = new Oracle(scopes, batch.data).query(spec).map(row => row.id)
    const [query, scoped] = [buildQuery(spec).take(Math.ceil(expected.length / 5) + 1), buildScopes(scopes)]
    const walk = async (target: Target, from) => {
      const all: any[][] = []
      for await (const page of pages(from, next => target.query!(next, scoped)))
        assert.ok(all.push(page) < 9, 'the pages do not end')
      return all
    }
    return {
      telling: expected.length > 5,
      show: showQuery(spec),
      async run(target) {
        const forwards = (await walk(target, query)).flat()
        assertSameRows(
          forwards.map(row => row.id),
          expected,
          'forwards',
        )
        if (!forwards.length) return
        const backwards = (await walk(target, query.before(forwards.at(-1).$cursor))).reverse().flat()
        assertSameRows(
          backwards.map(row => row.id),
          expected.slice(0, -1),
          'backwards',
        )
      },
    }
  })
}
