// test/adapters/prisma/generated-model.long.test.ts runs the generator under Prisma. These are the odd schemas.
import { transformSync } from 'esbuild'
import * as predikit from 'predikit'
import { expect, test } from 'vitest'
import { writeModule } from '../../tools/prisma-generator/module.js'

const field = (name, type, more = {}) => ({ name, type, kind: 'scalar', isRequired: true, ...more })
const id = field('id', 'Int', { isId: true })
const table = (name, fields, more = {}) => ({
  name,
  dbName: null,
  fields,
  primaryKey: null,
  uniqueFields: [],
  ...more,
})
const relation = (name, type, more) => field(name, type, { kind: 'object', relationName: 'Link', ...more })

function generate(models, { enums = [], provider = 'postgresql', config = {}, text = '' }: any = {}) {
  const source = writeModule({
    generator: { output: { value: '' }, config },
    datasources: [{ activeProvider: provider }],
    datamodel: text,
    dmmf: { datamodel: { models, enums } },
  })
  const module: any = {}
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs' })
  new Function('module', 'require', code)(module, () => predikit)
  return { source, ...module.exports }
}

test.each(['"; throw 1; "', "it's\\", '${x}`', '*/\n\u2028//', '__proto__'])(
  'the name %j stays text',
  name => {
    const enums = [{ name: 'E', values: [{ name: 'A', dbName: name }] }]
    const fields = [id, field('kind', 'E', { kind: 'enum', dbName: name }), field(name, 'Int')]
    const { model } = generate([table('Row', fields, { dbName: name }), table(name, [])], { enums })
    const { column, stored } = model.row.fields.get('kind')
    expect([model.row.table, column, stored.get('A'), model.row.fields.get(name).name]).toEqual(
      Array(4).fill(name),
    )
  },
)

test('a model without a key is left out with a note, and so are the relations to it', () => {
  const toView = relation('view', 'View', { relationFromFields: ['id'], relationToFields: ['n'] })
  const view = table('View', [field('n', 'Int', { isUnique: true, isRequired: false })])
  const { model, source } = generate([table('Row', [id, toView]), view])
  expect([Object.keys(model), model.row.relations.size]).toEqual([['row'], 0])
  expect(source).toMatch(/"view" is left out.*"View" is left out/s)
})

test('a relation is required only under a foreign key that the database enforces', () => {
  const parent = relation('parent', 'Row', { relationFromFields: ['id'], relationToFields: ['id'] })
  const isRequired = text =>
    generate([table('Row', [id, parent])], { text }).model.row.relations.get('parent').required
  expect([isRequired(''), isRequired('datasource db {\n  relationMode = "prisma"\n}')]).toEqual([true, false])
})

test('a join table lies in the schema of the first model', () => {
  const side = (name, other) =>
    table(name, [id, relation('others', other, { isList: true })], { schema: name })
  const { model } = generate([side('B', 'A'), side('A', 'B')])
  expect([model.b.table, model.b.relations.get('others').through]).toEqual([
    'B.B',
    { table: 'A._Link', from: ['B'], to: ['A'] },
  ])
})

test.each([
  ['postgresql', ['Timestamptz', []], false],
  ['postgresql', ['Timestamptz', ['3']], true],
  ['mysql', ['DateTime', []], true],
  ['mysql', ['DateTime', ['6']], false],
])('on %s, %j keeps whole milliseconds: %s', (provider, nativeType, expected) => {
  const { options } = generate([table('Row', [id, field('at', 'DateTime', { nativeType })])], { provider })
  expect(options.wholeMilliseconds).toBe(expected)
})

test('no collation is declared for citext, or without assumeDefaults', () => {
  const models = [
    table('Row', [id, field('a', 'String'), field('b', 'String', { nativeType: ['Citext', []] })]),
  ]
  const collations = config =>
    ['a', 'b'].map(name => generate(models, { config }).model.row.fields.get(name).collation)
  expect(collations({})).toEqual(['default', undefined])
  expect(collations({ assumeDefaults: 'false' })).toEqual([undefined, undefined])
})

test.each([
  [{ provider: 'mongodb' }, /the provider is mongodb/],
  [{ config: { assumeDefault: 'false' } }, /no option "assumeDefault"/],
  [{ config: { timestampFormat: 'unix' } }, /"iso8601" or "unixepoch-ms"/],
])('%j is refused', (given, message) => {
  expect(() => generate([], given)).toThrow(message)
})
