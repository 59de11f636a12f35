// Runs steps as nested closures, where code cannot be generated.
import { isOrderTest, orderTests } from '../../src/internal.js'
import type { Compiled, Native, Step } from './steps.js'

/** The rows of the lambdas around the innermost one. */
interface Frame {
  readonly row: unknown
  readonly up: Frame | undefined
}

type Row = Record<string, unknown>
type Closure = (row: unknown, up: Frame | undefined) => unknown
type NativeStep = Extract<Step, { kind: 'native' }>

const nativeFunctions: Record<Native, (a: never, b: never) => unknown> = {
  // eslint-disable-next-line eqeqeq -- a bigint equals a number
  eq: (a, b) => a == b,
  gt: (a, b) => a > b,
  gte: (a, b) => a >= b,
  lt: (a, b) => a < b,
  lte: (a, b) => a <= b,
  add: (a: number, b: number) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  contains: (a: string, b: string) => a.includes(b),
  startsWith: (a: string, b: string) => a.startsWith(b),
  endsWith: (a: string, b: string) => a.endsWith(b),
}

function native({ of, op, value, missing }: NativeStep, depth: number): Closure {
  const apply = nativeFunctions[op] as (a: unknown, b: unknown) => unknown
  const subject = close(of, depth)
  const general: Closure = (row, up) => {
    const a = subject(row, up)
    return a === null ? missing : apply(a, value)
  }
  if (of.kind !== 'read' || of.of.kind !== 'variable' || of.of.index !== depth) return general
  // The commonest test, a field of the row against a constant, takes one call instead of three.
  const { name, type } = of
  if (type === 'number' && typeof value === 'number' && isOrderTest(op)) {
    const { above, inclusive } = orderTests[op]
    return (row, up) => {
      const a = (row as Row | null)?.[name]
      return typeof a !== 'number'
        ? general(row, up)
        : a === value
          ? inclusive
          : above
            ? a > value
            : a < value
    }
  }
  if (op !== 'eq' || typeof value !== type) return general
  return (row, up) => {
    const a = (row as Row | null)?.[name]
    return a === value || (typeof a !== type && general(row, up))
  }
}

function junction(terms: readonly Closure[], decisive: boolean): Closure {
  const [a, b] = terms as [Closure, Closure]
  if (terms.length === 2)
    return decisive ? (row, up) => a(row, up) || b(row, up) : (row, up) => a(row, up) && b(row, up)
  return (row, up) => {
    for (let i = 0; i < terms.length; i++) if (terms[i]!(row, up) === decisive) return decisive
    return !decisive
  }
}

/** `depth` is the index of the innermost variable. */
function close(step: Step, depth: number): Closure {
  switch (step.kind) {
    case 'variable': {
      const hops = depth - step.index
      if (!hops) return row => row
      return (_, up) => {
        for (let i = 1; i < hops; i++) up = up!.up
        return up!.row
      }
    }
    case 'constant':
      return () => step.value
    case 'read': {
      const { name, type, required, convert } = step
      const of = step.of.kind === 'variable' && step.of.index === depth ? undefined : close(step.of, depth)
      return (row, up) => {
        const holder = of ? of(row, up) : row
        if (holder == null) return required ? convert(undefined, holder) : null
        const value = (holder as Row)[name]
        return (type === 'rows' ? Array.isArray(value) : typeof value === type)
          ? value
          : convert(value, holder)
      }
    }
    case 'native':
      return native(step, depth)
    case 'apply': {
      const fn = step.fn as Compiled
      const args = step.args.map(arg => close(arg, depth))
      const [a, b] = args as [Closure, Closure]
      if (args.length === 1) return (row, up) => fn(a(row, up))
      if (args.length === 2) return (row, up) => fn(a(row, up), b(row, up))
      return (row, up) => fn(...args.map(arg => arg(row, up)))
    }
    case 'and':
    case 'or':
      return junction(
        step.terms.map(term => close(term, depth)),
        step.kind === 'or',
      )
    case 'not': {
      const of = close(step.of, depth)
      return (row, up) => !of(row, up)
    }
    case 'when': {
      const [test, yes, no] = [step.test, step.yes, step.no].map(part => close(part, depth)) as [
        Closure,
        Closure,
        Closure,
      ]
      return (row, up) => (test(row, up) ? yes : no)(row, up)
    }
    case 'any':
    case 'count': {
      const [of, test, counts] = [close(step.of, depth), close(step.test, depth + 1), step.kind === 'count']
      return (row, up) => {
        const elements = (of(row, up) ?? []) as readonly unknown[]
        const frame = { row, up }
        let passed = 0
        for (let i = 0; i < elements.length; i++)
          if (test(elements[i], frame) && ++passed && !counts) return true
        return counts && passed
      }
    }
    case 'function': {
      const body = close(step.body, depth + 1)
      return (row, up) => (element: unknown) => body(element, { row, up })
    }
  }
}

/** Turns steps into a function without generating code. */
export function toClosure(step: Step, arity: number): Compiled {
  const closure = close(step, arity - 1)
  // The outermost closure never looks at its second argument, so it can go to Array.filter as it is.
  if (arity === 1) return closure as Compiled
  return (...rows) => {
    let up: Frame | undefined
    for (let i = 0; i < arity - 1; i++) up = { row: rows[i], up }
    return closure(rows[arity - 1], up)
  }
}
