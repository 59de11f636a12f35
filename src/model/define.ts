import { recordSelector } from '../builder/recorder.js'
import type { Ref, Reference, PredicateLike, ExpressionLike } from '../builder/refs.js'
import { fail, PredikitError } from '../errors/error.js'
import { expandLambda } from '../tree/expand.js'
import { field, lambda, parameter, type LambdaNode } from '../tree/nodes.js'
import { familyOf, isSpelledType, SCALAR_TYPES } from '../values/types.js'
import { sealed } from '../tree/walk.js'
import { Binder } from './bind/binder.js'
import type {
  Checked,
  ColumnFacts,
  EntityDefinition,
  ModelDefinition,
  RelationDefinition,
} from './definition.js'
import type { AnyModel, Entity, Field, Model, Relation } from './entity.js'
import { check, checkChoice, checkOptions, isName, lookUp } from './checks.js'
import { checkFacts, defineField } from './fields.js'
import type { Row } from './row.js'

const DEFINITION = Symbol.for('predikit.definition')

const isScalar = ({ type }: Field): boolean => SCALAR_TYPES.includes(type)

/** A join compares what is stored, so both sides must store a value alike. */
function canJoin(a: Field, b: Field): boolean {
  const form = ({ type, encoding, stored }: Field): string =>
    isSpelledType(type)
      ? type
      : JSON.stringify([familyOf(type), encoding === 'binary', stored && [...stored].sort()])
  return isScalar(a) && form(a) === form(b)
}

function defineRelation(
  entity: Entity,
  name: string,
  definition: RelationDefinition,
  entities: ReadonlyMap<string, Draft>,
): Relation {
  const place = `${entity.name}.${name}`
  const one = 'one' in Object(definition)
  checkOptions(
    definition,
    one ? ['one', 'on', 'required'] : ['many', 'through' in Object(definition) ? 'through' : 'on'],
    place,
  )
  const target = lookUp(entities, 'one' in definition ? definition.one : definition.many, place, 'entity')
  const through = 'through' in definition ? definition.through : undefined
  if (through) checkOptions(through, ['table', 'from', 'to'], `${place}.through`)
  const on = 'on' in definition ? definition.on : undefined
  const fields = (of: Entity, names: string[]): Field[] =>
    names.map(each => lookUp(of.fields, each, place, `field of ${of.name}`))
  const mine = fields(entity, Object.keys(through?.from ?? on ?? {}))
  const theirs = fields(target, Object.values(through?.to ?? on ?? {}))
  check(mine.length && theirs.length, place, 'needs fields to join: on: { myField: "theirField" }.')
  const link = through && {
    table: through.table,
    from: Object.values(through.from),
    to: Object.keys(through.to),
  }
  if (link)
    check(
      [link.table, ...link.from, ...link.to].every(isName),
      place,
      'needs names for its join table and columns.',
    )
  else
    check(
      mine.every((each, i) => canJoin(each, theirs[i]!)),
      place,
      'joins fields of different types.',
    )
  const { required = false } = definition as { required?: boolean }
  checkChoice(required, [true, false], `${place}.required`)
  check(!required || mine.every(each => !each.nullable), place, 'is required, but joins on a nullable field.')
  for (const other of entities.values()) if (other.table === link?.table) other.joins.push(place)
  return Object.freeze({
    type: one ? 'row' : 'rows',
    nullable: one && !required,
    required,
    target,
    name,
    entity,
    mine,
    theirs,
    through: link,
  })
}

/** An entity whose members are still being filled in. */
interface Draft extends Entity {
  readonly key: Field[]
  readonly joins: string[]
  readonly fields: Map<string, Field>
  readonly relations: Map<string, Relation>
  readonly computed: Map<string, LambdaNode>
}

function draftEntity(
  model: AnyModel,
  name: string,
  definition: EntityDefinition,
  defaults: ColumnFacts,
): Draft {
  checkOptions(definition, ['table', 'key', 'foreign', 'fields', 'relations', 'computed'], name)
  const { table = name, key, foreign = false, fields = {}, relations = {}, computed = {} } = definition
  check(isName(table), name, 'needs a name for its table.')
  checkChoice(foreign, [true, false], `${name}.foreign`)
  const names = [fields, relations, computed].flatMap(members => Object.keys(members))
  const twice = names.find((each, i) => names.indexOf(each) !== i)
  check(twice === undefined, name, `has two members called "${twice}".`)
  const entity = Object.freeze({
    name,
    table,
    foreign,
    key: [],
    joins: [],
    fields: new Map(),
    relations: new Map(),
    computed: new Map(),
    model,
  }) as unknown as Draft
  for (const [each, given] of Object.entries(fields))
    entity.fields.set(each, defineField(entity, each, given, defaults))
  for (const each of [key ?? []].flat()) entity.key.push(lookUp(entity.fields, each, `${name}.key`, 'field'))
  check(
    entity.key.length && entity.key.every(each => !each.nullable),
    name,
    'needs a key whose fields are not nullable.',
  )
  check(entity.key.every(isScalar), name, 'has a list, JSON or an opaque field in its key.')
  return entity
}

/** Binding a computed member finds its unknown fields, wrong types and cycles. */
function checkComputed(entity: Entity, name: string): void {
  const row = parameter()
  try {
    const { body } = new Binder().root(lambda([row], field(row, name)), entity)
    if (body.kind === 'parameter') fail('model', 'It is the row itself.')
  } catch (error) {
    if (!(error instanceof PredikitError)) throw error
    fail('model', `In the model, ${entity.name}.${name} cannot be computed. ${error.message}`)
  }
}

function buildModel(definition: ModelDefinition, defaults: ColumnFacts): AnyModel {
  checkFacts(defaults, [], 'the second argument')
  check(typeof definition === 'object' && definition, 'the definition', 'must be an object.')
  const model: Record<string, Entity> = {}
  const entities = new Map(
    Object.entries(definition).map(([name, each]) => [name, draftEntity(model, name, each, defaults)]),
  )
  for (const [name, entity] of entities) {
    Object.defineProperty(model, name, { value: entity, enumerable: true })
    const { relations = {}, computed = {} } = definition[name]!
    for (const [each, given] of Object.entries(relations))
      entity.relations.set(each, defineRelation(entity, each, given, entities))
    for (const [each, given] of Object.entries(computed))
      entity.computed.set(each, sealed(expandLambda(recordSelector(given, each))))
  }
  for (const entity of entities.values())
    for (const name of entity.computed.keys()) checkComputed(entity, name)
  return Object.freeze(Object.defineProperty(model, DEFINITION, { value: [definition, defaults] }))
}

/**
 * Describes entities, their fields and their relations. `facts` holds for every field that does not say otherwise.
 *
 * @example
 * ```ts
 * const shop = defineModel({
 *   customer: { key: 'id', fields: { id: 'integer' }, relations: { orders: { many: 'order', on: { id: 'customerId' } } } },
 *   order: { key: 'id', fields: { id: 'integer', customerId: 'integer', note: { type: 'text', nullable: true } } },
 * })
 * ```
 */
export function defineModel<const D extends ModelDefinition>(
  definition: D & NoInfer<Checked<D>>,
  facts: ColumnFacts = {},
): Model<D> {
  return buildModel(definition, facts) as Model<D>
}

/** Computed members by entity, as `withComputed` takes them. */
export type ComputedMembers<M extends AnyModel> = {
  readonly [Name in keyof M]?: Readonly<
    Record<
      string,
      ((row: Ref<Row<M[Name]>>) => Reference<unknown>) | ExpressionLike<never, unknown> | PredicateLike<never>
    >
  >
}

/** A definition with more computed members. */
export type WithComputed<D, C> = {
  [Name in keyof D]: Name extends keyof C ? D[Name] & { computed: C[Name] } : D[Name]
}

/**
 * A new model with computed members, whose lambdas are typed from the model. Call it again for
 * members that use these.
 *
 * @example
 * ```ts
 * const music = withComputed(model, { track: { seconds: t => t.milliseconds.div(1000) } })
 * predicate<Row<typeof music.track>>(t => t.seconds.gt(300))
 * ```
 */
export function withComputed<M extends AnyModel, C extends ComputedMembers<M>>(
  model: M,
  members: C,
): Model<WithComputed<M[keyof M]['~entity'][0], C>> {
  const [definition, defaults] =
    (model as { [DEFINITION]?: [ModelDefinition, ColumnFacts] })[DEFINITION] ?? []
  if (!definition) fail('misuse', 'withComputed() needs the model that defineModel() gave.')
  const merged = new Map(Object.entries(definition))
  for (const [name, added] of Object.entries(members as Record<string, EntityDefinition['computed']>)) {
    const entity = lookUp(merged, name, 'withComputed()', 'entity')
    for (const each of Object.keys(added ?? {}))
      check(!Object.hasOwn(entity.computed ?? {}, each), name, `has two members called "${each}".`)
    merged.set(name, { ...entity, computed: { ...entity.computed, ...added } })
  }
  return buildModel(Object.fromEntries(merged), defaults!) as never
}
