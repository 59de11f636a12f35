// SQL as a small tree of text, values, columns and subqueries, which each host renders in its own way.
/** A table or an alias. The host's own table is the `root`. */
export interface TableName {
  readonly schema?: string | undefined
  readonly name: string
  readonly root?: true
  /** It is joined with `left join`, so any of its columns can be null. */
  readonly optional?: true
}

/** A table beside those of a `from`. It is a left join if its alias is `optional`. */
export interface Join {
  readonly table: TableName
  readonly alias: TableName
  readonly on: Sql
}

/** What every driver can bind. */
export type Bindable = string | number

/** SQL text around other fragments. A `chain` is a run of one left-associative operator. */
export interface Text {
  readonly kind: 'text'
  readonly size: number
  readonly strings: readonly string[]
  readonly parts: readonly Sql[]
  readonly chain: string | undefined
}

/** A subquery, in parentheses. It stays apart from text, so that a host's plugins find its tables. */
export interface Subquery {
  readonly kind: 'subquery'
  readonly size: number
  readonly select: Sql
  /** Each source is a table, or SQL that gives rows. */
  readonly from: readonly (readonly [source: TableName | Sql, alias: TableName])[]
  readonly joins: readonly Join[]
  readonly where: Sql
  /** What follows the condition: an order and a limit. */
  readonly tail: Sql | undefined
}

/**
 * A piece of SQL, for any host to render. Each is one operand: it needs no parentheses, unless it is a test.
 * Its `size` is about how many characters it takes, with its values.
 */
export type Sql =
  | Text
  | Subquery
  | { readonly kind: 'value'; readonly size: number; readonly value: Bindable }
  | { readonly kind: 'column'; readonly size: number; readonly table: TableName; readonly name: string }

function textFragment(strings: readonly string[], parts: readonly Sql[], chain?: string): Text {
  let size = 0
  for (let i = 0; i < strings.length; i++) size += strings[i]!.length
  for (let i = 0; i < parts.length; i++) size += parts[i]!.size
  return { kind: 'text', size, strings, parts, chain }
}

/** Room for the quotes, dots and commas around a name, or for a placeholder. */
const PUNCTUATION = 8

const sizeOfName = ({ schema = '', name }: TableName): number => schema.length + name.length + PUNCTUATION

export function sql(strings: readonly string[], ...parts: Sql[]): Sql {
  return textFragment(strings, parts)
}

/** Text of our own. Never a user's. */
export function keyword(text: string): Sql {
  return textFragment([text], [])
}

export function param(value: Bindable): Sql {
  return { kind: 'value', size: `${value}`.length + PUNCTUATION, value }
}

export function column(table: TableName, name: string): Sql {
  return { kind: 'column', size: sizeOfName(table) + name.length, table, name }
}

export function subquery(
  select: Sql,
  from: Subquery['from'],
  where: Sql,
  tail?: Sql,
  joins: readonly Join[] = [],
): Sql {
  let size = '(select  from  where  )'.length + select.size + where.size + (tail?.size ?? 0)
  for (const [source, alias] of from)
    size += ('kind' in source ? source.size : sizeOfName(source)) + sizeOfName(alias)
  for (const { table, alias, on } of joins) size += sizeOfName(table) + sizeOfName(alias) + on.size
  return { kind: 'subquery', size, select, from, joins, where, tail }
}

/** The fragments directly inside a subquery. */
export function partsOf({ select, from, joins, where, tail }: Subquery): Sql[] {
  const sources = from.flatMap(([source]) => ('kind' in source ? [source] : []))
  return [select, ...sources, ...joins.map(join => join.on), where, ...(tail ? [tail] : [])]
}

/** The fragment with each of its parts changed, in the order of `partsOf`. One without parts stays itself. */
export function mapParts(fragment: Sql, change: (part: Sql) => Sql): Sql {
  if (fragment.kind === 'text' && fragment.parts.length)
    return textFragment(fragment.strings, fragment.parts.map(change), fragment.chain)
  if (fragment.kind !== 'subquery') return fragment
  const select = change(fragment.select)
  const from = fragment.from.map(
    ([source, alias]) => ['kind' in source ? change(source) : source, alias] as const,
  )
  const joins = fragment.joins.map(join => ({ ...join, on: change(join.on) }))
  return subquery(select, from, change(fragment.where), fragment.tail && change(fragment.tail), joins)
}

export function commaList(parts: readonly Sql[]): Sql {
  return textFragment(separators('', ', ', '', parts.length), parts)
}

function separators(open: string, between: string, close: string, count: number): string[] {
  const strings = [open]
  for (let i = 1; i < count; i++) strings.push(between)
  strings.push(close)
  return strings
}

/** An engine parses a run into a tree as deep as it is long, so a longer one is grouped. */
const MAX_RUN = 32

/** `(a op b op c)`, for an operator such as ` and `, with its spaces. */
export function chain(operator: string, parts: readonly Sql[]): Sql {
  if (parts.length === 1) return parts[0]!
  if (parts.length <= MAX_RUN)
    return textFragment(separators('(', operator, ')', parts.length), parts, operator)
  const groups: Sql[] = []
  for (let i = 0; i < parts.length; i += MAX_RUN) groups.push(chain(operator, parts.slice(i, i + MAX_RUN)))
  return chain(operator, groups)
}

export const ALWAYS: Sql = keyword('1 = 1')
export const NEVER: Sql = keyword('1 = 0')

function junction(operator: string, terms: readonly (Sql | undefined)[], neutral: Sql, decisive: Sql): Sql {
  const kept: Sql[] = []
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i]
    if (term === decisive) return decisive
    if (term?.kind === 'text' && term.chain === operator) kept.push(...term.parts)
    else if (term && term !== neutral) kept.push(term)
  }
  return kept.length ? chain(operator, kept) : neutral
}

export function and(terms: readonly (Sql | undefined)[]): Sql {
  return junction(' and ', terms, ALWAYS, NEVER)
}

export function or(terms: readonly (Sql | undefined)[]): Sql {
  return junction(' or ', terms, NEVER, ALWAYS)
}

/** A test in parentheses, unless it has them. */
export function enclosed(test: Sql): Sql {
  return test.kind === 'text' && test.chain ? test : sql`(${test})`
}

export function not(test: Sql): Sql {
  return test === ALWAYS ? NEVER : test === NEVER ? ALWAYS : sql`not ${enclosed(test)}`
}

export type Comparator = '=' | '<>' | '>' | '>=' | '<' | '<='

const spaced = Object.fromEntries(
  ['=', '<>', '>', '>=', '<', '<='].map(sign => [sign, ['', ` ${sign} `, '']]),
)

export function compare(left: Sql, comparator: Comparator, right: Sql): Sql {
  return sql(spaced[comparator]!, left, right)
}

/** Splits `schema.table`. */
export function tableName(qualified: string): TableName {
  const dot = qualified.indexOf('.')
  return dot < 0 ? { name: qualified } : { schema: qualified.slice(0, dot), name: qualified.slice(dot + 1) }
}
