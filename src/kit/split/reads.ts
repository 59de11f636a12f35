import { fieldOf, relationOf, type Entity } from '../../model/entity.js'
import type { Plan, Shape } from '../../passes/plan-query.js'
import type { Node } from '../../tree/nodes.js'
import { orderOfFirst } from '../../passes/related-rows.js'

// Finds the fields and relations that memory needs to finish a query.

/** The names that lead from the root row to a field or a relation. */
export type MemberPath = readonly string[]

/** Everything that a plan reads of its rows. */
export class Reads {
  readonly fields = new Map<string, MemberPath>()
  readonly relations = new Map<string, MemberPath>()
  /** The entities that its relations lead to. */
  readonly targets = new Set<Entity>()
  readonly #variables = new Map<Node, MemberPath>()

  constructor(plan: Plan) {
    this.#plan(plan, [])
  }

  #plan({ entity, row, where, order, cuts, shape }: Plan, path: MemberPath): void {
    this.#variables.set(row, path)
    if (!shape || (shape.kind === 'object' && shape.extendsRow))
      for (const name of entity?.fields.keys() ?? []) add(this.fields, [...path, name])
    if (shape) this.#shape(shape)
    this.#node(where)
    for (const { node } of order) this.#node(node)
    for (const { test } of cuts) this.#node(test)
  }

  #shape(shape: Shape): void {
    if (shape.kind === 'value') this.#node(shape.node)
    else if (shape.kind === 'object') for (const [, member] of shape.members) this.#shape(member)
    else {
      const path = this.#node(shape.rows)
      if (path) this.#plan(shape.plan, path)
    }
  }

  /** Notes what a node reads. For a row or a collection, gives the way to it. */
  #node(node: Node): MemberPath | undefined {
    if (node.kind === 'parameter') return this.#variables.get(node)
    if (node.kind === 'field') {
      const of = this.#node(node.of)
      if (fieldOf(node)?.entity.isList) return undefined
      const relation = relationOf(node)
      if (relation) this.targets.add(relation.target)
      return of && add(relation ? this.relations : this.fields, [...of, node.name])
    }
    if (node.kind !== 'call') return undefined
    const subject = this.#node(node.args[0]!)
    if (node.op === 'first') {
      const { row, order } = orderOfFirst(node)
      if (subject) this.#variables.set(row, subject)
      for (const key of order) this.#node(key.node)
      return subject
    }
    for (const arg of node.args.slice(1)) {
      if (arg.kind === 'lambda' && subject) this.#variables.set(arg.parameters[0]!, subject)
      this.#node(arg.kind === 'lambda' ? arg.body : arg)
    }
    return subject
  }
}

function add(paths: Map<string, MemberPath>, path: MemberPath): MemberPath {
  paths.set(JSON.stringify(path), path)
  return path
}
