// Runs steps as generated JavaScript.
import { natives, type Compiled, type Step } from './steps.js'

type Factory = (step: Step) => Compiled
type Read = Extract<Step, { kind: 'read' }>

/** Engines do not optimise a larger function, and closures then run faster. */
const MAX_STEPS = 600
const MAX_FUNCTIONS = 256
const MAX_KEY = 16_000

const factories = new Map<string, Factory>()
let forbidden = false

/** The key under which generated code is kept. It holds all that `Writer` reads of the steps, and no value. */
class CacheKey {
  key = ''
  steps = 0

  add(step: Step): void {
    if (++this.steps > MAX_STEPS) return
    switch (step.kind) {
      case 'variable':
        this.key += step.index ? `x${step.index}` : 'x'
        return
      case 'constant':
        this.key += '?'
        return
      case 'read':
        this.key += `.${step.name.length}:${step.name}${step.type}${+step.required}`
        return this.add(step.of)
      case 'native':
        this.key += step.missing === null ? '#' : '!'
        this.key += step.op
        return this.add(step.of)
      case 'apply':
        return this.group(step.kind, step.args)
      case 'and':
      case 'or':
        return this.group(step.kind, step.terms)
      case 'not':
        return this.group(step.kind, [step.of])
      case 'when':
        return this.group(step.kind, [step.test, step.yes, step.no])
      case 'any':
      case 'count':
        return this.group(step.kind, [step.of, step.test])
      case 'function':
        return this.group(step.kind, [step.body])
    }
  }

  group(kind: string, parts: readonly Step[]): void {
    this.key += `(${kind} `
    for (let i = 0; i < parts.length; i++) this.add(parts[i]!)
    this.key += ')'
  }
}

/**
 * Writes steps as JavaScript. Rows are `x0`, `x1` …, and `r` and `v` are scratch. Values and helpers are `k0`, `k1` …,
 * fetched from the steps that the factory is given; `at` is the way there.
 */
class Writer {
  head = ''
  #names = 0

  write(step: Step, at: string, arity: number): string {
    const part = <S extends Step>(of: S, name: keyof S & string, depth = arity): string =>
      this.write(of[name] as Step, `${at}.${name}`, depth)
    const parts = (name: string, steps: readonly Step[]): string[] =>
      steps.map((each, i) => this.write(each, `${at}.${name}[${i}]`, arity))
    switch (step.kind) {
      case 'variable':
        return `x${step.index}`
      case 'constant':
        return this.fetch(`${at}.value`)
      case 'read':
        return this.read(step, at, arity, 'null', 'v', value => value)
      case 'native': {
        const { of, op, missing } = step
        const value = this.fetch(`${at}.value`)
        const spelling = natives[op]
        const test = 'method' in spelling ? `v.${spelling.method}(${value})` : `v${spelling.infix}${value}`
        const guarded = (subject: string): string => `((v=${subject})===null?${missing}:${test})`
        // With a test of its own, a value of the right type stays unboxed.
        return of.kind === 'read'
          ? this.read(of, `${at}.of`, arity, `${missing}`, test, guarded)
          : guarded(part(step, 'of'))
      }
      case 'apply':
        return `${this.fetch(`${at}.fn`)}(${parts('args', step.args).join()})`
      case 'and':
      case 'or':
        return `(${parts('terms', step.terms).join(step.kind === 'and' ? '&&' : '||') || true})`
      case 'not':
        return `!${part(step, 'of')}`
      case 'when':
        return `(${part(step, 'test')}?${part(step, 'yes')}:${part(step, 'no')})`
      case 'any':
      case 'count': {
        const [onPass, result] = step.kind === 'any' ? ['return true', 'false'] : ['n++', 'n']
        const loop = `for(let i=0;i<a.length;i++){const x${arity}=a[i];if(${part(step, 'test', arity + 1)})${onPass}}`
        return this.hoist(arity, `let n=0;const a=${part(step, 'of')};if(a!==null)${loop}return ${result}`)
      }
      case 'function':
        return `(x${arity}=>${this.hoist(arity + 1, `return ${part(step, 'body', arity + 1)}`)})`
    }
  }

  /** Gives `absent` without a row, `use` of a `v` of the right type, and else `useConverted`. */
  read(
    { of, required, name, type }: Read,
    at: string,
    arity: number,
    absent: string,
    use: string,
    useConverted: (value: string) => string,
  ): string {
    const value = `v=r[${JSON.stringify(name)}]`
    const convert = this.fetch(`${at}.convert`)
    const converted = useConverted(`${convert}(${type ? 'v' : value},r)`)
    const suits = type === 'rows' ? `Array.isArray(${value})` : `typeof(${value})=="${type}"`
    // Both test for null and undefined. V8 runs the first faster inside a loop, and the second outside.
    const isAbsent = arity > 1 ? '===null||r===void 0' : '==null'
    return `((r=${this.write(of, `${at}.of`, arity)})${isAbsent}?${required ? `${convert}(void 0,r)` : absent}:${type ? `${suits}?${use}:` : ''}${converted})`
  }

  fetch(path: string): string {
    const name = `k${this.#names++}`
    this.head += `var ${name}=${path};`
    return name
  }

  /** Declares a function of the rows beside the main one, and gives a call of it. */
  hoist(arity: number, body: string): string {
    const call = `f${this.#names++}(${rows(arity)})`
    this.head += `function ${call}{let r,v;${body}}`
    return call
  }
}

function rows(arity: number): string {
  return arity > 1 ? `${rows(arity - 1)},x${arity - 1}` : 'x0'
}

/** Turns steps into one generated function. Nothing where that is forbidden, or would not pay. */
export function generate(step: Step, arity: number): Compiled | undefined {
  if (forbidden) return undefined
  const cacheKey = new CacheKey()
  cacheKey.add(step)
  if (cacheKey.steps > MAX_STEPS) return undefined
  const key = `${cacheKey.key};${arity}`
  let factory = factories.get(key)
  if (!factory) {
    const writer = new Writer()
    const main = `return function(${rows(arity)}){let r,v;return ${writer.write(step, 's', arity)}}`
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the source holds no value, and names only as JSON
      factory = new Function('s', `"use strict";${writer.head}${main}`) as Factory
    } catch (error) {
      if (error instanceof SyntaxError) throw error
      // A Content-Security-Policy or an edge runtime. Each further try would be reported as a violation.
      forbidden = !(error instanceof RangeError)
      return undefined
    }
    if (factories.size >= MAX_FUNCTIONS) factories.delete(factories.keys().next().value!)
    if (key.length <= MAX_KEY) factories.set(key, factory)
  }
  return factory(step)
}
