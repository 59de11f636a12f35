import { allOf, expression, predicate, query } from 'predikit'
import { defineForm } from 'predikit/input'
import { describe, expect, it } from 'vitest'
import { model, refusal } from '../support/people.js'
import { builds, compile, raisesAlarm, type Build } from './lambda-source.js'

const BUILDS = Object.keys(builds) as Build[]
const scope = { text: '', flag: false, list: [{ name: '' }], form: { t: 0 }, key: 'a', warn() {}, allOf }
const rule = predicate<any>(t => t.id.eq(1)) as any

describe.each(BUILDS)('a lambda, %s,', build => {
  const lambdaOf = (source: string) => compile([source], build, scope)[0]

  it.each([
    't => t.a.eq(1) || t.b.eq(2)',
    't => (t.banned || t.deleted).not()',
    't => t.a.eq(t.b || 1)',
    't => !t.end || t.end.gt(5)',
    't => !(t.a.eq(1)) || t.b.eq(2)',
    't => (t.a).eq(1) || t.b.eq(2)',
    't => t[key].eq(1) || t.b.eq(2)',
    't => flag || t.a.eq(1) || t.b.eq(2)',
    't => flag ? t.c : t.a.eq(")") /* ( */ || t.b',
    't => t.a.eq(`${text}}`) || t.b',
    't => t.a.eq(text.replace(/[/"(]/g, "")) || t.b',
    't => t.a.eq(list.length / 2) || t.b.eq(list.length / 4)',
    't => t.list.any(x => x.a.eq(1) || x.b.eq(2))',
    't => t.list.any(x => t.a.eq(1) || x.b.eq(2))',
    't => t.list.any(t => t.a.eq(1)) || t.b.eq(2)',
    't => t.tags.any(tag => !tag || tag.eq("x"))',
    't => allOf(list.map(x => t.a.eq(x.name) || t.b.eq(x.name)))',
    't => { warn(t); return t.a.eq(1)\n || t.b.eq(2) }',
    't => t.a ||= 1',
    'function named(größe) { return größe.a || größe.b }',
    '({ test($) { return $.a || $.b } }).test',
  ])('is refused for ||: %s', source =>
    expect(() => predicate(lambdaOf(source))).toThrow(refusal('misuse', 'a.or(b)')),
  )

  it.each([
    't => (t.a ?? 0).lt(5)',
    't => t.a.eq(t.b.lower() ?? text)',
    't => t.tags.any(tag => (tag ?? "").eq(text))',
    't => t.tags.any(tag => (tag ?? text).eq("x"))',
    't => (t.a ??= 0).lt(5)',
  ])('is refused for ??: %s', source =>
    expect(() => predicate(lambdaOf(source))).toThrow(refusal('misuse', /\?\? after .* a\.coalesce\(b\)/)),
  )

  // For ES5, tsc turns a destructured parameter into a local variable.
  if (!build.includes('ES5'))
    it.each([
      '({ end }) => !end || end.gt(5)',
      '({ a, b }) => a || b',
      '({ album: { title: name } }) => (name ?? text).eq("x")',
    ])('is refused for a destructured parameter: %s', source =>
      expect(raisesAlarm(lambdaOf(source))).toBe(true),
    )

  it.each([
    't => t.name.eq(text || "x")',
    't => t.name.eq(form.u ?? "x")',
    't => (flag && t.a.eq(1)) || t.name.eq("x")',
    't => (flag && !t.a) || t.name.eq("x")',
    't => t.name.eq("t.a || x".slice(-1))',
    "t => t.name.eq('\\', t.a || x'.slice(-1))",
    't => t.name.eq(`(t.a || ${`,t.a ?? `}, t.b || x`.slice(-1))',
    't => /* (t.a || 1) */ t.name.eq("x") // , t.a || 1\n',
    't => t.name.eq("x".replace(/[/](t.a||b)/, ""))',
    't => { if (flag) /(t.a||b)/.test(text) && warn(); return t.name.eq("x") }',
    't => { { warn() } /(t.a||b)/.test(text) && warn(); return t.name.eq("x") }',
    't => t.name.eq(list.map(x => x.name || "x")[0])',
    't => t.name.eq(list.map(t => t.name || "x")[0])',
    't => t.name.eq(list.map((t, i) => t.name || "x")[0])',
    't => t.name.eq(list.map(({ name: t }) => t || "x")[0])',
    't => t.name.eq(list.map(function (t) { return t.name || "x" })[0])',
    't => t.name.eq(list.map(x => { const y = 1, t = x; return t.name || "x" })[0])',
    't => t.name.eq(((get = () => t.name || "x", t) => get())(undefined, list[0]))',
    't => { let name; for (const t of list) name = t.name || "x"; return t.name.eq(name) }',
    't => { try { throw form } catch (t) { text = t.t || "x" } return t.name.eq(text) }',
    't => t.name.eq(form.t || "x")',
    't => t.name.eq(form?.t || "x")',
    't => t.name.eq(warn(t) || "x")',
    't => t.name.eq(warn?.(t) ?? "x")',
    't => t?.name?.eq("x")',
    't => { const { name } = t; t = form; return name.eq(t.t || "x") }',
    't => { const { name } = t; warn(t => 1, [t] = list); return name.eq(t.t || "x") }',
    't => { if (!t) warn(); return t.name.eq("x") }',
    't => { if (t == null) warn(); return t.name.eq("x") }',
    '(t, other) => t.name.eq(other || "x")',
    '({ name } = {}) => name.eq(text || "x")',
    '({ text: t }) => t.eq(text || "x")',
    '(function (t) { return t.name.eq(this.t || "x") }).bind(form)',
  ])('keeps its meaning: %s', source =>
    expect(String(predicate(lambdaOf(source)))).toMatch(/^x => x\.(name|text) == "x"$/),
  )
})

describe('the parameters that are references', () => {
  it('are all those of an expression', () => {
    const [either] = compile(['(a, b) => a.add(b ?? 1)'], 'as written')
    expect(() => expression(either)).toThrow(refusal('misuse', 'coalesce'))
    // The same source, where the second parameter is a value.
    expect(String(rule.andIfPresent(2, either))).toContain('x + 2')
  })

  it('are the first of a key and of a projection', () => {
    /* eslint-disable predikit/no-js-operator -- These are the mistakes under test. */
    expect(() => query<any>().orderBy((t: any) => t.a ?? t.b)).toThrow(refusal('misuse', 'coalesce'))
    expect(() => query<any>().select((t: any) => ({ a: t.a || 'x' }))).toThrow(refusal('misuse', 'coalesce'))
    /* eslint-enable predikit/no-js-operator */
  })

  it.each(['andIfPresent', 'orIfPresent'])('are the first of %s', method => {
    expect(() => rule[method](1, (t, v) => t.a.eq(v) || t.b.eq(v))).toThrow(refusal('misuse', 'a.or(b)'))
    expect(String(rule[method]({}, (t, v) => t.a.eq(v.min || 7)))).toContain('x.a == 7')
    expect(String(rule[method]({}, (t, { min }) => t.a.eq(min ?? 7)))).toContain('x.a == 7')
  })

  it("are the first of a form's own condition", () => {
    const parse = where => defineForm(model.person, { n: { type: 'integer', where } }).parse({ n: '0' })
    expect(() => parse((p, n) => p.age.eq(n) || p.id.eq(n))).toThrow(refusal('misuse', 'a.or(b)'))
    expect(String(parse((p, n) => p.age.eq(n || 7)))).toBe('x => x.age == 7')
  })
})

it('gives each of many lambdas its own verdict, each time', () => {
  const sources = Array.from({ length: 1200 }, (_, i) => `t => t.a.eq(${i % 2 ? 't.b' : i} || ${i})`)
  const lambdas = compile(sources, 'as written')
  for (const _ of ['first', 'again'])
    expect(lambdas.map(raisesAlarm)).toEqual(sources.map((_, i) => i % 2 === 1))
})
