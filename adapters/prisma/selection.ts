import type { Entity } from 'predikit'
import { excerpt, fieldOf, functionOf, isCall, isCondition, sourceOf } from 'predikit/kit'
import type { Node, Scalar, Shape, Source } from 'predikit/kit'
import { misuse, redactRefusal } from '../../src/internal.js'
import { lowerLambda } from './conditions.js'
import { and, type Filter } from './filter.js'
import { pageOf } from './page.js'
import { isOptional, prismaPathOf } from './relations.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { writeWhere } from './write.js'

// Writes a query's projection as Prisma's `select`, and reads the fetched rows back.

/** A row as Prisma returns it. */
export type Fetched = Record<string, unknown>

type Read<V> = (row: Fetched) => V

function memberOf(row: Fetched, name: string): unknown {
  const value = row[name]
  if (value !== undefined) return value
  misuse(`read() got a row without "${name}". Pass it what findMany(args) returns.`)
}

/** Gathers Prisma's `select` for the rows of one entity. Each method returns the way to read what it chose. */
export class SelectBuilder {
  readonly #settings: Settings
  readonly #entity: Entity
  readonly #fields = new Set<string>()
  readonly #relations = new Map<string, { readonly args: object; readonly inner: SelectBuilder }>()
  readonly #counts = new Map<string, object>()

  constructor(settings: Settings, entity: Entity) {
    this.#settings = settings
    this.#entity = entity
  }

  shape(row: Node, shape: Shape): Read<unknown> {
    if (shape.kind === 'value') return redactRefusal(shape.node, () => this.value(row, shape.node))
    if (shape.kind === 'include') return this.#include(row, shape)
    const members = shape.members.map(([name, member]) => [name, this.shape(row, member)] as const)
    return fetched => Object.fromEntries(members.map(([name, read]) => [name, read(fetched)]))
  }

  /** `exact` refuses a decimal that a number would round. */
  value(row: Node, node: Node, exact = false): Read<unknown> {
    if (node.kind === 'constant') return () => node.value
    if (node.kind === 'field') {
      const [owner, readRow] = this.#toOneRow(row, node.of)
      owner.#fields.add(node.name)
      const isDecimal = fieldOf(node)?.type === 'decimal'
      return fetched => {
        const found = readRow(fetched)
        const value = found && memberOf(found, node.name)
        if (!isDecimal || value === null) return value
        if (exact && ((value as { precision?(): number }).precision?.() ?? 0) > 15)
          unsupported(this.#settings, `a cursor on ${excerpt(node)}, which has over 15 digits`, USE_SQL)
        return Number(value)
      }
    }
    if (isCall(node, 'count')) return this.#count(row, node.args[0]!)
    const apply = node.kind === 'call' && !isCondition(node) && functionOf(node)
    if (!apply) this.#refuse(node, 'It selects fields, plain functions of them, counts and relations.')
    const operands = node.args.map(arg => this.value(row, arg))
    return fetched => {
      const values = operands.map(read => read(fetched) as Scalar)
      return values.includes(null) ? null : apply(...values)
    }
  }

  write(): Record<string, unknown> {
    // Prisma refuses an empty `select`.
    const fields = this.#fields.size ? [...this.#fields] : [this.#entity.key[0]!.name]
    return Object.fromEntries<unknown>([
      ...fields.map(name => [name, true] as const),
      ...[...this.#relations].map(
        ([name, { args, inner }]) => [name, { ...args, select: inner.write() }] as const,
      ),
      ...(this.#counts.size ? [['_count', { select: Object.fromEntries(this.#counts) }] as const] : []),
    ])
  }

  #refuse(node: Node, why: string): never {
    unsupported(this.#settings, `${excerpt(node)} in a result`, `${why} ${USE_SQL}`)
  }

  #source(rows: Node): Source & { readonly among: Filter } {
    const source = sourceOf(rows) ?? this.#refuse(rows, 'It selects only from the row and its relations.')
    if (prismaPathOf(this.#settings, source.relation).length > 1)
      this.#refuse(rows, 'It has an explicit join model.')
    return { ...source, among: and(source.filters.map(each => lowerLambda(this.#settings, each))) }
  }

  /** The selection of a to-one row, and the way to that row. */
  #toOneRow(row: Node, target: Node): [SelectBuilder, Read<Fetched | null>] {
    if (target === row) return [this, fetched => fetched]
    const { parent, relation, among } = this.#source(target)
    if (among !== true && !isOptional(relation)) this.#refuse(target, 'It cannot scope a required relation.')
    const [owner, readRow] = this.#toOneRow(row, parent)
    const { name } = relation
    const args = among === true ? {} : { where: writeWhere(this.#settings, relation.target, among) }
    if (!owner.#relations.has(name))
      owner.#relations.set(name, { args, inner: new SelectBuilder(this.#settings, relation.target) })
    return [
      owner.#relations.get(name)!.inner,
      fetched => {
        const found = readRow(fetched)
        return found && (memberOf(found, name) as Fetched | null)
      },
    ]
  }

  #count(row: Node, rows: Node): Read<unknown> {
    const { parent, relation, among } = this.#source(rows)
    const [owner, readRow] = this.#toOneRow(row, parent)
    if (owner.#counts.has(relation.name)) this.#refuse(rows, 'It counts each relation once.')
    owner.#counts.set(relation.name, { where: writeWhere(this.#settings, relation.target, among) })
    return fetched => {
      const found = readRow(fetched)
      return found ? memberOf(memberOf(found, '_count') as Fetched, relation.name) : 0
    }
  }

  #include(row: Node, { rows, single, plan }: Extract<Shape, { kind: 'include' }>): Read<unknown> {
    if (single) {
      const [inner, readRow] = this.#toOneRow(row, rows)
      const read = inner.shape(plan.row, plan.shape!)
      return fetched => {
        const found = readRow(fetched)
        return found && read(found)
      }
    }
    const { parent, relation, among } = this.#source(rows)
    const [owner, readRow] = this.#toOneRow(row, parent)
    if (owner.#relations.has(relation.name)) this.#refuse(rows, 'It includes each relation once.')
    const inner = new SelectBuilder(this.#settings, relation.target)
    owner.#relations.set(relation.name, { args: pageOf(this.#settings, plan, among), inner })
    const read = inner.shape(plan.row, plan.shape!)
    return fetched => {
      const found = readRow(fetched)
      return found ? (memberOf(found, relation.name) as Fetched[]).map(read) : []
    }
  }
}
