// Stored rows. JSON is text here, since how a number or a key is written is a part of the data.
import fc from 'fast-check'
import { pick } from '../combinators.js'
import { dataset } from '../oracle.js'
import { furtherFunctions, Label } from './meanings.js'
import { computedSpecs, definition, level, shade } from './schema.js'
import * as values from './values.js'

const orNull = <V>(arbitrary: fc.Arbitrary<V>) => fc.option(arbitrary, { freq: 6 })
const list = (from: readonly unknown[]) => orNull(fc.array(orNull(pick(from)), { maxLength: 4 }))

const quoted = (text: string) => JSON.stringify(text)
const jsonScalar = fc.oneof(
  { weight: 2, arbitrary: pick(values.texts.map(quoted)) },
  { weight: 2, arbitrary: pick(values.numerals) },
  pick(['true', 'false', 'null']),
)
const jsonArray = (element: fc.Arbitrary<string>) =>
  fc.array(element, { maxLength: 4 }).map(all => `[${all.join(', ')}]`)
const jsonObject = (keys: string[], member: fc.Arbitrary<string>, minLength: number, maxLength: number) =>
  fc
    .uniqueArray(fc.tuple(pick(keys), member), { selector: ([key]) => key, minLength, maxLength })
    .map(pairs => `{${pairs.map(([key, value]) => `${quoted(key)}: ${value}`).join(',')}}`)

function json(depth: number): fc.Arbitrary<string> {
  if (!depth) return jsonScalar
  const inner = json(depth - 1)
  return fc.oneof(jsonScalar, jsonScalar, jsonArray(inner), jsonObject(values.plainKeys, inner, 0, 6))
}

/** PHP escapes slashes and all that is not ASCII. */
const asPhpWrites = (text: string) =>
  text
    .replace(/[\u0080-\uffff]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replaceAll('/', '\\/')
const anyWriter = (text: fc.Arbitrary<string>) => fc.oneof(text, text.map(asPhpWrites))

// At the root, memory takes text that looks like an array or an object for JSON that a driver left unparsed.
const document = orNull(
  anyWriter(
    fc.oneof(
      { weight: 5, arbitrary: jsonObject(values.plainKeys, json(2), 4, 7) },
      jsonArray(json(1)),
      jsonScalar.filter(text => !/^"[[{]/.test(text)),
    ),
  ),
)
const mixedList = orNull(
  anyWriter(fc.oneof({ weight: 9, arbitrary: jsonArray(json(1)) }, fc.constant('null'))),
)
const name = orNull(fc.array(pick(values.texts), { minLength: 1, maxLength: 2 }).map(parts => parts.join('')))

function rowsOf(ids: readonly unknown[], seed: number, columns): any[] {
  return fc
    .sample(fc.record(columns, { noNullPrototype: true }), { numRuns: ids.length, seed, unbiased: true })
    .map((row, i) => ({ id: ids[i], ...row }))
}

const counted = (length: number) => Array.from({ length }, (_, i) => i + 1)

export const storedRows = {
  device: rowsOf(counted(100), 1, {
    name,
    spec: document,
    answers: document,
    odd: anyWriter(jsonObject(values.oddKeys, pick(['1', '2', '"a"', '[1]']), 30, 30)),
    roles: list(values.texts),
    words: list(values.texts),
    sizes: list(values.wideIntegers),
    smalls: list(values.integers),
    ratios: list(values.floats.filter(number => Math.abs(number) < 1e308)),
    switches: list([true, false]),
    tokens: list(values.uuids),
    levels: list(level.values),
    shades: list(shade.values),
    serials: list(values.bigints),
    prices: list(values.decimals),
    days: list(values.days),
    instants: list(values.instants),
    digests: list(values.bytes),
    alarms: list(values.times),
    mixedTexts: mixedList,
    mixedNumbers: mixedList,
    mixedFlags: mixedList,
    vaultId: orNull(pick(values.bytes)),
    accountId: orNull(pick(values.uuids)),
    opens: orNull(pick(values.times)),
    closes: pick(values.times),
    priority: orNull(pick(level.values)),
    shade: orNull(pick(shade.values)),
    code: orNull(pick(values.codes)),
    weight: orNull(pick(values.singles.map(Math.fround))),
    built: orNull(pick(values.years)),
    place: orNull(pick(['', 'here', 'far away'])),
  }),
  // Some keys lead nowhere.
  vault: rowsOf(
    values.bytes.filter((_, i) => i % 6 !== 1),
    2,
    { name, roles: list(values.texts), opens: orNull(pick(values.times)) },
  ),
  account: rowsOf(values.uuids.slice(2), 3, {
    priority: pick(level.values),
    answers: document,
    vaultId: orNull(pick(values.bytes)),
  }),
  remark: rowsOf(counted(160), 4, {
    targetId: fc.integer({ min: 1, max: 105 }),
    shade: pick(shade.values),
    priority: orNull(pick(level.values)),
    answers: document,
  }),
}

export const holdsJsonText = field => field.type === 'json' || field.storage === 'json'

/** The rows with their JSON parsed, each value converted, and every relation loaded. */
export function linkedRows(
  convert: (value: any, field: any) => unknown = value => value,
): Record<string, any[]> {
  const read = (value, field) =>
    convert(value !== null && holdsJsonText(field) ? JSON.parse(value) : value, field)
  const rows = Object.fromEntries(
    Object.entries(definition).map(([entity, { fields }]) => [
      entity,
      storedRows[entity].map(row =>
        Object.fromEntries(Object.keys(fields).map(name => [name, read(row[name], fields[name])])),
      ),
    ]),
  )
  for (const [entity, { relations }] of Object.entries(definition))
    for (const [name, { one, many, on }] of Object.entries<any>(relations)) {
      const [[from, to]] = Object.entries<string>(on)
      for (const row of rows[entity]) {
        // Equal bytes are one object in these rows.
        const found = rows[one ?? many].filter(other => other[to] === row[from])
        row[name] = many ? found : (found[0] ?? null)
      }
    }
  return rows
}

export const labelOf = (text: string) => new Label(text, level.values.indexOf(text as never))

const readers = { text: 'asText', float: 'asNumber', boolean: 'asBoolean' }

function forOracle(value, field) {
  if (value === null) return null
  if (field.storage === 'json') return furtherFunctions.listOf(value, readers[field.of])
  if (field.type === 'list') return value.map(element => forOracle(element, field.of))
  return field.ordered ? labelOf(value) : value
}

export const devices = dataset(linkedRows(forOracle), 'device', computedSpecs)
