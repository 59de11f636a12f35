import type { Entity } from 'predikit'
import { excerpt, type Node } from 'predikit/kit'
import { fail, type Budget } from '../../src/internal.js'

// What all of the OData writer shares: its context, filters as text, and its refusal.

/** The service's name for a field or a relation of the model. */
export type Rename = (member: string, entity: string) => string

/** What is known at one place of an expression. */
export interface Context {
  readonly rename: Rename
  readonly budget: Budget
  /** The path to each row in reach; `''` for the one whose members need no prefix. */
  readonly paths: ReadonlyMap<Node, string>
  /** The row of the resource, which `$it` stands for. */
  readonly root: Node
  /** How many lambdas are open. */
  readonly depth: number
  /** The variables of the open lambdas. No member has one of these names. */
  readonly variables: readonly string[]
  /**
   * Writes a condition, or its negation. The result is true for exactly the rows that pass, and else false or
   * null.
   */
  readonly lower: (context: Context, node: Node, negated: boolean) => Filter
}

/** A constant, or an expression's text and the junction at its top, if any. */
export type Filter = boolean | { readonly text: string; readonly junction?: 'and' | 'or' }

const IDENTIFIER = /^[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}]{0,127}$/u

export const IN_MEMORY = 'Finish this part in memory, with split() from predikit/kit.'

export function unsupported(what: Node | string, wayOut: string): never {
  fail('unsupported', `OData cannot express ${typeof what === 'string' ? what : excerpt(what)}. ${wayOut}`)
}

/** OData cannot quote a name, so any other text would become part of the expression. */
export function serviceName(
  { rename }: Context,
  member: { readonly name: string; readonly entity: Entity },
): string {
  const name: unknown = rename(member.name, member.entity.name)
  if (typeof name === 'string' && IDENTIFIER.test(name)) return name
  unsupported(`the name "${String(name)}"`, "Pass rename, to give the service's name for it.")
}

/** The filter's text. `a or b` gets parentheses within an `and`, and `a and b` within an `or`. */
export function filterText(filter: Filter, within: 'and' | 'or' = 'and'): string {
  if (typeof filter === 'boolean') return `${filter}`
  return filter.junction && filter.junction !== within ? `(${filter.text})` : filter.text
}

export function join(junction: 'and' | 'or', filters: readonly Filter[]): Filter {
  const neutral = junction === 'and'
  if (filters.includes(!neutral)) return !neutral
  const terms = filters.filter(filter => filter !== neutral)
  if (terms.length < 2) return terms[0] ?? neutral
  return { text: [...new Set(terms.map(term => filterText(term, junction)))].join(` ${junction} `), junction }
}
