import { execFileSync } from 'node:child_process'
import { parseFilter, parseJSON, parseSort } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { excesses } from './excesses.js'
import { model, refusal } from '../support.js'

const repeat = (count, part, separator) => new Array(count).fill(part).join(separator)

/** For each limit, its default and a filter of a given size. */
const sized: Record<string, [number, (size: number) => string]> = {
  conditions: [
    1000,
    size => Array.from({ length: size }, (_, i) => (i % 2 ? 'id > 1' : 'active')).join(' || '),
  ],
  depth: [32, size => `${'!'.repeat(size)}active`],
  hops: [5, size => `pets.any(owner.${'manager.'.repeat(size - 2)}active)`],
  list: [10_000, size => `id in [${repeat(size, '1', ',')}]`],
}

const roomy = { conditions: 2000, depth: 64, hops: 10, list: 20_000 }

const routes = {
  text: (text, limits) => parseFilter(model.person, text, { allow: 'all', limits }),
  JSON: (text, limits) =>
    parseJSON(model.person, routes.text(text, roomy).toJSON(), { allow: 'all', limits }),
}

describe.each(Object.entries(routes))('in %s', (_, parse) => {
  test.each(Object.entries(sized))(
    'limits.%s ends at its default, and can be moved',
    (name, [most, make]) => {
      expect(() => parse(make(most), undefined)).not.toThrow()
      const error = refusal(() => parse(make(most + 1), undefined))
      expect(error.code).toBe('limit')
      expect(error.message).toContain(`limits.${name}`)
      expect(() => parse(make(most + 1), { [name]: most + 1 })).not.toThrow()
      expect(refusal(() => parse(make(most), { [name]: most - 1 })).code).toBe('limit')
    },
  )
})

test('text may have 100,000 characters', () => {
  const stored = JSON.stringify(routes.text('active', undefined))
  for (const [parse, text] of [
    [parseFilter, 'active'],
    [parseSort, 'id'],
    [parseJSON, stored],
  ] as const) {
    expect(() => parse(model.person, text.padEnd(100_000), { allow: 'all' })).not.toThrow()
    expect(refusal(() => parse(model.person, text.padEnd(100_001), { allow: 'all' })).code).toBe('limit')
  }
})

test('a sort may have 32 keys', () => {
  expect(parseSort(model.person, repeat(32, 'id', ','), { allow: 'all' })).toHaveLength(32)
  expect(refusal(() => parseSort(model.person, repeat(33, 'id', ','), { allow: 'all' })).code).toBe('limit')
})

test("raised limits still end at the builder's, and not at the end of the stack", () => {
  const limits = { conditions: 1e6, depth: 1e6, hops: 1e6, text: 1e7 }
  for (const text of [
    `${'!'.repeat(1e5)}active`,
    `id${'+1'.repeat(2e4)}>0`,
    `${'manager.'.repeat(2e4)}active`,
    'reports.any('.repeat(1e4),
  ])
    expect(refusal(() => routes.text(text, limits)).code).toBe('limit')
})

test.each(['expression', 'odata', 'literal'] as const)(
  'a run of one token is a short refusal in %s',
  syntax => {
    for (const token of [
      '(',
      '0',
      '0.',
      'a',
      'a.',
      'é',
      '"',
      "'",
      "\\'",
      '<',
      '< ',
      '-',
      '@',
      '$',
      ' ',
      '-(',
    ]) {
      for (const start of ['', 'id ', `it.Joined <EQ> '`]) {
        const text = (start + token.repeat(1e5)).slice(0, 1e5)
        expect(
          refusal(() => parseFilter(model.person, text, { allow: 'all', syntax })).message.length,
        ).toBeLessThan(500)
      }
    }
  },
)

test('every excess is refused under a heap of 256 MB', () => {
  const script = `
    import { excesses } from ${JSON.stringify(new URL('excesses.ts', import.meta.url).href)}
    const codeOf = parse => { try { parse() } catch (error) { return error.code ?? error.message } }
    console.log(JSON.stringify(Object.entries(excesses).map(([name, parse]) => [name, codeOf(parse)])))`
  const flags = ['--max-old-space-size=256', '--import=tsx', '--input-type=module', '--eval', script]
  const codes = JSON.parse(execFileSync(process.execPath, flags, { encoding: 'utf8' }))
  expect(codes).toEqual(Object.keys(excesses).map(name => [name, 'limit']))
})
