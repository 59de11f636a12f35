import { describe } from '../../errors/error.js'
import { suggestion } from '../../errors/suggestion.js'
import { withoutByteOrderMark } from '../resolve/encoding.js'
import { amending, reject, type Place } from '../resolve/issues.js'
import { checkLimit, type Limits } from '../resolve/limits.js'
import { isPlainObject } from '../resolve/plain-object.js'

type Path = readonly (string | number)[]

const PROTOTYPE_KEYS = ['__proto__', 'constructor', 'prototype']

/** A part of what a front end sent, with the way to it. Nothing inherited is read. */
export class Sent {
  readonly value: unknown
  readonly #path: Path
  readonly #limits: Limits

  constructor(value: unknown, path: Path, limits: Limits) {
    this.value = value
    this.#path = path
    this.#limits = limits
    if (typeof value === 'string') checkLimit(limits, 'text', value.length, this.place)
  }

  get place(): Place {
    return { path: this.#path }
  }

  get isMissing(): boolean {
    return this.value == null
  }

  /** Missing, or the empty text that a cleared input leaves. */
  get isEmpty(): boolean {
    return this.isMissing || this.value === ''
  }

  /** Another value in the same place, such as the trimmed text. */
  as(value: unknown): Sent {
    return new Sent(value, this.#path, this.#limits)
  }

  /** This value, or the fallback where it is missing. */
  or(fallback: unknown): Sent {
    return this.isMissing ? this.as(fallback) : this
  }

  expected(what: string): never {
    reject(`This is ${describe(this.value)}. Give ${what}.`, this.place)
  }

  get(name: string): Sent {
    const object = this.#object()
    for (const key of PROTOTYPE_KEYS)
      if (Object.hasOwn(object, key)) reject(`"${key}" has no place here.`, { path: [...this.#path, key] })
    return this.#child(name, Object.hasOwn(object, name) ? object[name] : undefined)
  }

  /** The members of an object whose keys are names of columns. */
  entries(): (readonly [name: string, member: Sent])[] {
    const object = this.#object()
    const names = Object.keys(object)
    checkLimit(this.#limits, 'conditions', names.length, this.place)
    return names.map(name => [name, this.#child(name, object[name])])
  }

  items(): Sent[] {
    if (!Array.isArray(this.value)) this.expected('an array')
    checkLimit(this.#limits, 'list', this.value.length, this.place)
    // Array.from also visits the holes of a sparse array.
    return Array.from(this.value, (item, i) => this.#child(i, item))
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.expected('text')
  }

  /** Text, or a number as JavaScript writes it. */
  written(): string {
    return typeof this.value === 'number' ? `${this.value}` : this.text()
  }

  /** A number, or what `read` makes of text, which may be NaN. */
  number(read: (text: string) => number = Number): number {
    if (typeof this.value === 'string') return read(this.value)
    return typeof this.value === 'number' ? this.value : this.expected('a number')
  }

  count(): number {
    const { value } = this
    const isCount = typeof value === 'number' && Number.isSafeInteger(value) && value >= 0
    return isCount ? value : this.expected('a whole number, 0 or more')
  }

  /** A missing flag is off. */
  flag(): boolean {
    const value = this.value ?? false
    return typeof value === 'boolean' ? value : this.expected('true or false')
  }

  /** The entry of a table that this text names. */
  choose<V>(table: Readonly<Record<string, V>>, what: string): V {
    const name = this.text()
    if (Object.hasOwn(table, name)) return table[name]!
    const names = Object.keys(table)
    const advice = suggestion(name, names) || ` Choose from ${names.join(', ')}.`
    reject(`${describe(name)} is not ${what}.${advice}`, this.place)
  }

  #object(): Readonly<Record<string, unknown>> {
    return isPlainObject(this.value) ? this.value : this.expected('a plain object')
  }

  #child(key: string | number, value: unknown): Sent {
    return new Sent(value, [...this.#path, key], this.#limits)
  }
}

function decode(json: string): unknown {
  try {
    return JSON.parse(withoutByteOrderMark(json))
  } catch (error) {
    reject(`This is not JSON. ${(error as Error).message}`)
  }
}

/** Reads an object or its JSON text. Every refusal gets a path, which its message shows too. */
export function readSent<R>(given: unknown, limits: Limits, read: (sent: Sent) => R): R {
  return amending(
    () => {
      const sent = new Sent(given, [], limits)
      return read(typeof given === 'string' ? sent.as(decode(given)) : sent)
    },
    issue => {
      const { path = [], message } = issue
      const steps = path.slice(-20).map(step => (`${step}`.length > 40 ? describe(step) : step))
      const way = (path.length > 20 ? ['…', ...steps] : steps).join('.')
      return [{ ...issue, path }, way ? `At ${way}: ${message}` : message]
    },
  )
}
