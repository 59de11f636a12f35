import { describe } from '../../errors/error.js'
import { suggestion } from '../../errors/suggestion.js'
import { findMember, unknownName, visibleNames } from '../resolve/access.js'
import { reject } from '../resolve/issues.js'
import { isCollection, join, someElement, splitPath } from '../resolve/paths.js'
import type { Term } from '../resolve/term.js'
import { bareValues, rules, type Context } from './operators.js'
import { afterFirstName, groupBy, isIndex, placeOf, type Group, type Parameter } from './parameters.js'

// Reads the names in a filter's keys from left to right: members, then an operator, with logic anywhere.

const LOGIC = ['and', 'or', 'not']

/** The operator that a name spells, in any letter case and with or without a `$`. */
export function operatorNamed(name: string): string | undefined {
  const word = name.replace(/^\$/, '').toLowerCase()
  return [...LOGIC, ...Object.keys(rules)].find(each => each.toLowerCase() === word)
}

/**
 * Starts the names with a member as the model spells it, or with `$` and an operator. A member wins over an
 * operator without its `$`. There are no names left for a bare value.
 */
function withFirstNameRead(subject: Term, parameter: Parameter): Parameter {
  // qs makes a list of a repeated key, also of `price=1&price[gt]=0`.
  const start = parameter.names.findIndex(name => !!subject.access || !isIndex(name))
  if (start < 0) return { ...parameter, names: [] }
  const [written = '', ...others] = parameter.names.slice(start)
  const place = placeOf([parameter])
  const [name, rest] = splitPath(subject, written, place)
  const first = memberNamed(subject, name, parameter) ?? `$${operatorNamed(name) ?? ''}`
  if (first !== '$') return { ...parameter, names: [first, ...(rest === undefined ? [] : [rest]), ...others] }
  if (subject.access && !name.startsWith('$')) unknownName(name, visibleNames(subject.access), place)
  const known = [...Object.keys(rules), ...LOGIC]
  const advice = suggestion(name.replace(/^\$/, ''), known) || ` Use ${known.join(', ')}.`
  reject(`Unknown operator ${describe(name)}.${advice}`, place)
}

function memberNamed({ access }: Term, name: string, parameter: Parameter): string | undefined {
  return access && findMember(access, name, placeOf([parameter]))?.name
}

/** The branches of `and` or `or`: each index is one, and so is each field or operator that comes without one. */
function readBranches(context: Context, subject: Term, group: Group): Term[] {
  const loose = group.find(({ names }) => !names[0])
  if (loose) reject('Give each branch an index and a condition, as in [or][0][name]=x.', placeOf([loose]))
  return [...groupBy(group, ({ names }) => names[0]!)].map(([name, branch]) =>
    readFilter(context, subject, isIndex(name) ? branch.map(afterFirstName) : branch),
  )
}

function readNamed(context: Context, subject: Term, name: string, group: Group): Term {
  const { resolver } = context
  const place = placeOf(group)
  if (!name) return bareValues(context, subject, group)
  if (memberNamed(subject, name, group[0]!))
    return readFilter(context, resolver.member({ ...subject, place }, name, place), group)
  const op = name.slice(1)
  if (op === 'not') return resolver.call(op, [readFilter(context, subject, group)], place)
  if (op === 'and' || op === 'or') return join(resolver, op, readBranches(context, subject, group), place)
  return rules[op]!(context, subject, group)
}

/** The condition that parameters put on a row, a collection or a value. All of them must hold. */
export function readFilter(context: Context, subject: Term, parameters: Group): Term {
  const { resolver } = context
  const place = placeOf(parameters)
  return resolver.nested(place, () => {
    const read = parameters.map(parameter => withFirstNameRead(subject, parameter))
    // Conditions on a collection's fields are about one element. Only `null` tests the collection itself.
    const ofElement = isCollection(subject) ? read.filter(({ names }) => !isPresenceTest(names[0])) : []
    const own = ofElement.length ? read.filter(({ names }) => isPresenceTest(names[0])) : read
    const tests = [...groupBy(own, ({ names }) => names[0] ?? '')].map(([name, group]) =>
      readNamed(context, subject, name, group.map(afterFirstName)),
    )
    if (ofElement.length)
      tests.push(someElement(resolver, subject, element => readFilter(context, element, ofElement), place))
    return join(resolver, 'and', tests, place)
  })
}

const isPresenceTest = (name: string | undefined): boolean => name === '$null' || name === '$notNull'
