import assert from 'node:assert/strict'
import { conformanceCases, conformanceModel, conformanceRows, conformanceTables } from 'predikit/conformance'
import type { ConformanceCase, ConformanceDataOptions, ConformanceTarget } from 'predikit/conformance'
import { compareValues, fold, functionOf, isCondition, prepare } from 'predikit/kit'
import type { CallNode, Folder, Scalar } from 'predikit/kit'
import { runQuery } from 'predikit/memory'
import { cases } from './cases.js'
import { books, expectIds, plainModel } from './library.js'

/** A part of a filter, as a function of the rows of the lambdas around it. */
type Step = (rows: readonly unknown[]) => any
type Lambda = { readonly body: Step }

const scalar =
  (operands: readonly (Step | undefined)[], node: CallNode): Step =>
  rows => {
    const values = operands.flatMap(step => (step ? [step(rows) as Scalar] : []))
    if (values.includes(null)) return isCondition(node) ? false : null
    return functionOf(node)!(...values)
  }

const mapped = (of: Step, { body }: Lambda, rows: readonly unknown[]): any[] =>
  of(rows).map((element: unknown) => body([...rows, element]))

const kept = (of: Step, test: Lambda | undefined, rows: readonly unknown[]): unknown[] =>
  of(rows).filter((element: unknown) => !test || test.body([...rows, element]))

const aggregate =
  (finish: (values: any[]) => unknown) =>
  ([of, selector]: readonly [Step, Lambda]): Step =>
  rows =>
    finish(mapped(of, selector, rows).filter(value => value !== null))

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0)

/** Without `Partial`, so a callback that becomes required stops this from compiling. */
const interpreter: Folder<Step> = {
  parameter: depth => rows => rows[depth],
  constant: value => () => value,
  field:
    (of, { name, typing }) =>
    rows =>
      of(rows)?.[name] ?? (typing.type === 'rows' ? [] : null),
  and: terms => rows => terms.every(term => term(rows)),
  or: terms => rows => terms.some(term => term(rows)),
  not:
    ([test]) =>
    rows =>
      !test(rows),
  when:
    ([test, then, otherwise]) =>
    rows =>
      test(rows) ? then(rows) : otherwise(rows),
  coalesce:
    ([value, fallback]) =>
    rows =>
      value(rows) ?? fallback(rows),
  isNull:
    ([value]) =>
    rows =>
      value(rows) === null,
  in:
    ([value, list]) =>
    rows =>
      value(rows) !== null && list.some(each => compareValues(each!, value(rows)) === 0),
  eq: scalar,
  gt: scalar,
  gte: scalar,
  lt: scalar,
  lte: scalar,
  contains: scalar,
  startsWith: scalar,
  endsWith: scalar,
  like: scalar,
  length: scalar,
  lower: scalar,
  upper: scalar,
  trim: scalar,
  substring: scalar,
  indexOf: scalar,
  concat: scalar,
  replace: scalar,
  add: scalar,
  sub: scalar,
  mul: scalar,
  div: scalar,
  mod: scalar,
  neg: scalar,
  abs: scalar,
  floor: scalar,
  ceil: scalar,
  round: scalar,
  year: scalar,
  month: scalar,
  day: scalar,
  hour: scalar,
  minute: scalar,
  second: scalar,
  addDays: scalar,
  any:
    ([of, test]) =>
    rows =>
      kept(of, test, rows).length > 0,
  count:
    ([of]) =>
    rows =>
      of(rows).length,
  where:
    ([of, test]) =>
    rows =>
      kept(of, test, rows),
  sum: aggregate(total),
  avg: aggregate(values => (values.length ? total(values) / values.length : null)),
  min: aggregate(values => values.sort(compareValues)[0] ?? null),
  max: aggregate(values => values.sort(compareValues).at(-1) ?? null),
  first:
    ([of, key, direction]) =>
    rows => {
      const keys = key ? mapped(of, key, rows) : []
      const best = keys.toSorted(compareValues).at(direction === 'desc' ? -1 : 0)
      return of(rows)[key ? keys.indexOf(best) : 0] ?? null
    },
  ignoreCase: { eq: scalar, contains: scalar, startsWith: scalar, endsWith: scalar, like: scalar },
}

for (const [test, ids] of cases) {
  const passes = fold(prepare(test, { entity: plainModel.book }), interpreter)
  expectIds(
    books.filter(book => passes([book])),
    ids,
    test,
  )
}

const data: ConformanceDataOptions = { padding: 0 }
const rows = conformanceRows(data)
assert.deepEqual(Object.keys(conformanceTables(data)).sort(), [
  'club',
  'membership',
  'person',
  'pet',
  'phrase',
])
const target: ConformanceTarget = {
  query: (name, asked, scopes) =>
    runQuery(asked, rows[name] as object[], { entity: conformanceModel[name], scopes }),
}
const suite: readonly ConformanceCase[] = conformanceCases
assert.ok(suite.length > 100)
for (const each of suite) assert.equal(await each.run(target), 'passed', `${each.topic}: ${each.name}`)
