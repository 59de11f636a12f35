// Writes the module that holds a Prisma schema's model.
import type { RelationDefinition } from '../../src/model/definition.js'
import { fieldSource, isFinerThanMilliseconds, type FieldSource } from './fields.js'
import { entityName, inSchema, relationSource } from './relations.js'
import type { Datamodel, GenerateRequest, PrismaModel } from './schema.js'
import { settingsOf, type Settings } from './settings.js'

interface Table {
  readonly model: PrismaModel
  readonly fields: ReadonlyMap<string, FieldSource>
  readonly key: readonly string[] | undefined
}

const isComparable = (field: FieldSource | undefined): boolean =>
  !!field && !['list', 'json', 'opaque'].includes(field.type)

function tableOf(settings: Settings, datamodel: Datamodel, model: PrismaModel): Table {
  const columns = model.fields.filter(({ kind }) => kind === 'scalar' || kind === 'enum')
  const fields = new Map(columns.map(field => [field.name, fieldSource(settings, datamodel, model, field)]))
  const candidates = [
    ...columns.filter(field => field.isId).map(field => [field.name]),
    ...(model.primaryKey ? [model.primaryKey.fields] : []),
    ...columns.filter(field => field.isUnique).map(field => [field.name]),
    ...model.uniqueFields,
  ]
  const identifies = (name: string): boolean => isComparable(fields.get(name)) && !fields.get(name)!.nullable
  return { model, fields, key: candidates.find(names => names.every(identifies)) }
}

function joinsComparableFields(relation: RelationDefinition, mine: Table, theirs: Table): boolean {
  const [from, to] =
    'on' in relation ? [relation.on, relation.on] : [relation.through.from, relation.through.to]
  return (
    Object.keys(from).every(name => isComparable(mine.fields.get(name))) &&
    Object.values(to).every(name => isComparable(theirs.fields.get(name)))
  )
}

/** Each relation field with its definition, or with nothing if a model cannot have it. */
function relationsOf(
  settings: Settings,
  table: Table,
  tables: readonly Table[],
): [name: string, RelationDefinition | undefined][] {
  const { model } = table
  return model.fields
    .filter(field => field.kind === 'object')
    .map(field => {
      const target = tables.find(each => each.key && each.model.name === field.type)
      const relation = target && relationSource(settings, { model, field }, target.model)
      return [field.name, relation && joinsComparableFields(relation, table, target) ? relation : undefined]
    })
}

/** A value as code. All that comes from the schema passes through here, and so stays text. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (typeof value === 'object') return `{ ${Object.entries(value!).map(member).join(', ')} }`
  return JSON.stringify(value).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')
}

// In brackets, even `__proto__` is an ordinary key.
const propertyName = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `[${literal(name)}]`)

const member = ([name, value]: [string, unknown]): string => `${propertyName(name)}: ${literal(value)}`

const block = (name: string, lines: readonly string[]): string[] => [
  `${propertyName(name)}: {`,
  ...lines.map(line => `  ${line}`),
  '},',
]

function entityLines(settings: Settings, table: Table, tables: readonly Table[]): string[] {
  const { model, fields, key } = table
  if (!key)
    return [`// ${literal(model.name)} is left out: no required, comparable fields identify its rows.`]
  const relations = relationsOf(settings, table, tables).map(([name, relation]) =>
    relation
      ? `${member([name, relation])},`
      : `// ${literal(name)} is left out: its target or its foreign key has no place in the model.`,
  )
  return block(entityName(model.name), [
    `table: ${literal(inSchema(model, model.dbName ?? model.name))},`,
    `key: ${literal(key.length > 1 ? key : key[0])},`,
    ...block(
      'fields',
      [...fields].map(field => `${member(field)},`),
    ),
    ...(relations.length ? block('relations', relations) : []),
  ])
}

export function writeModule(request: GenerateRequest): string {
  const settings = settingsOf(request)
  const { datamodel } = request.dmmf
  const tables = datamodel.models.map(model => tableOf(settings, datamodel, model))
  const isFiner = datamodel.models.some(({ fields }) =>
    fields.some(each => isFinerThanMilliseconds(settings, each)),
  )
  return [
    '// Written by predikit-prisma. `prisma generate` replaces this file.',
    `import { defineModel, type DefinitionOf, type Model } from 'predikit'`,
    '',
    'const defined = defineModel({',
    ...tables.flatMap(table => entityLines(settings, table, tables)).map(line => `  ${line}`),
    '})',
    '',
    '/** Compile errors show this name, and do not spell the model out. */',
    'export interface Schema extends DefinitionOf<typeof defined> {}',
    'export const model: Model<Schema> = defined',
    '',
    `export const dialect = ${literal(settings.dialect)}`,
    '',
    '/** What the schema says of the options of `prismaAdapter`. */',
    `export const options = { dialect, model, wholeMilliseconds: ${!isFiner}, enumsInOrder: ${settings.assumeDefaults} } as const`,
    '',
  ].join('\n')
}
