import { describe, fail, type ErrorCode } from './error.js'
import { suggestion } from './suggestion.js'

/** Refuses a misspelt option. An ignored `scope` or `nulable` would show or lose rows without a word. */
export function checkOptionNames(
  options: unknown,
  known: readonly string[],
  owner: string,
  code: ErrorCode = 'misuse',
): void {
  if (typeof options !== 'object' || !options)
    fail(code, `${owner} got ${describe(options)} as its options. Give it { ${known.join(', ')} }.`)
  for (const name of Object.keys(options)) {
    if (!known.includes(name))
      fail(
        code,
        `${owner} has no option "${name}".${suggestion(name, known) || ` It takes ${known.join(', ')}.`}`,
      )
  }
}
