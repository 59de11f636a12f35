// Random values and conditions over the second schema. A stack holds the type of each variable: an entity, a kind or `json`.
import fc from 'fast-check'
import { anyOf, bare, call, choose, each, member, memo, pick, type Specs } from '../combinators.js'
import { constant, get, op, variable, type Spec } from '../spec.js'
import {
  comparands,
  fields,
  lists,
  listsOf,
  meaning,
  operands,
  orNull,
  paths,
  patterns,
  toMany,
  toOne,
  type Kind,
} from './constants.js'
import { ownOperators } from './operators.js'
import { oddKeys } from './values.js'

export type Stack = string[]
type Maybe = Specs | undefined

const entities = Object.keys(fields)

/** SQLite has no 4-byte floats, and only PostgreSQL has lists of some types, so those kinds are rare. */
const weights: Record<Kind, number> = {
  text: 24,
  number: 12,
  integer: 8,
  flag: 5,
  bytes: 6,
  time: 6,
  uuid: 6,
  level: 8,
  shade: 4,
  year: 3,
  single: 2,
  bigint: 1,
  decimal: 1,
  date: 2,
}
const kinds = Object.keys(weights) as Kind[]
const ofAnyKind = (make: (kind: Kind) => Maybe) =>
  choose(...kinds.map(kind => [weights[kind], make(kind)] as [number, Maybe]))
const ORDERED = kinds.filter(kind => kind !== 'flag' && kind !== 'bytes')

const own = (name: keyof typeof ownOperators, ...args: Maybe[]) =>
  call(name, ...args)?.map(spec => ({ ...spec, own: ownOperators[name] }) as Spec)

const variables = (type: string, stack: Stack): Maybe =>
  choose(...stack.map((each, i) => [1 + 3 * i, each === type && fc.constant(variable(i))] as [number, Specs]))

const row = memo((entity: string, stack: Stack): Maybe =>
  choose(
    [6, variables(entity, stack)],
    ...toOne.map(
      ([from, name, to]) => [1, to === entity && member(variables(from, stack), [name])] as [number, Specs],
    ),
  ),
)

/** A member of any row in reach, mostly of the innermost variable. */
const onRows = (stack: Stack, make: (rows: Specs, entity: string) => Maybe): Maybe =>
  choose(
    ...entities.map(
      entity =>
        [entity === stack.at(-1) ? 8 : 1, row(entity, stack) && make(row(entity, stack)!, entity)] as [
          number,
          Maybe,
        ],
    ),
  )

const stored = memo((type: string, stack: Stack) =>
  choose(
    [3, variables(type, stack)],
    [1, onRows(stack, (rows, entity) => member(rows, fields[entity][type]))],
  ),
)

const at = (json: Spec, keys: readonly unknown[]) => op('at', json, ...keys.map(constant))

/** A declared member of `spec`, with its meaning spelled out. */
const declared = (stack: Stack, path: string[], read: (json: Spec) => Spec): Maybe =>
  member(row('device', stack), ['spec'])?.map(spec => meaning(path.reduce(get, spec), read(at(spec, path))))

const json = memo((stack: Stack): Maybe => {
  const root = choose([6, stored('json', stack)], [1, declared(stack, ['e'], found => found)])
  const odd = member(row('device', stack), ['odd'])
  return choose(
    [6, root && fc.tuple(root, paths).map(([from, keys]) => at(from, keys))],
    [1, root],
    [6, variables('json', stack)],
    [
      2,
      odd &&
        fc
          .tuple(odd, pick(oddKeys), pick([[], [], [0]]))
          .map(([from, key, rest]) => at(from, [key, ...rest])),
    ],
  )
})

function fromJson(kind: Kind, stack: Stack): Maybe {
  const [reader, ...members] =
    { text: ['asText', 'b'], number: ['asNumber', 'a', 'e.a'], flag: ['asBoolean', 'c'] }[kind as string] ??
    []
  const named = anyOf(members.map(path => declared(stack, path.split('.'), found => op(reader, found))))
  return reader && choose([3, call(reader, json(stack))], [1, named])
}

/** A list whose elements have this type. */
const list = memo((type: string, stack: Stack): Maybe => {
  if (type === 'json') return call('asList', json(stack))
  const [reader, ...path] = { text: ['asText', 'd'], number: ['asNumber', 'e', 'b'] }[type] ?? []
  return choose(
    [3, onRows(stack, (rows, entity) => member(rows, lists[entity]?.[type]))],
    [1, reader && declared(stack, path, found => op('listOf', found, constant(reader)))],
  )
})

export const related = (entity: string, stack: Stack): Maybe =>
  onRows(stack, (rows, from) =>
    anyOf(toMany.map(([a, name, b]) => a === from && b === entity && member(rows, [name]))),
  )

const collection = memo((type: string, stack: Stack, depth: number): Maybe => {
  const all = entities.includes(type) ? related(type, stack) : list(type, stack)
  return all && choose([4, all], [1, depth > 0 && each(['where'], all, test([...stack, type], 0))])
})

/** Something of a list or of related rows. Two lambdas deep is enough, as each multiplies the work. */
function overCollections(
  stack: Stack,
  depth: number,
  make: (of: Specs, inner: Stack, type: string) => Maybe,
): Maybe {
  if (stack.length > 2) return undefined
  const over = (type: string) => {
    const of = collection(type, stack, depth)
    return of && make(of, [...stack, type], type)
  }
  // Lists of bytes and of times are as rare as the others that only PostgreSQL has.
  const ofValues = choose(
    ...kinds.map(
      kind => [kind === 'bytes' || kind === 'time' ? 1 : weights[kind], over(kind)] as [number, Maybe],
    ),
  )
  return choose([4, ofValues], [2, over('json')], [3, anyOf(entities.map(over))])
}

/** An enum or a uuid under a text operator is its text. */
const anyText = (stack: Stack, depth: number): Maybe =>
  choose(
    [9, value('text', stack, depth)],
    [1, stored('shade', stack)],
    [1, stored('uuid', stack)],
    [1, stored('level', stack)?.map(label => meaning(label, op('textOfLabel', label)))],
  )

function computed(kind: Kind, stack: Stack, depth: number): Maybe[] {
  const of = (other: Kind) => value(other, stack, depth)
  if (kind === 'text')
    return [
      call('trim', anyText(stack, depth)),
      call('concat', anyText(stack, depth), operands.text),
      own('bracketed', anyText(stack, depth)),
    ]
  if (kind === 'number')
    return [
      call(['neg', 'abs'], choose([5, of('number')], [1, stored('single', stack)])),
      own('halfUnlessOne', of('integer')),
    ]
  if (kind !== 'integer') return []
  return [
    call('length', anyText(stack, depth)),
    call('mod', anyOf([of('integer'), of('year')]), fc.constant(constant(7))),
    overCollections(stack, depth, rows => bare(['count'], rows)),
    anyOf([own('byteCount', of('bytes')), own('opaqueSize', stored('opaque', stack))]),
  ]
}

export const value = memo((kind: Kind, stack: Stack, depth: number): Maybe => {
  const leaf = choose([stack.at(-1) === kind ? 6 : 1, stored(kind, stack)], [2, fromJson(kind, stack)])
  // Nothing computes with bytes, and only a 4-byte column rounds the constants that it meets.
  if (!depth || kind === 'bytes' || kind === 'single') return leaf
  const inner = value(kind, stack, depth - 1)
  const other = anyOf([inner, operands[kind]])
  const elements = stack.length < 3 ? collection(kind, stack, depth - 1) : undefined
  const selected = (make: (of: Specs, selector: Maybe) => Maybe) =>
    overCollections(stack, depth - 1, (of, within, type) =>
      type === kind || type === 'json' || entities.includes(type)
        ? make(of, value(kind, within, 0))
        : undefined,
    )
  return choose(
    [8, leaf],
    [1, call('coalesce', inner, other)],
    [1, call('when', test(stack, 0), inner, other)],
    [
      1,
      anyOf([
        bare(['first'], elements),
        each(['first'], elements, variables(kind, [...stack.map(() => ''), kind])),
      ]),
    ],
    [1, ORDERED.includes(kind) && selected((of, selector) => each(['min', 'max'], of, selector))],
    [4, anyOf(computed(kind, stack, depth - 1))],
  )
})

const loosely = (specs: Maybe): Maybe =>
  specs &&
  fc
    .tuple(specs, fc.boolean(), fc.boolean())
    .map(([spec, ignoreCase, ignoreAccents]) => ({ ...spec, ignoreCase, ignoreAccents }) as Spec)

function comparison(kind: Kind, stack: Stack, depth: number): Maybe {
  // What is computed from a uuid is text, and so reads no constant in capitals as a uuid.
  const subject = value(kind, stack, kind === 'uuid' ? 0 : depth)
  const other = choose([5, orNull(comparands(kind))], [1, value(kind, stack, 0)])
  const equality = (operand: Maybe) =>
    choose(
      [2, call(['eq', 'eq', 'ne'], subject, operand)],
      [1, call(['in', 'notIn'], subject, listsOf(kind, 6, 220))],
    )
  const computedUuid = kind === 'uuid' && call(['eq', 'lt'], value(kind, stack, depth), operands.uuid)
  const text = kind === 'text' ? anyText(stack, depth) : undefined
  return choose(
    [5, equality(other)],
    [3, computedUuid],
    [1, call(['isNull', 'isNotNull'], subject)],
    [3, ORDERED.includes(kind) && call(['gt', 'gte', 'lt', 'lte'], subject, other)],
    [1, ORDERED.includes(kind) && call('between', subject, comparands(kind), comparands(kind))],
    [3, kind === 'flag' && subject],
    [3, text && loosely(equality(operands.text))],
    [4, loosely(call(['contains', 'startsWith', 'endsWith'], text, operands.text))],
    [1, call(['eq', 'contains'], call(['lower', 'upper'], text), operands.text)],
    [1, loosely(call('like', text, patterns))],
  )
}

function containment(kind: Kind, stack: Stack): Maybe {
  const of = list(kind, stack)
  const constants = anyOf([
    call('has', of, orNull(comparands(kind))),
    call('hasAny', of, listsOf(kind, 5, 220)),
    call('hasAll', of, listsOf(kind, 2)),
  ])
  return choose(
    [6, constants],
    [3, kind === 'text' && loosely(constants)],
    [1, call('has', of, value(kind, stack, 0))],
  )
}

export const test = memo((stack: Stack, depth: number): Maybe => {
  const last = stack.at(-1) as Kind
  const present = [
    json(stack),
    stored('opaque', stack),
    list('text', stack),
    list('json', stack),
    ...toOne.map(([from, name]) => member(variables(from, stack), [name])),
  ]
  const quantified = (of: Specs, inner: Stack) =>
    choose(
      [6, each(['any', 'any', 'all', 'none'], of, test(inner, depth - 1))],
      [1, bare(['any', 'none'], of)],
    )
  const ownTests = [
    own('hasBits', value('integer', stack, 0), pick([1, 2, 5].map(constant))),
    own(
      'outside',
      value('number', stack, depth),
      fc.constant(constant(1)),
      orNull(fc.constant(constant(99))),
    ),
    own('outside', stored('single', stack), fc.constant(constant(0)), fc.constant(constant(0.1))),
    own('isAbove', anyOf([value('integer', stack, depth), stored('year', stack)]), operands.year),
    own('isSameTime', value('time', stack, depth), anyOf([operands.time, value('time', stack, depth)])),
    own('isSameUuid', value('uuid', stack, depth), anyOf([operands.uuid, value('uuid', stack, depth)])),
    own('hasTwoCharacters', anyText(stack, depth)),
    own('isMorning', value('time', stack, depth)),
  ]
  return choose(
    [30, kinds.includes(last) && comparison(last, stack, 0)],
    [10, ofAnyKind(kind => comparison(kind, stack, depth))],
    [4, ofAnyKind(kind => containment(kind, stack))],
    [1, call(['isNull', 'isNotNull'], anyOf(present))],
    [2, anyOf(ownTests)],
    [6, depth > 0 && overCollections(stack, depth - 1, quantified)],
  )
})

export const condition = memo((stack: Stack, depth: number): Maybe => {
  const inner = depth ? condition(stack, depth - 1) : undefined
  return choose([4, test(stack, depth)], [2, call(['and', 'or'], inner, inner)], [1, call('not', inner)])
})

export const sortKey = (stack: Stack, depth: number) => ofAnyKind(kind => value(kind, stack, depth))!

/** What can be selected: also JSON, and lists whole or filtered. */
export const selectable = (stack: Stack) =>
  choose(
    [3, sortKey(stack, 1)],
    [1, json(stack)],
    [2, ofAnyKind(kind => collection(kind, stack, 1))],
    [1, list('json', stack)],
  )!
