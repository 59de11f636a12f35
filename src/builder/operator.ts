import { describe, fail } from '../errors/error.js'
import { checkOptionNames } from '../errors/options.js'
import { customCall, type CustomOperator } from '../tree/custom.js'
import { isOperator } from '../tree/operators.js'
import type { JsonValue } from '../values/json.js'
import { SCALAR_TYPES } from '../values/types.js'
import { referenceTo, valueNode } from './recorder.js'
import type { Condition, Missing, Operand, Ref, Reference } from './refs.js'

/** What `memory` gets for an operand of each type. */
interface OperandTypes extends ResultTypes {
  decimal: number
  date: Date
  uuid: string
  time: string
  bytes: Uint8Array
  json: JsonValue
  list: readonly unknown[]
  opaque: unknown
}

interface ResultTypes {
  boolean: boolean
  text: string
  integer: number
  bigint: bigint
  float: number
  timestamp: Date
}

declare const SQL_PART: unique symbol

/** An operand, or what the `sql` of a rule gave. */
export interface SqlPart {
  /** Carries the type. It does not exist at run time. */
  readonly [SQL_PART]: true
}

/** The tag that writes a rule's SQL. It takes only operands and its own results, so no text can be spliced in. */
export type SqlTag = (text: TemplateStringsArray, ...parts: SqlPart[]) => SqlPart

type Operands = readonly [keyof OperandTypes, ...(keyof OperandTypes)[]]

/** What `defineOperator` takes. A target without its rule refuses the operator. */
export interface OperatorDefinition<O extends Operands, R extends keyof ResultTypes> {
  /** The type of each operand. */
  readonly operands: O
  /** A `boolean` makes it a test. */
  readonly result: R
  /** Its SQL raises no error, whatever its operands are. Only then can an index serve it under a scope. */
  readonly neverFails?: boolean
  /** What it computes. It is not called where an operand is missing. */
  readonly memory?: (...values: { [I in keyof O]: OperandTypes[O[I]] }) => ResultTypes[R] | null
  /** Its SQL, by dialect. */
  readonly sql?: {
    readonly [Dialect in 'sqlite' | 'postgres' | 'mysql']?: (
      sql: SqlTag,
      ...operands: { [I in keyof O]: SqlPart }
    ) => SqlPart
  }
}

type Argument<Type extends keyof OperandTypes> = Type extends 'json' | 'opaque'
  ? Reference<unknown> | (Type extends 'opaque' ? string : never)
  : Type extends 'list'
    ? Reference<readonly unknown[] | Missing>
    : Operand<OperandTypes[Type] | (Type extends 'bigint' ? number : never)> | null

/** Any operator of your own, as the `operators` of a parser take it. */
export interface AnyOperator {
  /** Its name and rules. */
  readonly '~operator': CustomOperator
}

/** An operator of your own. Call it inside a lambda. */
export interface OwnOperator<O extends Operands, R extends keyof ResultTypes> extends AnyOperator {
  /** Records a call. */
  (
    ...operands: { [I in keyof O]: Argument<O[I]> }
  ): R extends 'boolean' ? Condition : Ref<ResultTypes[R] | null>
}

const RESULT_TYPES = ['boolean', 'text', 'integer', 'bigint', 'float', 'timestamp']
/** What filter text reads as something else before a parenthesis. */
const TAKEN = /^(?:when|iif|not|date|datetime|[ug]uid|now|true|false|null|infinity)$/i

function checkDefinition(name: string, definition: Omit<CustomOperator, 'name'>): void {
  const check = (holds: unknown, problem: string): void => {
    if (!holds) fail('misuse', `defineOperator(${describe(name)}) needs ${problem}.`)
  }
  check(typeof name === 'string' && /^[A-Za-z_]\w*$/.test(name), 'a name of letters and digits first')
  check(!isOperator(name) && !TAKEN.test(name), 'a name that no built-in operator or function has')
  checkOptionNames(definition, ['operands', 'result', 'neverFails', 'memory', 'sql'], 'defineOperator()')
  const { operands, result, memory, sql = {} } = definition
  const types = [...SCALAR_TYPES.filter(type => type !== 'enum'), 'json', 'list', 'opaque']
  const isList: boolean = Array.isArray(operands)
  check(
    isList && operands.length && operands.every(type => types.includes(type)),
    `one or more operands, from ${types.join(', ')}`,
  )
  check(RESULT_TYPES.includes(result), `a result, from ${RESULT_TYPES.join(', ')}`)
  check(typeof (definition.neverFails ?? false) === 'boolean', 'true or false for neverFails')
  checkOptionNames(sql, ['sqlite', 'postgres', 'mysql'], 'The sql of defineOperator()')
  check(
    [memory, ...Object.values(sql)].every(rule => rule === undefined || typeof rule === 'function'),
    'a function for each rule',
  )
}

/**
 * Makes an operator of your own, from a rule for memory and one for each SQL dialect. That they agree is your promise.
 *
 * @example
 * ```ts
 * const matches = defineOperator('matches', {
 *   operands: ['text', 'text'],
 *   result: 'boolean',
 *   memory: (text, pattern) => new RegExp(pattern).test(text),
 *   sql: { postgres: (sql, text, pattern) => sql`${text} ~ ${pattern}` },
 * })
 * predicate<Track>(t => matches(t.name, '^[AB]')).toString() // => 'x => matches(x.name, "^[AB]")'
 * ```
 */
export function defineOperator<const O extends Operands, R extends keyof ResultTypes>(
  name: string,
  definition: OperatorDefinition<O, R>,
): OwnOperator<O, R> {
  const given = definition as unknown as Omit<CustomOperator, 'name'>
  checkDefinition(name, given)
  const operator = Object.freeze({ ...given, name, operands: [...given.operands], sql: { ...given.sql } })
  const record = (...values: unknown[]): unknown => {
    if (values.length !== operator.operands.length)
      fail(
        'misuse',
        `${name}() cannot take ${values.length} operands. Write ${name}(${operator.operands.join(', ')}).`,
      )
    return referenceTo(
      customCall(
        operator,
        values.map(value => valueNode(value, name)),
      ),
      values,
    )
  }
  return Object.freeze(Object.assign(record, { '~operator': operator })) as never
}
