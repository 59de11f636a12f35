// The work that one trip from a predicate to a target's output may do.
import { fail } from '../errors/error.js'
import type { Node } from './nodes.js'
import type { Scalar } from '../values/types.js'
import { isLogic } from './operators.js'
import { walk } from './walk.js'

/** What a pass pays for each node that it visits. A character of output costs 1. */
export const NODE_COST = 4

/** For any filter that the default limits on input admit. */
const ALLOWANCE = 1_900_000
const LARGEST_INPUT = { tests: 1000, steps: 20_000, characters: 100_000 }
/** A program may build larger filters. Each multiple of the largest input adds so many allowances. */
const GROWTH = 4
/** A scope is written out again for each relation that leads to its entity, so it counts this many times. */
export const USES_OF_A_SCOPE = 20

const charactersIn = (value: Scalar): number => (typeof value === 'string' ? value.length + 1 : 1)

/** Tests inside values are left out, as a parser may copy a value. */
function testsIn(node: Node): number {
  if (node.kind === 'lambda') return testsIn(node.body)
  if (node.kind !== 'call') return 0
  const inner = isLogic(node.op) ? node.args : node.args.filter(arg => arg.kind === 'lambda')
  return inner.reduce((sum, arg) => sum + testsIn(arg), isLogic(node.op) ? 0 : 1)
}

/** An expanded tree's size, as a multiple of the largest input. */
function relativeSize(tree: Node): number {
  let [steps, characters] = [0, 0]
  walk(tree, node => {
    if (node.kind === 'call' || node.kind === 'field') steps++
    else if (node.kind === 'constant') characters += charactersIn(node.value)
    else if (node.kind === 'list') for (const value of node.values) characters += charactersIn(value)
  })
  return Math.max(
    testsIn(tree) / LARGEST_INPUT.tests,
    steps / LARGEST_INPUT.steps,
    characters / LARGEST_INPUT.characters,
  )
}

/**
 * Some rewrites and some targets repeat an operand, so nesting can multiply a short filter. Every pass and the
 * adapter pay from one budget, which grows only with the size of what was written.
 */
export class Budget {
  #allowance = ALLOWANCE
  #spent = 0
  /** These are measured only when the allowance runs out, which few trips see. */
  #unmeasured: (readonly [tree: Node, uses: number])[] = []

  /** Lets the budget grow with an expanded tree. */
  admit(tree: Node, uses = 1): void {
    this.#unmeasured.push([tree, uses])
  }

  spend(units: number): void {
    this.afford(units)
    this.#spent += units
  }

  /** Refuses work that could not be paid for, and spends nothing. */
  afford(units: number): void {
    if (this.#spent + units <= this.#allowance) return
    for (const [tree, uses] of this.#unmeasured.splice(0))
      this.#allowance = Math.max(this.#allowance, ALLOWANCE * (1 + GROWTH * (relativeSize(tree) * uses - 1)))
    if (this.#spent + units > this.#allowance)
      fail(
        'limit',
        'This expression grows too large when it is written out. Nest it less deeply, or ask for less.',
      )
  }
}
