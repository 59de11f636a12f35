// What the rules know of predikit's API. A new function or method that gives one of these kinds is added here.

export type Kind =
  | 'predicate'
  | 'query'
  | 'reference'
  | 'expression'
  | 'operator'
  | 'adapter'
  | 'prismaAdapter'
  | 'prismaWhere'
  | 'scopes'
  | 'form'
  | 'pagedForm'

type Table = ReadonlyMap<string | undefined, Kind>

/** A table from names to kinds, written as the names of each kind with spaces between them. */
const table = (names: Partial<Record<Kind, string>>): Table =>
  new Map(Object.entries(names).flatMap(([kind, list]) => list.split(' ').map(name => [name, kind as Kind])))

export const FUNCTION_RESULTS = table({
  predicate:
    'predicate starter matchAll matchNone allOf anyOf parseFilter parseJSON parseExample parseRuleGroup parseWhere toPredicate',
  query: 'query parseODataQuery parseRequest parseAgGrid parseMuiGrid parseTanStack',
  reference: 'when',
  expression: 'expression',
  operator: 'defineOperator',
  adapter: 'sqlAdapter kyselyAdapter drizzleAdapter odataAdapter',
  prismaAdapter: 'prismaAdapter',
  form: 'defineForm',
})

/** The kind of the first argument. A predicate may be given as a lambda. */
export const FUNCTION_ARGUMENTS = table({
  predicate: 'predicate toFilter',
  expression: 'expression',
  query: 'runQuery pages',
})

export const TYPES = table({
  predicate: 'Predicate ExpressionStarter Test',
  query: 'Query',
  reference: 'Ref Reference Condition BooleanRef TextRef NumberRef DateRef CollectionRef ValueRef JsonRef',
  operator: 'OwnOperator',
  expression: 'Expression Selector',
  adapter: 'SqlAdapter KyselyAdapter DrizzleAdapter ODataAdapter',
  prismaAdapter: 'PrismaAdapter',
  prismaWhere: 'PrismaWhere',
  scopes: 'Scopes',
  form: 'Form',
  pagedForm: 'PagedForm',
})

const METHOD_RESULTS: Partial<Record<Kind, Table>> = {
  predicate: table({
    predicate: 'and or not andIf orIf andIfPresent orIfPresent andIfDefined expand',
    reference: 'invoke',
  }),
  query: table({
    query: 'where orderBy thenBy skip take skipWhile takeWhile after before withCursors select include',
  }),
  expression: table({ expression: 'expand', reference: 'invoke' }),
  adapter: table({ adapter: 'scoped unscoped' }),
  prismaAdapter: table({ prismaAdapter: 'scoped unscoped', prismaWhere: 'where' }),
  form: table({ predicate: 'parse', pagedForm: 'paged' }),
  pagedForm: table({ query: 'parse' }),
}

export const resultOfMethod = (receiver: Kind, name: string): Kind | undefined =>
  receiver === 'reference' ? 'reference' : METHOD_RESULTS[receiver]?.get(name)

const ADAPTER_ARGUMENTS = table({
  predicate: 'where',
  expression: 'value',
  query: 'apply query orderBy select clauses run',
  scopes: 'scoped',
})

const METHOD_ARGUMENTS: Partial<Record<Kind, Table>> = {
  predicate: table({ predicate: 'and or andIf orIf andIfPresent orIfPresent andIfDefined' }),
  query: table({
    predicate: 'where skipWhile takeWhile',
    expression: 'orderBy thenBy select',
    query: 'include',
  }),
  reference: table({ predicate: 'any all none count where', expression: 'sum avg min max first' }),
  adapter: ADAPTER_ARGUMENTS,
  prismaAdapter: ADAPTER_ARGUMENTS,
}

/** The kind of one of a method's arguments: `isMainArgument` tells which. */
export const argumentOfMethod = (receiver: Kind, name: string): Kind | undefined =>
  METHOD_ARGUMENTS[receiver]?.get(name)

export const isAdapter = (kind: Kind | undefined): boolean => kind === 'adapter' || kind === 'prismaAdapter'

/** Whether the argument at `index` is the method's test, selector, query or scopes, and no flag or table. */
export function isMainArgument(receiver: Kind, name: string, index: number, count: number): boolean {
  if (isAdapter(receiver) && name !== 'scoped') return index > 0 && index === count - 1
  return index === (/If|include/.test(name) ? 1 : 0)
}

/** Methods whose name alone tells the receiver. */
export const DISTINCTIVE_METHODS = table({
  predicate: 'andIf orIf andIfPresent orIfPresent andIfDefined',
  query: 'withCursors',
})

/**
 * Operators that strings, arrays and dates lack, so that `row.field.eq(…)` points to a recorded lambda. `has` and `at` are
 * not among them, as sets and arrays have those.
 */
export const TELLING_OPERATORS: ReadonlySet<string> = new Set(
  'eq ne gt gte lt lte between in notIn isNull isNotNull contains like and or not hasAny hasAll'.split(' '),
)
