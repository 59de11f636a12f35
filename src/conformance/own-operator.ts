import { predicate } from '../builder/predicates.js'
import { query, type Query } from '../builder/query.js'
import { recordSelector } from '../builder/recorder.js'
import type { Ref, Reference } from '../builder/refs.js'
import { fail } from '../errors/error.js'
import { expandLambda } from '../tree/expand.js'
import { checkEntity, type Entity } from '../model/entity.js'
import type { Row } from '../model/row.js'
import { customOperatorOf } from '../tree/custom.js'
import { canonicalText } from './canonical.js'
import type { Rows } from './target.js'

type Members = Record<string, Reference<unknown>>

/** What a target gave for each row, by the text of the row's key. */
function resultsByKey(rows: readonly unknown[]): Map<string, string> {
  return new Map(
    (rows as { key: unknown; result: unknown }[]).map(row => [
      canonicalText(row.key),
      canonicalText(row.result),
    ]),
  )
}

/**
 * Checks that the rules of an operator of your own agree. Each target runs queries on the same rows of the entity. It
 * rejects at the first row for which two of them give different results of the call.
 *
 * @example
 * ```ts
 * import { runQuery } from 'predikit/memory'
 * const isOdd = defineOperator('isOdd', {
 *   operands: ['integer'],
 *   result: 'boolean',
 *   memory: value => value % 2 !== 0,
 *   sql: { sqlite: (sql, value) => sql`${value} % 2 <> 0` },
 * })
 * await checkOperator(model.track, t => isOdd(t.id), {
 *   memory: asked => runQuery(asked, tracks, { entity: model.track }),
 *   sqlite: asked => sql.apply(db.selectFrom('Track'), 'track', asked).execute(),
 * })
 * ```
 */
export async function checkOperator<E extends Entity>(
  entity: E,
  call: (row: Ref<Row<E>>) => Reference<unknown>,
  targets: Readonly<Record<string, (query: Query<unknown, unknown>) => Rows>>,
): Promise<void> {
  const keyNames = checkEntity(entity).key.map(field => field.name)
  const lambda = call as (row: unknown) => Reference<unknown>
  const operator = customOperatorOf(expandLambda(recordSelector(call, 'checkOperator')).body)
  if (!operator)
    fail('misuse', 'checkOperator() needs a lambda that gives a call of an operator from defineOperator().')
  const runners = Object.entries((targets as typeof targets | undefined) ?? {})
  if (runners.length < 2 || runners.some(([, run]) => typeof run !== 'function'))
    fail('misuse', 'checkOperator() needs two or more targets, each a function that runs a query.')

  const all = query<unknown>().select(row => ({
    key: Object.fromEntries(keyNames.map(name => [name, (row as unknown as Members)[name]!])),
    result: lambda(row),
  })) as Query<unknown, unknown>
  // As a filter, a test can be served by an index, which may find other rows.
  const test = operator.result === 'boolean' ? predicate<unknown>(lambda as never) : undefined
  for (const asked of test ? [all, all.where(test), all.where(test.not())] : [all]) {
    const answers: [target: string, results: Map<string, string>][] = []
    for (const [name, run] of runners) answers.push([name, resultsByKey(await run(asked))])
    const [first, expected] = answers[0]!
    for (const [name, results] of answers.slice(1))
      for (const key of new Set([...expected.keys(), ...results.keys()]))
        if (expected.get(key) !== results.get(key))
          fail(
            'misuse',
            `The rules of ${operator.name}() disagree on ${entity.name} ${key}: ${first} gives ${expected.get(key) ?? 'no row'}, and ${name} gives ${results.get(key) ?? 'no row'}.`,
          )
    if (asked === all && !expected.size)
      fail(
        'misuse',
        `checkOperator() found no row of ${entity.name}, so nothing was checked. Give the targets rows.`,
      )
  }
}
