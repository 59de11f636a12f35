import { describe } from '../../errors/error.js'
import { reject } from '../resolve/issues.js'
import type { Token } from './scanner.js'

const MONTHS = 'january february march april may june july august september october november december'
const LONGEST_FORMAT = 100

/** The UTC instant of a year, a month from 1, a day, and a time down to milliseconds, if there is one. */
export function dateOf(parts: readonly number[]): Date | undefined {
  const [year = NaN, month = NaN, day = NaN, hour = 0, minute = 0, second = 0, millis = 0] = parts
  const date = new Date(Date.UTC(2000, 0, 1, hour, minute, second, millis))
  date.setUTCFullYear(year, month - 1, day)
  // Date turns 30 February into a day in March, so the parts are read back and compared.
  const read = date.toJSON()?.match(/\d+/g)
  return [year, month, day, hour, minute, second, millis].every((part, i) => part === Number(read?.[i]))
    ? date
    : undefined
}

/** Which part of a date a run of letters gives, what it looks like, and its number. */
type Specifier = readonly [part: string, pattern: string, read?: (text: string) => number]

const monthNamed = (length?: number): Specifier => {
  const names = MONTHS.split(' ').map(name => name.slice(0, length))
  return ['M', names.join('|'), text => names.indexOf(text.toLowerCase()) + 1]
}

function specifierOf(run: string): Specifier | undefined {
  if (run === 'yyyy') return ['y', '\\d{4}']
  if (run === 'MMM' || run === 'MMMM') return monthNamed(run === 'MMM' ? 3 : undefined)
  if (run === 'tt') return ['t', '[ap]m', text => (/^p/i.test(text) ? 12 : 0)]
  if (/^f{1,3}$/.test(run)) return ['f', `\\d{${run.length}}`, text => Number(text.padEnd(3, '0'))]
  if (!/^[MdHhms]{1,2}$/.test(run)) return undefined
  const pattern = run.length === 2 ? '\\d\\d' : '\\d\\d?'
  return run[0] === 'h'
    ? ['h', pattern, text => (+text >= 1 && +text <= 12 ? +text % 12 : NaN)]
    : [run[0]!, pattern]
}

/** A reader of dates in a .NET format such as `yyyy/MM/dd`. The dates are in UTC. */
export function dateFormat({ text: format, place }: Token): (value: Token) => Date {
  const refuse = (problem: string): never => reject(`The date format ${describe(format)} ${problem}.`, place)
  if (format.length > LONGEST_FORMAT) refuse('is too long')
  const specifiers: Specifier[] = []
  const source = format.replace(/([a-zA-Z])\1*|[^]/g, run => {
    if (!/^[a-z]/i.test(run) || run === 'T' || run === 'Z')
      return `\\u${run.charCodeAt(0).toString(16).padStart(4, '0')}`
    const specifier =
      specifierOf(run) ?? refuse(`has "${run}". Use yyyy, MM, MMM, dd, HH, hh, tt, mm, ss and fff`)
    if (specifiers.some(([part]) => part === specifier[0])) refuse(`has "${run[0]}" twice`)
    specifiers.push(specifier)
    return `(${specifier[1]})`
  })
  const has = (letter: string): boolean => specifiers.some(([part]) => part === letter)
  if (![...'yMd'].every(has)) refuse('needs a year, a month and a day')
  if (has('h') !== has('t') || (has('h') && has('H'))) refuse('needs HH, or hh with tt')
  if (/\?\)\(\\d/.test(source)) refuse('can be read in two ways. Use two digits, or a separator')
  const pattern = new RegExp(`^${source}$`, 'i')
  return value => {
    const texts = pattern.exec(value.text)?.slice(1)
    const parts = new Map(texts && specifiers.map(([part, , read = Number], i) => [part, read(texts[i]!)]))
    if (has('h')) parts.set('H', parts.get('h')! + parts.get('t')!)
    const date = texts && dateOf([...'yMdHmsf'].map(part => parts.get(part) ?? 0))
    return (
      date ?? reject(`${describe(value.text)} is not a date in the format ${describe(format)}.`, value.place)
    )
  }
}
