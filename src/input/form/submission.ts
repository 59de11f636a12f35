import { describe, PredikitError, type Issue } from '../../errors/error.js'
import { unknownName } from '../resolve/access.js'
import { reject } from '../resolve/issues.js'
import { checkLimit, type Limits } from '../resolve/limits.js'
import { readNow } from '../resolve/now.js'
import { readParameters, stemOf } from './parameters.js'
import { Period } from './period.js'
import { outputValue, readValue, writeValue, type FormValue, type ValueOptions } from './values.js'

// Reads one request against a form's fields, and gathers every fault.

/** One named parameter of a form. */
export interface Control<Meaning = unknown> {
  readonly valueOptions: ValueOptions
  /** What stands between the values of a list within one text. */
  readonly separator?: string | undefined
  /** What the values mean. There is at least one. `spend` counts conditions before they are built. */
  use(values: readonly FormValue[], spend: (conditions: number) => void): Meaning
}

/** What a form needs to read its input. */
export interface FormSettings {
  readonly controls: ReadonlyMap<string, Control>
  readonly strict: boolean
  readonly limits: Limits
  readonly now: Date | undefined
}

/** A request can hold any number of unknown keys, so only this many are reported. */
const MOST_UNKNOWN_KEYS = 20

/** One input, read. A fault in a field is noted, and the next field is read all the same. */
export class Submission {
  readonly issues: Issue[] = []
  /** What each filled field means, in the form's order. */
  readonly meanings = new Map<string, unknown>()
  readonly #filled: [name: string, control: Control, values: FormValue[]][] = []
  readonly #settings: FormSettings
  readonly #now: Date
  #code: 'input' | 'limit' = 'input'
  #characters = 0
  #conditions = 0

  constructor(settings: FormSettings, input: unknown) {
    this.#settings = settings
    this.#now = readNow(settings.now)
    const { controls, limits } = settings
    this.#attempt(undefined, () => {
      const sent = readParameters(input, controls, Math.max(limits.list, 1), key => this.#unknownKey(key))
      for (const [name, control] of controls) {
        const given = sent.get(name)
        if (given) this.#attempt(name, () => this.#read(name, control, given))
      }
    })
  }

  /** Throws every issue in one error. */
  check(): this {
    if (!this.issues.length) return this
    const lines = this.issues.map(({ field, message }) =>
      field === undefined ? message : `${field}: ${message}`,
    )
    throw new PredikitError(this.#code, lines.join('\n'), this.issues)
  }

  values(): Record<string, unknown> {
    return Object.fromEntries(
      this.#filled.map(([name, { valueOptions }, values]) => [
        name,
        valueOptions.isList ? values.map(outputValue) : outputValue(values[0]!),
      ]),
    )
  }

  queryString(): string {
    const pairs = this.#filled.flatMap(([name, { valueOptions, separator }, values]) => {
      const texts = values.map(value => writeValue(value, valueOptions))
      return (separator ? [texts.join(separator)] : texts).map(text => [name, text])
    })
    return new URLSearchParams(pairs).toString()
  }

  #attempt(field: string | undefined, step: () => void): void {
    try {
      step()
    } catch (error) {
      if (!(error instanceof PredikitError) || (error.code !== 'input' && error.code !== 'limit')) throw error
      if (error.code === 'limit') this.#code = 'limit'
      for (const issue of error.issues.length ? error.issues : [{ message: error.message }])
        this.issues.push(
          field === undefined ? issue : { ...issue, field, path: [field, ...(issue.path ?? [])] },
        )
    }
  }

  #unknownKey(key: string): void {
    if (this.issues.length >= MOST_UNKNOWN_KEYS) return
    const { controls, strict } = this.#settings
    // `price[gte]` was meant for the field `price`, so ignoring it would drop a condition.
    const name = key.split('[', 1)[0]!
    // `price[gt]` is a condition too, on a form that has only `price[gte]`.
    const stem = stemOf(key)
    const siblings = [...controls.keys()].filter(each => stemOf(each) === stem)
    if (controls.has(name))
      this.#attempt(name, () =>
        reject(`${describe(key)} is not understood. Send ${name}, or ${name}[] for a list.`),
      )
    else if (siblings.length)
      this.#attempt(siblings[0], () =>
        reject(`${describe(key)} is not understood. The form has ${siblings.join(', ')}.`),
      )
    else if (strict) this.#attempt(key.slice(0, 100), () => unknownName(key, controls.keys()))
  }

  #read(name: string, control: Control, given: readonly unknown[]): void {
    const { limits } = this.#settings
    if (given.length > 1) checkLimit(limits, 'list', given.length)
    const characters = given.reduce<number>(
      (sum, each) => sum + (typeof each === 'string' ? each.length : 0),
      0,
    )
    checkLimit(limits, 'text', this.#characters + characters)
    this.#characters += characters

    const { separator } = control
    const items = separator
      ? given.flatMap(each => (typeof each === 'string' ? each.split(separator) : [each]))
      : given
    if (items.length > 1) checkLimit(limits, 'list', items.length)

    const distinct = new Map<unknown, FormValue>()
    for (const each of new Set(items)) {
      const value = readValue(each, control.valueOptions, this.#now)
      if (value !== undefined) distinct.set(outputValue(value), value)
      // Each date will be a condition, and placing it in a zone is slow.
      if (value instanceof Period) checkLimit(limits, 'conditions', distinct.size)
    }
    // Rails and ASP.NET send a hidden "false" beside each checkbox, so a ticked one comes with both values.
    if (distinct.has(true) && !control.valueOptions.isList) distinct.delete(false)
    if (distinct.size > 1 && !control.valueOptions.isList) {
      const [first, second] = distinct.keys()
      reject(`This takes one value, but got ${describe(first)} and ${describe(second)}.`)
    }
    if (!distinct.size) return
    const values = [...distinct.values()]
    const meaning = control.use(values, count => {
      checkLimit(limits, 'conditions', this.#conditions + count)
      this.#conditions += count
    })
    if (meaning === undefined) return
    this.meanings.set(name, meaning)
    this.#filled.push([name, control, values])
  }
}
