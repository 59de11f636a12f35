import { formatQuery, jsonLogicAdditionalOperators } from '@react-querybuilder/core'
import fc from 'fast-check'
import jsonLogic from 'json-logic-js'
import { Query as MongoQuery } from 'mingo'
import { query } from 'predikit'
import { parseRuleGroup } from 'predikit/grids'
import { test } from 'vitest'
import { Comparison, json } from './servers.js'
import {
  codes,
  days,
  model,
  moods,
  names,
  pick,
  prices,
  quantities,
  rows,
  sample,
  typedText,
} from './table.js'

// The builder evaluates nothing itself, and its exports disagree. Each is the oracle where it is sound: MongoDB's on
// nulls, and JSON Logic's on unfinished rules, on text that MongoDB's would take for a pattern, and on other fields.

for (const [name, apply] of Object.entries(jsonLogicAdditionalOperators)) jsonLogic.add_operation(name, apply)
// JSON Logic has no xor, and its `all` is false of an empty list, against the MongoDB export.
jsonLogic.add_operation('xor', (...values) => values.filter(Boolean).length % 2 === 1)
const withEmptyAll = logic =>
  JSON.parse(json(logic), (_, node) => (node?.all ? { or: [node, { none: [node.all[0], true] }] } : node))

const flat = ({ children, parent, big, seen, ...row }) => ({
  ...row,
  born: row.born?.toISOString().slice(0, 10) ?? null,
})
const data = rows.map(row => ({
  ...flat(row),
  children: row.children.map(flat),
  parent: { name: row.parent?.name ?? null },
}))
const fields = [...Object.keys(data[0]), 'parent.name'].map(name => ({
  name,
  label: name,
  inputType: ['qty', 'price', 'id', 'parentId'].includes(name) ? 'number' : 'text',
}))

const ORDER = ['<', '<=', '>', '>=']
const MATCH = ['contains', 'beginsWith', 'endsWith', 'doesNotContain', 'doesNotBeginWith', 'doesNotEndWith']
const rule = (names: string[], operators: string[], value: fc.Arbitrary<unknown>, more = {}) =>
  fc.record({ field: pick(names), operator: pick(operators), value, ...more })
const listOf = (value: fc.Arbitrary<unknown>, minLength: number, maxLength: number) =>
  fc
    .array(value, { minLength, maxLength })
    .chain(list => pick([list, list.map(each => `${each}`.replaceAll(',', '\\,')).join(', ')]))
const orText = (values: number[]) => pick(values).chain(value => pick([value, `${value}`]))

/** The builder never mixes groups that have one combinator with those that have independent ones. */
function groupOf(leaf: fc.Arbitrary<object>, combinators: string[], minLength: number, depth = 2) {
  const flags = pick(minLength ? [{}, { disabled: true }] : [{}, {}, {}, {}, { muted: true }])
  const not = pick([false, undefined, true])
  const group = (isIndependent: boolean, levels: number): fc.Arbitrary<any> => {
    const nested = levels ? [group(isIndependent, levels - 1)] : []
    const part = fc
      .tuple(fc.oneof({ weight: 4, arbitrary: leaf }, ...nested), flags)
      .map(([each, more]) => ({ ...each, ...more }))
    const pairs = fc.array(fc.tuple(pick(combinators), part), { minLength, maxLength: 4 })
    return isIndependent
      ? fc.record({ not, rules: pairs.map(list => list.flat().slice(1)) })
      : fc.record({ combinator: pick(combinators), not, rules: fc.array(part, { minLength, maxLength: 3 }) })
  }
  return fc.oneof(group(false, depth), group(true, depth))
}

async function compare(groups: any[], oracle: (group: any) => (row: any) => unknown) {
  const comparison = new Comparison()
  for (const group of groups) {
    const page = query<any>()
      .where(parseRuleGroup(model.item, json(group), { allow: 'all' }))
      .orderBy(row => row.id)
    await comparison.expectRows(
      page,
      data.filter(oracle(JSON.parse(json(group)))).map(row => row.id),
      group,
    )
  }
  comparison.expectTelling()
}

test('1,000 random groups on columns with nulls agree with the MongoDB export', async () => {
  const number = orText([...quantities, ...prices])
  const word = pick(names.filter(name => /^[\p{L} %_,']+$/u.test(name) && name.trim()))
  const leaf = fc.oneof(
    rule(['qty', 'price'], ['=', '!=', ...ORDER], number),
    rule(['qty', 'price'], ['in', 'notIn'], listOf(number, 1, 4)),
    rule(['qty', 'price'], ['between', 'notBetween'], listOf(number, 2, 2)),
    rule(['name', 'parent.name'], ['=', '!=', ...MATCH], fc.oneof(word, pick(['', 'ilk', 'M', 'é']))),
    rule(['name'], ['in', 'notIn'], listOf(word, 1, 4)),
    rule(['code'], ORDER, pick(codes)),
    rule(['mood'], ['=', '!='], pick([...moods, 'glad'])),
    rule(['born'], ['=', '!=', ...ORDER], pick(days)),
    rule(['born'], ['between', 'notBetween', 'in'], listOf(pick(days), 2, 2)),
    rule(['flag'], ['=', '!='], pick([true, false, null])),
    rule(['name', 'qty', 'born', 'flag'], ['null', 'notNull'], pick(['', null])),
  )
  await compare(sample(groupOf(leaf, ['and', 'or'], 1), 1000), group => {
    const mongo = new MongoQuery(
      formatQuery(group, { format: 'mongodb_query', parseNumbers: 'strict-limited', fields }),
    )
    return row => mongo.test(row)
  })
})

test('1,000 random groups with unfinished rules, xor, other fields and collections agree with the JSON Logic export', async () => {
  const id = orText([1, 5, 20, 40, 60, 90])
  const plain = fc.oneof(
    rule(['id'], ['=', '!=', ...ORDER], id),
    rule(['id'], ['between', 'notBetween'], listOf(id, 0, 2)),
    rule(['name', 'code'], ['=', '!=', ...MATCH], typedText.filter(Boolean)),
    rule(['name'], ['=', '!='], pick(['code']), { valueSource: pick(['field']) }),
    rule(['id'], ['in', 'notIn'], listOf(pick(['qty', 'price', 'parentId']), 1, 3), {
      valueSource: pick(['field']),
    }),
    rule(['id'], ['>=', '>'], pick(['id']), { valueSource: pick(['field']) }),
  )
  const finished = plain.filter(each => !/etween/.test(each.operator))
  // The export loses the `not` of a collection's group that has a single rule.
  const ofElements = groupOf(finished, ['and', 'or'], 1, 0).filter(
    group => !group.not || group.rules.length > 1,
  )
  const match = fc.record({
    mode: pick(['some', 'all', 'none', 'atLeast', 'atMost', 'exactly']),
    threshold: pick([0, 1, 2, 0.5, 0.25, -1, undefined]),
  })
  const leaf = fc.oneof(
    { weight: 5, arbitrary: plain },
    { weight: 3, arbitrary: rule(['children'], ['='], ofElements, { match }) },
    fc.oneof(rule(['~'], ['='], id), rule(['id'], ['~'], id)),
  )
  const groups = groupOf(leaf, ['and', 'or', 'xor'], 0).filter(group => group.rules.length)
  await compare(sample(groups, 1000), group => {
    const logic = withEmptyAll(
      formatQuery(group, { format: 'jsonlogic', parseNumbers: 'strict-limited', fields }),
    )
    // The export of a group with no finished rule is false, which stands for no condition.
    return row => logic === false || jsonLogic.apply(logic, row)
  })
})
