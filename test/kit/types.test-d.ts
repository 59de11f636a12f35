import { predicate, query, type Direction, type Fields, type Predicate, type Row } from 'predikit'
import { conformanceModel as model } from 'predikit/conformance'
import { flatten, fold, node, prepare, rewrite, split } from 'predikit/kit'
import type { CallNode, CoreOperator, Folder, Node, OptionalOperator, Scalar } from 'predikit/kit'
import { runQuery } from 'predikit/memory'
import { expectTypeOf, test } from 'vitest'
import { sdataProvider } from '../../examples/provider/sdata.js'

type Person = Row<typeof model.person>
type Operands<Op extends CoreOperator> = Parameters<Folder<string>[Op]>[0]
type Lambda = { readonly variable: string; readonly body: string }

const adult = predicate<Person>(p => p.age.gte(18))
const names = query<Person>().select(p => ({ name: p.name }))

test("a callback's operands follow the operator table", () => {
  expectTypeOf<Operands<'gt'>>().toEqualTypeOf<readonly [string, string]>()
  expectTypeOf<Operands<'and'>>().toEqualTypeOf<readonly [string, string, ...string[]]>()
  expectTypeOf<Operands<'in'>>().toEqualTypeOf<readonly [string, readonly Scalar[]]>()
  expectTypeOf<Operands<'substring'>>().toEqualTypeOf<readonly [string, string, string?]>()
  expectTypeOf<Operands<'any'>[1]>().toEqualTypeOf<Lambda | undefined>()
  expectTypeOf<Operands<'sum'>[1]>().toEqualTypeOf<Lambda>()
  expectTypeOf<Operands<'count'>>().toEqualTypeOf<readonly [string]>()
  expectTypeOf<Operands<'first'>[2]>().toEqualTypeOf<Direction | undefined>()
})

test('a whole folder has every core operator, and no other', () => {
  expectTypeOf<Omit<Folder<string>, 'mod'>>().not.toExtend<Folder<string>>()
  expectTypeOf<keyof Folder<string>>().toEqualTypeOf<
    CoreOperator | OptionalOperator | 'parameter' | 'constant' | 'field' | 'ignoreCase'
  >()
  // @ts-expect-error simplify leaves no ne
  fold<string>(prepare(adult), { ne: () => '' })
  // @ts-expect-error gt cannot ignore case
  fold<string>(prepare(adult), { ignoreCase: { gt: () => '' } })
  expectTypeOf(fold<number>(prepare(adult), { add: ([a, b]) => a + b })).toBeNumber()
})

test('rewrite keeps the type of the rows', () => {
  expectTypeOf(rewrite(adult, () => undefined)).toEqualTypeOf<Predicate<Person>>()
  // @ts-expect-error a predicate is no node
  rewrite(adult, () => adult)
})

test('only a junction can be something else than a call', () => {
  expectTypeOf(node.call('gt', [])).toEqualTypeOf<CallNode>()
  expectTypeOf(node.call('and', [])).toEqualTypeOf<Node>()
})

test("a flat condition's value follows its operator", () => {
  for (const condition of flatten(query<Person>()).where.get('name') ?? []) {
    if (condition.op === 'contains') expectTypeOf(condition.value).toBeString()
    if (condition.op === 'in') expectTypeOf(condition.value).toExtend<readonly unknown[]>()
  }
})

test("a remainder gives the query's result", () => {
  const options = { entity: model.person }
  const rows: Person[] = []
  expectTypeOf(split(names, options).remainder.run(rows, runQuery)).toEqualTypeOf<{ name: string }[]>()
  expectTypeOf(split(query<Person>(), options).remainder.run(rows, runQuery)).toEqualTypeOf<
    Fields<Person>[]
  >()
})

test("the example provider takes its entity's queries", () => {
  const run = sdataProvider({ baseUrl: '', model })
  expectTypeOf(run('person', names)).resolves.toEqualTypeOf<{ name: string }[]>()
  // @ts-expect-error the query is for people
  run('club', names)
})
