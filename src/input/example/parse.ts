import { ExpressionStarter, type Predicate } from '../../builder/starter.js'
import { elementOf, type Entity } from '../../model/entity.js'
import type { Row } from '../../model/row.js'
import { describe } from '../../errors/error.js'
import { call, constant, field, junction, lambda, parameter, type Node } from '../../tree/nodes.js'
import { checkOptionNames } from '../../errors/options.js'
import type { Scalar, Typing } from '../../values/types.js'
import { accessTo, requireMember, type Access, type Allow, type Member } from '../resolve/access.js'
import { convert } from '../resolve/convert.js'
import { amending, reject } from '../resolve/issues.js'
import { checkLimit, readLimits, type InputLimits, type Limits } from '../resolve/limits.js'
import { isPlainObject } from '../resolve/plain-object.js'

/**
 * A partial row, whose related rows are partial too.
 *
 * @example
 * ```ts
 * const example: Example<Track> = { composer: null, genre: { name: 'Rock' } }
 * ```
 */
export type Example<T> = T extends Scalar | Uint8Array | undefined
  ? T
  : T extends readonly (infer E)[]
    ? readonly Example<E>[]
    : { readonly [K in keyof T]?: Example<T[K]> }

type ExamplePath = readonly (string | number)[]

class ExampleReader {
  readonly #limits: Limits
  #conditions = 0
  #characters = 0

  constructor(limits: Limits) {
    this.#limits = limits
  }

  tests(row: Node, access: Access, example: unknown, path: ExamplePath): Node[] {
    if (!isPlainObject(example))
      reject(`This is ${describe(example)}. Give a partial row as a plain object.`, { path })
    return Object.keys(example).flatMap(name => {
      this.#count(name, path)
      const at = [...path, name]
      const member = requireMember(access, name, { path: at })
      return this.#member(field(row, member.name), member, example[name], at)
    })
  }

  #count(text: unknown, path: ExamplePath): void {
    if (typeof text === 'string')
      checkLimit(this.#limits, 'text', (this.#characters += text.length), { path })
  }

  #test(node: Node, path: ExamplePath): Node {
    checkLimit(this.#limits, 'conditions', ++this.#conditions, { path })
    return node
  }

  #member(subject: Node, { typing, access }: Member, given: unknown, path: ExamplePath): Node[] {
    // Skipping it would turn { tenantId: undefined } into every tenant's rows.
    if (given === undefined)
      reject('This is undefined. Leave it out, or give null for a missing value.', { path })
    if (given === null && typing.type !== 'rows') return [this.#test(call('isNull', [subject]), path)]
    const element = elementOf(typing)
    if (element) return this.#values(subject, element, given, path)
    if (!access) {
      this.#count(given, path)
      return [this.#test(call('eq', [subject, constant(convert(given, typing, { path }))]), path)]
    }
    const hops = path.filter(step => typeof step === 'string').length
    checkLimit(this.#limits, 'hops', hops, { path })
    checkLimit(this.#limits, 'depth', hops, { path })
    if (typing.type === 'rows') return this.#elements(subject, access, given, path)
    const tests = this.tests(subject, access, given, path)
    // `{ album: { title: null } }` asks for an album, but a row without one also passes `album.title.isNull()`.
    const provesRow = tests.some(test => test.kind === 'call' && test.op !== 'isNull')
    return provesRow ? tests : [this.#test(call('isNotNull', [subject]), path), ...tests]
  }

  #values(values: Node, element: Typing, given: unknown, path: ExamplePath): Node[] {
    if (!Array.isArray(given) || !given.length)
      reject('A list needs one or more values, each of which it must hold.', { path })
    return Array.from(given as unknown[], (value, i) => {
      this.#count(value, path)
      return this.#test(
        call('has', [values, constant(convert(value, element, { path: [...path, i] }))]),
        path,
      )
    })
  }

  #elements(rows: Node, access: Access, given: unknown, path: ExamplePath): Node[] {
    if (!Array.isArray(given) || !given.length)
      reject('A collection needs a list of one or more examples, each of which some element must match.', {
        path,
      })
    checkLimit(this.#limits, 'list', given.length, { path })
    checkLimit(this.#limits, 'collections', path.filter(step => typeof step === 'number').length + 1, {
      path,
    })
    return Array.from(given as unknown[], (example, i) => {
      const element = parameter()
      const tests = this.tests(element, access, example, [...path, i])
      if (tests.length) return call('any', [rows, lambda([element], junction('and', tests))])
      return this.#test(call('any', [rows]), path)
    })
  }
}

/**
 * Query by example: the rows that equal a partial row in every member that it has.
 *
 * @example
 * ```ts
 * const found = parseExample(model.track, { composer: null, genre: { name: 'Rock' } }, { allow: 'all' })
 * found.toString() // => 'x => x.composer.isNull() && x.genre.name == "Rock"'
 * ```
 */
export function parseExample<E extends Entity>(
  entity: E,
  example: NoInfer<Example<Row<E>>>,
  options: { readonly allow: Allow; readonly limits?: InputLimits | undefined },
): Predicate<Row<E>> {
  checkOptionNames(options, ['allow', 'limits'], 'parseExample()')
  const access = accessTo(entity, options.allow)
  const reader = new ExampleReader(readLimits(options.limits))
  const row = parameter()
  const tests = amending(
    () => reader.tests(row, access, example, []),
    issue => {
      const name = issue.path?.join('.').slice(0, 200)
      return name ? [{ ...issue, field: name }, `${name}: ${issue.message}`] : [issue, issue.message]
    },
  )
  return new ExpressionStarter(lambda([row], junction('and', tests)))
}
