import type { CursorValue, Field } from 'predikit/kit'
import type { ClassPattern } from '../../common/patterns.js'
import type { Comparator, Sql, Subquery } from '../fragments/fragment.js'
import type { JsonDialect } from './json.js'
import type { Spellings } from './spellings.js'
import type { SqlTest } from '../fragments/comparison.js'

/** The engines that the SQL rules know. `mysql` is MariaDB and MySQL, and `d1` is SQLite within Cloudflare's limits. */
export type DialectName = 'sqlite' | 'postgres' | 'mysql' | 'd1'

/** What stands in for GLOB and LIKE, where these take only short patterns. */
export interface LongPatterns {
  /** The text with each of these letters replaced by the one that it maps to. */
  mapLetters(text: Sql, letters: ReadonlyMap<string, string>): Sql
  /** A match of a pattern in which no place has a choice. Nothing where it cannot be said exactly. */
  matches(text: Sql, pattern: ClassPattern): Sql | undefined
  /** A quick test that holds for at least the text that matches. */
  prefilter(text: Sql, pattern: ClassPattern): Sql | undefined
}

/** Text in a test. A `column` stands in the query as it is, so an index can serve it. */
export interface TextSubject {
  /** In a form that text functions treat exactly. */
  readonly text: Sql
  /** In a form that compares by code point. */
  readonly comparable: Sql
  readonly column: Sql | undefined
  /** Nothing without a model. */
  readonly field: Field | undefined
}

/** A list that travels as one parameter. */
export type PackedList =
  | { readonly type: 'text'; readonly values: readonly string[] }
  | { readonly type: 'integer' | 'double' | 'decimal'; readonly values: readonly (number | bigint)[] }

/** A stored date as a sort key, with all the precision it has. */
export interface DateKey {
  readonly sort: Sql
  /** What to select for a cursor, and how to read that. */
  readonly select: Sql
  read(selected: unknown): CursorValue
  /** What `sort` is compared with; nothing for a value that this column cannot have given. */
  constant(value: Extract<CursorValue, object>): Sql | undefined
}

export type DatePart = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second'

/** The rows of an include. */
export interface Collection extends Pick<Subquery, 'from' | 'where'> {
  readonly cells: readonly Sql[]
  readonly order: Sql
  readonly skip: number
  readonly take: number | undefined
}

/**
 * All that differs between engines. In computations text is exact, a number is a double unless it is
 * a bigint, and a date is milliseconds since 1970.
 */
export interface Dialect {
  /** The engine whose SQL this is. D1's is `sqlite`. */
  readonly name: Exclude<DialectName, 'd1'>
  /** The name that the program chose, where that is another. */
  readonly variant?: DialectName
  readonly quote: string
  readonly limits: {
    readonly parameters: number
    readonly height: number
    /** How many levels a call or an operator counts for, other than `and` and `or`. The default is 1. */
    readonly callHeight?: number
    /** The heights of nested subqueries add up. */
    readonly stacksHeights?: true
    readonly subqueries: number
    /** How many list values of a statement may have a parameter each. */
    readonly inlineValues?: number
    /** What is left for the host's own part of the statement, where the usual share would be too much. */
    readonly spare?: { readonly parameters: number; readonly height: number }
  }
  /** Rewrites finished SQL so that it stays within tight limits. */
  readonly fit?: (fragment: Sql) => Sql

  /** A whole number within 64 bits, which keeps the index of any integer column. */
  integer(value: Sql, wide: boolean): Sql
  /** Digits in a parameter, as an exact decimal; nothing where the engine's decimals cannot hold them. */
  decimal(digits: string): Sql | undefined
  /** Decimal columns hold doubles, so they meet a double as they are. */
  readonly decimalsAreDoubles: boolean
  double(value: number): Sql
  boolean(value: boolean): Sql
  toDouble(number: Sql): Sql
  /** floor() and ceil() give a type with a fixed number of digits, and not a plain double. */
  readonly roundingFixesDigits?: true
  /** An integer in a type whose arithmetic is exact. */
  toExact(integer: Sql): Sql
  /** A whole double, as `%` and text functions need it. */
  toInteger(whole: Sql): Sql
  /** The type of a `cast` that gives a position in text. */
  readonly positionType: Sql
  /** The number, brought within 0 and `most`. It stands in the SQL once, and null stays null. */
  clamp(number: Sql, most: Sql): Sql
  remainder(dividend: Sql, divisor: Sql): Sql
  /** The exact total of decimals. `stored` says that they are not doubles yet. */
  sumDecimals(term: Sql, stored: boolean): Sql
  /** A stored boolean, where that is a number, as 0 or 1. */
  toBoolean(stored: Sql): Sql
  isBoolean(stored: Sql, value: boolean): SqlTest
  /** What follows `is` to ask whether a test holds. */
  readonly truth: Sql
  /** Equal, or both missing. */
  same(left: Sql, right: Sql): Sql

  /** The longest list that is written out, with a parameter for each value. */
  inlineLimit(type: PackedList['type']): number
  /** With a value below this in the list, `not in` on an index can lose the least value of the column's type. */
  readonly leastListed?: number
  /** `subject` is a stored number, a double, or text as `comparable` or a column gives it. */
  inPacked(subject: Sql, list: PackedList, field: Field | undefined): SqlTest
  /** Packed text meets only what `comparable` gives, never a plain column. */
  readonly packsTextAsBytes: boolean

  canStore(text: string, field: Field | undefined): boolean
  exactText(text: Sql): Sql
  comparable(text: Sql): Sql
  /** The reverse of `comparable`, for what `min` and `max` give. */
  fromComparable(text: Sql): Sql
  /** Whether the column's own `=` with these values, or with `ordering` its `<` too, goes by code point. */
  comparesExactly(field: Field, ordering: boolean, values?: readonly string[]): boolean
  /** `<` and its like, on what `comparable` gives. */
  compareInOrder(left: Sql, comparator: Comparator, right: Sql): SqlTest
  /** An index condition that holds for at least the rows that equal these values. `test` writes the equality. */
  seekEqual(
    subject: TextSubject,
    values: readonly string[],
    test: (column: Sql) => Sql | undefined,
  ): Sql | undefined
  /** An index condition that holds for at least the rows that equal one of these, but for the case of A to Z. */
  seekCaseless(column: Sql, field: Field, spellings: readonly string[]): Sql | undefined
  /** `compareInOrder` for a column of a `foreign` entity, where that differs. */
  readonly compareForeignText?: (column: Sql, comparator: Comparator, value: Sql) => SqlTest
  /** A test at run time for a column of unknown type; nothing where `comparable` suits every type. */
  holdsText(column: Sql): Sql | undefined
  affix(op: 'contains' | 'startsWith' | 'endsWith', subject: TextSubject, part: string): SqlTest
  /** Nothing where the engine's patterns cannot say it exactly. */
  matches(subject: TextSubject, pattern: ClassPattern): Sql | undefined
  /** Whether the engine's LIKE reads all of this pattern. */
  takesLike(pattern: string): boolean
  readonly longPatterns?: LongPatterns
  length(text: Sql): Sql
  /** Counted from 1; 0 for nowhere. */
  position(text: Sql, part: Sql): Sql
  changeCase(op: 'lower' | 'upper', text: Sql): Sql
  trim(text: Sql, characters: string): Sql
  concat(parts: readonly Sql[]): Sql
  /** Replaces each of these letters by one letter, in a single call. */
  readonly replaceLetters?: (text: Sql, letters: readonly string[], by: string) => Sql

  readonly json: JsonDialect
  readonly spellings: Spellings
  /** The engine's own arrays, which lists are unless their storage is `json`. */
  readonly arrays?: {
    /** A source with the columns `value` and `place`. */
    elements(array: Sql): Sql
    /** Whether it holds one of these, in a form that an index serves. */
    overlaps(array: Sql, values: readonly string[]): Sql
    /** As JSON, with the elements as text if `asText` is set. */
    toJson(array: Sql, asText: boolean): Sql
  }

  toMillis(stored: Sql, field: Field | undefined): Sql
  /** What the driver should get for a computed date, in the form that `like` stores. */
  fromMillis(millis: Sql, like: Pick<Field, 'type' | 'storage'>): Sql
  /** `stored` is given for a plain column, which may have a shorter way. */
  datePart(part: DatePart, millis: Sql, stored: Sql | undefined): Sql
  dateBound(stored: Sql, field: Field | undefined, comparator: '>=' | '<', instant: Date): SqlTest
  dateKey(stored: Sql, field: Field | undefined): DateKey

  /** The planner can start an `exists` from its inner rows. */
  readonly reordersExists: boolean
  /**
   * Where the search for that order takes exponential time: how many tables of a statement it may cover, and what
   * an `exists` selects to stay out of it.
   */
  readonly reorderLimit?: { readonly tables: number; readonly select: Sql }
  /** The planner orders inner joins without regard to a limit, and may then sort all rows for one page. */
  readonly joinsIgnoreLimit?: true
  /** Each subquery adds to a plan's estimated cost, and past a threshold the engine compiles the plan at length. */
  readonly compilesSubqueries?: true
  /** `group by` finds an expression again only if its constants are written out. */
  readonly groupsByText: boolean
  /** `(a, b) > (x, y)` seeks in an index. */
  readonly seeksRowValues: boolean
  /** One or two terms of `order by`. `nulls` is given only for a key that can be missing. */
  sortTerm(key: Sql, direction: 'asc' | 'desc', nulls: 'first' | 'last' | undefined, collected: boolean): Sql
  /** A subquery that sorts, where that needs a form of its own. */
  readonly sortedSubquery?: (select: Sql, from: Subquery['from'], where: Sql, tail: Sql) => Sql
  /** A number as text that reads back as the same number. */
  numberAsText(number: Sql): Sql
  /** A computed double is a cell as it is, and not as text. */
  readonly collectsDoubles?: true
  /** JSON text that holds an array of cells for each row. Other cells are text. */
  collect(collection: Collection): Sql
  /** The arrays of cells in what `collect` gave. */
  readCollected(json: unknown[], collection: Collection): unknown[][]
  /**
   * For an engine that reuses a subquery's answer where the outer text is only loosely equal: a true
   * condition on a key column of the outer row, which then counts in that comparison too.
   */
  readonly dependOn?: (key: Sql, canBeNull?: boolean) => Sql
}
