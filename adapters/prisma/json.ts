// Tests JSON with Prisma's path filters, where the SQL that it writes for them is exact.
import {
  fieldOf,
  isCall,
  type CallNode,
  type ConstantNode,
  type Field,
  type Node,
  type Scalar,
} from 'predikit/kit'
import {
  HUGE,
  isOrderTest,
  jsonReaders,
  orderTests,
  type JsonKey,
  type JsonReader,
} from '../../src/internal.js'
import { and, or, type Filter, type JsonTest } from './filter.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'

/** A place in a JSON column, and the type as which it is read. */
export interface JsonPlace {
  readonly column: Node
  readonly keys: readonly JsonKey[]
  readonly reader: JsonReader | undefined
}

/** PostgreSQL has arrays. Every other list is a JSON array. */
export const isNativeList = ({ dialect }: Settings, field: Field | undefined): boolean =>
  field?.type === 'list' && dialect === 'postgres' && field.encoding !== 'json'

/** Nothing unless the node is JSON, or is read straight from it. */
export function jsonPlaceOf(settings: Settings, node: Node): JsonPlace | undefined {
  if (node.kind === 'call' && Object.hasOwn(jsonReaders, node.op)) {
    const place = jsonPlaceOf(settings, node.args[0]!)
    return place && { ...place, reader: node.op as JsonReader }
  }
  const [column, ...keys] = isCall(node, 'at') ? node.args : [node]
  const field = fieldOf(column!)
  if (field?.type === 'list' && !isNativeList(settings, field))
    return { column: node, keys: [], reader: 'asList' }
  if (field?.type !== 'json') return undefined
  return { column: column!, keys: keys.map(key => (key as ConstantNode).value as JsonKey), reader: undefined }
}

/** The keys that each engine's path would misread. */
const unsafeKeys = {
  // PostgreSQL takes a key that looks like a number for a place in an array too.
  postgres: /^\s*[-+]?\d+\s*$|\0/,
  sqlite: /^$|["\\\p{Cc}]/u,
  // MariaDB compares a key as it is written, so a character that some writer escapes would be missed.
  mysql: /^$|[^\w .:@$-]/,
}

const textFilters: Partial<Record<string, JsonTest['op']>> = {
  contains: 'string_contains',
  startsWith: 'string_starts_with',
  endsWith: 'string_ends_with',
}

/** Writes the tests of one place, for the predicate's test `source`. */
export class JsonTests {
  readonly #settings: Settings
  readonly #source: CallNode
  readonly #field: Field
  readonly #place: JsonPlace

  constructor(settings: Settings, source: CallNode, field: Field, place: JsonPlace) {
    this.#settings = settings
    this.#source = source
    this.#field = field
    this.#place = place
    if (!settings.dbNull)
      unsupported(settings, source, 'To test JSON, pass the option dbNull: Prisma.DbNull.')
    if (place.keys.some(key => typeof key === 'string' && unsafeKeys[settings.dialect].test(key)))
      this.#refuse('Its paths would misread one of the keys.')
  }

  /** The value is there, and has the reader's type. */
  present(): Filter {
    switch (this.#place.reader) {
      case 'asText':
        return this.#at('string_starts_with', '')
      case 'asBoolean':
        return or([this.#at('equals', true), this.#at('equals', false)])
      case 'asNumber':
        this.#needsPostgres()
        return and([this.#at('gt', -HUGE), this.#at('lt', HUGE)])
      case 'asList':
        if (this.#settings.dialect === 'sqlite') this.#refuse('It has no test for a JSON array.')
        return this.#at('array_contains', [])
      case undefined:
        return this.#at('not', null)
    }
  }

  against(values: readonly Scalar[]): Filter {
    const { op, ignoreCase } = this.#source
    if (ignoreCase) this.#refuse('It cannot ignore case in JSON.')
    if (op === 'eq' || op === 'in') return or(this.#storable(values).map(value => this.#at('equals', value)))
    this.#needsPostgres()
    if (isOrderTest(op) && this.#place.reader === 'asNumber') {
      const limit = orderTests[op].above ? this.#at('lt', HUGE) : this.#at('gt', -HUGE)
      return and([this.#at(op, this.#number(values[0]!)), limit])
    }
    const filter = textFilters[op] ?? this.#refuse('In JSON it has neither patterns nor an order of text.')
    return or(
      this.#storable(values).map(part => this.#at(filter, `${part as string}`.replace(/[\\%_]/g, '\\$&'))),
    )
  }

  /** The array holds one of the values. MySQL would also look into nested arrays. */
  holdsAny(values: readonly Scalar[]): Filter {
    this.#needsPostgres()
    return or(this.#storable(values).map(value => this.#at('array_contains', [value])))
  }

  #refuse(why: string): never {
    unsupported(this.#settings, this.#source, `${why} ${USE_SQL}`)
  }

  #needsPostgres(): void {
    if (this.#settings.dialect !== 'postgres')
      this.#refuse('Its filter for this is exact only on PostgreSQL.')
  }

  /** MariaDB takes numbers that are close for equal, and SQLite compares their digits, so that 5.0 is not 5. */
  #number(value: Scalar): number {
    this.#needsPostgres()
    const number = Number(value) + 0
    return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : this.#refuse('It would round the number.')
  }

  #storable(values: readonly Scalar[]): Scalar[] {
    return values
      .filter(
        value => typeof value !== 'string' || this.#settings.dialect !== 'postgres' || !value.includes('\0'),
      )
      .map(value => (typeof value === 'string' || typeof value === 'boolean' ? value : this.#number(value)))
  }

  #term(keys: readonly JsonKey[], op: JsonTest['op'], value: unknown): JsonTest {
    const steps = keys.map(key => (typeof key === 'number' ? `[${key}]` : `."${key}"`))
    const path = this.#settings.dialect === 'postgres' ? keys.map(String) : `$${steps.join('')}`
    return { kind: 'json', source: this.#source, field: this.#field, path, op, value }
  }

  /** For the place 0, PostgreSQL also finds the key "0", and MySQL a value that is no array. So the array is asked for. */
  #at(op: JsonTest['op'], value: unknown): Filter {
    const { keys } = this.#place
    const inArrays = keys.map(
      (key, i) =>
        typeof key === 'string' ||
        this.#settings.dialect === 'sqlite' ||
        this.#term(keys.slice(0, i), 'array_contains', []),
    )
    return and([...inArrays, this.#term(keys, op, value)])
  }
}
