// The types of what `defineModel` takes, and their checks at compile time.
import type { ExpressionLike, PredicateLike, Reference } from '../builder/refs.js'
import type { ScalarType } from '../values/types.js'

/** How a date is stored on SQLite: `toISOString()` text, `YYYY-MM-DD HH:MM:SS` text in UTC, or a count since 1970. */
export type DateStorage = 'iso' | 'sql' | 'unixSeconds' | 'unixMillis'

/** What is known of columns. It makes the SQL plainer, and finds more indexes. */
export interface ColumnFacts {
  /** Text has the database's `default` collation and an ordinary type, or a `binary` one such as PostgreSQL's "C". */
  readonly collation?: 'default' | 'binary'
  /** On MySQL, text can hold every character. */
  readonly charset?: 'utf8mb4'
  /** On SQLite, how dates are stored. Dates that are numbers need it. */
  readonly storage?: DateStorage
  /**
   * How text is found in any letter case. `native` says that the engine's own comparison takes A to Z for a to z, by no
   * language's rules: SQLite's `LIKE` and `NOCASE`, MySQL's usual `_ci` collations, PostgreSQL's `citext`. `lower`
   * says that there is an index on `lower(column)`, and on SQLite that `native` holds too.
   */
  readonly caseless?: 'native' | 'lower'
  /** An index starts with this column. */
  readonly indexed?: boolean
}

type PlainType = Exclude<ScalarType, 'enum'>

interface EnumDefinition {
  readonly type: 'enum'
  readonly values: readonly string[]
  /** It compares and sorts by the places of its labels in `values`, and not as text. */
  readonly ordered?: boolean
  /** The database's text for each label where it differs. */
  readonly stored?: Readonly<Record<string, string>>
}

interface ListDefinition {
  readonly type: 'list'
  /** The type of the elements. */
  readonly of: PlainType | { readonly type: PlainType } | EnumDefinition
  /** On PostgreSQL, `json` is a JSON array in place of an array, and `smallint` an array of two-byte integers. */
  readonly storage?: 'json' | 'smallint'
}

type MemberType = 'text' | 'uuid' | 'integer' | 'float' | 'boolean' | 'json'

interface JsonDefinition {
  readonly type: 'json'
  /** The members that lambdas and input can name. Each can be missing. */
  readonly fields?: Readonly<
    Record<
      string,
      | MemberType
      | { readonly type: MemberType }
      | Pick<EnumDefinition, 'type' | 'values'>
      | ListDefinition
      | JsonDefinition
    >
  >
}

/** A uuid in 16 bytes, a `char(n)` that is read without its padding, a 4-byte float, and MySQL's `year`. */
type EncodedDefinition =
  | { readonly type: 'uuid'; readonly storage: 'binary' }
  | { readonly type: 'text'; readonly storage: 'padded' }
  | { readonly type: 'float'; readonly storage: 'single' }
  | { readonly type: 'integer'; readonly storage: 'year' }

/** A field: its type alone, or with more. */
export type FieldDefinition =
  | PlainType
  | 'json'
  | 'opaque'
  | (Omit<ColumnFacts, 'storage'> & {
      /** The column's name. The default is the field's. */
      readonly column?: string
      /** Whether the value can be missing. The default is false. */
      readonly nullable?: boolean
    } & (
        | (Pick<ColumnFacts, 'storage'> & ({ readonly type: PlainType | 'opaque' } | EnumDefinition))
        | ListDefinition
        | JsonDefinition
        | EncodedDefinition
      ))

type Pairs = Readonly<Record<string, string>>

/** A relation. `on` pairs my fields with theirs; `through` pairs my fields and theirs with a join table's columns. */
export type RelationDefinition =
  | {
      readonly one: string
      readonly on: Pairs
      /** The row always exists, as under an enforced foreign key on columns that cannot be null. */
      readonly required?: boolean
    }
  | { readonly many: string; readonly on: Pairs }
  | {
      readonly many: string
      readonly through: { readonly table: string; readonly from: Pairs; readonly to: Pairs }
    }

/** A computed member: an expression of the row, a predicate, or a lambda with an annotated parameter. */
export type ComputedDefinition =
  ExpressionLike<never, unknown> | PredicateLike<never> | ((row: never) => Reference<unknown>)

/** One entity of a model. */
export interface EntityDefinition {
  /** The table's name, with a schema before a dot. The default is the entity's name. */
  readonly table?: string
  /** The field or fields that identify a row. */
  readonly key: string | readonly string[]
  /** On PostgreSQL, the rows lie on other servers, behind `postgres_fdw`. */
  readonly foreign?: boolean
  /** The stored values, by name. */
  readonly fields: Readonly<Record<string, FieldDefinition>>
  /** The ways to other entities, by name. */
  readonly relations?: Readonly<Record<string, RelationDefinition>>
  /** Expressions that serve as fields. `withComputed` types them from the model. */
  readonly computed?: Readonly<Record<string, ComputedDefinition>>
}

/** What `defineModel` takes: entities by name. */
export type ModelDefinition = Readonly<Record<string, EntityDefinition>>

export type TargetOf<R> = R extends { one: infer Target }
  ? Target
  : R extends { many: infer Target }
    ? Target
    : never

type FieldName<D extends ModelDefinition, E> = E extends keyof D ? keyof D[E]['fields'] : string

/** A sentence for each name that is not among the known ones. A name that is just `string` is checked at run time. */
type Unknown<Name, Known, Place extends string, What extends string> = Name extends Known
  ? never
  : string extends Name
    ? never
    : `${Place} names '${Name & string}', which is no ${What}`

type RelationFaults<D extends ModelDefinition, E, R, Place extends string> =
  | Unknown<TargetOf<R>, keyof D, Place, 'entity'>
  | (R extends { on: infer On } ? PairFaults<D, E, R, keyof On, On[keyof On], Place> : never)
  | (R extends { through: { from: infer From; to: infer To } }
      ? PairFaults<D, E, R, keyof From, To[keyof To], Place>
      : never)

type PairFaults<D extends ModelDefinition, E, R, Mine, Theirs, Place extends string> =
  | Unknown<Mine, FieldName<D, E>, Place, `field of ${E & string}`>
  | Unknown<Theirs, FieldName<D, TargetOf<R>>, Place, `field of ${TargetOf<R> & string}`>

type FieldOption =
  keyof ColumnFacts | 'type' | 'values' | 'column' | 'nullable' | 'ordered' | 'stored' | 'of' | 'fields'

type Faults<D extends ModelDefinition> = {
  [E in keyof D & string]:
    | Unknown<keyof D[E], keyof EntityDefinition, E, 'option of an entity'>
    | Unknown<
        D[E]['key'] extends readonly (infer Part)[] ? Part : D[E]['key'],
        FieldName<D, E>,
        `${E}.key`,
        'field'
      >
    | {
        [F in keyof D[E]['fields'] & string]: D[E]['fields'][F] extends string
          ? never
          : Unknown<keyof D[E]['fields'][F], FieldOption, `${E}.${F}`, 'option of a field'>
      }[keyof D[E]['fields'] & string]
    | (D[E] extends { relations: infer Relations }
        ? {
            [R in keyof Relations & string]: RelationFaults<D, E, Relations[R], `${E}.${R}`>
          }[keyof Relations & string]
        : never)
}[keyof D & string]

/** Nothing for a sound definition; else a type whose text says what is wrong. */
export type Checked<D extends ModelDefinition> = string extends keyof D
  ? unknown
  : [Faults<D>] extends [never]
    ? unknown
    : { readonly 'has a mistake': { [Fault in Faults<D> & string]: Fault }[Faults<D> & string] }
