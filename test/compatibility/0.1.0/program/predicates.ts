import assert from 'node:assert/strict'
import { ExpressionStarter, predicate, PredikitError } from 'predikit'
import type { ErrorCode, Issue, PredicateJSON, Row } from 'predikit'
import { toFilter, toFunction, type MemoryOptions } from 'predikit/memory'
import { cases } from './cases.js'
import { books, cents, expectIds, inOslo, isLong, model, plainModel, type Book } from './library.js'

const withoutCode = { entity: plainModel.book, generateCode: false } satisfies MemoryOptions
for (const [test, ids] of cases) expectIds(books.filter(toFilter(predicate(test), withoutCode)), ids, test)
for (const [test, ids] of cases)
  expectIds(books.filter(toFilter(predicate(test), { entity: plainModel.book })), ids, test)

expectIds(books.filter(toFilter(isLong)), [1, 4])
expectIds(books.filter(toFilter(isLong, { entity: model.book, scopes: inOslo })), [1])
const isDear = predicate<Row<typeof model.book>>(b => b.gross.gt(50))
expectIds(books.filter(toFilter(isDear, { entity: model.book })), [3])

const amounts: number[] = books.map(book => toFunction(cents.expand())(book))
assert.deepEqual(amounts, [1250, 800, 3000, 2000])
assert.equal(toFunction(isLong)(books[0]), true)

const json: PredicateJSON = isLong.toJSON()
assert.deepEqual(json, { predikit: 1, where: { op: 'gt', args: [{ path: ['pages'] }, { value: 300 }] } })
assert.equal(isLong.toString(), 'x => x.pages > 300')
assert.ok(isLong.isStarted && isLong.equals(predicate<Book>(other => other.pages.gt(300))))
assert.ok(isLong instanceof ExpressionStarter)

const statuses: Record<ErrorCode, number> = {
  misuse: 500,
  model: 500,
  input: 400,
  limit: 413,
  unsupported: 400,
}
const issues: readonly Issue[] = new PredikitError('input', 'No.', [{ message: 'No.', field: 'q' }]).issues
assert.equal(issues[0].field, 'q')
assert.throws(
  () => predicate<Book>(b => b.price.gt(NaN)),
  error => error instanceof PredikitError && statuses[error.code] === 500,
)

// @ts-expect-error The declarations are not `any`.
predicate<Book>(b => b.titel.eq('Tides'))
// @ts-expect-error An enum keeps its labels.
predicate<Book>(b => b.format.eq('vinyl'))
