// Filters and queries for the schema in shop.ts.
import { defineOperator, query } from 'predikit'

const anyCase = { ignoreCase: true }

export const everyday: [entity: string, test: (row: any) => any][] = [
  ['user', u => u.id.eq('u1')],
  ['user', u => u.id.in(['u1', 'u3', 'u9'])],
  ['user', u => u.tenantId.eq('t_1').and(u.active)],
  ['user', u => u.email.eq('cy@example.com', anyCase)],
  ['user', u => u.email.endsWith('.org')],
  ['user', u => u.name.startsWith('An')],
  ['user', u => u.name.ne('Cy')],
  ['user', u => u.name.isNull()],
  ['user', u => u.profile.bio.contains('databases')],
  ['user', u => u.posts.any(p => p.views.gt(1000))],
  ['user', u => u.posts.all(p => p.deletedAt.isNull())],
  ['user', u => u.posts.none()],
  ['user', u => u.follows.any(f => f.id.eq('u2'))],
  ['user', u => u.posts.count().gte(3)],
  ['post', p => p.title.contains('typescript', anyCase).or(p.author.name.contains('typescript', anyCase))],
  ['post', p => p.title.contains('international', anyCase).not()],
  ['post', p => p.title.lower().contains('linux')],
  ['post', p => p.views.between(10, 700)],
  ['post', p => p.price.lt(9.99)],
  ['post', p => p.priority.in(['LOW', 'MEDIUM'])],
  ['post', p => p.priority.gte('MEDIUM')],
  ['post', p => p.createdAt.gte(new Date('2024-04-01')).and(p.deletedAt.isNull())],
  ['post', p => p.createdAt.year().eq(2024)],
  ['post', p => p.author.tenantId.eq('t_1').and(p.author.active.not())],
  ['post', p => p.tags.any(t => t.name.in(['web', 'css']))],
]

const ALL = 'sqlite postgres mysql'
const SERVERS = 'postgres mysql'
const PG = 'postgres'
const NONE = ''

const isEven = defineOperator('isEven', {
  operands: ['integer'],
  result: 'boolean',
  memory: n => n % 2 === 0,
})
const twice = defineOperator('twice', { operands: ['integer'], result: 'integer', memory: n => n * 2 })

/** A filter, where Prisma runs it, and where it runs its negation if that differs. Elsewhere it is refused. */
type Case = [test: (row: any) => any, runs: string, negated?: string]

const a = g => g.spec.at('a')

const gadgetCases: Case[] = [
  [g => g.spec.isNull(), ALL],
  [g => a(g).isNull(), ALL],
  [g => g.spec.asText().eq('x'), ALL],
  ...['x', '', '5', 'true', 'null', 'é"\\', 'DbNull'].map((text): Case => [g => a(g).asText().eq(text), ALL]),
  [g => a(g).asText().in(['X', '50%', 'a\0']), ALL],
  [g => a(g).at('b').asText().eq('x'), ALL],
  [g => g.spec.at('a.b').asText().eq('x'), ALL],
  [g => g.spec.at("it's").asText().eq('x'), 'sqlite postgres'],
  [g => g.spec.at('a"."b').asText().eq('x'), PG],
  [g => a(g).at('0').asText().eq('x'), 'sqlite mysql'],
  [g => a(g).at(0).asText().eq('x'), ALL, 'sqlite'],
  [g => g.spec.at(0).asText().eq('x'), ALL, 'sqlite'],
  [g => a(g).asBoolean(), ALL],
  [g => a(g).asBoolean().eq(false), ALL],
  [g => a(g).asBoolean().isNull(), ALL],
  [g => a(g).asText().isNotNull(), ALL, NONE],
  [g => a(g).asNumber().isNotNull(), PG, NONE],
  [g => a(g).asList().isNotNull(), SERVERS, NONE],
  [g => a(g).asNumber().in([0, 5, 5.5]), PG],
  [g => a(g).asNumber().gt(5), PG, NONE],
  [g => a(g).asNumber().lte(1e-13), PG, NONE],
  [g => a(g).asNumber().add(1).gt(5), NONE],
  [g => a(g).asText().contains('0%'), PG, NONE],
  [g => a(g).asText().endsWith('\\'), PG, NONE],
  [g => a(g).asText().eq('x', anyCase), NONE],
  [g => a(g).asText().lower().eq('x'), NONE],
  [g => a(g).asText().gt('x'), NONE],
  [
    g =>
      a(g)
        .asList()
        .any(v => v.asText().eq('x')),
    PG,
    NONE,
  ],
  [
    g =>
      a(g)
        .asList()
        .any(v => v.asNumber().eq(5).or(v.asBoolean())),
    PG,
    NONE,
  ],
  [
    g =>
      a(g)
        .asList()
        .any(v => v.at('b').asText().eq('x')),
    NONE,
  ],
  [g => a(g).asList().any(), NONE],
  [g => g.checksum.eq(new Uint8Array([0])), ALL],
  [g => g.checksum.in([new Uint8Array([]), new Uint8Array([255, 1])]), ALL],
  [g => g.priority.lt('HIGH'), ALL],
  [g => g.priority.contains('i', { ignoreCase: true, ignoreAccents: true }), ALL],
  [g => g.serial.gt(2n ** 62n), ALL],
  [g => isEven(g.id), NONE],
  [g => twice(g.id).gt(4), NONE],
]

const serverCases: Case[] = [
  [g => g.code.eq('ab'), SERVERS],
  [g => g.code.endsWith('b'), SERVERS],
  [g => g.ratio.eq(0.1), SERVERS],
  [g => g.ratio.in([1.2345678, 16_777_217]), SERVERS],
  [g => g.ratio.gt(0.1), SERVERS],
  [g => g.ratio.lt(1e300), NONE],
  [g => g.opens.eq('09:30'), SERVERS],
  [g => g.opens.between('09:30:00.001', '23:59:59.999'), SERVERS],
  [g => g.opens.lt('24:00'), NONE],
  [g => g.day.eq(new Date('2024-02-29')), SERVERS],
]

const ownCases: Record<string, Case[]> = {
  sqlite: [],
  mysql: [
    ...serverCases,
    [g => g.made.in([24, 99, 2155]), ALL],
    [g => g.made.gt(24), ALL],
    [g => g.made.lte(1999), ALL],
    [g => g.made.add(1).gt(24), NONE],
  ],
  postgres: [
    ...serverCases,
    [g => g.ref.eq('0A000000-0000-4000-8000-000000000001'), PG],
    [g => g.address.isNull(), PG],
    [g => g.plain.at('a').asNumber().gte(7), PG, NONE],
    [g => g.labels.has('a'), PG],
    [g => g.labels.hasAny(['x,"y}', 'NULL', '\0']), PG],
    [g => g.labels.hasAll(['a', 'b']), PG],
    [g => g.labels.hasAll([]), PG],
    [g => g.labels.hasAny([]), PG],
    [g => g.labels.any(), PG],
    [g => g.labels.isNull(), PG],
    [g => g.sizes.hasAny([2 ** 31 - 1, 2 ** 31, 1.5]), PG],
    [g => g.levels.any(level => level.gte('MEDIUM')), PG],
    [g => g.labels.has('a', anyCase), NONE],
    [g => g.labels.any(label => label.startsWith('a')), NONE],
    [g => g.labels.where(label => label.ne('a')).any(), NONE],
    [g => g.labels.count().gt(1), NONE],
    [g => g.labels.first().eq('a'), NONE],
  ],
}

export const filtersOf = (dialect: string): [entity: string, ...Case][] => [
  ...[...gadgetCases, ...ownCases[dialect]].map((each): [string, ...Case] => ['gadget', ...each]),
  ['post', p => p.title.contains('voce', { ignoreAccents: true }), NONE],
  ['post', p => p.title.contains('c', { ignoreAccents: true }), NONE],
  ['post', p => p.author.where(u => u.active).name.isNotNull(), ALL],
  ['post', p => p.author.where(() => p.views.gt(20)).tenantId.eq('t_1'), ALL],
  ['post', p => p.author.where(u => u.active.or(p.views.gt(20))).isNull(), NONE],
  ['post', p => p.activeAuthor.isNull().or(p.author.name.isNull()), ALL],
  ['user', u => u.popular.any(p => p.priority.eq('HIGH')), ALL],
  ['user', u => u.gadgets.any(g => a(g).asNumber().gt(6)), PG],
  ['user', u => u.gadgets.all(g => a(g).asText().ne('x')), ALL],
  ['user', u => u.fans.any(f => f.id.eq('u2')), ALL],
  ['user', u => u.posts.max(p => p.priority).eq('HIGH'), NONE],
]

const all = query<any>()

export const queriesOf = (dialect: string): [entity: string, query: any, runs: string][] =>
  [
    [
      'gadget',
      all.select(g => ({ sum: g.checksum, spec: g.spec, text: a(g).asText(), n: a(g).asNumber() })),
      ALL,
    ],
    ['gadget', all.orderBy(g => g.checksum).select(g => g.id), ALL],
    [
      'gadget',
      all.orderBy(g => g.priority, 'desc').select(g => ({ id: g.id, priority: g.priority })),
      SERVERS,
    ],
    ['gadget', all.orderBy(g => a(g).asNumber()).select(g => g.id), NONE],
    ['gadget', all.select(g => twice(g.id)), NONE],
    ['user', all.select(u => u.posts.max(p => p.priority)), NONE],
    ['user', all.select(u => ({ popular: u.popular.count() })), ALL],
    ['user', all.select(u => u.profile.where(p => p.id.gt(1)).bio), ALL],
    ['user', all.select(u => ({ all: u.profile.bio, some: u.profile.where(p => p.id.gt(1)).bio })), NONE],
    ['post', all.orderBy(p => p.activeAuthor.id).select(p => p.id), NONE],
    ...(dialect === 'sqlite'
      ? []
      : [['gadget', all.select(g => ({ code: g.code, opens: g.opens, ratio: g.ratio })), SERVERS]]),
    ...(dialect === 'postgres' ? [['gadget', all.select(g => g.sizes), PG]] : []),
  ] as never
