import type { Entity } from 'predikit'
import { fail, isOrderTest, orderTests, redactRefusal } from '../../src/internal.js'
import {
  and,
  type FieldOperator,
  type FieldTest,
  type Filter,
  type JsonTest,
  type ListTest,
  type Related,
  type FilterTerm,
} from './filter.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'

// Writes a filter as Prisma's `where` object, within Prisma's limits.

/**
 * A `where` object. It fits the `WhereInput` of its entity, and is safe inside `AND`, `OR` and `NOT`.
 *
 * @example
 * ```ts
 * const where: PrismaWhere = prismaAdapter({ dialect: 'postgres', model }).where('track', isLong)
 * ```
 */
export interface PrismaWhere {
  /** The conditions, as Prisma's own objects. */
  AND: object[]
}

/** Past these, Prisma fails, or splits the statement and returns wrong pages. */
const limits = {
  sqlite: { values: 999, joins: 63, tests: 990 },
  postgres: { values: 32_766, joins: Infinity, tests: Infinity },
  mysql: { values: 65_535, joins: 60, tests: Infinity },
}
type Counted = keyof typeof limits.sqlite

/** Room for `skip`, `take` and the like, which Prisma also sends as parameters. */
const SPARE_VALUES = 9
/** Prisma reads JSON to a depth of 128, of which a query's own members take a few. */
const MAX_DEPTH = 110

function inverseOf(op: FieldOperator): string | undefined {
  return isOrderTest(op)
    ? orderTests[op].opposite
    : op === 'not'
      ? 'equals'
      : op === 'in'
        ? 'notIn'
        : undefined
}

/** Room for the braces and Prisma's own words around one term. */
const PUNCTUATION = 50

/** About how many characters a term takes as JSON, apart from the terms inside it. */
function sizeOf(term: FilterTerm): number {
  if (term.kind === 'related') return PUNCTUATION + term.path.join().length
  if (term.kind === 'present') return PUNCTUATION + term.field.name.length
  if (!('field' in term)) return 0
  const values: unknown[] =
    term.kind === 'list'
      ? [...(term.values ?? [])]
      : [term.value, term.kind === 'json' ? term.path : []].flat()
  // A reference to another field is an object of Prisma's own.
  const lengths = values.map(value =>
    typeof value === 'object' ? PUNCTUATION : `${value as string}`.length + 3,
  )
  return lengths.reduce((sum, length) => sum + length, PUNCTUATION + 2 * term.field.name.length)
}

const missingList = ({ name }: ListTest['field']): object => ({ [name]: { equals: null } })

/** Writes filters as Prisma's objects. No group is ever empty, as Prisma would drop it. */
class Writer {
  readonly #left: Record<Counted, number>
  readonly #dialect: Settings['dialect']
  readonly #settings: Settings
  /** SQLite counts the height of an expression again for each query around it. */
  #queries = 1
  /**
   * True where a `not` may enclose the test. SQL's `not null` is null, so a nullable field then gets a null
   * check.
   */
  #twoValued = true

  constructor(settings: Settings) {
    const { dialect } = settings
    this.#settings = settings
    this.#dialect = dialect
    this.#left = { ...limits[dialect], values: limits[dialect].values - SPARE_VALUES }
  }

  write(filter: FilterTerm, negated: boolean, depth: number): object {
    if (depth > MAX_DEPTH) fail('limit', `The filter nests too deep for Prisma. ${USE_SQL}`)
    this.#settings.budget.spend(sizeOf(filter))
    if (filter.kind === 'present') this.#spend('tests', this.#queries)
    switch (filter.kind) {
      case 'not':
        return this.write(filter.filter, !negated, depth)
      case 'and':
      case 'or': {
        const terms = filter.terms.map(term => this.write(term, negated, depth + 2))
        return (filter.kind === 'and') === negated ? { OR: terms } : { AND: terms }
      }
      case 'present':
        if (filter.field.type !== 'list') return { [filter.field.name]: negated ? null : { not: null } }
        return negated ? missingList(filter.field) : { NOT: missingList(filter.field) }
      case 'json':
        return this.#json(filter, negated)
      case 'list':
        return this.#list(filter, negated)
      case 'test':
        return this.#test(filter, negated)
      case 'related':
        return this.#related(filter, negated, depth)
    }
  }

  #test({ field: { name, nullable }, op, value, insensitive }: FieldTest, negated: boolean): object {
    this.#spend('values', Array.isArray(value) ? value.length : 1)
    this.#spend('tests', this.#queries * (nullable ? 2 : 1))
    const inverse = inverseOf(op)
    const plain = !negated ? { [op]: value } : inverse ? { [inverse]: value } : { not: { [op]: value } }
    const test = insensitive ? { ...plain, mode: 'insensitive' } : plain
    if (!nullable || !(negated || this.#twoValued)) return { [name]: test }
    if (negated) return { OR: [{ [name]: test }, { [name]: null }] }
    return op === 'not'
      ? { AND: [{ [name]: test }, { [name]: { not: null } }] }
      : { [name]: { ...test, not: null } }
  }

  #list({ field, values }: ListTest, negated: boolean): object {
    this.#spend('values', 1)
    const test = { [field.name]: values ? { hasSome: values } : { isEmpty: false } }
    return negated
      ? { OR: [{ NOT: test }, missingList(field)] }
      : { AND: [test, { NOT: missingList(field) }] }
  }

  #json({ source, field: { name }, path, op, value }: JsonTest, negated: boolean): object {
    // Prisma binds the path again for each of up to five mentions.
    this.#spend('values', 5 * (typeof path === 'string' ? 1 : path.length) + 3)
    this.#spend('tests', this.#queries * 3)
    const at = (operator: string, operand: unknown): object => ({ [name]: { path, [operator]: operand } })
    const { dbNull } = this.#settings
    if (!negated) return { AND: [at(op, value), at('not', dbNull)] }
    if (op === 'equals' || op === 'not')
      return { OR: [at(op === 'not' ? 'equals' : 'not', value), at('equals', dbNull)] }
    return redactRefusal(source, () =>
      unsupported(this.#settings, source, `Negated, its filter would drop JSON of another type. ${USE_SQL}`),
    )
  }

  #related({ row, path: [name, onward], scope, filter }: Related, negated: boolean, depth: number): object {
    if (row || onward) this.#spend('joins', 1)
    const subqueries = row ? 0 : 1
    const outside = this.#twoValued
    this.#twoValued = !!row && (outside || negated)
    this.#queries += subqueries
    this.#spend('tests', this.#queries * 3)
    const inside = and([scope, filter])
    // `every` passes a row for which its filter is null, and `is: null` looks only at the foreign key.
    const verb = row ? (negated ? 'isNot' : 'is') : negated ? 'none' : 'some'
    const where =
      inside === true
        ? {}
        : inside === false
          ? { OR: [] }
          : this.write(inside, false, depth + (onward ? 4 : 2))
    this.#queries -= subqueries
    this.#twoValued = outside
    return { [name!]: { [verb]: onward ? { [onward]: { is: where } } : where } }
  }

  #spend(what: Counted, count: number): void {
    if ((this.#left[what] -= count) >= 0) return
    const most = limits[this.#dialect][what]
    fail('limit', `Prisma takes ${most} ${what} in one statement on ${this.#dialect}. ${USE_SQL}`)
  }
}

export function writeWhere(settings: Settings, entity: Entity, filter: Filter): PrismaWhere {
  if (typeof filter === 'boolean') {
    // Inside another group, Prisma drops `{}` and `{ OR: [] }` as if they were not there.
    const { name } = entity.key.find(field => field.type !== 'boolean') ?? entity.key[0]!
    return { AND: [{ [name]: filter ? { notIn: [] } : { in: [] } }] }
  }
  const writer = new Writer(settings)
  const terms = filter.kind === 'and' ? filter.terms : [filter]
  return { AND: terms.map(term => writer.write(term, false, 0)) }
}
