// Reads the definition of one field.
import { readerOfType } from '../values/json.js'
import { SCALAR_TYPES, type FieldType } from '../values/types.js'
import { check, checkChoice, checkOptions, isName } from './checks.js'
import type { ColumnFacts, DateStorage, FieldDefinition } from './definition.js'
import type { Encoding, Entity, Field } from './entity.js'

const facts = {
  collation: ['default', 'binary'],
  charset: ['utf8mb4'],
  storage: ['iso', 'sql', 'unixSeconds', 'unixMillis'],
  caseless: ['native', 'lower'],
  indexed: [true, false],
}

/** The `storage` that each type can have, apart from that of dates. */
const encodings: Partial<Record<FieldType, readonly Encoding[]>> = {
  uuid: ['binary'],
  text: ['padded'],
  float: ['single'],
  integer: ['year'],
  list: ['json', 'smallint'],
}

const ownOptions: Partial<Record<FieldType, readonly string[]>> = {
  enum: ['ordered', 'stored'],
  list: ['of'],
  json: ['fields'],
}

interface Given extends Omit<ColumnFacts, 'storage'> {
  readonly type: FieldType
  readonly column?: string
  readonly nullable?: boolean
  readonly storage?: DateStorage | Encoding
  readonly values?: readonly string[]
  readonly ordered?: boolean
  readonly stored?: Readonly<Record<string, string>>
  readonly of?: FieldDefinition
  readonly fields?: Readonly<Record<string, FieldDefinition>>
}

export function checkFacts(
  options: object,
  others: readonly string[],
  place: string,
  storages: readonly Encoding[] = [],
): void {
  checkOptions(options, [...others, ...Object.keys(facts)], place)
  for (const [name, choices] of Object.entries(facts)) {
    const value = (options as Record<string, unknown>)[name]
    if (value !== undefined)
      checkChoice(value, name === 'storage' ? [...storages, ...choices] : choices, `${place}.${name}`)
  }
}

function storedLabels({ values = [], stored }: Given, place: string): Map<string, string> | undefined {
  if (stored === undefined) return stored
  checkOptions(stored, values, `${place}.stored`)
  const labels = new Map([...values.map(label => [label, label] as const), ...Object.entries(stored)])
  // In memory a row may hold either label, so neither may stand for two values.
  const isClear = [...labels].every(
    ([label, text]) => typeof text === 'string' && (text === label || !labels.has(text)),
  )
  check(
    isClear && new Set(labels.values()).size === labels.size,
    `${place}.stored`,
    'needs a text of its own for each label.',
  )
  return labels
}

/** An entity without a table, for the elements of a list or the members of JSON. */
function innerEntity(
  name: string,
  model: Entity['model'],
  members: Readonly<Record<string, unknown>>,
  isList?: true,
): Entity {
  const [fields, key] = [new Map<string, Field>(), [] as Field[]]
  const entity = {
    name,
    table: name,
    key,
    joins: [],
    fields,
    relations: new Map(),
    computed: new Map(),
    model,
    isList,
  } as unknown as Entity
  for (const [each, given] of Object.entries(members))
    fields.set(each, defineField(entity, each, given as FieldDefinition, {}))
  if (isList) key.push(fields.get('place')!)
  return Object.freeze(entity)
}

const expanded = (definition: unknown): Given =>
  (typeof definition === 'string' ? { type: definition } : definition) as Given

/** A list is a collection of rows with a `value` and a `place`, so that all that holds of collections holds of it. */
export function listEntity(name: string, model: Entity['model'], element: object): Entity {
  return innerEntity(name, model, { value: { ...element, nullable: true }, place: 'integer' }, true)
}

function elementsOf({ of, collation }: Given, place: string, model: Entity['model']): Entity {
  const element = { collation, ...expanded(of) }
  checkChoice(element.type, SCALAR_TYPES, `${place}.of`)
  return listEntity(place, model, element)
}

function membersOf({ fields = {} }: Given, place: string, model: Entity['model']): Entity {
  check(typeof fields === 'object' && fields, `${place}.fields`, 'must be an object.')
  const members = innerEntity(place, model, fields)
  for (const { name, column, ...member } of members.fields.values()) {
    const { type, ordered, stored, encoding } = member.elements?.fields.get('value') ?? member
    if (type !== 'json') checkChoice(type, Object.keys(readerOfType), `${place}.${name}, which lies in JSON,`)
    check(
      !ordered && !stored && !encoding && column === name,
      `${place}.${name}`,
      'lies in JSON, so it takes no column, ordered, stored or storage.',
    )
  }
  return members
}

export function defineField(
  entity: Entity,
  name: string,
  definition: FieldDefinition,
  defaults: ColumnFacts,
): Field {
  const place = `${entity.name}.${name}`
  const own = expanded(definition)
  const given = { ...defaults, ...own }
  const { type, column = name, nullable = false, values, ordered, charset, indexed } = given
  checkFacts(
    own,
    ['type', 'column', 'nullable', 'values', ...(ownOptions[type] ?? [])],
    place,
    encodings[type],
  )
  checkChoice(type, [...SCALAR_TYPES, 'list', 'json', 'opaque'], `${place}.type`)
  checkChoice(nullable, [true, false], `${place}.nullable`)
  checkChoice(ordered ?? false, [true, false], `${place}.ordered`)
  check(isName(column), place, 'needs a name for its column.')
  const labelled = Array.isArray(values) && values.every(label => typeof label === 'string')
  check(type === 'enum' ? labelled : !values, place, `must be { type: 'enum', values: […] } to have labels.`)
  const encoding = encodings[type]?.find(each => each === given.storage)
  // A `char(n)` compares without its padding, whatever holds for other text.
  const { collation, caseless } = encoding === 'padded' ? ({} as Given) : given
  const stored = storedLabels(given, place)
  return Object.freeze({
    type,
    nullable,
    values: values && Object.freeze([...values]),
    name,
    entity,
    column,
    collation,
    charset,
    storage: encoding ? undefined : (given.storage as DateStorage | undefined),
    caseless,
    indexed,
    ...(encoding && { encoding }),
    ...(ordered && { ordered }),
    ...(stored && { stored }),
    ...(type === 'list' && { elements: elementsOf(given, place, entity.model) }),
    ...(type === 'json' && { members: membersOf(given, place, entity.model) }),
  })
}
