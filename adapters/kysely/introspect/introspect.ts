import type { Kysely, RawNode } from 'kysely'
import { defineModel } from 'predikit'
import type { EntityDefinition, FieldDefinition, ModelDefinition } from 'predikit'
import { misuse } from '../../../src/internal.js'
import { canJoin, FIELD_OPTIONS, type FieldOptions } from '../../common/field-options.js'
import type { DialectName } from '../../sql/host.js'
import type { RunSql, CatalogueTable, CatalogueReader } from './catalogue.js'
import { findEntities, type FoundEntity, type FoundField } from './entities.js'
import { readMysql } from './mysql.js'
import type { Casing } from './names.js'
import { readPostgres } from './postgres.js'
import { findRelations } from './relations.js'
import { readSqlite } from './sqlite.js'

/** What `introspect` reads, and how it names it. */
export interface IntrospectOptions {
  /** The engine. `mysql` is MariaDB and MySQL. */
  readonly dialect: DialectName
  /** Takes in every column and view, and all facts that the catalogue proves. Pass it in new code. */
  readonly complete?: boolean | undefined
  /** The schemas to read, which on MySQL are databases. The default is the connection's own. */
  readonly schemas?: readonly string[] | undefined
  /** Tables to leave out. */
  readonly omit?: readonly string[] | undefined
  /** By table or view, the columns that identify a row. They count as required. */
  readonly keys?: Readonly<Record<string, readonly string[]>> | undefined
  /** Types and facts by `table.column`, or `false` to leave a column out. */
  readonly columns?: Readonly<Record<string, FieldOptions | false>> | undefined
  /** `camelCase`, the default, makes `invoice_line` the entity `invoiceLine`. `preserve` keeps the names. */
  readonly casing?: Casing | undefined
}

/** What `introspect` found. */
export interface Introspection {
  /** What `defineModel` takes. */
  readonly definition: ModelDefinition
  /** A sentence for each table, column and foreign key that is left out, and for each thing taken on trust. */
  readonly notes: readonly string[]
}

const readers: Record<DialectName, CatalogueReader> = {
  sqlite: readSqlite,
  postgres: readPostgres,
  mysql: readMysql,
  d1: readSqlite,
}

function check(holds: unknown, problem: string): asserts holds {
  if (!holds) misuse(`introspect() ${problem}`)
}

/** A misspelt name in `omit` or `columns` would leave that table or column in the model. */
function checkNames(given: readonly string[], known: readonly string[], what: string): void {
  const unknownName = given.find(name => !known.includes(name))
  check(
    unknownName === undefined,
    `knows no ${what} "${unknownName}".${known.length > 30 ? '' : ` Choose from: ${known.join(', ')}.`}`,
  )
}

function checkOptions({
  dialect,
  complete = false,
  schemas,
  omit,
  keys = {},
  columns,
  casing = 'camelCase',
  ...others
}: IntrospectOptions): void {
  checkNames(
    Object.keys(others),
    ['dialect', 'complete', 'schemas', 'omit', 'keys', 'columns', 'casing'],
    'option',
  )
  checkNames([dialect], Object.keys(readers), 'dialect')
  checkNames([casing], ['camelCase', 'preserve'], 'casing')
  check([schemas ?? [], omit ?? []].every(Array.isArray), 'takes arrays of names for schemas and omit.')
  check(typeof complete === 'boolean', 'takes true or false for complete.')
  const isKey = (key: unknown): boolean =>
    Array.isArray(key) && key.length > 0 && new Set(key).size === key.length
  check(
    typeof keys === 'object' && keys && Object.values(keys).every(isKey),
    `takes an array of different columns for each of its keys: keys: { table: ['id'] }.`,
  )
  for (const [name, given] of Object.entries(columns ?? {})) {
    check(
      given === false || (typeof given === 'object' && given),
      `needs an object or false for the column "${name}".`,
    )
    checkNames(Object.keys(given), FIELD_OPTIONS, 'option of a column')
  }
}

/** Plugins would rename the catalogue's columns, and parse its text. */
function sqlRunner<DB>(db: Kysely<DB>): RunSql {
  const bare = db.withoutPlugins()
  return async <Row>(sql: string, parameters: readonly string[] = []) => {
    const query: RawNode = { kind: 'RawNode', sqlFragments: [sql], parameters: [] }
    return (await bare.executeQuery<Row>({ sql, parameters, query, queryId: { queryId: 'predikit' } })).rows
  }
}

/** Engines list keys in no fixed order. Sorting them makes one schema give the same model on every run. */
function inOrder(tables: readonly CatalogueTable[]): CatalogueTable[] {
  const sorted = <T>(items: readonly T[], keyOf: (item: T) => string): T[] =>
    [...new Map(items.map(item => [keyOf(item), item]))]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, item]) => item)
  return sorted(tables, ({ name }) => name).map(table => ({
    ...table,
    uniqueKeys: sorted(table.uniqueKeys, key => JSON.stringify(key)),
    foreignKeys: sorted(table.foreignKeys, key => JSON.stringify([key.columns, key.table, key.references])),
  }))
}

/** The shortest form that says the same. */
function fieldDefinition(column: string, { name, type, nullable, ...facts }: FoundField): FieldDefinition {
  const field = { type, ...(column !== name && { column }), ...(nullable && { nullable }), ...facts }
  return (Object.keys(field).length > 1 ? field : type) as FieldDefinition
}

function entityDefinition(
  { table, key, fields }: FoundEntity,
  relations: EntityDefinition['relations'],
): EntityDefinition {
  // The first field of a key or of a to-one relation counts as indexed without the fact.
  const leading = [
    fields.get(key[0]!)!.name,
    ...Object.values(relations ?? {}).flatMap(relation =>
      'one' in relation ? Object.keys(relation.on).slice(0, 1) : [],
    ),
  ]
  const withIndex = (column: string, field: FoundField): FoundField =>
    canJoin(field.type) &&
    !leading.includes(field.name) &&
    table.columns.some(({ name, indexed }) => name === column && indexed)
      ? { indexed: true, ...field }
      : field
  const keyFields = key.map(column => fields.get(column)!.name)
  return {
    table: table.name,
    key: keyFields.length > 1 ? keyFields : keyFields[0]!,
    ...(table.foreign && { foreign: true }),
    fields: Object.fromEntries(
      [...fields].map(([column, field]) => [field.name, fieldDefinition(column, withIndex(column, field))]),
    ),
    ...(relations && { relations }),
  }
}

/**
 * Reads tables, types, nullability, keys and foreign keys from a live database, and gives a model's definition.
 * What no model can say exactly is left out, with a note.
 *
 * @example
 * ```ts
 * const { definition } = await introspect(db, { dialect: 'sqlite', complete: true })
 * definition.track?.relations?.album // => { one: 'album', on: { albumId: 'albumId' } }
 * ```
 */
export async function introspect<DB>(db: Kysely<DB>, options: IntrospectOptions): Promise<Introspection> {
  check(
    typeof (db as Partial<Kysely<DB>> | undefined)?.executeQuery === 'function',
    'takes a Kysely instance first.',
  )
  checkOptions({ ...options })
  const {
    dialect,
    complete = false,
    schemas,
    omit = [],
    keys = {},
    columns = {},
    casing = 'camelCase',
  } = options
  const runSql = sqlRunner(db)
  const notes: string[] = []
  const all = await readers[dialect](runSql, { schemas, complete })
  check(all.length, 'found no tables. Check the connection, its rights, and `schemas`.')
  check(
    complete || Object.keys(keys).every(table => all.some(({ name }) => name === table)),
    'knows not every table of `keys`. It reads views and foreign tables only with complete: true.',
  )
  checkNames(
    [...omit, ...Object.keys(keys)],
    all.map(({ name }) => name),
    'table',
  )
  checkNames(
    [
      ...Object.keys(columns),
      ...Object.entries(keys).flatMap(([table, key]) => key.map(name => `${table}.${name}`)),
    ],
    all.flatMap(table => table.columns.map(({ name }) => `${table.name}.${name}`)),
    'column',
  )

  const wanted = all.filter(({ name }) => !omit.includes(name))
  const isDotted = ({ schema, table }: CatalogueTable): boolean => (schema ?? table).includes('.')
  for (const { name } of inOrder(wanted.filter(isDotted)))
    notes.push(`${name} is left out: a model reads the first dot as the end of a schema's name.`)
  const givenKeys = new Map(Object.entries(keys))
  const tables = inOrder(wanted.filter(table => !isDotted(table))).map(table => {
    const key = givenKeys.get(table.name)
    return key ? { ...table, uniqueKeys: [key, ...table.uniqueKeys] } : table
  })
  const quote = dialect === 'mysql' ? '`' : '"'
  const context = {
    runSql,
    quote,
    dialect,
    complete,
    casing,
    keys: givenKeys,
    columns: new Map(Object.entries(columns)),
    notes,
  }
  const entities = await findEntities(context, tables)
  const relations = await findRelations(context, tables, entities)
  const definition: ModelDefinition = Object.fromEntries(
    entities.map(entity => [entity.name, entityDefinition(entity, relations.get(entity.name))]),
  )
  // A wrong value in `columns` fails now, and not in the file that is committed.
  defineModel(definition)
  return { definition, notes }
}
