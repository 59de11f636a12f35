// What 0.2.0 adds, as a user of it wrote it. A change that needs an edit in this folder breaks users.
import { deepStrictEqual } from 'node:assert'
import { defineModel, defineOperator, predicate, query, starter, withComputed } from 'predikit'
import type { ComparableRef, DefinitionOf, Model, Query, Row, Test } from 'predikit'
import { checkOperator, columnConformanceCases } from 'predikit/conformance'
import { parseAgGrid, parseMuiGrid, parseRuleGroup, parseTanStack } from 'predikit/grids'
import { defineForm, parseFilter, parseJSON, parseRequest, parseWhere } from 'predikit/input'
import { customOperatorOf, prepare, type FieldKind } from 'predikit/kit'
import lint from 'predikit/lint'
import { runQuery } from 'predikit/memory'
import { prismaAdapter } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'

const defined = defineModel({
  lamp: {
    key: 'id',
    fields: {
      id: 'integer',
      name: { type: 'text', caseless: 'lower', indexed: true },
      tags: { type: 'list', of: 'text' },
      spec: { type: 'json', fields: { watts: 'float' } },
      serial: 'bytes',
      lit: 'time',
      size: { type: 'enum', values: ['S', 'M', 'L'], ordered: true, stored: { S: 'small' } },
      place: { type: 'opaque', nullable: true },
    },
    relations: { bulbs: { many: 'bulb', on: { id: 'lampId' } } },
  },
  bulb: {
    key: 'id',
    fields: { id: 'integer', lampId: 'integer' },
    relations: { lamp: { one: 'lamp', on: { lampId: 'id' }, required: true } },
  },
})
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it only gives the definition a name
interface Shop extends DefinitionOf<typeof defined> {}
const named: Model<Shop> = defined
const model = withComputed(named, { lamp: { spares: l => l.bulbs.where(b => b.id.gt(1)) } })
const entity = model.lamp
type Lamp = Row<typeof entity>

const lamps = [
  {
    id: 1,
    name: 'Lumière',
    tags: ['desk'],
    spec: { watts: 60, on: true },
    serial: Uint8Array.of(1),
    lit: '18:00',
    size: 'small',
    bulbs: [{ id: 1 }],
  },
  {
    id: 2,
    name: 'Torch',
    tags: [],
    spec: { watts: '9' },
    serial: Uint8Array.of(2),
    lit: '06:30',
    size: 'L',
    bulbs: [{ id: 2 }],
  },
]

const isOdd = defineOperator('isOdd', {
  operands: ['integer'],
  result: 'boolean',
  memory: value => value % 2 === 1,
  sql: { sqlite: (sql, value) => sql`${value} % 2 = 1` },
})
const odd = predicate<Lamp>(l => isOdd(l.id))
const from = <V extends string | number>(ref: ComparableRef<V>, least: V) => ref.gte(least)
const allow = ['*', 'spec']
const paged = { allow, maxPageSize: 10, now: new Date(0) }

const tests: Test<Lamp>[] = [
  odd,
  l => l.name.contains('lumiere', { ignoreCase: true, ignoreAccents: true }),
  l => l.tags.has('desk').and(l.tags.hasAny(['desk']), l.tags.hasAll(['desk'])),
  l => l.spec.watts.gt(1).and(l.spec.at('on').asBoolean()),
  l => l.serial.eq(Uint8Array.of(1)).and(l.place.isNull()),
  l => from(l.lit, '12:00').and(l.size.lt('M')),
  l => l.spares.none(),
  starter<Lamp>({ whenEmpty: 'all' }).andIfDefined([1], (l, ids) => l.id.in(ids)),
  parseFilter(entity, 'isOdd(id)', { allow, operators: [isOdd], strictEncoding: true }),
  parseJSON(entity, JSON.stringify(odd), { allow, operators: [isOdd], limits: { collections: 1 } }),
  parseWhere(entity, { 'spec.watts': { $gt: 5 } }, { allow }),
  parseRuleGroup(entity, { combinator: 'and', rules: [{ field: 'id', operator: '=', value: 1 }] }, { allow }),
  defineForm(entity, { tags: { field: 'tags', op: 'hasAny', separator: ',' } }).parse({ tags: 'desk,wall' }),
]

const queries: Query<Lamp>[] = [
  ...tests.map(test => query<Lamp>().where(test)),
  parseRequest(entity, 'filter[id][lt]=2&sort=-name', paged),
  parseAgGrid(
    entity,
    { startRow: 0, endRow: 5, filterModel: { id: { filterType: 'number', type: 'equals', filter: 1 } } },
    paged,
  ),
  parseMuiGrid(
    entity,
    { filterModel: { items: [{ field: 'name', operator: 'contains', value: 'lum' }] } },
    paged,
  ),
  parseTanStack(entity, { columnFilters: [{ id: 'name', value: 'lum' }] }, paged),
]

for (const each of queries)
  deepStrictEqual(
    runQuery(each, lamps, { entity }).map(lamp => lamp.id),
    [1],
  )

const understands: FieldKind[] = ['json']
deepStrictEqual(customOperatorOf(prepare(odd, { entity, understands }).body)?.name, 'isOdd')

const isTorch = predicate<Lamp>(l => l.name.eq('Torch'))
deepStrictEqual(sqlAdapter({ dialect: 'd1', model, text: 'database' }).where('lamp', isTorch).params, [
  'Torch',
])
deepStrictEqual(prismaAdapter({ dialect: 'mysql', model, text: 'database' }).where('lamp', isTorch), {
  AND: [{ name: { equals: 'Torch' } }],
})

const inMemory = (asked: Query<unknown, unknown>) => runQuery(asked, lamps, { entity })
await checkOperator(entity, l => isOdd(l.id), { one: inMemory, other: inMemory })
deepStrictEqual([columnConformanceCases.length > 0, 'recommended' in lint.configs], [true, true])

console.log('Every answer is right.')
