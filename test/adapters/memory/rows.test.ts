import { defineModel, expression, predicate, query } from 'predikit'
import { runQuery, toFilter, toFunction } from 'predikit/memory'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { model, people, refusal } from '../../support/people.js'

const is = predicate<any> as (test: (t: any) => any) => any

const { sale } = defineModel({
  sale: {
    key: 'id',
    fields: {
      id: 'bigint',
      price: 'decimal',
      paid: 'boolean',
      day: 'date',
      at: 'timestamp',
      sent: { type: 'timestamp', storage: 'unixSeconds' },
    },
  },
})

describe.each([true, false])('with generateCode %s', generateCode => {
  const passes = (lambda, row, entity?) => toFilter(is(lambda), { entity, generateCode })(row)

  it.each<[(t: any) => unknown, object]>([
    [t => t.id.eq(2n ** 53n + 1n), { id: '9007199254740993' }],
    [t => t.price.gt(9.5), { price: '10.00' }],
    [t => t.price.eq('0.10'), { price: { toString: () => '0.1' } }],
    [t => t.paid, { paid: 2 }],
    [t => t.paid.eq(0), { paid: 0 }],
    [t => t.day.eq(new Date('2024-03-10')), { day: new Date(2024, 2, 10) }],
    [t => t.at.eq(new Date('2024-01-01T02:00Z')), { at: '2024-01-01 02:00:00.000500' }],
    [t => t.at.eq('2024-01-01T02:00Z'), { at: '2024-01-01 07:45:00+05:45' }],
    [t => t.sent.eq(new Date(5000)), { sent: 5 }],
  ])("reads a driver's value for %s", (lambda, row) => expect(passes(lambda, row, sale)).toBe(true))

  it("refuses a row that has a field under its column's name", () => {
    const { task } = defineModel({
      task: {
        key: 'id',
        fields: {
          id: 'integer',
          due: { type: 'date', column: 'due_on', nullable: true },
          size: { type: 'integer', column: 'points', nullable: true },
          title: { type: 'text', column: 'size', nullable: true },
        },
      },
    })
    expect(() => passes(t => t.due.isNull(), { due_on: null }, task)).toThrow(
      refusal('misuse', '"due_on" as "due"'),
    )
    expect(() => passes(t => t.size.gt(1), { points: 2 }, task)).toThrow(
      refusal('misuse', '"points" as "size"'),
    )
    expect(passes(t => t.due.isNull(), { due: null, due_on: '2024-01-01' }, task)).toBe(true)
    expect(passes(t => t.due.isNull(), {}, task)).toBe(true)
    expect(passes(t => t.title.isNull(), { size: 2 }, task)).toBe(true)
  })

  it.each<[(t: any) => unknown, object, unknown, string]>([
    [t => t.pets.none(), { id: 1 }, model.person, 'person.pets was not loaded'],
    [t => t.manager.isNull(), { id: 1 }, model.person, 'person.manager was not loaded'],
    [t => t.name.ne('x'), { id: 1 }, model.person, 'person.name is missing'],
    [t => t.id.eq(1n), { id: 2 ** 53 }, sale, 'no exact bigint'],
    [t => t.at.year().eq(2021), { at: '2021-02-30' }, sale, 'no exact timestamp'],
    [t => t.price.gt(1), { price: 'free' }, sale, 'no exact decimal'],
    [t => t.price.gt(9.5), { price: '10.00' }, undefined, '{ entity }'],
    [t => t.paid, { paid: 1 }, undefined, '{ entity }'],
    [t => t.id.in([1, 2]), { id: '1' }, undefined, '{ entity }'],
    [t => t.a.lt(t.b), { a: 1, b: '2' }, undefined, '{ entity }'],
    [t => t.at.gt(new Date(0)), { at: '2024-01-01' }, undefined, '{ entity }'],
    [t => t.tags.any(), { tags: 'abc' }, undefined, 'holds string'],
  ])('refuses to guess for %s on %j', (lambda, row, entity, part) =>
    expect(() => passes(lambda, row, entity)).toThrow(refusal('misuse', part)),
  )

  it('takes undefined for missing without a model', () => {
    expect(passes(t => t.a.b.c.isNull().and(t.list.none(), t.a.eq(t.b)), { b: null })).toBe(true)
  })

  it('tests arrays of plain values', () => {
    expect(
      [['a', 'Bc'], ['b', null], []].map(tags =>
        passes(t => t.tags.any(tag => tag.startsWith('B')), { tags }),
      ),
    ).toEqual([true, false, false])
  })

  it.each([
    ['k', '\u212a', true],
    ['i', 'İ', true],
    ['I', 'ı', false],
    ['s', 'ſ', false],
    ['a.c', 'abc', false],
    ['[k]\\', '[K]\\', true],
    ['a', 'a\n', false],
    ['οδος', 'ΟΔΟΣ', true],
    ['ß', 'ss', false],
  ])('ignores case in %j and %j: %s', (part, a, expected) =>
    expect(passes(t => t.a.eq(part, { ignoreCase: true }), { a })).toBe(expected),
  )

  it('computes expressions of several parameters', () => {
    const scaled: any = expression((row: any, by: any, plus: any) => row.n.mul(by).add(plus))
    const compute: any = toFunction(scaled, { generateCode })
    expect([compute({ n: 2 }, 3, 1), compute({}, 3, 1)]).toEqual([7, null])
  })
})

it('sorts by a collator, unless a key is binary, and leaves the rows alone', () => {
  const rows = Object.freeze(['b', 'Z', 'ä'].map(name => Object.freeze({ name })))
  const sorted = (options?) =>
    runQuery(
      query<{ name: string }>()
        .orderBy(r => r.name, 'asc', options)
        .select(r => r.name),
      rows,
      { collator: new Intl.Collator('de') },
    )
  expect([sorted(), sorted({ collation: 'binary' })]).toEqual([
    ['ä', 'b', 'Z'],
    ['Z', 'b', 'ä'],
  ])
})

describe('generated code', () => {
  afterEach(() => void vi.unstubAllGlobals())

  async function watched(allowed: boolean) {
    vi.resetModules()
    const { toFilter: fresh } = await import('predikit/memory')
    const sources: string[] = []
    const construct = (Real, args) => {
      sources.push(args.join())
      if (!allowed) throw new EvalError('Code generation is not allowed')
      return new Real(...args)
    }
    vi.stubGlobal('Function', new Proxy(Function, { construct }))
    return { sources, count: (lambda, options?) => people.filter(fresh<any>(is(lambda), options)).length }
  }

  it('is made once for a shape, and holds no value', async () => {
    const { sources, count } = await watched(true)
    expect(['Oslo', 'Rome', '"+process.exit()+"'].map(city => count(p => p.city.eq(city)))).toEqual([2, 1, 0])
    expect(sources).toEqual([expect.not.stringContaining('Oslo')])
  })

  it('is tried once where it is forbidden, and never on request', async () => {
    const { sources, count } = await watched(false)
    expect([count(p => p.age.gt(0), { generateCode: false }), sources.length]).toEqual([2, 0])
    expect([count(p => p.age.gt(0)), count(p => p.active), sources.length]).toEqual([2, 2, 1])
  })
})
