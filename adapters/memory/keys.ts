// Reads the sort keys of rows, for sorting and for cursors.
import { excerpt, fieldOf, parseInstant } from 'predikit/kit'
import type { CursorValue, Node, PlanKey, Scalar } from 'predikit/kit'
import { misuse } from '../../src/internal.js'
import { compile, type MemoryOptions } from './compile.js'
import { adviceOn, asType } from './read.js'
import type { Column } from './sort.js'
import type { Compiled } from './steps.js'

/** A function of the innermost row, with the rows around it filled in. */
export function within(outerRows: readonly unknown[], compiled: Compiled): (row: unknown) => unknown {
  return outerRows.length ? row => compiled(...outerRows, row) : compiled
}

/** A cursor's value as milliseconds and microseconds if it is an instant, and else as it is. */
function partsOf(value: CursorValue): readonly [Column['values'][number], number] {
  if (typeof value !== 'object' || !value) return [value, 0]
  if ('stored' in value) return parseInstant(value.stored) ?? [Number(value.stored) || 0, 0]
  const micros = ((value.micros % 1000n) + 1000n) % 1000n
  return [Number((value.micros - micros) / 1000n), Number(micros)]
}

export class KeyReader {
  readonly #key: PlanKey
  readonly #compute: Compiled
  /** A timestamp that came as text has microseconds, which the order keeps. */
  readonly #micros: Compiled | undefined

  constructor(key: PlanKey, variables: readonly Node[], options: MemoryOptions<never>) {
    const { node, wholeMillis } = key
    this.#key = key
    this.#compute = compile(node, variables, options)
    if (wholeMillis || node.kind !== 'field' || fieldOf(node)?.type !== 'timestamp') return
    const holder = compile(node.of, variables, options)
    this.#micros = (...rows) => {
      const stored = (holder(...rows) as Record<string, unknown> | null)?.[node.name]
      return typeof stored === 'string' ? parseInstant(stored)![1] : 0
    }
  }

  /** The key's one or two columns for these rows, followed by the cursors' values. */
  columns(
    rows: readonly unknown[],
    outerRows: readonly unknown[],
    cursors: readonly CursorValue[],
  ): Column[] {
    const compute = within(outerRows, this.#compute)
    const values = rows.map(row => this.#sortable(compute(row)))
    const parts = cursors.map(partsOf)
    for (const [value] of parts) values.push(value)
    if (!this.#micros && parts.every(([, micros]) => !micros)) return [{ ...this.#key, values }]
    const micros = rows.map(this.#micros ? within(outerRows, this.#micros) : () => 0) as number[]
    return [values, micros.concat(parts.map(part => part[1]))].map(each => ({ ...this.#key, values: each }))
  }

  cursorValue(rows: readonly unknown[]): CursorValue {
    const value = asType(this.#key.node.typing.type)(this.#compute(...rows)) as Scalar
    if (!(value instanceof Date)) return value
    return { micros: BigInt(+value) * 1000n + BigInt((this.#micros?.(...rows) as number | undefined) ?? 0) }
  }

  #sortable(value: unknown): Column['values'][number] {
    if (typeof value !== 'object' || value === null) return value as Column['values'][number]
    if (value instanceof Date) return value.getTime()
    misuse(`Cannot sort by ${excerpt(this.#key.node)}, which holds an object. ${adviceOn(value)}`)
  }
}
