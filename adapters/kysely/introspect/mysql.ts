import { assemble, typeByName, unreadTable } from './catalogue.js'
import type {
  RunSql,
  CatalogueColumn,
  CatalogueTable,
  ColumnType,
  KeyRow,
  ReadOptions,
  TableRow,
} from './catalogue.js'

interface ColumnRow extends TableRow {
  readonly name: string
  readonly declared: string
  readonly nullable: 'YES' | 'NO'
  readonly charset: string | null
  readonly collation: string | null
  readonly view?: boolean
}

// The first that matches counts. BOOLEAN is the engine's other name for TINYINT(1).
const types = {
  boolean: /^tinyint\(1\)$/,
  text: /^((var)?char\(\d+\)|(tiny|medium|long)?text)( |$)/,
  integer: /^(tiny|small|medium)?int\b/,
  bigint: /^bigint\b/,
  float: /^double\b/,
  decimal: /^decimal\b/,
  date: /^date$/,
  timestamp: /^(datetime|timestamp)\b/,
  uuid: /^uuid$/,
  enum: /^enum\(/,
}

/** The types that `complete` adds. */
const furtherTypes: readonly (readonly [RegExp, ColumnType])[] = [
  [/^json$/, { type: 'json' }],
  [/^((var)?binary\(\d+\)|(tiny|medium|long)?blob)( |$)/, { type: 'bytes' }],
  [/^time\b/, { type: 'time' }],
  [/^float\b/, { type: 'float', storage: 'single' }],
  [/^year(\(4\))?$/, { type: 'integer', storage: 'year' }],
]

const durations = {
  invalidWhere: (column: string) => `${column} < time '00:00:00' or ${column} >= time '24:00:00'`,
  holds: 'durations that are no times of day',
}

/** Collations that take A to Z for a to z, and sort digits and those letters as English does. */
const CASELESS =
  /^(utf8(mb[34])?_((general|unicode|unicode_520)(_nopad)?|(uca1400(_nopad)?|0900)_a[is])|(latin1_swedish|ascii_general)(_nopad)?)_ci$/

/** The catalogue compares names without regard to case, where tables may differ by it alone. */
const same = (left: string, right: string): string =>
  `cast(convert(${left} using utf8mb4) as binary) = cast(convert(${right} using utf8mb4) as binary)`
const unlessOwn = (schema: string): string => `if(${same(schema, 'database()')}, null, ${schema})`
const TABLE = `${unlessOwn('table_schema')} as \`schema\`, table_name as \`table\``

const escapes: Record<string, string> = { "''": "'", '\\\\': '\\', '\\n': '\n', '\\r': '\r', '\\0': '\0' }

function labelsOf(declared: string): string[] {
  return [...declared.matchAll(/'((?:[^']|'')*)'/g)].map(([, label]) =>
    label!.replace(/''|\\[\\nr0]/g, escape => escapes[escape]!),
  )
}

function typeOf({ declared, charset, collation }: ColumnRow): ColumnType | undefined {
  const type = typeByName(types, declared)
  if (type !== 'text' && type !== 'enum') return type && { type }
  const facts = charset === 'utf8mb4' && ({ charset } as const)
  // utf8mb4_bin is not among them, as it ignores trailing spaces.
  if (type === 'text')
    return { type, ...facts, ...(/^utf8mb4_(nopad|0900)_bin$/.test(collation!) && { collation: 'binary' }) }
  // The catalogue shows a question mark for each character beyond the first plane.
  return declared.includes('?') || charset === 'binary'
    ? undefined
    : { type, values: labelsOf(declared), ...facts }
}

function columnOf(row: ColumnRow): CatalogueColumn {
  const { name, declared } = row
  const valueCheck = /^bigint.* unsigned/.test(declared)
    ? {
        invalidWhere: (column: string) => `${column} > 9223372036854775807`,
        holds: 'numbers of 2^63 or more',
      }
    : undefined
  return { name, declared, nullable: row.nullable === 'YES', field: typeOf(row), valueCheck }
}

/** The first column of an index. MariaDB and MySQL have different words for one that the planner may not use. */
interface IndexRow {
  readonly TABLE_NAME: string
  readonly COLUMN_NAME: string | null
  readonly IGNORED?: 'YES' | 'NO'
  readonly IS_VISIBLE?: 'YES' | 'NO'
}

function completeType(
  { declared, field }: CatalogueColumn,
  { view, collation }: ColumnRow,
): ColumnType | undefined {
  // In a view of MariaDB, nothing tells JSON from such text.
  if (view && declared === 'longtext' && collation === 'utf8mb4_bin') return undefined
  if (field?.type === 'enum') return { ...field, ordered: true }
  return field ?? furtherTypes.find(([pattern]) => pattern.test(declared))?.[1]
}

function completed(column: CatalogueColumn, row: ColumnRow, indexes: readonly IndexRow[]): CatalogueColumn {
  const field = completeType(column, row)
  return {
    ...column,
    field,
    // The catalogue only infers that a view's column is never null.
    nullable: column.nullable || !!row.view,
    valueCheck: field?.type === 'time' ? durations : column.valueCheck,
    caseless: field?.type === 'text' && CASELESS.test(row.collation ?? '') ? 'native' : undefined,
    indexed: indexes.some(
      index =>
        index.TABLE_NAME === row.table &&
        index.COLUMN_NAME === row.name &&
        index.IGNORED !== 'YES' &&
        index.IS_VISIBLE !== 'NO',
    ),
  }
}

async function readSchema(
  runSql: RunSql,
  schema: string | undefined,
  complete: boolean,
): Promise<CatalogueTable[]> {
  // With a plain `=`, the engine opens that schema alone.
  const [own, parameters] = schema === undefined ? ['database()', []] : ['?', [schema]]
  const where = `table_schema = ${own}`
  const read = <Row>(sql: string): Promise<Row[]> => runSql<Row>(sql, parameters)
  const stored = await read<TableRow & { kind: string }>(
    `select ${TABLE}, table_type as kind from information_schema.tables
    where ${where} and table_type in ('BASE TABLE', 'SYSTEM VERSIONED'${complete ? `, 'VIEW'` : ''})`,
  )
  const columns = await read<ColumnRow>(`
    select ${TABLE}, column_name as name, column_type as declared, is_nullable as nullable,
      character_set_name as \`charset\`, collation_name as \`collation\`
    from information_schema.columns where ${where} order by ordinal_position`)
  const unique = await read<KeyRow>(`
    select ${TABLE}, index_name as id, if(index_name = 'PRIMARY', 'primary', 'unique') as kind, column_name as \`column\`
    from information_schema.statistics where ${where} and non_unique = 0 order by seq_in_index`)
  const foreign = await read<KeyRow>(`
    select ${TABLE}, constraint_name as id, 'foreign' as kind, column_name as \`column\`,
      concat_ws('.', ${unlessOwn('referenced_table_schema')}, referenced_table_name) as target,
      referenced_column_name as reference, if(${complete} and @@foreign_key_checks, 'newRows', null) as enforced
    from information_schema.key_column_usage where ${where} and referenced_table_name is not null
    order by ordinal_position`)
  // MariaDB's JSON is a longtext with a check, and drivers parse it. MySQL's checks name no table.
  const checks = await read<{ TABLE_NAME?: string; CHECK_CLAUSE: string }>(
    `select * from information_schema.check_constraints where constraint_schema = ${own}`,
  )
  const isJson = ({ table, name }: ColumnRow): boolean =>
    checks.some(
      ({ TABLE_NAME, CHECK_CLAUSE }) =>
        TABLE_NAME === table &&
        CHECK_CLAUSE.replace(/[`"]/g, '') === `json_valid(${name.replace(/[`"]/g, '')})`,
    )
  const indexes = complete
    ? await read<IndexRow>(`
        select * from information_schema.statistics
        where ${where} and seq_in_index = 1 and sub_part is null and index_type = 'BTREE'`)
    : []
  const kinds = new Map(stored.map(({ table, kind }) => [table, kind]))
  const tables = assemble(
    columns
      .filter(({ table }) => kinds.has(table))
      .map(row => ({ ...row, view: kinds.get(row.table) === 'VIEW' })),
    [...unique, ...foreign],
    row => {
      const column = columnOf(isJson(row) ? { ...row, declared: 'json' } : row)
      return complete ? completed(column, row, indexes) : column
    },
  )
  const broken = stored.filter(
    view => view.kind === 'VIEW' && !tables.some(({ table }) => table === view.table),
  )
  return [...tables, ...broken.map(view => unreadTable(view, 'the columns of this view cannot be read.'))]
}

export async function readMysql(
  runSql: RunSql,
  { schemas, complete }: ReadOptions,
): Promise<CatalogueTable[]> {
  const tables: CatalogueTable[] = []
  for (const schema of new Set(schemas ?? [undefined]))
    tables.push(...(await readSchema(runSql, schema, complete)))
  return tables
}
