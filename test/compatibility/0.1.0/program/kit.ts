import assert from 'node:assert/strict'
import { predicate, query, type AnyModel, type Entity, type Row } from 'predikit'
import * as kit from 'predikit/kit'
import { runQuery, toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'
import { books, cents, expectIds, inOslo, isLong, model, plainModel, type Book } from './library.js'
import { costs, dialects, fieldTypes, operators } from './unions.js'

const entity = plainModel.book
const passing = (tree: kit.LambdaNode) =>
  books.filter(toFilter(kit.toPredicate<Book>(tree, { entity }), { entity }))

/** An adapter that is typed as the built-in ones are. */
function adapterFor<M extends AnyModel>(within: M, scopes?: kit.ScopeSet) {
  return <Name extends keyof M & string, T = unknown>(
    name: Name,
    test: (kit.PredicateLike<T> & kit.Fits<T, M[Name]>) | kit.TestLambda<Row<M[Name]>>,
  ): kit.LambdaNode =>
    kit.prepare(test as kit.PredicateLike<unknown>, { entity: kit.entityNamed(within, name), scopes })
}
const scopes: kit.ScopeSet = kit.addScopes(model, inOslo)
expectIds(passing(adapterFor(plainModel)('book', isLong)), [1, 4])
assert.match(kit.excerpt(adapterFor(model, scopes)('book', b => b.id.gt(0))), /Oslo/)
assert.deepEqual([...kit.dropScopes(model, scopes, ['book']).keys()], ['author'])

const rules: kit.TestRule[] = [kit.narrow, kit.unfold]
const bound = kit.bind(
  kit.expand<Book>(b => b.pages.coalesce(0).lt(90.5)),
  { entity },
)
for (const rule of rules) expectIds(passing(kit.simplify(bound, { rule })), [2, 3])
assert.equal(kit.familyOf(kit.prepareValue(cents, { entity }).body.typing.type), 'number')

function describe(node: kit.Node): string | undefined {
  switch (node.kind) {
    case 'field':
      return kit.fieldOf(node)?.column ?? `${kit.relationOf(node)?.type} of ${kit.targetOf(node)?.table}`
    case 'call':
      return kit.isCall(node, 'any')
        ? `${kit.sourceOf(node.args[0])?.relation.through?.table} at ${costs.any}`
        : node.op
    case 'constant':
      return `${node.value}`
    case 'lambda':
    case 'list':
    case 'parameter':
    case 'invoke':
      return undefined
    default:
      return node satisfies never
  }
}
const parts: (string | undefined)[] = []
const tagged = kit.prepare<Book>(b => b.tags.any(t => t.id.gt(1)), { entity })
kit.walk(tagged, node => void parts.push(describe(node)))
assert.deepEqual(parts.filter(Boolean), ['tagging at 9', 'rows of tag', 'gt', 'id', '1'])
assert.ok(kit.isCondition(tagged.body))

const { node } = kit
const made = node.lambda(b =>
  node.call('or', [node.invoke(isLong, b), node.call('in', [node.field(b, 'id'), node.list([2])])]),
)
expectIds(passing(made), [1, 2, 4])
const longer = kit.rewrite(isLong, each => (each.kind === 'constant' ? node.constant(400) : undefined))
expectIds(books.filter(toFilter(longer)), [4])
assert.equal(kit.outlineOf(longer)?.key, kit.outlineOf(isLong)?.key)

const flat: kit.FlatQuery = kit.flatten(query<Book>().where(isLong).take(5), { entity })
const conditions: readonly kit.FlatCondition[] | undefined = flat.where.get('pages')
assert.deepEqual([conditions, flat.take], [[{ op: 'gt', value: 300, ignoreCase: false }], 5])

const source: kit.SplitOptions = {
  entity,
  where: test => !!kit.flatten(query().where(test), { entity }),
  orderBy: () => true,
}
const { pushed, remainder } = kit.split(
  query<Book>().where(isLong.and(b => b.tags.any(t => t.id.eq(2)))),
  source,
)
const fetched = runQuery(pushed, books, { entity })
expectIds(fetched, [1, 4])
expectIds(remainder.run(fetched, runQuery), [4])

const byPrice = query<Book>().orderBy(b => b.price)
const plan: kit.Plan = kit.planQuery(byPrice.withCursors(), { entity })
const place: kit.CursorValue[] = [12.5, 1]
expectIds(runQuery(byPrice.after(kit.encodeCursor(plan.orderId, place)), books, { entity }), [4, 3])
assert.throws(() => kit.badCursor('after', 'is stale'), { code: 'input' })

const pattern: kit.Pattern = kit.parseLike('a_%b')
assert.deepEqual(pattern, [['a', null], ['b']])
assert.equal(kit.foldCase('Ä'), kit.foldCase('ä'))
assert.ok(kit.originsOf('a', ['lower']).includes('A'))
assert.deepEqual(kit.parseInstant('1970-01-01T00:00:01.000250Z'), [1000, 250])

const signatures: kit.Signature[] = operators.map(kit.signatureOf)
assert.ok(signatures.every(({ operands }) => operands.length > 0))
const described: Entity = entity
assert.deepEqual(
  new Set([...described.fields.values()].map((field: kit.Field) => field.type)),
  new Set(fieldTypes),
)
for (const dialect of dialects)
  assert.deepEqual(
    sqlAdapter({ dialect }).where(
      'books',
      predicate<{ id: number }>(b => b.id.eq(7)),
    ).params,
    [7],
  )
