import { integer, sqliteTable } from 'drizzle-orm/sqlite-core'
import { predicate, query } from 'predikit'
import { drizzleAdapter } from 'predikit/drizzle'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery, toFilter, toFunction } from 'predikit/memory'
import { odataAdapter } from 'predikit/odata'
import { prismaAdapter } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'
import { describe, expect, it } from 'vitest'
import { model, refusal, type Person } from '../../support/people.js'

const [a, b] = [predicate<Person>(p => p.id.eq(1)), predicate<Person>(p => p.id.eq(2))]
const options = { dialect: 'sqlite', model } as const
const table = sqliteTable('person', { id: integer() })
const hasScope = lowered =>
  JSON.stringify(lowered.toOperationNode?.() ?? lowered, (key, value) =>
    key === 'table' ? 0 : value,
  ).includes('777')

describe.each<[string, any, any]>([
  ['plain SQL', sqlAdapter(options), 'person'],
  ['Kysely', kyselyAdapter(options), 'person'],
  ['Drizzle', drizzleAdapter(options), table],
  ['Prisma', prismaAdapter(options), 'person'],
  ['OData', odataAdapter({ model }), 'person'],
])('%s', (_, adapter, source) => {
  it('refuses a second test or set of scopes', () => {
    expect(() => adapter.where(source, a, b)).toThrow(refusal('misuse'))
    expect(() => adapter.where(source, a, p => p.id.eq(2))).toThrow(refusal('misuse'))
    expect(() => adapter.scoped({ person: a }, { person: b })).toThrow(
      refusal('misuse', 'scoped(a).scoped(b)'),
    )
    for (const name of ['orderBy', 'query', 'select', 'clauses'].filter(name => adapter[name]))
      expect(() => adapter[name](source, query().take(1), a)).toThrow(refusal('misuse'))
  })

  it('drops the scopes in a list, and none for an empty one', () => {
    const [scoped] = [{ person: p => p.id.ne(777) }].map(adapter.scoped) as any[]
    const dropped = [[], ['pet'], ['pet', 'person']].map(names => scoped.unscoped(names))
    expect([...dropped, scoped.unscoped()].map(each => hasScope(each.where(source, a)))).toEqual([
      true,
      true,
      false,
      false,
    ])
  })
})

it('refuses a second test in memory', () => {
  for (const second of [b, p => p.id.eq(2)]) {
    for (const compile of [toFilter, toFunction] as any[])
      expect(() => compile(a, second)).toThrow(refusal('misuse'))
    expect(() => runQuery(query(), [], second as any)).toThrow(refusal('misuse'))
  }
})
