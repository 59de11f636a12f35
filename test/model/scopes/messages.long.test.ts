import fc from 'fast-check'
import { defineModel, PredikitError, query, when, withComputed } from 'predikit'
import { parseFilter, parseSort } from 'predikit/input'
import { excerpt, flatten, addScopes, fold, prepare, split } from 'predikit/kit'
import { odataAdapter } from 'predikit/odata'
import { prismaAdapter } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'

// Everything that the sender may not learn has "secret" in its name, or 777 in its digits.
const HIDDEN = /secret|777/i

const text = { type: 'text', nullable: true } as const
const fields = {
  secretKey: 'uuid',
  name: text,
  age: { type: 'integer', nullable: true },
  born: { type: 'timestamp', nullable: true },
  secretText: text,
  secretNumber: 'float',
  secretDate: 'timestamp',
  secretLabel: { type: 'enum', values: ['secretA', 'secretB'] },
  secretLink: { type: 'uuid', nullable: true },
} as const
const relations = {
  rep: { one: 'person', on: { secretLink: 'secretKey' } },
  clients: { many: 'person', on: { secretKey: 'secretLink' } },
  secretFriends: {
    many: 'person',
    through: { table: 'secretTable', from: { secretKey: 'a' }, to: { b: 'secretKey' } },
  },
} as const
const model: any = withComputed(defineModel({ person: { key: 'secretKey', fields, relations } }), {
  person: {
    label: p => p.secretText.concat('secret suffix').lower(),
    nick: p => p.rep.secretText.coalesce(p.secretLabel),
    rank: p => when(p.secretNumber.gt(777), 7771, 7772).add(p.age),
    tier: p => when(p.secretFriends.any(), 7773, 7774).add(0),
    due: p => p.secretDate.addDays(777),
    flagged: p => p.age.eq(777).or(p.secretText.lower().gt('secret bound')),
    minor: p => p.age.ne(7776),
  },
})
const allow = ['name', 'age', 'born', 'label', 'nick', 'rank', 'tier', 'due', 'flagged', 'minor'].flatMap(
  name => ['', 'rep.', 'clients.', 'rep.clients.'].map(path => path + name),
)

const scopes = fc.constantFrom<any>(
  undefined,
  p => p.secretText.eq('secret tenant'),
  p => p.age.ne(7777).and(p.name.ne('secret name')),
  p => p.secretText.upper().gt('secret'),
  p => p.secretNumber.mul(777).gt(p.age),
  p => p.secretFriends.any(f => f.secretText.like('secret_%_x')),
  p => p.secretText.eq('secretσσσσσσσ', { ignoreCase: true }),
  p => p.secretDate.lt(p.born),
  p => p.secretKey.gt('secret'),
  p => p.age.add(7777777777777777777777777777777777777777n).gt(0),
  p => p.label.eq('secret'),
)

const pick = (...choices: string[]) => fc.constantFrom(...choices)
const joined = (...parts: (fc.Arbitrary<string> | string)[]) =>
  fc
    .tuple(...parts.map(part => (typeof part === 'string' ? fc.constant(part) : part)))
    .map(all => all.join(''))
const row = pick('', '', 'rep.', 'clients.first().')
const texts = joined(
  row,
  pick('name', 'label', 'nick', 'nmae', 'secre', 'x'),
  pick('', '.lower()', '.trim()'),
)
const numbers = fc.oneof(
  joined(row, pick('age', 'rank', 'tier', 'due.month', 'born.hour'), pick('', ' % 2', ' * 1.5', '.abs()')),
  pick('clients.count()', 'clients.max(rank)', 'clients.sum(age)', 'rep.clients.count(flagged)'),
)
const dates = joined(row, pick('born', 'due'))
const test = fc.oneof(
  joined(
    texts,
    pick(
      ' > "a"',
      ' == "a"',
      '.contains("typescripts", { ignoreCase: true })',
      '.like("a_%b_%c")',
      ' == name',
    ),
  ),
  joined(numbers, pick(' > 1', ' != 5', ' in [1, 2]', ' == age', ' > rank')),
  joined(dates, pick(' > "2024-01-01"', ' < born', ' == null')),
  joined(row, pick('flagged', 'minor', 'age != 5', 'name != "a"')),
)
const filters = fc.oneof(
  test,
  joined(test, pick(' && ', ' || '), test),
  joined(pick('clients.any(', 'rep.clients.all(', '!('), test, ')'),
)

const dialects = ['sqlite', 'postgres', 'mysql'] as const
const entity = model.person
const targets: ((page: any, scopes: any) => unknown)[] = [
  ...dialects.map(dialect => (page, scopes) => sqlAdapter({ dialect, model, scopes }).select('person', page)),
  ...dialects.map(
    dialect => (page, scopes) => prismaAdapter({ dialect, model, scopes }).query('person', page),
  ),
  (page, scopes) => odataAdapter({ model, scopes }).query('person', page),
  (page, scopes) => flatten(page, { entity, scopes: addScopes(model, scopes) }),
  (page, scopes) =>
    split(page, { entity, scopes: addScopes(model, scopes), orderBy: () => true, take: true }),
]

function refusalOf(run: () => unknown): PredikitError | undefined {
  try {
    run()
  } catch (error) {
    if (error instanceof PredikitError && ['input', 'limit', 'unsupported'].includes(error.code)) return error
    throw error
  }
}

it('shows the sender no value of a scope, and no name outside the allow-list', () => {
  const seen = { input: 0, unsupported: 0 }
  const sorts = fc.oneof(fc.constant(''), texts, numbers, dates)
  const property = fc.property(filters, sorts, scopes, fc.nat(2), (filter, sort, scope, paging) => {
    for (const target of targets) {
      const refusal = refusalOf(() => {
        const page = query<any>()
          .where(parseFilter(entity, filter, { allow }))
          .orderBy(parseSort(entity, sort, { allow }))
        target([page, page.take(5), page.withCursors()][paging], scope ? { person: scope } : {})
      })
      if (!refusal) continue
      seen[refusal.code]++
      expect(JSON.stringify([refusal.message, refusal])).not.toMatch(HIDDEN)
    }
  })
  fc.assert(property, { seed: 41, numRuns: 1000 })
  expect(seen.input).toBeGreaterThan(500)
  expect(seen.unsupported).toBeGreaterThan(2000)
})

const tenant = { person: p => p.secretText.eq('secret tenant') }

it('names what the sender wrote', () => {
  const sql = sqlAdapter({ dialect: 'postgres', model, scopes: tenant })
  const refused = text => refusalOf(() => sql.where('person', parseFilter(entity, text, { allow })))!.message
  expect(refused('rep.name.lower() > "a"')).toContain('row.rep.name.lower()')
  expect(refused('label > "a"')).toContain('row.label')
  const byRep = query<any>().orderBy(parseSort(entity, 'rep/age', { allow, syntax: 'odata' }))
  const scopes = { person: p => p.secretNumber.eq(777) }
  for (const adapter of [
    odataAdapter({ model, scopes }),
    prismaAdapter({ dialect: 'postgres', model, scopes }),
  ])
    expect(refusalOf(() => adapter.query('person', byRep))!.message).toContain('an order by row.rep.age.')
})

it('tells the program the reason, as the cause', () => {
  const refusal = refusalOf(() =>
    prismaAdapter({ dialect: 'postgres', model, scopes: tenant }).where('person', p => p.age.eq(1)),
  )!
  expect(refusal.message).toBe("This target cannot express (a scope). The reason is in the error's cause.")
  expect((refusal.cause as Error).message).toContain(
    "If person.secretText has the database's usual collation",
  )
})

it("hides the same from a provider's messages", () => {
  const tree = prepare((p: any) => p.rep.rank.gt(5), { entity, scopes: addScopes(model, tenant) })
  expect(excerpt(tree.body)).toBe('(a scope) && row.rep.rank > 5')
  expect(excerpt(tree)).toMatch(/^x => x\./)
  const refuse = (_, node) => {
    throw new PredikitError('unsupported', `No ${node.name}.`)
  }
  const folder: any = { and: () => 0, eq: () => 0, parameter: () => 0, field: refuse }
  expect(refusalOf(() => fold(tree, folder))!.message).not.toMatch(HIDDEN)
})
