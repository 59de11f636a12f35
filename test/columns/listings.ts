// A PostgreSQL table with GIN indexes, and the filters that they must serve. The benchmark uses it too.
import { defineModel, predicate } from 'predikit'
import { openDatabase, type EngineName } from '../support/engines.js'

export const model = defineModel({
  listing: {
    key: 'id',
    fields: {
      id: 'integer',
      tags: { type: 'list', of: 'text', nullable: true },
      words: { type: 'list', of: 'text', collation: 'default' },
      sizes: { type: 'list', of: 'integer' },
      labels: { type: 'list', of: 'text', storage: 'json' },
      spec: {
        type: 'json',
        nullable: true,
        fields: {
          color: 'text',
          ports: { type: 'list', of: 'text' },
          size: { type: 'json', fields: { depth: 'float' } },
        },
      },
    },
  },
})

const filter = (name: string, index: string, test: (l: any) => any, hand: string) => ({
  name,
  index,
  test: predicate<any>(test),
  hand,
})

export const filters = [
  filter('has, text[]', 'tags', l => l.tags.has('t7'), `tags @> '{t7}'`),
  filter('hasAny, text[]', 'tags', l => l.tags.hasAny(['t7', 't8', 't9']), `tags && '{t7,t8,t9}'`),
  filter('hasAll, text[]', 'tags', l => l.tags.hasAll(['t7', 'u2']), `tags @> '{t7,u2}'`),
  filter('has, declared varchar[]', 'words', l => l.words.has('t7'), `words @> '{t7}'`),
  filter(
    'hasAny, declared varchar[]',
    'words',
    l => l.words.hasAny(['t7', 't8', 't9']),
    `words && '{t7,t8,t9}'`,
  ),
  filter('hasAll, declared varchar[]', 'words', l => l.words.hasAll(['t7', 'u2']), `words @> '{t7,u2}'`),
  filter('has, integer[]', 'sizes', l => l.sizes.has(7), `sizes @> '{7}'`),
  filter('hasAny, integer[]', 'sizes', l => l.sizes.hasAny([7, 8, 9]), `sizes && '{7,8,9}'`),
  filter('hasAll, integer[]', 'sizes', l => l.sizes.hasAll([7, 1002]), `sizes @> '{7,1002}'`),
  filter('has, jsonb', 'labels', l => l.labels.has('t7'), `labels @> '["t7"]'`),
  filter(
    'hasAny, jsonb',
    'labels',
    l => l.labels.hasAny(['t7', 't8']),
    `labels @> '["t7"]' or labels @> '["t8"]'`,
  ),
  filter('hasAll, jsonb', 'labels', l => l.labels.hasAll(['t7', 'u2']), `labels @> '["t7","u2"]'`),
  filter('has at a path', 'spec', l => l.spec.ports.has('t7'), `spec @> '{"ports":["t7"]}'`),
  filter('text at a path', 'spec', l => l.spec.color.eq('c7'), `spec @> '{"color":"c7"}'`),
  filter('text at a key', 'spec', l => l.spec.at('color').asText().eq('c7'), `spec @> '{"color":"c7"}'`),
  filter('whole number at a path', 'spec', l => l.spec.size.depth.eq(7), `spec @> '{"size":{"depth":7}}'`),
]

export async function openListings(engine: EngineName, count: number) {
  const database = await openDatabase(engine)
  const { run } = database
  await run(
    'create table listing (id integer primary key, tags text[], words varchar(9)[] not null, sizes integer[] not null, labels jsonb not null, spec jsonb)',
  )
  await run(`insert into listing
    select i, tags, tags, array[i % 499, 1000 + i % 5], to_jsonb(tags),
      jsonb_build_object('color', 'c' || i % 499, 'ports', tags, 'size', jsonb_build_object('depth', i % 499 / 2.0))
    from generate_series(1, ${count}) as i, lateral (select array['t' || i % 499, 'u' || i % 5] as tags) as made`)
  for (const column of ['tags', 'words', 'sizes', 'labels', 'spec'])
    await run(
      `create index listing_${column} on listing using gin (${column}${column === 'spec' ? ' jsonb_path_ops' : ''})`,
    )
  await run('vacuum analyze listing')
  return database
}
