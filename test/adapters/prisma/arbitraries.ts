import fc from 'fast-check'
import { toDate } from '../../differential/data.js'
import { constant, get, op, variable, type QuerySpec, type Spec } from '../../differential/spec.js'
import * as values from '../../differential/values.js'

// Conditions and queries of the shapes that filter languages have: fields against constants, along relations.

type Specs = fc.Arbitrary<Spec>

/** The fields to test, by entity and by the kind of their constants. */
export type Fields = Record<string, Partial<Record<keyof typeof constants, string[]>>>

const pick = <V>(from: readonly V[]) => fc.constantFrom(...from)
const odd = [1.5, -0.5, 7.4, 3e9, -3e9, 2 ** 53, 2 ** 63, 1e19, Infinity, 2n ** 53n + 1n, 2n ** 64n]
const instants = [...values.instants, ...values.days].map(at => +toDate(at))
const constants = {
  text: pick([...values.texts, 'a\0', 'abca', 'kiss', 'caféé']),
  label: pick([...values.moods, 'SAD', 'a', '_']),
  uuid: pick([...values.uuids, values.uuids[2].toUpperCase()]),
  integer: pick([...values.int32s, ...values.smallInts, ...odd]),
  number: pick([...values.floats, ...values.decimals, ...values.bigints, ...values.extremeFloats, ...odd]),
  date: pick([...instants.flatMap(at => [at, at, at + 1, at - 1]), -8e15, 8e15].map(at => new Date(at))),
  flag: fc.boolean(),
}
const patterns = fc
  .array(
    pick(['%', '%', '%', '_', '_', '\\%', '\\_', '\\\\', 'a', 'a', 'b', 'c', 'é', 'K', ' ', '😀', '1']),
    { maxLength: 5 },
  )
  .map(parts => parts.join(''))

const toOne = { item: { owner: 'owner', parent: 'item' }, part: { item: 'item' }, owner: {}, tag: {} }
const toMany = {
  item: { parts: 'part', children: 'item', tags: 'tag' },
  owner: { items: 'item' },
  tag: { items: 'item' },
  part: {},
}

const call = (names: string[], ...args: Specs[]): Specs =>
  fc.tuple(pick(names), ...args).map(([name, ...rest]) => op(name, ...rest))

function fieldTests(kind: string, field: Specs): Specs {
  const fixed = constants[kind].map(constant)
  const list = fc.array(fc.option(constants[kind], { freq: 8 }), { maxLength: 4 }).map(constant)
  const order = ['gt', 'gte', 'lt', 'lte']
  const equality = subject => [call(['eq', 'ne'], subject, fixed), call(['in', 'notIn'], subject, list)]
  // Where a bigint and a fraction are two cases of one value, that value is rounded.
  const orElse = call(['coalesce'], field, kind === 'number' ? fc.constant(constant(7)) : fixed)
  const subject = fc.oneof({ weight: 6, arbitrary: field }, { weight: 1, arbitrary: orElse })
  const tests = [...equality(subject), call(['isNull', 'isNotNull'], field)]
  if (kind !== 'flag') tests.push(call(order, subject, fixed))
  if (kind === 'integer') {
    const once = call(['add', 'sub', 'mul', 'div'], field, pick([2, -3, 0.1, 60_000]).map(constant))
    tests.push(
      call([...order, 'eq'], fc.oneof(once, call(['floor', 'round', 'ceil', 'neg', 'abs'], once)), fixed),
    )
  }
  if (kind === 'text' || kind === 'label') {
    const cased = fc.oneof(field, field, call(['lower', 'upper'], field))
    const matches = fc.oneof(
      ...equality(cased),
      { weight: 4, arbitrary: call(['contains', 'startsWith', 'endsWith'], cased, fixed) },
      { weight: 2, arbitrary: call(['like'], cased, patterns.map(constant)) },
    )
    const folded = fc.tuple(matches, fc.boolean()).map(([spec, ignoreCase]) => ({ ...spec, ignoreCase }))
    const length = call([...order, 'eq'], call(['length'], field), pick(values.smallInts).map(constant))
    tests.push(folded, folded, folded, folded, folded, length)
  }
  return fc.oneof(...tests)
}

export function shapesOf(fields: Fields) {
  /** The row of this variable, and the to-one rows that it leads to. */
  function rowsFrom(entity: string, row: Spec, hops: number): [string, Spec][] {
    const next = hops ? Object.entries<string>(toOne[entity]) : []
    return [[entity, row], ...next.flatMap(([name, to]) => rowsFrom(to, get(row, name), hops - 1))]
  }

  const testsOf = ([entity, row]: [string, Spec]) =>
    fc.oneof(
      ...Object.entries(fields[entity]).flatMap(([kind, names]) =>
        names.map(name => fieldTests(kind, fc.constant(get(row, name)))),
      ),
    )

  const made = new Map<string, Specs>()
  function condition(entity: string, index: number, depth: number): Specs {
    const key = `${entity} ${index} ${depth}`
    if (made.has(key)) return made.get(key)!
    const [own, ...others] = rowsFrom(entity, variable(index), 2)
    const options = [testsOf(own), testsOf(own), testsOf(own)]
    if (others.length) {
      const presence = call(['isNull', 'isNotNull'], pick(others.map(([, row]) => row)))
      options.push(fc.oneof(presence, ...others.map(testsOf)))
    }
    if (depth) {
      const inner = condition(entity, index, depth - 1)
      const nested = [own, own, ...others.slice(0, 2)].flatMap(([from, row]) =>
        Object.entries<string>(toMany[from]).map(([name, to]) =>
          fc
            .tuple(pick(['any', 'all', 'none']), condition(to, index + 1, depth - 1))
            .map(([each, body]): Spec => ({ t: 'each', op: each, of: get(row, name), body })),
        ),
      )
      const junction = call(['and', 'or'], inner, inner)
      options.push(call(['not'], inner), junction, junction, junction, fc.oneof(...nested))
    }
    return made.set(key, fc.oneof(...options)).get(key)!
  }

  const scopeOf = entity => call(['or'], condition(entity, 0, 0), condition(entity, 0, 0))
  const everyScope = Object.fromEntries(Object.keys(fields).map(entity => [entity, scopeOf(entity)]))
  const scopes = fc.oneof(
    { weight: 3, arbitrary: fc.constant({}) },
    { weight: 1, arbitrary: fc.record(everyScope, { requiredKeys: [], noNullPrototype: true }) },
  )

  /** Queries that sort by, and select, these paths. */
  function queries(paths: string[], include?: fc.Arbitrary<QuerySpec['include']>): fc.Arbitrary<QuerySpec> {
    const member = pick(paths.map(path => path.split('.').reduce(get, variable(0))))
    const key = fc.record({
      key: member,
      direction: pick(['asc', 'desc'] as const),
      nulls: pick([undefined, 'first', 'last'] as const),
    })
    return fc.record({
      where: fc.option(condition('item', 0, 1), { nil: undefined, freq: 2 }),
      order: fc.array(key, { maxLength: 3 }),
      cuts: fc.constant([]),
      skip: pick([0, 0, 1, 150]),
      take: pick([1, 7, 60]),
      values: fc.array(member, { maxLength: 3 }),
      include: include ?? fc.constant(undefined),
    })
  }

  return { condition, conditions: condition('item', 0, 3), scopes, queries }
}
