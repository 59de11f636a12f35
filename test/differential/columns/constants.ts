// What a random spec can name, and the constants of each kind of value.
import fc from 'fast-check'
import { pick, type Specs } from '../combinators.js'
import { constant, type Spec } from '../spec.js'
import { labelOf } from './data.js'
import { level, shade } from './schema.js'
import * as values from './values.js'

export const meaning = (spec: Spec, means: Spec): Spec => ({ ...spec, means })
const plain = (from: readonly unknown[]) => pick(from.map(constant))
const read = <V>(from: readonly V[], as: (value: V) => unknown) =>
  pick(from.map(value => meaning(constant(value), constant(as(value)))))

const spelledTimes = {
  '09:00': '09:00:00',
  '09:00:00.500': '09:00:00.5',
  '00:00:00.0': '00:00:00',
  '11:59': '11:59:00',
}

/** Constants that can stand in for a value of the kind, as in `coalesce`. */
export const operands = {
  text: plain([...values.texts, ...values.codes, ...shade.values, 'R', 'low', 'LOW']),
  number: plain(values.floats),
  integer: plain(values.wideIntegers),
  flag: plain([true, false]),
  bytes: plain(values.bytes),
  time: fc.oneof(
    plain(values.times),
    read(Object.keys(spelledTimes), time => spelledTimes[time]),
  ),
  uuid: plain(values.uuids),
  level: read(level.values, labelOf),
  shade: plain(shade.values),
  single: read([...values.singles, 1e300], Math.fround),
  year: plain([...values.years, 24, 69, 70, 99, 1900, 3000]),
  bigint: plain(values.bigints),
  decimal: plain(values.decimals),
  date: plain(values.instants),
}

export type Kind = keyof typeof operands

const further: Partial<Record<Kind, Specs>> = {
  integer: plain([1.5, 2 ** 31, 2 ** 40, -1e300]),
  uuid: fc.oneof(
    read(
      values.uuids.map(uuid => uuid.toUpperCase()),
      uuid => uuid.toLowerCase(),
    ),
    plain(['', '8', 'nonsense']),
  ),
  shade: plain(['R', 'blue', 'h']),
  year: plain([2000.5, -1]),
  bigint: plain([0, 2n ** 63n]),
  decimal: plain([0.075, 1e300]),
}

/** Constants to compare with, of which some are values that no such column can hold. */
export const comparands = (kind: Kind): Specs =>
  further[kind] ? fc.oneof({ weight: 3, arbitrary: operands[kind] }, further[kind]) : operands[kind]

export const orNull = (specs: Specs): Specs =>
  fc.oneof({ weight: 11, arbitrary: specs }, fc.constant(constant(null)))

/** Values that no row holds. They make a list so long that SQL passes it as one parameter. */
const fillers: Partial<Record<Kind, (i: number) => unknown>> = {
  text: i => `filler ${i}`,
  number: i => 1000 + i,
  integer: i => 1000 + i,
  year: i => 2200 + i,
  single: i => 1000 + i,
  bytes: i => Uint8Array.of(1, i >> 8, i),
  time: i => `01:00:00.${i}1`,
  uuid: i => `11111111-0000-4000-8000-${`${i}`.padStart(12, '0')}`,
}

export function listsOf(kind: Kind, maxLength: number, longLength = 0): Specs {
  const filler = fillers[kind]
    ? Array.from({ length: longLength }, (_, i) => constant(fillers[kind]!(i)))
    : []
  return fc.tuple(fc.array(orNull(comparands(kind)), { maxLength }), fc.nat(7)).map(([some, eighth]) => {
    const all: any[] = eighth ? some : [...some, ...filler]
    return meaning(
      constant(all.map(each => each.value)),
      constant(all.map(each => (each.means ?? each).value)),
    )
  })
}

export const patterns = plain(['_', '%e', 'vo_e', '%É%', 'a%', '%\\%%', '__', '%a_', 'R%', '0%20'])

/** Mostly one key, as longer paths seldom lead anywhere. */
const key = fc.oneof({ weight: 3, arbitrary: pick(values.plainKeys) }, pick([0, 0, 1, 3]))
export const paths = fc.oneof(
  { weight: 2, arbitrary: fc.tuple(key) },
  fc.array(key, { minLength: 2, maxLength: 3 }),
)

export const fields: Record<string, Partial<Record<Kind | 'json' | 'opaque', string[]>>> = {
  device: {
    text: ['name', 'code'],
    integer: ['id'],
    json: ['spec', 'answers'],
    bytes: ['vaultId'],
    uuid: ['accountId'],
    time: ['opens', 'closes'],
    level: ['priority'],
    shade: ['shade'],
    single: ['weight'],
    year: ['built'],
    opaque: ['place'],
  },
  vault: { text: ['name'], bytes: ['id'], time: ['opens'] },
  account: { uuid: ['id'], level: ['priority'], json: ['answers'], bytes: ['vaultId'] },
  remark: { integer: ['id', 'targetId'], shade: ['shade'], level: ['priority'], json: ['answers'] },
}

export const lists: Record<string, Partial<Record<Kind, string[]>>> = {
  device: {
    text: ['roles', 'words', 'mixedTexts'],
    integer: ['sizes', 'smalls'],
    number: ['ratios', 'mixedNumbers'],
    flag: ['switches', 'mixedFlags'],
    uuid: ['tokens'],
    level: ['levels'],
    shade: ['shades'],
    bigint: ['serials'],
    decimal: ['prices'],
    date: ['days', 'instants'],
    bytes: ['digests'],
    time: ['alarms'],
  },
  vault: { text: ['roles'] },
}

export const toOne = [
  ['device', 'vault', 'vault'],
  ['device', 'account', 'account'],
  ['device', 'keeper', 'vault'],
  ['device', 'gravest', 'remark'],
  ['account', 'vault', 'vault'],
  ['remark', 'device', 'device'],
] as const

export const toMany = [
  ['device', 'allRemarks', 'remark'],
  ['device', 'remarks', 'remark'],
  ['vault', 'devices', 'device'],
  ['account', 'devices', 'device'],
] as const
