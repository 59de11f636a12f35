import type { AnyOperator } from '../../builder/operator.js'
import type { Predicate } from '../../builder/starter.js'
import type { Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { describe } from '../../errors/error.js'
import { isWritten, writtenOperators } from '../../tree/operators.js'
import { checkOptionNames } from '../../errors/options.js'
import { suggestion } from '../../errors/suggestion.js'
import type { Allow } from '../resolve/access.js'
import { readBigint, readDate, readNumber } from '../resolve/convert.js'
import { resolverFor, withoutByteOrderMark } from '../resolve/encoding.js'
import { amending, reject } from '../resolve/issues.js'
import { checkLimit, type InputLimits } from '../resolve/limits.js'
import type { Resolver } from '../resolve/resolver.js'
import type { Term } from '../resolve/term.js'

/**
 * What `parseJSON` takes.
 *
 * @example
 * ```ts
 * const options: JSONOptions = { allow: ['milliseconds'], limits: { conditions: 20 } }
 * parseJSON(model.track, JSON.stringify(isLong), options)
 * ```
 */
export interface JSONOptions {
  /** The paths that the input may use, or `'all'`. */
  readonly allow: Allow
  /** The operators of your own that the input may call. */
  readonly operators?: readonly AnyOperator[] | undefined
  /** Limits in place of the defaults. */
  readonly limits?: InputLimits | undefined
  /** Refuses text with U+FFFD, which a wrong encoding leaves in place of a letter. The default is `false`. */
  readonly strictEncoding?: boolean | undefined
}

type JSONPath = readonly (string | number)[]
type JSONObject = Readonly<Record<string, unknown>>

/** Each kind of object by the member that tells it, with the other members that it may have. */
type MembersByKind<Kind extends string> = Readonly<Record<Kind, readonly string[]>>

const NODE_KINDS = {
  value: [],
  list: [],
  row: [],
  path: ['of'],
  each: [],
  op: ['args', 'ignoreCase'],
  custom: ['args'],
}
const VALUE_KINDS = { date: [], bigint: [], number: [] }

/** Finds the kind of an object, and copies its own members, so that nothing inherited is read. */
function readTagged<Kind extends string>(
  json: unknown,
  membersByKind: MembersByKind<Kind>,
  path: JSONPath,
): [Kind, JSONObject] {
  const kinds = Object.keys(membersByKind) as Kind[]
  const isObject = typeof json === 'object' && json !== null && !Array.isArray(json)
  const kind = isObject && kinds.find(each => Object.hasOwn(json, each))
  if (!kind) reject(`This is ${describe(json)}. Give an object with "${kinds.join('" or "')}".`, { path })
  const members = Object.create(null) as Record<string, unknown>
  for (const name of Object.keys(json)) {
    if (name !== kind && !membersByKind[kind].includes(name))
      reject(`${describe(name)} has no place beside "${kind}".${suggestion(name, membersByKind[kind])}`, {
        path,
      })
    members[name] = (json as JSONObject)[name]
  }
  return [kind, members]
}

function readArray(json: unknown, path: JSONPath): readonly unknown[] {
  return Array.isArray(json) ? json : reject(`This is ${describe(json)}. Give an array.`, { path })
}

function readString(json: unknown, path: JSONPath): string {
  return typeof json === 'string' ? json : reject(`This is ${describe(json)}. Give text.`, { path })
}

class JSONReader {
  readonly #resolver: Resolver
  readonly #rows: Term[]

  constructor(resolver: Resolver) {
    this.#resolver = resolver
    this.#rows = [resolver.root]
  }

  /** `subject` is the first operand of the call that this node is a later operand of. */
  node(json: unknown, path: JSONPath, subject?: Term): Term {
    const [kind, members] = readTagged(json, NODE_KINDS, path)
    const inner = [...path, kind]
    const term = this.#resolver.nested({ path }, () => {
      switch (kind) {
        case 'value':
          return this.#value(members.value, inner)
        case 'list':
          return this.#list(readArray(members.list, inner), inner)
        case 'row':
          return this.#row(members.row, inner)
        case 'path':
          return this.#path(members, path)
        case 'each':
          return this.#each(members.each, inner, subject)
        case 'op':
          return this.#call(members, path)
        case 'custom':
          return this.#custom(members, path)
      }
    })
    return { ...term, place: { path } }
  }

  #value(json: unknown, path: JSONPath): Term {
    const place = { path }
    if (typeof json === 'number' && Math.abs(json) > Number.MAX_SAFE_INTEGER && Math.abs(json) <= 2 ** 64)
      reject(
        'JSON may have rounded this number, as it does 64-bit keys. Write { "bigint": "…" } or { "number": "…" }.',
        place,
      )
    if (typeof json !== 'object' || json === null) return this.#resolver.value(json, place)
    const [kind, members] = readTagged(json, VALUE_KINDS, path)
    const written = readString(members[kind], [...path, kind])
    if (kind === 'date') return this.#resolver.value(readDate(written, place), place)
    if (kind === 'bigint') return this.#resolver.value(readBigint(written, place), place)
    const number = /^-?Infinity$/.test(written) ? Number(written) : readNumber(written, 'float', place)
    return this.#resolver.value(number, place)
  }

  #list(values: readonly unknown[], path: JSONPath): Term {
    checkLimit(this.#resolver.limits, 'list', values.length, { path })
    // Array.from also visits the holes of a sparse array.
    const items = Array.from(values, (value, i) => this.#value(value, [...path, i]))
    return this.#resolver.list(items, { path })
  }

  #row(index: unknown, path: JSONPath): Term {
    const row = typeof index === 'number' ? this.#rows[index] : undefined
    return row ?? reject(`There is no row ${describe(index)}. Give 0 to ${this.#rows.length - 1}.`, { path })
  }

  #path({ path: given, of }: JSONObject, path: JSONPath): Term {
    const names = readArray(given, [...path, 'path'])
    if (!names.length) reject('This path is empty. Name a field.', { path })
    let term = of === undefined ? this.#resolver.root : this.node(of, [...path, 'of'])
    for (let i = 0; i < names.length; i++) {
      const inner = [...path, 'path', i]
      term = this.#resolver.member({ ...term, place: { path: inner } }, readString(names[i], inner), {
        path: inner,
      })
    }
    return term
  }

  #each(body: unknown, path: JSONPath, rows: Term | undefined): Term {
    if (!rows) reject('"each" must follow a collection in the args of an operator.', { path })
    return this.#resolver.lambda(rows, element => {
      this.#rows.push(element)
      const term = this.node(body, path)
      this.#rows.pop()
      return term
    })
  }

  #call({ op: given, args, ignoreCase = false }: JSONObject, path: JSONPath): Term {
    const op = readString(given, [...path, 'op'])
    if (!isWritten(op))
      reject(`Unknown operator ${describe(op)}.${suggestion(op, writtenOperators())}`, {
        path: [...path, 'op'],
      })
    if (typeof ignoreCase !== 'boolean') reject('Give true or false.', { path: [...path, 'ignoreCase'] })
    return this.#resolver.call(op, this.#operands(args, path), { path }, ignoreCase)
  }

  #custom({ custom, args }: JSONObject, path: JSONPath): Term {
    const name = readString(custom, [...path, 'custom'])
    const { operators } = this.#resolver
    const operator =
      operators.get(name) ??
      reject(`Unknown operator ${describe(name)}.${suggestion(name, operators.keys())}`, {
        path: [...path, 'custom'],
      })
    return this.#resolver.custom(operator, this.#operands(args, path), { path })
  }

  #operands(args: unknown, path: JSONPath): Term[] {
    const nodes = readArray(args, [...path, 'args'])
    if (nodes.length > 3) checkLimit(this.#resolver.limits, 'conditions', nodes.length, { path })
    const operands: Term[] = []
    for (let i = 0; i < nodes.length; i++)
      operands.push(this.node(nodes[i], [...path, 'args', i], operands[0]))
    return operands
  }
}

function parseText(json: string): unknown {
  try {
    return JSON.parse(withoutByteOrderMark(json))
  } catch (error) {
    reject(`This is not JSON. ${(error as Error).message}`, { path: [] })
  }
}

function readPredicate<T>(resolver: Resolver, json: unknown): Predicate<T> {
  if (typeof json === 'string') checkLimit(resolver.limits, 'text', json.length, { path: [] })
  const [, { predikit, where }] = readTagged(
    typeof json === 'string' ? parseText(json) : json,
    { predikit: ['where'] },
    [],
  )
  if (predikit !== 1)
    reject(`This release reads version 1 of the format, not ${describe(predikit)}.`, { path: ['predikit'] })
  return resolver.predicate(new JSONReader(resolver).node(where, ['where']))
}

/**
 * Reads what `JSON.stringify(predicate)` writes, as text or as a parsed object. It trusts nothing in it.
 *
 * @example
 * ```ts
 * const stored = JSON.stringify(longRock)
 * parseJSON(model.track, stored, { allow: ['milliseconds', 'genre.name'] }).equals(longRock) // => true
 * ```
 */
export function parseJSON<E extends Entity>(
  entity: E,
  json: unknown,
  options: JSONOptions,
): Predicate<Row<E>> {
  checkOptionNames(options, ['allow', 'operators', 'limits', 'strictEncoding'], 'parseJSON()')
  // A stored search must still open when its enum has lost a label.
  const resolver = resolverFor(entity, options, 'unchecked')
  return amending(
    () => readPredicate(resolver, json),
    issue => {
      const { path = [], message } = issue
      const location = (path.length > 20 ? ['…', ...path.slice(-20)] : path).join('.')
      return [{ ...issue, path }, location ? `At ${location}: ${message}` : message]
    },
  )
}
