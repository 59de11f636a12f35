import { query } from 'predikit'
import { addScopes, bind, expand, flatten, isCall, node, prepare, rewrite, simplify } from 'predikit/kit'
import { toPredicate, type Node } from 'predikit/kit'
import { toFilter } from 'predikit/memory'
import { expect, test } from 'vitest'
import { printNode } from '../../src/tree/print.js'
import { applicationRows } from '../differential/data.js'
import { model } from '../differential/schema.js'
import { checkPredicates, type Target } from '../differential/target.js'

const entity = model.item
const rows = applicationRows().item
const scale = Number(process.env.KIT_SCALE ?? 1)

const through = (name: string, change: (test, scopes) => any): Target => ({
  name,
  filter: (test, scopes) =>
    rows.filter(toFilter(change(test, scopes), { entity, scopes })).map(row => row.id),
})

const not = (test: Node) => node.call('not', [test])

/** Restatements that keep the meaning. The last makes a new lambda around an old body. */
function restate(each: Node): Node | undefined {
  if (isCall(each, 'and')) return not(node.call('or', each.args.map(not)))
  if (isCall(each, 'gt')) return node.call('lt', each.args.toReversed())
  if (isCall(each, 'ne')) return not({ ...each, op: 'eq' })
  if (isCall(each, 'none')) return node.call('eq', [node.call('count', each.args), node.constant(0)])
  if (isCall(each, 'any') && each.args[1])
    return node.call('any', [
      node.call('where', each.args),
      node.lambda(row => node.call('isNotNull', [row])),
    ])
}

test('a rewrite that keeps the meaning of each node keeps the rows', async () => {
  let changed = 0
  const rewritten = through('rewrite', test => {
    const result = rewrite(test, restate, { entity })
    changed += +!result.equals(test)
    return result
  })
  const rebound = through('a bound tree', test => toPredicate(bind(expand(test), { entity })))
  await checkPredicates([rewritten, rebound], { seed: 81, runs: 150 * scale })
  expect(changed).toBeGreaterThan(40)
})

test('the three steps are prepare', async () => {
  const stepwise = through('the steps', (test, given) => {
    const options = { entity, scopes: addScopes(model, given) }
    expect(printNode(simplify(bind(expand(test), options)))).toBe(printNode(prepare(test, options)))
    return test
  })
  expect((await checkPredicates([stepwise], { seed: 82, runs: 60 * scale })).runs).toBe(60 * scale)
})

test('a flat view selects the same rows, or is refused', async () => {
  const flat: Target = {
    name: 'flatten',
    mayRefuse: true,
    filter(test, scopes) {
      const { where } = flatten(query().where(test), { entity, scopes: addScopes(model, scopes) })
      const tree = node.lambda(row =>
        node.call(
          'and',
          [...where].flatMap(([path, conditions]) =>
            conditions.map(({ op, value, ignoreCase }) => {
              const subject = path.split('.').reduce<Node>((of, name) => node.field(of, name), row)
              const operands =
                value === null ? [] : [Array.isArray(value) ? node.list(value) : node.constant(value)]
              return node.call(op, [subject, ...operands], { ignoreCase })
            }),
          ),
        ),
      )
      return rows.filter(toFilter(toPredicate(tree), { entity })).map(row => row.id)
    },
  }
  const { runs, refused } = await checkPredicates([flat], { seed: 83, runs: 250 * scale })
  expect(runs - refused.flatten).toBeGreaterThan(25)
})
