import { parseFilter, parseJSON, parseSort } from 'predikit/input'
import { model } from '../support.js'

const options = { allow: 'all' } as const
const text =
  (make: () => string, syntax: any = 'expression', values: unknown[] = []) =>
  () =>
    parseFilter(model.person, make(), { ...options, syntax, values })
const json = (make: () => unknown) => () => parseJSON(model.person, { predikit: 1, where: make() }, options)

function wrapped<T>(times: number, start: T, wrap: (inner: T) => T) {
  for (let i = 0; i < times; i++) start = wrap(start)
  return start
}

const active = { path: ['active'] }
const numbers = (length: number) => Array.from({ length }, (_, i) => i)

/** Input past the default limits. Much of it is short, and large only once it is spelt out. */
export const excesses: Record<string, () => unknown> = {
  'long text': text(() => 'active || '.repeat(5e6)),
  'long JSON': () => parseJSON(model.person, '['.repeat(5e7), options),
  'a long sort': () => parseSort(model.person, 'id,'.repeat(30_000), options),
  'many conditions': text(() => `${'id>1||'.repeat(16_000)}active`),
  'many bare conditions': text(() => `${'true||'.repeat(16_000)}true`),
  'many operators': text(() => wrapped(14, 'id', e => `(${e}+${e})`)),
  'a long list': text(() => `id in (${'1,'.repeat(49_000)}1)`, 'odata'),
  'a long literal list': text(() => `it.Id <IN> [${"'1',".repeat(24_000)}'1']`, 'literal'),
  'a placeholder used often': text(() => `${'id in @0||'.repeat(999)}true`, 'expression', [numbers(10_000)]),
  negations: text(() => `${'!'.repeat(99_000)}active`),
  'OData negations': text(() => `${'not '.repeat(24_000)}active`, 'odata'),
  'open calls': text(() => 'trim('.repeat(19_000), 'odata'),
  'open lists': text(() => '['.repeat(99_000)),
  'open groups': text(() => `it.Id <EQ> '1' <OR> (`.repeat(4000), 'literal'),
  'a chain of sums': text(() => `id${'+1'.repeat(49_000)}>0`),
  'a chain of methods': text(() => `name${'.trim()'.repeat(14_000)}==""`),
  'a chain of choices': text(() => `${'true?true:'.repeat(9000)}true`),
  'a long path': text(() => `${'manager.'.repeat(12_000)}active`),
  'lambdas from the root': text(() => wrapped(6, 'true', test => `root.pets.any(${test})`)),
  'rounding that triples': text(() => `${wrapped(20, 'balance', e => `round(${e})`)} eq 1`, 'odata'),
  'division that doubles': text(() => `id${' div 2'.repeat(30)} eq 1`, 'odata'),
  'text that grows tenfold': text(() => `name == "a"${'.replace("a", "aaaaaaaaaa")'.repeat(30)}`),
  'a field that grows': text(() => `name${'.replace("a", name)'.repeat(30)} == ""`),
  'deep JSON': json(() => wrapped<object>(100_000, active, test => ({ op: 'not', args: [test] }))),
  'JSON that shares its halves': json(() => wrapped<object>(30, active, e => ({ op: 'and', args: [e, e] }))),
  'JSON that holds itself': json(() => {
    const path: any = { path: ['manager'] }
    return (path.of = path)
  }),
  'wide JSON': json(() => ({ op: 'or', args: new Array(5e6).fill(active) })),
  'a long JSON list': json(() => ({ op: 'in', args: [{ path: ['id'] }, { list: new Array(5e6).fill(1) }] })),
  'long text in JSON': json(() => ({ op: 'eq', args: [{ path: ['name'] }, { value: 'a'.repeat(5e7) }] })),
}
