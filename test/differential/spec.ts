// A test case as plain data. `build.ts` says it to predikit, and `oracle.ts` answers it without predikit.

export type Spec = Form & {
  /** What the oracle evaluates in its place, where the model gives it its meaning: `09:00` as a time is `09:00:00`. */
  means?: Spec
}

type Form =
  | { t: 'const'; value: unknown }
  /** The variable of the lambda at this depth, counted from the outside. */
  | { t: 'var'; index: number }
  | { t: 'get'; of: Spec; name: string }
  /** `own` is the function that `defineOperator` gave for `op`. */
  | {
      t: 'op'
      op: string
      args: Spec[]
      ignoreCase?: boolean
      ignoreAccents?: boolean
      own?: (...operands: any[]) => unknown
    }
  /** A collection operator. `body` sees the element as one more variable. */
  | { t: 'each'; op: string; of: Spec; body?: Spec; direction?: 'asc' | 'desc' }
  /** `body` is a predicate or an expression of one more variable, invoked on `arg`. */
  | { t: 'invoke'; as: 'predicate' | 'expression'; arg: Spec; body: Spec }

export type EntityName = 'item' | 'owner' | 'part' | 'tag'

export type ScopeSpecs = Partial<Record<string, Spec>>

export interface KeySpec {
  key: Spec
  direction: 'asc' | 'desc'
  nulls?: 'first' | 'last'
}

export interface QuerySpec {
  where?: Spec
  order: KeySpec[]
  cuts: { kind: 'skipWhile' | 'takeWhile'; test: Spec }[]
  skip: number
  take?: number
  /** Selected as `v0`, `v1` …, beside the row's `id`. */
  values: Spec[]
  /** Selected as `list`. */
  include?: { of: Spec; query: QuerySpec }
}

export const constant = (value: unknown): Spec => ({ t: 'const', value })
export const variable = (index: number): Spec => ({ t: 'var', index })
export const get = (of: Spec, name: string): Spec => ({ t: 'get', of, name })
export const op = (name: string, ...args: Spec[]): Spec => ({ t: 'op', op: name, args })

const row = variable(0)

/** The computed members of `item`. */
export const computedSpecs: Record<string, Spec> = {
  label: op('coalesce', get(row, 'note'), get(row, 'name')),
  partCount: { t: 'each', op: 'count', of: get(row, 'parts') },
  score: op('add', get(row, 'rank'), get(row, 'partCount')),
  isHeavy: op('gt', get(row, 'qty'), constant(5)),
  isLate: op('gte', get(row, 'code'), constant('b')),
}
