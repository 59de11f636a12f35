import { describe, fail } from './error.js'
import { suggestion } from './suggestion.js'

/** Refuses a misspelt option, which would otherwise leave a guard off. */
export function checkOptionNames(options: unknown, known: readonly string[], owner: string): void {
  if (typeof options !== 'object' || !options)
    fail('misuse', `${owner} got ${describe(options)} as its options. Give it { ${known.join(', ')} }.`)
  for (const name of Object.keys(options))
    if (!known.includes(name)) fail('misuse', `${owner} has no option "${name}".${suggestion(name, known)}`)
}
