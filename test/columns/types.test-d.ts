import {
  defineModel,
  defineOperator,
  predicate,
  query,
  withComputed,
  type JsonValue,
  type Row,
} from 'predikit'
import { defineForm } from 'predikit/input'
import { runQuery, toFilter } from 'predikit/memory'
import { expectTypeOf, test } from 'vitest'

const model = withComputed(
  defineModel({
    gadget: {
      key: 'id',
      fields: {
        id: 'integer',
        roles: { type: 'list', of: { type: 'enum', values: ['admin', 'guest'] } },
        spec: {
          type: 'json',
          fields: {
            watts: 'float',
            ports: { type: 'list', of: 'text' },
            size: { type: 'json', fields: { depth: 'float' } },
          },
        },
        answers: 'json',
        checksum: 'bytes',
        opens: 'time',
        place: 'opaque',
        parentId: 'integer',
      },
      relations: {
        parent: { one: 'gadget', on: { parentId: 'id' } },
        parts: { many: 'gadget', on: { id: 'parentId' } },
      },
    },
  }),
  { gadget: { first: g => g.parent.where(p => p.id.eq(1)), small: g => g.parts.where(p => p.id.lt(9)) } },
)
type Gadget = Row<typeof model.gadget>
const entity = model.gadget

test('each type has its operators', () => {
  predicate<Gadget>(g =>
    g.roles.has('admin').and(
      g.roles.isNull(),
      g.roles.any(r => r.startsWith('a')),
      g.roles.hasAll(['guest']),
    ),
  )
  predicate<Gadget>(g =>
    g.spec.watts.gt(1).and(g.spec.size.depth.lt(1), g.spec.ports.has('usb'), g.spec.at('x').isNull()),
  )
  predicate<Gadget>(g =>
    g.answers
      .at('rows', 0)
      .asList()
      .any(v => v.asText().eq('a')),
  )
  predicate<Gadget>(g => g.checksum.eq(new Uint8Array()).and(g.opens.lt('09:00'), g.place.isNull()))
  predicate<Gadget>(g => g.first.id.eq(1).and(g.small.any(p => p.id.eq(2))))
  // @ts-expect-error no such label
  predicate<Gadget>(g => g.roles.has('owner'))
  // @ts-expect-error no such member
  predicate<Gadget>(g => g.spec.volts.gt(1))
  // @ts-expect-error JSON is not compared whole
  predicate<Gadget>(g => g.answers.eq(1))
  // @ts-expect-error bytes have no order
  predicate<Gadget>(g => g.checksum.gt(new Uint8Array()))
  // @ts-expect-error rows are no values
  predicate<Gadget>(g => g.parts.has(1))
})

test('a projection has their types', () => {
  const selected = query<Gadget>().select(g => ({
    roles: g.roles,
    watts: g.spec.watts,
    q: g.answers.at('q'),
    sum: g.checksum,
    parent: g.parent,
  }))
  const [row] = runQuery(selected, [] as Gadget[], { entity })
  expectTypeOf(row!.roles).toEqualTypeOf<('admin' | 'guest')[]>()
  expectTypeOf(row!.watts).toEqualTypeOf<number | null>()
  expectTypeOf(row!.q).toExtend<JsonValue>()
  expectTypeOf(row!.sum).toEqualTypeOf<Uint8Array>()
  expectTypeOf<keyof NonNullable<typeof row>['parent']>().toEqualTypeOf<
    'id' | 'roles' | 'spec' | 'answers' | 'checksum' | 'opens' | 'parentId'
  >()
})

test('a form reaches lists and members', () => {
  defineForm(entity, { roles: { field: 'roles', op: 'hasAll' }, watts: { field: 'spec.watts', op: 'gte' } })
  // @ts-expect-error no list
  defineForm(entity, { id: { field: 'id', op: 'has' } })
})

test('an operator of your own is typed from its definition', () => {
  const near = defineOperator('near', {
    operands: ['opaque', 'float'],
    result: 'float',
    memory: (_, by) => by * 2,
  })
  predicate<Gadget>(g => near(g.place, g.id).lt(1))
  // @ts-expect-error text is no float
  predicate<Gadget>(g => near(g.place, 'far').lt(1))
})

test('a field may have the name of an operator', () => {
  predicate<{ at: Date; where: string }>(r => r.at.gt(new Date()).and(r.where.eq('x')))
  predicate<Record<string, string>>(r => r.at.eq('x').and(r.where.eq('x')))
})

test("an ORM's row type may have columns that the model lacks", () => {
  const { user } = defineModel({
    user: { key: 'id', fields: { id: 'integer', name: 'text' } },
    post: { key: 'id', fields: { id: 'integer', name: 'text', body: 'text' } },
  })
  toFilter(
    predicate<{ id: number; name: string; passwordHash: string }>(u => u.id.eq(1)),
    { entity: user },
  )
  // @ts-expect-error this has all fields of a user too, but is a post
  toFilter(
    predicate<{ id: number; name: string; body: string }>(p => p.id.eq(1)),
    { entity: user },
  )
})
