import type { Field, Node } from 'predikit/kit'
import type { OrderOperator } from '../../src/internal.js'

// The tree between a predicate and Prisma's `where`. conditions.ts builds it, and write.ts writes it out.

/** An operator of Prisma's field filters. */
export type FieldOperator =
  'equals' | 'not' | 'in' | 'gt' | 'gte' | 'lt' | 'lte' | 'contains' | 'startsWith' | 'endsWith'

/** One of Prisma's tests of a field. It is false where the field is missing. */
export interface FieldTest {
  readonly kind: 'test'
  readonly field: Field
  readonly op: FieldOperator
  readonly value: unknown
  readonly insensitive: boolean
}

/** One of Prisma's tests of a path in JSON. It is false where nothing lies at the path. */
export interface JsonTest {
  readonly kind: 'json'
  /** The predicate's test, to name in a refusal. */
  readonly source: Node
  readonly field: Field
  readonly path: string | readonly string[]
  readonly op:
    'equals' | 'not' | OrderOperator | `string_${'contains' | 'starts_with' | 'ends_with'}` | 'array_contains'
  readonly value: unknown
}

/** A PostgreSQL array holds one of the values; without values, any element. */
export interface ListTest {
  readonly kind: 'list'
  readonly field: Field
  readonly values: readonly unknown[] | undefined
}

/** Some related row is within `scope` and passes `filter`. */
export interface Related {
  readonly kind: 'related'
  /** The to-one row, by which tests of the same row find each other. Nothing for a collection. */
  readonly row: Node | undefined
  readonly path: readonly string[]
  readonly scope: Filter
  readonly filter: Filter
}

/** A two-valued condition on one row, made of what Prisma has. */
export type Filter = boolean | FilterTerm

/** A filter that depends on the row. Constants are folded away, so only these stand inside others. */
export type FilterTerm =
  | FieldTest
  | JsonTest
  | ListTest
  | Related
  | { readonly kind: 'present'; readonly field: Field }
  | { readonly kind: 'not'; readonly filter: FilterTerm }
  | { readonly kind: 'and' | 'or'; readonly terms: readonly FilterTerm[] }

/** The field as declared: on the way through a to-one row, any field is typed as nullable. */
const declared = (field: Field): Field => field.entity.fields.get(field.name)!

export function fieldTest(field: Field, op: FieldOperator, value: unknown, insensitive = false): Filter {
  return { kind: 'test', field: declared(field), op, value, insensitive }
}

export function oneOf(field: Field, values: readonly unknown[]): Filter {
  return values.length > 1
    ? fieldTest(field, 'in', values)
    : values.length > 0 && fieldTest(field, 'equals', values[0])
}

export function present(field: Field): Filter {
  // Prisma's type for a list is never null, though its column can be.
  return !(declared(field).nullable || field.type === 'list') || { kind: 'present', field }
}

export function not(filter: Filter): Filter {
  if (typeof filter === 'boolean') return !filter
  return filter.kind === 'not' ? filter.filter : { kind: 'not', filter }
}

export function related(relation: Omit<Related, 'kind' | 'filter'>, filter: Filter): Filter {
  return filter !== false && relation.scope !== false && { ...relation, kind: 'related', filter }
}

/** Prisma joins a table for each mention of a to-one relation, so the tests of one row become one mention. */
function mergeRows(kind: 'and' | 'or', terms: readonly Filter[]): Filter[] {
  const groups = [new Map<Node, Filter[]>(), new Map<Node, Filter[]>()]
  const makers: (() => Filter)[] = []
  for (const term of terms) {
    const negated = typeof term === 'object' && term.kind === 'not'
    const inner = negated ? term.filter : term
    if (typeof inner === 'boolean' || inner.kind !== 'related' || !inner.row) {
      makers.push(() => term)
      continue
    }
    const rows = groups[+negated]!
    if (rows.get(inner.row)?.push(inner.filter)) continue
    const filters = [inner.filter]
    rows.set(inner.row, filters)
    makers.push(() => {
      const merged = related(inner, junction((kind === 'and') === negated ? 'or' : 'and', filters))
      return negated ? not(merged) : merged
    })
  }
  return makers.map(make => make())
}

function junction(kind: 'and' | 'or', given: readonly Filter[]): Filter {
  if (given.length === 1) return given[0]!
  const neutral = kind === 'and'
  const flat = given.flatMap<Filter>(term =>
    typeof term === 'object' && term.kind === kind ? term.terms : [term],
  )
  const merged = mergeRows(kind, flat)
  if (merged.includes(!neutral)) return !neutral
  const terms = merged.filter(term => typeof term === 'object')
  return terms.length > 1 ? { kind, terms } : (terms[0] ?? neutral)
}

export const and = (terms: readonly Filter[]): Filter => junction('and', terms)
export const or = (terms: readonly Filter[]): Filter => junction('or', terms)
