// Inside a loop over a collection, computes once what does not depend on the element.
import { walk, type Node } from 'predikit/kit'
import type { Compiled } from './steps.js'

/** The places, among `variables`, of those that a node reads. */
export function variablesRead(node: Node, variables: readonly Node[]): number[] {
  const places = new Set<number>()
  walk(node, each => {
    if (each.kind === 'parameter' && variables.includes(each)) places.add(variables.lastIndexOf(each))
  })
  return [...places]
}

/** The remembered results of one compiled function. */
export class Invariants {
  readonly #forgetters: (() => void)[] = []

  /** `compute`, which is called again only when a variable at one of these places holds another row. */
  remember(compute: Compiled, places: readonly number[]): Compiled {
    let last: { readonly rows: readonly unknown[]; readonly result: unknown } | undefined
    this.#forgetters.push(() => (last = undefined))
    return (...rows) => {
      if (!last || places.some(place => rows[place] !== last!.rows[place]))
        last = { rows, result: compute(...rows) }
      return last.result
    }
  }

  /** Rows can change between two calls, so each call starts with nothing remembered. */
  forgetting(compiled: Compiled): Compiled {
    if (!this.#forgetters.length) return compiled
    return (...rows) => {
      for (const forget of this.#forgetters) forget()
      return compiled(...rows)
    }
  }
}
