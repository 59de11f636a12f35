import { defineModel, starter } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { expect, it } from 'vitest'

// Other tests prove the rows. These pin that the SQL is what one would write by hand.

const definition = {
  t: {
    key: 'id',
    fields: {
      id: 'integer',
      n: { type: 'integer', nullable: true },
      s: 'text',
      at: 'timestamp',
      up: 'integer',
    },
    relations: { parent: { one: 't', on: { up: 'id' } }, children: { many: 't', on: { id: 'up' } } },
  },
} as const
const model = defineModel(definition, { collation: 'default' })

function written(dialect, test) {
  const { sql, params } = sqlAdapter({ dialect, model, placeholder: '?' }).where('t', test)
  return [sql.replace(/["`]/g, '').replaceAll('cast(? as bigint)', '?'), ...params]
}

it.each<[(t: any) => unknown, ...unknown[]]>([
  [t => t.s.eq("'; drop"), '(t.s = ?)', "'; drop"],
  [t => t.id.ne(1), '(t.id <> ?)', 1],
  [t => t.n.ne(1), '(t.n <> ? or t.n is null)', 1],
  [t => t.n.between(1, 2), '(t.n >= ? and t.n is not null and t.n <= ?)', 1, 2],
  [t => t.id.gt(1).and(t.id.lt(5)).not(), '(t.id <= ? or t.id >= ?)', 1, 5],
  [t => t.id.gt(1.5).and(t.s.isNotNull()), '(t.id > ?)', 1],
  [t => t.id.eq(1).or(t.s.eq('a'), t.id.in([2, 3])), '(t.id in (?, ?, ?) or t.s = ?)', 1, 2, 3, 'a'],
  [t => t.id.ne(1).and(t.id.ne(2)), '(t.id not in (?, ?))', 1, 2],
  [t => t.id.in([]).or(t.id.eq(1)), '(t.id = ?)', 1],
  [t => t.s.startsWith('5%'), "(t.s like ? escape '!')", '5!%%'],
  [
    t => t.at.year().eq(2024),
    '(t.at >= ? and t.at < ?)',
    '2024-01-01T00:00:00.000Z',
    '2025-01-01T00:00:00.000Z',
  ],
  [t => t.children.count().gt(0), '(exists (select 1 from t as r1 where r1.up = t.id))'],
  [
    t => t.parent.s.eq('a').and(t.parent.n.gt(1)),
    '(exists (select 1 from t as r1 where (r1.id = t.up and r1.s = ? and r1.n > ?)))',
    'a',
    1,
  ],
])('writes %s plainly on PostgreSQL', (test, ...expected) =>
  expect(written('postgres', test)).toEqual(expected),
)

it('writes no 1 = 1 for a starter with a condition', () =>
  expect(
    written(
      'sqlite',
      starter<any>({ whenEmpty: 'all' }).and((t: any) => t.id.eq(1)),
    ),
  ).toEqual(['(t.id = ?)', 1]))
