import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { builds, compile, judge, raisesAlarm, type Build } from './lambda-source.js'

const BUILDS = Object.keys(builds) as Build[]

describe('random lambdas', () => {
  const name = fc.constantFrom('t', 't', 'u', 'form')
  /** Fills in N with a name, E with an expression, and S with a statement. */
  const forms = (tie, texts: string[]) =>
    texts.map(text =>
      fc
        .tuple(
          ...text
            .split(/\b([NES])\b/)
            .map((part, i) => (i % 2 ? (part === 'N' ? name : tie(part)) : fc.constant(part))),
        )
        .map(parts => parts.join('')),
    )
  const leaves = [
    'N',
    'N.a',
    'N.t',
    'N.a.eq(1)',
    '1',
    '"(t.a || \\""',
    "'(t.a ?? `'",
    '/[/](t.a||")/g',
    '`(t.a || $`',
  ]
  // prettier-ignore
  const expressions = [
    'E || E', 'N.a || E', 'N || E', '(N.a ?? (E))', '((E) ?? N)', 'flag && E', '!E', '(E)', '(E).t', 'N.b(E, E)', 'N?.b(E)',
    'N[E]', 'warn(N)', '[E, N]', '({ t: E, N })', '(flag ? E : E)', 'E / E', 'E === E', 'typeof E', '`${E}(t.a || ${E}`',
    '/* (t.a || */ E', '(E // (t.a || \n)', '(N => E)', 'list.map(N => E, E)', '((i, N) => E)', '(({ a: N }) => E)',
    '(([N]) => E)', '((...N) => E)', '((N = E) => E)', '(function (N) { S })', '(function N() { S })', '({ m(N) { S } })',
    '(() => { S })', '(N = form)', '([N] = list)', '({ N } = form)', '(N &&= form)',
  ]
  // prettier-ignore
  const statements = [
    'return E;', 'warn(E);', 'S S', '{ let N = form; warn(E); }', '{ let i, N; warn(E); }', '{ const { N } = form; warn(E); }',
    'if (E) { S }', 'if (flag) /(t.a||b)/.test(E);', 'for (const N of list) warn(E);', 'for (N in form) { S }',
    'try { S } catch (N) { S }', '{ class N {} warn(E); }', '{ warn(E); } /(t.a||b)/.test(E);',
  ]
  const { S } = fc.letrec<{ E: string; S: string }>(tie => ({
    E: fc.oneof(
      { maxDepth: 4, depthIdentifier: 'code' },
      fc.oneof(...forms(tie, leaves)),
      { weight: 3, arbitrary: fc.oneof(...forms(tie, expressions)) },
      fc.oneof(...forms(tie, expressions.slice(0, 4))),
    ),
    S: fc.oneof({ maxDepth: 3 }, ...forms(tie, ['return E;']), fc.oneof(...forms(tie, statements))),
  }))
  const lambda = fc
    .tuple(fc.constantFrom('t', '(t, u)', '({ t, a: u })'), S)
    .map(([head, body]) => `${head} => { ${body} }`)
  const sources = fc.sample(lambda, { seed: 11, numRuns: 3000 })
  const verdicts = judge(sources)
  const judged = (verdict: string) => sources.filter((_, i) => verdicts[i] === verdict)
  const legal = judged('legal')

  it.each(BUILDS)('raise no false alarm, %s', build => {
    expect(legal.filter(source => /\|\||\?\?/.test(source)).length).toBeGreaterThan(1000)
    const lambdas = compile(legal, build)
    expect(legal.filter((_, i) => raisesAlarm(lambdas[i]))).toEqual([])
  })

  // A compiler may remove an assignment that never runs, after which the alarm is right.
  it('raise no alarm for a parameter that is assigned', () => {
    const lambdas = compile(judged('reassigned'), 'as written')
    expect(lambdas.length).toBeGreaterThan(20)
    expect(lambdas.filter(raisesAlarm).map(String)).toEqual([])
  })

  it('are mostly refused when wrong, though they are full of doubtful code', () => {
    const faulty = compile(judged('wrong'), 'as written')
    expect(faulty.filter(raisesAlarm).length).toBeGreaterThan(faulty.length / 2)
  })
})
