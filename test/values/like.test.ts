import fc from 'fast-check'
import { toFilter } from 'predikit/memory'
import { expect, it } from 'vitest'

it('matches runs of more than 32 places as a regular expression does', () => {
  const text = fc.array(fc.constantFrom('a', 'a', 'a', 'b', '😀'), { minLength: 60, maxLength: 200 })
  const run = fc.record({
    from: fc.nat(100),
    length: fc.nat(99),
    blanks: fc.array(fc.nat(99)),
    wrong: fc.nat(400),
  })
  let matches = 0
  const property = fc.property(text, fc.array(run, { minLength: 1, maxLength: 2 }), (characters, runs) => {
    const parts = runs.map(({ from, length, blanks, wrong }) =>
      characters
        .slice(from, from + length)
        .map((each, i) => (i === wrong ? 'b' : blanks.includes(i) ? '_' : each))
        .join(''),
    )
    const [name, pattern] = [characters.join(''), `%${parts.join('%')}%`]
    const expected = new RegExp(parts.join('.*').replaceAll('_', '.'), 'u').test(name)
    matches += +expected
    expect(toFilter<any>(row => row.name.like(pattern))({ name })).toBe(expected)
  })
  fc.assert(property, { seed: 5, numRuns: 500 })
  expect([matches > 100, matches < 450]).toEqual([true, true])
})
