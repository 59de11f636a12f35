// The checks of a definition at run time. Each error names its place in the model.
import { describe, fail } from '../errors/error.js'
import { checkOptionNames } from '../errors/options.js'
import { suggestion } from '../errors/suggestion.js'

export function check(holds: unknown, place: string, problem: string): asserts holds {
  if (!holds) fail('model', `In the model, ${place} ${problem}`)
}

export function isName(name: unknown): boolean {
  return typeof name === 'string' && name !== '' && !name.includes('\0')
}

export function checkChoice(value: unknown, choices: readonly unknown[], place: string): void {
  check(choices.includes(value), place, `is ${describe(value)}. Choose from ${choices.join(', ')}.`)
}

export function checkOptions(options: unknown, known: readonly string[], place: string): void {
  check(typeof options === 'object' && options, place, 'must be an object.')
  checkOptionNames(options, known, `In the model, ${place}`, 'model')
}

export function lookUp<V>(members: ReadonlyMap<string, V>, name: string, place: string, what: string): V {
  const member = members.get(name)
  check(
    member,
    place,
    `names ${describe(name)}, which is no ${what}.${member ? '' : suggestion(`${name}`, members.keys())}`,
  )
  return member
}
