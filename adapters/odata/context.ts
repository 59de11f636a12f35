import { PredikitError, type Entity } from 'predikit'
import { excerpt, type Node } from 'predikit/kit'
import type { Budget } from '../../src/internal.js'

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
  /** A condition, or its negation, that is true just where ours is. Elsewhere it is false or null. */
  readonly lower: (context: Context, node: Node, negated: boolean) => Filter
}

/** A constant, or an expression's text and the junction at its top, if any. */
export type Filter = boolean | { readonly text: string; readonly junction?: 'and' | 'or' }

const IDENTIFIER = /^[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}]{0,127}$/u

export const IN_MEMORY = 'Finish this part in memory, with split() from predikit/kit.'

export function unsupported(what: Node | string, wayOut: string): never {
  throw new PredikitError(
    'unsupported',
    `OData cannot express ${typeof what === 'string' ? what : excerpt(what)}. ${wayOut}`,
  )
}

/** OData cannot quote a name, so any other text would become part of the expression. */
export function nameOf(
  { rename }: Context,
  member: { readonly name: string; readonly entity: Entity },
): string {
  const name: unknown = rename(member.name, member.entity.name)
  if (typeof name === 'string' && IDENTIFIER.test(name)) return name
  unsupported(`the name "${String(name)}"`, "Pass rename, to give the service's name for it.")
}

/** The text, in parentheses if a neighbour could take it apart. */
export function textOf(filter: Filter, within: 'and' | 'or' = 'and'): string {
  if (typeof filter === 'boolean') return `${filter}`
  return filter.junction && filter.junction !== within ? `(${filter.text})` : filter.text
}

export function join(junction: 'and' | 'or', filters: readonly Filter[]): Filter {
  const neutral = junction === 'and'
  if (filters.includes(!neutral)) return !neutral
  const terms = filters.filter(filter => filter !== neutral)
  if (terms.length < 2) return terms[0] ?? neutral
  return { text: [...new Set(terms.map(term => textOf(term, junction)))].join(` ${junction} `), junction }
}
