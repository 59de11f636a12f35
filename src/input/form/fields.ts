import { recordTest } from '../../builder/recorder.js'
import { elementOf, type Entity } from '../../model/entity.js'
import { describe, fail } from '../../errors/error.js'
import { junction, lambda, parameter, type LambdaNode, type Node } from '../../tree/nodes.js'
import { isContainment } from '../../tree/operators.js'
import { checkOptionNames } from '../../errors/options.js'
import { suggestion } from '../../errors/suggestion.js'
import {
  CONDITION,
  familyOf,
  isSpelledType,
  typing,
  type Family,
  type FieldType,
  type Typing,
} from '../../values/types.js'
import { membersOnPath, type Member } from '../resolve/access.js'
import type { FormOperator, MemberField } from './definition.js'
import { Period } from './period.js'
import type { Control } from './submission.js'
import { anyElement, testAlongPath, memberTest } from './conditions.js'
import { isSearchable, searchCost, searchTerms, termTest } from './search.js'
import { checkSeparator } from './separator.js'
import type { Region } from './values.js'

// Checks the definition of a form field, and makes the control that turns its values into a condition.

/** A field of a form that gives a condition. `search` of nothing but quotes gives none. */
export type FilterControl = Control<LambdaNode | undefined>

interface Custom {
  readonly type: FieldType
  readonly values?: readonly string[]
  readonly list?: boolean
  readonly separator?: string
  readonly verbatim?: boolean
  readonly where: (row: unknown, ...values: unknown[]) => unknown
}

const TYPES = 'text integer bigint float decimal boolean date timestamp uuid enum time'.split(' ')

const TEXT: readonly Family[] = ['text']
const ORDERED: readonly Family[] = [...TEXT, 'number', 'date']
const VALUES: readonly Family[] = [...ORDERED, 'boolean']
const OPTIONAL: readonly Family[] = [...VALUES, 'row', 'list', 'json', 'opaque']

const familiesByOperator: Record<FormOperator, readonly Family[]> = {
  eq: VALUES,
  ne: VALUES,
  in: VALUES,
  notIn: VALUES,
  has: VALUES,
  hasAny: VALUES,
  hasAll: VALUES,
  gt: ORDERED,
  gte: ORDERED,
  lt: ORDERED,
  lte: ORDERED,
  contains: TEXT,
  startsWith: TEXT,
  endsWith: TEXT,
  search: TEXT,
  isNull: OPTIONAL,
  isNotNull: OPTIONAL,
}

export function checkChoice(value: unknown, choices: readonly unknown[], what: string): void {
  if (choices.includes(value)) return
  const names = choices.filter(choice => choice !== undefined).map(String)
  const hint = typeof value === 'string' && suggestion(value, names)
  fail('misuse', `${what} is ${describe(value)}.${hint || ` Choose from ${names.join(', ')}.`}`)
}

export const FLAG = [undefined, true, false]

/** The one type that a field's value is read as, whichever of its members it is tested against. */
function typingToRead(op: FormOperator, typings: readonly Typing[], owner: string): Typing {
  for (const { type } of typings) {
    if (type === 'rows') fail('misuse', `${owner} ends at a collection. Name a field of its elements.`)
    const isText = familiesByOperator[op] === TEXT
    if (op === 'search' && isSearchable(type)) continue
    if (!familiesByOperator[op].includes(familyOf(type)) || (isText && isSpelledType(type)))
      fail('misuse', `${owner} cannot apply ${op} to ${type}.`)
  }
  if (familiesByOperator[op] === OPTIONAL) return CONDITION
  if (familiesByOperator[op] === TEXT) return typing('text', false)
  const kinds = new Set(typings.map(({ type, values }) => JSON.stringify([type, values])))
  if (kinds.size === 1) return typings[0]!
  if (typings.every(({ type }) => familyOf(type) === 'number' && type !== 'bigint'))
    return typing('decimal', false)
  fail('misuse', `${owner} names members of different types. Give each type a field of its own.`)
}

function pathsOf(entity: Entity, given: unknown, owner: string): Member[][] {
  const paths: unknown[] = Array.isArray(given) ? given : [given]
  if (!paths.length || !paths.every(path => typeof path === 'string'))
    fail('misuse', `${owner} needs a path such as 'album.title' in field, or a list of them.`)
  return paths.map(path => membersOnPath(entity, path, owner))
}

function memberFilter(entity: Entity, definition: MemberField, region: Region, owner: string): FilterControl {
  checkOptionNames(definition, ['field', 'op', 'ignoreCase', 'ignoreAccents', 'verbatim', 'separator'], owner)
  const { op = 'eq', ignoreCase = false, ignoreAccents = false, verbatim } = definition
  checkChoice(op, Object.keys(familiesByOperator), `${owner}: op`)
  checkChoice(ignoreCase, FLAG, `${owner}: ignoreCase`)
  checkChoice(ignoreAccents, FLAG, `${owner}: ignoreAccents`)
  const paths = pathsOf(entity, definition.field, owner)
  // A test of a list is one of its elements, unless it asks whether there is a list.
  const elementAt = (path: readonly Member[]): Typing | undefined =>
    familiesByOperator[op] === OPTIONAL ? undefined : elementOf(path.at(-1)!.typing)
  if (isContainment(op) && !paths.every(elementAt)) fail('misuse', `${owner} can apply ${op} only to a list.`)
  const read = typingToRead(
    op,
    paths.map(path => elementAt(path) ?? path.at(-1)!.typing),
    owner,
  )
  const isBound = familiesByOperator[op] === ORDERED
  if (
    (ignoreCase || ignoreAccents) &&
    (isBound || familyOf(read.type) !== 'text' || isSpelledType(read.type))
  )
    fail(
      'misuse',
      `${owner} cannot ignore ${ignoreCase ? 'case' : 'accents'}: that is for equality and matching of text.`,
    )
  if (op === 'search' && definition.ignoreCase === false)
    fail('misuse', `${owner} is a search, which always ignores case. Use contains.`)
  return {
    valueOptions: {
      ...region,
      typing: read,
      verbatim,
      isBound,
      isList: ['in', 'notIn', 'hasAny', 'hasAll'].includes(op),
    },
    use(values, spend) {
      const row = parameter()
      if (op === 'search') {
        const terms = searchTerms(values[0] as string)
        for (const term of terms) spend(searchCost(paths, term))
        const tests = terms.map(term => termTest(row, paths, term, ignoreAccents))
        return tests.length ? lambda([row], junction('and', tests)) : undefined
      }
      spend(paths.length * (values[0] instanceof Period || op === 'hasAll' ? values.length : 1))
      const test = (subject: Node): Node => memberTest(subject, op, values, { ignoreCase, ignoreAccents })
      const tests = paths.map(path =>
        testAlongPath(
          row,
          path,
          elementAt(path) && !isContainment(op) ? list => anyElement(list, test) : test,
        ),
      )
      return lambda([row], junction('or', tests))
    },
  }
}

function customFilter(definition: Custom, region: Region, owner: string): FilterControl {
  checkOptionNames(definition, ['type', 'where', 'list', 'values', 'verbatim', 'separator'], owner)
  const { type, values: labels, list = false, verbatim, where } = definition
  checkChoice(type, TYPES, `${owner}: type`)
  checkChoice(list, FLAG, `${owner}: list`)
  if (typeof where !== 'function') fail('misuse', `${owner} needs where: (row, value) => a condition.`)
  const hasLabels =
    Array.isArray(labels) && labels.length > 0 && labels.every(label => typeof label === 'string')
  if (type === 'enum' ? !hasLabels : labels !== undefined)
    fail('misuse', `${owner} must have both type: 'enum' and a list of labels in values, or neither.`)
  if (list && familyOf(type) === 'date')
    fail('misuse', `${owner} cannot be a list of dates. Use { field, op: 'in' }.`)
  return {
    valueOptions: {
      ...region,
      typing: { type, nullable: false, values: labels && [...labels] },
      verbatim,
      isList: list,
    },
    use(values, spend) {
      spend(1)
      const [value] = values
      const operands =
        value instanceof Period
          ? [new Date(value.start), new Date(value.end - 1)]
          : [list ? [...values] : value]
      return recordTest(where, 'where', operands)
    },
  }
}

/** Checks one field's definition against the model, so that a mistake shows when the program starts. */
export function defineFilter(
  entity: Entity,
  name: string,
  definition: unknown,
  region: Region,
): FilterControl {
  const owner = `The form field "${name}"`
  const { where, field, verbatim, separator } = Object(definition) as Partial<
    Custom & Pick<MemberField, 'field'>
  >
  checkChoice(verbatim, FLAG, `${owner}: verbatim`)
  if ((where === undefined) === (field === undefined))
    fail('misuse', `${owner} needs either { field, op } or { type, where }.`)
  const control =
    where === undefined
      ? memberFilter(entity, definition as MemberField, region, owner)
      : customFilter(definition as Custom, region, owner)
  return { ...control, separator: checkSeparator(separator, control.valueOptions, owner) }
}
