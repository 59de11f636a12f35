// Each case is a file. `«…»` marks what its rule must report, and no rule may report anything else.

const OURS = `
import { allOf, anyOf, defineModel, defineOperator, expression, include, matchAll, predicate, query, starter, when, withComputed } from 'predikit'
import type { Condition, JsonRef, OwnOperator, Predicate, Query, Ref, Scopes, Test } from 'predikit'
import { defineForm, parseFilter } from 'predikit/input'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { prismaAdapter, type PrismaAdapter, type PrismaWhere } from 'predikit/prisma'
const p = predicate(t => t.a.eq(1)), q = predicate(t => t.b.eq(2))
const sql = kyselyAdapter({ model }), filters = prismaAdapter({ model })
`

/** A file that imports predikit itself. */
export const direct = (code: string) => OURS + code

/** A file that gets everything from the application's own modules. */
export const indirect = (code: string) =>
  `import { base, extra, isLong, isRock, tracks } from './rules.js'\nimport { db, filters, sql } from '@/db'\n${code}`

export const reported: Record<string, string[]> = {
  'no-discarded-result': [
    ...[
      '«p.and(q)»; «p.or(q)»; «p.not()»; «p.andIf(flag, q)»; «p.orIfPresent(x, f)»',
      'const s = starter({ whenEmpty: "all" }); for (const rule of rules) «s.and(rule)»',
      'let s = matchAll(); s = s.and(p); if (flag) «s.and(q).or(p)»',
      'const all = query(); «all.where(p)»; «all.orderBy(t => t.id)»; «all.take(1)»',
      '«sql.scoped(mine)»; «filters.unscoped()»',
      'rules.forEach(rule => «p.and(rule)»); rules.forEach(function (rule) { return «p.or(rule)» })',
      'rules.map(rule => «p.and(rule)»)',
      'flag && «p.and(q)»; flag ? «p.and(q)» : «p.or(q)»; («p.not()», done())',
      'function f(a: Predicate<T>, b?: Query<T>) { «a.and(q)»; «b?.where(q)» }',
      'type Filter = Predicate<T>; interface O { filter: Filter }; function f({ filter }: O, o: O) { «filter.and(q)»; «o.filter.or(q)» }',
      'class A { #p = matchAll(); r: Query<T>; constructor(private s: Predicate<T>) {} add(x) { «this.#p.and(x)»; «this.r.where(x)»; «this.s.or(x)» } }',
      'function make() { return starter({ whenEmpty: "all" }) }; const s = make(); «s.and(x)»',
      'const s = defineForm(entity, {}).parse(input); «s.and(x)»; «parseFilter(entity, text, {}).and(x)»',
      'const s = fromElsewhere(); «s.and(x)»; toFilter(s)',
      'const s = fromElsewhere(); «s.take(5)»; runQuery(s, rows)',
      'predicate(t => { const c = t.a.eq(1); «c.and(t.b.eq(2))»; return c })',
      'const odd = defineOperator("odd", rules); predicate(t => { const c = odd(t.a); «c.and(t.b)»; return c })',
      'void query().include("lines", lines => { «lines.take(1)»; return lines })',
    ].map(direct),
    ...[
      '«base.andIf(flag, isLong)»',
      '«base.and(t => t.name.eq("x"))»; «base.or(isLong)»',
      '«tracks.where(t => t.lines.any(l => l.price.gt(1)))»; «tracks.orderBy(t => t.id)»',
      'const s = base(); «s.and(isLong)»; db.selectFrom("Track").where(sql.where("track", s))',
      'const s = base(); «s.and(isLong)»; prisma.user.findMany({ where: filters.where("user", s) })',
      '«sql.scoped({ invoice: i => i.tenant.eq(id) })»; «ctx.sql.scoped(scopesOf(user))»; «filters.unscoped("user")»',
    ].map(indirect),
    'import * as pk from "predikit"; const s = pk.matchAll(); «s.and(x)»',
    'import { matchAll as all } from "predikit"; «all().and(x)»',
    'const { query: from } = require("predikit"); const pk = require("predikit"); «from().where(x)»; «pk.query().take(1)»',
    'const { matchAll } = await import("predikit"); «matchAll().and(x)»',
    'import { starter } from "./lib.js"; const s = starter({ whenEmpty: "all" }); «s.and(x)»',
  ],
  'no-js-operator': [
    ...[
      'use(«p && q», «p || q», «!p», «p && flag», «p.and(q) || other»)',
      'let s = p; «s &&= q»; if («s») run()',
      'function f(a: Predicate<T>, b: Predicate<T>) { return [«a && b», «a || other», «!a»] }',
      'predicate(t => «t.a.eq(1) || t.b.eq(2)»); void p.and(t => «t.a.eq(1) && flag»)',
      'predicate(t => («t.a ?? 0»).lt(5)); predicate(({ end }) => «!end» || end.gt(5))',
      'predicate(t => («t.active» ? t.a : t.b).eq(1))',
      'predicate(t => { if (flag && «t.active») return p; switch («t.kind») {} return q })',
      'predicate(t => «t.a === 1»); predicate(t => «5 < t.a»); predicate(t => t.a.eq(`${«t.b»}!`))',
      'predicate(t => { const a = t.a.eq(1); const { b } = t; const c = a; return anyOf([«c || b», «b || c»]) })',
      'predicate(t => t.lines.any(l => «l.a.eq(1) || t.b.eq(2)»))',
      'predicate(t => allOf(words.map(word => «t.a.eq(word) || t.b.eq(word)»)))',
      'anyOf([t => «!t.a», ...ids.map(id => t => «t.a || t.b»)])',
      'void p.andIfPresent(text, (t, text) => «t.a || t.b»); void p.orIf(flag, t => «!t.a»)',
      'void query().orderBy(t => «t.a ?? t.b»).select(t => ({ a: «t.a + 1» }))',
      'expression((a, b) => «b || a»); predicate(t => «isRock.invoke(t.genre) || t.b»)',
      'const helper = (t: Ref<T>, c: Condition) => [«t.a || t.b», «!c»]',
      'const named = t => «t.a || t.b»; function other(t) { return «!t.a» }; void p.and(named).or(other)',
      'const test: Test<T> = t => «!t.a»; const of = (id): Scopes<M> => ({ invoice: i => «i.a || i.b» })',
      'sql.where("track", t => «!t.a»); void sql.scoped({ a: t => «!t.a» }); toFilter(p, { scopes: { a: t => «!t.a» } })',
      'withComputed(model, { track: { x: t => «t.a ?? 0» } }); defineModel({ track: { computed: { x: t => «-t.a» } } })',
      'predicate(t => «t.roles.has("a") || t.spec.at("b").asBoolean()»); predicate(t => «t.spec.at("n").asNumber() > 1»)',
      'predicate(t => t.spec.at("tags").asList().any(v => «!v.asText()»)); predicate(t => t.album.where(a => «!a.b»).isNull())',
      'const odd = defineOperator("odd", rules); predicate(t => «odd(t.a) || odd(t.b)»); predicate(t => «!odd(t.a)»)',
      'const own = { size: defineOperator("size", rules) }; predicate(t => «own.size(t.a) > 3»)',
      'const helper = (odd: OwnOperator<O, R>, spec: JsonRef) => [«!odd(1)», «spec.at("a") ?? 1»]',
      'defineForm(entity, { x: { type: "text", where: (t, value) => «t.a || t.b» } })',
    ].map(direct),
    ...[
      'void base.and(t => «t.a.eq(1) || t.b.eq(2)»)',
      'void base.and(t => «t.roles.hasAny(mine) || t.roles.hasAll(theirs)»)',
      'sql.where("track", t => { const a = t.a.eq(1); return «a || t.b.eq(2)» })',
      'void base.andIf(flag, isLong).or(isRock); use(«isLong && isRock», «!isRock»)',
    ].map(indirect),
  ],
  'no-unscoped-spread': [
    direct('use(sql.unscoped(«...names»), filters.scoped(s).unscoped(«...a», ...b))'),
    indirect('use(sql.unscoped(«...(isAdmin ? ["invoice"] : [])»))'),
  ],
  'no-overwritten-where': [
    ...[
      'use({ ...filters.where("user", p), «...filters.where("user", q)» })',
      'const a = filters.where(name, p); use({ ...a, id: 1, «AND: [own]» }, { "AND": [own], «...a» })',
      'const a = filters.where(name, p); use({ ...(flag ? a : {}), «...(other && { AND: [own] })» })',
      'const a = { ...filters.where(name, p), id: 1 }; Object.assign({}, a, «filters.where(name, q)»)',
      'function f(a: PrismaWhere, from: PrismaAdapter<M>) { return { ...a, «...from.where(name, x)» } }',
    ].map(direct),
    indirect('const a = filters.where("user", isLong); use({ ...a, «...filters.where("user", isRock)» })'),
  ],
}

export const silent: string[] = [
  direct(
    'const odd = defineOperator("odd", { memory: (a, b) => !a || a > b, sql: { sqlite: (sql, a) => sql`${a} % 2` } }); use(odd || other)',
  ),
  indirect('use(base.and(row => row.tags.has("a") || row.names.at(0)))'),
  ...[
    'let s = p; s = s.and(q); use(s.or(q)); const t = rules.map(rule => p.and(rule)); rules.reduce((a, b) => p.and(b), p)',
    'void p.and(q); expect(() => p.and(1)).toThrow(); parseFilter(entity, text, {}); defineForm(entity, {}).parse(input)',
    'function f(p, query) { p.and(x); query().where(x) }',
    'use(flag && p, (flag && p) || q, p === q, p.isStarted && q, !p.isStarted, p.equals(q) || flag)',
    'function f(b: Predicate<T> | null, a?: Predicate<T>) { if (!a || b) run(); return [a ?? matchAll(), a || q, a && q, !b, b ? b : q] }',
    'function f(a: Predicate<T>) { if (!a) throw e; if (a && flag) run(); return [a || matchAll(), a && a.and(q), !!a, a ?? q] }',
    'let s; for (const x of xs) s = s ? s.or(x) : predicate(x); use(s || q, !s)',
    'let s = p; if (flag) s = undefined; use(s && q); const m = flag ? p : null; use(m || q)',
    'function find(): Predicate<T> | undefined {}; function pick() { if (flag) return p }; use(find() || q, pick() || q)',
    'function f(a?: Predicate<T>) { return [a?.and(q) || q, (a as Predicate<T>) || q] }',
    'async function load() { return p }; use(load() || q)',
    'predicate(t => t.name.eq(text || "x")); predicate(t => (flag && t.a.eq(1)) || t.b.eq(2))',
    'predicate(t => (flag ? t.a : t.b).eq(n > 1 ? n + 1 : -n)); predicate(t => when(t.a, 1, 2).eq(1))',
    'predicate(t => { let c; for (const w of words) c = c ? c.or(t.a.eq(w)) : t.a.eq(w); return c ?? matchAll() })',
    'void p.andIfPresent(range, (t, { min, max }) => (min && max ? t.a.between(min, max) : t.a.gt(min ?? 0)))',
    'predicate(t => t.id.in(rows.filter(t => t.a || !t.b).map(t => t.id)))',
    'void p.andIf(rows.some(r => r.a || r.b), q); const f = (t: Ref<T>, c?: Condition) => (c ? c.and(t.a) : t.a)',
    'defineForm(entity, { x: { type: "boolean", where: (_, long) => (long ? p : p.not()) } })',
    'parseFilter(entity, text, { converters: { a: text => text || null } }); toFilter(p, { entity: e })',
    'use(sql.unscoped(), sql.unscoped(names), sql.unscoped("a", ...rest), sql.unscoped(...["a"]))',
    'const a = filters.where(name, p); use({ ...a, id: 1 }, { AND: [a, a] }, { ...a, OR: [x] }, { ...a, AND: [...a.AND, own] })',
    'use({ ...other, AND: [own] }, { ...sql.where("a", p), AND: 1 }, { AND: 1, ...{ AND: 2 } })',
    'class B { and(x) { this.all.push(x) } add() { this.and(p) } }; const b = new B(); b.and(p); function f(c: B) { c.and(p) }',
    'const a = b, b = a; a.and(x); const f = () => f(); f().and(x); type A = A; let c: A; c.and(x); use({ ...a, ...b })',
  ].map(direct),
  ...[
    'use(flag && isLong, extra ?? base, extra && isLong)',
    'let s = base.andIf(flag, isLong); if (extra) s = s.and(extra); use(extra || isLong, !extra)',
    // knex and TypeORM
    'const b = db("users"); b.where("id", 1); b.where({ a: 1 }); b.where(w => w.where("a", 1).orWhere("b", 2)); b.orderBy("id")',
    'const b = db("users"); b.where(function () { this.or.where("a", 1) }); b.where("id", s => s.select("id")); b.where(w => { if (w) w.and.whereIn("a", x) })',
    'const b = db.createQueryBuilder("u"); b.where("u.id = :id", { id }); b.andWhere(x); b.skip(1).take(5); b.orderBy("u.id")',
    // Kysely and Drizzle
    'db.selectFrom("a").where(eb => eb.and([flag && eb("a", "=", 1)]) || eb.not(x)).where(({ eb }) => eb.between("a", 1, 2) ?? x)',
    'db.selectFrom("a").where(eb => eb.fn.any("a") || x).select(eb => eb.fn.count("a") ?? y)',
    'const b = db.select().from(tracks).$dynamic(); b.where(sql.where(tracks, isLong)); b.orderBy(tracks.id)',
    // Mongoose, Sequelize, Cypress and a container
    'const found = db.find(); found.or([{ a: 1 }]); found.and([{ b: 1 }]); db.User.unscoped(); db.scoped(Token, Service)',
    'cy.get("a").should("exist").and("be.visible").and($a => { expect($a[0].classList.contains("x") && y) })',
    'rows.filter(r => r.price.gt(5) && r.active).forEach(r => r.price.add(1)); rows.some(r => !r.a.eq(1))',
  ].map(indirect),
  'import { z } from "zod"; const a = z.object({}); a.and(z.object({})); a.or(a); use(a && a.or(b))',
  'import Enumerable from "linq"; use(Enumerable.from(rows).where(r => r.price.gt(5) && r.active))',
  'import { query, predicate, type Predicate } from "other"; query().where(x); predicate(t => t.a.eq(1) || t.b); function f(a: Predicate<T>) { a.and(x) }',
  'import { query } from "predikit-like"; query().where(x)',
]

/** Code, and the same after the one suggestion that it gets. `null` means a report without a suggestion. */
export const mends: [string, string | null][] = [
  ['function f() { const s = p; s.and(q); return s }', 'function f() { let s = p; s = s.and(q); return s }'],
  ['let s = p; xs.forEach(x => s.or(x)); use(s)', null],
  [
    'function f(s: Query<T>) { xs.forEach(x => s.where(x)); return s }',
    'function f(s: Query<T>) { xs.forEach(x => (s = s.where(x))); return s }',
  ],
  ['function f(s: Query<T>) { s.where(p) }', null],
  ['export const s = p; s.and(q); use(s)', null],
  ['use(p || q)', 'use(p.or(q))'],
  ['use((flag ? p : q) && q)', 'use((flag ? p : q).and(q))'],
  ['use(!p)', 'use(p.not())'],
  ['use(p && flag)', null],
  ['use(p /* why */ && q)', null],
  ['let s = p; s ||= q', 'let s = p; s = s.or(q)'],
  ['predicate(t => (t.a ?? 0).lt(5))', 'predicate(t => (t.a.coalesce(0)).lt(5))'],
  ['predicate(t => 5 < t.a)', 'predicate(t => t.a.gt(5))'],
  ['predicate(t => t.a !== undefined)', 'predicate(t => t.a.isNotNull())'],
  ['predicate(t => t.end && t.end.gt(5))', null],
  ['predicate(t => !t.end)', null],
  ['use(sql.unscoped(...names))', 'use(sql.unscoped([...names]))'],
  [
    'use({ ...filters.where("a", p), ...filters.where("a", q) })',
    'use({ AND: [filters.where("a", p), filters.where("a", q)] })',
  ],
]
