import type { Entity } from 'predikit'
import { excerpt, fieldOf, functionOf, isCall, isCondition, sourceOf } from 'predikit/kit'
import type { Field, Node, Scalar, Shape, Source } from 'predikit/kit'
import { elementOf, jsonAt, jsonReaders, misuse, redactRefusal } from '../../src/internal.js'
import { fromDriver, toProgram } from '../common/driver-values.js'
import { checkWholeMilliseconds } from './compare-fields.js'
import { checkNativeType, isEncoded } from './encodings.js'
import { isNativeList, jsonPlaceOf } from './json.js'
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

const spelled = (args: object): string =>
  JSON.stringify(args, (_key, value: unknown) => (typeof value === 'bigint' ? `${value}` : value))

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
    if (shape.kind === 'value') {
      const { node, type } = shape
      const read = redactRefusal(node, () => this.value(row, node))
      return fetched => toProgram(read(fetched), type, elementOf(node.typing))
    }
    if (shape.kind === 'include') return this.#include(row, shape)
    const members = shape.members.map(([name, member]) => [name, this.shape(row, member)] as const)
    return fetched => Object.fromEntries(members.map(([name, read]) => [name, read(fetched)]))
  }

  /** `exact` refuses a decimal that a number would round. */
  value(row: Node, node: Node, exact = false): Read<unknown> {
    if (node.kind === 'constant') return () => node.value
    const place = jsonPlaceOf(this.#settings, node)
    if (place) {
      const read = this.#column(row, place.column)
      return fetched => {
        const found = jsonAt(read(fetched), place.keys)
        return place.reader ? jsonReaders[place.reader](found) : found
      }
    }
    if (node.kind === 'field') return this.#field(row, node, fieldOf(node)!, exact)
    if (isCall(node, 'indexIn')) {
      const read = this.value(row, node.args[0]!)
      return fetched => {
        const label = read(fetched) as string | null
        return label === null ? null : node.args[0]!.typing.values!.indexOf(label)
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

  /** A column's value as Prisma gives it. */
  #column(row: Node, node: Node): Read<unknown> {
    if (node.kind !== 'field') this.#refuse(node, 'It is no column.')
    const [owner, readRow] = this.#toOneRow(row, node.of)
    owner.#fields.add(node.name)
    return fetched => {
      const found = readRow(fetched)
      return found && memberOf(found, node.name)
    }
  }

  /** A field's value as a tree computes with it. */
  #field(row: Node, node: Node, field: Field, exact: boolean): Read<unknown> {
    const settings = this.#settings
    const read = this.#column(row, node)
    checkNativeType(settings, field)
    if (field.type === 'time') checkWholeMilliseconds(settings, field, 'a result with')
    if (isNativeList(settings, field) && field.entity.fields.get(field.name)!.nullable)
      this.#refuse(node, 'It reads a missing list as an empty one.')
    const isConverted = isEncoded(field) || !!field.encoding
    return fetched => {
      const value = read(fetched)
      if (value === null) return value
      if (field.type !== 'decimal') return isConverted ? fromDriver(value, field) : value
      if (exact && ((value as { precision?(): number }).precision?.() ?? 0) > 15)
        unsupported(settings, `a cursor on ${excerpt(node)}, which has over 15 digits`, USE_SQL)
      return Number(value)
    }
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
    if (among !== true && !isOptional(relation))
      this.#refuse(
        target,
        'It cannot scope a required relation. Where the scope of the root covers that row, unscoped() can drop its own.',
      )
    const [owner, readRow] = this.#toOneRow(row, parent)
    const { name } = relation
    const args = among === true ? {} : { where: writeWhere(this.#settings, relation.target, among) }
    const chosen = owner.#relations.get(name)
    if (!chosen)
      owner.#relations.set(name, { args, inner: new SelectBuilder(this.#settings, relation.target) })
    else if (spelled(chosen.args) !== spelled(args))
      this.#refuse(target, 'It selects each relation under one test.')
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
