// Each expected list was read off the rows in gadgets.ts.
import { expression, predicate, query, when } from 'predikit'
import { parseFilter, parseJSON } from 'predikit/input'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { engines } from '../support/engines.js'
import { bytes, gadgets, model, oddKeys, openGadgets, remarks, tokens } from './gadgets.js'

const accents = { ignoreAccents: true }
const both = { ignoreAccents: true, ignoreCase: true }
const named = expression((g: any, word: any) => g.name.eq(word, both))

const filters: [(g: any) => any, number[]][] = [
  [g => g.roles.has('admin'), [1]],
  [g => g.roles.has('admin', { ignoreCase: true }), [1, 2]],
  [g => g.roles.has('ádmin', accents), [1]],
  [g => g.roles.has(null), [2]],
  [g => g.roles.hasAny(['Admin', 'subeditor', 'a"b\\', 'nul\0']), [1, 2]],
  [g => g.roles.hasAny([]), []],
  [g => g.roles.hasAll(['admin', 'subeditor']), [1]],
  [g => g.roles.hasAll(['admin', 'Admin']), []],
  [g => g.roles.hasAll([]), [1, 2, 3, 4, 5]],
  [g => g.roles.any(r => r.startsWith('sub')), [1]],
  [g => g.roles.all(r => r.length().eq(5)), [3, 4, 5]],
  [g => g.roles.count().eq(2), [1, 2]],
  [g => g.roles.none(), [3, 4, 5]],
  [g => g.roles.isNull(), [4, 5]],
  [g => g.roles.first().eq('admin'), [1]],
  [g => g.roles.first(r => r, 'desc').eq('subeditor'), [1]],
  [g => g.roles.max(r => r).eq('Admin'), [2]],
  [g => g.sizes.has(100_000), [1]],
  [g => g.sizes.hasAny([2, 2 ** 40, 1.5]), [2]],
  [g => g.sizes.has(g.id), [1, 2]],
  [g => g.sizes.sum(s => s).eq(4), [2]],
  [
    g =>
      g.sizes
        .where(s => s.mod(2).eq(0))
        .count()
        .eq(1),
    [1],
  ],
  [g => g.sizes.any(s => g.sizes.any(t => t.gt(s))), [1]],
  [g => g.flags.has(true), [1]],
  [g => g.flags.any(f => f.isNull()), [2]],

  [g => g.spec.watts.gt(40), [1]],
  [g => g.spec.watts.eq(60), [1]],
  [g => g.spec.watts.isNull(), [2, 3, 4, 5]],
  [g => g.spec.color.eq('red'), [1]],
  [g => g.spec.color.in(['red', 'Red']), [1, 2]],
  [g => g.spec.color.eq('RED', { ignoreCase: true }), [1, 2]],
  [g => g.spec.color.lt('a'), [2]],
  [g => g.spec.size.depth.eq(0.1), [1]],
  [g => g.spec.size.isNotNull(), [1, 2]],
  [g => g.spec.ports.has('usb'), [1]],
  [g => g.spec.ports.count().eq(2), [1, 3]],
  [g => g.spec.ports.isNull(), [2, 4, 5]],
  [g => g.spec.at(0).asNumber().eq(1), [5]],
  [g => g.answers.at('q1').asNumber().gt(3), [1]],
  [g => g.answers.at('q1').asText().eq('5'), [2]],
  [g => g.answers.at('q1').isNotNull(), [1, 2, 3]],
  [g => g.answers.at('q1', 0).isNotNull(), []],
  [g => g.answers.at('agreed').asBoolean(), [1]],
  [g => g.answers.at('rows', 0, 'label').asText().contains('😀'), [1]],
  [g => g.answers.at('rows').at('0', 'label').asText().eq('x'), [2]],
  [
    g =>
      g.answers
        .at('tags')
        .asList()
        .any(v => v.asText().eq('a')),
    [1],
  ],
  [
    g =>
      g.answers
        .at('tags')
        .asList()
        .any(v => v.asText().eq('1')),
    [],
  ],
  [
    g =>
      g.answers
        .at('rows')
        .asList()
        .any(v => v.at('label').asText().length().eq(2)),
    [1],
  ],
  [g => g.answers.asNumber().eq(7), [5]],
  [g => g.answers.at(0).isNotNull(), []],
  [g => g.answers.at('nul\0').isNotNull(), []],
  [g => g.answers.at('constructor').isNotNull(), []],

  [g => g.checksum.eq(bytes(0, 255)), [1]],
  [g => g.checksum.in([bytes(), bytes(1), null]), [2, 3, 4, 5]],
  [g => g.checksum.eq(g.checksum), [1, 2, 3, 4, 5]],
  [g => g.opens.eq('09:00:00.000'), [1]],
  [g => g.opens.gt('09:00'), [2, 3]],
  [g => g.opens.in(['09:00:00.50', '23:59:59']), [2, 3]],
  [g => g.opens.coalesce('08:00').lte('09:00'), [1, 4, 5]],
  [g => g.token.eq(tokens[0].toUpperCase()), [1]],
  [g => g.token.in([tokens[1], 'nonsense']), [2]],
  [g => g.token.gt(tokens[0]), [2]],
  [g => g.token.startsWith('ffffffff-0'), [2]],
  [g => g.code.eq('ab'), [1, 2]],
  [g => g.code.eq('ab  '), []],
  [g => g.code.endsWith('b'), [1, 2]],
  [g => g.place.isNull(), [2, 3, 4, 5]],

  [g => g.priority.eq('LOW'), [1]],
  [g => g.priority.eq('low'), []],
  [g => g.priority.startsWith('L'), [1]],
  [g => g.priority.gte('MEDIUM'), [2, 3]],
  [g => g.priority.between('LOW', 'MEDIUM'), [1, 3]],
  [g => g.priority.lt(g.ceiling), [1]],
  [g => g.priority.coalesce('HIGH').gt('MEDIUM'), [2, 4, 5]],
  [g => when(g.id.eq(1), g.ceiling, g.priority).gt('MEDIUM'), [1, 2]],
  [g => g.allRemarks.max(r => r.level).eq('HIGH'), [1]],
  [g => g.allRemarks.min(r => r.level).lt('MEDIUM'), [1, 2]],
  [g => g.allRemarks.first(r => r.level).id.eq(2), [1]],

  [g => g.remarks.any(), [1]],
  [g => g.allRemarks.any(r => r.anyGadget.where(other => other.id.gt(1)).name.eq('voce')), [2]],
  [g => g.remarks.count().eq(2), [1]],
  [g => g.allRemarks.any(r => r.gadget.isNull()), [1, 2]],
  [g => g.allRemarks.all(r => r.gadget.roles.has('Admin').not()), [1, 2, 3, 4, 5]],
  [g => g.allRemarks.any(r => r.gadget.remarks.any(other => other.id.gt(r.id))), [1]],

  [g => g.name.contains('voce', accents), [2]],
  [g => g.name.contains('Voce', accents), [1]],
  [g => g.name.startsWith('vócê', both), [1, 2, 3]],
  [g => g.name.endsWith('o', both), []],
  [g => g.name.like('_oce', accents), [1, 2]],
  [g => g.name.in(['voce', 'the quick', 'brown fox', 'jumps over', 'a lazy dog', null], both), [1, 2]],
  [g => g.name.contains('the quick brown fox jumps over a lazy dog '.repeat(20), both), []],
  [g => named.invoke(g, 'VOCÉ'), [1, 2]],
  ...oddKeys.flatMap((key, i): any => [
    [g => g.answers.at(key).asNumber().eq(i), [3]],
    [g => g.answers.at(key).asNumber().between(i, i), [3]],
  ]),
]

const cases = filters.map(([lambda, ids]) => [`${predicate(lambda)}`, predicate<any>(lambda), ids] as const)
const all = gadgets.map(g => g.id)
const plain = ({ place: _, ...row }) => row
const first = { ...plain(gadgets[0]), opens: '09:00:00', code: 'ab' }

const queries: [string, any, unknown[], string?][] = [
  [
    'an ordered enum',
    query<any>()
      .orderBy(g => g.priority)
      .select(g => g.priority),
    ['LOW', 'MEDIUM', 'HIGH', null, null],
  ],
  [
    'a member of JSON',
    query<any>()
      .orderBy(g => g.spec.color)
      .select(g => g.spec.color),
    ['Red', 'red', null, null, null],
  ],
  [
    'times',
    query<any>()
      .orderBy(g => g.opens, 'desc')
      .select(g => g.opens),
    [null, null, '23:59:59', '09:00:00.5', '09:00:00'],
  ],
  [
    'bytes',
    query<any>()
      .orderBy(g => g.checksum)
      .select(g => g.checksum),
    [bytes(), bytes(0, 255), bytes(1), null, null],
  ],
  [
    'lists',
    query<any>()
      .orderBy(g => g.id)
      .select(g => g.sizes),
    gadgets.map(g => g.sizes),
  ],
  [
    'a filtered list',
    query<any>()
      .take(3)
      .select(g => g.roles.where(r => r.isNotNull())),
    [['admin', 'subeditor'], ['Admin'], []],
  ],
  [
    'JSON',
    query<any>()
      .orderBy(g => g.id)
      .select(g => g.answers),
    gadgets.map(g => g.answers),
  ],
  [
    'a part of JSON',
    query<any>()
      .take(2)
      .select(g => ({ q: g.answers.at('q1'), ports: g.spec.ports })),
    [
      { q: 5, ports: ['usb', 'hdmi'] },
      { q: '5', ports: null },
    ],
  ],
  [
    'a computed row',
    query<any>()
      .take(2)
      .select(r => ({ of: r.gadget })),
    [{ of: first }, { of: null }],
    'remark',
  ],
  [
    'a field of a computed row',
    query<any>()
      .orderBy(r => r.gadget.name)
      .select(r => r.id),
    [1, 4, 2, 3],
    'remark',
  ],
]

describe.each(['memory', ...engines] as const)('%s', engine => {
  let database
  beforeAll(async () => void (database = engine !== 'memory' && (await openGadgets(engine))))
  afterAll(() => database && database.close())

  const run = (q, name = 'gadget') =>
    engine === 'memory'
      ? runQuery(q, name === 'gadget' ? gadgets : remarks, { entity: model[name] })
      : kyselyAdapter({ dialect: database.dialect, model })
          .apply(database.db.selectFrom(name), name as never, q)
          .execute()
  const ids = test =>
    run(
      query<any>()
        .where(test)
        .orderBy(g => g.id)
        .select(g => g.id),
    )

  test.each(cases)('%s', async (_, filter, expected) => {
    expect(await ids(filter)).toEqual(expected)
    const others = all.filter(id => !expected.includes(id))
    expect(await ids(filter.not())).toEqual(others)
    if (engine === 'memory') return
    const condition = kyselyAdapter({ dialect: database.dialect, model }).where('gadget', filter)
    const negated = await database.db
      .selectFrom('gadget')
      .select('id')
      .where(eb => eb.not(condition))
      .orderBy('id')
      .execute()
    expect(negated.map(row => row.id)).toEqual(others)
  })

  test.each(queries)('sorts and selects %s', async (_, q, expected, name) => {
    expect(await run(q, name)).toEqual(expected)
  })

  test.each(['checksum', 'opens', 'token', 'priority', 'code'])('pages by %s with cursors', async name => {
    const sorted = query<any>()
      .orderBy(g => g[name], 'asc', { collation: 'binary' })
      .select(g => ({ id: g.id }))
    const seen = []
    for (let after; seen.length < all.length;) {
      const [{ id, $cursor }] = await run(sorted.after(after).take(1).withCursors())
      seen.push(id)
      after = $cursor
    }
    expect(seen).toEqual(
      { checksum: [2, 1, 3, 4, 5], opens: all, token: all, priority: [1, 3, 2, 4, 5], code: [3, 1, 2, 4, 5] }[
        name
      ],
    )
  })

  test.skipIf(engine === 'memory')("memory reads the driver's rows", async () => {
    const rows = await database.db.selectFrom('gadget').selectAll().orderBy('id').execute()
    for (const [text, filter, expected] of cases) {
      // A driver that leaves JSON as text makes the number 7 look like text.
      if (/emarks|answers\.asNumber/.test(text)) continue
      expect(
        rows.filter(toFilter(filter, { entity: model.gadget })).map(row => row.id),
        text,
      ).toEqual(expected)
    }
  })
})

test.each(cases)('%s reads back from its text and its JSON', (text, filter) => {
  const allow = [
    '*',
    'spec',
    'answers',
    'remarks.*',
    'allRemarks.anyGadget.*',
    'allRemarks.*',
    'allRemarks.gadget.*',
    'allRemarks.gadget.remarks.*',
  ]
  const limits = { hops: 9 }
  expect(parseFilter(model.gadget, text, { allow, limits }).toString()).toBe(text)
  expect(parseJSON(model.gadget, JSON.stringify(filter), { allow, limits }).toString()).toBe(text)
})
