import type {
  CoreOperator,
  DateStorage,
  FieldType,
  Operator,
  TestOperator,
  ValueOperator,
} from 'predikit/kit'
import type { DialectName } from 'predikit/sql'

// These unions may grow, so a record over one is exhaustive only over the members that were released.

export const testOperators = [
  'eq',
  'in',
  'isNull',
  'gt',
  'gte',
  'lt',
  'lte',
  'contains',
  'startsWith',
  'endsWith',
  'like',
  'any',
] as const satisfies TestOperator[]
export const valueOperators = [
  'when',
  'coalesce',
  'length',
  'lower',
  'upper',
  'trim',
  'substring',
  'indexOf',
  'concat',
  'replace',
  'add',
  'sub',
  'mul',
  'div',
  'mod',
  'neg',
  'abs',
  'floor',
  'ceil',
  'round',
  'year',
  'month',
  'day',
  'hour',
  'minute',
  'second',
  'addDays',
  'count',
  'sum',
  'avg',
  'min',
  'max',
] as const satisfies ValueOperator[]
export const coreOperators = [
  ...testOperators,
  ...valueOperators,
  'and',
  'or',
  'not',
  'where',
  'first',
] as const satisfies CoreOperator[]
export const operators = [
  ...coreOperators,
  'ne',
  'notIn',
  'isNotNull',
  'between',
  'all',
  'none',
] as const satisfies Operator[]

export const costs: Record<Extract<TestOperator, (typeof testOperators)[number]>, number> = {
  eq: 1,
  in: 1,
  isNull: 1,
  gt: 1,
  gte: 1,
  lt: 1,
  lte: 1,
  contains: 3,
  startsWith: 1,
  endsWith: 3,
  like: 3,
  any: 9,
}
export const fieldTypes = [
  'text',
  'integer',
  'bigint',
  'float',
  'decimal',
  'boolean',
  'date',
  'timestamp',
  'uuid',
  'enum',
] as const satisfies FieldType[]
export const storages = ['iso', 'sql', 'unixSeconds', 'unixMillis'] as const satisfies DateStorage[]
export const dialects = ['sqlite', 'postgres', 'mysql'] as const satisfies DialectName[]
