// Finds a column's type at compile time. Drizzle 0.45 names it, and 1.0 gives only the kind of its data.

/** For each `dataType` of Drizzle 1.0, a column type whose field has the same type in predicates. */
type ByDataType<Kind> = Kind extends 'string'
  ? 'PgText'
  : Kind extends 'number int53'
    ? 'PgBigInt53'
    : Kind extends `number ${'u' | ''}int${number}`
      ? 'PgInteger'
      : Kind extends `${'bigint' | 'string'} ${'u' | ''}int64`
        ? 'PgBigInt64'
        : Kind extends keyof Others
          ? Others[Kind]
          : 'Unknown'

interface Others {
  boolean: 'PgBoolean'
  number: 'PgNumeric'
  'number unsigned': 'PgNumeric'
  'number double': 'PgDoublePrecision'
  'number udouble': 'PgDoublePrecision'
  'number float': 'PgReal'
  'number ufloat': 'PgReal'
  'number year': 'MySqlYear'
  'string numeric': 'PgNumeric'
  'string unumeric': 'PgNumeric'
  'string enum': 'PgEnumColumn'
  'string uuid': 'PgUUID'
  'string date': 'PgDate'
  'string datetime': 'PgTimestamp'
  'string timestamp': 'PgTimestamp'
  'string time': 'PgTime'
  'string binary': 'MySqlBinary'
  'object date': 'PgTimestamp'
  'object json': 'PgJson'
  'object buffer': 'PgBytea'
}

/** JSON can be typed as an array, and a point is one. */
type IsArray<Config> = Config extends { dataType: 'object json' | 'custom' | `array ${string}` }
  ? false
  : Config extends { data: readonly unknown[] }
    ? true
    : false

export type ColumnTypeOf<C> = C extends { _: { columnType: infer Name } }
  ? Name
  : C extends { _: infer Config extends { dataType: unknown } }
    ? IsArray<Config> extends true
      ? 'PgArray'
      : ByDataType<Config['dataType']>
    : never

/** The column type of an array's elements. */
export type ElementTypeOf<C> = C extends { _: { columnType: unknown; baseColumn: infer Base } }
  ? ColumnTypeOf<Base>
  : C extends { _: { dataType: infer Kind } }
    ? ElementDataOf<C> extends readonly unknown[]
      ? 'PgArray'
      : ByDataType<Kind>
    : never

export type ElementDataOf<C> = C extends { _: { data: readonly (infer Element)[] } } ? Element : never
