import { checkSurplus, JOIN_THEM } from '../../src/internal.js'

/** An adapter's methods, each of which refuses a condition or scopes that it would drop. */
export function withoutSurplus<Methods extends object>(methods: Methods): Methods {
  const checked: Record<string, unknown> = {}
  for (const [name, method] of Object.entries(methods) as [string, (...args: unknown[]) => unknown][]) {
    const mend = name === 'scoped' ? 'Write scoped(a).scoped(b).' : JOIN_THEM
    // A method with only a rest parameter reads all of its arguments.
    checked[name] = !method.length
      ? method
      : (...args: unknown[]) => {
          checkSurplus(args, method.length, name, mend)
          return method(...args)
        }
  }
  return checked as Methods
}
